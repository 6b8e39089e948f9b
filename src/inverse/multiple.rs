//! The two full-size operations around a search for k, where d = (1 + k·n)/e.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Problem;
use crate::arith::{Divisor, Nat};

impl Problem<'_> {
    pub(super) fn n_mod_e(&self) -> BigUint {
        match self.e.to_u64() {
            Some(e) => Divisor::new(e).remainder(self.n.iter_u64_digits()).into(),
            None => self.n % self.e,
        }
    }

    /// (1 + k·n)/e, for the k that makes it whole.
    pub(super) fn complete(&self, k: &BigUint) -> BigUint {
        let (Some(e), Some(k)) = (self.e.to_u64(), k.to_u64()) else {
            return (k * self.n + 1u8) / self.e;
        };
        let mut d = Nat::from(self.n);
        d.mul_add_word(k, 1);
        d.divide_by_word(Divisor::new(e));
        d.to_big()
    }
}
