//! Baillie-PSW: a strong test to base 2, and a strong Lucas test with Selfridge's parameters.
//!
//! A supplied number may have been built to pass a few Miller-Rabin rounds, but no composite is
//! known that passes this.

use num_bigint::{BigInt, BigUint};
use num_modular::ModularSymbols;
use num_prime::nt_funcs::is_prime64;
use num_traits::{ToPrimitive, Zero};

use super::primality::pass_base_two;
use crate::arith::{Kernel, Moduli, Nat};
use crate::number::reduce;

pub(crate) fn is_prime(n: &BigUint) -> bool {
    are_prime([n]) == [true]
}

/// Tests several numbers for the price of one, in different lanes.
pub(crate) fn are_prime<const N: usize>(numbers: [&BigUint; N]) -> [bool; N] {
    // A bad choice of kernel is reported by whatever uses the numbers next.
    test(Kernel::active().unwrap_or(Kernel::Portable), numbers)
}

fn test<const N: usize>(kernel: Kernel, numbers: [&BigUint; N]) -> [bool; N] {
    let is_long = |n: &&BigUint| n.bits() > 64 && n.bit(0) && !(*n % 3u8).is_zero();
    let mut long: Vec<BigUint> = numbers.into_iter().filter(is_long).cloned().collect();
    let half_empty = 2 * long.len() == kernel.lanes();
    let stages: &[Stage] = if half_empty { &[pass_both] } else { &[pass_base_two, pass_lucas] };
    for stage in stages {
        let mut verdicts = stage(kernel, &long).into_iter();
        long.retain(|_| verdicts.next() == Some(true));
    }
    numbers.map(|n| n.to_u64().map_or_else(|| long.contains(n), is_prime64))
}

/// Says which of some odd numbers pass.
type Stage = fn(Kernel, &[BigUint]) -> Vec<bool>;

fn pass_lucas(kernel: Kernel, numbers: &[BigUint]) -> Vec<bool> {
    verdicts(kernel, &Vec::from_iter(numbers.iter().map(Strong::lucas)))
}

/// Base 2 costs more as a sequence than as a power, but nothing in lanes that would be idle.
fn pass_both(kernel: Kernel, numbers: &[BigUint]) -> Vec<bool> {
    let tests = numbers.iter().flat_map(|n| [Strong::base_two(n), Strong::lucas(n)]);
    verdicts(kernel, &Vec::from_iter(tests)).chunks(2).map(|both| both == [true; 2]).collect()
}

/// A strong test of some γ that has γ^order = 1 if n is prime.
///
/// With order = odd·2^twos, it asks that γ^odd = ±1, or else reaches −1 in fewer than `twos`
/// squarings. The sums Vₖ = γᵏ + γ⁻ᵏ are a Lucas sequence, which takes two products for each bit.
struct Strong<'a> {
    n: &'a BigUint,
    /// γ + γ⁻¹, unless the search for γ has shown that n is composite.
    p: Option<BigUint>,
    order: BigUint,
}

impl<'a> Strong<'a> {
    /// γ = α/β, where α and β are the roots of x² − x + Q.
    fn lucas(n: &'a BigUint) -> Self {
        Self { n, p: parameter(n), order: n + 1u8 }
    }

    /// γ = 2. The sums tell its powers apart only if 3 does not divide n.
    fn base_two(n: &'a BigUint) -> Self {
        Self { n, p: Some((n + 5u8) / 2u8), order: n - 1u8 }
    }

    fn twos(&self) -> usize {
        self.order.trailing_zeros().unwrap_or(0) as usize
    }

    /// Judges by Vₖ and Vₖ₊₁, for k = odd.
    fn passes(&self, [v, next]: [BigUint; 2]) -> bool {
        let (n, Some(p)) = (self.n, &self.p) else { return false };
        // γᵏ = ±1 exactly when Vₖ = ±2 and 2·Vₖ₊₁ = P·Vₖ, and γ²ᵏ = −1 exactly when Vₖ = 0.
        let is_unit = (v == 2u8.into() || &v + 2u8 == *n) && next * 2u8 % n == p * &v % n;
        let doubled = |v: &BigUint| Some((v * v + n - 2u8) % n);
        is_unit
            || std::iter::successors(Some(v), doubled).take(self.twos() - 1).any(|v| v.is_zero())
    }
}

