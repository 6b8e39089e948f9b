//! What a test of RSA code reports.

use std::fmt;

use super::call::{Arguments, Call, Reply};
use super::function::{Function, Operation};
use super::scheme::Scheme;
use crate::explain::{Detail, escape};
use crate::key::PublicKey;
use crate::prose::{listed, plural};
use crate::roundtrip::Status;
use crate::scheme::Hash;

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

    /// The lines that show it to a person.
    fn lines(&self, operation: Operation, detail: Detail) -> Vec<String> {
        let value = |text: &str| match hex::decode(text) {
            Ok(bytes) if operation.is_padded() => show_bytes(&bytes, detail),
            _ if operation == Operation::Text => show_text(text, detail),
            _ => detail.text(text),
        };
        let mut lines = Vec::new();
        let mut add = |label: &str, text: &str| lines.push(format!("    {label:<10} {text}"));
        if let Some(key) = &self.key {
            add("key", key);
        }
        // `keygen()` has no input.
        if operation != Operation::Keygen || !self.input.is_empty() {
            add("input", &value(&self.input));
        }
        if let Some(signature) = &self.signature {
            add("signature", &value(signature));
        }
        if operation != Operation::Text {
            add("expected", &value(&self.expected));
        }
        if operation == Operation::Text && !self.got_a_text {
            add("got", &self.got);
        } else {
            add("got", &value(&self.got));
        }
        if let Some(block) = &self.block {
            add("opens to", block);
        }
        for line in self.printed.lines() {
            add("printed", line);
        }
        lines
    }
}

/// A text in quotation marks. A character that cannot be seen is written as its code.
pub(super) fn show_text(text: &str, detail: Detail) -> String {
    const SHOWN: usize = 40;
    let characters = Vec::from_iter(text.chars());
    if characters.len() <= SHOWN || detail == Detail::Full {
        return format!("{text:?}");
    }
    let start = String::from_iter(&characters[..SHOWN / 2]);
    let end = String::from_iter(&characters[characters.len() - SHOWN / 2..]);
    format!("{start:?}…{end:?} ({} characters)", characters.len())
}

/// Plain text as it is, and anything else in hex.
pub(super) fn show_bytes(bytes: &[u8], detail: Detail) -> String {
    let (hex, length) = (hex::encode(bytes), plural(bytes.len() as u64, "byte"));
    match str::from_utf8(bytes) {
        _ if bytes.len() > 24 && detail == Detail::Short => {
            format!("{}…{} ({length})", &hex[..24], &hex[hex.len() - 16..])
        }
        Ok(text) if !text.contains(char::is_control) => format!("\"{text}\" ({length})"),
        _ => format!("{hex} ({length})"),
    }
}

impl Row {
    /// Why a function that the code lacks is skipped.
    const MISSING: &str = "it answered no case";

    pub(super) fn new(function: Function) -> Self {
        Self {
            function,
            status: Status::Skipped(Self::MISSING.into()),
            cases: 0,
            hash: None,
            mgf1_hash: None,
            salt_len: None,
            faults: Vec::new(),
            limits: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Whether the function answered nothing at all. Most likely the code does not have it.
    pub(crate) fn is_missing(&self) -> bool {
        self.status == Status::Skipped(Self::MISSING.into())
    }

    /// Adds a fault, or counts it in with one that has the same finding.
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
            self.status = Status::Failed(fault.finding.clone());
        }
        self
    }
}

impl Fault {
    pub(super) fn new(cause: Cause, finding: &str, advice: &str, example: Example) -> Self {
        let advice = Vec::from_iter((!advice.is_empty()).then(|| advice.to_owned()));
        Self { cause, finding: finding.into(), details: Vec::new(), advice, cases: 1, example }
    }
}

pub(super) fn add_new(list: &mut Vec<String>, more: impl IntoIterator<Item = String>) {
    for item in more {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}

fn merge(faults: &mut Vec<Fault>, new: Fault) {
    let Some(old) = faults.iter_mut().find(|old| old.finding == new.finding) else {
        return faults.push(new);
    };
    old.cases += new.cases;
    add_new(&mut old.details, new.details);
    add_new(&mut old.advice, new.advice);
}

/// The lines for each distinct fault. A fault that several functions share is given once. `again`
/// says how to run the case of a given name.
#[doc(hidden)]
pub fn paragraphs(
    rows: &[Row],
    detail: Detail,
    again: impl Fn(&str) -> String,
) -> Vec<Vec<String>> {
    let mut faults: Vec<Fault> = Vec::new();
    for row in rows {
        for fault in &row.faults {
            // The two halves of a round trip have the same fault, which must be counted once.
            let is_counted = row.function == Function::DecryptText
                && faults.iter().any(|old| old.finding == fault.finding);
            if !is_counted {
                merge(&mut faults, fault.clone());
            }
        }
    }
    let paragraph = |Fault { cause, finding, details, advice, cases, example }: &Fault| {
        let shares = |row: &&Row| row.faults.iter().any(|other| other.finding == *finding);
        let functions = Vec::from_iter(rows.iter().filter(shares).map(|row| row.function));
        let cases = plural(*cases as u64, "case");
        let mut lines = vec![format!("{cause}, in {} ({cases})", listed(&functions, "and"))];
        lines.push(format!("  {finding}"));
        lines.extend(details.iter().map(|detail| format!("  - {detail}")));
        lines.extend(advice.iter().map(|advice| format!("  What to change: {advice}")));
        lines.push(format!("  The smallest case is {}", example.name));
        lines.extend(example.lines(functions[0].operation(), detail));
        lines.push(format!("  To run it again: {}", again(&example.name)));
        lines.iter().map(|line| escape(line)).collect()
    };
    faults.iter().map(paragraph).collect()
}
