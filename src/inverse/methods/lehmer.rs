//! Lehmer's extended gcd: run Euclid's algorithm on the leading word of g and u for as long as
//! its quotients must be the true ones, then apply them all to the full numbers at once.
//!
//! One step is one pass over the full numbers, and takes about 30 bits off them. It is not in the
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

impl Method for Lehmer {
    const NAME: &str = "lehmer";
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
    trace.start(&["g", "u", "i", "v", "divisions"]);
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

/// How many divisions the leading words of g > u decide, and the matrix [a, b, c, d] that does
/// them all: the next g is |a·g − b·u| and the next u is |c·g − d·u|.
fn leading_divisions(g: &Nat, u: &Nat) -> (u32, [u64; 4]) {
    let dropped = g.bits().saturating_sub(64);
    let (mut g, mut u) = (g.window(dropped) as u64, u.window(dropped) as u64);
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    let mut divisions = 0;
    while u != 0 {
        // No entry exceeds the first g, so these cannot overflow.
        let (q, rest) = (g / u, g % u);
        let (next_c, next_d) = (a + q * c, b + q * d);
        // The dropped bits move each remainder by less than its row's larger entry. The quotient
        // is true if that can push `rest` neither below 0 nor up to u (Collins's condition).
        let certain = dropped == 0 || (rest >= next_d && u - rest >= next_d.saturating_add(d));
        if !certain || next_d >> 32 != 0 {
            break;
        }
        (g, u) = (u, rest);
        [a, b, c, d] = [c, d, next_c, next_d];
        divisions += 1;
    }
    (divisions, [a, b, c, d])
}
