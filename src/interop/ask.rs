//! Making one call to a function, and noting what is wrong with its reply.

use num_bigint::BigInt;

use super::call::Reply;
use super::cases::{Case, CaseInput};
use super::code::Rsa;
use super::forgery::{self, Forgery};
use super::function::Function;
use super::question::{Expected, Question};
use super::report::Example;
use super::scheme::Scheme;
use super::seen::{Flaw, Seen, SeenPower};
use super::symptom::WrongOutput;
use crate::error::Result;
use crate::prime::{Drbg, Seed};

/// One function of the code under test.
#[derive(Clone, Copy)]
pub(super) struct Tested<'a> {
    pub(super) code: &'a dyn Rsa,
    pub(super) seed: &'a Seed,
    pub(super) function: Function,
}

impl<'a> Tested<'a> {
    /// Makes the call for try number `attempt` of a case. `None` if the call was left out.
    pub(super) fn ask(
        self,
        scheme: Scheme,
        case: &Case<'a>,
        attempt: u32,
    ) -> Result<Option<Seen<'a>>> {
        let name = format!("{}:{}", self.function, case.name);
        let mut chance = Drbg::new(&[self.seed.bytes(), name.as_bytes(), &attempt.to_be_bytes()]);
        let Some(question) = case.question(self, scheme, attempt, &mut chance)? else {
            return Ok(None);
        };
        let Question { call, expected, oddity, input_has_zero } = question;
        let (reply, printed) = self.code.call(&call);
        if matches!(reply, Reply::LeftOut) {
            return Ok(None);
        }

        let mut example = Example::new(name, &call, &reply, printed);
        example.key = Some(case.key.shown.clone());
        example.expected = expected.describe(case.key.key.public_key());
        let mut seen = Seen {
            key: case.key,
            oddity,
            input_has_zero,
            is_valid: expected.is_valid(),
            flaws: Vec::new(),
            example,
            power: SeenPower::of(&call, &reply),
            opened: None,
            raised: None,
            is_float: matches!(reply, Reply::Float(_)),
        };
        if let (Reply::Bytes(output), Expected::OutputFor(message)) = (&reply, &expected) {
            let (opened, flaws) = scheme.examine(&case.key.key, message, output)?;
            seen.example.block = opened.shown_block.clone();
            seen.flaws = flaws;
            seen.opened = Some(opened);
        } else if let (Reply::Bytes(output), CaseInput::TooLong(message)) = (&reply, &case.input)
            && scheme.is_split(&case.key.key, message, output)
        {
            seen.flaws.push(Flaw::SplitsMessage);
        } else if let Some(flaw) = flaw_of(&reply, &expected, &case.input) {
            seen.flaws.push(flaw);
        }
        if let Reply::Refused(error) = reply {
            seen.raised = Some(error);
        }
        Ok(Some(seen))
    }
}

/// What is wrong with a reply that need not be opened.
fn flaw_of(reply: &Reply, expected: &Expected, input: &CaseInput) -> Option<Flaw> {
    match (reply, expected) {
        (Reply::WrongType(_) | Reply::Float(_), _) => Some(Flaw::WrongType),
        (Reply::Crashed(_), _) => Some(Flaw::Crashed),
        (Reply::Silent(_), _) => Some(Flaw::Silent),

        (Reply::Refused(_) | Reply::Valid(false), _) if !expected.is_valid() => None,
        (Reply::Refused(_), _) => Some(Flaw::Refused),
        (Reply::Valid(false), _) => Some(Flaw::CalledInvalid),

        (Reply::Valid(true), Expected::Valid) => None,
        (Reply::Number(got), Expected::Number(right)) if *got == BigInt::from(right.clone()) => {
            None
        }
        (Reply::Number(_), Expected::Number(_)) => Some(Flaw::Wrong(WrongOutput::Number)),
        (Reply::Bytes(got), Expected::Message(right)) if got == right => None,
        (Reply::Bytes(_), Expected::Message(_)) => Some(Flaw::Wrong(WrongOutput::DecryptedMessage)),
        _ if expected.is_valid() => Some(Flaw::WrongType),

        (Reply::Bytes(got), Expected::NoPartOf(block))
            if !got.ends_with(&block[block.len() - 8..]) =>
        {
            None
        }
        // A forgery is harmless only if the result is the right message.
        (Reply::Bytes(got), _) if got != forgery::MESSAGE => Some(Flaw::AcceptedInvalid),
        _ => match input {
            CaseInput::Forged(Forgery::OaepFirstByte) => Some(Flaw::IgnoredFirstByte),
            CaseInput::Forged(forgery) if forgery.is_harmless() => Some(Flaw::AcceptedHarmless),
            _ => Some(Flaw::AcceptedInvalid),
        },
    }
}
