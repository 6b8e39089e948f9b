//! The cases for each function, from the simplest up. Each differs in one way from an ordinary one.

use num_bigint::BigUint;

use super::forgery::{self, Forgery};
use super::function::{Function, Operation};
use super::keys::{Keys, TestKey};
use super::oddity::{
    INPUT_ENDS_WITH_ZERO, INPUT_HAS_ZERO, INPUT_ZERO, MANY_CALLS, OTHER_SIZE, OUTPUT_ZERO, Oddity,
    P_BELOW_Q,
};
use super::scheme::Scheme;
use super::spot::Spot;

/// The case that waits for a random output to start with a zero byte, under an ordinary key.
pub(super) const RARE_ZERO: &str = "zero-first-rarely";

/// A kind of call. It is made `tries` times, each time with other random bytes.
#[derive(Clone)]
pub(super) struct Case<'a> {
    pub(super) name: String,
    pub(super) key: &'a TestKey,
    pub(super) oddity: Option<Oddity>,
    pub(super) input: CaseInput,
    pub(super) rarity: Option<Rarity>,
    pub(super) tries: u32,
}

#[derive(Clone)]
pub(super) enum CaseInput {
    /// A short text, or a random number.
    Any,
    Message(Vec<u8>),
    Number(BigUint),
    TooLong(Vec<u8>),
    Forged(Forgery),
}

/// Something that happens only by chance, so a case must search for it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rarity {
    /// The ciphertext or signature starts with a zero byte.
    ZeroFirst,
    /// It ends with one.
    ZeroLast,
    /// It has one between its ends. That is common, but the other cases avoid it.
    ZeroInside,
    /// One byte inside the block or the hash is zero.
    Zero(Spot),
    /// Each byte that depends on the code's own random bytes has been zero in some output.
    EachZero,
    /// See [`has_wide_gap`](super::keys::has_wide_gap).
    WideGap,
}

impl<'a> Case<'a> {
    fn new(name: &str, key: &'a TestKey, oddity: Option<Oddity>, input: CaseInput) -> Self {
        Self { name: name.to_owned(), key, oddity, input, rarity: None, tries: 1 }
    }

    pub(super) fn ordinary(keys: &'a Keys) -> Self {
        Self { tries: 2, ..Self::new("ordinary", &keys.ordinary, None, CaseInput::Any) }
    }

    /// This case, with those among `all` that it must be compared with: the ordinary ones, and those
    /// of the sized keys up to its own. It gets many tries, so that a fault that depends on chance shows again.
    pub(super) fn alone(&self, all: &[Self]) -> Vec<Self> {
        let mut cases = Vec::new();
        for case in all {
            let is_smaller = case.oddity == Some(OTHER_SIZE) && case.key.bits() <= self.key.bits();
            if case.name == self.name {
                cases.push(Self { tries: 30, ..case.clone() });
            } else if case.oddity.is_none() || is_smaller {
                cases.push(case.clone());
            }
        }
        cases
    }

    fn rare(name: &str, key: &'a TestKey, oddity: Oddity, rarity: Rarity) -> Self {
        Self { rarity: Some(rarity), ..Self::new(name, key, Some(oddity), CaseInput::Any) }
    }

    pub(super) fn of_key(key: &'a TestKey, tries: u32) -> Self {
        Self { tries, ..Self::new(&key.name, key, key.oddity, CaseInput::Any) }
    }
}

pub(super) fn all(function: Function, scheme: Scheme, keys: &Keys) -> Vec<Case<'_>> {
    let operation = function.operation();
    let mut cases = match operation {
        Operation::Power => numbers(keys),
        _ => messages(operation, scheme, keys),
    };
    for key in &keys.awkward {
        // A mistake in the CRT step may show in only half of the blocks, or fewer.
        let tries = if key.name == "unequal-primes" && function.uses_primes() { 2 } else { 1 };
        cases.push(Case::of_key(key, tries));
    }
    if operation.is_padded() {
        cases.extend(other_sizes(operation, scheme, keys));
    }
    // A reader with a hash that rsalab lacks gets its partner's outputs, which we cannot choose.
    if !matches!(scheme, Scheme::Unidentified(_)) || function.is_random() {
        cases.extend(rarities(function, scheme, keys));
    }
    if operation.reads_output() {
        cases.extend(forgeries(scheme, &keys.ordinary));
    }
    cases.retain(|case| scheme.room(case.key.key.public_key()).is_some());
    cases
}

