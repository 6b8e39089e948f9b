//! What a round trip reports.

use std::fmt;

use crate::inverse::InverseError;

/// How a backend did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Every message came back.
    Passed,
    /// Its answer was wrong, in the way given.
    Failed(String),
    /// It declined to answer, for the reason given.
    Skipped(String),
}

impl Status {
    /// For a backend that gave no inverse where there is one.
    pub(crate) fn unanswered(error: &InverseError) -> Self {
        match error {
            _ if error.is_refusal() => Self::Skipped(error.to_string()),
            InverseError::Faulty { reason, .. } => Self::Failed(reason.clone()),
            _ => Self::Failed(format!("an inverse exists, but it reported: {error}")),
        }
    }

    /// Why the backend did not pass.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Passed => None,
            Self::Failed(reason) | Self::Skipped(reason) => Some(reason),
        }
    }
}

/// `passed`, `failed` or `skipped`.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Passed => "passed",
            Self::Failed(_) => "failed",
            Self::Skipped(_) => "skipped",
        })
    }
}

/// One backend's result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The backend's name.
    pub backend: String,
    /// How it did.
    pub status: Status,
    /// Its steps, if it answered and counts them.
    pub steps: Option<u64>,
    /// How many messages came back, if all did.
    pub messages: usize,
}
