//! `num-bigint`'s `modinv`: an independent reference, with no steps to show.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("num-bigint")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), None));
//! # Ok::<(), rsalab::Error>(())
//! ```

use num_bigint::{BigInt, BigUint};

use crate::inverse::gcd::{gcd, no_inverse};
use crate::inverse::{Backend, Inverse, InverseError, Problem};

pub(crate) struct NumBigint;

impl Backend for NumBigint {
    fn name(&self) -> &str {
        "num-bigint"
    }

    fn description(&self) -> &str {
        "that crate's modinv, as the reference; counts no steps"
    }

    fn always_finishes(&self) -> bool {
        true
    }

    fn invert(&self, problem: &Problem<'_>) -> Result<Inverse, InverseError> {
        let d = problem.e.modinv(problem.n).ok_or_else(|| no_inverse(problem))?;
        Ok(Inverse::new(d, None))
    }

    fn invert_unreduced(&self, e: &BigInt, n: &BigUint) -> Result<Inverse, InverseError> {
        let d = e.modinv(&n.clone().into());
        let d = d.ok_or_else(|| InverseError::NoInverse { gcd: gcd(e.magnitude(), n) })?;
        Ok(Inverse::new(d.into_parts().1, None))
    }
}
