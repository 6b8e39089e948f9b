//! The Baghdad method (the paper's §2.4): add n to the numerator 1 + k·n until e divides it.
//!
//! One step is one k tried: about e/2 steps, each a division of a full-size number. The listing
//! feeds the quotient back in where it should keep the numerator; this follows the paper's table.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("baghdad")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), Some(5)));
//! # Ok::<(), rsalab::Error>(())
//! ```

use crate::arith::{Nat, WordModulus};
use crate::inverse::gcd::no_inverse;
use crate::inverse::method::{Method, Recorder, Solution, cells, words};
use crate::inverse::{InverseError, Problem};

pub(crate) struct Baghdad;

const LEGEND: &str = "Each row adds n to the last numerator, which starts at 1, and tries that \
                      over e as d. The result says whether it is whole.";

impl Method for Baghdad {
    const NAME: &str = "baghdad";
    const STEP: &str = "one sum that is tried";
    const DESCRIPTION: &str = "adds n to 1 until e divides the sum; about e/2 full-size steps";
    const ALWAYS_FINISHES: bool = false;

    fn solve(problem: &Problem<'_>, trace: &mut impl Recorder) -> Solution {
        let e = Nat::from(problem.e);
        let n = Nat::from(problem.n);
        let quotient_words = words(problem.n) - words(problem.e) + 2;
        let max_steps = problem.budget(24 + quotient_words * (8 + 2 * words(problem.e)));

        let mut rest = Nat::small(0, problem.n);
        let mut quotient = Nat::small(0, problem.n);
        let one_word = e.to_word().map(WordModulus::new);
        let mut e_divides = |numerator: &Nat| match one_word {
            Some(e) => e.remainder(numerator.words()) == 0,
            None => {
                rest.copy_from(numerator);
                rest.reduce(&e, &mut quotient);
                rest.is_zero()
            }
        };

        let mut numerator = Nat::small(1, problem.n);
        trace.start(&["d", "result"], LEGEND);
        for k in 1..=max_steps {
            numerator += &n;
            let whole = e_divides(&numerator);
            trace.row(cells![
                format_args!("({} + {n})/{e}", numerator.to_big() - problem.n),
                if whole { "integer" } else { "not integer" }
            ]);
            if whole {
                let d = numerator.to_big() / problem.e;
                trace.close(|| [format!("d = {numerator}/{e} = {d}")]);
                return Ok((d, k));
            }
            if e.to_word().is_some_and(|e| k == e - 1) {
                // Every k below e has been tried, and from here the remainders only repeat.
                return Err(no_inverse(problem));
            }
        }
        Err(InverseError::BudgetSpent { max_steps })
    }
}
