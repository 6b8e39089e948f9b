//! Strips for the word multiplier, on x86-64's MULX and its two chains of carries, ADCX and ADOX.
//!
//! Eight words of the running sum stay in registers, as a *window*. Each *row* adds a word times a
//! block to it, and moves it up by a word.

#![allow(unsafe_code)]

use super::avx2::Avx2;
use super::portable::{Block, K, Strips, block};
use super::simd::Simd;

/// Proof that the processor has BMI2 and ADX: only [`Adx::detect`] makes one.
#[derive(Clone, Copy)]
pub(crate) struct Adx(Avx2);

/// One product of a row. Its low word joins `below`, and its high word takes the place of `own`.
#[rustfmt::skip]
macro_rules! step {
    ($k:literal, $below:literal, $own:literal) => {
        concat!(
            ".if {first} > 0 && {first} >= ", $k, "\n",
            "    mov {", $below, "}, {", $own, "}\n",
            ".else\n",
            "    adox {", $below, "}, {", $own, "}\n",
            ".endif\n",
            ".if {first} <= ", $k, "\n",
            "    mulx {", $own, "}, {low}, [{y} + 8 * ", $k, "]\n",
            "    adcx {", $below, "}, {low}\n",
            ".endif",
        )
    };
}

impl Adx {
    pub(super) fn detect(avx2: Avx2) -> Option<Self> {
        (is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("adx")).then_some(Self(avx2))
    }

    /// Takes the lowest word off window + word + x·y, which always fits in nine. The words of `y`
    /// below `FIRST` count as zero, and if there are any, so does `word`.
    #[inline(always)]
    fn row<const FIRST: usize>(self, window: &mut Block, mut word: u64, x: u64, y: &Block) -> u64 {
        // SAFETY: `self` proves that the processor has BMI2 and ADX, and only `y` is read.
        unsafe {
            std::arch::asm!(
                "xor {low:e}, {low:e}",
                step!(0, "word", "w0"), step!(1, "w0", "w1"), step!(2, "w1", "w2"), step!(3, "w2", "w3"),
                step!(4, "w3", "w4"), step!(5, "w4", "w5"), step!(6, "w5", "w6"), step!(7, "w6", "w7"),
                "mov {low:e}, 0",
                "adox {w7}, {low}",
                "adcx {w7}, {low}",
                first = const FIRST, y = in(reg) y, low = out(reg) _, word = inout(reg) word,
                w0 = inout(reg) window[0], w1 = inout(reg) window[1], w2 = inout(reg) window[2],
                w3 = inout(reg) window[3], w4 = inout(reg) window[4], w5 = inout(reg) window[5],
                w6 = inout(reg) window[6], w7 = inout(reg) window[7], in("rdx") x,
                options(pure, readonly, nostack),
            );
        }
        word
    }

    /// Adds the window and x·y to as much of `t` as `y` is long, and gives the block above that.
    #[inline(always)]
    fn rows(self, mut window: Block, t: &mut [u64], x: &Block, y: &[u64]) -> Block {
        for (t, y) in t.as_chunks_mut::<4>().0.iter_mut().zip(y.as_chunks::<4>().0) {
            for i in 0..4 {
                t[i] = self.row::<0>(&mut window, t[i], y[i], x);
            }
        }
        window
    }

    /// t ← 2·t + the square of each word of `x`, in its place. One chain doubles, and one adds.
    #[inline(always)]
    fn add_diagonal(self, t: &mut [u64], x: &[u64]) {
        assert!(!x.is_empty() && x.len().is_multiple_of(4) && t.len() == 2 * x.len());
        // SAFETY: `self` proves that the processor has BMI2 and ADX. Each turn takes four words of
        // `x` and eight of `t`, so by the assertion both end as the count does.
        unsafe {
            std::arch::asm!(
                "xor edx, edx",
                "2:",
                ".irp i, 0, 8, 16, 24",
                "mov rdx, [{x} + \\i]",
                "mulx rdx, {low}, rdx",
                "mov {a}, [{t} + 2 * \\i]", "mov {b}, [{t} + 2 * \\i + 8]",
                "adcx {a}, {a}", "adcx {b}, {b}",
                "adox {a}, {low}", "adox {b}, rdx",
                "mov [{t} + 2 * \\i], {a}", "mov [{t} + 2 * \\i + 8], {b}",
                ".endr",
                // These leave the flags alone.
                "lea {x}, [{x} + 32]", "lea {t}, [{t} + 64]", "lea rcx, [rcx - 4]",
                "jrcxz 3f", "jmp 2b",
                "3:",
                x = inout(reg) x.as_ptr() => _, t = inout(reg) t.as_mut_ptr() => _,
                inout("rcx") x.len() => _, out("rdx") _,
                low = out(reg) _, a = out(reg) _, b = out(reg) _,
                options(nostack),
            );
        }
    }
}

impl Strips for Adx {
    #[inline(always)]
    fn add_strip(self, t: &mut [u64], x: &Block, y: &[u64]) {
        let top = self.rows([0; K], t, x, y);
        t[y.len()..][..K].copy_from_slice(&top);
    }

    #[inline(always)]
    fn square(self, product: &mut [u64], x: &[u64]) {
        // Each product of two different words occurs twice: add it once and double the sum.
        for (i, own) in x.as_chunks::<K>().0.iter().enumerate() {
            let ((t, rest), above) = (product[2 * K * i..].split_at_mut(K), &x[K * (i + 1)..]);
            let mut window = *block(t);
            t[0] = self.row::<1>(&mut window, 0, own[0], own);
            t[1] = self.row::<2>(&mut window, 0, own[1], own);
            t[2] = self.row::<3>(&mut window, 0, own[2], own);
            t[3] = self.row::<4>(&mut window, 0, own[3], own);
            t[4] = self.row::<5>(&mut window, 0, own[4], own);
            t[5] = self.row::<6>(&mut window, 0, own[5], own);
            t[6] = self.row::<7>(&mut window, 0, own[6], own);
            t[7] = window[0];
            let window = std::array::from_fn(|j| window.get(j + 1).copied().unwrap_or(0));
            let top = self.rows(window, rest, own, above);
            rest[above.len()..][..K].copy_from_slice(&top);
        }
        self.add_diagonal(product, x);
    }

    #[inline(always)]
    fn clear_block(self, t: &mut [u64], m: &[u64], inverse: u64, carry: bool) -> bool {
        let (mut window, mut q, mut carry) = (*block(t), [0; K], carry);
        for q in &mut q {
            *q = window[0].wrapping_mul(inverse);
            self.row::<0>(&mut window, 0, *q, block(m));
        }
        let top = self.rows(window, &mut t[K..], &q, &m[K..]);
        for (word, top) in t[m.len()..][..K].iter_mut().zip(top) {
            (*word, carry) = word.carrying_add(top, carry);
        }
        carry
    }

    #[inline(always)]
    fn with_vectors(self, work: impl FnOnce()) {
        self.0.enable(work);
    }
}
