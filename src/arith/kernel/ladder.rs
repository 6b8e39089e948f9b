//! Exponentiation, written once for every Montgomery multiplier.

use num_bigint::BigUint;
use num_traits::One;
use zeroize::{Zeroize, Zeroizing};

use crate::arith::Nat;

/// base^exponent mod modulus, for an odd modulus above 1.
#[derive(Clone, Copy)]
pub(crate) struct Power<'a> {
    pub(crate) base: &'a BigUint,
    pub(crate) exponent: &'a BigUint,
    pub(crate) modulus: &'a BigUint,
}

/// Kernel memory, wiped on drop.
pub(super) type Scratch<W> = Zeroizing<Box<[W]>>;

/// The most lanes that any kernel has.
pub(super) const MAX_LANES: usize = 8;

/// One small number for each lane.
pub(super) type Digits = [u64; MAX_LANES];

/// Arithmetic on residues x·R mod m, with a modulus m of its own in each lane.
pub(super) trait Montgomery {
    type Word: Copy + Zeroize;

    /// log₂ R.
    fn radix_bits(&self) -> usize;
    /// Lays out one value for each lane.
    fn pack(&self, values: &[BigUint]) -> Scratch<Self::Word>;
    /// Reads one lane back. The value may exceed the modulus.
    fn unpack(&self, x: &[Self::Word], lane: usize) -> BigUint;
    /// x ← x·y/R
    fn multiply(&mut self, x: &mut [Self::Word], y: &[Self::Word]);
    /// x ← x²/R, doubled in the lanes where `double` is 1.
    fn square(&mut self, x: &mut [Self::Word], double: &Digits);
    /// Gives each lane the entry of `table` that its digit names, reading every entry.
    fn select(&self, out: &mut [Self::Word], table: &[Scratch<Self::Word>], digits: &Digits);
}

#[derive(Clone, Copy)]
pub(super) enum Ladder {
    FixedWindow,
    /// For base 2 alone, where multiplying by the base is a shift.
    Doubling,
}

impl Ladder {
    pub(super) fn climb<M: Montgomery>(
        self,
        mut multiplier: M,
        powers: &[Power<'_>],
    ) -> Vec<BigUint> {
        let exponents = Exponents(powers.iter().map(|power| power.exponent.into()).collect());
        let mut x = match self {
            Self::FixedWindow => fixed_window(&mut multiplier, powers, &exponents),
            Self::Doubling => doubling(&mut multiplier, powers, &exponents),
        };
        // Multiplying by a plain 1 divides by R, which leaves Montgomery form.
        let one = multiplier.pack(&vec![BigUint::one(); powers.len()]);
        multiplier.multiply(&mut x, &one);
        let result =
            |(lane, power): (usize, &Power<'_>)| multiplier.unpack(&x, lane) % power.modulus;
        powers.iter().enumerate().map(result).collect()
    }
}

fn fixed_window<M: Montgomery>(
    multiplier: &mut M,
    powers: &[Power<'_>],
    exponents: &Exponents,
) -> Scratch<M::Word> {
    // A public exponent is too short to repay a table of sixteen entries.
    let width = if exponents.bits() < 64 { 2 } else { 4 };
    let base = enter(multiplier, powers, |_, power| power.base.clone());
    let mut table = vec![enter(multiplier, powers, |_, _| BigUint::one()), base];
    for i in 2..1 << width {
        let mut next = table[i - 1].clone();
        multiplier.multiply(&mut next, &table[1]);
        table.push(next);
    }

    let (mut x, mut factor) = (table[0].clone(), table[0].clone());
    let top = exponents.bits().saturating_sub(1) / width;
    multiplier.select(&mut x, &table, &exponents.digits(top * width, width));
    for window in (0..top).rev() {
        for _ in 0..width {
            multiplier.square(&mut x, &[0; MAX_LANES]);
        }
        multiplier.select(&mut factor, &table, &exponents.digits(window * width, width));
        multiplier.multiply(&mut x, &factor);
    }
    x
}

fn doubling<M: Montgomery>(
    multiplier: &mut M,
    powers: &[Power<'_>],
    exponents: &Exponents,
) -> Scratch<M::Word> {
    // The power of two that the leading bits give is cheaper to write down than to compute.
    const LEADING: usize = 9;
    let rest = exponents.bits().saturating_sub(LEADING);
    let leading = exponents.digits(rest, LEADING);
    let mut x = enter(multiplier, powers, |lane, _| BigUint::one() << leading[lane]);
    for bit in (0..rest).rev() {
        multiplier.square(&mut x, &exponents.digits(bit, 1));
    }
    x
}

/// Takes a value for each lane into Montgomery form.
fn enter<M: Montgomery>(
    multiplier: &M,
    powers: &[Power<'_>],
    value: impl Fn(usize, &Power<'_>) -> BigUint,
) -> Scratch<M::Word> {
    let residue = |(lane, power)| (value(lane, power) << multiplier.radix_bits()) % power.modulus;
    multiplier.pack(&powers.iter().enumerate().map(residue).collect::<Vec<_>>())
}

struct Exponents(Vec<Nat>);

impl Exponents {
    fn bits(&self) -> usize {
        self.0.iter().map(Nat::bits).max().unwrap_or(0)
    }

    /// `width` bits of each exponent, from bit `from` upwards.
    fn digits(&self, from: usize, width: usize) -> Digits {
        let mut digits = [0; MAX_LANES];
        for (digit, exponent) in digits.iter_mut().zip(&self.0) {
            *digit = exponent.window(from) as u64 & ((1 << width) - 1);
        }
        digits
    }
}
