//! Telling a student whether an answer is right.

use rsalab::present::answer::Marking;

use crate::failure::{Failure, Result};
use crate::io::terminal;

/// A verdict that has been given. It decides the exit code, once the right result has been written.
#[derive(Default)]
#[must_use]
pub(crate) struct Verdict {
    is_wrong: bool,
}

impl Verdict {
    pub(crate) fn give(marking: Option<Marking>) -> Self {
        marking.iter().for_each(terminal::verdict);
        Self { is_wrong: marking.is_some_and(|marking| !marking.is_right) }
    }

    pub(crate) fn exit(self) -> Result {
        if self.is_wrong { Err(Failure::reported()) } else { Ok(()) }
    }
}