fn verdicts(kernel: Kernel, tests: &[Strong<'_>]) -> Vec<bool> {
    let odd: Vec<_> = tests.iter().map(|test| Nat::from(&(&test.order >> test.twos()))).collect();
    let p: Vec<_> = tests.iter().map(|test| test.p.as_ref().unwrap_or(test.n)).collect();
    let moduli = Moduli::new(kernel, tests.iter().map(|test| test.n.into()));
    let terms = moduli.lucas(&p, &Vec::from_iter(&odd));
    tests.iter().zip(terms).map(|(test, terms)| test.passes(terms)).collect()
}

/// 1/Q − 2 mod n, for Q = (1 − D)/4 and the first D of 5, −7, 9, −11, … with (D/n) = −1. There is
/// none if the search for it shows that n is composite.
fn parameter(n: &BigUint) -> Option<BigUint> {
    for size in (5u64..).step_by(2) {
        // For a square, the search would never end.
        if size == 41 && n.sqrt().pow(2) == *n {
            break;
        }
        // D ≡ 1 (mod 4), so by reciprocity (D/n) = (n/|D|).
        match (n % size).to_u64()?.jacobi(&size) {
            1 => {}
            0 => break,
            _ => {
                let d = if size % 4 == 1 { BigInt::from(size) } else { -BigInt::from(size) };
                return Some((reduce(&((1 - d) / 4), n).modinv(n)? + n - 2u8) % n);
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use num_prime::{PrimalityTestConfig, PrimalityUtils};
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    /// The composites from 101 up to 100,000 that pass.
    fn pseudoprimes(stage: Stage) -> Vec<u64> {
        let odd: Vec<u64> = (101..100_000).step_by(2).collect();
        let verdicts = stage(Kernel::Portable, &odd.iter().map(|&n| n.into()).collect::<Vec<_>>());
        assert!(odd.iter().zip(&verdicts).all(|(&n, &passed)| passed || !is_prime64(n)));
        odd.into_iter()
            .zip(verdicts)
            .filter(|&(n, passed)| passed && !is_prime64(n))
            .map(|(n, _)| n)
            .collect()
    }

    #[test]
    fn each_half_is_fooled_by_exactly_the_known_pseudoprimes() {
        // OEIS A217255 and A001262.
        let lucas =
            [5459, 5777, 10877, 16109, 18971, 22499, 24569, 25199, 40309, 58519, 75077, 97439];
        let base_two = [
            2047, 3277, 4033, 4681, 8321, 15841, 29341, 42799, 49141, 52633, 65281, 74665, 80581,
            85489, 88357, 90751,
        ];
        assert_eq!(
            (pseudoprimes(pass_lucas), pseudoprimes(pass_base_two)),
            (lucas.into(), base_two.into())
        );
        let mut as_sequence = pseudoprimes(|kernel, numbers| {
            verdicts(kernel, &Vec::from_iter(numbers.iter().map(Strong::base_two)))
        });
        as_sequence.retain(|n| n % 3 != 0);
        assert_eq!((as_sequence, pseudoprimes(pass_both)), (base_two.into(), vec![]));
    }

    #[test]
    fn long_pseudoprimes_fool_one_half_and_not_the_whole() {
        // The product of twin primes is often a strong Lucas pseudoprime.
        let twins = (1u64 << 50..)
            .filter(|&p| is_prime64(p) && is_prime64(p + 2))
            .map(|p| BigUint::from(p) * (p + 2));
        let lucas: Vec<_> = twins.filter(|n| n.is_slprp(None, None)).take(3).collect();
        let base_two = [101u32, 257, 1021].map(|p| (BigUint::from(1u8) << p) - 1u8);
        for kernel in Kernel::supported() {
            assert_eq!(
                [pass_lucas(kernel, &lucas), pass_base_two(kernel, &base_two)],
                [[true; 3]; 2]
            );
            lucas
                .iter()
                .zip(&base_two)
                .for_each(|(a, b)| assert_eq!(test(kernel, [a, b]), [false; 2]));
        }
        assert_eq!(parameter(&BigUint::from(u64::MAX - 58).pow(2)), None);
    }

    #[test]
    fn agrees_with_num_prime() {
        let mut rng = StdRng::seed_from_u64(5);
        let oracle = |n: &BigUint| {
            num_prime::nt_funcs::is_prime(n, Some(PrimalityTestConfig::bpsw())).probably()
        };
        for halves in (1..20).chain(1..20) {
            let mut random = |halves| BigUint::new((0..halves).map(|_| rng.random()).collect());
            let prime = num_prime::nt_funcs::next_prime(&random(halves), None).unwrap();
            let numbers =
                [&prime, &random(halves), &random(20 - halves), &(&prime * &prime), &prime];
            let expected = numbers.map(oracle);
            for kernel in Kernel::supported() {
                assert_eq!(test(kernel, numbers), expected);
                assert_eq!(test(kernel, [&prime]), [true]);
                assert_eq!(test(kernel, [numbers[3], &prime]), [false, true]);
            }
        }
    }
}
