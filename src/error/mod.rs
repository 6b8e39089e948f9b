//! The crate's one error type, and the advice that goes with it.

mod advice;
mod advised;
mod choice;
mod inverse;
mod quantity;

use std::fmt;

use num_bigint::BigUint;

pub use advice::Advice;
pub use advised::Advised;
pub(crate) use advised::blame;
pub(crate) use choice::listing;
pub use choice::{KeyChoice, MAX_LISTED};
pub use inverse::InverseError;
pub use quantity::Quantity;

use crate::prose::brief;

/// The most bits in a parsed number or an operand of an inverse.
pub(crate) const MAX_OPERAND_BITS: u64 = 65536;

/// A result whose error is usually [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Anything that can go wrong. No error holds a private number of a real-sized key.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An option is out of range or does not fit with another.
    InvalidOption(String),
    /// A backend, hash or the like was asked for by a name that none has.
    #[non_exhaustive]
    UnknownName {
        /// What sort of thing was asked for.
        kind: &'static str,
        /// The name given.
        name: String,
        /// The names that exist.
        choices: Vec<&'static str>,
    },
    /// Text is not a number, for the reason given.
    InvalidNumber(&'static str),
    /// The chosen backend gave no inverse.
    #[non_exhaustive]
    Backend {
        /// The backend's name.
        name: String,
        /// What it reported.
        cause: InverseError,
    },
    /// An inverse was asked for directly, and there is none to give.
    Inverse(InverseError),
    /// No key of this size has this e.
    #[non_exhaustive]
    NoSuchKey {
        /// The size asked for.
        bits: u32,
    },
    /// e is not coprime to the totient.
    #[non_exhaustive]
    SharedFactor {
        /// Their greatest common divisor.
        factor: BigUint,
        /// The smallest e that would work.
        smallest: u32,
    },
    /// The numbers do not make an RSA key, for the reason given.
    InvalidKey(String),
    /// The input is beyond a documented limit.
    TooLarge(String),
    /// The message does not fit the key and padding.
    #[non_exhaustive]
    MessageTooLong {
        /// The most bytes that fit.
        limit: usize,
    },
    /// The padding alone does not fit the key.
    #[non_exhaustive]
    KeyTooSmall {
        /// The padding's name.
        scheme: String,
        /// The key's size.
        bits: u32,
        /// The smallest size that would do.
        needed: u32,
    },
    /// A number given to textbook RSA is not below n.
    OutOfRange,
    /// Blocks or text do not suit textbook RSA with this key, or their signature does not match.
    Textbook(String),
    /// A ciphertext, signature or unpadded block is not as long as the modulus.
    #[non_exhaustive]
    WrongLength {
        /// Which of those it is.
        what: &'static str,
        /// Its length in bytes.
        actual: usize,
        /// The modulus's length in bytes.
        expected: usize,
    },
    /// The ciphertext does not decrypt. Every padding failure gives this same error.
    Decryption,
    /// The signature does not match the message and key.
    Verification,
    /// A private operation failed its own check, so its result was withheld.
    Fault,
    /// The input holds nothing that looks like a key.
    NotAKey(String),
    /// The input holds a key or certificate that is damaged or of a kind that is not read.
    UnreadableKey(String),
    /// The key is public, and a private one is needed.
    PrivateKeyRequired,
    /// The key is encrypted, and no passphrase was given.
    PassphraseRequired,
    /// The passphrase does not open the key.
    WrongPassphrase,
    /// The format cannot hold this key.
    Unwritable(String),
    /// Reading a message or the system's entropy failed.
    Io(String),
    /// What was given as a digest is not one of the hash that was chosen.
    WrongDigest(String),
    /// A JSON Web Token is malformed, or asks for something that is not done.
    Token(String),
    /// The input holds several different keys, and none was selected.
    #[non_exhaustive]
    SeveralKeys {
        /// The keys.
        choices: Vec<KeyChoice>,
    },
    /// A backend or some RSA code failed validation, or nothing passed it. See
    /// [`RoundTrip::validate`](crate::roundtrip::RoundTrip::validate) and
    /// [`Interop::validate`](crate::interop::Interop::validate).
    Validation(String),
}

impl Error {
    pub(crate) fn backend(name: &str, cause: InverseError) -> Self {
        Self::Backend { name: name.to_owned(), cause }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidOption(message)
            | Self::TooLarge(message)
            | Self::Textbook(message)
            | Self::NotAKey(message)
            | Self::UnreadableKey(message)
            | Self::Unwritable(message)
            | Self::WrongDigest(message)
            | Self::Token(message)
            | Self::Validation(message)
            | Self::Io(message) => f.write_str(message),
            Self::UnknownName { kind, name, choices } => {
                write!(f, "{name:?} is not a {kind}; choose from {}", choices.join(", "))
            }
            Self::InvalidNumber(reason) => write!(f, "not a usable number: {reason}"),
            Self::Backend { name, cause } => write!(f, "backend {name} gave no d: {cause}"),
            Self::Inverse(cause) => cause.fmt(f),
            Self::NoSuchKey { bits } => write!(
                f,
                "found no key of {bits} bits for this e, which must be below n and coprime to \
                 p − 1 and q − 1"
            ),
            Self::SharedFactor { factor, smallest } => write!(
                f,
                "e and the totient share a factor, {}, so there is no d; the smallest e that \
                 works is {smallest}",
                brief(factor)
            ),
            Self::InvalidKey(reason) => write!(f, "not a valid RSA key: {reason}"),
            Self::MessageTooLong { limit } => {
                write!(
                    f,
                    "the message is too long: this key and padding hold at most {limit} bytes"
                )
            }
            Self::KeyTooSmall { scheme, bits, needed } => {
                write!(
                    f,
                    "a key of {bits} bits is too small for {scheme}, which needs at least \
                     {needed} bits"
                )
            }
            Self::OutOfRange => f.write_str("the number must be smaller than the key's modulus n"),
            Self::WrongLength { what, actual, expected } => {
                write!(
                    f,
                    "the {what} is {actual} bytes long, but this key needs exactly {expected}"
                )
            }
            Self::SeveralKeys { choices } => {
                write!(f, "the file holds several different keys: {}", listing(choices))
            }
            Self::Decryption => f.write_str("decryption failed"),
            Self::Verification => f.write_str("the signature does not match"),
            Self::Fault => {
                f.write_str("a private operation failed its own check, so its result was withheld")
            }
            Self::PrivateKeyRequired => {
                f.write_str("this is a public key, and a private one is needed")
            }
            Self::PassphraseRequired => f.write_str("the key is encrypted and needs a passphrase"),
            Self::WrongPassphrase => {
                f.write_str("wrong passphrase, or else the encrypted key is damaged")
            }
        }
    }
}

impl std::error::Error for Error {}

impl From<InverseError> for Error {
    fn from(cause: InverseError) -> Self {
        Self::Inverse(cause)
    }
}

/// The choice of this name, ignoring letter case and punctuation: `SHA-256` finds `sha256`.
pub(crate) fn choose<T>(
    kind: &'static str,
    name: &str,
    choices: impl IntoIterator<Item = (&'static str, T), IntoIter: Clone>,
) -> Result<T> {
    let plain = |name: &str| name.replace(['-', '_', '#', ' '], "").to_lowercase();
    let choices = choices.into_iter();
    choices
        .clone()
        .find(|(choice, _)| plain(choice) == plain(name))
        .map(|(_, value)| value)
        .ok_or_else(|| Error::UnknownName {
            kind,
            name: name.to_owned(),
            choices: choices.map(|(choice, _)| choice).collect(),
        })
}
