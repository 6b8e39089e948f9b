//! What the judge can learn from a backend that is another program. The command line provides this.

use num_bigint::{BigInt, BigUint};

/// A backend that runs in another process.
#[doc(hidden)]
pub trait External {
    fn language(&self) -> Language;

    /// What it did in its last call, apart from giving an answer.
    fn last_call(&self) -> LastCall;

    /// For an answer that was wrong: why that line was no answer at all, if it was not.
    fn protocol_fault(&self) -> Option<String>;

    /// Gives it one pair in a new process, and waits only a short time. The two numbers may be in
    /// either order.
    fn ask_afresh(&self, first: &BigUint, second: &BigUint) -> Afresh;
}

/// How a backend is written. Advice must fit that.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Rust,
    Python,
    JavaScript,
    /// A command that reads lines `E N`.
    Lines,
}

#[doc(hidden)]
#[derive(Clone, Default)]
pub struct LastCall {
    /// How a function said that there is no inverse, such as `it returned -1`.
    pub said_none: Option<String>,
    /// The last lines that a function printed, such as `it printed "x = 5"`.
    pub printed: Option<String>,
    /// Its result's type or its error shows that it uses floating point.
    pub shows_float: bool,
    pub was_silent: bool,
}

/// What a new process answered.
#[doc(hidden)]
#[derive(Clone, PartialEq)]
pub enum Afresh {
    Number(BigInt),
    NoInverse,
    Silent,
    /// It declined, or broke down.
    Other,
}

impl Language {
    /// What a backend must do when there is no inverse.
    pub(super) fn how_to_say_none(self) -> &'static str {
        match self {
            Self::Rust => "return InverseError::NoInverse",
            Self::Python => "return None",
            Self::JavaScript => "return null",
            Self::Lines => "answer `none`",
        }
    }

    pub(super) fn is_function(self) -> bool {
        matches!(self, Self::Python | Self::JavaScript)
    }
}
