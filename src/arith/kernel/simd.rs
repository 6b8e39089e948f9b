//! What the vector multipliers share.

use zeroize::Zeroize;

use super::montgomery::{Digits, MAX_LANES, Scratch};
use crate::arith::Nat;

/// The vector instructions that the multipliers need. A value of the type proves they exist.
pub(super) trait Simd: Copy + Send + Sync + 'static {
    type Vector: Copy + Send + Sync + Zeroize;

    const LANES: usize;

    /// The limb widths on offer, widest first, each with the most products that a column can
    /// take before it overflows. The last must cover 16384 bits.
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

/// What it takes to spread one number over several lanes.
#[cfg(any(target_arch = "x86_64", test))]
pub(super) trait Shuffle: Simd {
    /// What a lane of a pattern holds in order to ask for `lane`.
    fn pattern(lane: u64) -> u64;
    /// Gives each lane the lane of x that the pattern asks for.
    fn permute(self, x: Self::Vector, pattern: Self::Vector) -> Self::Vector;
}

/// The limb width, as vector constants.
#[derive(Clone, Copy)]
pub(super) struct Limb<S: Simd> {
    pub(super) simd: S,
    pub(super) zero: S::Vector,
    pub(super) width: S::Vector,
    pub(super) mask: S::Vector,
}

impl<S: Simd> Limb<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, width: usize) -> Self {
        Self {
            simd,
            zero: simd.load(&[0; MAX_LANES]),
            width: simd.load(&[width as u64; MAX_LANES]),
            mask: simd.load(&[(1 << width) - 1; MAX_LANES]),
        }
    }

    /// A column's own limb, and its carry.
    #[inline(always)]
    pub(super) fn split(self, column: S::Vector) -> (S::Vector, S::Vector) {
        (self.simd.and(column, self.mask), self.simd.shift_right(column, self.width))
    }
}

/// The widest limbs for which a column can take `products(width)`.
pub(super) fn width<S: Simd>(products: impl Fn(usize) -> usize) -> usize {
    let fitting = S::WIDTHS.iter().find(|&&(width, most)| products(width) <= most);
    fitting.expect("moduli have at most 16384 bits").0
}

/// The number with these `count` limbs, lowest first.
pub(super) fn join(width: usize, count: usize, limbs: impl Iterator<Item = u64>) -> Nat {
    let mut words = vec![0; count * width / 64 + 2];
    for (i, limb) in limbs.enumerate() {
        let (word, placed) = (i * width / 64, u128::from(limb) << (i * width % 64));
        words[word] |= placed as u64;
        words[word + 1] |= (placed >> 64) as u64;
    }
    words.into()
}

/// Gives each lane the entry of `table` that its digit names, reading every entry.
pub(super) fn select<S: Simd, const K: usize>(
    simd: S,
    out: &mut [[S::Vector; K]],
    table: &[Scratch<[S::Vector; K]>],
    digits: &Digits,
) {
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
