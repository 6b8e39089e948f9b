//! Division by one word without a divide instruction.
//!
//! The method is from Möller and Granlund, *Improved division by invariant integers*. The usual
//! exponents, 3, 5, 17, 257 and 65537, all divide 2⁶⁴ − 1, and that gives them shortcuts.

use std::borrow::Borrow;

use num_bigint::BigUint;

use super::words::collect;
use super::{inverse_mod_word_size, mask, wide};

/// A nonzero word with its reciprocal.
#[derive(Clone, Copy)]
pub(super) struct Divisor {
    /// The divisor shifted left until its top bit is set.
    scaled: u64,
    shift: u32,
    /// ⌊(2¹²⁸ − 1) / scaled⌋ − 2⁶⁴.
    reciprocal: u64,
}

impl Divisor {
    pub(super) fn new(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        let scaled = divisor << shift;
        let reciprocal = (u128::MAX / u128::from(scaled)) as u64;
        Self { scaled, shift, reciprocal }
    }

    /// Divides `words` in place and returns the remainder.
    #[inline]
    pub(super) fn divide(self, words: &mut [u64]) -> u64 {
        let mut rest = 0;
        for word in words.iter_mut().rev() {
            (*word, rest) = self.step(rest, *word);
        }
        rest >> self.shift
    }

    /// ⌊x / divisor⌋, or the largest word if that is more. The divisor must have its top bit set.
    #[inline]
    pub(super) fn saturating_quotient(self, x: u128) -> u64 {
        let high = (x >> 64) as u64;
        if high < self.scaled { self.step(high, x as u64).0 } else { u64::MAX }
    }

    /// One digit of long division. The running remainder stays scaled, like the divisor.
    #[inline(always)]
    fn step(self, rest: u64, word: u64) -> (u64, u64) {
        let high = rest | word.unbounded_shr(64 - self.shift);
        let low = word << self.shift;
        let estimate =
            wide(self.reciprocal, high).wrapping_add(u128::from(high) << 64 | u128::from(low));
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut rest = low.wrapping_sub(quotient.wrapping_mul(self.scaled));
        // The estimate is often one too large, and very rarely one too small. Neither is a branch.
        let too_large = mask(rest > estimate as u64);
        (quotient, rest) =
            (quotient.wrapping_add(too_large), rest.wrapping_add(self.scaled & too_large));
        let too_small = mask(rest >= self.scaled);
        (quotient.wrapping_sub(too_small), rest - (self.scaled & too_small))
    }
}

/// A nonzero word prepared for remainders alone, which need not wait for quotients.
#[derive(Clone, Copy)]
pub(crate) struct WordModulus {
    divisor: Divisor,
    /// 2⁶⁴, 2¹²⁸ and 2¹⁹², each reduced.
    weights: [u64; 3],
}

impl WordModulus {
    pub(crate) fn new(modulus: u64) -> Self {
        let divisor = Divisor::new(modulus);
        let mut rest = divisor.step(0, 1).1;
        let weights = std::array::from_fn(|_| {
            rest = divisor.step(rest, 0).1;
            rest >> divisor.shift
        });
        Self { divisor, weights }
    }

