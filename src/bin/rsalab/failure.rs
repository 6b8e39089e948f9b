//! Why a command stopped, and what to try.

use std::fmt::Display;

use rsalab::Error;
use rsalab::explain::escape;
use rsalab::present::Advised;

use crate::advice;
use crate::io::terminal;

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) message: String,
    pub(crate) hints: Vec<String>,
    /// Lines for the user to copy. They are shown after the hints, and are never wrapped.
    pub(crate) code: Vec<String>,
    pub(crate) wrong_call: bool,
}

impl Failure {
    /// The operation failed: exit 1.
    pub(crate) fn new(message: impl Display) -> Self {
        Self {
            message: message.to_string(),
            hints: Vec::new(),
            code: Vec::new(),
            wrong_call: false,
        }
    }

    /// The command was called wrongly: exit 2.
    pub(crate) fn usage(message: impl Display) -> Self {
        Self { wrong_call: true, ..Self::new(message) }
    }

    /// Exit 1, for a reason that has been given already.
    pub(crate) fn reported() -> Self {
        Self::new("")
    }

    pub(crate) fn report(&self) {
        if !self.message.is_empty() {
            terminal::labelled("error", &self.message);
        }
        for hint in &self.hints {
            terminal::labelled("hint", hint);
        }
        for line in &self.code {
            terminal::say(escape(line));
        }
    }

    pub(crate) fn with_code(self, code: Vec<String>) -> Self {
        Self { code, ..self }
    }

    /// Replaces any hints that it has.
    pub(crate) fn hint(self, hint: impl Display) -> Self {
        Self { hints: vec![hint.to_string()], ..self }
    }

    /// Names the file that the failure concerns.
    pub(crate) fn about(self, file: impl Display) -> Self {
        Self { message: format!("{file}: {}", self.message), ..self }
    }
}

impl From<Advised> for Failure {
    fn from(Advised { error, advice, .. }: Advised) -> Self {
        let hints = advice.iter().map(advice::words);
        match error {
            // What a wrong call lacks is part of the complaint.
            Error::InvalidOption(_) | Error::UnknownName { .. } | Error::InvalidNumber(_) => {
                Self::usage(hints.fold(error.to_string(), |text, hint| format!("{text}; {hint}")))
            }
            _ => Self { hints: hints.collect(), ..Self::new(error) },
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Advised::from(error).into()
    }
}
