//! A multiplier with its moduli: taking numbers into Montgomery form, and out again.

use std::sync::OnceLock;

use num_bigint::BigUint;

use super::montgomery::{Montgomery, Scratch};
use crate::arith::Nat;

/// Work that can be done with any multiplier.
pub(super) trait Job {
    type Output;

    fn run<M: Montgomery>(self, ring: Ring<'_, M>) -> Self::Output;
}

pub(super) struct Ring<'a, M> {
    pub(super) multiplier: M,
    pub(super) moduli: &'a [Nat],
    /// R² mod m for each modulus, which takes a long division and so outlives the ring.
    pub(super) radix_squared: &'a OnceLock<Vec<Nat>>,
}

impl<M: Montgomery> Ring<'_, M> {
    /// value(i), modulo modulus i.
    pub(super) fn plain(&self, value: impl Fn(usize) -> BigUint) -> Scratch<M::Word> {
        self.multiplier.pack(&reduced(self.moduli, &|i| Nat::from(&value(i))))
    }

    /// value(i)·R
    pub(super) fn enter(&mut self, value: impl Fn(usize) -> BigUint) -> Scratch<M::Word> {
        let mut x = self.plain(value);
        self.scale(&mut x);
        x
    }

    /// What `multiply_add` must add in order to take value(i) from its result: −value(i)·R².
    pub(super) fn subtrahend(&mut self, value: impl Fn(usize) -> BigUint) -> Scratch<M::Word> {
        let moduli = self.moduli;
        let mut x = self.enter(|i| {
            let m = moduli[i].to_big();
            &m - value(i) % &m
        });
        self.scale(&mut x);
        x
    }

    /// 2^exponent(i)·R, which needs no R².
    pub(super) fn power_of_two(&self, exponent: impl Fn(usize) -> usize) -> Scratch<M::Word> {
        self.multiplier.pack(&reduced(self.moduli, &|i| {
            Nat::power_of_two(exponent(i) + self.multiplier.radix_bits())
        }))
    }

    pub(super) fn leave(&mut self, x: Scratch<M::Word>) -> Vec<BigUint> {
        let one = self.plain(|_| 1u8.into());
        self.leave_times(x, &one)
    }

    /// Multiplying by a plain number divides by R, and so gives a plain number.
    pub(super) fn leave_times(
        &mut self,
        mut x: Scratch<M::Word>,
        plain: &[M::Word],
    ) -> Vec<BigUint> {
        self.multiplier.multiply(&mut x, plain);
        reduced(self.moduli, &|i| self.multiplier.unpack(&x, i)).iter().map(Nat::to_big).collect()
    }

    /// x ← x·R
    pub(super) fn scale(&mut self, x: &mut [M::Word]) {
        let square =
            || reduced(self.moduli, &|_| Nat::power_of_two(2 * self.multiplier.radix_bits()));
        let factor = self.multiplier.pack(self.radix_squared.get_or_init(square));
        self.multiplier.multiply(x, &factor);
    }
}

/// Apart from [`Ring`], so that it is compiled once for all the multipliers.
fn reduced(moduli: &[Nat], value: &dyn Fn(usize) -> Nat) -> Vec<Nat> {
    moduli.iter().enumerate().map(|(i, modulus)| value(i).rem(modulus)).collect()
}
