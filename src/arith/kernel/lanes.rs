//! Montgomery multiplication with one modulus per vector lane.
//!
//! Limbs are narrower than their 64-bit lanes, so the products in a column add up with no
//! carries. Limbs come in blocks of K. Multiplying two blocks is a *tile*: K² products into 2K
//! columns, all held in registers. One loop over tiles therefore serves every size.
//!
//! Residues stay below 2m with no conditional subtraction. R is at least 8m, so from x, y < 2m
//! even a doubled product reduces to less than (2·4m² + R·m)/R ≤ 2m.

use std::array;

use num_bigint::BigUint;
use zeroize::{Zeroize, Zeroizing};

use super::Power;
use super::ladder::{Digits, MAX_LANES, Montgomery, Scratch};
use super::unroll::unrolled;
use crate::arith::{Nat, inverse_mod_word_size};

/// The vector instructions that the multiplier needs. A value of the type proves they exist.
pub(super) trait Simd: Copy {
    type Vector: Copy + Zeroize;

    /// The limb widths on offer, widest first, each with the most limbs that it allows before a
    /// column could overflow. The last must cover 16384 bits.
    const WIDTHS: &[(usize, usize)];

    /// Calls `work` with the instructions enabled. Mark `work` and all it calls `inline(always)`.
    fn enable(self, work: impl FnOnce());
    fn load(self, lanes: &Digits) -> Self::Vector;
    fn lane(self, x: Self::Vector, lane: usize) -> u64;
    fn add(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn and(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// By 0 or 1, which may differ between lanes.
    fn shift_left(self, x: Self::Vector, by: Self::Vector) -> Self::Vector;
    /// By the same in every lane.
    fn shift_right(self, x: Self::Vector, by: Self::Vector) -> Self::Vector;
    /// `x` in the lanes where a = b, and zero elsewhere.
    fn keep_if_equal(self, x: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Adds x·y to a column and the one above, split between them as the instructions prefer.
    fn multiply_add(
        self,
        columns: [Self::Vector; 2],
        x: Self::Vector,
        y: Self::Vector,
    ) -> [Self::Vector; 2];
    /// x·y mod 2^width, where x may hold more than a limb.
    fn multiply_low(self, x: Self::Vector, y: Self::Vector, mask: Self::Vector) -> Self::Vector;
}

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
    pub(super) fn new(simd: S, powers: &[Power<'_>]) -> Self {
        let moduli: Vec<Nat> = powers.iter().map(|power| power.modulus.into()).collect();
        let bits = moduli.iter().map(Nat::bits).max().unwrap_or(0) + 3;
        let fits = |&&(width, most): &&(usize, usize)| bits.div_ceil(width * K) * K <= most;
        let &(width, _) = S::WIDTHS.iter().find(fits).expect("moduli have at most 16384 bits");
        let blocks = bits.div_ceil(width * K);
        let inverse = |m: &Nat| inverse_mod_word_size(m.words()[0]).wrapping_neg();
        Self {
            simd,
            width,
            modulus: split(simd, &moduli, width, blocks),
            inverse: Zeroizing::new(gather(simd, &moduli, width, inverse)),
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

    fn pack(&self, values: &[BigUint]) -> Scratch<Self::Word> {
        let values: Vec<Nat> = values.iter().map(Nat::from).collect();
        split(self.simd, &values, self.width, self.modulus.len())
    }

    fn unpack(&self, x: &[Self::Word], lane: usize) -> BigUint {
        let mut words = vec![0; self.radix_bits() / 64 + 2];
        for (i, &limb) in x.as_flattened().iter().enumerate() {
            let at = i * self.width;
            let placed = u128::from(self.simd.lane(limb, lane)) << (at % 64);
            words[at / 64] |= placed as u64;
            words[at / 64 + 1] |= (placed >> 64) as u64;
        }
        Nat::from(words).to_big()
    }

    fn multiply(&mut self, x: &mut [Self::Word], y: &[Self::Word]) {
        self.simd.enable(
            #[inline(always)]
            || {
                let (simd, limb, len) = (self.simd, Limb::new(self.simd, self.width), x.len());
                let (mut above, mut carry) = ([limb.zero; K], limb.zero);
                for (k, out) in self.product.iter_mut().enumerate() {
                    let span = (k + 1).saturating_sub(len)..len.min(k + 1);
                    let mut columns = Columns::new(simd, above);
                    columns.add_tiles(&x[span.clone()], &y[span]);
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
        let simd = self.simd;
        simd.enable(
            #[inline(always)]
            || {
                let digits = simd.load(digits);
                let (zero, one) = (simd.load(&[0; MAX_LANES]), simd.load(&[1; MAX_LANES]));
                for (k, out) in out.iter_mut().enumerate() {
                    let (mut block, mut index) = ([zero; K], zero);
                    for entry in table {
                        for (sum, &limb) in block.iter_mut().zip(&entry[k]) {
                            *sum = simd.add(*sum, simd.keep_if_equal(limb, index, digits));
                        }
                        index = simd.add(index, one);
                    }
                    *out = block;
                }
            },
        );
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

/// The limb width, as vector constants.
#[derive(Clone, Copy)]
struct Limb<S: Simd> {
    simd: S,
    zero: S::Vector,
    width: S::Vector,
    mask: S::Vector,
}

impl<S: Simd> Limb<S> {
    #[inline(always)]
    fn new(simd: S, width: usize) -> Self {
        Self {
            simd,
            zero: simd.load(&[0; MAX_LANES]),
            width: simd.load(&[width as u64; MAX_LANES]),
            mask: simd.load(&[(1 << width) - 1; MAX_LANES]),
        }
    }

    /// A column's own limb, and its carry.
    #[inline(always)]
    fn split(self, column: S::Vector) -> (S::Vector, S::Vector) {
        (self.simd.and(column, self.mask), self.simd.shift_right(column, self.width))
    }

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
