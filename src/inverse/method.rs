//! How the built-in backends are written: one loop, compiled once with tracing and once without.

use num_bigint::{BigInt, BigUint};

use super::{Backend, Inverse, InverseError, Inverter, Problem, Trace, test_budget};
use crate::arith::Nat;
use crate::number::reduce;

/// d and the number of steps.
pub(super) type Solution = Result<(BigUint, u64), InverseError>;

pub(super) trait Method: Sync {
    const NAME: &str;
    /// What it counts, in words that follow "One step is".
    const STEP: &str;
    const DESCRIPTION: &str;
    /// See [`Backend::always_finishes`].
    const ALWAYS_FINISHES: bool = true;

    fn solve(problem: &Problem<'_>, trace: &mut impl Recorder) -> Solution;

    /// See [`Backend::screen`].
    fn screen(_problem: &Problem<'_>) -> Result<(), InverseError> {
        Ok(())
    }
}

/// Where the working goes. The provided methods are empty, so [`Untraced`] costs nothing.
pub(super) trait Recorder {
    /// Whether steps are kept. A method tests this before it branches on a secret to make a row, so
    /// that the timed code has no such branch.
    const IS_ON: bool = false;

    /// Lines that come before the table: why the method works, and the numbers that it starts from.
    fn open(&mut self, _lines: impl FnOnce() -> String) {}
    /// `legend` says what the columns are and how one row follows from the last.
    fn start(&mut self, _columns: &[&str], _legend: &'static str) {}
    fn row(&mut self, _cells: impl FnOnce() -> Vec<String>) {}
    /// For a method whose every step is a division of Euclid's, which can then be shown by hand.
    fn divided(&mut self, _quotient: &Nat) {}
    /// The formulas that turn the last row into d.
    fn close<const N: usize>(&mut self, _formulas: impl FnOnce() -> [String; N]) {}
}

pub(super) struct Untraced;

impl Recorder for Untraced {}

impl Recorder for Trace {
    const IS_ON: bool = true;

    fn open(&mut self, lines: impl FnOnce() -> String) {
        self.opening = lines();
    }

    fn start(&mut self, columns: &[&str], legend: &'static str) {
        Trace::start(self, columns);
        self.legend = Some(legend);
    }

    fn row(&mut self, cells: impl FnOnce() -> Vec<String>) {
        Trace::row(self, cells);
    }

    fn divided(&mut self, quotient: &Nat) {
        self.quotients.push(quotient.to_big());
    }

    fn close<const N: usize>(&mut self, formulas: impl FnOnce() -> [String; N]) {
        self.conclude(formulas().into());
    }
}

/// One row of a trace, not yet built.
macro_rules! cells {
    ($($cell:expr),+) => {
        || vec![$($cell.to_string()),+]
    };
}
pub(super) use cells;

pub(super) fn words(value: &BigUint) -> usize {
    value.iter_u64_digits().len()
}

/// A [`Method`] as a [`Backend`].
pub(super) struct Builtin<M>(pub(super) M);

impl<M: Method> Backend for Builtin<M> {
    fn name(&self) -> &str {
        M::NAME
    }

    fn description(&self) -> &str {
        M::DESCRIPTION
    }

    fn always_finishes(&self) -> bool {
        M::ALWAYS_FINISHES
    }

    fn counts_steps(&self) -> bool {
        true
    }

    fn invert(&self, problem: &Problem<'_>) -> Result<Inverse, InverseError> {
        M::solve(problem, &mut Untraced).map(|(d, steps)| Inverse::new(d, Some(steps)))
    }

    fn invert_traced(
        &self,
        problem: &Problem<'_>,
        trace: &mut Trace,
    ) -> Result<Inverse, InverseError> {
        trace.step = Some(M::STEP);
        M::solve(problem, trace).map(|(d, steps)| Inverse::new(d, Some(steps)))
    }

    fn invert_unreduced(&self, e: &BigInt, n: &BigUint) -> Result<Inverse, InverseError> {
        let e = reduce(e, n);
        Inverter::new(self).max_steps(test_budget(&e)).unchecked(&e, n)
    }

    fn screen(&self, problem: &Problem<'_>) -> Result<(), InverseError> {
        M::screen(problem)
    }
}
