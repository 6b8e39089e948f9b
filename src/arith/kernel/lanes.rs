//! Montgomery multiplication with one modulus per vector lane.
//!
//! Limbs are narrower than their 64-bit lanes, so the products in a column add up with no
//! carries. Limbs come in blocks of K. Multiplying two blocks is a *tile*: K² products into 2K
//! columns, all held in registers. One loop over tiles therefore serves every size.
//!
//! Residues stay below 2m with no conditional subtraction. R is at least 8m, so from x, y < 2m
//! even a doubled product reduces to less than (2·4m² + R·m)/R ≤ 2m.

use std::array;

use zeroize::Zeroizing;

use super::montgomery::{Digits, MAX_LANES, Montgomery, Scratch};
use super::simd::{self, Limb, Simd};
use super::unroll::unrolled;
use crate::arith::{Nat, inverse_mod_word_size};

pub(super) struct Lanes<S: Simd, const K: usize> {
    simd: S,
    width: usize,
    modulus: Scratch<[S::Vector; K]>,
    /// −m⁻¹ mod 2^width.
    inverse: Zeroizing<S::Vector>,
    /// The double-length product. Reduction overwrites its low half with the quotient.
    product: Scratch<[S::Vector; K]>,
}

impl<S: Simd, const K: usize> Lanes<S, K> {
    pub(super) fn new(simd: S, moduli: &[Nat]) -> Self {
        let bits = moduli.iter().map(Nat::bits).max().unwrap_or(0) + 3;
        let width = simd::width::<S>(|width| bits.div_ceil(width * K) * K);
        let blocks = bits.div_ceil(width * K);
        let inverse = |m: &Nat| inverse_mod_word_size(m.words()[0]).wrapping_neg();
        Self {
            simd,
            width,
            modulus: split(simd, moduli, width, blocks),
            inverse: Zeroizing::new(gather(simd, moduli, width, inverse)),
            product: split(simd, &[], width, 2 * blocks),
        }
    }

    /// x ← product/R mod m
    #[inline(always)]
    fn reduce(&mut self, x: &mut [[S::Vector; K]]) {
        let (simd, limb) = (self.simd, Limb::new(self.simd, self.width));
        let (m, len) = (&self.modulus[..], self.modulus.len());
        let (quotient, upper) = self.product.split_at_mut(len);
        let mut above = [limb.zero; K];

        // Choose the quotient q, limb by limb, so that the low half of product + q·m is zero.
        for k in 0..len {
            let mut columns = Columns::new(simd, quotient[k]);
            columns.add_tiles(&quotient[..k], &m[1..=k]);
            // Added last, so that the tiles need not wait for the previous block's carries.
            columns.add_low(above);
            unrolled!(for i in 0..K {
                let q = simd.multiply_low(*columns.at(i), *self.inverse, limb.mask);
                quotient[k][i] = q;
                columns.add_row(i, q, &m[0], 0);
                let carry = simd.shift_right(*columns.at(i), limb.width);
                *columns.at(i + 1) = simd.add(*columns.at(i + 1), carry);
            });
            above = columns.high;
        }

        // The high half is the result.
        let mut carry = limb.zero;
        for k in 0..len {
            let mut columns = Columns::new(simd, upper[k]);
            columns.add_tiles(&quotient[k + 1..], &m[k + 1..]);
            columns.add_low(above);
            for (out, column) in x[k].iter_mut().zip(columns.low) {
                (*out, carry) = limb.split(simd.add(column, carry));
            }
            above = columns.high;
        }
    }
}

impl<S: Simd, const K: usize> Montgomery for Lanes<S, K> {
    type Word = [S::Vector; K];

    fn radix_bits(&self) -> usize {
        self.modulus.len() * K * self.width
    }

    fn pack(&self, values: &[Nat]) -> Scratch<Self::Word> {
        split(self.simd, values, self.width, self.modulus.len())
    }

    fn unpack(&self, x: &[Self::Word], lane: usize) -> Nat {
        simd::join(
            self.width,
            K * x.len(),
            x.as_flattened().iter().map(|&limb| self.simd.lane(limb, lane)),
        )
    }

    fn multiply_add(
        &mut self,
        x: &mut [Self::Word],
        y: &[Self::Word],
        addend: Option<&[Self::Word]>,
    ) {
        self.simd.enable(
            #[inline(always)]
            || {
                let (simd, limb, len) = (self.simd, Limb::new(self.simd, self.width), x.len());
                let (mut above, mut carry) = ([limb.zero; K], limb.zero);
                for (k, out) in self.product.iter_mut().enumerate() {
                    let span = (k + 1).saturating_sub(len)..len.min(k + 1);
                    let mut columns = Columns::new(simd, above);
                    columns.add_tiles(&x[span.clone()], &y[span]);
                    if let Some(&block) = addend.and_then(|addend| addend.get(k)) {
                        columns.add_low(block);
                    }
                    *out = limb.shorten(columns.low, &mut carry);
                    above = columns.high;
                }
                self.reduce(x);
            },
        );
    }

