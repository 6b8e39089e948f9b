//! The steps of completing a key: find the primes, check the other numbers against them, and then
//! find e and d.

use num_bigint::BigUint;
use num_traits::One;

use super::factor::{Effort, Watcher};
use super::given::Given;
use super::plan::{Plan, Private, Public};
use super::primes::Primes;
use super::{agree, primes};
use crate::error::Quantity::{D, E};
use crate::error::{Advice, Advised, Error, blame};
use crate::explain::{Notice, Working};
use crate::inverse::{self, Backend, Inverse, Inverter, gcd};
use crate::key::{
    PrivateKey, PublicKey, Totient, check_odd, check_size, show_both_inverses, show_primes,
};
use crate::keygen::{Exponent, KeyGen, show_round_trip, try_out};
use crate::prose::{MAX_SHOWN_BITS, brief};

/// The default budget lets `fraction` finish for any e of up to this many bits.
const SEARCHABLE_BITS: u64 = 29;

/// Options for building a key from some of its numbers.
///
/// A given d is kept, with one exception: from n and d alone, with an e that is given or is at
/// most 65537, naming a backend or a totient derives d again.
#[derive(Clone, Debug, Default)]
pub struct Solver<'a> {
    backend: Option<&'a dyn Backend>,
    totient: Option<Totient>,
    max_steps: Option<u64>,
    effort: Effort,
    /// Whether it also solves what no key file can hold: a prime that is 2, or an e of n or above.
    is_exercise: bool,
    watcher: Option<Watcher<'a>>,
}

/// A key that agrees with the given numbers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solved {
    /// The key.
    pub key: PrivateKey,
    /// Where its d came from.
    pub origin: Origin,
}

/// Where a d came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// It was given.
    Given,
    /// It was given out of range, and reduced modulo this totient.
    Reduced(Totient),
    /// Wiener's method found it.
    Wiener,
    /// A backend derived it.
    #[non_exhaustive]
    Derived {
        /// The backend's name.
        backend: String,
        /// The modulus in which d inverts e.
        totient: Totient,
        /// The backend's steps, if it counts them.
        steps: Option<u64>,
    },
}

impl<'a> Solver<'a> {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// The backend for the missing exponent. The default is `fraction` for d, and `euclid` for e
    /// or where e is too long to search.
    #[must_use]
    pub fn backend(mut self, backend: impl Into<Option<&'a dyn Backend>>) -> Self {
        self.backend = backend.into();
        self
    }

    /// The modulus in which the exponents invert each other. The default is φ if φ is given, and
    /// otherwise λ.
    #[must_use]
    pub fn totient(mut self, totient: impl Into<Option<Totient>>) -> Self {
        self.totient = totient.into();
        self
    }

    /// See [`Inverter::max_steps`].
    #[must_use]
    pub fn max_steps(mut self, max_steps: impl Into<Option<u64>>) -> Self {
        self.max_steps = max_steps.into();
        self
    }

    /// With the `sieve` feature, an n of up to 272 bits is factored whatever its primes are, which
    /// can take minutes. `watch` gets the bits of n and the part of the sieving that is done: 0
    /// before it starts, and then up to 1.
    #[must_use]
    pub fn on_sieving(mut self, watch: &'a (dyn Fn(u64, f64) + Sync)) -> Self {
        self.watcher = Some(Watcher(watch));
        self
    }

    pub(crate) fn named_totient(&self) -> Option<Totient> {
        self.totient
    }

    /// An exercise may have numbers that a key file cannot hold.
    pub(crate) fn for_exercise(&self, is_exercise: bool) -> Self {
        Self { is_exercise, ..self.clone() }
    }

    /// Leaves out the searches that take more than a moment.
    pub(crate) fn quick(&self) -> Self {
        Self { effort: Effort::Quick, ..self.clone() }
    }

    /// The key that agrees with every given number. Where they leave e open, it is the smallest.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if the numbers are too few. [`Error::InvalidKey`] if they contradict
    /// each other. [`Error::SharedFactor`] if e has no inverse. [`Error::TooLarge`] if n cannot be
    /// factored. [`Error::Backend`] if the backend gives up. Each comes with advice, and with the
    /// numbers that are to blame.
    pub fn solve(&self, given: &Given, working: &mut Working) -> Result<Solved, Advised> {
        let solved = self.find_key(given, working)?;
        show_round_trip(&solved.key, working)?;
        Ok(solved)
    }

