//! Arazi's formula: where the paper's idea leads.
//!
//! Baghdad and Fraction-Integer both search for the k that makes 1 + k·n a multiple of e. That k
//! is −n⁻¹ mod e, an inverse of numbers no longer than e, so Euclid's algorithm finds it in
//! machine words. The full-size work is one remainder, one product and one exact division.
//!
//! One step is one division of the small inverse. An e of more than a word goes to Lehmer's
//! method for that inverse, and the steps are then Lehmer's.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("arazi")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), Some(3)));
//! # Ok::<(), rsalab::Error>(())
//! ```

use num_traits::ToPrimitive;

use super::lehmer::Lehmer;
use crate::inverse::method::{Method, Recorder, Solution, cells};
use crate::inverse::{InverseError, Problem};

pub(crate) struct Arazi;

const LEGEND: &str = "This is Euclid's algorithm on e and $n mod e$. g and u are the last two \
    remainders, with $g ≡ i·n$ and $u ≡ v·n$ modulo e. Each row is made from the row above it. \
    q is the quotient of g by u in the row above, and that row's $g − q·u$ and $i − q·v$ become u and v.";

impl Method for Arazi {
    const NAME: &str = "arazi";
    const STEP: &str = "one division, and the first row has the starting values";
    const DESCRIPTION: &str = "d = (1 + k·n)/e with k = −n⁻¹ mod e; the fastest when e is short";

    fn solve(problem: &Problem<'_>, trace: &mut impl Recorder) -> Solution {
        let e = problem.e;
        let n = problem.n;
        let f = problem.n_mod_e();
        let (k, steps) = match (f.to_u64(), e.to_u64()) {
            (Some(f), Some(e)) => {
                invert_word(f, e, trace).map(|(i, steps)| ((e - i).into(), steps))?
            }
            _ => Lehmer::solve(&Problem { e: &f, n: e, max_steps: None }, trace)
                .map(|(i, steps)| (e - i, steps))?,
        };
        let d = problem.d_from(&k);
        trace.close(|| {
            [format!("k = −i mod e = {k}"), format!("d = (1 + k·n)/e = (1 + {k}·{n})/{e} = {d}")]
        });
        Ok((d, steps))
    }
}

/// f⁻¹ mod e, by Euclid's algorithm.
fn invert_word(f: u64, e: u64, trace: &mut impl Recorder) -> Result<(u64, u64), InverseError> {
    let mut g = e;
    let mut u = f;
    let mut i = 0i128;
    let mut v = 1i128;
    trace.start(&["g", "u", "i", "v", "q"], LEGEND);
    trace.row(cells![g, u, i, v, 0]);
    let mut steps = 0;
    while u != 0 {
        let q = g / u;
        (g, u, i, v) = (u, g % u, v, i - i128::from(q) * v);
        steps += 1;
        trace.row(cells![g, u, i, v, q]);
    }
    if g != 1 {
        return Err(InverseError::NoInverse { gcd: g.into() });
    }
    let inverse = if i < 0 { i + i128::from(e) } else { i };
    Ok((inverse as u64, steps))
}
