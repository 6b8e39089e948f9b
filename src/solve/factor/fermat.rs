//! Fermat's method: n = a² − b² = (a + b)·(a − b). It takes about (p − q)²/(8·√n) steps.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::search::{Factor, FactorSearch, Miss, Weakness};
use crate::explain::Working;

/// A square is a square modulo anything, and each of these rules out about half of the steps.
const MODULI: [u32; 22] =
    [64, 63, 65, 121, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89];

pub(super) fn find(
    search: &FactorSearch<'_>,
    steps: u32,
    working: &mut Working,
) -> Result<Factor, Miss> {
    let (n, first) = (search.n, (search.n - 1u8).sqrt() + 1u8);
    let attempt = |step: u32| {
        let a = &first + step;
        let excess = &a * &a - n;
        (a, Some(excess.sqrt()).filter(|b| b * b == excess), excess)
    };
    let found = possible_steps(n, &first, steps).find_map(|step| {
        let (a, Some(b), _) = attempt(step) else { return None };
        Some((step, search.divide(&(&a + &b))?, a, b))
    });
    let (last, factor, a, b) = found.ok_or_else(|| {
        Miss::Withstood(format!("2^{} steps of Fermat's method for close primes", steps.ilog2()))
    })?;

    working.section("Finding close primes by Fermat's method");
    working.rows(
        format_args!(
            "Each row counts a up by one, from $⌈√n⌉ = {first}$, until $a² − n$ is a square, $b²$."
        ),
        &["a", "a² − n", "b"],
        u64::from(last) + 1,
        |step| {
            let (a, b, excess) = attempt(step as u32);
            vec![a.to_string(), excess.to_string(), b.map(|b| b.to_string()).unwrap_or_default()]
        },
    );
    working.line(format_args!("$n = ({a} + {b})·({a} − {b}) = {}·{}$", &a + &b, &a - &b));
    Ok(factor.showing(Weakness::CloseFactors))
}

/// The steps below `limit` at which (first + step)² − n is a square modulo all of [`MODULI`]. They are
/// tried 64 at a time, as the bits of a word.
fn possible_steps(n: &BigUint, first: &BigUint, limit: u32) -> impl Iterator<Item = u32> {
    let tables = Vec::from_iter(MODULI.map(|m| (m, words_modulo(m, n, first))));
    let in_word = move |start: u32| {
        let narrow = |word: u64, (m, table): &(u32, Vec<u64>)| {
            Some(word & table[(start % m) as usize]).filter(|&word| word != 0)
        };
        let word = tables.iter().try_fold(u64::MAX, narrow)?;
        Some((0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| start + bit))
    };
    (0..limit).step_by(64).filter_map(in_word).flatten().take_while(move |&step| step < limit)
}

/// For each start below m, a word whose bit i says whether step start + i gives a square modulo m.
fn words_modulo(m: u32, n: &BigUint, first: &BigUint) -> Vec<u64> {
    let [first, n] = [first, n].map(|x| (x % m).to_u32().unwrap_or(0));
    let squares = (0..m).fold(0u128, |set, x| set | 1 << (x * x % m));
    let passes = |step: u32| squares >> (((first + step).pow(2) + m - n) % m) & 1 == 1;
    let slide = |word: &mut u64, step| {
        *word = *word >> 1 | u64::from(passes(step)) << 63;
        Some(*word)
    };
    (0..m + 63).scan(0, slide).skip(63).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_is_kept_exactly_when_each_modulus_allows_it() {
        for n in (15..1000u32).step_by(2) {
            let (first, limit) = ((n - 1).isqrt() + 1, n / 2);
            let allows = |step: &u32| {
                let excess = (first + step).pow(2) - n;
                MODULI.iter().all(|&m| (0..m).any(|x| x * x % m == excess % m))
            };
            let kept = Vec::from_iter(possible_steps(&n.into(), &first.into(), limit));
            assert_eq!(kept, Vec::from_iter((0..limit).filter(allows)), "{n}");
        }
    }
}
