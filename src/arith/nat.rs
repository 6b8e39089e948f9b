//! Natural numbers that change in place and are wiped on drop, which `BigUint` cannot offer.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{AddAssign, SubAssign};

use num_bigint::BigUint;
use zeroize::{Zeroize, Zeroizing};

use super::divisor::Divisor;
use super::{wide, words};

/// Little-endian words with no zero word on top.
///
/// Create one with [`Nat::with_room`] and it never allocates again, so it also leaves no copy of
/// itself in freed memory.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Nat(Vec<u64>);

impl Nat {
    /// `value`, with room to grow a few words past the size of `bound`.
    pub(crate) fn with_room(value: &BigUint, bound: &BigUint) -> Self {
        let mut nat = Self::small(0, bound);
        // Several times quicker than `extend`, which cannot trust this iterator's length.
        nat.0.resize(value.iter_u64_digits().len(), 0);
        nat.0.iter_mut().zip(value.iter_u64_digits()).for_each(|(word, digit)| *word = digit);
        nat
    }

    /// One word, with room to grow a few words past the size of `bound`.
    pub(crate) fn small(value: u64, bound: &BigUint) -> Self {
        let mut nat = Self(Vec::with_capacity(bound.iter_u64_digits().len() + 3));
        nat.set(value);
        nat
    }

    pub(crate) fn power_of_two(exponent: usize) -> Self {
        let mut words = vec![0; exponent / 64 + 1];
        words[exponent / 64] = 1 << (exponent % 64);
        Self(words)
    }

    pub(crate) fn to_big(&self) -> BigUint {
        words::to_big(&self.0)
    }

    pub(crate) fn from_be_bytes(bytes: &[u8]) -> Self {
        Self::from(words::from_be_bytes(bytes))
    }

    /// Big-endian, with no leading zeros but at least one byte.
    pub(crate) fn to_be_bytes(&self) -> Zeroizing<Vec<u8>> {
        let byte = |i: usize| self.window(8 * i) as u8;
        Zeroizing::new((0..self.bits().div_ceil(8).max(1)).rev().map(byte).collect())
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.0
    }

