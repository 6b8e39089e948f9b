//! Four lanes of AVX2, whose integer multiplier takes 32 bits by 32 and returns all 64, and of FMA.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::montgomery::Digits;
use super::simd::Simd;

/// Seven columns, four limbs and a few temporaries fill the sixteen registers.
pub(super) const TILE: usize = 4;

/// The bits of four doubles.
pub(super) type Doubles = __m256i;

/// Proof that the processor has AVX2 and FMA: only [`Avx2::detect`] makes one.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")).then_some(Self(()))
    }

    #[inline(always)]
    pub(super) fn doubles(self, lanes: [f64; 4]) -> Doubles {
        // SAFETY: the types have the same size, and any bits make a valid vector.
        unsafe { std::mem::transmute::<[f64; 4], Doubles>(lanes) }
    }

    #[inline(always)]
    pub(super) fn splat(self, x: f64) -> Doubles {
        self.doubles([x; 4])
    }

    #[inline(always)]
    pub(super) fn plus(self, x: Doubles, y: Doubles) -> Doubles {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe {
            _mm256_castpd_si256(_mm256_add_pd(_mm256_castsi256_pd(x), _mm256_castsi256_pd(y)))
        }
    }

    #[inline(always)]
    pub(super) fn minus(self, x: Doubles, y: Doubles) -> Doubles {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe {
            _mm256_castpd_si256(_mm256_sub_pd(_mm256_castsi256_pd(x), _mm256_castsi256_pd(y)))
        }
    }

    /// For each j, adds x·y[j] to high[j], and what rounding loses of it to low[j]. The compiler's
    /// own version of this spends a third of its instructions on moves.
    #[inline(always)]
    pub(super) fn add_row(
        self,
        high: &mut [Doubles; 4],
        low: &mut [Doubles; 4],
        x: Doubles,
        y: &[Doubles; 4],
    ) {
        #[inline]
        #[target_feature(enable = "avx2,fma")]
        fn enabled(high: &mut [Doubles; 4], low: &mut [Doubles; 4], x: Doubles, y: &[Doubles; 4]) {
            // SAFETY: the instructions are enabled here, and only `y` is read.
            unsafe {
                std::arch::asm!(
                    "vmovapd {t0}, {h0}", "vfmadd231pd {h0}, {x}, [{y}]",
                    "vmovapd {t1}, {h1}", "vfmadd231pd {h1}, {x}, [{y} + 32]",
                    "vmovapd {t2}, {h2}", "vfmadd231pd {h2}, {x}, [{y} + 64]",
                    "vmovapd {t3}, {h3}", "vfmadd231pd {h3}, {x}, [{y} + 96]",
                    "vsubpd {t0}, {t0}, {h0}", "vsubpd {t1}, {t1}, {h1}",
                    "vsubpd {t2}, {t2}, {h2}", "vsubpd {t3}, {t3}, {h3}",
                    "vfmadd231pd {t0}, {x}, [{y}]", "vfmadd231pd {t1}, {x}, [{y} + 32]",
                    "vfmadd231pd {t2}, {x}, [{y} + 64]", "vfmadd231pd {t3}, {x}, [{y} + 96]",
                    "vaddpd {l0}, {l0}, {t0}", "vaddpd {l1}, {l1}, {t1}",
                    "vaddpd {l2}, {l2}, {t2}", "vaddpd {l3}, {l3}, {t3}",
                    h0 = inout(ymm_reg) high[0], l0 = inout(ymm_reg) low[0], t0 = out(ymm_reg) _,
                    h1 = inout(ymm_reg) high[1], l1 = inout(ymm_reg) low[1], t1 = out(ymm_reg) _,
                    h2 = inout(ymm_reg) high[2], l2 = inout(ymm_reg) low[2], t2 = out(ymm_reg) _,
                    h3 = inout(ymm_reg) high[3], l3 = inout(ymm_reg) low[3], t3 = out(ymm_reg) _,
                    x = in(ymm_reg) x, y = in(reg) y,
                    // Not `preserves_flags`, because rounding sets the inexact flag in MXCSR.
                    options(pure, readonly, nostack),
                );
            }
        }
        // SAFETY: `self` proves that the processor has AVX2 and FMA.
        unsafe { enabled(high, low, x, y) }
    }

    /// x·y + z, rounded once.
    #[inline(always)]
    pub(super) fn fused(self, x: Doubles, y: Doubles, z: Doubles) -> Doubles {
        // SAFETY: `self` proves that the processor has FMA.
        unsafe {
            let (x, y) = (_mm256_castsi256_pd(x), _mm256_castsi256_pd(y));
            _mm256_castpd_si256(_mm256_fmadd_pd(x, y, _mm256_castsi256_pd(z)))
        }
    }
}

impl Simd for Avx2 {
    type Vector = __m256i;

    const LANES: usize = 4;

    // A column sums one product per limb, and 2^(64 − 2·width) products would fill its lane.
    // Moduli short enough for wider limbs go to the floating-point multiplier.
    const WIDTHS: &[(usize, usize)] = &[(28, 252), (27, 1020)];

    #[inline(always)]
    fn enable(self, work: impl FnOnce()) {
        #[target_feature(enable = "avx2,fma")]
        fn enabled(work: impl FnOnce()) {
            work();
        }
        // SAFETY: `self` proves that the processor has AVX2 and FMA.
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