fn other_sizes(operation: Operation, scheme: Scheme, keys: &Keys) -> Vec<Case<'_>> {
    let mut cases = Vec::new();
    for key in &keys.other_sizes {
        // A spare bit of a PSS block that is not cleared is set in only half of the blocks.
        let has_spare_bits = matches!(scheme, Scheme::Pss(..)) && !key.bits().is_multiple_of(8);
        cases.push(Case::of_key(key, if has_spare_bits { 16 } else { 1 }));
        if let Some(room) = scheme.room(key.key.public_key())
            && !operation.is_signature()
        {
            let oddity = Oddity::length("the message is long, and n does not have 2048 bits");
            let name = format!("{}-longest", key.name);
            cases.push(Case::new(&name, key, Some(oddity), CaseInput::Message(letters(room))));
        }
    }
    cases
}

fn rarities(function: Function, scheme: Scheme, keys: &Keys) -> Vec<Case<'_>> {
    let operation = function.operation();
    let key = &keys.ordinary;
    let mut cases = Vec::new();
    if function.uses_primes() {
        // Each block that is tried for a signature costs a private operation, so it needs better odds.
        let odds = if operation == Operation::Sign { 64 } else { 2000 };
        let mut all_keys = [key].into_iter().chain(&keys.awkward).chain(&keys.swapped);
        if let Some(key) = all_keys.find(|key| key.has_wide_gaps_in(odds)) {
            cases.push(Case::rare("wide-gap", key, P_BELOW_Q, Rarity::WideGap));
        }
    }

    let spots = Spot::all(scheme, key.key.public_key());
    for &spot in &spots {
        if spot.is_in_message_hash() || !function.is_random() {
            let (name, oddity) = spot.case();
            cases.push(Case::rare(name, key, oddity, Rarity::Zero(spot)));
        }
    }

    if function.is_random() {
        // Code may refuse the key with the best odds, so an ordinary key comes after it.
        if let Some(best) = keys.awkward.iter().min_by_key(|key| key.odds_of_zero()) {
            let oddity = best.oddity.unwrap_or(OUTPUT_ZERO);
            cases.push(Case::rare("zero-first", best, oddity, Rarity::ZeroFirst));
        }
        cases.push(Case::rare(RARE_ZERO, key, MANY_CALLS, Rarity::ZeroFirst));
        if !spots.is_empty() {
            cases.push(Case::rare("each-zero-rarely", key, MANY_CALLS, Rarity::EachZero));
        }
    } else if operation == Operation::Sign {
        cases.push(Case::rare("zero-first", key, OUTPUT_ZERO, Rarity::ZeroFirst));
    } else if operation.reads_output() {
        cases.push(Case::rare("zero-in-input", key, INPUT_HAS_ZERO, Rarity::ZeroInside));
        cases.push(Case::rare("zero-first", key, INPUT_ZERO, Rarity::ZeroFirst));
        cases.push(Case::rare("zero-last", key, INPUT_ENDS_WITH_ZERO, Rarity::ZeroLast));
    }
    cases
}

fn forgeries(scheme: Scheme, key: &TestKey) -> Vec<Case<'_>> {
    let mut cases = Vec::new();
    for (name, what, forgery) in forgery::all(scheme, key.key.public_key()) {
        cases.push(Case::new(name, key, Some(Oddity::invalid(what)), CaseInput::Forged(forgery)));
    }
    if let Scheme::Pkcs1Signature(_) = scheme {
        // Code that compares two hashes as C strings stops at the first zero byte.
        let oddity = Oddity::invalid("a block whose hash starts with 00, and is wrong after that");
        let last_byte = key.key.public_key().block_len() - 1;
        cases.push(Case {
            input: CaseInput::Forged(Forgery::Flip(last_byte, 1)),
            ..Case::rare("hash-after-zero", key, oddity, Rarity::Zero(Spot::HashStart))
        });
    }
    cases
}

