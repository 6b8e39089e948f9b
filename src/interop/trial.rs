//! Putting the cases to one function, and noting what is wrong with each reply.

use std::collections::BTreeSet;

use num_bigint::{BigInt, BigUint};
use web_time::{Duration, Instant};

use super::cases::{Case, Input, RARE_ZERO, Rarity};
use super::code::{Call, Function, Operation, Reply, Rsa};
use super::keys::TestKey;
use super::problem::{Expected, Problem};
use super::report::{Cause, Example, Fault};
use super::scheme::Scheme;
use super::seen::{Flaw, Power, Seen};
use crate::error::Result;
use crate::prime::{Drbg, Seed};
use crate::scheme::Hash;

/// A case that has failed is tried up to this often, to see whether it fails again.
const TRIES_TO_CONFIRM: u32 = 10;
/// Before an oddity is blamed, this many ordinary cases must pass.
const TRIES_TO_COMPARE: u32 = 24;
/// The most calls that are made while waiting for a rare output. They miss one that has a chance of
/// 1 in 256 about once in 100,000 runs.
const MAX_CALLS: u32 = 3000;
/// The most time that is spent on that.
const MAX_WAIT: Duration = Duration::from_secs(10);
/// After this many crashes a function is not called again, because each costs a new start.
const MAX_CRASHES: u32 = 4;

pub(super) struct Trial<'a> {
    code: &'a dyn Rsa,
    seed: &'a Seed,
    pub(super) function: Function,
    pub(super) scheme: Scheme,
    pub(super) seen: Vec<Seen<'a>>,
    /// How many calls the function left out.
    pub(super) left_out: usize,
    /// It fell silent or crashed too often, so the other cases were not run.
    pub(super) was_stopped: bool,
    pub(super) repeats_salt: bool,
    /// It was too slow to make a rare output that a case waited for.
    pub(super) missed_rarity: bool,
    /// Whether an ordinary case has shown that it uses `scheme`.
    pub(super) is_scheme_known: bool,
    /// It uses some other scheme than the one that it must.
    pub(super) mismatch: Option<Fault>,
    /// A hash that it signs with, and that rsalab lacks.
    pub(super) other_hash: Option<String>,
    fillers: BTreeSet<Vec<u8>>,
    rarities: Vec<Rarity>,
    crashes: u32,
}

impl<'a> Trial<'a> {
    pub(super) fn new(code: &'a dyn Rsa, seed: &'a Seed, function: Function) -> Self {
        Self {
            code,
            seed,
            function,
            scheme: Scheme::candidates(function)[0],
            seen: Vec::new(),
            left_out: 0,
            was_stopped: false,
            repeats_salt: false,
            missed_rarity: false,
            is_scheme_known: false,
            mismatch: None,
            other_hash: None,
            fillers: BTreeSet::new(),
            rarities: Vec::new(),
            crashes: 0,
        }
    }

    /// Finds the hashes and the salt that the function uses, by trying an ordinary case with each.
    /// They must be the `demanded` hashes, and those of the `partner` whose outputs it reads.
    pub(super) fn find_scheme(
        &mut self,
        ordinary: &Case<'a>,
        demanded: [Option<Hash>; 2],
        partner: Option<&Trial<'_>>,
    ) -> Result<()> {
        self.other_hash = partner.and_then(|it| it.other_hash.clone());
        let partner = partner.filter(|it| it.is_scheme_known);
        let obeys = |scheme: &Scheme| {
            let mut pairs = scheme.hashes().into_iter().zip(demanded);
            pairs.all(|(used, demanded)| used.zip(demanded).is_none_or(|(a, b)| a == b))
        };
        let mut candidates = Scheme::candidates(self.function);
        candidates.retain(|scheme| scheme.room(ordinary.key.key.public_key()).is_some());
        candidates.sort_by_key(|scheme| !obeys(scheme));
        candidates.splice(..0, partner.map(|it| it.scheme));
        let Some(&likeliest) = candidates.first() else { return Ok(()) };
        let mut example = None;
        for &candidate in candidates.iter().filter(|_| likeliest.hashes() != [None; 2]) {
            self.scheme = candidate;
            match self.ask(ordinary, 0)? {
                Some(seen) if seen.open_flaw().is_none() => example = Some(seen.example),
                Some(seen) if self.was_stopped => self.seen.push(seen),
                _ => continue,
            }
            break;
        }
        self.fillers.clear();
        let Some(example) = example else {
            self.scheme = likeliest;
            return Ok(());
        };
        self.is_scheme_known = true;
        let uses = self.scheme;
        let finding = match partner {
            _ if !obeys(&uses) => format!("It uses {uses}, which is not what you demanded."),
            Some(Trial { function, scheme, .. }) if *scheme != uses => {
                format!("It needs {uses}, but {function} uses {scheme}.")
            }
            _ => return Ok(()),
        };
        let advice =
            "Both sides must use the same hash, the same hash in MGF1, and the same salt length.";
        self.mismatch = Some(Fault::new(Cause::Unknown, &finding, advice, example));
        Ok(())
    }

