//! The extended Euclidean algorithm (the paper's §2.1): divide, keep the remainder, and track
//! each remainder as a multiple of e.
//!
//! One step is one division, and there are about 0.843·ln e of them. The listing is right as
//! printed; in its table, the last v and t should be 60.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("euclid")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), Some(4)));
//! # Ok::<(), rsalab::Error>(())
//! ```

use crate::arith::Nat;
use crate::inverse::Problem;
use crate::inverse::method::{Method, Recorder, Solution, cells};
use crate::inverse::remainders::Remainders;

pub(crate) struct Euclid;

const LEGEND: &str = "g and u are the last two remainders, with $g ≡ i·e$ and $u ≡ v·e$ modulo n. \
    Each row is made from the row above it. q is the quotient of g by u in the row above. That row's u and v \
    become g and i, and its $g − q·u$ and $i − q·v$ become u and v. t repeats v.";

impl Method for Euclid {
    const NAME: &str = "euclid";
    const STEP: &str = "one division. The first row has the starting values. The last division, \
        which gives the remainder 0, is usually left out by hand";
    const DESCRIPTION: &str = "extended Euclid; steps grow with log e";

    fn solve(problem: &Problem<'_>, trace: &mut impl Recorder) -> Solution {
        let mut x = Remainders::new(problem.e, problem.n);
        let mut q = Nat::small(0, problem.n);
        trace.start(&["g", "u", "i", "v", "q", "t"], LEGEND);
        trace.row(cells![x.g, x.u, x.signed_i(), x.signed_v(), 0, 0]);

        let mut steps = 0;
        while !x.u.is_zero() {
            x.divide(&mut q);
            trace.divided(&q);
            steps += 1;
            // The paper's t is a temporary, which ends each pass equal to v.
            trace.row(cells![x.g, x.u, x.signed_i(), x.signed_v(), q, x.signed_v()]);
        }
        Ok((x.finish(problem.n, trace)?, steps))
    }
}
