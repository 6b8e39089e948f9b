//! Modular exponentiation, on the fastest kernel that the processor supports.
//!
//! A kernel is a Montgomery multiplier. The vector kernels work on several unrelated moduli at
//! once, one per lane, so callers hand over all the powers they need in one call.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod barrier;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod ladder;
#[cfg(any(target_arch = "x86_64", target_feature = "simd128", test))]
mod lanes;
mod portable;
#[cfg(target_feature = "simd128")]
mod simd128;
#[cfg(test)]
mod tests;
mod unroll;

use std::sync::LazyLock;

use num_bigint::BigUint;

use crate::error::{Error, Result};
pub(crate) use barrier::mask;
use ladder::Ladder;
pub(crate) use ladder::Power;
use portable::Portable;

/// A kernel that this processor can run: the vector variants hold the proof.
#[derive(Clone, Copy)]
pub(crate) enum Kernel {
    #[cfg(target_arch = "x86_64")]
    Ifma(ifma::Ifma),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_feature = "simd128")]
    Simd128,
    Portable,
    /// The IFMA kernel with its instructions spelled out, so that any machine can test it.
    #[cfg(test)]
    IfmaModel,
}

impl Kernel {
    /// The kernel that `RSALAB_KERNEL` names, or else the fastest.
    pub(crate) fn active() -> Result<Self> {
        static ACTIVE: LazyLock<Result<Kernel>> = LazyLock::new(|| {
            let setting = std::env::var_os("RSALAB_KERNEL").unwrap_or_default();
            let wanted =
                |kernel: &Kernel| setting.is_empty() || setting.eq_ignore_ascii_case(kernel.name());
            Kernel::supported().find(wanted).ok_or_else(|| Error::UnknownName {
                kind: "value of RSALAB_KERNEL on this processor",
                name: setting.to_string_lossy().into_owned(),
                choices: Kernel::supported().map(Kernel::name).collect(),
            })
        });
        ACTIVE.clone()
    }

    /// Fastest first.
    pub(crate) fn supported() -> impl Iterator<Item = Self> {
        [
            #[cfg(target_arch = "x86_64")]
            ifma::Ifma::detect().map(Self::Ifma),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Self::Avx2),
            #[cfg(target_feature = "simd128")]
            Some(Self::Simd128),
            Some(Self::Portable),
            #[cfg(test)]
            Some(Self::IfmaModel),
        ]
        .into_iter()
        .flatten()
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(_) => "ifma",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_feature = "simd128")]
            Self::Simd128 => "simd128",
            Self::Portable => "portable",
            #[cfg(test)]
            Self::IfmaModel => "ifma-model",
        }
    }

    /// How many powers cost the same as one.
    pub(crate) fn lanes(self) -> usize {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(_) => 8,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => 4,
            #[cfg(target_feature = "simd128")]
            Self::Simd128 => 2,
            Self::Portable => 1,
            #[cfg(test)]
            Self::IfmaModel => 8,
        }
    }

    /// Computes each power with a fixed window: which operations run, and on which memory,
    /// depends only on the lengths of the numbers.
    pub(crate) fn pow(self, powers: &[Power<'_>]) -> Vec<BigUint> {
        self.run(Ladder::FixedWindow, powers)
    }

    /// Computes powers whose base is 2, with no multiplications but squarings.
    pub(crate) fn pow_of_two(self, powers: &[Power<'_>]) -> Vec<BigUint> {
        self.run(Ladder::Doubling, powers)
    }

    fn run(self, ladder: Ladder, powers: &[Power<'_>]) -> Vec<BigUint> {
        powers.chunks(self.lanes()).flat_map(|batch| self.run_batch(ladder, batch)).collect()
    }

    fn run_batch(self, ladder: Ladder, batch: &[Power<'_>]) -> Vec<BigUint> {
        let one_by_one = || {
            let climb = |one: &[Power<'_>]| ladder.climb(Portable::new(one[0].modulus), one);
            batch.chunks(1).flat_map(climb).collect()
        };
        // Empty lanes cost as much as full ones, and short numbers are mostly padding. But in
        // WebAssembly, the portable kernel's products are slower still.
        if (batch.len() == 1 && !cfg!(target_feature = "simd128"))
            || batch.iter().all(|power| power.modulus.bits() <= 64)
        {
            return one_by_one();
        }
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(simd) => {
                ladder.climb(lanes::Lanes::<_, { ifma::TILE }>::new(simd, batch), batch)
            }
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => {
                ladder.climb(lanes::Lanes::<_, { avx2::TILE }>::new(simd, batch), batch)
            }
            #[cfg(target_feature = "simd128")]
            Self::Simd128 => ladder
                .climb(lanes::Lanes::<_, { simd128::TILE }>::new(simd128::Simd128, batch), batch),
            Self::Portable => one_by_one(),
            #[cfg(test)]
            Self::IfmaModel => {
                ladder.climb(lanes::Lanes::<_, 5>::new(tests::IfmaModel, batch), batch)
            }
        }
    }
}
