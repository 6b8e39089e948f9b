//! Why a command stopped, and what to try.

use std::fmt::Display;

use rsalab::Error;
use rsalab::inverse::{self, InverseError};
use rsalab::roundtrip::Status;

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
        Self { message: error.to_string(), hint: hint(&error), wrong_call }
    }
}

/// The library gives the cause. This adds the flags that would help.
fn hint(error: &Error) -> Option<String> {
    let (Error::Backend { cause, .. } | Error::Inverse(cause)) = error else {
        return flags(error).map(Into::into);
    };
    let general = inverse::backends().iter().filter(|backend| backend.always_finishes());
    let names: Vec<_> = general.map(|backend| backend.name()).collect();
    let otherwise = match cause {
        InverseError::BudgetSpent { .. } => ", or raise --max-steps",
        InverseError::PrecisionLost => ", or use a smaller e",
        InverseError::Declined(_) => "",
        _ => return None,
    };
    let (last, rest) = names.split_last()?;
    Some(format!(
        "use --backend {} or {last}, which finish at any size{otherwise}",
        rest.join(", ")
    ))
}

fn flags(error: &Error) -> Option<&'static str> {
    Some(match error {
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

/// Fails if any backend failed `what`, or if none passed.
pub(crate) fn verdict<'a>(
    what: &str,
    mut statuses: impl Iterator<Item = &'a Status> + Clone,
) -> Result {
    if statuses.clone().any(|status| matches!(status, Status::Failed(_))) {
        Err(Failure::new(format_args!("a backend failed {what}")))
    } else if statuses.any(|status| *status == Status::Passed) {
        Ok(())
    } else {
        Err(Failure::new("no backend passed: every one was skipped")
            .hint("add a general one, such as --backend euclid, or use a smaller key"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_failure_outweighs_any_passes() {
        let (failed, skipped) = (Status::Failed(String::new()), Status::Skipped(String::new()));
        assert!(verdict("", [&Status::Passed, &skipped].into_iter()).is_ok());
        assert!(verdict("", [&Status::Passed, &failed].into_iter()).is_err());
    }
}
