//! The full-size work around a search for the k that makes d = (1 + k·n)/e whole.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Problem;
use crate::arith::{Nat, WordModulus};

/// n, on its way to becoming d.
pub(super) struct Multiple<'a> {
    problem: &'a Problem<'a>,
    n: Nat,
}

impl<'a> Multiple<'a> {
    pub(super) fn new(problem: &'a Problem<'a>) -> Self {
        Self { problem, n: problem.n.into() }
    }

    pub(super) fn n_mod_e(&self) -> BigUint {
        match self.problem.e.to_u64() {
            Some(e) => WordModulus::new(e).remainder(self.n.words()).into(),
            None => self.problem.n % self.problem.e,
        }
    }

    /// (1 + k·n)/e
    pub(super) fn into_d(mut self, k: &BigUint) -> BigUint {
        match (self.problem.e.to_u64(), k.to_u64()) {
            (Some(e), Some(k)) if e % 2 == 1 => self.n.scale_exactly(k, e),
            _ => {
                let mut numerator = Nat::small(1, self.problem.n);
                numerator.add_product(&k.into(), &self.n);
                numerator.reduce(&self.problem.e.into(), &mut self.n);
            }
        }
        self.n.to_big()
    }
}
