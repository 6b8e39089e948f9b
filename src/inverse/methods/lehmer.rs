//! Lehmer's extended gcd: run Euclid's algorithm on the leading words of g and u for as long as
//! its quotients must be the true ones, then apply them all to the full numbers at once.
//!
//! One step is one pass over the full numbers, and takes about 60 bits off them. It is not in the
//! paper. It is the method to use when both operands are long.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("lehmer")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), Some(1)));
//! # Ok::<(), rsalab::Error>(())
//! ```

use num_bigint::BigUint;

use crate::arith::Nat;
use crate::inverse::Problem;
use crate::inverse::method::{Method, Recorder, Solution, Untraced, cells};
use crate::inverse::remainders::Remainders;

pub(crate) struct Lehmer;

const LEGEND: &str = "g and u are the last two remainders of Euclid's algorithm, and i and v the \
    multiples of the first u that they equal, modulo the first g. Each row makes \
    as many divisions at once as the leading bits decide.";

impl Method for Lehmer {
    const NAME: &str = "lehmer";
    const STEP: &str = "one pass over the full numbers, and the first row has the starting values";
    const DESCRIPTION: &str = "Euclid on leading words; the fastest when e is long";

    fn solve(problem: &Problem<'_>, trace: &mut impl Recorder) -> Solution {
        let (x, steps) = run(problem.e, problem.n, trace);
        Ok((x.finish(problem.n, trace)?, steps))
    }
}

/// gcd(e, n), for e < n.
pub(crate) fn gcd(e: &BigUint, n: &BigUint) -> BigUint {
    run(e, n, &mut Untraced).0.g.to_big()
}

fn run(e: &BigUint, n: &BigUint, trace: &mut impl Recorder) -> (Remainders, u64) {
    let mut x = Remainders::new(e, n);
    let mut q = Nat::small(0, n);
    trace.start(&["g", "u", "i", "v", "divisions"], LEGEND);
    trace.row(cells![x.g, x.u, x.signed_i(), x.signed_v(), ""]);

    let mut steps = 0;
    while !x.u.is_zero() {
        let (divisions, [a, b, c, d]) = leading_divisions(&x.g, &x.u);
        if divisions == 0 {
            x.divide(&mut q);
        } else {
            // Each division exchanges the rows of the matrix, and with them the signs.
            let odd = divisions % 2 == 1;
            let matrix = if odd { [c, d, a, b] } else { [a, b, c, d] };
            Nat::mix_differences(&mut x.g, &mut x.u, matrix);
            Nat::mix_sums(&mut x.i, &mut x.v, matrix);
            if odd {
                x.swap();
            }
        }
        steps += 1;
        trace.row(cells![x.g, x.u, x.signed_i(), x.signed_v(), divisions.max(1)]);
    }
    (x, steps)
}

/// Some divisions, and the matrix [a, b, c, d] that does them all: the next g is |a·g − b·u| and the
/// next u is |c·g − d·u|.
type Divisions = (u32, [u64; 4]);

/// The divisions that the leading 128 bits of g > u decide, in two runs on single words.
fn leading_divisions(g: &Nat, u: &Nat) -> Divisions {
    let dropped = g.bits().saturating_sub(128);
    let g = g.window(dropped);
    let u = u.window(dropped);
    let excess = |x: u128| 64u32.saturating_sub(x.leading_zeros());
    let shift = excess(g);
    let (first, [a, b, c, d]) =
        word_divisions((g >> shift) as u64, (u >> shift) as u64, u64::from(shift > 0));
    if first == 0 || shift == 0 {
        return (first, [a, b, c, d]);
    }
    // The true differences are short, so their low 128 bits are all of them.
    let difference =
        |x: u64, y: u64| g.wrapping_mul(x.into()).wrapping_sub(u.wrapping_mul(y.into()));
    let [g, u] = match first % 2 {
        0 => [difference(a, b), difference(c, d).wrapping_neg()],
        _ => [difference(a, b).wrapping_neg(), difference(c, d)],
    };
    // The bits dropped at first have grown by at most 31, so this keeps their error within one unit.
    // Cut to one word again, each number is off by between −1 and 2. So a remainder is off by less
    // than three times the largest entry of its row of the matrix.
    let shift = excess(g).max(31);
    let (second, [e, f, h, i]) = word_divisions((g >> shift) as u64, (u >> shift) as u64, 3);
    (first + second, [e * a + f * c, e * b + f * d, h * a + i * c, h * b + i * d])
}

/// Euclid's algorithm on words, for as long as its quotients must be the true ones and its matrix
/// stays below 2³¹. A remainder may be off by less than `doubt` times its row's larger entry.
#[inline(always)]
fn word_divisions(mut g: u64, mut u: u64, doubt: u64) -> Divisions {
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    let mut divisions = 0;
    while u != 0 {
        // No entry exceeds the first g, so these cannot overflow.
        let q = g / u;
        let rest = g % u;
        let next_c = a + q * c;
        let next_d = b + q * d;
        // The quotient is true if the error can push `rest` neither below 0 nor up to u, which is
        // Collins's condition.
        if next_d >> 31 != 0 || rest < doubt * next_d || u - rest < doubt * (next_d + d) {
            break;
        }
        (g, u) = (u, rest);
        [a, b, c, d] = [c, d, next_c, next_d];
        divisions += 1;
    }
    (divisions, [a, b, c, d])
}