    /// The remainder of a number given as little-endian words.
    #[inline]
    pub(crate) fn remainder<W>(self, words: W) -> u64
    where
        W: IntoIterator<Item: Borrow<u64>, IntoIter: DoubleEndedIterator + ExactSizeIterator>,
    {
        let (divisor, [first, second, third]) = (self.divisor, self.weights);
        let mut words = words.into_iter().rev().map(|word| *word.borrow());
        let digit = |rest, word| divisor.step(rest, word).1;
        let reduce = |sum: u128| digit(digit(0, (sum >> 64) as u64), sum as u64) >> divisor.shift;
        if first == 1 {
            // Every word has weight 1, as in casting out nines.
            return reduce(words.map(u128::from).sum());
        }
        // Horner's rule, two words at a time.
        let odd_one = words.len() % 2;
        let mut sum = words.by_ref().take(odd_one).next().map_or(0, u128::from);
        if divisor.shift >= 2 {
            // Weights below 2⁶² keep the sum within 128 bits.
            while let (Some(high), Some(low)) = (words.next(), words.next()) {
                sum = u128::from(low)
                    + wide(high, first)
                    + wide(sum as u64, second)
                    + wide((sum >> 64) as u64, third);
            }
            return reduce(sum);
        }
        // Larger weights make it overflow. The overflows are a third word, whose weight is 2²⁵⁶.
        let (fourth, mut top) = (digit(third << divisor.shift, 0) >> divisor.shift, 0);
        while let (Some(high), Some(low)) = (words.next(), words.next()) {
            let near = u128::from(low) + wide(high, first);
            let far =
                [wide(top, fourth), wide(sum as u64, second), wide((sum >> 64) as u64, third)];
            let half = |shift: u32| {
                let part = |term: u128| u128::from((term >> shift) as u64);
                part(near) + part(far[0]) + part(far[1]) + part(far[2])
            };
            let upper = half(64) + (half(0) >> 64);
            (sum, top) = (upper << 64 | u128::from(half(0) as u64), (upper >> 64) as u64);
        }
        digit(digit(top << divisor.shift, (sum >> 64) as u64), sum as u64) >> divisor.shift
    }
}

/// (n·factor + 1)/divisor, for a larger and odd divisor that leaves no remainder.
///
/// An exact division can run from the low end, where each digit is one product modulo 2⁶⁴.
pub(crate) fn scale_exactly(
    n: impl ExactSizeIterator<Item = u64>,
    factor: u64,
    divisor: u64,
) -> BigUint {
    let inverse = inverse_mod_word_size(divisor);
    let cofactor = inverse.wrapping_neg();
    if wide(cofactor, divisor) == u64::MAX.into() {
        // Scaled up to a divisor of 2⁶⁴ − 1, d = d·2⁶⁴ − numerator: no digit waits for a product.
        let (mut carry, mut digit, mut borrow) = (cofactor, 0u64, false);
        return collect(n.map(|word| {
            let numerator;
            (numerator, carry) = word.carrying_mul(factor * cofactor, carry);
            (digit, borrow) = digit.borrowing_sub(numerator, borrow);
            digit
        }));
    }
    let (mut carry, mut borrow) = (1, 0);
    collect(n.map(|word| {
        let numerator;
        (numerator, carry) = word.carrying_mul(factor, carry);
        let (rest, short) = numerator.overflowing_sub(borrow);
        let digit = rest.wrapping_mul(inverse);
        borrow = (wide(digit, divisor) >> 64) as u64 + u64::from(short);
        digit
    }))
}

#[cfg(test)]
mod tests {
    use num_traits::ToPrimitive;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    #[test]
    fn usual_and_other_exponents_agree_with_num_bigint() {
        let mut rng = StdRng::seed_from_u64(1);
        for e in [
            3,
            7,
            15,
            641,
            65537,
            65539,
            u64::MAX / 3,
            0x5555_5555_5555_5557,
            0xaaaa_aaaa_aaaa_aaad,
            u64::MAX - 2,
            u64::MAX,
        ] {
            for len in (1..6).chain([32, 64, 65]).cycle().take(500) {
                let n =
                    collect((0..len).map(|_| [0, u64::MAX, rng.random()][rng.random_range(0..3)]));
                assert_eq!(
                    BigUint::from(WordModulus::new(e).remainder(n.iter_u64_digits())),
                    &n % e
                );
                if let Some(inverse) = n.modinv(&e.into()) {
                    let k = e - inverse.to_u64().unwrap();
                    assert_eq!(scale_exactly(n.iter_u64_digits(), k, e) * e, &n * k + 1u8);
                }
            }
        }
    }
}
