//! The one place where a backend's answer is judged. Every command sends every answer through it.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::{Backend, External, Inverse, InverseError, Language, LastCall, gcd};
use crate::arith::{Nat, inverse_mod_word_size};
use crate::number::reduce;
use crate::prose::quote;

/// A backend's answer, not yet checked.
pub(crate) type InverseResult = Result<Inverse, InverseError>;

pub(crate) enum Judgement {
    /// It gave the inverse, or it rightly said that there is none.
    Right(InverseResult),
    Wrong(Box<Mistake>),
    /// It gave up, and said so.
    Declined(InverseError),
    /// It crashed, fell silent, or said something that is no answer.
    Broken(InverseError),
}

/// A wrong answer.
pub(crate) struct Mistake {
    /// The number that the backend gave. `None` if it said that there is no inverse.
    pub(crate) got: Option<BigInt>,
    error: WrongBecause,
    language: Language,
    /// It is empty for a Rust backend.
    pub(super) last_call: LastCall,
    /// It gave the right answer when it got the same pair just before.
    pub(crate) was_right_before: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum WrongBecause {
    InverseExists,
    WrongGcd,
    Negative,
    Unreduced,
    NoInverseExists,
    NotTheInverse,
}

/// Judges what `backend` did when it was asked for the inverse of e modulo n.
#[inline]
pub(crate) fn judge(
    backend: &dyn Backend,
    e: &BigUint,
    n: &BigUint,
    outcome: InverseResult,
) -> Judgement {
    match outcome {
        Ok(answer) if !answer.is_negative && is_inverse(&answer.d, e, n) => {
            Judgement::Right(Ok(answer))
        }
        outcome => judge_the_rest(backend, e, n, outcome),
    }
}

/// Why this outcome of `backend` is a failure, if it is one.
pub fn failure(
    backend: &dyn Backend,
    e: &BigUint,
    n: &BigUint,
    outcome: InverseResult,
) -> Option<String> {
    judge(backend, e, n, outcome).failure()
}

/// For every outcome but the right inverse.
fn judge_the_rest(
    backend: &dyn Backend,
    e: &BigUint,
    n: &BigUint,
    outcome: InverseResult,
) -> Judgement {
    let broken = |reason| Judgement::Broken(InverseError::Faulty { answer: None, reason });
    let (got, error) = match outcome {
        Err(InverseError::NoInverse { gcd: claimed }) => {
            let gcd = gcd(e, n);
            if gcd.is_one() {
                (None, WrongBecause::InverseExists)
            } else if gcd == claimed && e.is_multiple_of(&gcd) && n.is_multiple_of(&gcd) {
                // Our gcd shares its code with a backend, so the two divisions above confirm it.
                return Judgement::Right(Err(InverseError::NoInverse { gcd }));
            } else {
                (None, WrongBecause::WrongGcd)
            }
        }
        Err(error) if error.is_refusal() && backend.always_finishes() => {
            return broken(format!("it says that it always finishes, but it declined: {error}"));
        }
        Err(error) if error.is_refusal() => return Judgement::Declined(error),
        Err(error) => return Judgement::Broken(error),
        Ok(answer) => {
            let size = BigInt::from(answer.d);
            let got = if answer.is_negative { -size } else { size };
            let error = why_wrong(&got, e, n);
            (Some(got), error)
        }
    };
    let external = backend.external();
    if let Some(reason) = external.and_then(External::protocol_fault) {
        return broken(reason);
    }
    let language = external.map_or(Language::Rust, External::language);
    let last_call = external.map(External::last_call).unwrap_or_default();
    Judgement::Wrong(Mistake { got, error, language, last_call, was_right_before: false }.into())
}

fn why_wrong(d: &BigInt, e: &BigUint, n: &BigUint) -> WrongBecause {
    if is_inverse(&reduce(d, n), e, n) {
        if d.magnitude() < n { WrongBecause::Negative } else { WrongBecause::Unreduced }
    } else if gcd(e, n).is_one() {
        WrongBecause::NotTheInverse
    } else {
        WrongBecause::NoInverseExists
    }
}

impl Judgement {
    /// Why it is a failure, if it is one.
    pub(crate) fn failure(&self) -> Option<String> {
        match self {
            Self::Right(_) | Self::Declined(_) => None,
            Self::Wrong(mistake) => Some(mistake.reason()),
            Self::Broken(InverseError::Faulty { reason, .. }) => Some(reason.clone()),
            Self::Broken(error) => Some(format!("it reported: {error}")),
        }
    }

