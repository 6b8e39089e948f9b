//! Which kernel to use, and which of its multipliers.

use std::sync::{LazyLock, OnceLock};

use super::columns::ByColumns;
use super::montgomery::Montgomery;
use super::portable::Portable;
use super::ring::{Job, Ring};
use super::rows::ByRows;
#[cfg(target_feature = "simd128")]
use super::simd128;
#[cfg(target_arch = "x86_64")]
use super::{adx::Adx, avx2, floats, ifma};
#[cfg(any(target_arch = "x86_64", target_feature = "simd128", test))]
use super::{lanes::Lanes, simd::Simd};
#[cfg(any(target_arch = "x86_64", test))]
use super::{simd::Shuffle, spread::Spread};
use crate::arith::{Nat, UNOPTIMISED};
use crate::error::{Error, Result};

/// Says whether a number has none of some prime factors.
pub(crate) type Filter = Box<dyn Fn(&Nat) -> bool + Send + Sync>;

/// A kernel that this processor can run: the vector variants hold the proof.
#[derive(Clone, Copy)]
pub(crate) enum Kernel {
    #[cfg(target_arch = "x86_64")]
    Ifma(ifma::Ifma),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    /// The AVX2 kernel, when it has too few moduli for its lanes, or the build is not optimised.
    #[cfg(target_arch = "x86_64")]
    Adx(Adx),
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
            Kernel::without_vectors()
                .filter(|_| UNOPTIMISED)
                .chain(Kernel::supported())
                .find(wanted)
                .ok_or_else(|| Error::UnknownName {
                    kind: "value of RSALAB_KERNEL on this processor",
                    name: setting.to_string_lossy().into_owned(),
                    choices: Kernel::supported().map(Kernel::name).collect(),
                })
        });
        ACTIVE.clone()
    }

    /// The kernels that stay fast in an unoptimised build, fastest first.
    fn without_vectors() -> impl Iterator<Item = Self> {
        [
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().and_then(Adx::detect).map(Self::Adx),
            Some(Self::Portable),
        ]
        .into_iter()
        .flatten()
    }

    /// Fastest first, in an optimised build.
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
            Self::Avx2(_) | Self::Adx(_) => "avx2",
            #[cfg(target_feature = "simd128")]
            Self::Simd128 => "simd128",
            Self::Portable => "portable",
            #[cfg(test)]
            Self::IfmaModel => "ifma-model",
        }
    }

    /// How many moduli it takes at once.
    pub(crate) fn lanes(self) -> usize {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(_) => ifma::Ifma::LANES,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => avx2::Avx2::LANES,
            #[cfg(target_arch = "x86_64")]
            Self::Adx(_) => 1,
            #[cfg(target_feature = "simd128")]
            Self::Simd128 => simd128::Simd128::LANES,
            Self::Portable => 1,
            #[cfg(test)]
            Self::IfmaModel => super::model::IfmaModel::LANES,
        }
    }

    /// Itself, or one that works on single words where that serves these moduli better.
    pub(super) fn suited_to(self, moduli: &[Nat]) -> Self {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Adx(_) => self,
            // Short numbers would be mostly padding in a vector.
            _ if moduli.iter().all(|modulus| modulus.bits() <= 64) => Self::Portable,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(avx2) if moduli.len() <= 2 => Adx::detect(avx2)
                .map_or(if moduli.len() == 1 { Self::Portable } else { self }, Self::Adx),
            _ => self,
        }
    }

    /// Trial division by odd `primes`, for numbers of up to `bits` bits, if this kernel has limbs
    /// wide enough to do it faster than single words can.
    #[cfg_attr(not(any(target_arch = "x86_64", test)), expect(unused_variables))]
    pub(crate) fn trial_division(
        self,
        bits: usize,
        primes: impl Fn() -> Vec<u64>,
    ) -> Option<Filter> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(simd) => Some(super::trial::filter(simd, bits, &primes())),
            #[cfg(test)]
            Self::IfmaModel => Some(super::trial::filter(super::model::IfmaModel, bits, &primes())),
            _ => None,
        }
    }

    /// Does `job` on up to [`lanes`](Self::lanes) moduli. `cache` must go only with these moduli.
    pub(super) fn run<J: Job>(
        self,
        moduli: &[Nat],
        cache: &OnceLock<Vec<Nat>>,
        job: J,
    ) -> J::Output {
        let work = Work { moduli, cache, job };
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(simd) => work.on_wide_vectors::<_, { ifma::TILE }>(simd),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) if moduli.iter().all(|m| m.bits() <= floats::MAX_BITS) => {
                work.on(floats::Floats::new(simd, moduli))
            }
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => work.on(Lanes::<_, { avx2::TILE }>::new(simd, moduli)),
            #[cfg(target_arch = "x86_64")]
            Self::Adx(adx) => work.on(Portable::new(adx, &moduli[0])),
            #[cfg(target_feature = "simd128")]
            Self::Simd128 => work.on(Lanes::<_, { simd128::TILE }>::new(simd128::Simd128, moduli)),
            Self::Portable if UNOPTIMISED => work.on(Portable::new(ByRows, &moduli[0])),
            Self::Portable => work.on(Portable::new(ByColumns, &moduli[0])),
            #[cfg(test)]
            Self::IfmaModel => work.on_wide_vectors::<_, 5>(super::model::IfmaModel),
        }
    }
}

/// A job that is waiting for its multiplier.
struct Work<'a, J> {
    moduli: &'a [Nat],
    cache: &'a OnceLock<Vec<Nat>>,
    job: J,
}

impl<J: Job> Work<'_, J> {
    fn on(self, multiplier: impl Montgomery) -> J::Output {
        self.job.run(Ring { multiplier, moduli: self.moduli, radix_squared: self.cache })
    }

    /// Empty lanes cost as much as full ones, so a few moduli are spread over them all. That pays
    /// only if each gets four lanes.
    #[cfg(any(target_arch = "x86_64", test))]
    fn on_wide_vectors<S: Shuffle, const K: usize>(self, simd: S) -> J::Output {
        let moduli = self.moduli;
        if 4 * moduli.len() <= S::LANES {
            self.on(Spread::new(simd, moduli))
        } else {
            self.on(Lanes::<S, K>::new(simd, moduli))
        }
    }
}