    /// [`solve`](Self::solve), for working that goes on to a message of its own.
    pub(crate) fn find_key(&self, given: &Given, working: &mut Working) -> Result<Solved, Advised> {
        Exponent::remark(given.e.as_ref(), working);
        for name in given.quantities() {
            given
                .get(name)
                .map_or(Ok(()), |x| check_size(name.symbol(), x))
                .map_err(blame(&[name]))?;
        }
        if let Some(fault) = given.e.as_ref().and_then(Exponent::fault) {
            let others = Given { e: None, ..given.clone() };
            let primes = primes::find(&others, Effort::Quick, None, &mut Working::notices_only());
            let advice = primes.ok().and_then(|primes| self.better_e(given, &primes));
            return Err(blame(&[E])(Error::InvalidOption(fault)).advising(advice));
        }
        let primes = primes::find(given, self.effort, self.watcher, working)?;
        self.complete(given, &primes, working).map_err(|unsolved| match unsolved.quantities[..] {
            // With another e, Wiener's method would not find these primes.
            [E] if primes.wiener.is_some() && primes.p.bits() > MAX_SHOWN_BITS / 2 => {
                unsolved.advising([])
            }
            [E] => unsolved.advising(self.better_e(given, &primes)),
            _ => unsolved,
        })
    }

    fn complete(
        &self,
        given: &Given,
        primes: &Primes,
        working: &mut Working,
    ) -> Result<Solved, Advised> {
        let primes = &agree::check(given, primes, self.totient)?;
        let plan = Plan::new(given, primes, self.totient, self.backend.is_some());
        let p = &primes.p;
        let q = &primes.q;
        let totient = plan.totient;
        if !self.is_exercise {
            check_odd(p, q).map_err(blame(&primes.from))?;
        } else if check_odd(p, q).is_err() {
            working.note(
                "one prime is 2, so n is even and anyone can factor it. The arithmetic still \
                 works, and only a key file needs odd primes",
            );
        }
        show_primes(p, q, working);

        let kept = match plan.d {
            Private::Keep(d) => Some((d.clone(), Origin::Given)),
            Private::Reduce(d) => {
                Some((primes.reduce_d(d, totient, working), Origin::Reduced(totient)))
            }
            Private::KeepSmall(d) => Some((d.clone(), Origin::Wiener)),
            Private::Derive | Private::DeriveAgain(_) => None,
        };
        let e = match plan.e {
            Public::Keep(e)
                if self.is_exercise && *e >= p * q && gcd(e, &totient.of(p, q)).is_one() =>
            {
                primes.reduce_e(e, working)
            }
            Public::Keep(e) => {
                Exponent::Fixed(e.clone()).resolve(p, q, totient, working).map_err(|error| {
                    match (error, given.secrets().first()) {
                        // The smallest e, which that error names, would contradict dP or dQ.
                        (Error::SharedFactor { factor, .. }, Some(_)) => Advised::invalid(
                            &[E],
                            format!(
                                "e and the totient share a factor, {}, so there is no d",
                                brief(&factor)
                            ),
                        ),
                        (error, _) => blame(&[E])(error),
                    }
                })?
            }
            Public::Smallest => Exponent::Smallest.resolve(p, q, totient, working)?,
            Public::FitCrtValues => primes.fit_crt_values(given, working)?,
            Public::InvertD(d, by) => {
                let backend = self.backend.filter(|_| kept.is_some()).unwrap_or(inverse::TEXTBOOK);
                let d = kept.as_ref().map_or(d.magnitude(), |(d, _)| d);
                primes.invert_d(d, by, Inverter::new(backend).max_steps(self.max_steps), working)?
            }
        };
        let Some((d, origin)) = kept else {
            let solved = self.derive_d(primes, e, totient, working)?;
            if let Private::DeriveAgain(d) = plan.d {
                self.note_new_d(given, primes, d, &solved.key, working);
            }
            return Ok(solved);
        };
        let key = PrivateKey::of_exercise(p, q, e, &d)?;
        working.section("Private exponent");
        working.line(format_args!("$d = {d}$ is kept."));
        key.show_check(Some(totient), working);
        show_both_inverses(D, key.public_key().e(), [p, q], working);
        self.note_unused_options(given, &key, working)?;
        try_out(&key, working)?;
        Ok(Solved { key, origin })
    }

