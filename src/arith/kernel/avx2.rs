//! Four lanes of AVX2, whose multiplier takes 32 bits by 32 and returns all 64.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::montgomery::Digits;
use super::simd::Simd;

/// Seven columns, four limbs and a few temporaries fill the sixteen registers.
pub(super) const TILE: usize = 4;

/// Proof that the processor has AVX2: only [`Avx2::detect`] makes one.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }
}

impl Simd for Avx2 {
    type Vector = __m256i;

    const LANES: usize = 4;

    // A column sums one product per limb, and 2^(64 − 2·width) products would fill its lane.
    const WIDTHS: &[(usize, usize)] = &[(29, 60), (28, 252), (27, 1020)];

    #[inline(always)]
    fn enable(self, work: impl FnOnce()) {
        #[target_feature(enable = "avx2")]
        fn enabled(work: impl FnOnce()) {
            work();
        }
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn load(self, lanes: &Digits) -> __m256i {
        // SAFETY: the types have the same size, and any bits make a valid vector.
        unsafe {
            std::mem::transmute::<[u64; 4], __m256i>([lanes[0], lanes[1], lanes[2], lanes[3]])
        }
    }

    #[inline(always)]
    fn lane(self, x: __m256i, lane: usize) -> u64 {
        // SAFETY: the types have the same size, and any bits make valid words.
        unsafe { std::mem::transmute::<__m256i, [u64; 4]>(x)[lane] }
    }

    #[inline(always)]
    fn add(self, x: __m256i, y: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_add_epi64(x, y) }
    }

    #[inline(always)]
    fn and(self, x: __m256i, y: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_and_si256(x, y) }
    }

    #[inline(always)]
    fn shift_left(self, x: __m256i, by: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_sllv_epi64(x, by) }
    }

    #[inline(always)]
    fn shift_right(self, x: __m256i, by: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_srlv_epi64(x, by) }
    }

    fn pattern(lane: u64) -> u64 {
        // The instruction moves halves of lanes.
        (2 * lane) | (2 * lane + 1) << 32
    }

    #[inline(always)]
    fn permute(self, x: __m256i, pattern: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_permutevar8x32_epi32(x, pattern) }
    }

    #[inline(always)]
    fn keep_if_equal(self, x: __m256i, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_and_si256(x, _mm256_cmpeq_epi64(a, b)) }
    }

    #[inline(always)]
    fn multiply_add(self, [low, high]: [__m256i; 2], x: __m256i, y: __m256i) -> [__m256i; 2] {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { [_mm256_add_epi64(low, _mm256_mul_epu32(x, y)), high] }
    }

    #[inline(always)]
    fn multiply_low(self, x: __m256i, y: __m256i, mask: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_and_si256(_mm256_mul_epu32(x, y), mask) }
    }
}
