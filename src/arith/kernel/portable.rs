//! Montgomery multiplication on 64-bit words, for any processor.
//!
//! Numbers are padded to whole blocks of eight words. The unit of work is a *strip*: one block
//! times a whole number. Residues stay below R, though not always below the modulus m: a product is
//! then under R², so reducing it leaves under R + m, and the carry alone says whether to take m off.

use zeroize::Zeroizing;

use super::barrier::mask;
use super::montgomery::{Digits, Montgomery, Scratch};
use super::unroll::unrolled;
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

    /// Calls `work` with the widest vectors that the compiler may use.
    #[inline(always)]
    fn with_vectors(self, work: impl FnOnce()) {
        work();
    }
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
        let (excess, mut borrow) = (mask(carry), false);
        let (high, m) =
            (self.product[x.len()..].as_chunks::<K>().0, self.modulus.as_chunks::<K>().0);
        for ((x, high), m) in x.as_chunks_mut::<K>().0.iter_mut().zip(high).zip(m) {
            let m = m.map(|word| word & excess);
            unrolled!(for i in 0..K {
                (x[i], borrow) = high[i].borrowing_sub(m[i], borrow);
            });
        }
    }
}

#[inline(always)]
pub(super) fn block(words: &[u64]) -> &Block {
    &words.as_chunks().0[0]
}

impl<S: Strips> Montgomery for Portable<S> {
    type Word = u64;

    const WINDOW: usize = 5;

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
            let mut carry = false;
            x.iter_mut().for_each(|x| (*x, carry) = (*x << 1 | u64::from(carry), *x >> 63 != 0));
            // A few turns do, since either R is below 4m or no residue reaches 2m.
            while carry || x.iter().rev().ge(self.modulus.iter().rev()) {
                carry &= !words::sub(x, &self.modulus);
            }
        }
    }

    fn select(&self, out: &mut [u64], table: &[Scratch<u64>], digits: &Digits) {
        self.strips.with_vectors(
            #[inline(always)]
            || {
                for (k, out) in out.as_chunks_mut::<K>().0.iter_mut().enumerate() {
                    let mut chosen = [0; K];
                    for (index, entry) in (0..).zip(table) {
                        let (entry, wanted) = (block(&entry[K * k..]), mask(index == digits[0]));
                        chosen = std::array::from_fn(|i| chosen[i] | entry[i] & wanted);
                    }
                    *out = chosen;
                }
            },
        );
    }
}

fn padded(words: &[u64], len: usize) -> Scratch<u64> {
    Zeroizing::new((0..len).map(|i| words.get(i).copied().unwrap_or(0)).collect())
}
