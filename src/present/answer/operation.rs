//! The verdict on the result of encrypting, decrypting or signing. The exercise is judged first.

use num_traits::One;

use super::marking::{Grade, LABELS, Mark, Marking, Reasons};
use crate::answer::PowerQuestion;
use crate::error::Result;
use crate::explain::Working;
use crate::number::{reduce, signed};
use crate::present::numbers::read_list;
use crate::prose::{is_classroom, plural};
use crate::textbook::{AnyKey, Coding, ExerciseFlaw, Half};
use crate::{BigInt, BigUint, parse_signed};

/// `results` are what `half` of the [corrected](AnyKey::corrected) key made of `bases`.
pub struct Exercise<'a> {
    pub key: &'a AnyKey,
    pub half: Half,
    pub bases: &'a [BigUint],
    pub results: &'a [BigUint],
    /// The text of the results and its coding, if they were decrypted to text.
    pub text: Option<(&'a str, &'a Coding)>,
}

impl Exercise<'_> {
    /// The answer is in one or more pieces. It is a list of numbers, or the decrypted text.
    pub fn mark(&self, pieces: &[String], notices: &mut Working) -> Result<Marking> {
        self.grade(pieces, notices).map(|(_, marking)| marking)
    }

    /// Like [`mark`](Self::mark), and tells an answer that is wrong from one that cannot be judged.
    pub fn grade(&self, pieces: &[String], notices: &mut Working) -> Result<(Grade, Marking)> {
        let whole = pieces.join(" ");
        match (self.read(pieces, notices), self.text) {
            (numbers, Some((text, coding))) if numbers.is_err() || text == whole => {
                Ok(self.grade_text(text, coding, &whole))
            }
            (Ok(numbers), _) => Ok(self.grade_numbers(&numbers)),
            (Err(error), _) => self.grade_in_any_alphabet(&whole, notices).ok_or(error),
        }
    }

    pub(super) fn grade_numbers(&self, answers: &[BigInt]) -> (Grade, Marking) {
        grade_blocks(self.key, self.half, self.bases, self.results, answers)
    }

    /// `1 524` may be one number or two. The reading with as many numbers as the result has is taken.
    fn read(&self, pieces: &[String], notices: &mut Working) -> Result<Vec<BigInt>> {
        let read = |pieces: &[String], limit: &BigUint, notices: &mut Working| {
            let lists =
                pieces.iter().map(|piece| read_list(piece, LABELS, limit, parse_signed, notices));
            Ok(lists.collect::<Result<Vec<_>>>()?.concat())
        };
        let n = self.key.n();
        let fits = |numbers: &Vec<BigInt>| numbers.len() == self.results.len();
        let quietly = |pieces: &[String], limit| {
            read(pieces, limit, &mut Working::notices_only()).ok().filter(fits)
        };
        // Digits are joined only into a number below the limit, so a limit of 0 keeps them all apart.
        let other = || quietly(pieces, &BigUint::ZERO).or_else(|| quietly(&[pieces.join(" ")], n));
        let Some(numbers) = quietly(pieces, n).is_none().then(other).flatten() else {
            return read(pieces, n, notices);
        };
        notices.note(format_args!(
            "the answer was read as {}, because the result has that many",
            plural(numbers.len() as u64, "number")
        ));
        Ok(numbers)
    }
}

pub(super) fn flaw_in(key: &AnyKey) -> Option<String> {
    key.judgement().flaw.as_ref().map(|flaw| format!("The exercise has a fault: {flaw}."))
}

/// Whether each result is the only right answer.
pub(super) fn results_are_sure(key: &AnyKey, half: Half) -> bool {
    let is_sound = matches!(key.judgement().flaw, None | Some(ExerciseFlaw::WrongD(_, Some(_))));
    half == Half::Public || (is_sound && key.has_one_root())
}

/// `results` are what `half` of the [corrected](AnyKey::corrected) key makes of `bases`.
pub fn blocks(
    key: &AnyKey,
    half: Half,
    bases: &[BigUint],
    results: &[BigUint],
    answers: &[BigInt],
) -> Marking {
    grade_blocks(key, half, bases, results, answers).1
}