    /// Runs the cases. Before each, `report` gets the part of them that is done.
    pub(super) fn run(
        &mut self,
        cases: &[Case<'a>],
        ordinary: &Case<'a>,
        mut report: impl FnMut(f64),
    ) -> Result<()> {
        for (done, case) in cases.iter().enumerate() {
            report(done as f64 / cases.len() as f64);
            self.run_case(case)?;
            // Most likely the function is missing. Textbook RSA may be made for small keys only.
            if self.seen.is_empty()
                && case.oddity.is_none()
                && self.function.operation() != Operation::Power
            {
                return Ok(());
            }
        }
        // A fault that strikes at random could pass a few ordinary cases, and then seem to have a cause.
        let is_suspect = |it: &Seen<'_>| match it.open_flaw() {
            Some(Flaw::Refused(_)) => it.oddity.is_some_and(|it| !it.may_be_refused),
            flaw => flaw.is_some() && it.oddity.is_some(),
        };
        if self.seen.iter().any(is_suspect) {
            self.run_case(&Case { tries: TRIES_TO_COMPARE, ..ordinary.clone() })?;
        }
        Ok(())
    }

    /// Tries a case as often as it asks, and more often if that is needed to be sure of the result.
    fn run_case(&mut self, case: &Case<'a>) -> Result<()> {
        let (start, mut failures) = (Instant::now(), 0);
        for attempt in 0..MAX_CALLS {
            let awaited = case.rarity.filter(|_| self.function.is_random());
            let goes_on = match (failures, awaited) {
                (0, Some(rarity)) => !self.rarities.contains(&rarity),
                (0, None) => attempt < case.tries,
                (1, Some(_)) => true,
                (1, None) => attempt < case.tries.max(TRIES_TO_CONFIRM),
                _ => false,
            };
            if !goes_on || self.was_stopped {
                break;
            } else if awaited.is_some() && start.elapsed() > MAX_WAIT {
                self.missed_rarity |= failures == 0;
                break;
            }
            let Some(seen) = self.ask(case, attempt)? else {
                self.left_out += 1;
                break;
            };
            failures += u32::from(seen.open_flaw().is_some());
            self.seen.push(seen);
        }
        Ok(())
    }

