//! The Fraction-Integer method (the paper's §3), in exact integers.
//!
//! # Why it works
//!
//! d is the inverse of e when e·d = 1 + k·n for some whole number k. Write k = r + 1, and divide by e:
//!
//! ```text
//! d = (n + 1)/e + r·(n/e)
//! ```
//!
//! Let s_f and d_f be the fractional parts of (n + 1)/e and of n/e. The sum above is whole exactly
//! when the fractional parts add up to a whole number i, that is, when s_f + r·d_f = i. Baghdad's
//! method tries each r. Since d_f < 1, there are fewer values of i than of r. So this method tries
//! i = 1, 2, … until r = (i − s_f)/d_f is whole. Then d = (n·(r + 1) + 1)/e.
//!
//! For 7 and 60, s_f = 5/7 and d_f = 4/7. The sums 5/7, 9/7, 13/7, 17/7, 21/7 reach i = 3 at r = 4.
//!
//! # In integers
//!
//! With s = (n + 1) mod e and f = n mod e, the fractions are s_f = s/e and d_f = f/e, and r is
//! (i·e − s)/f.
//!
//! One step is one i tried: about e/4 steps, on numbers no longer than e. Departures from print:
//! the brackets in s_f and d are corrected, s = 0 has an answer, and the search ends if there is no inverse.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("fraction")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), Some(3)));
//! # Ok::<(), rsalab::Error>(())
//! ```

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::arith::Nat;
use crate::inverse::gcd::no_inverse;
use crate::inverse::method::{Method, Recorder, Solution, cells, words};
use crate::inverse::residue::{Residue, step_cost};
use crate::inverse::{InverseError, Problem};

pub(crate) struct Fraction;

const REASON: &str = "This is the method of the paper “Fast Fraction-Integer Method for Computing \
    Multiplicative Inverse”.\n\
    Why it works: d is the inverse when $e·d = 1 + k·n$ for some whole number k. With $k = r + 1$, \
    that says $d = (n + 1)/e + r·(n/e)$.\n\
    This sum is whole exactly when its fractional parts add up to a whole number i: \
    $s_f + r·d_f = i$. Here $s_f$ is the fractional part of $(n + 1)/e$, and $d_f$ is the \
    fractional part of $n/e$.";

const LEGEND: &str = "Since $d_f$ is below 1, there are fewer values of i to try than of r. Each row \
    takes the next i and works out $r = (i − s_f)/d_f$, until r is whole.";

impl Method for Fraction {
    const NAME: &str = "fraction";
    const STEP: &str = "one i that is tried";
    const DESCRIPTION: &str = "the paper's Fraction-Integer method, exactly; about e/4 small steps";
    const ALWAYS_FINISHES: bool = false;

    fn solve(problem: &Problem<'_>, trace: &mut impl Recorder) -> Solution {
        solve_with(problem, trace, |s, f, trace| {
            // r is whole when f divides i·e − s, that is, when i·e mod f = s mod f.
            let e = problem.e;
            let n = problem.n;
            let row = |i: u64| {
                cells![
                    i,
                    format_args!("{s}/{e}"),
                    format_args!("{f}/{e}"),
                    decimal(&(e * i - s), f)
                ]()
            };
            match [e, s, f].map(ToPrimitive::to_u64) {
                [Some(e), Some(s), Some(f)] => search(problem, 0, [e % f, s % f, f], trace, row),
                _ => search(
                    problem,
                    Nat::small(0, n),
                    [&(e % f), &(s % f), f].map(Nat::from),
                    trace,
                    row,
                ),
            }
        })
    }
}

/// The first i with i·e mod f = s, where e and s are already reduced modulo f.
fn search<R: Residue>(
    problem: &Problem<'_>,
    mut multiple: R,
    [e, s, f]: [R; 3],
    trace: &mut impl Recorder,
    row: impl Fn(u64) -> Vec<String>,
) -> Result<u64, InverseError> {
    let max_steps = problem.budget(step_cost(words(problem.e)));
    for i in 1..=max_steps {
        multiple.advance(&e, &f);
        trace.row(|| row(i));
        if multiple == s {
            return Ok(i);
        }
        if multiple.equals(0) {
            // The remainders have started to repeat, so there is no inverse.
            return Err(no_inverse(problem));
        }
    }
    Err(InverseError::BudgetSpent { max_steps })
}

/// The method before and after its loop. `find_i` is given s and f, both nonzero.
pub(super) fn solve_with<T: Recorder>(
    problem: &Problem<'_>,
    trace: &mut T,
    find_i: impl FnOnce(&BigUint, &BigUint, &mut T) -> Result<u64, InverseError>,
) -> Solution {
    let e = problem.e;
    let n = problem.n;
    let f = problem.n_mod_e();
    if f.is_zero() {
        return Err(no_inverse(problem));
    }
    let s = &f + 1u8;
    trace.open(|| {
        format!(
            "{REASON}\n$s_f = ((n + 1) mod e)/e = ({} mod {e})/{e} = {}/{e}$\n\
             $d_f = (n mod e)/e = ({n} mod {e})/{e} = {f}/{e}$",
            n + 1u8,
            &s % e
        )
    });
    trace.start(&["i", "s_f", "d_f", "r"], LEGEND);
    if s == *e {
        let d = problem.d_from(&1u8.into());
        trace.close(|| ["s_f = 0".into(), format!("d = (n + 1)/e = ({n} + 1)/{e} = {d}")]);
        return Ok((d, 0));
    }

    let i = find_i(&s, &f, trace)?;
    let (r, rest) = (e * i - s).div_rem(&f);
    if !rest.is_zero() {
        // Only the floating-point search can stop at an r that merely looks whole.
        return Err(InverseError::PrecisionLost);
    }
    let d = problem.d_from(&(&r + 1u8));
    trace.close(|| [format!("d = (n·(r + 1) + 1)/e = ({n}·({r} + 1) + 1)/{e} = {d}")]);
    Ok((d, i))
}

/// A quotient to five places, marked if there are more.
fn decimal(numerator: &BigUint, denominator: &BigUint) -> String {
    let (whole, rest) = numerator.div_rem(denominator);
    let (places, beyond) = (rest * 100_000u32).div_rem(denominator);
    let text = format!("{whole}.{places:05}");
    if beyond.is_zero() {
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    } else {
        text + "…"
    }
}
