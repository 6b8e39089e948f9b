//! Stein's binary method (the paper's §2.2): halve and subtract, and never divide.
//!
//! Each of u, v and t is a triple with x₁·e + x₂·n = x₃. One step is one subtraction t = u − v,
//! and the steps grow with log n. Departures from our copy of the listing, whose indentation is
//! lost: the parity test belongs inside the halving loop, and the subtraction follows both
//! branches. Two even inputs have no inverse, so they are not halved.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("stein")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), Some(4)));
//! # Ok::<(), rsalab::Error>(())
//! ```

use std::ops::{AddAssign, SubAssign};

use num_bigint::BigUint;
use num_integer::Integer;

use crate::arith::{Int, Nat};
use crate::inverse::gcd::no_inverse;
use crate::inverse::method::{Method, Recorder, Solution};
use crate::inverse::{InverseError, Problem};

pub(crate) struct Stein;

const LEGEND: &str = "Each of u, v and t is a triple $x1, x2, x3$ in which $x1·e + x2·n$ is $x3$. \
                      A row shows the triple that changed: t is halved while $t3$ is even, then \
                      takes the place of u or v, and then becomes $u − v$. Adding $n, −e, 0$ keeps \
                      it whole and $t1$ positive.";

impl Method for Stein {
    const NAME: &str = "stein";
    const STEP: &str = "one subtraction, and each halving has a row too";
    const DESCRIPTION: &str = "binary gcd, by halving and subtracting; steps grow with log n";

    fn solve(problem: &Problem<'_>, trace: &mut impl Recorder) -> Solution {
        let e = problem.e;
        let n = problem.n;
        if e.is_even() && n.is_even() {
            return Err(no_inverse(problem));
        }
        let plus = |value: &BigUint| Int::from(Nat::with_room(value, n));
        let minus = |value: &BigUint| {
            let mut int = plus(value);
            int.negate();
            int
        };
        let zero = &BigUint::ZERO;
        let one = &BigUint::from(1u8);
        // n·e − e·n = 0, so adding this triple changes x₁ and x₂ but not x₃.
        let nothing = Triple([plus(n), minus(e), plus(zero)]);
        let mut u = Triple([plus(one), plus(zero), plus(e)]);
        let mut v = Triple([plus(n), minus(&(e - 1u8)), plus(n)]);
        let mut t = Triple(if e.is_odd() {
            [plus(zero), minus(one), minus(n)]
        } else {
            [plus(one), plus(zero), plus(e)]
        });
        trace.start(&["e", "n", "u1", "u2", "u3", "v1", "v2", "v3", "t1", "t2", "t3"], LEGEND);
        trace
            .row(|| [vec![e.to_string(), n.to_string()], u.cells(), v.cells(), t.cells()].concat());

        let mut steps = 0;
        loop {
            while t.0[2].is_even() {
                if !(t.0[0].is_even() && t.0[1].is_even()) {
                    t += &nothing;
                }
                for x in &mut t.0 {
                    x.halve();
                }
                trace.row(|| t.row(T));
            }
            if t.0[2].is_negative() {
                v.copy_from(&nothing);
                v -= &t;
                trace.row(|| v.row(V));
            } else {
                u.copy_from(&t);
                trace.row(|| u.row(U));
            }
            t.copy_from(&u);
            t -= &v;
            steps += 1;
            trace.row(|| t.row(T));
            if t.0[0].is_negative() {
                t += &nothing;
                trace.row(|| t.row(T));
            }
            if t.0[2].magnitude().is_zero() {
                break;
            }
        }

        let [d, _, gcd] = u.0.each_ref().map(|x| x.magnitude().to_big());
        if gcd != *one {
            return Err(InverseError::NoInverse { gcd });
        }
        trace.close(|| [format!("d = u1 = {d}")]);
        Ok((d, steps))
    }
}

/// Where each triple starts in a row of the trace.
const U: usize = 2;
const V: usize = 5;
const T: usize = 8;

struct Triple([Int; 3]);

impl Triple {
    fn copy_from(&mut self, other: &Self) {
        for (x, y) in self.0.iter_mut().zip(&other.0) {
            x.copy_from(y);
        }
    }

    fn cells(&self) -> Vec<String> {
        self.0.iter().map(Int::to_string).collect()
    }

    /// A row that is blank but for this triple.
    fn row(&self, column: usize) -> Vec<String> {
        [vec![String::new(); column], self.cells(), vec![String::new(); T - column]].concat()
    }
}

impl AddAssign<&Triple> for Triple {
    fn add_assign(&mut self, other: &Self) {
        for (x, y) in self.0.iter_mut().zip(&other.0) {
            *x += y;
        }
    }
}

impl SubAssign<&Triple> for Triple {
    fn sub_assign(&mut self, other: &Self) {
        for (x, y) in self.0.iter_mut().zip(&other.0) {
            *x -= y;
        }
    }
}
