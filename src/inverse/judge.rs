//! The one place where a backend's answer is judged. Every command sends every answer through it.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use super::{Backend, Inverse, InverseError, gcd};
use crate::arith::{Nat, inverse_mod_word_size};
use crate::number::reduce;
use crate::prose::quote;

/// What a backend did with a problem, not yet checked.
pub(crate) type Outcome = Result<Inverse, InverseError>;

pub(crate) enum Judgement {
    /// It gave the inverse, or it rightly said that there is none.
    Right(Outcome),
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
    /// What is wrong, in words that follow "its answer".
    pub(crate) flaw: &'static str,
    /// What a program raised or printed as it answered. A Rust backend has `None`.
    pub(crate) remark: Option<String>,
}

/// Judges what `backend` did when it was asked for the inverse of e modulo n.
#[inline]
pub(crate) fn judge(
    backend: &dyn Backend,
    e: &BigUint,
    n: &BigUint,
    outcome: Outcome,
) -> Judgement {
    match outcome {
        Ok(answer) if is_inverse(&answer.d, e, n) => Judgement::Right(Ok(answer)),
        outcome => judge_the_rest(backend, e, n, outcome),
    }
}

/// Why this outcome of `backend` is a failure, if it is one.
pub fn failure(
    backend: &dyn Backend,
    e: &BigUint,
    n: &BigUint,
    outcome: Outcome,
) -> Option<String> {
    judge(backend, e, n, outcome).failure()
}

/// For every outcome but the right inverse.
fn judge_the_rest(backend: &dyn Backend, e: &BigUint, n: &BigUint, outcome: Outcome) -> Judgement {
    let broken = |reason| Judgement::Broken(InverseError::Faulty { answer: None, reason });
    let (got, flaw) = match outcome {
        Err(InverseError::NoInverse { gcd: claimed }) => match gcd(e, n) {
            gcd if gcd.is_one() => (None, "is wrong: E and N are coprime, so an inverse exists"),
            // Our gcd shares its code with a backend, so division confirms it.
            gcd if gcd == claimed && e.is_multiple_of(&gcd) && n.is_multiple_of(&gcd) => {
                return Judgement::Right(Err(InverseError::NoInverse { gcd }));
            }
            _ => (None, "comes with a number that is not the gcd of E and N"),
        },
        Err(error) if error.is_refusal() && backend.always_finishes() => {
            return broken(format!("it says that it always finishes, but it declined: {error}"));
        }
        Err(error) if error.is_refusal() => return Judgement::Declined(error),
        Ok(answer) => wrong_number(answer.d.into(), e, n),
        // An `Inverse` cannot hold a negative number, so that comes as text.
        Err(InverseError::Faulty { answer: Some(text), reason }) => match text.parse::<BigInt>() {
            Ok(number) if number.is_negative() => wrong_number(number, e, n),
            _ => return Judgement::Broken(InverseError::Faulty { answer: Some(text), reason }),
        },
        Err(error) => return Judgement::Broken(error),
    };
    match backend.after_wrong_answer().transpose() {
        Ok(remark) => Judgement::Wrong(Mistake { got, flaw, remark }.into()),
        Err(reason) => broken(reason),
    }
}

fn wrong_number(d: BigInt, e: &BigUint, n: &BigUint) -> (Option<BigInt>, &'static str) {
    let flaw = match is_inverse(&reduce(&d, n), e, n) {
        true if d.magnitude() < n => "is negative; add N to it",
        true => "is not reduced, so it is not the inverse; take it modulo N, from 1 to N − 1",
        false if !gcd(e, n).is_one() => "is wrong, since E and N share a factor; answer `none`",
        false => "is not the d in 1..N with E·d mod N = 1",
    };
    (Some(d), flaw)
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

    /// It quotes only the start of a long answer, which may be close to a private exponent.
    pub(crate) fn reason(&self) -> String {
        self.with_remark(format!("its answer {} {}", quote(&self.answer()), self.flaw))
    }

    pub(crate) fn with_remark(&self, text: String) -> String {
        self.remark
            .iter()
            .filter(|it| !it.is_empty())
            .fold(text, |text, it| format!("{text}; {it}"))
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
    let (mut d, mut carries) = (d.iter_u64_digits(), [0, 1]);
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
