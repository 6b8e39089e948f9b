//! Montgomery multiplication in floating point, with one modulus in each of AVX2's four lanes.
//!
//! A limb is an integer of either sign in a double, with |limb| ≤ 2⁴⁶ + 2⁸, and limb i has the
//! weight 2^(47i). Fused multiply-add gives the whole product of two limbs, in two parts, as Emmart,
//! Zheng and Weems (2018) describe. So 1024 bits take 22 limbs, where the integer multiplier needs 36.
//!
//! Choosing a quotient limb by limb would leave the processor waiting, since each choice takes a
//! long chain of operations. Instead the product's low limbs are *folded*: with n limbs, limb i is
//! replaced by itself times Tᵢ = 2^(47(i − n + 1)) mod m, from a table. One quotient limb finishes.
//!
//! # Every operation is exact
//!
//! A column takes at most n ≤ 50 products, each barely over 2⁹², or half as many of twice that.
//! - Its high part starts at 1.5·2⁹⁹ and moves by less than 51·2⁹² < 2⁹⁸. It therefore stays between
//!   2⁹⁹ and 2¹⁰⁰, where doubles are 2⁴⁷ apart, and what each sum loses is an integer of at most 2⁴⁶.
//! - Its *sum* is what it started from, those losses, and the high part of the column below, under
//!   51·2⁴⁵. That adds under 76·2⁴⁶, or under 51·2⁴⁶ in a square, which has half the products.
//! - It starts from a limb, or from a square's sum and a carry. So it ends under 127·2⁴⁶ + 2⁹ < 2⁵³,
//!   and even doubled it carries less than 2⁸.
//! - The lowest column starts from a limb, so the quotient comes from a low part under 51·2⁴⁶.
//!
//! # Residues stay within ±B·m, where B = n/2 + 2 ≤ 27
//!
//! R is at least 2¹⁰·m, so the product and any addend give under 27²/2¹⁰ < 0.72 times m. Each |Tᵢ| is
//! barely over m/2, so the n − 1 folds give about (n − 1)/4, and the quotient gives 1/2. The sum is
//! under n/4 + 1, which leaves room to double it.
//!
//! No number is ever subnormal, so no instruction's time depends on its operands.

use std::array;

use zeroize::Zeroizing;

use super::avx2::{Avx2, Doubles};
use super::montgomery::{Digits, MAX_LANES, Montgomery, Scratch};
use super::simd::{self, Simd};
use super::unroll::unrolled;
use crate::arith::{Nat, inverse_mod_word_size};

const WIDTH: usize = 47;
const SPARE_BITS: usize = 10;
/// The longest modulus for which the bounds hold.
pub(super) const MAX_BITS: usize = 50 * WIDTH - SPARE_BITS;

const RADIX: f64 = (1u64 << WIDTH) as f64;
/// Adding this rounds to a multiple of the radix.
const ROUNDER: f64 = (3u128 << (51 + WIDTH)) as f64;

/// Columns are summed this many at a time, which hides the latency of each.
const K: usize = 4;
type Block = [Doubles; K];

pub(super) struct Floats {
    simd: Avx2,
    /// n. Each number has whole blocks, with room for a limb n, and is zero from there up.
    limbs: usize,
    modulus: Scratch<Block>,
    /// −m⁻¹ mod 2⁴⁷.
    inverse: Zeroizing<Doubles>,
    /// Block k of Tᵢ is at k·n + i. The modulus stands in for Tₙ₋₁.
    table: Scratch<Block>,
    /// One factor, with a block of zeros below it and above.
    factor: Scratch<Block>,
    product: Scratch<Block>,
}

impl Floats {
    /// For moduli of at most [`MAX_BITS`].
    pub(super) fn new(simd: Avx2, moduli: &[Nat]) -> Self {
        let bits = moduli.iter().map(Nat::bits).max().unwrap_or(0) + SPARE_BITS;
        let limbs = bits.div_ceil(WIDTH);
        let blocks = limbs / K + 1;
        let zeros = |len| Zeroizing::new(vec![[simd.splat(0.0); K]; len].into_boxed_slice());
        let inverse =
            |m: &Nat| centred(inverse_mod_word_size(m.words()[0]).wrapping_neg() as i64) as f64;
        let mut floats = Self {
            simd,
            limbs,
            modulus: zeros(blocks),
            inverse: Zeroizing::new(
                simd.doubles(array::from_fn(|lane| moduli.get(lane).map_or(0.0, inverse))),
            ),
            table: zeros(blocks * limbs),
            factor: zeros(blocks + 2),
            product: zeros(2 * blocks),
        };
        floats.modulus = floats.pack(moduli);

        // While the product's low limbs are zero, reducing it divides the rest by the radix.
        let mut row = floats.modulus.clone();
        for i in (0..limbs).rev() {
            for (k, block) in row.iter().enumerate() {
                floats.table[k * limbs + i] = *block;
            }
            if i == limbs - 1 {
                row = floats.pack(&vec![Nat::power_of_two(0); moduli.len()]);
            }
            floats.product.as_flattened_mut()[limbs - 1..][..K * blocks]
                .copy_from_slice(row.as_flattened());
            floats.reduce(&mut row, limbs - 1, &[0; MAX_LANES]);
        }
        floats
    }

