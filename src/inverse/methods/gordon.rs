//! Gordon's method (the paper's §2.3): Euclid's algorithm with each quotient rounded down to a
//! power of two, so that shifts replace division and multiplication.
//!
//! One step is one pass of Repeat, and the steps grow with log n. Two departures from print:
//! `v ← t` runs on every pass, not only when p = 1; and s comes from the lengths of g and u, where
//! the listing doubles t one bit at a time. A trace shows the last four of those doublings.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("gordon")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), Some(4)));
//! # Ok::<(), rsalab::Error>(())
//! ```

use crate::arith::Nat;
use crate::inverse::Problem;
use crate::inverse::method::{Method, Recorder, Solution, cells};
use crate::inverse::remainders::Remainders;

pub(crate) struct Gordon;

const LEGEND: &str = "g and u are two remainders, with $g ≡ i·e$ and $u ≡ v·e$ modulo n. A pass \
    doubles t from u until it passes g, counting in s, and the rows show up to \
    four of those doublings. It takes $u·2^s$ from g and $v·2^s$ from i, and \
    exchanges the two pairs. p is 0 if u was too large to take. A blank cell is \
    unchanged.";

impl Method for Gordon {
    const NAME: &str = "gordon";
    const STEP: &str = "one pass of the loop, and each doubling has a row too";
    const DESCRIPTION: &str = "Euclid with power-of-two quotients; steps grow with log n";

    fn solve(problem: &Problem<'_>, trace: &mut impl Recorder) -> Solution {
        let mut x = Remainders::new(problem.e, problem.n);
        let mut t = Nat::small(0, problem.n);
        trace.start(&["g", "u", "i", "v", "s", "p", "t"], LEGEND);
        trace.row(cells![x.g, x.u, x.signed_i(), x.signed_v(), "", "", ""]);

        let mut steps = 0;
        loop {
            if x.u > x.g {
                trace.row(cells!["", "", "", "", -1, 0, 0]);
            } else {
                // The largest s with t = u·2^s ≤ g.
                let mut s = x.g.bits() - x.u.bits();
                t.set_shifted(&x.u, s);
                if t > x.g {
                    t.halve();
                    s -= 1;
                }
                for s in s.saturating_sub(3)..=s {
                    trace.row(cells!["", "", "", "", s, 1, x.u.to_big() << (s + 1)]);
                }
                trace.row(cells!["", "", "", "", "", "", t]);

                x.g -= &t;
                t.set_shifted(&x.v, s);
                x.i += &t;
            }
            x.swap();
            steps += 1;
            trace.row(cells![x.g, x.u, x.signed_i(), x.signed_v(), "", "", x.signed_v()]);
            if x.u.is_zero() || x.u == x.g {
                return Ok((x.finish(problem.n, trace)?, steps));
            }
        }
    }
}
