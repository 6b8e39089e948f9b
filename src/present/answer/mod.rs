//! The verdict on a student's answer to an inverse, a power, a key, or an operation of textbook RSA.
//!
//! A wrong answer gets up to three lines: the verdict, the likeliest slip, and the right value. Numbers
//! are shown only if they are of classroom size.

mod exponent;
mod marking;
mod operation;
mod text;

use num_traits::Signed;

use crate::answer::{InverseQuestion, PowerQuestion};
use crate::number::bracketed;
use crate::{BigInt, BigUint};

pub use exponent::{beside_wrong_d, of_exercise, private_exponent};
pub(super) use exponent::{right_for_d_alone, undoes_d};
pub use marking::{Grade, LABELS, Marking};
use marking::{Mark, Reasons};
pub use operation::{Exercise, blocks};

/// `d` is the inverse of e modulo n.
pub fn inverse(e: &BigInt, n: &BigUint, d: &BigUint, answer: &BigInt) -> Marking {
    let question = InverseQuestion { e, t: n, d, primes: None };
    let why = || Reasons {
        check: question.check(answer) + ", and not 1",
        slip: InverseQuestion::slip(&[question], answer).map(|(slip, _)| slip),
        right: format!("The right answer is {d}: {}.", question.last_step()),
    };
    Mark::new(answer, d, n, why).alone()
}

/// `power` is b to the power x, modulo n.
pub fn power(b: &BigInt, x: &BigInt, n: &BigUint, power: &BigUint, answer: &BigInt) -> Marking {
    let why = || {
        if b.is_negative() || x.is_negative() {
            return Reasons::plain(
                format!("{}^{} mod {n} = {power}", bracketed(b), bracketed(x)),
                power,
            );
        }
        let b = b.magnitude();
        let x = x.magnitude();
        Reasons::of_power(
            &PowerQuestion { b, x, n, other: None, phi: None, wrong_d: None },
            power,
            answer,
        )
    };
    Mark::new(answer, power, n, why).alone()
}