    /// x ← product/R mod m, doubled where `double` is 1, if its limbs below `first` are zero.
    fn reduce(&mut self, x: &mut [Block], first: usize, double: &Digits) {
        self.simd.enable(
            #[inline(always)]
            || {
                let (simd, n) = (self.simd, self.limbs);
                let scale = simd.doubles(array::from_fn(|lane| (1 + double[lane] as i32).into()));
                let (low, high) = self.product.as_flattened().split_at(n - 1);
                let [mut below, mut q, mut lowest] = [simd.splat(0.0); 3];
                let strips = self.table.chunks_exact(n).zip(high.as_chunks().0);
                for (k, (rows, &block)) in strips.enumerate() {
                    let mut columns = Columns::new(simd, block);
                    if K * k < n {
                        for (&limb, row) in low[first..].iter().zip(&rows[first..]) {
                            columns.add_row(limb, row);
                        }
                    }
                    if k == 0 {
                        (_, q) = split(simd, simd.splat(ROUNDER), columns.low[0], *self.inverse);
                    }
                    columns.add_row(q, &rows[n - 1]);
                    // The lowest sum is now a multiple of the radix, and the rest move down a place.
                    let [sum, rest @ ..] = columns.sums(&mut below);
                    x[k][..K - 1].copy_from_slice(&rest);
                    match k {
                        0 => lowest = sum,
                        _ => x[k - 1][K - 1] = sum,
                    }
                }
                x[0][0] = carry(simd, lowest, x[0][0]);
                shorten(simd, x, scale);
            },
        );
    }
}

impl Montgomery for Floats {
    type Word = Block;

    fn radix_bits(&self) -> usize {
        self.limbs * WIDTH
    }

    fn pack(&self, values: &[Nat]) -> Scratch<Block> {
        // A limb that is taken as negative has borrowed its own top bit from the next.
        let limb = |value: &Nat, i: usize| {
            let borrowed = if i == 0 { 0 } else { value.window(i * WIDTH - 1) as i64 & 1 };
            (centred(value.window(i * WIDTH) as i64) + borrowed) as f64
        };
        let limbs = |i| {
            self.simd.doubles(array::from_fn(|lane| {
                values.get(lane).map_or(0.0, |value| limb(value, i))
            }))
        };
        Zeroizing::new(
            (0..self.modulus.len()).map(|k| array::from_fn(|j| limbs(K * k + j))).collect(),
        )
    }

    fn unpack(&self, x: &[Block], lane: usize) -> Nat {
        let integer = |limb: &Doubles| f64::from_bits(self.simd.lane(*limb, lane)) as i64;
        let mut carry = 0;
        let limbs = x.as_flattened().iter().zip(self.modulus.as_flattened()).map(|(x, m)| {
            // Adding 32m makes it positive.
            let sum = carry + integer(x) + 32 * integer(m);
            carry = sum >> WIDTH;
            (sum - (carry << WIDTH)) as u64
        });
        simd::join(WIDTH, K * x.len(), limbs)
    }

    fn multiply_add(&mut self, x: &mut [Block], y: &[Block], addend: Option<&[Block]>) {
        self.simd.enable(
            #[inline(always)]
            || {
                let (simd, n) = (self.simd, self.limbs);
                self.factor[1..=y.len()].copy_from_slice(y);
                let (x, y) = (x.as_flattened(), self.factor.as_flattened());
                let (zeros, mut below) = ([simd.splat(0.0); K], simd.splat(0.0));
                for (k, out) in self.product[..(2 * n).div_ceil(K)].iter_mut().enumerate() {
                    let start = addend.and_then(|addend| addend.get(k).copied()).unwrap_or(zeros);
                    let mut columns = Columns::new(simd, start);
                    let first = (K * k).saturating_sub(n - 1);
                    columns.add_rows(&x[first..n.min(K * k + K)], &y[..K * k - first + 2 * K]);
                    *out = columns.sums(&mut below);
                }
                shorten(simd, &mut self.product[..(2 * n).div_ceil(K)], simd.splat(1.0));
            },
        );
        self.reduce(x, 0, &[0; MAX_LANES]);
    }

