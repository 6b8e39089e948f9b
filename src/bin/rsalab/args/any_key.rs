//! The key of an operation on a message: a file, or numbers.

use std::path::Path;

use rsalab::explain::Working;
use rsalab::present::alg::OwnAlg;
use rsalab::present::{Advised, TEXTBOOK, keys};
use rsalab::solve::{Given, Solver};
use rsalab::textbook::{AnyKey, Half};
use rsalab::{BigInt, BigUint, Totient};

use super::{KeySource, Unlock, values};
use crate::failure::Result;
use crate::io::input::Input;
use crate::io::progress;

const NUMBERS: [&str; 5] = ["n", "e", "d", "p", "q"];

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("some_key").arg("key").args(NUMBERS).multiple(true).required(true)))]
pub(crate) struct KeyFlags {
    /// The key, in any supported format; a private key also serves as a public one
    #[arg(
        short,
        long,
        value_name = "FILE",
        value_hint = clap::ValueHint::FilePath,
        conflicts_with_all = NUMBERS
    )]
    key: Option<Input>,
    #[command(flatten)]
    unlock: Unlock,
    /// The modulus, in place of --key. It is factored only if the exponent that is needed is missing
    #[arg(short, value_parser = values::number())]
    n: Option<BigUint>,
    /// The public exponent
    #[arg(short, value_parser = values::number())]
    e: Option<BigUint>,
    /// The private exponent
    #[arg(short, value_parser = values::signed(), allow_hyphen_values = true)]
    d: Option<BigInt>,
    /// The first prime
    #[arg(short, value_parser = values::number())]
    p: Option<BigUint>,
    /// The second prime
    #[arg(short, value_parser = values::number())]
    q: Option<BigUint>,
    /// The totient modulo which a missing exponent is computed [default: lambda]
    #[arg(long, value_parser = values::totient(), conflicts_with = "key")]
    totient: Option<Totient>,
}

impl KeyFlags {
    pub(crate) fn source(&self) -> Option<KeySource<'_>> {
        self.key.as_ref().map(|file| self.unlock.source(file))
    }

    pub(crate) fn protect(&self, output: Option<&Path>) -> Result {
        self.source().map_or(Ok(()), |source| source.protect(output))
    }

    pub(crate) fn load(&self, half: Half, working: &mut Working) -> Result<(AnyKey, OwnAlg)> {
        let Some(source) = self.source() else {
            return self.solve(working, |given, solver, working| {
                keys::from_numbers(given, half, solver, working)
            });
        };
        let file = source.read()?;
        let key = match half {
            Half::Public => (&source.public_half(&file)?).into(),
            Half::Private => source.private_half(&file)?.into(),
        };
        Ok((key, OwnAlg::of(&file)))
    }

    /// The private half, or only the public half if that is all there is and `roots` finds the e-th roots.
    pub(crate) fn load_to_decrypt(
        &self,
        roots: impl Fn(&AnyKey) -> Option<Vec<BigUint>>,
        working: &mut Working,
    ) -> Result<(AnyKey, OwnAlg)> {
        let Some(source) = self.source() else {
            return self.solve(working, |given, solver, working| {
                keys::to_decrypt(given, roots, solver, working)
            });
        };
        let file = source.read()?;
        let public = (!file.is_private()).then(|| file.public_key().ok()).flatten();
        let key =
            match public.map(|key| AnyKey::from(&key)).and_then(|key| Some((roots(&key)?, key))) {
                Some((roots, public)) => keys::for_roots(public, &roots)?,
                None => source.private_half(&file)?.into(),
            };
        Ok((key, OwnAlg::of(&file)))
    }

    fn solve(
        &self,
        working: &mut Working,
        find: impl FnOnce(&Given, &Solver<'_>, &mut Working) -> std::result::Result<AnyKey, Advised>,
    ) -> Result<(AnyKey, OwnAlg)> {
        let mut given = Given::default();
        given.n = self.n.clone();
        given.e = self.e.clone();
        given.d = self.d.clone();
        given.p = self.p.clone();
        given.q = self.q.clone();
        // Working to hand in wants Euclid's method. Naming it beside a d would derive that again.
        let backend = if given.d.is_none() { Some(TEXTBOOK) } else { None };
        let solver = Solver::new().totient(self.totient).backend(backend);
        // After a refusal, the steps so far may rest on the very numbers that were refused.
        let mut attempt = working.clone();
        let key = progress::solving(solver, |solver| find(&given, solver, &mut attempt))?;
        *working = attempt;
        Ok((key, OwnAlg::default()))
    }
}