    fn square(&mut self, x: &mut [Self::Word], double: &Digits) {
        self.simd.enable(
            #[inline(always)]
            || {
                let (simd, limb, len) = (self.simd, Limb::new(self.simd, self.width), x.len());
                let double = simd.load(double);
                let (mut above, mut carry) = ([limb.zero; K], limb.zero);
                // Each product of two different limbs occurs twice: add it once and double the sum.
                for (i, pair) in self.product.as_chunks_mut::<2>().0.iter_mut().enumerate() {
                    let mut even = Columns::new(simd, above);
                    let reach = i.min(len - 1 - i);
                    even.add_tiles(&x[i - reach..i], &x[i + 1..=i + reach]);
                    unrolled!(for j in 0..K {
                        even.add_row(j, x[i][j], &x[i], j + 1);
                    });

                    let mut squares = Columns::new(simd, [limb.zero; K]);
                    unrolled!(for j in 0..K {
                        squares.add_product(2 * j, x[i][j], x[i][j]);
                    });
                    pair[0] = limb.finish_square(even.low, squares.low, double, &mut carry);

                    let mut odd = Columns::new(simd, even.high);
                    let reach = (i + 1).min(len - 1 - i);
                    odd.add_tiles(&x[i + 1 - reach..=i], &x[i + 1..=i + reach]);
                    pair[1] = limb.finish_square(odd.low, squares.high, double, &mut carry);
                    above = odd.high;
                }
                self.reduce(x);
            },
        );
    }

    fn select(&self, out: &mut [Self::Word], table: &[Scratch<Self::Word>], digits: &Digits) {
        simd::select(self.simd, out, table, digits);
    }
}

/// 2K running column sums.
struct Columns<S: Simd, const K: usize> {
    simd: S,
    low: [S::Vector; K],
    high: [S::Vector; K],
}

impl<S: Simd, const K: usize> Columns<S, K> {
    #[inline(always)]
    fn new(simd: S, low: [S::Vector; K]) -> Self {
        Self { simd, low, high: [simd.load(&[0; MAX_LANES]); K] }
    }

    #[inline(always)]
    fn at(&mut self, i: usize) -> &mut S::Vector {
        if i < K { &mut self.low[i] } else { &mut self.high[i - K] }
    }

    #[inline(always)]
    fn add_low(&mut self, block: [S::Vector; K]) {
        for (column, addend) in self.low.iter_mut().zip(block) {
            *column = self.simd.add(*column, addend);
        }
    }

    #[inline(always)]
    fn add_product(&mut self, i: usize, x: S::Vector, y: S::Vector) {
        let pair = [*self.at(i), *self.at(i + 1)];
        [*self.at(i), *self.at(i + 1)] = self.simd.multiply_add(pair, x, y);
    }

    /// Adds x·y[j] to column i + j, for each j from `first` on.
    #[inline(always)]
    fn add_row(&mut self, i: usize, x: S::Vector, y: &[S::Vector; K], first: usize) {
        unrolled!(for j in 0..K {
            if j >= first {
                self.add_product(i + j, x, y[j]);
            }
        });
    }

    /// Adds the tiles of one anti-diagonal: the first block of `x` by the last of `y`, and so on.
    #[inline(always)]
    fn add_tiles(&mut self, x: &[[S::Vector; K]], y: &[[S::Vector; K]]) {
        for (x, y) in x.iter().zip(y.iter().rev()) {
            unrolled!(for i in 0..K {
                self.add_row(i, x[i], y, 0);
            });
        }
    }
}

impl<S: Simd> Limb<S> {
    /// Moves each column's carry one place up, without rippling. That frees enough of each lane
    /// for the reduction to add as many products again.
    #[inline(always)]
    fn shorten<const K: usize>(
        self,
        mut columns: [S::Vector; K],
        carry: &mut S::Vector,
    ) -> [S::Vector; K] {
        for column in &mut columns {
            let (own, next) = self.split(*column);
            (*column, *carry) = (self.simd.add(own, *carry), next);
        }
        columns
    }

    /// (2·cross + squares)·2^double, shortened.
    #[inline(always)]
    fn finish_square<const K: usize>(
        self,
        cross: [S::Vector; K],
        squares: [S::Vector; K],
        double: S::Vector,
        carry: &mut S::Vector,
    ) -> [S::Vector; K] {
        let (simd, mut columns) = (self.simd, squares);
        for (column, cross) in columns.iter_mut().zip(cross) {
            *column = simd.add(*column, simd.add(cross, cross));
        }
        columns = self.shorten(columns, carry);
        for column in &mut columns {
            *column = simd.shift_left(*column, double);
        }
        columns
    }
}

/// Cuts each value into limbs, one value per lane.
fn split<S: Simd, const K: usize>(
    simd: S,
    values: &[Nat],
    width: usize,
    blocks: usize,
) -> Scratch<[S::Vector; K]> {
    let limb = |i: usize| gather(simd, values, width, |value| value.window(i * width) as u64);
    Zeroizing::new((0..blocks).map(|k| array::from_fn(|i| limb(k * K + i))).collect())
}

/// One limb from each value. Spare lanes get zero.
fn gather<S: Simd>(simd: S, values: &[Nat], width: usize, limb: impl Fn(&Nat) -> u64) -> S::Vector {
    simd.load(&array::from_fn(|lane| values.get(lane).map_or(0, &limb) & ((1 << width) - 1)))
}
