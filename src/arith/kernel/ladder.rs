//! Powers and Lucas sequences, written once for every Montgomery multiplier.

use num_bigint::BigUint;
use num_traits::One;

use super::montgomery::{Digits, MAX_LANES, Montgomery};
use super::ring::{Job, Ring};
use super::unroll::unrolled;
use crate::arith::Nat;

#[derive(Clone, Copy)]
pub(crate) enum Ladder {
    /// Which operations run, and on which memory, depends only on the lengths of the numbers.
    FixedWindow,
    /// For base 2 alone, where multiplying by the base is a shift.
    Doubling,
    /// For one odd exponent above 1 that is no secret. It multiplies only where a bit is set.
    Public,
}

/// A power for each modulus.
pub(super) struct Powers<'a> {
    pub(super) ladder: Ladder,
    pub(super) bases: &'a [&'a BigUint],
    pub(super) exponents: Exponents<'a>,
}

impl Job for Powers<'_> {
    type Output = Vec<BigUint>;

    fn run<M: Montgomery>(self, mut ring: Ring<'_, M>) -> Vec<BigUint> {
        match self.ladder {
            Ladder::FixedWindow => self.fixed_window(&mut ring),
            Ladder::Doubling => self.doubling(&mut ring),
            Ladder::Public => self.public(&mut ring),
        }
    }
}

impl Powers<'_> {
    fn fixed_window<M: Montgomery>(&self, ring: &mut Ring<'_, M>) -> Vec<BigUint> {
        let width = if self.exponents.bits() > 512 { M::WINDOW } else { 4 };
        let mut table = vec![ring.enter(|_| BigUint::one()), ring.enter(|i| self.bases[i].clone())];
        let multiplier = &mut ring.multiplier;
        for i in 2..1 << width {
            let mut next = table[i - 1].clone();
            multiplier.multiply(&mut next, &table[1]);
            table.push(next);
        }

        let (mut x, mut factor) = (table[0].clone(), table[0].clone());
        let top = self.exponents.bits().saturating_sub(1) / width;
        multiplier.select(&mut x, &table, &self.exponents.digits(top, width));
        for window in (0..top).rev() {
            for _ in 0..width {
                multiplier.square(&mut x, &[0; MAX_LANES]);
            }
            multiplier.select(&mut factor, &table, &self.exponents.digits(window, width));
            multiplier.multiply(&mut x, &factor);
        }
        ring.leave(x)
    }

    fn doubling<M: Montgomery>(&self, ring: &mut Ring<'_, M>) -> Vec<BigUint> {
        // The power of two that the leading bits give is cheaper to write down than to compute.
        const LEADING: usize = 9;
        let rest = self.exponents.bits().saturating_sub(LEADING);

        let mut x = ring.power_of_two(|i| self.exponents.0[i].window(rest) as usize);
        for word in (0..rest.div_ceil(64)).rev() {
            let words = self.exponents.digits(word, 64);
            for bit in (0..(rest - 64 * word).min(64)).rev() {
                let mut bits = [0; MAX_LANES];
                unrolled!(for lane in 0..MAX_LANES {
                    bits[lane] = words[lane] >> bit & 1;
                });
                ring.multiplier.square(&mut x, &bits);
            }
        }
        ring.leave(x)
    }

    fn public<M: Montgomery>(&self, ring: &mut Ring<'_, M>) -> Vec<BigUint> {
        let plain = ring.plain(|i| self.bases[i].clone());
        let mut base = plain.clone();
        ring.scale(&mut base);
        let mut x = base.clone();
        for bit in (0..self.exponents.bits() - 1).rev() {
            ring.multiplier.square(&mut x, &[0; MAX_LANES]);
            if bit > 0 && self.exponents.digits(bit, 1)[0] == 1 {
                ring.multiplier.multiply(&mut x, &base);
            }
        }
        // The last bit is set, and one multiplication serves both for it and for leaving.
        ring.leave_times(x, &plain)
    }
}

/// For each modulus, Vₖ and Vₖ₊₁ of the sequence V₀ = 2, V₁ = P, Vⱼ₊₁ = P·Vⱼ − Vⱼ₋₁.
pub(super) struct Lucas<'a> {
    pub(super) p: &'a [&'a BigUint],
    pub(super) k: Exponents<'a>,
}

impl Job for Lucas<'_> {
    type Output = Vec<[BigUint; 2]>;

    /// Each bit of k takes (Vⱼ, Vⱼ₊₁) to V₂ⱼ₊₁ = Vⱼ·Vⱼ₊₁ − P, and to the square of one of them less 2.
    fn run<M: Montgomery>(self, mut ring: Ring<'_, M>) -> Self::Output {
        let (two, p) = (|_| BigUint::from(2u8), |i: usize| self.p[i].clone());
        let (less_two, less_p) = (ring.subtrahend(two), ring.subtrahend(p));
        // The square and the product, which are Vⱼ and Vⱼ₊₁ after a 0, and the other way after a 1.
        let mut pair = [ring.enter(two), ring.enter(p)];
        let (mut chosen, mut previous) = (pair[0].clone(), [0; MAX_LANES]);
        for bit in (0..self.k.bits()).rev() {
            let (multiplier, digits) = (&mut ring.multiplier, self.k.digits(bit, 1));
            multiplier.select(
                &mut chosen,
                &pair,
                &std::array::from_fn(|i| digits[i] ^ previous[i]),
            );
            let [square, product] = &mut pair;
            multiplier.multiply_add(product, square, Some(&less_p));
            square.copy_from_slice(&chosen);
            multiplier.multiply_add(square, &chosen, Some(&less_two));
            previous = digits;
        }
        let [squares, products] = pair.map(|x| ring.leave(x));
        let ordered = |((square, product), last)| {
            if last == 0 { [square, product] } else { [product, square] }
        };
        squares.into_iter().zip(products).zip(previous).map(ordered).collect()
    }
}

/// One for each modulus.
pub(super) struct Exponents<'a>(pub(super) &'a [&'a Nat]);

impl Exponents<'_> {
    fn bits(&self) -> usize {
        self.0.iter().map(|exponent| exponent.bits()).max().unwrap_or(0)
    }

    /// The `index`th digit of each exponent, in a width of up to 64 bits.
    fn digits(&self, index: usize, width: usize) -> Digits {
        let mut digits = [0; MAX_LANES];
        for (digit, exponent) in digits.iter_mut().zip(self.0) {
            *digit = exponent.window(index * width) as u64 & u64::MAX >> (64 - width);
        }
        digits
    }
}
