//! Two lanes of WebAssembly's SIMD, whose multiplier takes 32 bits by 32 and returns all 64.
//! Without it, WebAssembly has no way to get the high half of a product.

use std::arch::wasm32::*;

use super::montgomery::Digits;
use super::simd::Simd;

pub(super) const TILE: usize = 4;

/// A module that uses these instructions does not load without them, so there is nothing to detect.
#[derive(Clone, Copy)]
pub(crate) struct Simd128;

/// `zeroize` cannot wipe a bare `v128`.
#[derive(Clone, Copy)]
pub(crate) struct Vector(v128);

impl Default for Vector {
    fn default() -> Self {
        Self(u64x2_splat(0))
    }
}

impl zeroize::DefaultIsZeroes for Vector {}

/// The low 32 bits of each lane of x, times those of y.
#[inline(always)]
fn multiply(Vector(x): Vector, Vector(y): Vector) -> Vector {
    Vector(u64x2_extmul_low_u32x4(
        u32x4_shuffle::<0, 2, 0, 2>(x, x),
        u32x4_shuffle::<0, 2, 0, 2>(y, y),
    ))
}

impl Simd for Simd128 {
    type Vector = Vector;

    const LANES: usize = 2;

    // A column sums one product per limb, and 2^(64 − 2·width) products would fill its lane.
    const WIDTHS: &[(usize, usize)] = &[(29, 60), (28, 252), (27, 1020)];

    #[inline(always)]
    fn enable(self, work: impl FnOnce()) {
        work();
    }

    #[inline(always)]
    fn load(self, lanes: &Digits) -> Vector {
        Vector(u64x2(lanes[0], lanes[1]))
    }

    #[inline(always)]
    fn lane(self, x: Vector, lane: usize) -> u64 {
        [u64x2_extract_lane::<0>(x.0), u64x2_extract_lane::<1>(x.0)][lane]
    }

    #[inline(always)]
    fn add(self, x: Vector, y: Vector) -> Vector {
        Vector(u64x2_add(x.0, y.0))
    }

    #[inline(always)]
    fn and(self, x: Vector, y: Vector) -> Vector {
        Vector(v128_and(x.0, y.0))
    }

    #[inline(always)]
    fn shift_left(self, x: Vector, by: Vector) -> Vector {
        self.add(x, self.and(x, Vector(i64x2_neg(by.0))))
    }

    #[inline(always)]
    fn shift_right(self, x: Vector, by: Vector) -> Vector {
        Vector(u64x2_shr(x.0, u32x4_extract_lane::<0>(by.0)))
    }

    #[inline(always)]
    fn keep_if_equal(self, x: Vector, a: Vector, b: Vector) -> Vector {
        self.and(x, Vector(u64x2_eq(a.0, b.0)))
    }

    #[inline(always)]
    fn multiply_add(self, [low, high]: [Vector; 2], x: Vector, y: Vector) -> [Vector; 2] {
        [self.add(low, multiply(x, y)), high]
    }

    #[inline(always)]
    fn multiply_low(self, x: Vector, y: Vector, mask: Vector) -> Vector {
        self.and(multiply(x, y), mask)
    }
}
