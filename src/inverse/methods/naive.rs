//! Sequential search (the paper's §1): try d = 1, 2, … until e·d mod n = 1.
//!
//! One step is one d tried, so it takes d steps, about n/2. Each product is the last one plus e.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("naive")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), Some(43)));
//! # Ok::<(), rsalab::Error>(())
//! ```

use num_traits::ToPrimitive;

use crate::arith::Nat;
use crate::inverse::gcd::no_inverse;
use crate::inverse::method::{Method, Recorder, Solution, cells, words};
use crate::inverse::residue::{Residue, step_cost};
use crate::inverse::{InverseError, Problem};

pub(crate) struct Naive;

const LEGEND: &str = "Each row tries the next d, until $e·d mod n$ is 1.";

impl Method for Naive {
    const NAME: &str = "naive";
    const STEP: &str = "one d that is tried";
    const DESCRIPTION: &str = "tries d = 1, 2, …; about n/2 steps, so only for a small n";
    const ALWAYS_FINISHES: bool = false;

    fn solve(problem: &Problem<'_>, trace: &mut impl Recorder) -> Solution {
        Self::screen(problem)?;
        let e = problem.e;
        let n = problem.n;
        match (e.to_u64(), n.to_u64()) {
            (Some(e), Some(n)) => search(problem, 0, &e, &n, trace),
            _ => search(problem, Nat::small(0, n), &e.into(), &n.into(), trace),
        }
    }

    /// e·d must pass n before it can leave a remainder of 1, so d is more than n/e.
    fn screen(problem: &Problem<'_>) -> Result<(), InverseError> {
        let max_steps = budget(problem);
        if problem.e * max_steps < *problem.n {
            Err(InverseError::BudgetSpent { max_steps })
        } else {
            Ok(())
        }
    }
}

fn search<R: Residue>(
    problem: &Problem<'_>,
    mut product: R,
    e: &R,
    n: &R,
    trace: &mut impl Recorder,
) -> Solution {
    let max_steps = budget(problem);
    trace.start(&["d", "e·d mod n"], LEGEND);
    for d in 1..=max_steps {
        product.advance(e, n);
        trace.row(cells![d, product]);
        if product.equals(1) {
            trace.close(|| [format!("d = {d}")]);
            return Ok((d.into(), d));
        }
        if product.equals(0) {
            // Every remainder has now been seen once, so there is no inverse.
            return Err(no_inverse(problem));
        }
    }
    Err(InverseError::BudgetSpent { max_steps })
}

fn budget(problem: &Problem<'_>) -> u64 {
    problem.budget(step_cost(words(problem.n)))
}
