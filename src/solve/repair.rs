//! Repairing a damaged key: first its primes are found, and then its exponents.

use num_bigint::BigUint;

use super::given::Given;
use super::solver::Solver;
use crate::error::Quantity::{self, *};
use crate::error::{Error, Result};
use crate::explain::Working;
use crate::key::{PrivateKey, PrivateNumbers};
use crate::prose::is_classroom;

/// Numbers that may give the primes, best first. Factoring n comes after them all.
#[rustfmt::skip]
const SOURCES: &[&[Quantity]] = &[
    &[N, P], &[N, Q], &[N, E, D], &[E, D, P, Q], &[N, E, Dp], &[N, E, Dq], &[E, P, Q, Dp],
    &[E, P, Q, Dq], &[N, D, Dp], &[N, D, Dq], &[N, D], &[N, Dp], &[N, Dq], &[N, E], &[P, Q],
];

/// The key, and the names of the numbers that had to change. Only with `may_be_slow` is a long n factored.
pub(crate) fn repair(
    n: &BigUint,
    e: &BigUint,
    x: &PrivateNumbers,
    may_be_slow: bool,
) -> Result<(PrivateKey, Vec<&'static str>)> {
    let only = |trusted: &[Quantity]| {
        let take =
            |name, number: BigUint| if trusted.contains(&name) { Some(number) } else { None };
        let n = take(N, n.clone());
        let e = take(E, e.clone());
        let d = take(D, x.d()).map(Into::into);
        let (p, q, dp, dq) = (take(P, x.p()), take(Q, x.q()), take(Dp, x.dp()), take(Dq, x.dq()));
        Given { n, e, d, p, q, phi: None, dp, dq }
    };
    let solve = |solver: Solver<'_>, given| {
        Some(solver.solve(&given, &mut Working::notices_only()).ok()?.key)
    };
    let found = (SOURCES.iter().find_map(|source| solve(Solver::new().quick(), only(source))))
        .or_else(|| may_be_slow.then(|| solve(Solver::new(), only(&[N])))?);
    let key = found.and_then(|found| {
        let p = Some(found.numbers().p());
        let q = Some(found.numbers().q());
        let from = |trusted: &[_]| {
            solve(Solver::new(), Given { p: p.clone(), q: q.clone(), ..only(trusted) })
        };
        // A wrong d has an inverse too, but in a real-sized key it would not be short.
        let short_e = |key: &PrivateKey| !is_classroom(n) && key.public_key().e().bits() <= 33;
        let others: [&[_]; 5] = [&[E], &[D], &[Dp, Dq], &[Dp], &[Dq]];
        let short = || others[1..].iter().find_map(|trusted| from(trusted).filter(short_e));
        from(&[E, D]).or_else(short).or_else(|| others.into_iter().find_map(from))
    });
    let key = key.ok_or_else(|| {
        Error::InvalidKey("too few of its numbers agree with each other to rebuild it".into())
    })?;

    let public = [("n", n == key.public_key().n()), ("e", e == key.public_key().e())];
    let private = x.all().into_iter().zip(key.numbers().all()).map(|(old, new)| old == new);
    let same =
        public.into_iter().chain(["d", "p", "q", "dP", "dQ", "qInv"].into_iter().zip(private));
    let changed = same.filter(|(_, same)| !same).map(|(name, _)| name).collect();
    Ok((key, changed))
}
