//! The verdict on the result of encrypting, decrypting or signing. The exercise is judged first.

use num_traits::One;

use super::marking::{Grade, LABELS, Mark, Marking, Reasons};
use crate::answer::PowerQuestion;
use crate::error::Result;
use crate::explain::{Working, escape};
use crate::number::{reduce, signed};
use crate::present::numbers::read_list;
use crate::prose::{is_classroom, plural};
use crate::textbook::{AnyKey, Coding, Flaw, Half, Message};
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
        let (Self { key, half, bases, results, text }, whole) = (self, pieces.join(" "));
        match (self.read(pieces, notices), *text) {
            (numbers, Some((text, coding))) if numbers.is_err() || text == whole => {
                Ok(self.mark_text(text, coding, &whole))
            }
            (numbers, _) => Ok(grade_blocks(key, *half, bases, results, &numbers?)),
        }
    }

    /// `1 524` may be one number or two. The reading with as many numbers as the result has is taken.
    fn read(&self, pieces: &[String], notices: &mut Working) -> Result<Vec<BigInt>> {
        let read = |pieces: &[String], limit: &BigUint, notices: &mut Working| {
            let lists =
                pieces.iter().map(|piece| read_list(piece, LABELS, limit, parse_signed, notices));
            Ok(lists.collect::<Result<Vec<_>>>()?.concat())
        };
        let (n, fits) = (self.key.n(), |numbers: &Vec<BigInt>| numbers.len() == self.results.len());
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

    /// The answer is right if it would be coded as the same numbers.
    fn mark_text(&self, text: &str, coding: &Coding, answer: &str) -> (Grade, Marking) {
        let (own, filler) = coding.as_coded(answer, self.key.n());
        let numbers = self.key.numbers_of(Message::Text(&own, *coding)).ok();
        if let Some(numbers) = numbers.as_ref().filter(|_| !results_are_sure(self.key, self.half)) {
            let numbers = Vec::from_iter(numbers.iter().cloned().map(BigInt::from));
            return grade_blocks(self.key, self.half, self.bases, self.results, &numbers);
        }
        let is_right = numbers.is_some_and(|numbers| numbers == self.results) || answer == text;
        let verdict = match filler.trim() {
            "" if is_right => "is right.".into(),
            filler if is_right => format!("is right, apart from the filler {filler:.40}."),
            _ if !results_are_sure(self.key, self.half) => {
                "is wrong: it is not text in this alphabet.".into()
            }
            _ => {
                let same = own.chars().zip(text.chars()).take_while(|(a, b)| a == b).count();
                format!("is wrong: it first differs from the message at character {}.", same + 1)
            }
        };
        let line = format!("Your answer \"{:.60}\" {verdict}", escape(answer));
        (
            Grade::of(is_right),
            Marking { is_right, lines: flaw_in(self.key).into_iter().chain([line]).collect() },
        )
    }
}

fn flaw_in(key: &AnyKey) -> Option<String> {
    key.judgement().flaw.as_ref().map(|flaw| format!("The exercise has a fault: {flaw}."))
}

/// Whether each result is the only right answer.
fn results_are_sure(key: &AnyKey, half: Half) -> bool {
    let is_sound = matches!(key.judgement().flaw, None | Some(Flaw::WrongD(_, Some(_))));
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
    let (n, phi, x, other) =
        (key.n(), key.phi(), key.exponent(half).ok(), key.other_exponent(half));
    let other = other.as_ref().map(|(name, exponent)| (*name, exponent));
    let wrong_d = match &key.judgement().flaw {
        Some(Flaw::WrongD(d, _)) if half == Half::Private => Some(d),
        _ => None,
    };
    let mark = |((b, right), answer): ((&BigUint, &BigUint), &BigInt)| match (&x, other) {
        (_, Some((_, e))) if !results_are_sure(key, half) => as_root(key, e, (b, right), answer),
        (_, None) if !results_are_sure(key, half) && x.is_some() && reduce(answer, n) != *right => {
            Mark {
                grade: Grade::CannotBeJudged,
                words: format!(
                    "{} cannot be judged without e: {b}^d mod n is {right}, but that need not be the solution.",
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
    let marks: Vec<_> = bases.iter().zip(results).zip(answers).map(mark).collect();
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
        Some(Flaw::RepeatedPrime(p) | Flaw::Square(p)) if is_classroom(key.n()) => {
            format!("{p}² divides n")
        }
        _ => "of the fault in the exercise".into(),
    };
    let help = (result.modpow(e, key.n()) != *base).then(|| {
        format!("The number that is printed, {result}, is {base}^d mod n. That is not the solution here, because {cause}.")
    });
    Mark { grade, words: format!("{} {verdict}.", signed(answer)), help: Vec::from_iter(help) }
}