fn letters(len: usize) -> Vec<u8> {
    (b'a'..=b'z').cycle().take(len).collect()
}

fn numbers<'a>(keys: &'a Keys) -> Vec<Case<'a>> {
    let edges = |key: &'a TestKey, suffix: &str| {
        let n = key.key.public_key().n();
        let x = key.key.numbers();
        let edges = [
            ("zero", "the message is 0", BigUint::ZERO),
            ("one", "the message is 1", 1u8.into()),
            ("n-minus-1", "the message is n − 1", n - 1u8),
            ("multiple-of-p", "the message is a multiple of p", x.p()),
            ("multiple-of-q", "the message is a multiple of q", n - x.q()),
        ];
        edges.map(|(name, what, m)| {
            Case::new(
                &format!("{name}{suffix}"),
                key,
                Some(Oddity::number(what)),
                CaseInput::Number(m),
            )
        })
    };
    let tries = |key: &TestKey| if key.key.public_key().bits() <= 16 { 12 } else { 2 };
    let mut cases = Vec::from_iter(keys.sized.iter().map(|key| Case::of_key(key, tries(key))));
    cases.extend(keys.sized.first().into_iter().flat_map(|key| edges(key, "-small")));
    cases.push(Case::ordinary(keys));
    cases.extend(edges(&keys.ordinary, ""));
    cases.sort_by_key(|case| case.key.key.public_key().bits());
    cases
}

fn messages(operation: Operation, scheme: Scheme, keys: &Keys) -> Vec<Case<'_>> {
    let room = scheme.room(keys.ordinary.key.public_key()).unwrap_or(0);
    let case = |name: &str, oddity, message: &[u8]| {
        let fitting = message[..message.len().min(room)].to_vec();
        Case::new(name, &keys.ordinary, oddity, CaseInput::Message(fitting))
    };
    let bytes = |what| Some(Oddity::bytes(what));
    let length = |what| Some(Oddity::length(what));
    // If this many letters pass, then no case below fails because of its length.
    let part_len = room.clamp(1, 128);
    let mut cases = vec![Case::ordinary(keys), case("letters", None, &letters(part_len))];
    if operation == Operation::Encrypt {
        // A short message has the most filler to get wrong.
        cases[0].tries = 12;
    }
    cases.extend([
        case("empty", length("the message is empty"), b""),
        case("one-byte", length("the message has one byte"), b"a"),
        match operation {
            Operation::Sign | Operation::Verify => {
                case("long", length("the message has 5000 bytes"), &letters(5000))
            }
            _ if matches!(scheme, Scheme::Unidentified(_)) => {
                case("long", length("the message is long"), &letters(room))
            }
            _ => case("longest", length("the message is the longest that fits"), &letters(room)),
        },
        case("zeros-at-start", bytes("the message starts with zero bytes"), b"\0\0abc"),
        case("zero-inside", bytes("the message has a zero byte inside it"), b"ab\0cd"),
        case("zeros-at-end", bytes("the message ends with zero bytes"), b"abc\0\0"),
        case("white-space", bytes("the message has white space at its ends"), b" abc\r\n"),
        case("utf-8", bytes("the message is UTF-8 text that is not ASCII"), "café λ 🙂".as_bytes()),
    ]);
    // The byte 1 comes first, because OAEP also uses it to mark the start of the message.
    let every_byte = Vec::from_iter(1..=u8::MAX);
    cases.extend(every_byte.chunks(part_len).map(|part| {
        let oddity = bytes("the message has bytes that are not text");
        case(&format!("bytes-from-{}", part[0]), oddity, part)
    }));
    if operation == Operation::Encrypt {
        let too_long = match scheme {
            // No hash is so short that it leaves room for this.
            Scheme::Unidentified(_) => keys.ordinary.key.public_key().block_len() - 32,
            _ => room + 1,
        };
        let oddity = length("the message is too long for the key, and must be refused");
        cases.push(Case::new(
            "too-long",
            &keys.ordinary,
            oddity,
            CaseInput::TooLong(letters(too_long)),
        ));
    }
    cases
}
