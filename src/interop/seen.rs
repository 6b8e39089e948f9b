//! The record of one call, from which the causes of faults are found.

use num_bigint::{BigInt, BigUint};

use super::call::{Call, Reply};
use super::keys::TestKey;
use super::oddity::Oddity;
use super::opened::Opened;
use super::raised::Raised;
use super::report::Example;
use super::symptom::WrongOutput;

/// What was wrong with one reply.
#[derive(Clone, PartialEq)]
pub(super) enum Flaw {
    ShortOutput,
    ZeroInFiller,
    NotRandom,
    /// It used a PSS salt twice. That earns only a warning.
    SameSalt,
    BlockType,
    /// It took an input that it must refuse.
    AcceptedInvalid,
    /// It took an input that RFC 8017 says to refuse, and its result was right.
    AcceptedHarmless,
    /// It decrypted an OAEP block whose first byte is not 00. The standards disagree about that.
    IgnoredFirstByte,
    /// It encrypted a message that is too long as several right blocks. Some libraries do that by design.
    SplitsMessage,
    /// It raised an error for a valid case.
    Refused,
    /// It called a valid signature not valid.
    CalledInvalid,
    WrongType,
    Crashed,
    Silent,
    Wrong(WrongOutput),
}

impl Flaw {
    /// Whether it names its own cause. The cause of another flaw is found by comparing cases.
    pub(super) fn explains_itself(&self) -> bool {
        matches!(
            self,
            Self::ShortOutput
                | Self::ZeroInFiller
                | Self::NotRandom
                | Self::SameSalt
                | Self::AcceptedInvalid
                | Self::AcceptedHarmless
                | Self::IgnoredFirstByte
                | Self::SplitsMessage
        )
    }
}

/// One call that the function answered.
pub(super) struct Seen<'a> {
    pub(super) key: &'a TestKey,
    pub(super) oddity: Option<Oddity>,
    /// Whether it got a ciphertext or a signature that has a zero byte.
    pub(super) input_has_zero: bool,
    /// Whether the input was one that the function must take.
    pub(super) is_valid: bool,
    pub(super) flaws: Vec<Flaw>,
    pub(super) example: Example,
    pub(super) power: Option<SeenPower>,
    /// What was found in the ciphertext or signature, if the function made one.
    pub(super) opened: Option<Opened>,
    pub(super) raised: Option<Raised>,
    /// Whether it gave a floating-point number in place of a whole one.
    pub(super) is_float: bool,
}

impl Seen<'_> {
    /// The flaw whose cause is still to be found, if there is one.
    pub(super) fn open_flaw(&self) -> Option<&Flaw> {
        self.flaws.iter().find(|flaw| !flaw.explains_itself())
    }

    /// Whether the reply was right. It may still earn a warning.
    pub(super) fn is_right(&self) -> bool {
        self.flaws.iter().all(|flaw| *flaw == Flaw::SameSalt)
    }

    /// Whether it failed in a way that may be put down to its oddity.
    pub(super) fn blames_its_oddity(&self) -> bool {
        match (self.open_flaw(), self.oddity) {
            (Some(Flaw::Refused | Flaw::CalledInvalid), Some(oddity)) => !oddity.may_be_refused,
            (Some(_), Some(_)) => true,
            _ => false,
        }
    }

    /// The random bytes of its output, if there are too many to come twice by chance.
    pub(super) fn filler(&self) -> Option<&[u8]> {
        let filler = &self.opened.as_ref()?.filler;
        if filler.len() >= 8 { Some(filler) } else { None }
    }
}

/// A power of textbook RSA, and the number that the code gave for it.
pub(super) struct SeenPower {
    pub(super) base: BigUint,
    pub(super) exponent: BigUint,
    pub(super) n: BigUint,
    pub(super) got: Option<BigInt>,
}

impl SeenPower {
    /// `None` if the call is not one of textbook RSA.
    pub(super) fn of(call: &Call<'_>, reply: &Reply) -> Option<Self> {
        let (key, base, exponent) = match call {
            Call::EncryptInt(key, m) => (key, m, key.public_key().e().clone()),
            Call::DecryptInt(key, c) => (key, c, key.numbers().d()),
            _ => return None,
        };
        let got = if let Reply::Number(got) = reply { Some(got.clone()) } else { None };
        Some(Self { base: base.clone(), exponent, n: key.public_key().n().clone(), got })
    }
}
