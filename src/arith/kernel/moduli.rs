//! Moduli that are worked on together, and the constants that go with them.

use std::sync::OnceLock;

use num_bigint::BigUint;

use super::Kernel;
use super::ladder::{Exponents, Ladder, Lucas, Powers};
use super::ring::Job;
use crate::arith::Nat;

/// base^exponent mod modulus, for an odd modulus above 1.
#[derive(Clone, Copy)]
pub(crate) struct Power<'a> {
    pub(crate) base: &'a BigUint,
    pub(crate) exponent: &'a BigUint,
    pub(crate) modulus: &'a BigUint,
}

/// Odd moduli above 1, prepared for a kernel. Keep one to use them again. It is wiped on drop.
#[derive(Clone)]
pub(crate) struct Moduli {
    kernel: Kernel,
    /// As many moduli as one multiplier takes, with R² for each once that has been needed.
    batches: Vec<(Vec<Nat>, OnceLock<Vec<Nat>>)>,
}

impl Moduli {
    pub(crate) fn new(kernel: Kernel, moduli: impl IntoIterator<Item = Nat>) -> Self {
        let moduli: Vec<Nat> = moduli.into_iter().collect();
        let kernel = kernel.suited_to(&moduli);
        Self {
            kernel,
            batches: moduli
                .chunks(kernel.lanes())
                .map(|batch| (batch.to_vec(), OnceLock::new()))
                .collect(),
        }
    }

    /// One power for each modulus.
    pub(crate) fn pow(
        &self,
        ladder: Ladder,
        bases: &[&BigUint],
        exponents: &[&Nat],
    ) -> Vec<BigUint> {
        let inputs = bases.chunks(self.kernel.lanes()).zip(exponents.chunks(self.kernel.lanes()));
        let jobs = inputs.map(|(bases, exponents)| Powers {
            ladder,
            bases,
            exponents: Exponents(exponents),
        });
        self.run(jobs)
    }

    /// For each modulus, Vₖ and Vₖ₊₁ of the Lucas sequence with that P and with Q = 1.
    pub(crate) fn lucas(&self, p: &[&BigUint], k: &[&Nat]) -> Vec<[BigUint; 2]> {
        let inputs = p.chunks(self.kernel.lanes()).zip(k.chunks(self.kernel.lanes()));
        let jobs = inputs.map(|(p, k)| Lucas { p, k: Exponents(k) });
        self.run(jobs)
    }

    /// Does one job on each batch.
    fn run<T>(&self, jobs: impl Iterator<Item: Job<Output = Vec<T>>>) -> Vec<T> {
        let paired = self.batches.iter().zip(jobs);
        paired.flat_map(|((moduli, cache), job)| self.kernel.run(moduli, cache, job)).collect()
    }
}

impl Kernel {
    /// Computes each power with a fixed window.
    pub(crate) fn pow(self, powers: &[Power<'_>]) -> Vec<BigUint> {
        self.pow_in_batches(Ladder::FixedWindow, powers)
    }

    /// Computes powers whose base is 2, with no multiplications but squarings.
    pub(crate) fn pow_of_two(self, powers: &[Power<'_>]) -> Vec<BigUint> {
        self.pow_in_batches(Ladder::Doubling, powers)
    }

    fn pow_in_batches(self, ladder: Ladder, powers: &[Power<'_>]) -> Vec<BigUint> {
        let batch = |powers: &[Power<'_>]| {
            let bases: Vec<_> = powers.iter().map(|power| power.base).collect();
            let exponents: Vec<_> = powers.iter().map(|power| Nat::from(power.exponent)).collect();
            let moduli = Moduli::new(self, powers.iter().map(|power| power.modulus.into()));
            moduli.pow(ladder, &bases, &Vec::from_iter(&exponents))
        };
        powers.chunks(self.lanes()).flat_map(batch).collect()
    }
}
