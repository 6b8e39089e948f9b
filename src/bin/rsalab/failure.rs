//! Why a command stopped, and what to try.

use std::fmt::Display;

use rsalab::Error;
use rsalab::inverse::InverseError;

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) message: String,
    pub(crate) hint: Option<String>,
    pub(crate) wrong_call: bool,
}

impl Failure {
    /// The operation failed: exit 1.
    pub(crate) fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), hint: None, wrong_call: false }
    }

    /// The command was called wrongly: exit 2.
    pub(crate) fn usage(message: impl Display) -> Self {
        Self { wrong_call: true, ..Self::new(message) }
    }

    pub(crate) fn hint(self, hint: impl Display) -> Self {
        Self { hint: Some(hint.to_string()), ..self }
    }

    /// Names the file that the failure concerns.
    pub(crate) fn about(self, file: impl Display) -> Self {
        Self { message: format!("{file}: {}", self.message), ..self }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let wrong_call = matches!(
            error,
            Error::InvalidOption(_) | Error::UnknownName { .. } | Error::InvalidNumber(_)
        );
        Self { message: error.to_string(), hint: hint(&error).map(str::to_owned), wrong_call }
    }
}

/// The library gives the cause. This adds the flags that would help.
fn hint(error: &Error) -> Option<&'static str> {
    Some(match error {
        Error::Backend { cause: InverseError::BudgetSpent { .. }, .. }
        | Error::Inverse(InverseError::BudgetSpent { .. }) => {
            "use --backend euclid, stein, gordon, arazi, lehmer or num-bigint, which \
             finish at any size, or raise --max-steps"
        }
        Error::Backend { cause: InverseError::PrecisionLost, .. }
        | Error::Inverse(InverseError::PrecisionLost) => {
            "use a smaller e, or --backend euclid, stein, gordon, arazi, lehmer or \
             num-bigint, which are exact"
        }
        Error::KeyTooSmall { .. } => "use a larger key, or textbook RSA: --int NUMBER",
        Error::NoSuchKey { .. } => "try -e smallest, another e, or more --bits",
        Error::SharedFactor { .. } => "give that with -e, or use -e smallest",
        Error::MessageTooLong { .. } => {
            "RSA is for short messages: encrypt a symmetric key with it, and the data with that"
        }
        Error::Decryption => {
            "check that the key, --padding, --hash, --mgf1-hash and --label are the \
             sender's; OpenSSL's OAEP defaults to sha1"
        }
        Error::PrivateKeyRequired => {
            "give the private key's file, which usually has the same name without .pub"
        }
        Error::PassphraseRequired => {
            "there is no terminal to ask on, so give it with --passphrase-file FILE"
        }
        _ => return None,
    })
}
