//! What a fault looked like, as data. Two faults are the same if they have the same cause and the same
//! symptom. So the sentences that describe them can change freely.

use std::fmt;

use super::scheme::{Hashes, Scheme};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Symptom {
    /// The cause leaves nothing more to tell, as with a zero in the filler.
    AsTheCauseSays,
    /// Ordinary cases pass, and unusual ones fail.
    UnusualCasesFail,
    ForgeryAccepted,
    LargerKeysFail,
    ResultNotReduced,
    HugePowersFail,
    Wrong(WrongOutput),
    ValidSignatureRejected,
    /// With the error, as the code gave it.
    Refusal(String),
    /// With what came in place of a result.
    NoResult(String),
    /// The function uses this scheme, and must use another.
    OtherScheme(Scheme),
    InvalidKey,
    SometimesNoKey,
    WrongKeySize,
    PrimeUsedTwice,
    TextLost,
}

/// The way in which an output is wrong. `Display` gives it as a sentence.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum WrongOutput {
    Length {
        got: usize,
        right: usize,
    },
    NotBelowN,
    Number,
    DecryptedMessage,
    EncryptedMessage,
    NoBlock,
    NotPkcs1,
    NotOaep(Hashes),
    /// With the reason that rsalab's own verification gives.
    Signature(String),
}

impl fmt::Display for WrongOutput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Length { got, right } => {
                write!(f, "Its output does not have as many bytes as n: {got}, and not {right}.")
            }
            Self::NotBelowN => f.write_str("As a number, its output is not below n."),
            Self::Number => f.write_str("It gives the wrong number."),
            Self::DecryptedMessage => f.write_str("It decrypts to the wrong message."),
            Self::EncryptedMessage => f.write_str("Its ciphertext holds some other message."),
            Self::NoBlock => f.write_str("Its output does not open to a block of this padding."),
            Self::NotPkcs1 => {
                f.write_str("Its ciphertext does not open to 00 02, a filler, 00 and the message.")
            }
            Self::NotOaep(hashes) => {
                write!(f, "Its ciphertext does not open as OAEP with an empty label and {hashes}.")
            }
            Self::Signature(reason) => write!(f, "Its signature is not valid: {reason}."),
        }
    }
}