    /// What a backend that failed has answered, as a report gives it. `None` if it gave no answer.
    pub(crate) fn got(&self) -> Option<String> {
        match self {
            Self::Wrong(mistake) => Some(mistake.answer()),
            Self::Broken(InverseError::Faulty { answer, .. }) => answer.clone(),
            _ => None,
        }
    }
}

impl Mistake {
    /// The number in decimal, or `none`.
    pub(crate) fn answer(&self) -> String {
        self.got.as_ref().map_or("none".into(), ToString::to_string)
    }

    /// Whether the answer is the inverse plus a positive multiple of n.
    pub(crate) fn is_unreduced(&self) -> bool {
        self.error == WrongBecause::Unreduced && self.got > Some(BigInt::ZERO)
    }

    /// It quotes only the start of a long answer, which may be close to a private exponent.
    pub(crate) fn reason(&self) -> String {
        match &self.last_call.said_none {
            Some(how) => self.with_remarks(how.clone()) + ". But an inverse exists",
            None => self.with_remarks(format!(
                "its answer {} {}",
                quote(&self.answer()),
                self.explanation()
            )),
        }
    }

    /// Like [`reason`](Self::reason), with every digit. `right` says what the right answer is.
    pub(crate) fn full_reason(&self, right: &str) -> String {
        let answer = self.answer();
        let explanation = self.explanation();
        match &self.last_call.said_none {
            Some(how) => format!("{}. But {right}", self.with_remarks(how.clone())),
            None => self.with_remarks(format!(
                "it answered {answer}, but {right}. Its answer {explanation}"
            )),
        }
    }

    /// What is wrong, in words that follow "its answer".
    fn explanation(&self) -> String {
        match self.error {
            WrongBecause::InverseExists => {
                "is wrong: E and N are coprime, so an inverse exists".into()
            }
            WrongBecause::WrongGcd => "comes with a number that is not the gcd of E and N".into(),
            WrongBecause::Negative => "is negative; add N to it".into(),
            WrongBecause::Unreduced => {
                "is not reduced, so it is not the inverse; take it modulo N, from 1 to N − 1".into()
            }
            WrongBecause::NoInverseExists => {
                format!(
                    "is wrong, since E and N share a factor; {}",
                    self.language.how_to_say_none()
                )
            }
            WrongBecause::NotTheInverse => "is not the d in 1..N with E·d mod N = 1".into(),
        }
    }

    /// Adds what else was seen of the call.
    pub(crate) fn with_remarks(&self, mut text: String) -> String {
        if self.was_right_before {
            text += "; it was right the first time that it got this pair";
        }
        if let Some(printed) = &self.last_call.printed {
            text += &format!("; {printed}");
        }
        text
    }
}

/// Whether d < n and e·d mod n = 1.
pub(crate) fn is_inverse(d: &BigUint, e: &BigUint, n: &BigUint) -> bool {
    // This also rules out n = 0, which an invalid key can give as its totient.
    if d >= n {
        return false;
    }
    if let (Some(e), Some(twos @ ..64)) = (e.to_u64(), n.trailing_zeros()) {
        return n.bits() > 1 && is_inverse_of_word(d, e, n, twos);
    }
    Nat::from(&(e * d)).rem(&n.into()).is_one()
}

/// Whether e·d = 1 + k·n for some k, without a division. Such a k is below e, so it fits one word, and
/// the lowest words of d and n are enough to find it. Then both sides are compared, a word at a time.
fn is_inverse_of_word(d: &BigUint, e: u64, n: &BigUint, twos: u64) -> bool {
    let low = |x: &BigUint| {
        let mut words = x.iter_u64_digits().map(u128::from);
        words.next().unwrap_or(0) | words.next().unwrap_or(0) << 64
    };
    let multiple = (low(d).wrapping_mul(e.into()).wrapping_sub(1) >> twos) as u64;
    let k = multiple.wrapping_mul(inverse_mod_word_size((low(n) >> twos) as u64));
    let mut d = d.iter_u64_digits();
    let mut carries = [0, 1];
    for n in n.iter_u64_digits() {
        let (left, right);
        (left, carries[0]) = d.next().unwrap_or(0).carrying_mul(e, carries[0]);
        (right, carries[1]) = n.carrying_mul(k, carries[1]);
        if left != right {
            return false;
        }
    }
    carries[0] == carries[1]
}
