//! Trial division on vectors of 52-bit limbs, with a few small primes in each lane.
//!
//! The primes of a lane multiply to M. A number with limbs xᵢ is congruent to Σ xᵢ·(2⁵²ⁱ mod M).
//! Two Montgomery steps shorten that sum to one limb, and one product tests the limb for each prime.

use std::array;

use zeroize::Zeroizing;

use super::Filter;
use super::montgomery::MAX_LANES;
use super::simd::{Limb, Simd};
use crate::arith::{Nat, inverse_mod_word_size};

const WIDTH: usize = 52;
const MASK: u64 = (1 << WIDTH) - 1;

/// Three primes of 17 bits fill a limb, with a bit to spare for the Montgomery steps.
const PRIMES_PER_LANE: usize = 3;

pub(super) fn filter<S: Simd>(simd: S, bits: usize, primes: &[u64]) -> Filter {
    let division = TrialDivision::new(simd, bits, primes);
    Box::new(move |x| division.admits(x))
}

struct TrialDivision<S: Simd> {
    simd: S,
    limbs: usize,
    rows: Vec<Row<S::Vector>>,
    /// For each row in turn, 2⁵²ⁱ mod M for each limb i.
    weights: Vec<S::Vector>,
}

/// The primes of one vector.
struct Row<V> {
    product: V,
    /// −M⁻¹ mod 2⁵².
    inverse: V,
    /// Multiplying by p⁻¹ mod 2⁵² takes each multiple k·p to k, and all else above the largest k.
    /// Each pair is p⁻¹, and the amount to add so that just those others carry out of the limb.
    tests: [[V; 2]; PRIMES_PER_LANE],
}

impl<S: Simd> TrialDivision<S> {
    /// For numbers of up to `bits` bits, and odd primes in rising order.
    fn new(simd: S, bits: usize, mut primes: &[u64]) -> Self {
        let mut groups = Vec::new();
        while !primes.is_empty() {
            let fits = |&count: &usize| primes[count - 1].pow(count as u32) < MASK / 2;
            let count = (1..=PRIMES_PER_LANE.min(primes.len())).rfind(fits).unwrap_or(1);
            groups.push(&primes[..count]);
            primes = &primes[count..];
        }

        let (limbs, mut weights) = (bits.div_ceil(WIDTH), Vec::new());
        weights.reserve_exact(groups.len().div_ceil(MAX_LANES) * limbs);
        let row = |groups: &[&[u64]]| {
            // A spare place repeats a prime, and a spare lane repeats a group.
            let groups: [_; MAX_LANES] = array::from_fn(|lane| groups[lane % groups.len()]);
            let products: [u64; MAX_LANES] = groups.map(|group| group.iter().product());
            let next = |last: &[u64; MAX_LANES]| {
                let shifted = |lane: usize| u128::from(last[lane]) << WIDTH;
                Some(array::from_fn(|lane| (shifted(lane) % u128::from(products[lane])) as u64))
            };
            let powers = std::iter::successors(Some([1; MAX_LANES]), next);
            weights.extend(powers.take(limbs).map(|lanes| simd.load(&lanes)));
            Row {
                product: simd.load(&products),
                inverse: simd
                    .load(&products.map(|m| inverse_mod_word_size(m).wrapping_neg() & MASK)),
                tests: array::from_fn(|i| {
                    let primes = groups.map(|group| group[i % group.len()]);
                    let inverses = primes.map(|p| inverse_mod_word_size(p) & MASK);
                    [inverses, primes.map(|p| MASK - MASK / p)].map(|lanes| simd.load(&lanes))
                }),
            }
        };
        let rows = groups.chunks(MAX_LANES).map(row).collect();
        Self { simd, limbs, rows, weights }
    }

    /// Whether none of the primes divides x.
    fn admits(&self, x: &Nat) -> bool {
        let limbs = (0..self.limbs).map(|i| x.window(i * WIDTH) as u64 & MASK);
        let (simd, x, mut admitted) = (self.simd, Zeroizing::new(Vec::from_iter(limbs)), true);
        simd.enable(
            #[inline(always)]
            || {
                let limb = Limb::new(simd, WIDTH);
                for (row, weights) in self.rows.iter().zip(self.weights.chunks_exact(x.len())) {
                    let mut sum = [limb.zero; 2];
                    for (&x, &weight) in x.iter().zip(weights) {
                        sum = simd.multiply_add(sum, simd.load(&[x; MAX_LANES]), weight);
                    }
                    // Dividing by 2⁵² modulo M changes no factor in common with M.
                    for _ in 0..2 {
                        let quotient = simd.multiply_low(sum[0], row.inverse, limb.mask);
                        let [low, high] = simd.multiply_add(sum, quotient, row.product);
                        sum = [simd.add(high, limb.split(low).1), limb.zero];
                    }
                    let mut carries = simd.load(&[1 << WIDTH; MAX_LANES]);
                    for [inverse, offset] in row.tests {
                        let quotient = simd.multiply_low(sum[0], inverse, limb.mask);
                        carries = simd.and(carries, simd.add(quotient, offset));
                    }
                    if (0..MAX_LANES).fold(!0, |all, lane| all & simd.lane(carries, lane)) == 0 {
                        admitted = false;
                        break;
                    }
                }
            },
        );
        admitted
    }
}
