//! Powers that take long enough to need a warning and a progress bar.

use crate::error::Result;
use crate::explain::Working;
use crate::{BigInt, BigUint, power};

/// What to say first, if this power is slow.
pub fn warning(x: &BigInt, n: &BigUint) -> Option<String> {
    power::is_slow(x.magnitude(), n).then(|| {
        format!(
            "this power needs {} squarings of a {}-bit number, which may take minutes",
            x.bits(),
            n.bits()
        )
    })
}

/// [`power`](crate::textbook::power), with a call to `tick` after each squaring of a slow power.
pub fn watched(
    b: &BigInt,
    x: &BigInt,
    n: &BigUint,
    working: &mut Working,
    tick: &dyn Fn(),
) -> Result<BigUint> {
    power::watched_power(b, x, n, working, tick)
}