fn grade_blocks(
    key: &AnyKey,
    half: Half,
    bases: &[BigUint],
    results: &[BigUint],
    answers: &[BigInt],
) -> (Grade, Marking) {
    let n = key.n();
    let phi = key.phi();
    let x = key.exponent(half).ok();
    let other = key.other_exponent(half);
    let other = other.as_ref().map(|(name, exponent)| (*name, exponent));
    let wrong_d = match &key.judgement().flaw {
        Some(ExerciseFlaw::WrongD(d, _)) if half == Half::Private => Some(d),
        _ => None,
    };
    let mark = |((b, right), answer): ((&BigUint, &BigUint), &BigInt)| match (&x, other) {
        (_, Some((_, e))) if !results_are_sure(key, half) => as_root(key, e, (b, right), answer),
        (_, None) if !results_are_sure(key, half) && x.is_some() && reduce(answer, n) != *right => {
            Mark {
                grade: Grade::CannotBeJudged,
                words: format!(
                    "{} cannot be judged without e: {b}^d mod n is {right}, but that \
                     need not be the solution.",
                    signed(answer)
                ),
                help: Vec::new(),
            }
        }
        (Some(x), _) => {
            let question = PowerQuestion { b, x, n, other, phi: phi.as_ref(), wrong_d };
            Mark::new(answer, right, n, || Reasons::of_power(&question, right, answer))
        }
        (None, _) => Mark::new(answer, right, n, || {
            Reasons::plain(format!("it does not encrypt to {b}"), right)
        }),
    };
    let mut marks = Vec::new();
    for ((base, right), answer) in bases.iter().zip(results).zip(answers) {
        let mut own = mark(((base, right), answer));
        if own.grade == Grade::Wrong {
            own = right_for_d_alone(key, half, (base, right), answer).unwrap_or(own);
        }
        marks.push(own);
    }
    let is_whole = answers.len() == results.len();
    let grade = marks.iter().map(|mark| mark.grade).fold(Grade::of(is_whole), Grade::max);
    let mut lines = Vec::from_iter(flaw_in(key));
    for (mark, place) in marks.into_iter().zip(1..) {
        let name = if is_whole && results.len() == 1 {
            "Your answer".into()
        } else {
            format!("Block {place}:")
        };
        lines.extend(mark.lines(&name));
    }
    if !is_whole {
        let [own, right] = [answers.len(), results.len()].map(|len| plural(len as u64, "number"));
        lines.push(format!(
            "Your answer is wrong in length: it has {own}, and the result has {right}."
        ));
    }
    (grade, Marking { is_right: grade == Grade::Right, lines })
}

/// The verdict on an answer that would be right without e, if e and d disagree.
/// Either of the two may be left from another exercise, and nothing says which.
fn right_for_d_alone(
    key: &AnyKey,
    half: Half,
    (base, result): (&BigUint, &BigUint),
    answer: &BigInt,
) -> Option<Mark> {
    let d = key.disagreeing_d()?;
    let n = key.n();
    let own = reduce(answer, n);
    let fits_d = match half {
        Half::Private => base.modpow(d, n) == own,
        Half::Public => own.modpow(d, n) == *base,
    };
    if !fits_d {
        return None;
    }
    let mut help = vec!["If that d is the one of your exercise, leave e out.".to_owned()];
    if results_are_sure(key, half) && is_classroom(n) {
        help.push(format!("If e is the one of your exercise, the right answer is {result}."));
    }
    let words = format!(
        "{} cannot be judged: it is right for the d that was given, but e does not \
         belong with that d.",
        signed(answer)
    );
    Some(Mark { grade: Grade::CannotBeJudged, words, help })
}

/// Where no d can be trusted, an answer is tested by raising it to e, which must give `base`.
/// `result` is what the given d made of `base`.
fn as_root(
    key: &AnyKey,
    e: &BigUint,
    (base, result): (&BigUint, &BigUint),
    answer: &BigInt,
) -> Mark {
    let own = reduce(answer, key.n());
    let alike = key.judgement().factors.as_ref().map(|factors| factors.count_alike(&own, e));
    let (grade, verdict) = match alike {
        _ if own.modpow(e, key.n()) != *base => {
            (Grade::Wrong, format!("is wrong: its e-th power modulo n is not {base}"))
        }
        Some(Some(count)) if count.is_one() => (Grade::Right, "is right".into()),
        Some(_) => (
            Grade::CannotBeJudged,
            format!(
                "cannot be judged: it is one of several numbers whose e-th power modulo n is {base}"
            ),
        ),
        None => (Grade::Right, format!("is one solution: its e-th power modulo n is {base}")),
    };
    let cause = match &key.judgement().flaw {
        Some(ExerciseFlaw::RepeatedPrime(p) | ExerciseFlaw::Square(p)) if is_classroom(key.n()) => {
            format!("{p}² divides n")
        }
        _ => "of the fault in the exercise".into(),
    };
    let help = (result.modpow(e, key.n()) != *base).then(|| {
        format!(
            "The number that is printed, {result}, is {base}^d mod n. That is not the \
             solution here, because {cause}."
        )
    });
    Mark { grade, words: format!("{} {verdict}.", signed(answer)), help: Vec::from_iter(help) }
}
