//! Arithmetic on secrets, modulo a public odd number. Which instructions run, and on which memory,
//! depends on the modulus and on the secrets' lengths in words, and on nothing else.

use num_bigint::BigUint;
use zeroize::Zeroizing;

use super::kernel::mask;
use super::{Nat, WordModulus, divisor, inverse_mod_word_size, words};

/// Little-endian words. Unlike a [`Nat`], it keeps its leading zeros, which would say too much.
pub(crate) type Words = Zeroizing<Vec<u64>>;

pub(crate) struct OddModulus {
    m: Nat,
    /// m⁻¹ mod 2⁶⁴.
    inverse: u64,
    one_word: Option<WordModulus>,
}

impl OddModulus {
    pub(crate) fn new(m: &BigUint) -> Self {
        let m = Nat::from(m);
        Self {
            inverse: inverse_mod_word_size(m.words()[0]),
            one_word: m.to_word().map(WordModulus::new),
            m,
        }
    }

    pub(crate) fn words(&self) -> &[u64] {
        self.m.words()
    }

    /// x mod m, for an x of at least as many words.
    pub(crate) fn remainder(&self, x: &[u64]) -> Words {
        if let Some(m) = self.one_word {
            return vec![m.remainder(x)].into();
        }
        // Long division, a bit at a time. The words above the first `low` are already below m.
        let (low, high) = x.split_at(x.len() + 1 - self.words().len());
        let mut rest = Words::from([high, &[0]].concat());
        for position in (0..64 * low.len()).rev() {
            let mut carry = low[position / 64] >> (position % 64) & 1;
            for word in rest.iter_mut() {
                (*word, carry) = (*word << 1 | carry, *word >> 63);
            }
            settle(&mut rest, carry != 0, self.words());
        }
        rest
    }

    /// x ← m − x
    pub(crate) fn negate(&self, x: &mut [u64]) {
        words::chain(x, self.words(), |x, m, borrow| m.borrowing_sub(x, borrow));
    }

    /// x·R mod m, where R is 2⁶⁴ to the power of m's length.
    pub(crate) fn enter(&self, x: &[u64]) -> Words {
        match (self.one_word, x) {
            (Some(m), &[x]) => vec![m.remainder([0, x])].into(),
            _ => self.remainder(&Words::from([&vec![0; x.len()], x].concat())),
        }
    }

    /// x/R mod m
    pub(crate) fn leave(&self, x: &[u64]) -> Words {
        let mut one = Words::from(vec![0; x.len()]);
        one[0] = 1;
        self.multiply(&mut one, Some(x));
        one
    }

    /// x ← x·y/R mod m, or x²/R if there is no y.
    #[inline]
    pub(crate) fn multiply(&self, x: &mut [u64], y: Option<&[u64]>) {
        if let ([x], &[m]) = (&mut *x, self.words()) {
            let (low, high) = x.carrying_mul(y.map_or(*x, |y| y[0]), 0);
            // Subtracting this multiple of m clears the low word.
            let (rest, short) =
                high.overflowing_sub(low.wrapping_mul(self.inverse).carrying_mul(m, 0).1);
            *x = rest.wrapping_add(m & mask(short));
        } else {
            self.multiply_long(x, y);
        }
    }

    fn multiply_long(&self, x: &mut [u64], y: Option<&[u64]>) {
        let (m, len) = (self.words(), x.len());
        let mut t = Words::from(vec![0; 2 * len + 1]);
        for i in 0..len {
            add_multiple(&mut t[i..i + len + 2], y.unwrap_or(x), x[i]);
            let clearing = t[i].wrapping_mul(self.inverse).wrapping_neg();
            add_multiple(&mut t[i..i + len + 2], m, clearing);
        }
        x.copy_from_slice(&t[len..2 * len]);
        settle(x, t[2 * len] != 0, m);
    }

    /// (1 + k·n)/m, for a k < m that leaves no remainder.
    pub(crate) fn exact_quotient(&self, k: &[u64], n: Nat) -> BigUint {
        if let (&[k], &[m]) = (k, self.words()) {
            return divisor::scale_exactly(n.words().iter().copied(), k, m);
        }
        // The quotient is no longer than n, so only as many words of −(1 + k·n) matter. Each word
        // of it is the multiple of m that clears one of those.
        let mut t = Words::from(vec![0; n.words().len()]);
        k.iter().enumerate().for_each(|(i, &word)| add_multiple(&mut t[i..], n.words(), word));
        t.iter_mut().for_each(|word| *word = !*word);
        for i in 0..t.len() {
            let digit = t[i].wrapping_mul(self.inverse).wrapping_neg();
            add_multiple(&mut t[i..], self.words(), digit);
            t[i] = digit;
        }
        words::to_big(&t)
    }
}

/// x ← (x + carry·R) mod m, for a value below 2m.
fn settle(x: &mut [u64], carry: bool, m: &[u64]) {
    let too_far = mask(words::chain(x, m, u64::borrowing_sub) & !carry);
    words::chain(x, m, |x, m, carry| x.carrying_add(m & too_far, carry));
}

/// t += x·k, as far as t goes. The carry runs to the end, whether or not there is one.
fn add_multiple(t: &mut [u64], x: &[u64], k: u64) {
    let (low, high) = t.split_at_mut(x.len().min(t.len()));
    let mut carry = 0;
    for (t, x) in low.iter_mut().zip(x) {
        (*t, carry) = x.carrying_mul_add(k, *t, carry);
    }
    for t in high {
        let (sum, overflow) = t.overflowing_add(carry);
        (*t, carry) = (sum, mask(overflow) & 1);
    }
}
