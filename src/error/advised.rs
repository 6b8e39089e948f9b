//! An error together with what would help.

use std::fmt;

use super::{Advice, Error, Quantity};

/// Why something failed, which numbers of a key are to blame if any are, and what would help.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advised {
    /// What went wrong.
    pub error: Error,
    /// The numbers involved, [by name](crate::solve::Given::names), with the likeliest cause first.
    pub numbers: Vec<&'static str>,
    /// The same, as values.
    pub quantities: Vec<Quantity>,
    /// What would help. An e that is suggested has been tried with the other numbers.
    pub advice: Vec<Advice>,
}

impl Advised {
    pub(crate) fn invalid(quantities: &[Quantity], reason: impl fmt::Display) -> Self {
        blame(quantities)(Error::InvalidKey(reason.to_string()))
    }

    pub(crate) fn advising(self, advice: impl IntoIterator<Item = Advice>) -> Self {
        Self { advice: advice.into_iter().collect(), ..self }
    }
}

impl Error {
    pub(crate) fn advising(self, advice: impl IntoIterator<Item = Advice>) -> Advised {
        Advised::from(self).advising(advice)
    }
}

pub(crate) fn blame(quantities: &[Quantity]) -> impl Fn(Error) -> Advised {
    |error| {
        let numbers = quantities.iter().map(|quantity| quantity.symbol()).collect();
        Advised { advice: error.advice(), error, numbers, quantities: quantities.to_vec() }
    }
}

impl From<Error> for Advised {
    fn from(error: Error) -> Self {
        blame(&[])(error)
    }
}

impl From<Advised> for Error {
    fn from(advised: Advised) -> Self {
        advised.error
    }
}

impl fmt::Display for Advised {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)?;
        for advice in &self.advice {
            write!(f, "; {advice}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Advised {}
