//! A verdict, and how the verdict on one number is worded.

use crate::answer::PowerQuestion;
use crate::explain::{Detail, Part, Span, Working};
use crate::number::{reduce, signed};
use crate::prose::is_classroom;
use crate::{BigInt, BigUint};

/// What may stand before an equals sign, in front of an answer.
pub const LABELS: &[&str] = &["answer", "d", "m", "c", "s", "x"];

/// In a list of numbers, the latest of these that any number gets is the verdict on all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    Right,
    /// The answer is one of several solutions, or is right for only some of the given numbers.
    CannotBeJudged,
    Wrong,
}

impl Grade {
    pub fn of(is_right: bool) -> Self {
        if is_right { Self::Right } else { Self::Wrong }
    }
}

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
pub(super) struct Mark {
    pub(super) grade: Grade,
    /// Words that follow the number's name.
    pub(super) words: String,
    /// The lines that follow those.
    pub(super) help: Vec<String>,
}

/// Why a number is wrong.
pub(super) struct Reasons {
    pub(super) check: String,
    pub(super) slip: Option<String>,
    /// The line with the right value.
    pub(super) right: String,
}

impl Mark {
    pub(super) fn new(
        answer: &BigInt,
        right: &BigUint,
        modulus: &BigUint,
        why: impl FnOnce() -> Reasons,
    ) -> Self {
        let is_right = reduce(answer, modulus) == *right;
        let mut help = Vec::new();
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
                help.extend(slip);
                if is_classroom {
                    help.push(right);
                }
                if is_classroom { format!("is wrong: {check}.") } else { "is wrong.".into() }
            }
        };
        Self { grade: Grade::of(is_right), words: format!("{} {verdict}", signed(answer)), help }
    }

    /// Its lines, where the first starts with `name`.
    pub(super) fn lines(self, name: &str) -> impl Iterator<Item = String> + use<> {
        [format!("{name} {}", self.words)]
            .into_iter()
            .chain(self.help)
            .map(|line| Detail::Short.text(line))
    }

    pub(super) fn alone(self) -> Marking {
        Marking { is_right: self.grade == Grade::Right, lines: self.lines("Your answer").collect() }
    }
}

impl Reasons {
    pub(super) fn of_power(question: &PowerQuestion<'_>, right: &BigUint, answer: &BigInt) -> Self {
        let PowerQuestion { b, x, n, .. } = question;
        let step = is_classroom(n).then(|| question.last_step()).flatten().map(|step| step + " ");
        Self {
            check: format!("{b}^{x} mod {n} = {right}"),
            slip: question.slip(answer),
            right: format!("{}The right answer is {right}.", step.unwrap_or_default()),
        }
    }

    pub(super) fn plain(check: String, right: &BigUint) -> Self {
        Self { check, slip: None, right: format!("The right answer is {right}.") }
    }
}
