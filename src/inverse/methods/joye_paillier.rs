//! Joye and Paillier's inverse with no gcd: the paper's formula, with its search replaced by a power.
//!
//! For a prime e, Fermat's little theorem gives n⁻¹ = n^(e − 2) mod e. So k = −n^(e − 2) mod e
//! makes d = (1 + k·n)/e whole. Any other e is declined. It is not in the paper.
//!
//! One step is one multiplication modulo e, and e alone decides how many there are. No branch,
//! index or division depends on the value of n.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("joye-paillier")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), Some(3)));
//! # Ok::<(), rsalab::Error>(())
//! ```

use std::cell::RefCell;

use num_bigint::BigUint;

use crate::arith::words::to_big;
use crate::arith::{Nat, OddModulus};
use crate::inverse::gcd::no_inverse;
use crate::inverse::method::{Method, Recorder, Solution, cells};
use crate::inverse::{InverseError, Problem};
use crate::prime::is_prime;

pub(crate) struct JoyePaillier;

const LEGEND: &str = "Each row takes the next bit of $e − 2$, squares x, and multiplies it by n if \
    the bit is 1. j is the number that the bits so far make.";

/// The test of e and the power both grow with the cube of its length, and take a second here.
const MAX_BITS: u64 = 8192;

impl Method for JoyePaillier {
    const NAME: &str = "joye-paillier";
    const STEP: &str = "one multiplication";
    const DESCRIPTION: &str = "k = −n^(e−2) mod e, for a prime e; fixed time, and no gcd";
    const ALWAYS_FINISHES: bool = false;

    fn solve(problem: &Problem<'_>, trace: &mut impl Recorder) -> Solution {
        let e = problem.e;
        let n = problem.n;
        check_prime(e)?;
        if !e.bit(0) {
            // The only even prime is e = 2, and for that k is 1.
            return if n.bit(0) { Ok(((n + 1u8) >> 1, 0)) } else { Err(no_inverse(problem)) };
        }
        let modulus = OddModulus::new(e);
        let secret = Nat::from(n);
        let exponent = e - 2u8;
        let f = modulus.remainder(secret.words());
        if f.iter().fold(0, |any, word| any | word) == 0 {
            return Err(no_inverse(problem));
        }

        let base = modulus.enter(&f);
        let mut x = base.clone();
        let mut steps = 0;
        trace.start(&["bit", "j", "x = n^j mod e"], LEGEND);
        trace.row(cells![1, 1, to_big(&f)]);
        for bit in (0..exponent.bits() - 1).rev() {
            modulus.multiply(&mut x, None);
            if exponent.bit(bit) {
                modulus.multiply(&mut x, Some(&base));
            }
            steps += 1 + u64::from(exponent.bit(bit));
            trace.row(cells![
                u8::from(exponent.bit(bit)),
                &exponent >> bit,
                to_big(&modulus.leave(&x))
            ]);
        }

        let mut k = modulus.leave(&x);
        modulus.negate(&mut k);
        let d = modulus.exact_quotient(&k, secret);
        trace.close(|| {
            let k = to_big(&k);
            [format!("k = −x mod e = {k}"), format!("d = (1 + k·n)/e = (1 + {k}·{n})/{e} = {d}")]
        });
        Ok((d, steps))
    }
}

/// Testing whether e is prime costs as much as the method does. e is nearly always the same as in the
/// last call, so that result is remembered.
fn check_prime(e: &BigUint) -> Result<(), InverseError> {
    thread_local!(static LAST_PRIME: RefCell<BigUint> = const { RefCell::new(BigUint::ZERO) });
    LAST_PRIME.with_borrow_mut(|last| {
        if last != e {
            if e.bits() > MAX_BITS {
                return Err(InverseError::Declined(format!(
                    "needs a prime e of at most {MAX_BITS} bits"
                )));
            }
            if !is_prime(e) {
                return Err(InverseError::Declined("needs a prime e".into()));
            }
            last.clone_from(e);
        }
        Ok(())
    })
}
