//! The ways in which a command can use a plug-in.

use crate::foreign::Purpose;

/// What a command wants from a plug-in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// The inverses that the user asked for.
    Used,
    /// Right answers on one key.
    Tried,
    /// Right answers to thousands of problems, so a slow method is not given the long ones.
    Tested,
    /// Right answers, and their times.
    Timed,
    /// The same, beside Euclid's algorithm in the plug-in's own language.
    Compared,
}

impl Role {
    pub(super) fn purpose(self) -> Purpose {
        match self {
            Self::Timed | Self::Compared => Purpose::TimedInverse,
            Self::Used | Self::Tried | Self::Tested => Purpose::Inverse,
        }
    }
}
