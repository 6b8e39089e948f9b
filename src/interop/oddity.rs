//! The ways in which a case can differ from an ordinary one.
//!
//! A case has at most one *oddity*. So if the ordinary cases pass and this one fails, its oddity is
//! the cause.

use super::Cause::{self, *};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Oddity {
    pub(super) cause: Cause,
    /// What is odd.
    pub(super) what: &'static str,
    /// What to change in code that fails on it.
    pub(super) advice: &'static str,
    /// Whether correct code may refuse every key that has it.
    pub(super) may_be_refused: bool,
}

impl Oddity {
    pub(super) const fn new(cause: Cause, what: &'static str, advice: &'static str) -> Self {
        Self { cause, what, advice, may_be_refused: false }
    }

    const fn unusual_key(what: &'static str, advice: &'static str) -> Self {
        Self { may_be_refused: true, ..Self::new(KeyShape, what, advice) }
    }

    pub(super) const fn bytes(what: &'static str) -> Self {
        let advice = "Keep the message as bytes from start to end. Text loses or changes bytes \
                      that are not ASCII, a number loses the zeros in front, and strip() or a C \
                      string loses the ends.";
        Self::new(MessageBytes, what, advice)
    }

    pub(super) const fn length(what: &'static str) -> Self {
        let advice = "Check each test of a length. Under a key of k bytes, a message may have 0 to \
                      k − 11 bytes with PKCS #1 v1.5, and 0 to k − 2·h − 2 with OAEP and a hash of \
                      h bytes. A signed message may have any length.";
        Self::new(MessageLength, what, advice)
    }

    pub(super) const fn number(what: &'static str) -> Self {
        Self::new(Unknown, what, "RSA works for every number from 0 to n − 1.")
    }

    pub(super) const fn size(what: &'static str) -> Self {
        let advice = "Take every length from n. Look for a buffer of a fixed size, and for a number \
                      such as 256 in the code. A PSS block has one bit less than n, so clear all of \
                      its spare bits at the top.";
        Self::unusual_key(what, advice)
    }

    pub(super) const fn invalid(what: &'static str) -> Self {
        Self::new(AcceptsInvalid, what, "")
    }

    /// The shape of one of the [awkward keys](crate::demo::awkward_keys).
    pub(super) fn of_awkward_key(name: &str) -> Option<Self> {
        let short = |what| {
            let advice = "Do not expect d, dP, dQ or qInv to have a fixed length. To write one \
                          into a field of fixed width, put zero bytes in front.";
            Self::new(KeyShape, what, advice)
        };
        let size = |what| {
            let advice = "Round the length of n up to whole bytes. A PSS block has one bit less \
                          than n, so it can be a byte shorter than the signature.";
            Self::unusual_key(what, advice)
        };
        let e = |what| Self::unusual_key(what, "Take e from the key, as a number of any length.");
        Some(match name {
            "short-d" => short("d is a byte shorter than n"),
            "short-dp" => short("dP is a byte shorter than p"),
            "short-dq" => short("dQ is a byte shorter than q"),
            "short-qinv" => short("qInv is a byte shorter than p"),
            "p-below-q" => P_BELOW_Q,
            "unequal-primes" => Self::unusual_key(
                "p and q have different lengths",
                "Do not assume that each prime is half as long as n.",
            ),
            "n-starts-with-ff" => Self::new(
                KeyShape,
                "the first byte of n is 0xFF",
                "Look for a lost carry: the sum of two numbers below n can be longer than n.",
            ),
            "n-just-above-power-of-two" => N_JUST_ABOVE,
            "2047-bits" => size("n has 2047 bits"),
            "2049-bits" => size("n has 2049 bits"),
            "e-3" => e("e is 3"),
            "e-over-32-bits" => e("e has more than 32 bits"),
            "d-above-lambda" => Self::new(
                KeyShape,
                "d was taken modulo φ, and is above λ",
                "Accept any d for which e·d mod λ(n) is 1.",
            ),
            _ => return None,
        })
    }
}

pub(super) const P_BELOW_Q: Oddity = Oddity::new(
    KeyShape,
    "p is below q",
    "In the CRT step, (m mod p) − (m mod q) can be below −p when p < q, so adding p once is not \
     enough. Reduce it modulo p, to a number from 0 to p − 1. If you swap p and q, also swap dP and \
     dQ, and compute qInv again.",
);

const N_JUST_ABOVE: Oddity = Oddity::new(
    KeyShape,
    "n is just above a power of two",
    "Do not assume that a number with as many bits as n is below n.",
);

pub(super) const OTHER_SIZE: Oddity = Oddity::unusual_key(
    "n has another size, such as the one below",
    "Look for an assumption about the size of n, or about the size of e.",
);

pub(super) const INPUT_ZERO: Oddity = Oddity::new(
    InputZero,
    "the ciphertext or signature starts with a zero byte, as about one in 200 does",
    "Do not remove zero bytes from the input, and do not take its length from its value as a \
     number. It always has as many bytes as n.",
);

pub(super) const OUTPUT_ZERO: Oddity = Oddity::new(
    Unknown,
    "the right output starts with a zero byte, as about one in 200 does",
    "Write the output with as many bytes as n, and put the zero bytes in front.",
);

const C_STRING: &str = "A ciphertext or a signature may hold any byte. Pass it with its length. Do not \
    treat it as a C string, which ends at the first zero byte, and do not strip its ends.";

pub(super) const INPUT_HAS_ZERO: Oddity = Oddity::new(
    InputZero,
    "the ciphertext or signature has a zero byte inside it, as most do",
    C_STRING,
);

pub(super) const INPUT_ENDS_WITH_ZERO: Oddity =
    Oddity::new(InputZero, "the ciphertext or signature ends with a zero byte", C_STRING);

/// The code chooses its own random bytes, so it is not known which of them made it fail.
pub(super) const MANY_CALLS: Oddity = Oddity::new(
    Unknown,
    "it is called hundreds of times, because a few of those calls fail",
    "Look for a part that starts with a zero byte by chance: the seed, the salt, a mask, the block \
     or the output. Keep each part at its full length.",
);
