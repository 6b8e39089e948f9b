//! The input and the result that all the factoring methods share.

use std::cell::Cell;

use num_bigint::BigUint;
use num_integer::Integer;

use crate::arith::{Kernel, Power};
use crate::error::Advised;
use crate::solve::given::Given;

pub(in crate::solve) struct FactorSearch<'a> {
    /// Odd, and at least 15.
    pub(in crate::solve) n: &'a BigUint,
    pub(in crate::solve) given: &'a Given,
    #[cfg_attr(not(feature = "sieve"), allow(dead_code))]
    pub(super) watcher: Option<Watcher<'a>>,
    /// Trial division has tried every prime up to here.
    pub(super) divided_up_to: Cell<u32>,
}

/// See [`Solver::on_sieving`](crate::solve::Solver::on_sieving).
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "sieve"), allow(dead_code))]
pub(in crate::solve) struct Watcher<'a>(pub(in crate::solve) &'a (dyn Fn(u64, f64) + Sync));

impl std::fmt::Debug for Watcher<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Watcher")
    }
}

/// Two numbers above 1 whose product is n. They need not be prime.
pub(in crate::solve) struct Factor {
    pair: [BigUint; 2],
    pub(in crate::solve) flaw: Option<Weakness>,
}

/// What let someone with the public key alone find the factor.
pub(in crate::solve) enum Weakness {
    SmallFactor,
    CloseFactors,
    /// With the small inverse of the known exponent, if the primes bear one out.
    Wiener(Option<BigUint>),
}

pub(in crate::solve) enum Miss {
    Inapplicable,
    /// With what was tried.
    Withstood(String),
    /// The way cannot fail for a true key, so searching on is of no use.
    Refuted(Box<Advised>),
}

impl<'a> FactorSearch<'a> {
    pub(in crate::solve) fn new(
        n: &'a BigUint,
        given: &'a Given,
        watcher: Option<Watcher<'a>>,
    ) -> Self {
        Self { n, given, watcher, divided_up_to: Cell::new(0) }
    }

    /// The only way to make a [`Factor`].
    pub(super) fn divide(&self, candidate: &BigUint) -> Option<Factor> {
        let (other, rest) = (candidate.bits() > 1).then(|| self.n.div_rem(candidate))?;
        let pair = [candidate.max(&other).clone(), candidate.min(&other).clone()];
        if rest == BigUint::ZERO && other.bits() > 1 {
            Some(Factor { pair, flaw: None })
        } else {
            None
        }
    }

    pub(super) fn pow(&self, base: &BigUint, exponent: &BigUint) -> BigUint {
        // A bad choice of kernel is reported when the key is tried.
        let kernel = Kernel::active().unwrap_or(Kernel::Portable);
        kernel.pow(&[Power { base, exponent, modulus: self.n }]).remove(0)
    }
}

impl Factor {
    /// The larger first.
    pub(in crate::solve) fn pair(&self) -> &[BigUint; 2] {
        &self.pair
    }

    pub(super) fn showing(self, flaw: Weakness) -> Self {
        Self { flaw: Some(flaw), ..self }
    }
}
