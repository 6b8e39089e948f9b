//! The record of one call, from which the causes of faults are found.

use num_bigint::{BigInt, BigUint};

use super::code::{Function, Reply};
use super::keys::TestKey;
use super::oddity::Oddity;
use super::report::Example;
use crate::key::PrivateKey;

/// What was wrong with one reply.
#[derive(Clone, PartialEq)]
pub(super) enum Flaw {
    ShortOutput,
    ZeroInFiller,
    NotRandom,
    BlockType,
    /// It took what it must refuse. With `true`, taking that input does no harm.
    Accepted(bool),
    /// It refused a valid case. With `true`, it did so by calling a valid signature not valid.
    Refused(bool),
    WrongType,
    Crashed,
    Silent,
    /// With a sentence that says what is wrong with the output.
    Wrong(String),
}

impl Flaw {
    /// Whether it names its own cause. The cause of another flaw is found by comparing cases.
    pub(super) fn explains_itself(&self) -> bool {
        matches!(self, Self::ShortOutput | Self::ZeroInFiller | Self::NotRandom | Self::Accepted(_))
    }
}

/// One call that the function answered.
pub(super) struct Seen<'a> {
    pub(super) key: &'a TestKey,
    pub(super) oddity: Option<Oddity>,
    /// Whether the input was one that the function must take.
    pub(super) is_valid: bool,
    pub(super) flaws: Vec<Flaw>,
    pub(super) example: Example,
    pub(super) power: Option<Power>,
}

impl Seen<'_> {
    /// The flaw whose cause is still to be found, if there is one.
    pub(super) fn open_flaw(&self) -> Option<&Flaw> {
        self.flaws.iter().find(|flaw| !flaw.explains_itself())
    }
}

/// A call of textbook RSA, and the number that the code gave.
pub(super) struct Power {
    pub(super) base: BigUint,
    pub(super) exponent: BigUint,
    pub(super) n: BigUint,
    pub(super) got: Option<BigInt>,
}

impl Power {
    pub(super) fn new(function: Function, key: &PrivateKey, base: &BigUint, reply: &Reply) -> Self {
        let public = key.public_key();
        let exponent =
            if function == Function::EncryptInt { public.e().clone() } else { key.numbers().d() };
        let got = if let Reply::Number(got) = reply { Some(got.clone()) } else { None };
        Self { base: base.clone(), exponent, n: public.n().clone(), got }
    }
}
