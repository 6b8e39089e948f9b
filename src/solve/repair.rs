//! A valid key from a damaged one.

use num_bigint::BigUint;

use super::{Given, Solver};
use crate::error::{Error, Result};
use crate::explain::Working;
use crate::key::{PrivateKey, PrivateNumbers};

/// Sets of numbers to trust, best first. In each, d vouches for the public key.
const SURE: [&str; 5] = ["n e d p q", "n e d p", "n e d q", "n e d", "e d p q"];
/// For when d is wrong too.
const LIKELY: [&str; 6] = ["n e p", "n e q", "n e dP", "n e dQ", "e p q dP", "e p q dQ"];

/// The key, and the names of the numbers that had to change.
pub(crate) fn repair(
    n: &BigUint,
    e: &BigUint,
    x: &PrivateNumbers,
) -> Result<(PrivateKey, Vec<&'static str>)> {
    let from = |names: &str| {
        let take = |name, number: BigUint| {
            names.split(' ').any(|trusted| trusted == name).then_some(number)
        };
        let given = Given {
            n: take("n", n.clone()),
            e: take("e", e.clone()),
            d: take("d", x.d()).map(Into::into),
            p: take("p", x.p()),
            q: take("q", x.q()),
            phi: None,
            dp: take("dP", x.dp()),
            dq: take("dQ", x.dq()),
        };
        Some(Solver::new().solve(&given, &mut Working::notices_only()).ok()?.key)
    };
    // A wrong d has an inverse too, but in a real-sized key it would not be short.
    let short_e = |key: &PrivateKey| n.bits() > 96 && key.public_key().e().bits() <= 33;
    let key = (SURE.into_iter().find_map(from))
        .or_else(|| from("n d p q").filter(short_e))
        .or_else(|| LIKELY.into_iter().find_map(from))
        .or_else(|| from("n d p q"))
        .ok_or_else(|| {
            Error::InvalidKey("too few of its numbers agree with each other to rebuild it".into())
        })?;

    let public = [("n", n == key.public_key().n()), ("e", e == key.public_key().e())];
    let private = x.all().into_iter().zip(key.numbers().all()).map(|(old, new)| old == new);
    let same =
        public.into_iter().chain(["d", "p", "q", "dP", "dQ", "qInv"].into_iter().zip(private));
    let changed = same.filter(|(_, same)| !same).map(|(name, _)| name).collect();
    Ok((key, changed))
}