    fn derive_d(
        &self,
        primes: &Primes,
        e: BigUint,
        totient: Totient,
        working: &mut Working,
    ) -> Result<Solved, Error> {
        let searchable = e.bits() <= SEARCHABLE_BITS || self.max_steps.is_some();
        let backend =
            self.backend.unwrap_or(if searchable { inverse::DEFAULT } else { inverse::TEXTBOOK });
        let keygen = KeyGen::new().backend(backend).totient(totient).max_steps(self.max_steps);
        let Inverse { d, steps, .. } = keygen.derive_d(&primes.p, &primes.q, &e, working)?;
        let key = PrivateKey::of_exercise(&primes.p, &primes.q, e, &d)?;
        try_out(&key, working)?;
        Ok(Solved {
            key,
            origin: Origin::Derived { backend: backend.name().into(), totient, steps },
        })
    }

    /// The key that these numbers give with another e, or with none. Advice is tried this way.
    fn with_e(&self, e: Option<BigUint>, given: &Given, primes: &Primes) -> Option<PrivateKey> {
        let given = Given { e, ..given.clone() };
        Some(self.complete(&given, primes, &mut Working::notices_only()).ok()?.key)
    }

    /// In place of a refused e: the same one reduced, or else the one that the other numbers give.
    fn better_e(&self, given: &Given, primes: &Primes) -> Option<Advice> {
        let found = self.with_e(None, given, primes).map(|key| key.public_key().e().clone());
        let modulus = self.totient.unwrap_or_default().of(&primes.p, &primes.q);
        let mut candidates = given.e.iter().map(|e| e % &modulus).chain(found.clone());
        let works = |e: &BigUint| {
            (2..=MAX_SHOWN_BITS).contains(&e.bits())
                && self.with_e(Some(e.clone()), given, primes).is_some()
        };
        candidates.find(works).map(Advice::UseExponent).or(found.map(|_| Advice::LeaveOut(E)))
    }

    fn note_new_d(
        &self,
        given: &Given,
        primes: &Primes,
        old: &BigUint,
        key: &PrivateKey,
        working: &mut Working,
    ) {
        if key.numbers().d() == *old {
            return;
        }
        let modulus = self.totient.unwrap_or_default().of(&primes.p, &primes.q);
        let keeps = |e: &BigUint| {
            let tried = || self.with_e(Some(e.clone()), given, primes);
            given.e.is_none()
                && e.bits() <= SEARCHABLE_BITS
                && tried().is_some_and(|key| key.numbers().d() == *old)
        };
        let d = (old.bits() <= MAX_SHOWN_BITS).then(|| old.clone());
        let e = inverse::general(old, &modulus).ok().filter(keeps);
        let advice = e.map_or(Advice::DefaultsKeepD, |e| Advice::ExponentKeepsD { e, d });
        let text = format!("d was derived again, and is {}", brief(&key.numbers().d()));
        working.remark(Notice::Note(text), Some(advice));
    }

    /// For a key whose d was kept.
    fn note_unused_options(
        &self,
        given: &Given,
        key: &PrivateKey,
        working: &mut Working,
    ) -> Result<(), Error> {
        if self.backend.is_some() && given.e.is_some() {
            working.note("e and d are both known, so the backend had nothing to do");
        }
        if let Some(totient) = self.totient.filter(|totient| !key.totients().contains(totient)) {
            let d = if key.public_key().is_classroom() {
                key.d_by(totient)?.to_string()
            } else {
                "another".into()
            };
            working.note(format_args!("d was kept, though {totient:#} gives {d}"));
        }
        Ok(())
    }
}

impl PrivateKey {
    /// Rebuilds a key from n, e and d by recovering its primes, the larger first. d is kept as
    /// given. With [`Exponent::Smallest`], e is the smallest that undoes d. [`Solver`] takes other
    /// numbers too.
    ///
    /// ```
    /// use rsalab::{Exponent, PrivateKey};
    ///
    /// let key = PrivateKey::from_exponents(&3233u32.into(), &Exponent::from(17), &2753u32.into())?;
    /// assert_eq!(key.numbers().p(), 61u32.into());
    /// # Ok::<(), rsalab::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidKey`] if n is not the product of two primes, or if d does not undo e.
    /// [`Error::TooLarge`] if the numbers do not give the primes, and n cannot be factored.
    pub fn from_exponents(n: &BigUint, e: &Exponent, d: &BigUint) -> Result<Self, Error> {
        if let Some(e) = e.fixed() {
            PublicKey::new(n.clone(), e.clone())?;
        }
        let given = Given {
            n: Some(n.clone()),
            e: e.fixed().cloned(),
            d: Some(d.clone().into()),
            ..Given::default()
        };
        Ok(Solver::new().solve(&given, &mut Working::notices_only())?.key)
    }
}