    /// The value, if it fits one word.
    pub(crate) fn to_word(&self) -> Option<u64> {
        match self.0[..] {
            [] => Some(0),
            [word] => Some(word),
            _ => None,
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.0 == [1]
    }

    pub(crate) fn is_even(&self) -> bool {
        self.0.first().is_none_or(|word| word & 1 == 0)
    }

    pub(crate) fn bits(&self) -> usize {
        self.0.last().map_or(0, |top| 64 * self.0.len() - top.leading_zeros() as usize)
    }

    /// The 128 bits from bit `from` upwards.
    pub(crate) fn window(&self, from: usize) -> u128 {
        let word = |i| u128::from(self.0.get(from / 64 + i).copied().unwrap_or(0));
        let shift = (from % 64) as u32;
        (word(0) | word(1) << 64) >> shift | word(2).unbounded_shl(128 - shift)
    }

    pub(crate) fn set(&mut self, value: u64) {
        self.0.clear();
        if value != 0 {
            self.0.push(value);
        }
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    /// self ← other·2^shift
    pub(crate) fn set_shifted(&mut self, other: &Self, shift: usize) {
        self.0.clear();
        self.0.resize(shift / 64, 0);
        let shift = (shift % 64) as u32;
        let mut carry = 0;
        self.0.extend(other.0.iter().map(|word| {
            word << shift | std::mem::replace(&mut carry, word.unbounded_shr(64 - shift))
        }));
        self.0.push(carry);
        self.trim();
    }

    /// self ← ⌊self / 2⌋
    pub(crate) fn halve(&mut self) {
        for i in 1..self.0.len() {
            self.0[i - 1] = self.0[i - 1] >> 1 | self.0[i] << 63;
        }
        if let Some(top) = self.0.last_mut() {
            *top >>= 1;
        }
        self.trim();
    }

    /// self ← larger − self
    pub(crate) fn subtract_from(&mut self, larger: &Self) {
        self.0.resize(larger.0.len(), 0);
        words::chain(&mut self.0, &larger.0, |a, b, borrow| b.borrowing_sub(a, borrow));
        self.trim();
    }

    /// self ← self + a·b
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self) {
        let (short, long) = if a.0.len() < b.0.len() { (a, b) } else { (b, a) };
        self.0.resize(self.0.len().max(a.0.len() + b.0.len()) + 1, 0);
        for (i, &word) in short.0.iter().enumerate() {
            words::add_mul(&mut self.0[i..], &long.0, word);
        }
        self.trim();
    }

    /// quotient ← ⌊self / divisor⌋ and self ← self mod divisor, for a nonzero divisor.
    pub(crate) fn reduce(&mut self, divisor: &Self, quotient: &mut Self) {
        match (self.to_word(), divisor.to_word()) {
            (Some(a), Some(b)) => {
                quotient.set(a / b);
                self.set(a % b);
            }
            (None, Some(b)) => {
                quotient.copy_from(self);
                self.set(Divisor::new(b).divide(&mut quotient.0));
                quotient.trim();
            }
            _ if *self < *divisor => quotient.set(0),
            _ => self.long_division(divisor, quotient),
        }
    }

    /// self mod divisor, for a nonzero divisor.
    pub(crate) fn rem(self, divisor: &Self) -> Self {
        if self < *divisor {
            return self;
        }
        // Long division needs one more word, and growing in place would leave a copy behind.
        let mut rest = Self([&self.0[..], &[0]].concat());
        rest.trim();
        rest.reduce(divisor, &mut Self(Vec::with_capacity(self.0.len())));
        rest
    }

    /// Knuth's Algorithm D, reading the leading bits where they lie instead of normalising.
    fn long_division(&mut self, divisor: &Self, quotient: &mut Self) {
        let len = divisor.0.len();
        let shift = divisor.bits() - 64;
        let leading = Divisor::new(divisor.window(shift) as u64);
        quotient.0.resize(self.0.len() - len + 1, 0);
        self.0.push(0);
        for (i, digit) in quotient.0.iter_mut().enumerate().rev() {
            // `leading` has its top bit set, so the estimate is at most two too large.
            *digit = leading.saturating_quotient(self.window(shift + 64 * i));
            let part = &mut self.0[i..=i + len];
            let mut negative = words::sub_mul(part, &divisor.0, *digit);
            while negative {
                *digit -= 1;
                negative = !words::add(part, &divisor.0);
            }
        }
        self.trim();
        quotient.trim();
    }

    /// (x, y) ← (a·x + b·y, c·x + d·y), for entries below 2⁶³.
    pub(crate) fn mix_sums(x: &mut Self, y: &mut Self, [a, b, c, d]: [u64; 4]) {
        let sum = |carry: i128, left: u128, right: u128| {
            let sum = left + right + u128::from(carry as u64);
            (sum as u64, (sum >> 64) as i128)
        };
        Self::mix(x, y, 1, |x, y, carries| {
            [sum(carries[0], wide(a, x), wide(b, y)), sum(carries[1], wide(c, x), wide(d, y))]
        });
    }

    /// (x, y) ← (a·x − b·y, d·y − c·x), for entries below 2⁶³ and results that are not negative.
    pub(crate) fn mix_differences(x: &mut Self, y: &mut Self, [a, b, c, d]: [u64; 4]) {
        let minus = |carry: i128, left: u128, right: u128| {
            let sum = left as i128 - right as i128 + carry;
            (sum as u64, sum >> 64)
        };
        Self::mix(x, y, 0, |x, y, carries| {
            [minus(carries[0], wide(a, x), wide(b, y)), minus(carries[1], wide(d, y), wide(c, x))]
        });
    }

    /// `step` turns a word of each, and their carries, into the new words and carries.
    #[inline(always)]
    fn mix(
        x: &mut Self,
        y: &mut Self,
        growth: usize,
        step: impl Fn(u64, u64, [i128; 2]) -> [(u64, i128); 2],
    ) {
        let len = x.0.len().max(y.0.len()) + growth;
        x.0.resize(len, 0);
        y.0.resize(len, 0);
        let mut carries = [0, 0];
        for (x, y) in x.0.iter_mut().zip(&mut y.0) {
            [(*x, carries[0]), (*y, carries[1])] = step(*x, *y, carries);
        }
        x.trim();
        y.trim();
    }

    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
}

impl From<&BigUint> for Nat {
    fn from(value: &BigUint) -> Self {
        Self::with_room(value, value)
    }
}

impl From<Vec<u64>> for Nat {
    fn from(words: Vec<u64>) -> Self {
        let mut nat = Self(words);
        nat.trim();
        nat
    }
}

impl AddAssign<&Nat> for Nat {
    fn add_assign(&mut self, other: &Self) {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        if words::add(&mut self.0, &other.0) {
            self.0.push(1);
        }
    }
}

impl SubAssign<&Nat> for Nat {
    fn sub_assign(&mut self, smaller: &Self) {
        let borrow = words::sub(&mut self.0, &smaller.0);
        debug_assert!(!borrow);
        self.trim();
    }
}

impl Ord for Nat {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_words = || self.0.iter().rev().cmp(other.0.iter().rev());
        self.0.len().cmp(&other.0.len()).then_with(by_words)
    }
}

impl PartialOrd for Nat {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Nat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_big().fmt(f)
    }
}

impl Drop for Nat {
    fn drop(&mut self) {
        // Words above the current length may hold earlier values.
        self.0.resize(self.0.capacity(), 0);
        self.0.as_mut_slice().zeroize();
    }
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;
    use crate::arith::WordModulus;

    /// Mostly the words that make carries ripple and quotient estimates miss.
    fn awkward(rng: &mut StdRng) -> BigUint {
        let choices = [0, 1, u64::MAX, u64::MAX - 1, 1 << 63, (1 << 63) - 1];
        let len = rng.random_range(0..8);
        let word = |_| choices.get(rng.random_range(0..8)).copied().unwrap_or_else(|| rng.random());
        words::to_big(&(0..len).map(word).collect::<Vec<_>>())
    }

    #[test]
    fn agrees_with_num_bigint() {
        let mut rng = StdRng::seed_from_u64(1);
        for _ in 0..50_000 {
            let (a, b) = (awkward(&mut rng), awkward(&mut rng));
            let (mut x, y) = (Nat::from(&a), Nat::from(&b));
            let holds = |nat: &Nat, value: BigUint| assert!(*nat == Nat::from(&value), "{a}, {b}");
            assert_eq!(x.cmp(&y), a.cmp(&b));
            x += &y;
            holds(&x, &a + &b);
            x -= &y;
            x.add_product(&y, &Nat::from(&a));
            holds(&x, &a + &a * &b);
            let shift = rng.random_range(0..200);
            x.set_shifted(&y, shift);
            x.halve();
            holds(&x, (&b << shift) >> 1);
            if !y.is_zero() {
                let mut rest = Nat::from(&a);
                rest.reduce(&y, &mut x);
                let (quotient, remainder) = a.div_rem(&b);
                holds(&x, quotient);
                holds(&rest, remainder);
            }
            if let Some(word @ 1..) = y.to_word() {
                assert_eq!(
                    BigUint::from(WordModulus::new(word).remainder(Nat::from(&a).words())),
                    &a % word
                );
            }
        }
    }
}