    fn square(&mut self, x: &mut [Block], double: &Digits) {
        self.simd.enable(
            #[inline(always)]
            || {
                // Each product of two different limbs occurs twice, so one of them is doubled.
                let (simd, n, x) = (self.simd, self.limbs, x.as_flattened());
                let twice = self.factor[1..].as_flattened_mut();
                twice.iter_mut().zip(x).for_each(|(twice, &x)| *twice = simd.plus(x, x));
                let mut below = simd.splat(0.0);
                let pairs = self.product.iter_mut().zip(x.as_chunks::<2>().0).take(n.div_ceil(2));
                for (k, (out, &[a, b])) in pairs.enumerate() {
                    let mut columns = Columns::new(simd, [simd.splat(0.0); K]);
                    let first = (K * k).saturating_sub(n - 1);
                    columns.add_rows(&x[first..2 * k], &twice[..K * k - first + K]);
                    let above = &twice[2 * k..][..K];
                    unrolled!(for j in 0..K {
                        columns.add_product(j, a, if j == 0 { a } else { above[j] });
                    });
                    columns.add_product(2, b, b);
                    columns.add_product(3, b, above[2]);
                    *out = columns.sums(&mut below);
                }
                // Only the limbs that will be multiplied need to be short.
                let (low, high) = self.product.split_at_mut(n.div_ceil(K));
                let excess = shorten(simd, low, simd.splat(1.0));
                high[0][0] = carry(simd, excess, high[0][0]);
            },
        );
        self.reduce(x, 0, double);
    }

    fn select(&self, out: &mut [Block], table: &[Scratch<Block>], digits: &Digits) {
        simd::select(self.simd, out, table, digits);
    }
}

/// The low 47 bits, as a number from −2⁴⁶ up.
fn centred(word: i64) -> i64 {
    word << (64 - WIDTH) >> (64 - WIDTH)
}

/// high + x·y, as the nearest multiple of the radix and what that leaves out.
#[inline(always)]
fn split(simd: Avx2, high: Doubles, x: Doubles, y: Doubles) -> (Doubles, Doubles) {
    let rounded = simd.fused(x, y, high);
    (rounded, simd.fused(x, y, simd.minus(high, rounded)))
}

/// Adds a multiple of the radix from the place below.
#[inline(always)]
fn carry(simd: Avx2, multiple: Doubles, to: Doubles) -> Doubles {
    simd.fused(multiple, simd.splat(1.0 / RADIX), to)
}

/// K running sums, each of which is high − [`ROUNDER`] + low.
struct Columns {
    simd: Avx2,
    high: Block,
    low: Block,
}

impl Columns {
    #[inline(always)]
    fn new(simd: Avx2, low: Block) -> Self {
        Self { simd, high: [simd.splat(ROUNDER); K], low }
    }

    #[inline(always)]
    fn add_product(&mut self, j: usize, x: Doubles, y: Doubles) {
        let lost;
        (self.high[j], lost) = split(self.simd, self.high[j], x, y);
        self.low[j] = self.simd.plus(self.low[j], lost);
    }

    #[inline(always)]
    fn add_row(&mut self, x: Doubles, y: &Block) {
        self.simd.add_row(&mut self.high, &mut self.low, x, y);
    }

    /// The first limb of `x` by the last K of `y`, the next by those one place lower, and so on.
    #[inline(always)]
    fn add_rows(&mut self, x: &[Doubles], y: &[Doubles]) {
        for (&x, y) in x.iter().zip(y.windows(K).rev()) {
            self.add_row(x, &y.as_chunks().0[0]);
        }
    }

    /// Each low part with the high part of the column below, which `below` holds from call to call.
    #[inline(always)]
    fn sums(mut self, below: &mut Doubles) -> Block {
        let simd = self.simd;
        unrolled!(for j in 0..K {
            self.low[j] = carry(simd, *below, self.low[j]);
            *below = simd.minus(self.high[j], simd.splat(ROUNDER));
        });
        self.low
    }
}

/// Makes limbs of the sums of columns, times `scale`. Each carry moves one place, without rippling.
/// Gives the carry out of the last.
///
/// Done beside the products, these long chains of operations would keep the processor waiting.
#[inline(always)]
fn shorten(simd: Avx2, sums: &mut [Block], scale: Doubles) -> Doubles {
    let (rounder, mut excess) = (simd.splat(ROUNDER), simd.splat(0.0));
    for sums in sums {
        unrolled!(for j in 0..K {
            let (rounded, own) = split(simd, rounder, sums[j], scale);
            sums[j] = carry(simd, excess, own);
            excess = simd.minus(rounded, rounder);
        });
    }
    excess
}
