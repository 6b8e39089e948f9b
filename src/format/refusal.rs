//! The reasons that a key cannot be read, and the message for each.

use crate::error::{Advice, Advised, Error};

#[derive(Clone)]
pub(crate) enum Refusal {
    /// A key for another algorithm, by name.
    Algorithm(String),
    /// A key whose encryption, as described, is not read.
    Encryption(String),
    /// A container that is not read, by name, and the command that converts it.
    Foreign(&'static str, &'static str),
    /// Something recognised, by name, that does not decode.
    Damaged(String),
    Other(Advised),
}

/// The algorithm of a key that has no public half.
pub(crate) const SYMMETRIC: &str = "symmetric";

/// Lets OpenSSL 3 use the old ciphers that such files tend to have.
const PROVIDERS: &str = "-provider legacy -provider default";

impl Refusal {
    pub(crate) fn algorithm(name: &str) -> Self {
        Self::Algorithm(name.to_owned())
    }

    pub(crate) fn damaged(what: &str) -> Self {
        Self::Damaged(what.to_owned())
    }

    pub(crate) fn unreadable(message: impl Into<String>) -> Self {
        Error::UnreadableKey(message.into()).into()
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Other(error.into())
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Advised::from(refusal).error
    }
}

impl From<Refusal> for Advised {
    fn from(refusal: Refusal) -> Self {
        let advice =
            if matches!(refusal, Refusal::Algorithm(_)) { Some(Advice::GenerateKey) } else { None };
        Error::UnreadableKey(match refusal {
            Refusal::Algorithm(name) => {
                format!("this key is {name}, not RSA, and cannot be converted")
            }
            Refusal::Encryption(how) => format!(
                "this key is encrypted with {how}, which is not read; convert it with: \
                 openssl pkcs8 -topk8 -v2 aes-256-cbc {PROVIDERS} -in FILE -out new.pem"
            ),
            Refusal::Foreign(name, command) => {
                format!("this is {name}; convert it with: {command}")
            }
            Refusal::Damaged(what) => {
                format!("the {what} is cut off or damaged; copy the whole of it again")
            }
            Refusal::Other(error) => return error,
        })
        .advising(advice)
    }
}
