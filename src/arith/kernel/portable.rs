//! Montgomery multiplication on 64-bit words, for any processor.
//!
//! Numbers are padded to whole blocks of eight words. The unit of work is a *strip*: one block
//! times a whole number. Residues stay below the modulus.

use zeroize::Zeroizing;

use super::barrier::mask;
use super::montgomery::{Digits, Montgomery, Scratch};
use crate::arith::{Nat, inverse_mod_word_size, words};

pub(super) const K: usize = 8;
pub(super) type Block = [u64; K];

/// The inner loops, which a processor may have its own instructions for.
pub(super) trait Strips: Copy {
    /// t += x·y, where the top block of `t` is zero, so that nothing carries out.
    fn add_strip(self, t: &mut [u64], x: &Block, y: &[u64]);
    /// product ← x², where it was zero.
    fn square(self, product: &mut [u64], x: &[u64]);
    /// Adds the multiple of `m` that would clear the first block of `t`. Takes the carry out of
    /// the strip one block lower, and returns its own.
    fn clear_block(self, t: &mut [u64], m: &[u64], inverse: u64, carry: bool) -> bool;
}

pub(super) struct Portable<S> {
    strips: S,
    modulus: Scratch<u64>,
    /// −m⁻¹ mod 2⁶⁴.
    inverse: Zeroizing<u64>,
    /// Twice as long as the modulus.
    product: Scratch<u64>,
}

impl<S: Strips> Portable<S> {
    pub(super) fn new(strips: S, modulus: &Nat) -> Self {
        let len = modulus.words().len().next_multiple_of(K);
        let modulus = padded(modulus.words(), len);
        let inverse = Zeroizing::new(inverse_mod_word_size(modulus[0]).wrapping_neg());
        Self { strips, modulus, inverse, product: padded(&[], 2 * len) }
    }

    /// x ← product/R mod m
    fn reduce(&mut self, x: &mut [u64]) {
        let mut carry = false;
        for start in (0..x.len()).step_by(K) {
            carry = self.strips.clear_block(
                &mut self.product[start..],
                &self.modulus,
                *self.inverse,
                carry,
            );
        }
        self.settle(x, carry);
    }

    /// x ← (the product's high half + carry·R) mod m, for a value below 2m, without branching.
    fn settle(&self, x: &mut [u64], carry: bool) {
        let value = &self.product[x.len()..];
        x.copy_from_slice(value);
        let borrow = words::chain(x, &self.modulus, u64::borrowing_sub);
        let restore = mask(borrow & !carry);
        for (x, value) in x.iter_mut().zip(value) {
            *x ^= (*x ^ value) & restore;
        }
    }
}

#[inline(always)]
pub(super) fn block(words: &[u64]) -> &Block {
    &words.as_chunks().0[0]
}

impl<S: Strips> Montgomery for Portable<S> {
    type Word = u64;

    fn radix_bits(&self) -> usize {
        64 * self.modulus.len()
    }

    fn pack(&self, values: &[Nat]) -> Scratch<u64> {
        padded(values[0].words(), self.modulus.len())
    }

    fn unpack(&self, x: &[u64], _index: usize) -> Nat {
        x.to_vec().into()
    }

    fn multiply_add(&mut self, x: &mut [u64], y: &[u64], addend: Option<&[u64]>) {
        self.product.fill(0);
        if let Some(addend) = addend {
            self.product[..x.len()].copy_from_slice(addend);
        }
        for (i, block) in x.as_chunks().0.iter().enumerate() {
            self.strips.add_strip(&mut self.product[K * i..], block, y);
        }
        self.reduce(x);
    }

    fn square(&mut self, x: &mut [u64], double: &Digits) {
        self.product.fill(0);
        self.strips.square(&mut self.product, x);
        self.reduce(x);

        // Only the test to base 2 doubles, and it makes no claim to constant time.
        if double[0] != 0 {
            let mut carry = 0;
            for (out, x) in self.product[x.len()..].iter_mut().zip(&*x) {
                (*out, carry) = (x << 1 | carry, x >> 63);
            }
            self.settle(x, carry != 0);
        }
    }

    fn select(&self, out: &mut [u64], table: &[Scratch<u64>], digits: &Digits) {
        out.fill(0);
        for (index, entry) in (0..).zip(table) {
            let wanted = mask(index == digits[0]);
            for (out, word) in out.iter_mut().zip(entry.iter()) {
                *out |= word & wanted;
            }
        }
    }
}

fn padded(words: &[u64], len: usize) -> Scratch<u64> {
    Zeroizing::new((0..len).map(|i| words.get(i).copied().unwrap_or(0)).collect())
}
