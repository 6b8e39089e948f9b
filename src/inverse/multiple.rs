//! Several methods search for the k that makes d = (1 + k·n)/e whole. This is the arithmetic on the
//! long number n that they share.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Problem;
use crate::arith::{Nat, WordModulus, divisor};

impl Problem<'_> {
    #[inline]
    pub(super) fn n_mod_e(&self) -> BigUint {
        match self.e.to_u64() {
            Some(e) => WordModulus::new(e).remainder(self.n.iter_u64_digits()).into(),
            None => self.n % self.e,
        }
    }

    /// (1 + k·n)/e
    pub(super) fn d_from(&self, k: &BigUint) -> BigUint {
        match (self.e.to_u64(), k.to_u64()) {
            (Some(e), Some(k)) if e % 2 == 1 && k < e => {
                divisor::scale_exactly(self.n.iter_u64_digits(), k, e)
            }
            _ => {
                let mut numerator = Nat::small(1, self.n);
                let mut n = Nat::from(self.n);
                numerator.add_product(&k.into(), &n);
                // n is no longer needed, so its memory is reused for the quotient.
                numerator.reduce(&self.e.into(), &mut n);
                n.to_big()
            }
        }
    }
}
