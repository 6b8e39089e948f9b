//! Telling a student whether an answer is right.

use rsalab::present::answer::Marking;

use crate::failure::{Failure, Result};
use crate::io::terminal;

/// A verdict that has been given. It decides the exit code, once the right result has been written.
#[derive(Default)]
#[must_use]
pub(crate) struct GivenVerdict {
    failure: Option<Failure>,
}

impl GivenVerdict {
    pub(crate) fn give(marking: Option<Marking>) -> Self {
        let Some(marking) = marking else { return Self::default() };
        terminal::verdict(&marking);
        if marking.is_right { Self::default() } else { Self::failing(Failure::reported()) }
    }

    pub(crate) fn failing(failure: Failure) -> Self {
        Self { failure: Some(failure) }
    }

    pub(crate) fn exit(self) -> Result {
        self.failure.map_or(Ok(()), Err)
    }
}
