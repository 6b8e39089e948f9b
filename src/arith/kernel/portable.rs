//! Montgomery multiplication on 64-bit words, for any processor.
//!
//! Numbers are padded to whole blocks of eight words. The unit of work is a *strip*: one block
//! times a whole number, summed column by column in a three-word accumulator. Each product then
//! costs one multiplication and three additions, and a column is at most eight products, so it is
//! straight-line code at every size. Residues stay below the modulus.

use zeroize::Zeroizing;

use super::barrier::{mask, pinned};
use super::montgomery::{Digits, Montgomery, Scratch};
use super::unroll::unrolled;
use crate::arith::{Nat, inverse_mod_word_size, wide, words};

const K: usize = 8;
type Block = [u64; K];

pub(super) struct Portable {
    modulus: Scratch<u64>,
    /// −m⁻¹ mod 2⁶⁴.
    inverse: Zeroizing<u64>,
    /// Twice as long as the modulus.
    product: Scratch<u64>,
}

impl Portable {
    pub(super) fn new(modulus: &Nat) -> Self {
        let len = modulus.words().len().next_multiple_of(K);
        let modulus = padded(modulus.words(), len);
        let inverse = Zeroizing::new(inverse_mod_word_size(modulus[0]).wrapping_neg());
        Self { modulus, inverse, product: padded(&[], 2 * len) }
    }

    /// x ← product/R mod m
    fn reduce(&mut self, x: &mut [u64]) {
        let (m, len) = (&self.modulus[..], self.modulus.len());
        let mut carry = 0;
        for start in (0..len).step_by(K) {
            // Choose a block q, word by word, so that adding q·m clears K words.
            let (low, rest) = self.product[start..].split_at_mut(K);
            let (mut q, mut column) = ([0; K], Column::default());
            unrolled!(for k in 0..K {
                let mut sum = Column { low: low[k].into(), high: 0 };
                unrolled!(for i in 0..K {
                    if i < k {
                        sum.add_product(q[i], block(m)[k - i]);
                    }
                });
                column.add(sum);
                q[k] = (column.low as u64).wrapping_mul(*self.inverse);
                column.add_product(q[k], m[0]);
                column.shift();
            });
            carry = column.finish_strip(&mut rest[..len], &q, m, carry);
        }
        self.settle(x, carry != 0);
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

/// t += x·y, where the top block of `t` is zero, so that nothing carries out.
fn add_strip(t: &mut [u64], x: &Block, y: &[u64]) {
    let (low, rest) = t.split_at_mut(K);
    let mut column = Column::default();
    unrolled!(for k in 0..K {
        column.add_column(x, block(y), k);
        column.exchange(&mut low[k]);
    });
    column.finish_strip(&mut rest[..y.len()], x, y, 0);
}

#[inline(always)]
fn block(words: &[u64]) -> &Block {
    &words.as_chunks().0[0]
}

impl Montgomery for Portable {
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
            add_strip(&mut self.product[K * i..], block, y);
        }
        self.reduce(x);
    }

    fn square(&mut self, x: &mut [u64], double: &Digits) {
        // Each product of two different words occurs twice: add it once and double the sum.
        let blocks = x.as_chunks::<K>().0;
        self.product.fill(0);
        for i in 1..blocks.len() {
            add_strip(&mut self.product[K * (2 * i - 1)..], &blocks[i - 1], &x[K * i..]);
        }
        let mut column = Column::default();
        for (t, x) in self.product.as_chunks_mut::<{ 2 * K }>().0.iter_mut().zip(blocks) {
            unrolled!(for k in 0..K {
                column.finish_square(&mut t[k], x, k);
            });
            unrolled!(for k in 0..K {
                column.finish_square(&mut t[K + k], x, K + k);
            });
        }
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

/// A 192-bit sum of products.
#[derive(Clone, Copy, Default)]
struct Column {
    low: u128,
    high: u64,
}

impl Column {
    #[inline(always)]
    fn add(&mut self, other: Self) {
        let (low, carry) = self.low.overflowing_add(other.low);
        *self = Self { low, high: pinned(self.high + other.high + u64::from(carry)) };
    }

    #[inline(always)]
    fn add_product(&mut self, x: u64, y: u64) {
        self.add(Self { low: wide(x, y), high: 0 });
    }

    #[inline(always)]
    fn add_word(&mut self, word: u64) {
        self.add(Self { low: word.into(), high: 0 });
    }

    /// Adds column `k` of the product of two blocks.
    #[inline(always)]
    fn add_column(&mut self, x: &Block, y: &Block, k: usize) {
        unrolled!(for i in 0..K {
            if i <= k && k - i < K {
                self.add_product(x[i], y[k - i]);
            }
        });
    }

    /// Adds `word` to the column, then replaces it with the column's finished word.
    #[inline(always)]
    fn exchange(&mut self, word: &mut u64) {
        self.add_word(*word);
        *word = self.shift();
    }

    /// Finishes t += x·y from column K onwards, where `t` starts at that column and is as long
    /// as `y`. Takes the carry out of the strip one block lower, and returns its own.
    #[inline(always)]
    fn finish_strip(mut self, t: &mut [u64], x: &Block, y: &[u64], carry: u64) -> u64 {
        let (middle, end) = t.split_at_mut(y.len() - K);
        for (word, window) in middle.iter_mut().zip(y[1..].windows(K)) {
            unrolled!(for i in 0..K {
                self.add_product(x[i], window[K - 1 - i]);
            });
            self.exchange(word);
        }
        self.add_word(carry);
        let (end, last) = (&mut end[..K], block(&y[y.len() - K..]));
        unrolled!(for k in 0..K {
            self.add_column(x, last, K + k);
            self.exchange(&mut end[k]);
        });
        self.shift()
    }

    /// Replaces `word`, a column of the products between blocks, with column `k` of the square:
    /// twice itself, plus that column of x².
    #[inline(always)]
    fn finish_square(&mut self, word: &mut u64, x: &Block, k: usize) {
        let mut cross = Self { low: (*word).into(), high: 0 };
        unrolled!(for i in 0..K {
            if 2 * i < k && k - i < K {
                cross.add_product(x[i], x[k - i]);
            }
        });
        self.add(cross);
        self.add(cross);
        if k.is_multiple_of(2) {
            self.add_product(x[k / 2], x[k / 2]);
        }
        *word = self.shift();
    }

    /// Takes the lowest word off.
    #[inline(always)]
    fn shift(&mut self) -> u64 {
        let word = self.low as u64;
        *self = Self { low: self.low >> 64 | u128::from(self.high) << 64, high: 0 };
        word
    }
}

fn padded(words: &[u64], len: usize) -> Scratch<u64> {
    Zeroizing::new((0..len).map(|i| words.get(i).copied().unwrap_or(0)).collect())
}
