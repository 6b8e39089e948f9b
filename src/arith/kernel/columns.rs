//! Products of 64-bit words for any processor, in an optimised build.
//!
//! The unit of work is a *strip*: one block times a whole number. It is summed column by column in a
//! three-word accumulator. Each product then costs one multiplication and three additions, and a column is at most eight
//! products, so it is straight-line code at every size.

use super::barrier::{mask, pinned};
use super::portable::block;
use super::products::{Block, K, Products};
use super::unroll::unrolled;
use crate::arith::wide;

#[derive(Clone, Copy)]
pub(super) struct ByColumns;

impl Products for ByColumns {
    fn multiply(self, product: &mut [u64], x: &[u64], y: &[u64]) {
        product[x.len()..].fill(0);
        for (i, block) in x.as_chunks().0.iter().enumerate() {
            self.add_strip(&mut product[K * i..], block, y);
        }
    }

    fn square(self, product: &mut [u64], x: &[u64]) {
        product.fill(0);
        // Each product of two different words occurs twice: add it once and double the sum.
        let blocks = x.as_chunks::<K>().0;
        for i in 1..blocks.len() {
            self.add_strip(&mut product[K * (2 * i - 1)..], &blocks[i - 1], &x[K * i..]);
        }
        let mut column = Column::default();
        for (t, x) in product.as_chunks_mut::<{ 2 * K }>().0.iter_mut().zip(blocks) {
            unrolled!(for k in 0..K {
                column.finish_square(&mut t[k], x, k);
            });
            unrolled!(for k in 0..K {
                column.finish_square(&mut t[K + k], x, K + k);
            });
        }
    }

    fn reduce(self, x: &mut [u64], product: &mut [u64], m: &[u64], inverse: u64) {
        let mut carry = false;
        for start in (0..x.len()).step_by(K) {
            carry = self.clear_block(&mut product[start..], m, inverse, carry);
        }
        let (excess, mut borrow) = (mask(carry), false);
        let (high, m) = (product[x.len()..].as_chunks::<K>().0, m.as_chunks::<K>().0);
        for ((x, high), m) in x.as_chunks_mut::<K>().0.iter_mut().zip(high).zip(m) {
            let m = m.map(|word| word & excess);
            unrolled!(for i in 0..K {
                (x[i], borrow) = high[i].borrowing_sub(m[i], borrow);
            });
        }
    }
}

impl ByColumns {
    /// t += x·y, where the top block of `t` is zero, so that nothing carries out.
    fn add_strip(self, t: &mut [u64], x: &Block, y: &[u64]) {
        let (low, rest) = t.split_at_mut(K);
        let mut column = Column::default();
        unrolled!(for k in 0..K {
            column.add_column(x, block(y), k);
            column.exchange(&mut low[k]);
        });
        column.finish_strip(&mut rest[..y.len()], x, y, 0);
    }

    /// Adds the multiple of `m` that would clear the first block of `t`. Takes the carry out of
    /// the strip one block lower, and returns its own.
    #[inline]
    fn clear_block(self, t: &mut [u64], m: &[u64], inverse: u64, carry: bool) -> bool {
        let (low, rest) = t.split_at_mut(K);
        let (mut q, mut column) = ([0; K], Column::default());
        unrolled!(for k in 0..K {
            let mut sum = Column { low: low[k].into(), high: 0 };
            unrolled!(for i in 0..K {
                if i < k {
                    sum.add_product(q[i], block(m)[k - i]);
                }
            });
            column.add(sum);
            q[k] = (column.low as u64).wrapping_mul(inverse);
            column.add_product(q[k], m[0]);
            column.shift();
        });
        column.finish_strip(&mut rest[..m.len()], &q, m, carry.into()) != 0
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
