//! The cases for each function, from the simplest up. Each differs in one way from an ordinary one.

use num_bigint::BigUint;

use super::forgery::{self, Forgery};
use super::function::{Function, Operation};
use super::keys::{Keys, TestKey};
use super::oddity::{INPUT_ZERO, OTHER_SIZE, OUTPUT_ZERO, Oddity, P_BELOW_Q};
use super::scheme::Scheme;

/// The case that waits for a random output to start with a zero byte, under an ordinary key.
pub(super) const RARE_ZERO: &str = "zero-first-rarely";

/// A kind of call. It is made `tries` times, each time with other random bytes.
#[derive(Clone)]
pub(super) struct Case<'a> {
    pub(super) name: String,
    pub(super) key: &'a TestKey,
    pub(super) oddity: Option<Oddity>,
    pub(super) input: Input,
    pub(super) rarity: Option<Rarity>,
    pub(super) tries: u32,
}

#[derive(Clone)]
pub(super) enum Input {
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
    /// See [`has_wide_gap`](super::keys::has_wide_gap).
    WideGap,
}

impl<'a> Case<'a> {
    fn new(name: &str, key: &'a TestKey, oddity: Option<Oddity>, input: Input) -> Self {
        Self { name: name.to_owned(), key, oddity, input, rarity: None, tries: 1 }
    }

    pub(super) fn ordinary(keys: &'a Keys) -> Self {
        Self { tries: 2, ..Self::new("ordinary", &keys.ordinary, None, Input::Any) }
    }

    /// This case, with those among `all` that it must be compared with: the ordinary ones, and those
    /// of the sized keys up to its own. It gets many tries, so that a fault that depends on chance shows again.
    pub(super) fn alone(&self, all: &[Self]) -> Vec<Self> {
        let is_smaller = |it: &Self| {
            it.oddity == Some(OTHER_SIZE)
                && it.key.key.public_key().n() <= self.key.key.public_key().n()
        };
        let keep = |it: &Self| match it.name == self.name {
            true => Some(Self { tries: 30, ..it.clone() }),
            false => (it.oddity.is_none() || is_smaller(it)).then(|| it.clone()),
        };
        all.iter().filter_map(keep).collect()
    }

    fn of_key(key: &'a TestKey, tries: u32) -> Self {
        Self { tries, ..Self::new(&key.name, key, key.oddity, Input::Any) }
    }
}

pub(super) fn all(function: Function, scheme: Scheme, keys: &Keys) -> Vec<Case<'_>> {
    let (operation, key) = (function.operation(), &keys.ordinary);
    let mut cases = match operation {
        Operation::Power => numbers(keys),
        _ => messages(operation, scheme, keys),
    };
    // A mistake in the CRT step may show in only half of the blocks, or fewer.
    let uses_primes = matches!(operation, Operation::Decrypt | Operation::Sign)
        || function == Function::DecryptInt;
    let tries = |key: &TestKey| match &*key.name {
        "unequal-primes" if uses_primes => 2,
        _ => 1,
    };
    cases.extend(keys.awkward.iter().map(|key| Case::of_key(key, tries(key))));

    let rare = |name, key, oddity, rarity| Case {
        rarity: Some(rarity),
        ..Case::new(name, key, Some(oddity), Input::Any)
    };
    if uses_primes {
        // Each block that is tried for a signature costs a private operation, so it needs better odds.
        let odds = if operation == Operation::Sign { 64 } else { 2000 };
        let mut all_keys = [key].into_iter().chain(&keys.awkward).chain(&keys.swapped);
        let found = all_keys.find(|key| key.has_wide_gaps_in(odds));
        cases.extend(found.map(|key| rare("wide-gap", key, P_BELOW_Q, Rarity::WideGap)));
    }
    if function.is_random() {
        // Code may refuse the key with the best odds, so an ordinary key comes after it.
        let best = keys.awkward.iter().min_by_key(|key| key.odds_of_zero());
        let oddity = |key: &TestKey| key.oddity.unwrap_or(OUTPUT_ZERO);
        cases.extend(best.map(|key| rare("zero-first", key, oddity(key), Rarity::ZeroFirst)));
        cases.push(rare(RARE_ZERO, key, OUTPUT_ZERO, Rarity::ZeroFirst));
    } else if operation != Operation::Power {
        let oddity = if operation == Operation::Sign { OUTPUT_ZERO } else { INPUT_ZERO };
        cases.push(rare("zero-first", key, oddity, Rarity::ZeroFirst));
    }

    if operation.reads_output() {
        cases.extend(forgery::all(scheme, key.key.public_key()).into_iter().map(
            |(name, what, it)| Case::new(name, key, Some(Oddity::invalid(what)), Input::Forged(it)),
        ));
    }
    cases
}

fn numbers<'a>(keys: &'a Keys) -> Vec<Case<'a>> {
    let edges = |key: &'a TestKey, suffix: &str| {
        let (n, x) = (key.key.public_key().n(), key.key.numbers());
        let edges = [
            ("zero", "the message is 0", BigUint::ZERO),
            ("one", "the message is 1", 1u8.into()),
            ("n-minus-1", "the message is n − 1", n - 1u8),
            ("multiple-of-p", "the message is a multiple of p", x.p()),
            ("multiple-of-q", "the message is a multiple of q", n - x.q()),
        ];
        edges.map(|(name, what, m)| {
            Case::new(&format!("{name}{suffix}"), key, Some(Oddity::number(what)), Input::Number(m))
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
    let letters = |len: usize| Vec::from_iter((b'a'..=b'z').cycle().take(len));
    let case = |name: &str, oddity, message: &[u8]| {
        let fitting = message[..message.len().min(room)].to_vec();
        Case::new(name, &keys.ordinary, oddity, Input::Message(fitting))
    };
    let (bytes, length) = (|what| Some(Oddity::bytes(what)), |what| Some(Oddity::length(what)));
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
        let oddity = length("the message is too long for the key, and must be refused");
        cases.push(Case::new(
            "too-long",
            &keys.ordinary,
            oddity,
            Input::TooLong(letters(room + 1)),
        ));
    }
    cases
}
