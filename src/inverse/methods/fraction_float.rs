//! The Fraction-Integer method in 64-bit floating point, as the paper's §3.2 discusses.
//!
//! The steps are those of the exact method. Testing "r is an integer" by equality fails as early
//! as e = 3, n = 4. But r is a multiple of 1/f, so this accepts an r within 0.5/f of an integer.
//! That holds until round-off in r reaches the same size, when e has about 27 bits. A false
//! match or a missed one is reported as lost precision, never returned.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("fraction-float")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), Some(3)));
//! # Ok::<(), rsalab::Error>(())
//! ```

use num_traits::ToPrimitive;

use super::fraction::solve_with;
use crate::inverse::method::{Method, Recorder, Solution, cells};
use crate::inverse::{InverseError, Problem};

pub(crate) struct FractionFloat;

impl Method for FractionFloat {
    const NAME: &str = "fraction-float";
    const STEP: &str = "one i that is tried";
    const DESCRIPTION: &str = "Fraction-Integer in floating point; loses precision from e ≈ 2^27";
    const ALWAYS_FINISHES: bool = false;

    fn solve(problem: &Problem<'_>, trace: &mut impl Recorder) -> Solution {
        solve_with(problem, trace, |s, f, trace| {
            let exact = |x: &num_bigint::BigUint| x.to_i64().filter(|&x| x < WHOLE as i64);
            let [Some(e), Some(s), Some(f)] = [problem.e, s, f].map(exact) else {
                return Err(InverseError::PrecisionLost);
            };
            let s_f = s as f64 / e as f64;
            let d_f = f as f64 / e as f64;
            let tolerance = 0.5 / f as f64;

            // If there is an inverse, the search finds it by i = f. So it can stop there.
            let max_steps = problem.budget(2);
            let last = f.min(max_steps.try_into().unwrap_or(i64::MAX));
            for i in 1..last + 1 {
                let r = (i as f64 - s_f) / d_f;
                trace.row(cells![
                    i,
                    format_args!("{s_f:.5}"),
                    format_args!("{d_f:.5}"),
                    format_args!("{r:.5}")
                ]);
                let nearest = (r + WHOLE) - WHOLE;
                if (r - nearest).abs() < tolerance {
                    return Ok(i as u64);
                }
            }
            Err(if last < f {
                InverseError::BudgetSpent { max_steps }
            } else {
                InverseError::PrecisionLost
            })
        })
    }
}

/// From 2⁵² up, an `f64` has no fraction. Adding it and taking it away therefore rounds to a
/// whole number, without the library call that `round` is on many processors.
const WHOLE: f64 = (1u64 << 52) as f64;
