//! Running a backend. Special cases, such as e ≡ 1, are handled before it, and its answer is
//! checked after it.

use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

use super::{Backend, Inverse, InverseError, Problem, Trace, gcd};
use crate::arith::{Nat, inverse_mod_word_size};
use crate::error::MAX_OPERAND_BITS;
use crate::prose::brief;

type Outcome = Result<Inverse, InverseError>;

/// A backend with its step budget.
///
/// Every backend treats these cases alike: n ≤ 1 is an error, e is first reduced modulo n,
/// e ≡ 0 has no inverse, and e ≡ 1 gives 1 in no steps.
#[derive(Clone, Copy, Debug)]
pub struct Inverter<'a> {
    pub(crate) backend: &'a dyn Backend,
    pub(crate) max_steps: Option<u64>,
}

impl<'a> Inverter<'a> {
    /// Uses the default budget, which depends on what a step costs: see [`Problem::budget`].
    pub fn new(backend: &'a dyn Backend) -> Self {
        Self { backend, max_steps: None }
    }

    /// Stops the linear searches after this many steps. The other methods always finish.
    #[must_use]
    pub fn max_steps(mut self, max_steps: impl Into<Option<u64>>) -> Self {
        self.max_steps = max_steps.into();
        self
    }

    /// The d in 1..n with e·d ≡ 1 (mod n), checked by multiplication.
    pub fn invert(&self, e: &BigUint, n: &BigUint) -> Outcome {
        checked(self.unchecked(e, n), e, n)
    }

    /// Like [`invert`](Self::invert), with the working, which is there even if no inverse is.
    ///
    /// A trace of more than `max_rows` rows keeps its two ends, and the rows between are counted
    /// but never built. However large `max_rows` is, a trace keeps at most 2³⁰/(1024 + bits of n).
    ///
    /// ```
    /// use rsalab::inverse::{self, Inverter};
    ///
    /// let euclid = Inverter::new(inverse::backend("euclid")?);
    /// let (_, trace) = euclid.trace(&7u32.into(), &60u32.into(), 40);
    /// assert_eq!(trace.columns(), ["g", "u", "i", "v", "q", "t"]);
    /// assert_eq!(trace.head()[1], ["7", "4", "1", "-8", "8", "-8"]);
    /// # Ok::<(), rsalab::Error>(())
    /// ```
    pub fn trace(&self, e: &BigUint, n: &BigUint, max_rows: usize) -> (Outcome, Trace) {
        let record = |mut trace: Trace| {
            let outcome = self.run(e, n, |problem| self.backend.invert_traced(problem, &mut trace));
            (outcome, trace)
        };
        let max_rows = (max_rows as u64).min((1 << 30) / (1024 + n.bits()));
        // Which rows are the last is known only once they have been counted.
        let (_, counted) = record(Trace::counting());
        let (outcome, trace) = record(counted.keeping(max_rows));
        (checked(outcome, e, n), trace)
    }

    /// The backend's answer, not yet checked.
    #[inline]
    pub(crate) fn unchecked(&self, e: &BigUint, n: &BigUint) -> Outcome {
        self.run(e, n, |problem| self.backend.invert(problem))
    }

    /// Like [`unchecked`](Self::unchecked), for a backend under test. A panic is a fault, and so is
    /// declining, if the backend says that it always finishes.
    #[inline]
    pub(crate) fn under_test(&self, e: &BigUint, n: &BigUint) -> Outcome {
        let faulty = |reason| InverseError::Faulty { answer: None, reason };
        let mut outcome = catch_unwind(AssertUnwindSafe(|| self.unchecked(e, n)))
            .unwrap_or_else(|_| Err(faulty("it panicked".into())));
        if let Err(error) = &mut outcome
            && error.is_refusal()
            && self.backend.always_finishes()
        {
            *error = faulty(format!("it says that it always finishes, but it declined: {error}"));
        }
        outcome
    }

    /// Asks whether size alone rules out e and n.
    pub(crate) fn screen(&self, e: &BigUint, n: &BigUint) -> Result<(), InverseError> {
        if e < n {
            self.backend.screen(&Problem { e, n, max_steps: self.max_steps })
        } else {
            Ok(())
        }
    }

    fn run(
        &self,
        e: &BigUint,
        n: &BigUint,
        solve: impl FnOnce(&Problem<'_>) -> Outcome,
    ) -> Outcome {
        if e.bits().max(n.bits()) > MAX_OPERAND_BITS {
            return Err(InverseError::OperandTooLarge);
        }
        if n.bits() < 2 {
            return Err(InverseError::ModulusTooSmall);
        }
        let (given, e) = (e, if e < n { Cow::Borrowed(e) } else { Cow::Owned(e % n) });
        if e.is_zero() {
            Err(InverseError::NoInverse { gcd: n.clone() })
        } else if e.is_one() {
            Ok(Inverse::new(BigUint::one(), self.backend.counts_steps().then_some(0)))
        } else {
            solve(&Problem { e: &e, n, max_steps: self.max_steps }).map_err(|error| match error {
                InverseError::Declined(reason) if given >= n => InverseError::Declined(format!(
                    "{reason}, and {} was first reduced to {}",
                    brief(given),
                    brief(&e)
                )),
                error => error,
            })
        }
    }
}

/// The steps that a search gets when it is tested on many problems. They are enough for any e of up
/// to 18 bits. A longer e would take too long, so the search gets few steps and usually declines.
pub(crate) fn test_budget(e: &BigUint) -> u64 {
    if e.bits() <= 18 { 1 << 18 } else { 1 << 8 }
}

/// Holds an outcome to the definition of an inverse.
fn checked(outcome: Outcome, e: &BigUint, n: &BigUint) -> Outcome {
    match outcome {
        Ok(answer) if is_inverse(&answer.d, e, n) => Ok(answer),
        Ok(_) => Err(InverseError::WrongAnswer),
        // Advice to try another backend would mislead if there is nothing to find.
        Err(error) if error.is_refusal() => match gcd(e, n) {
            gcd if gcd.is_one() => Err(error),
            gcd => Err(InverseError::NoInverse { gcd }),
        },
        Err(error) => Err(error),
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

/// Whether e·d = 1 + k·n for some k. It would be below e, so the lowest words are enough to find it.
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
