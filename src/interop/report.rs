//! What a test of RSA code reports.

use std::fmt;

use super::call::{Arguments, Call, Reply};
use super::function::Function;
use super::scheme::Scheme;
use super::symptom::Symptom;
use crate::key::PublicKey;
use crate::scheme::Hash;
use crate::testing::Status;

/// One function's result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The function.
    pub function: Function,
    /// Failed if it has a fault, and skipped if it answered no valid case.
    pub status: Status,
    /// How many calls it answered, rightly or wrongly.
    pub cases: usize,
    /// The hash that it was found to use.
    pub hash: Option<Hash>,
    /// The hash that it was found to use in MGF1, the mask of OAEP and PSS.
    pub mgf1_hash: Option<Hash>,
    /// The length in bytes of the PSS salt that it made, or was given.
    pub salt_len: Option<usize>,
    /// Each distinct fault, once.
    pub faults: Vec<Fault>,
    /// The unusual keys, sizes or texts that it does not take. They are not failures.
    pub limits: Vec<String>,
    /// Other things to know. They are not failures either.
    pub warnings: Vec<String>,
    /// Whether the function answered nothing at all. Most likely the code does not have it.
    pub(crate) is_missing: bool,
}

/// One thing that is wrong with a function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fault {
    /// What was established.
    pub cause: Cause,
    /// The cause, in a sentence.
    pub finding: String,
    /// The kinds of key or input that showed it, if only some did.
    pub details: Vec<String>,
    /// What to change. It is empty if the evidence does not say.
    pub advice: Vec<String>,
    /// How many calls showed it.
    pub cases: usize,
    /// The smallest of them.
    pub example: Example,
    pub(super) symptom: Symptom,
}

/// The cause of a fault. `Display` gives its name, such as `short-output`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The output is right once a zero byte is put in front.
    ShortOutput,
    /// The random filler of a PKCS #1 v1.5 block holds a zero byte.
    ZeroInFiller,
    /// A PKCS #1 v1.5 block has the wrong type.
    BlockType,
    /// Two ciphertexts had the same filler.
    NotRandom,
    /// Only messages with certain bytes fail.
    MessageBytes,
    /// Only messages of certain lengths fail, or one that is too long is taken.
    MessageLength,
    /// Only ciphertexts or signatures that have a zero byte fail.
    InputZero,
    /// Only keys of certain shapes fail.
    KeyShape,
    /// It took what it must refuse.
    AcceptsInvalid,
    /// It made a key that is not valid, or used a prime twice.
    BadKey,
    /// It took a power in floating point.
    FloatingPoint,
    /// It took a power without reducing it modulo n at each step.
    UnreducedPower,
    /// None of the others.
    Unknown,
    /// Only blocks fail in which a certain byte is zero by chance.
    BlockZero,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ShortOutput => "short-output",
            Self::ZeroInFiller => "zero-in-filler",
            Self::BlockType => "block-type",
            Self::NotRandom => "not-random",
            Self::MessageBytes => "message-bytes",
            Self::MessageLength => "message-length",
            Self::InputZero => "input-zero",
            Self::KeyShape => "key-shape",
            Self::AcceptsInvalid => "accepts-invalid",
            Self::BadKey => "bad-key",
            Self::FloatingPoint => "floating-point",
            Self::UnreducedPower => "unreduced-power",
            Self::Unknown => "unknown",
            Self::BlockZero => "block-zero",
        })
    }
}

/// One call that failed. Numbers are in decimal, and bytes are in hex.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Example {
    /// The name that [`Interop::case`](super::Interop::case) takes, to run it again.
    pub name: String,
    /// The key: its file in `keys/`, or its numbers if it is small. `keygen` has none.
    pub key: Option<String>,
    /// The number, message, text or ciphertext that the function got, or the size of the key.
    pub input: String,
    /// The signature that it had to verify.
    pub signature: Option<String>,
    /// What it had to give.
    pub expected: String,
    /// What it gave.
    pub got: String,
    /// The block that its output opens to, shortened, if that helps to show the fault.
    pub block: Option<String>,
    /// What it printed meanwhile.
    pub printed: String,
    /// Whether `got` is a text that came back, and not a description of what happened.
    pub(super) got_a_text: bool,
}

impl Example {
    pub(super) fn new(name: String, call: &Call<'_>, reply: &Reply, printed: String) -> Self {
        let (input, signature) = match call.parts().1 {
            Arguments::None => (String::new(), None),
            Arguments::Text { text, .. } => (text.to_owned(), None),
            Arguments::Ciphertext { ciphertext, .. } => (ciphertext.shown.clone(), None),
            Arguments::Bits(bits) => (bits.to_string(), None),
            Arguments::Number(_, number) => (number.to_string(), None),
            Arguments::Bytes(_, bytes) => (hex::encode(bytes), None),
            Arguments::Signed(_, signed) => {
                (hex::encode(&signed.message), Some(hex::encode(&signed.signature)))
            }
        };
        let got = reply.describe();
        Self { name, input, signature, got, printed, ..Self::default() }
    }
}

impl Row {
    pub(super) fn new(function: Function) -> Self {
        Self {
            function,
            status: Status::Skipped("it answered no case".into()),
            is_missing: true,
            cases: 0,
            hash: None,
            mgf1_hash: None,
            salt_len: None,
            faults: Vec::new(),
            limits: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn set_status(&mut self, status: Status) {
        self.status = status;
        self.is_missing = false;
    }

    /// Adds a fault, or counts it in with the same fault from an earlier call.
    pub(super) fn add(&mut self, fault: Fault) {
        merge(&mut self.faults, fault);
    }

    pub(super) fn set_scheme(&mut self, scheme: Scheme, key: &PublicKey) {
        self.hash = scheme.hash();
        self.mgf1_hash = scheme.mask_hash();
        self.salt_len = scheme.salt_len(key);
    }

    /// Fails the function if it has a fault. Call this once all the faults are in.
    pub(super) fn finish(mut self) -> Self {
        if let Some(fault) = self.faults.first() {
            self.set_status(Status::Failed(fault.finding.clone()));
        }
        self
    }
}

impl Fault {
    /// `advice` is empty if there is none.
    pub(super) fn new(
        cause: Cause,
        symptom: Symptom,
        finding: &str,
        advice: &str,
        example: Example,
    ) -> Self {
        let advice = if advice.is_empty() { Vec::new() } else { vec![advice.to_owned()] };
        Self {
            cause,
            symptom,
            finding: finding.into(),
            details: Vec::new(),
            advice,
            cases: 1,
            example,
        }
    }

    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        self.cause == other.cause && self.symptom == other.symptom
    }
}

pub(super) fn add_new(list: &mut Vec<String>, more: impl IntoIterator<Item = String>) {
    for item in more {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}

pub(super) fn merge(faults: &mut Vec<Fault>, new: Fault) {
    let Some(old) = faults.iter_mut().find(|old| old.is_same_as(&new)) else {
        return faults.push(new);
    };
    old.cases += new.cases;
    add_new(&mut old.details, new.details);
    add_new(&mut old.advice, new.advice);
}
