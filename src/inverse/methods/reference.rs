//! `num-bigint`'s `modinv`: an independent reference, with no steps to show.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("num-bigint")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), None));
//! # Ok::<(), rsalab::Error>(())
//! ```

use crate::inverse::gcd::no_inverse;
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
}
