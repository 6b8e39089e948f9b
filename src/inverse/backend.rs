//! What a backend is given and what it returns.

use std::fmt;

use num_bigint::{BigInt, BigUint, Sign};

use super::{External, InverseError, Trace};

/// A method of computing modular inverses.
///
/// Only [`name`](Self::name) and [`invert`](Self::invert) are required. Call a backend through an
/// [`Inverter`](super::Inverter), which settles the trivial cases first and checks the answer.
pub trait Backend: Sync {
    /// The name shown in summaries and tables.
    fn name(&self) -> &str;

    /// Finds the d in 1..n with e·d ≡ 1 (mod n). It must finish, even if there is no such d.
    ///
    /// # Errors
    /// Return [`InverseError::NoInverse`] if e and n share a factor. To give up without failing, return
    /// [`InverseError::BudgetSpent`] or [`InverseError::Declined`].
    fn invert(&self, problem: &Problem<'_>) -> Result<Inverse, InverseError>;

    /// The method and its cost, in one line.
    fn description(&self) -> &str {
        ""
    }

    /// Whether answers come with a step count. If so, a case that needs no call, such as e = 1, has 0 steps.
    fn counts_steps(&self) -> bool {
        false
    }

    /// Whether it answers for operands of every size, with no budget to run out and none declined.
    fn always_finishes(&self) -> bool {
        false
    }

    /// Like [`invert`](Self::invert), and writes the working to `trace`. Must write the same rows
    /// each time, since shortening a long trace takes two runs.
    ///
    /// # Errors
    /// As for [`invert`](Self::invert).
    fn invert_traced(
        &self,
        problem: &Problem<'_>,
        _trace: &mut Trace,
    ) -> Result<Inverse, InverseError> {
        self.invert(problem)
    }

    /// Refuses a problem whose size alone puts it out of reach. Refuse only if every problem with a
    /// larger n or a smaller e is out of reach too. Key generation asks this before it looks for primes.
    ///
    /// # Errors
    /// Return [`InverseError::BudgetSpent`] or [`InverseError::Declined`] to refuse.
    fn screen(&self, _problem: &Problem<'_>) -> Result<(), InverseError> {
        Ok(())
    }

    /// Like [`invert`](Self::invert), for an e that may be negative, 0, 1, or n and above. Only
    /// [`Check::all_operands`](crate::check::Check::all_operands) calls it. By default it declines.
    ///
    /// # Errors
    /// As for [`invert`](Self::invert).
    fn invert_unreduced(&self, _e: &BigInt, _n: &BigUint) -> Result<Inverse, InverseError> {
        Err(InverseError::Declined("it takes only 2 ≤ e < n".into()))
    }

    /// What more can be learnt from it, if it is another program.
    #[doc(hidden)]
    fn external(&self) -> Option<&dyn External> {
        None
    }
}

impl fmt::Debug for dyn Backend + '_ {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Operands with 2 ≤ e < n. They may share a factor, and either may be even.
pub struct Problem<'a> {
    pub(super) e: &'a BigUint,
    pub(super) n: &'a BigUint,
    pub(super) max_steps: Option<u64>,
}

impl<'a> Problem<'a> {
    /// The number to invert.
    pub fn e(&self) -> &'a BigUint {
        self.e
    }

    /// The modulus.
    pub fn n(&self) -> &'a BigUint {
        self.n
    }

    /// The greatest common divisor of e and n, for [`InverseError::NoInverse`].
    pub fn gcd(&self) -> BigUint {
        super::gcd(self.e, self.n)
    }

    /// The most steps that a search may take, if one step costs about `words_per_step` word
    /// operations: the caller's limit if there is one, or else roughly a second's worth.
    pub fn budget(&self, words_per_step: usize) -> u64 {
        const WORD_OPERATIONS: u64 = 1 << 29;
        self.max_steps.unwrap_or(WORD_OPERATIONS / words_per_step.max(1) as u64)
    }
}

/// A backend's answer. `Debug` leaves d out, since it may be a private exponent.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inverse {
    /// The inverse.
    pub d: BigUint,
    /// How many steps it took, if the backend counts them.
    pub steps: Option<u64>,
    /// The backend's answer was −d. Only another program can give such an answer, and it is always wrong.
    pub(super) is_negative: bool,
    pub(crate) clock: Clock,
    /// The time by the backend's own clock.
    picoseconds: u64,
}

/// Where a backend's times come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clock {
    /// rsalab timed the call, which does nothing but invert.
    Call,
    /// The backend [reported](Inverse::timed) its own time.
    Own,
    /// rsalab timed the call, but that includes other work, so the method may be far quicker.
    UpperLimit,
}

impl Clock {
    /// The clock for a whole series of answers, which is the last variant that any of them has. So a
    /// backend's own times are used only if it gave a time with every answer.
    pub(crate) fn of_all(clocks: impl IntoIterator<Item = Self>) -> Self {
        let weight = |clock: &Self| *clock as u8;
        clocks.into_iter().max_by_key(weight).unwrap_or(Self::Call)
    }
}

impl Inverse {
    /// An answer, with its step count if there is one.
    pub fn new(d: BigUint, steps: Option<u64>) -> Self {
        Self { d, steps, is_negative: false, clock: Clock::Call, picoseconds: 0 }
    }

    /// Another program's answer, which may be negative.
    #[doc(hidden)]
    pub fn signed(d: BigInt, steps: Option<u64>) -> Self {
        let (sign, d) = d.into_parts();
        Self { is_negative: sign == Sign::Minus, ..Self::new(d, steps) }
    }

    /// For a backend whose call does more than invert, such as talking to another program. Give
    /// the time of the inversion alone. With `None` or 0, the backend is not ranked by its time.
    #[must_use]
    pub fn timed(self, nanoseconds: Option<f64>) -> Self {
        let picoseconds = nanoseconds.map_or(0, |time| (time * 1e3).round() as u64);
        let clock = if picoseconds > 0 { Clock::Own } else { Clock::UpperLimit };
        Self { clock, picoseconds, ..self }
    }

    pub(crate) fn own_nanoseconds(&self) -> Option<f64> {
        if self.clock == Clock::Own { Some(self.picoseconds as f64 / 1e3) } else { None }
    }
}

impl fmt::Debug for Inverse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inverse").field("steps", &self.steps).finish_non_exhaustive()
    }
}
