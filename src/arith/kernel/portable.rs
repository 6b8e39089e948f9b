//! Montgomery multiplication on 64-bit words, for any processor.
//!
//! Numbers are padded to whole blocks of eight words. Residues stay below R, though not always below the modulus m: a product is
//! then under R², so reducing it leaves under R + m, and the carry alone says whether to take m off.

use zeroize::Zeroizing;

use super::barrier::mask;
use super::montgomery::{Digits, Montgomery, Scratch};
use super::products::{Block, K, Products};
use super::rows;
use super::unroll::unrolled;
use crate::arith::{Nat, inverse_mod_word_size};

pub(super) struct Portable<S> {
    products: S,
    modulus: Scratch<u64>,
    /// −m⁻¹ mod 2⁶⁴.
    inverse: Zeroizing<u64>,
    /// Twice as long as the modulus.
    product: Scratch<u64>,
    zeros: Vec<u64>,
}

impl<S: Products> Portable<S> {
    pub(super) fn new(products: S, modulus: &Nat) -> Self {
        let len = modulus.words().len().next_multiple_of(K);
        let modulus = padded(modulus.words(), len);
        let inverse = Zeroizing::new(inverse_mod_word_size(modulus[0]).wrapping_neg());
        Self { products, modulus, inverse, product: padded(&[], 2 * len), zeros: vec![0; len] }
    }
}

#[inline(always)]
pub(super) fn block(words: &[u64]) -> &Block {
    &words.as_chunks().0[0]
}

impl<S: Products> Montgomery for Portable<S> {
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
        let product = &mut **self.product;
        product[..x.len()].copy_from_slice(addend.unwrap_or(&self.zeros));
        self.products.multiply(product, x, y);
        self.products.reduce(x, product, &self.modulus, *self.inverse);
    }

    fn square(&mut self, x: &mut [u64], double: &Digits) {
        let (product, m) = (&mut **self.product, &**self.modulus);
        self.products.square(product, x);
        self.products.reduce(x, product, m, *self.inverse);
        if double[0] != 0 {
            double_modulo(x, m);
        }
    }

    fn select(&self, out: &mut [u64], table: &[Scratch<u64>], digits: &Digits) {
        self.products.with_vectors(
            #[inline(always)]
            || {
                for (k, out) in out.as_chunks_mut::<K>().0.iter_mut().enumerate() {
                    let (mut chosen, mut index) = ([0; K], 0);
                    while index < table.len() {
                        let entry = &table[index][K * k..K * k + K];
                        let wanted = mask(index as u64 == digits[0]);
                        unrolled!(for i in 0..K {
                            chosen[i] |= entry[i] & wanted;
                        });
                        index += 1;
                    }
                    *out = chosen;
                }
            },
        );
    }
}

/// x ← 2·x mod m. Only the test to base 2 doubles, and it makes no claim to constant time.
fn double_modulo(x: &mut [u64], m: &[u64]) {
    let (len, mut carry, mut i) = (x.len(), 0, 0);
    while i < len {
        (x[i], carry, i) = (x[i] << 1 | carry, x[i] >> 63, i + 1);
    }
    // A few turns do, since either R is below 4m or no residue reaches 2m.
    while carry != 0 || !is_below(x, m) {
        carry &= !rows::subtract(x, m, u64::MAX);
    }
}

fn is_below(x: &[u64], m: &[u64]) -> bool {
    let mut i = x.len() - 1;
    while i > 0 && x[i] == m[i] {
        i -= 1;
    }
    x[i] < m[i]
}

fn padded(words: &[u64], len: usize) -> Scratch<u64> {
    let mut padded = Zeroizing::new(vec![0; len].into_boxed_slice());
    padded[..words.len()].copy_from_slice(words);
    padded
}
