//! Eight lanes of AVX-512 IFMA, which multiplies 52 bits by 52 and adds either half of the result.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::montgomery::Digits;
use super::simd::{Shuffle, Simd};

/// Primes of 1024, 1536 and 2048 bits take 20, 30 and 40 limbs: whole blocks of five.
pub(super) const TILE: usize = 5;

/// Proof that the processor has AVX-512 IFMA: only [`Ifma::detect`] makes one.
#[derive(Clone, Copy)]
pub(crate) struct Ifma(());

impl Ifma {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma"))
            .then_some(Self(()))
    }
}

impl Simd for Ifma {
    type Vector = __m512i;

    const LANES: usize = 8;

    // A column sums two 52-bit halves per limb, and 2¹² halves would fill its lane.
    const WIDTHS: &[(usize, usize)] = &[(52, 2000)];

    #[inline(always)]
    fn enable(self, work: impl FnOnce()) {
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn enabled(work: impl FnOnce()) {
            work();
        }
        // SAFETY: `self` proves that the processor has AVX-512 IFMA.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn load(self, lanes: &Digits) -> __m512i {
        // SAFETY: the types have the same size, and any bits make a valid vector.
        unsafe { std::mem::transmute::<[u64; 8], __m512i>(*lanes) }
    }

    #[inline(always)]
    fn lane(self, x: __m512i, lane: usize) -> u64 {
        // SAFETY: the types have the same size, and any bits make valid words.
        unsafe { std::mem::transmute::<__m512i, [u64; 8]>(x)[lane] }
    }

    #[inline(always)]
    fn add(self, x: __m512i, y: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has AVX-512 IFMA.
        unsafe { _mm512_add_epi64(x, y) }
    }

    #[inline(always)]
    fn and(self, x: __m512i, y: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has AVX-512 IFMA.
        unsafe { _mm512_and_si512(x, y) }
    }

    #[inline(always)]
    fn shift_left(self, x: __m512i, by: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has AVX-512 IFMA.
        unsafe { _mm512_sllv_epi64(x, by) }
    }

    #[inline(always)]
    fn shift_right(self, x: __m512i, by: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has AVX-512 IFMA.
        unsafe { _mm512_srlv_epi64(x, by) }
    }

    #[inline(always)]
    fn keep_if_equal(self, x: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has AVX-512 IFMA.
        unsafe { _mm512_maskz_mov_epi64(_mm512_cmpeq_epi64_mask(a, b), x) }
    }

    #[inline(always)]
    fn multiply_add(self, [low, high]: [__m512i; 2], x: __m512i, y: __m512i) -> [__m512i; 2] {
        // SAFETY: `self` proves that the processor has AVX-512 IFMA.
        unsafe { [_mm512_madd52lo_epu64(low, x, y), _mm512_madd52hi_epu64(high, x, y)] }
    }

    #[inline(always)]
    fn multiply_low(self, x: __m512i, y: __m512i, _mask: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has AVX-512 IFMA.
        unsafe { _mm512_madd52lo_epu64(_mm512_setzero_si512(), x, y) }
    }
}

impl Shuffle for Ifma {
    fn pattern(lane: u64) -> u64 {
        lane
    }

    #[inline(always)]
    fn permute(self, x: __m512i, pattern: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has AVX-512 IFMA.
        unsafe { _mm512_permutexvar_epi64(pattern, x) }
    }
}
