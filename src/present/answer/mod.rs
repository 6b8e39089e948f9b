//! The verdict on a student's answer to an inverse, a power, a key, or an operation of textbook RSA.
//!
//! A wrong answer gets up to three lines: the verdict, the likeliest slip, and the right value. Numbers
//! are shown only if they are of classroom size.

mod exponent;
mod operation;

use num_traits::Signed;

use crate::answer::{InverseQuestion, PowerQuestion};
use crate::explain::{Detail, Part, Span, Working};
use crate::number::{bracketed, reduce, signed};
use crate::prose::is_classroom;
use crate::{BigInt, BigUint};

pub use exponent::{given_d, private_exponent};
pub use operation::{Exercise, blocks};

/// What may stand before an equals sign, in front of an answer.
pub const LABELS: &[&str] = &["answer", "d", "m", "c", "s", "x"];

pub struct Marking {
    pub is_right: bool,
    pub lines: Vec<String>,
}

impl Marking {
    /// As a section that can be set in a document.
    pub fn to_working(&self) -> Working {
        let mut working = Working::new(0);
        working.section("Verdict");
        for line in &self.lines {
            working.add(|| Part::Line(vec![Span::Words(line.clone())]));
        }
        working
    }
}

/// The verdict on one number.
struct Mark {
    is_right: bool,
    /// Words that follow the number's name.
    words: String,
    /// The lines that follow those.
    help: Vec<String>,
}

/// Why a number is wrong.
struct Reasons {
    check: String,
    slip: Option<String>,
    /// The line with the right value.
    right: String,
}

impl Mark {
    fn new(
        answer: &BigInt,
        right: &BigUint,
        modulus: &BigUint,
        why: impl FnOnce() -> Reasons,
    ) -> Self {
        let (is_right, mut help) = (reduce(answer, modulus) == *right, Vec::new());
        let verdict = match (is_right, is_classroom(modulus)) {
            (true, _) if *answer == BigInt::from(right.clone()) => "is right.".into(),
            (true, true) => {
                format!(
                    "is right, but not reduced modulo {modulus}: it is usually written {right}."
                )
            }
            (true, false) => "is right, but it is usually reduced modulo n.".into(),
            (false, is_classroom) => {
                let Reasons { check, slip, right } = why();
                help.extend(slip.into_iter().chain(is_classroom.then_some(right)));
                if is_classroom { format!("is wrong: {check}.") } else { "is wrong.".into() }
            }
        };
        Self { is_right, words: format!("{} {verdict}", signed(answer)), help }
    }

    /// Its lines, where the first starts with `name`.
    fn lines(self, name: &str) -> impl Iterator<Item = String> + use<> {
        [format!("{name} {}", self.words)]
            .into_iter()
            .chain(self.help)
            .map(|it| Detail::Short.text(it))
    }

    fn alone(self) -> Marking {
        Marking { is_right: self.is_right, lines: self.lines("Your answer").collect() }
    }
}

impl Reasons {
    fn of_power(question: &PowerQuestion<'_>, right: &BigUint, answer: &BigInt) -> Self {
        let PowerQuestion { b, x, n, .. } = question;
        let step = is_classroom(n).then(|| question.last_step()).flatten().map(|step| step + " ");
        Self {
            check: format!("{b}^{x} mod {n} = {right}"),
            slip: question.slip(answer),
            right: format!("{}The right answer is {right}.", step.unwrap_or_default()),
        }
    }

    fn plain(check: String, right: &BigUint) -> Self {
        Self { check, slip: None, right: format!("The right answer is {right}.") }
    }
}

/// `d` is the inverse of e modulo n.
pub fn inverse(e: &BigInt, n: &BigUint, d: &BigUint, answer: &BigInt) -> Marking {
    let question = InverseQuestion { e, t: n, d, primes: None };
    let why = || Reasons {
        check: question.check(answer) + ", and not 1",
        slip: InverseQuestion::slip(&[question], answer),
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
        let (b, x) = (b.magnitude(), x.magnitude());
        Reasons::of_power(
            &PowerQuestion { b, x, n, other: None, phi: None, wrong_d: None },
            power,
            answer,
        )
    };
    Mark::new(answer, power, n, why).alone()
}
