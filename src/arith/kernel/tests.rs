//! Every kernel against `num-bigint`.

use std::array::from_fn;

use num_traits::One;
use rand::{Rng, SeedableRng, rngs::StdRng};

use super::ladder::{Digits, Montgomery};
use super::lanes::{Lanes, Simd};
use super::*;

/// AVX-512 IFMA as the processor manuals define it. A lane that overflows panics.
#[derive(Clone, Copy)]
pub(super) struct IfmaModel;

const LOW_52: u64 = (1 << 52) - 1;

fn product_52(x: u64, y: u64) -> u128 {
    crate::arith::wide(x & LOW_52, y & LOW_52)
}

impl Simd for IfmaModel {
    type Vector = Digits;
    const WIDTHS: &[(usize, usize)] = &[(52, 2000)];

    fn enable(self, work: impl FnOnce()) {
        work();
    }
    fn load(self, lanes: &Digits) -> Digits {
        *lanes
    }
    fn lane(self, x: Digits, lane: usize) -> u64 {
        x[lane]
    }
    fn add(self, x: Digits, y: Digits) -> Digits {
        from_fn(|i| x[i] + y[i])
    }
    fn and(self, x: Digits, y: Digits) -> Digits {
        from_fn(|i| x[i] & y[i])
    }
    fn shift_left(self, x: Digits, by: Digits) -> Digits {
        from_fn(|i| x[i] << by[i])
    }
    fn shift_right(self, x: Digits, by: Digits) -> Digits {
        from_fn(|i| x[i] >> by[i])
    }
    fn keep_if_equal(self, x: Digits, a: Digits, b: Digits) -> Digits {
        from_fn(|i| if a[i] == b[i] { x[i] } else { 0 })
    }
    fn multiply_add(self, [low, high]: [Digits; 2], x: Digits, y: Digits) -> [Digits; 2] {
        [
            from_fn(|i| low[i] + (product_52(x[i], y[i]) as u64 & LOW_52)),
            from_fn(|i| high[i] + (product_52(x[i], y[i]) >> 52) as u64),
        ]
    }
    fn multiply_low(self, x: Digits, y: Digits, _mask: Digits) -> Digits {
        from_fn(|i| product_52(x[i], y[i]) as u64 & LOW_52)
    }
}

fn random(rng: &mut StdRng, bits: usize) -> BigUint {
    let mut bytes = vec![0; bits.div_ceil(8)];
    rng.fill_bytes(&mut bytes);
    BigUint::from_bytes_le(&bytes) >> (8 * bytes.len() - bits)
}

/// All ones, nearly all zeros, and random.
fn moduli(rng: &mut StdRng, bits: usize) -> [BigUint; 3] {
    let least = (BigUint::one() << (bits - 1)) + 1u8;
    [(BigUint::one() << bits) - 1u8, random(rng, bits) | &least, least]
}

/// The sizes on both sides of each point where a multiplier needs one more block of `step` bits.
fn boundaries(step: usize, spare: usize) -> impl Iterator<Item = usize> {
    let edges = (step..16384).step_by(step).map(move |bits| bits - spare);
    edges.flat_map(|bits| [bits, bits + 1]).chain([16384])
}

/// Checks products of the largest residues that the multiplier allows, which fill columns most.
fn check_products<M: Montgomery>(mut multiplier: M, moduli: &[BigUint], bound: u8) {
    for divisor in [1u8, 3] {
        let values: Vec<_> = moduli.iter().map(|m| (m * bound - 1u8) / divisor).collect();
        let packed = multiplier.pack(&values);
        let mut results = [packed.clone(), packed.clone(), packed.clone()];
        multiplier.multiply(&mut results[0], &packed);
        multiplier.square(&mut results[1], &[0; 8]);
        multiplier.square(&mut results[2], &[1; 8]);
        for (lane, (m, x)) in moduli.iter().zip(&values).enumerate() {
            for (result, factor) in results.iter().zip([1u8, 1, 2]) {
                let result = multiplier.unpack(result, lane);
                assert!(result < m * bound, "{} bits", m.bits());
                assert!(
                    (result << multiplier.radix_bits()) % m == x * x * factor % m,
                    "{} bits",
                    m.bits()
                );
            }
        }
    }
}

fn check_lanes<S: Simd, const K: usize>(simd: S) {
    let mut rng = StdRng::seed_from_u64(2);
    for bits in S::WIDTHS.iter().flat_map(|(width, _)| boundaries(width * K, 3)) {
        let moduli = moduli(&mut rng, bits);
        let powers = moduli.each_ref().map(|m| Power { base: m, exponent: m, modulus: m });
        check_products(Lanes::<S, K>::new(simd, &powers), &moduli, 2);
    }
}

#[test]
fn products_are_right_at_every_limb_boundary() {
    let mut rng = StdRng::seed_from_u64(3);
    for kernel in Kernel::supported() {
        match kernel {
            #[cfg(target_arch = "x86_64")]
            Kernel::Ifma(simd) => check_lanes::<_, { ifma::TILE }>(simd),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(simd) => check_lanes::<_, { avx2::TILE }>(simd),
            Kernel::IfmaModel => check_lanes::<_, 5>(IfmaModel),
            Kernel::Portable => {
                for m in boundaries(64, 0).flat_map(|bits| moduli(&mut rng, bits)) {
                    check_products(Portable::new(&m), &[m], 1);
                }
            }
        }
    }
}

#[test]
fn powers_are_right_with_mixed_lanes() {
    let mut rng = StdRng::seed_from_u64(4);
    let two = BigUint::from(2u8);
    for bits in [2, 9, 63, 64, 65, 113, 257, 258, 512, 1024, 1037, 1536, 2048, 2049, 4096] {
        let mut cases = Vec::new();
        for m in moduli(&mut rng, bits).into_iter().chain(moduli(&mut rng, bits / 2 + 1)) {
            let long = random(&mut rng, bits.min(200));
            cases.push((&m - 1u8, &long | BigUint::one(), m.clone()));
            cases.push((random(&mut rng, bits + 9), long, m.clone()));
            cases.push((&m - 2u8, (BigUint::one() << 70) - 1u8, m.clone()));
            cases.push((BigUint::ZERO, BigUint::from(65537u32), m.clone()));
            cases.push((two.clone(), BigUint::ZERO, m));
        }
        let powers: Vec<_> = cases
            .iter()
            .map(|(base, exponent, modulus)| Power { base, exponent, modulus })
            .collect();
        let of_two: Vec<_> = powers.iter().map(|&power| Power { base: &two, ..power }).collect();
        let expected = |powers: &[Power<'_>]| {
            powers.iter().map(|p| p.base.modpow(p.exponent, p.modulus)).collect::<Vec<_>>()
        };
        for kernel in Kernel::supported() {
            assert_eq!(kernel.pow(&powers), expected(&powers), "{} at {bits} bits", kernel.name());
            assert_eq!(
                kernel.pow_of_two(&of_two),
                expected(&of_two),
                "{} at {bits} bits",
                kernel.name()
            );
        }
    }
}
