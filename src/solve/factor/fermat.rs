//! Fermat's method: n = a² − b² = (a + b)·(a − b). It takes about (p − q)²/(8·√n) steps.

use num_traits::ToPrimitive;

use super::search::{Factor, Flaw, Miss, Search};
use crate::explain::Working;

/// A square is a square modulo anything, and each of these rules out about half of the steps.
const MODULI: [u32; 22] =
    [64, 63, 65, 121, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89];

pub(super) fn find(search: &Search<'_>, steps: u32, working: &mut Working) -> Result<Factor, Miss> {
    let (n, first) = (search.n, (search.n - 1u8).sqrt() + 1u8);
    let possible = MODULI.map(|m| {
        let [first, n] = [&first, n].map(|x| (x % m).to_u32().unwrap_or(0));
        let squares = (0..m).fold(0u128, |set, x| set | 1 << (x * x % m));
        let passes = |step: &u32| squares >> (((first + step).pow(2) + m - n) % m) & 1 == 1;
        (0..m).filter(passes).fold(0u128, |set, step| set | 1 << step)
    });
    let survives =
        |step: &u32| MODULI.iter().zip(&possible).all(|(m, set)| set >> (step % m) & 1 == 1);
    let attempt = |step: u32| {
        let a = &first + step;
        let excess = &a * &a - n;
        (a, Some(excess.sqrt()).filter(|b| b * b == excess), excess)
    };
    let found = (0..steps).filter(survives).find_map(|step| {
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
    Ok(factor.showing(Flaw::CloseFactors))
}
