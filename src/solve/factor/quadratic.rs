//! Factoring n when φ(n) is known. That gives p + q, and n is p·q, so p and q solve a quadratic
//! equation.

use num_bigint::BigUint;
use num_traits::CheckedSub;

use super::search::{Factor, FactorSearch, Miss};
use crate::error::Advised;
use crate::error::Quantity::{N, Phi};
use crate::explain::Working;

pub(super) fn find(
    search: &FactorSearch<'_>,
    _: u32,
    working: &mut Working,
) -> Result<Factor, Miss> {
    let factor =
        solve(search, search.given.phi.as_ref().ok_or(Miss::Inapplicable)?).ok_or_else(|| {
            let how = "no whole p and q have p·q = n and (p − 1)·(q − 1) = φ";
            Miss::Refuted(
                Advised::invalid(&[Phi, N], format!("φ does not agree with n: {how}")).into(),
            )
        })?;
    working.section("Finding the primes from n and $φ(n)$");
    show(&factor, working);
    Ok(factor)
}

pub(super) fn solve(search: &FactorSearch<'_>, phi: &BigUint) -> Option<Factor> {
    let sum = (search.n + 1u8).checked_sub(phi)?;
    let root = (&sum * &sum).checked_sub(&(search.n * 4u8))?.sqrt();
    search
        .divide(&((&sum + root) / 2u8))
        .filter(|factor| factor.pair().iter().sum::<BigUint>() == sum)
}

pub(super) fn show(factor: &Factor, working: &mut Working) {
    let [p, q] = factor.pair();
    let sum = p + q;
    let root = p - q;
    working.line(format_args!(
        "The primes have the product n and the sum $s = n − φ(n) + 1 = {sum}$."
    ));
    working.line("So they are the two roots of $x² − s·x + n$.");
    working.line(format_args!("$r = √(s² − 4·n) = √({}) = {root}$", &root * &root));
    working.line(format_args!("$(s + r)/2 = {p}$, and $(s − r)/2 = {q}$"));
}
