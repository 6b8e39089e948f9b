//! Every kernel against `num-bigint`.

use num_bigint::BigUint;
use num_traits::One;
use rand::{Rng, SeedableRng, rngs::StdRng};

use super::lanes::Lanes;
use super::model::IfmaModel;
use super::montgomery::Montgomery;
use super::portable::Portable;
use super::simd::{Shuffle, Simd};
use super::spread::Spread;
use super::*;
use crate::arith::Nat;

fn nats(values: &[BigUint]) -> Vec<Nat> {
    values.iter().map(Nat::from).collect()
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
fn check_products<M: Montgomery>(
    mut multiplier: M,
    moduli: &[BigUint],
    bound: impl Fn(&BigUint) -> BigUint,
) {
    for divisor in [1u8, 3] {
        let values: Vec<_> = moduli.iter().map(|m| (bound(m) - 1u8) / divisor).collect();
        let packed = multiplier.pack(&nats(&values));
        let mut results = [packed.clone(), packed.clone(), packed.clone(), packed.clone()];
        multiplier.multiply(&mut results[0], &packed);
        multiplier.square(&mut results[1], &[0; 8]);
        multiplier.square(&mut results[2], &[1; 8]);
        multiplier.multiply_add(&mut results[3], &packed, Some(&packed));
        for (lane, (m, x)) in moduli.iter().zip(&values).enumerate() {
            for (result, expected) in results.iter().zip([x * x, x * x, x * x * 2u8, x * x + x]) {
                let result = multiplier.unpack(result, lane).to_big();
                assert!(result < bound(m), "{} bits", m.bits());
                assert!(
                    (result << multiplier.radix_bits()) % m == expected % m,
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
        check_products(Lanes::<S, K>::new(simd, &nats(&moduli)), &moduli, |m| m * 2u8);
    }
}

fn check_spread<S: Shuffle>(simd: S) {
    let mut rng = StdRng::seed_from_u64(2);
    for count in (1..=3).filter(|count| 2 * count <= S::LANES) {
        let span = S::LANES / usize::next_power_of_two(count);
        // Where a limb is added, where a vector is, and where narrower limbs take over.
        let sizes = S::WIDTHS.iter().flat_map(|&(width, most)| {
            let widest = width * span * (most / 2);
            boundaries(width, 4)
                .take(60)
                .chain(boundaries(width * span, 4).step_by(7))
                .chain([widest - 4, widest - 3])
        });
        for (bits, first) in sizes.filter(|&bits| bits <= 16384).chain([16384]).zip((0..3).cycle())
        {
            let mut moduli = moduli(&mut rng, bits);
            moduli.rotate_left(first);
            check_products(Spread::new(simd, &nats(&moduli[..count])), &moduli[..count], |m| {
                m * 4u8
            });
        }
    }
}

fn check_words(products: impl products::Products) {
    let mut rng = StdRng::seed_from_u64(3);
    for m in boundaries(64, 0).chain(509..512).flat_map(|bits| moduli(&mut rng, bits)) {
        let words = Portable::new(products, &Nat::from(&m));
        let radix = BigUint::one() << words.radix_bits();
        check_products(words, &[m], |m| if radix < m * 4u8 { radix.clone() } else { m * 2u8 });
    }
}

#[test]
fn products_are_right_at_every_limb_boundary() {
    check_words(columns::ByColumns);
    check_words(rows::ByRows);
    #[cfg(target_arch = "x86_64")]
    {
        avx2::Avx2::detect().and_then(adx::Adx::detect).into_iter().for_each(check_words);
        avx2::Avx2::detect().into_iter().for_each(check_lanes::<_, { avx2::TILE }>);
        ifma::Ifma::detect().into_iter().for_each(check_lanes::<_, { ifma::TILE }>);
        ifma::Ifma::detect().into_iter().for_each(check_spread);
    }
}

#[test]
fn the_model_of_ifma_is_right_at_every_limb_boundary() {
    check_lanes::<_, 5>(IfmaModel);
}

#[test]
fn the_model_of_ifma_is_right_when_lanes_share_a_number() {
    check_spread(IfmaModel);
}

/// Every size, from the largest residues, from limbs that are all as far from zero as they can be,
/// and then through a chain of results of either sign.
#[cfg(target_arch = "x86_64")]
#[test]
fn floating_point_products_are_exact_at_every_size() {
    let Some(simd) = avx2::Avx2::detect() else { return };
    let mut rng = StdRng::seed_from_u64(5);
    for bits in 2..=floats::MAX_BITS {
        let limbs = |limb: u64| (0..bits / 47).fold(BigUint::ZERO, |sum, _| (sum << 47u8) + limb);
        let [high, low] = [limbs((1 << 46) - 1), limbs(1 << 46)];
        let [ones, random, least] = moduli(&mut rng, bits);
        let moduli = [&least | &high, ones, random, least];
        let mut floats = floats::Floats::new(simd, &nats(&moduli));
        let bound = floats.radix_bits() / 47 / 2 + 2;
        let mut values = [high, low, &moduli[2] * bound, &moduli[3] * bound];
        let mut x = floats.pack(&nats(&values));
        for round in 0..4 {
            let y = x.clone();
            match round % 2 == bits % 2 {
                true => floats.square(&mut x, &[1; 8]),
                false => floats.multiply_add(&mut x, &y, Some(&y)),
            }
            for (lane, (value, m)) in values.iter_mut().zip(&moduli).enumerate() {
                let square = &*value * &*value;
                let expected = if round % 2 == bits % 2 { square * 2u8 } else { square + &*value };
                *value = floats.unpack(&x, lane).to_big();
                assert!((&*value << floats.radix_bits()) % m == expected % m, "{bits} bits");
                assert!(*value > m * (32 - bound) && *value < m * (32 + bound), "{bits} bits");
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
        let (expected, expected_of_two) = (expected(&powers), expected(&of_two));
        for kernel in Kernel::supported() {
            for part in [0..powers.len(), 0..1, 1..3, 14..17] {
                let found = kernel.pow(&powers[part.clone()]);
                assert_eq!(found, expected[part], "{} at {bits} bits", kernel.name());
            }
            for Power { base, exponent, modulus } in powers[..5].iter().copied() {
                let odd = exponent | BigUint::from(3u8);
                let moduli = Moduli::new(kernel, [modulus.into()]);
                let public = moduli.pow(Ladder::Public, &[base], &[&(&odd).into()]);
                assert_eq!(public, [base.modpow(&odd, modulus)], "{}", kernel.name());
            }
            assert_eq!(
                kernel.pow_of_two(&of_two),
                expected_of_two,
                "{} at {bits} bits",
                kernel.name()
            );
        }
    }
}

#[test]
fn a_wider_window_takes_exponents_of_every_length() {
    let mut rng = StdRng::seed_from_u64(6);
    let [_, modulus, _] = &moduli(&mut rng, 512);
    for bits in 510..=640 {
        let (base, exponent) = (&random(&mut rng, 512), &moduli(&mut rng, bits)[1]);
        for kernel in Kernel::supported() {
            let power = kernel.pow(&[Power { base, exponent, modulus }]);
            assert_eq!(power, [base.modpow(exponent, modulus)], "{}, {bits}", kernel.name());
        }
    }
}
