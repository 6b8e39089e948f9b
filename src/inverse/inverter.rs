//! Running a backend. Special cases, such as e ≡ 1, are handled before it, and its answer is
//! checked after it.

use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use super::judge::{InverseResult, Judgement, judge};
use super::{Backend, Inverse, InverseError, Problem, Trace, gcd, suspects};
use crate::error::MAX_OPERAND_BITS;
use crate::prose::brief;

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
    ///
    /// # Errors
    /// [`InverseError::NoInverse`] if e and n share a factor. [`InverseError::ModulusTooSmall`] or
    /// [`InverseError::OperandTooLarge`] for numbers that are out of range. A
    /// [refusal](InverseError::is_refusal) if the backend gives up. [`InverseError::WrongAnswer`] or
    /// [`InverseError::Faulty`] if it is wrong or breaks down.
    pub fn invert(&self, e: &BigUint, n: &BigUint) -> InverseResult {
        self.checked(e, n, self.unchecked(e, n))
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
    pub fn trace(&self, e: &BigUint, n: &BigUint, max_rows: usize) -> (InverseResult, Trace) {
        let record = |mut trace: Trace| {
            let outcome = self.run(e, n, |problem| self.backend.invert_traced(problem, &mut trace));
            (outcome, trace)
        };
        let max_rows = (max_rows as u64).min((1 << 30) / (1024 + n.bits()));
        // The first run counts the rows, so that the second knows which are the last ones.
        let (_, counted) = record(Trace::counting());
        let (outcome, trace) = record(counted.keeping(max_rows));
        (self.checked(e, n, outcome), trace)
    }

    /// The backend's answer, not yet checked.
    #[inline]
    pub(crate) fn unchecked(&self, e: &BigUint, n: &BigUint) -> InverseResult {
        self.run(e, n, |problem| self.backend.invert(problem))
    }

    /// Like [`unchecked`](Self::unchecked), for a backend under test, where a panic is a fault.
    #[inline]
    pub(crate) fn under_test(&self, e: &BigUint, n: &BigUint) -> InverseResult {
        guarded(|| self.unchecked(e, n))
    }

    /// Like [`under_test`](Self::under_test), but the backend gets e exactly as it is.
    pub(crate) fn unreduced(&self, e: &BigInt, n: &BigUint) -> InverseResult {
        guarded(|| self.backend.invert_unreduced(e, n))
    }

    /// Asks a backend under test, and judges its answer.
    pub(crate) fn judged(&self, e: &BigUint, n: &BigUint) -> Judgement {
        judge(self.backend, e, n, self.under_test(e, n))
    }

    /// The likely cause of a `failure` on e and n. To find it, the backend may be asked other pairs.
    pub(crate) fn suspect(&self, e: &BigUint, n: &BigUint, failure: &Judgement) -> Option<String> {
        let e = e % n;
        if e.bits() < 2 {
            return None;
        }
        suspects::FailedPair { inverter: *self, e: &e, n, judgement: failure }.suspect()
    }

    /// The outcome if the judge finds it right, and otherwise an error that says why there is no d.
    #[inline]
    fn checked(&self, e: &BigUint, n: &BigUint, outcome: InverseResult) -> InverseResult {
        check_operands(e, n)?;
        match judge(self.backend, e, n, outcome) {
            Judgement::Right(outcome) => outcome,
            // If there is no inverse, say that. Advice to try another backend would not help.
            Judgement::Declined(error) => match gcd(e, n) {
                gcd if gcd.is_one() => Err(error),
                gcd => Err(InverseError::NoInverse { gcd }),
            },
            Judgement::Wrong(_) if self.backend.external().is_none() => {
                Err(InverseError::WrongAnswer)
            }
            Judgement::Broken(error) if !matches!(error, InverseError::Faulty { .. }) => Err(error),
            wrong => {
                let mut reason = wrong.failure().unwrap_or_default();
                if let Some(cause) = self.suspect(e, n, &wrong) {
                    reason = format!("{reason}. {cause}");
                }
                Err(InverseError::Faulty { answer: wrong.got(), reason })
            }
        }
    }

    /// Asks the backend whether numbers of this size are beyond it.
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
        solve: impl FnOnce(&Problem<'_>) -> InverseResult,
    ) -> InverseResult {
        check_operands(e, n)?;
        let given = e;
        let e = if e < n { Cow::Borrowed(e) } else { Cow::Owned(e % n) };
        if e.is_zero() {
            Err(InverseError::NoInverse { gcd: n.clone() })
        } else if e.is_one() {
            let steps = if self.backend.counts_steps() { Some(0) } else { None };
            Ok(Inverse::new(BigUint::one(), steps))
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

/// Turns a panic into a fault.
#[inline]
fn guarded(call: impl FnOnce() -> InverseResult) -> InverseResult {
    let fault = |_| Err(InverseError::Faulty { answer: None, reason: "it panicked".into() });
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(fault)
}

/// Refuses operands that no backend is asked about.
fn check_operands(e: &BigUint, n: &BigUint) -> Result<(), InverseError> {
    if n.bits().max(e.bits()) > MAX_OPERAND_BITS {
        Err(InverseError::OperandTooLarge)
    } else if n.bits() < 2 {
        Err(InverseError::ModulusTooSmall)
    } else {
        Ok(())
    }
}