    /// Makes one call. `None` if it was left out.
    fn ask(&mut self, case: &Case<'a>, attempt: u32) -> Result<Option<Seen<'a>>> {
        let name = format!("{}:{}", self.function, case.name);
        let mut chance = Drbg::new(&[self.seed.bytes(), name.as_bytes(), &attempt.to_be_bytes()]);
        let problem = case.problem(self.function, self.scheme, attempt, &mut chance)?;
        let Some(Problem { call, expected, oddity }) = problem else { return Ok(None) };
        let (reply, printed) = self.code.call(&call);
        let mut example = Example::new(name, &call, &reply, printed);
        example.key = Some(case.key.shown.clone());
        example.expected = match &expected {
            Expected::Number(number) => number.to_string(),
            Expected::Message(message) => hex::encode(message),
            Expected::OutputFor(_) => {
                format!("a valid output of {} bytes", case.key.key.public_key().block_len())
            }
            Expected::Valid => "true".into(),
            Expected::Refusal | Expected::NoPartOf(_) => "a refusal".into(),
        };
        let is_valid = !matches!(expected, Expected::Refusal | Expected::NoPartOf(_));
        let power = match &call {
            Call::Number(function, key, base) => Some(Power::new(*function, key, base, &reply)),
            _ => None,
        };
        let is_harmless = matches!(case.input, Input::Forged(forgery) if forgery.is_harmless());
        let wrong_unless = |is_right: bool, sentence: &str| {
            Vec::from_iter((!is_right).then(|| Flaw::Wrong(sentence.into())))
        };
        let flaws = match (reply, expected) {
            (Reply::LeftOut, _) => return Ok(None),
            (Reply::WrongType(_), _) => vec![Flaw::WrongType],
            (Reply::Crashed(_), _) => {
                self.crashes += 1;
                self.was_stopped = self.crashes >= MAX_CRASHES;
                vec![Flaw::Crashed]
            }
            (Reply::Silent(_), _) => {
                self.was_stopped = true;
                vec![Flaw::Silent]
            }
            (Reply::Refused(_) | Reply::Valid(false), _) if !is_valid => vec![],
            (Reply::Refused(_), _) => vec![Flaw::Refused(false)],
            (Reply::Valid(false), _) => vec![Flaw::Refused(true)],
            (Reply::Valid(true), Expected::Valid) => vec![],
            (Reply::Number(got), Expected::Number(right)) => {
                wrong_unless(got == BigInt::from(right), "It gives the wrong number.")
            }
            (Reply::Bytes(got), Expected::Message(right)) => {
                wrong_unless(got == right, "It decrypts to the wrong message.")
            }
            (Reply::Bytes(got), Expected::OutputFor(message)) => {
                self.examine(case.key, &message, &got, &mut example)?
            }
            (Reply::Bytes(got), Expected::NoPartOf(block))
                if !got.ends_with(&block[block.len() - 8..]) =>
            {
                vec![]
            }
            _ if is_valid => vec![Flaw::WrongType],
            _ => vec![Flaw::Accepted(is_harmless)],
        };
        Ok(Some(Seen { key: case.key, oddity, is_valid, flaws, example, power }))
    }

    /// The flaws of a ciphertext or signature that the code made.
    fn examine(
        &mut self,
        key: &TestKey,
        message: &[u8],
        output: &[u8],
        example: &mut Example,
    ) -> Result<Vec<Flaw>> {
        let mut opened = self.scheme.examine(&key.key, message, output)?;
        let is_repeated = opened.filler.len() >= 8 && !self.fillers.insert(opened.filler);
        match self.function {
            Function::SignPss => self.repeats_salt |= is_repeated,
            _ => opened.flaws.extend(is_repeated.then_some(Flaw::NotRandom)),
        }
        if opened.flaws.iter().all(Flaw::explains_itself) {
            let number = BigUint::from_bytes_be(output);
            let starts_with_zero =
                number.bits().div_ceil(8) < key.key.public_key().block_len() as u64;
            // Without random bytes, the same call would only give the same output again.
            self.rarities.extend(
                (starts_with_zero || opened.flaws.contains(&Flaw::NotRandom))
                    .then_some(Rarity::ZeroFirst),
            );
            self.rarities.extend(key.has_wide_gap(&number).then_some(Rarity::WideGap));
        }
        if key.oddity.is_none() {
            self.scheme = opened.scheme.unwrap_or(self.scheme);
            self.other_hash = self.other_hash.take().or(opened.other_hash);
        }
        if opened.flaws == [Flaw::ShortOutput]
            && self.function.is_random()
            && key.odds_of_zero() > 1
        {
            // Its own case would not meet such an output again.
            example.name = format!("{}:{RARE_ZERO}", self.function);
        }
        example.block = opened.block;
        Ok(opened.flaws)
    }
}
