//! The pipeline: numbers → primes → agreement → e → d → check.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed};

use super::given::{Given, Unsolved, blame};
use super::recover::LAST_GUESS;
use super::{agree, primes};
use crate::error::{Error, MAX_SHOWN_BITS, brief};
use crate::explain::{Working, listed};
use crate::inverse::{self, Backend, Inverter, gcd};
use crate::key::{Exponent, PrivateKey, Totient, show_both_inverses, show_primes};
use crate::keygen::KeyGen;
use crate::number::{reduce, signed};
use crate::textbook::try_out;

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
}

/// A key that has encrypted and decrypted once.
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

    /// The key that agrees with every given number. Where they leave e open, it is the smallest.
    pub fn solve(&self, given: &Given, working: &mut Working) -> Result<Solved, Unsolved> {
        given.check_sizes()?;
        self.check_exponent(given)?;
        let mut primes = primes::find(given, working)?;
        agree::check(given, &mut primes)?;
        let (p, q) = (&primes.p, &primes.q);
        show_primes(p, q, working);

        let default = if given.phi.is_some() { Totient::Phi } else { Totient::Lambda };
        let frame = Frame { p, q, totient: self.totient.unwrap_or(default) };
        let chosen = self.backend.is_some() || self.totient.is_some();
        let may_rederive = chosen && matches!(given.names()[..], ["n", "d"] | ["n", "e", "d"]);
        let d = match (&given.d, primes.small_d) {
            (Some(d), _) => Some(frame.in_range(d, working)),
            (None, small_d) => small_d.map(|d| (d, Origin::Wiener)),
        };

        let (e, rederive) = match (&given.e, &d) {
            (None, Some((d, origin))) => {
                let short = || {
                    inverse::general(d, &Totient::Lambda.of(p, q))
                        .is_ok_and(|e| e <= LAST_GUESS.into())
                };
                let rederive = may_rederive && *origin == Origin::Given && short();
                // To derive d again is to go by the smallest e that the given one fits.
                let by = if rederive { Frame { totient: Totient::Lambda, ..frame } } else { frame };
                (self.invert_d(d, by, self.backend.filter(|_| !rederive), working)?, rederive)
            }
            (None, None) if given.dp.is_some() || given.dq.is_some() => {
                (frame.fit_parts(given, working)?, false)
            }
            (e, d) => {
                let exponent = e.clone().map_or(Exponent::Smallest, Exponent::Fixed);
                let e = exponent.resolve(p, q, frame.totient, working).map_err(blame(&["e"]))?;
                (e, may_rederive && matches!(d, Some((_, Origin::Given))))
            }
        };
        match d {
            Some((d, origin)) if !rederive => {
                if self.backend.is_some() && given.e.is_some() {
                    working.note("e and d are both known, so the backend had nothing to do");
                }
                let key = PrivateKey::assemble(p, q, e, &d)?;
                working.section("Private exponent");
                working.line(format_args!("$d = {d}$ is kept."));
                key.show_exponents(working);
                show_both_inverses('d', key.public_key().e(), [p, q], working);
                try_out(&key, working)?;
                Ok(Solved { key, origin })
            }
            dropped => {
                let solved = self.derive_d(e, frame, working)?;
                if let Some((d, _)) = dropped.filter(|(d, _)| *d != solved.key.numbers().d()) {
                    frame.note_new_d(&d, given.e.is_none(), &solved.key, working);
                }
                Ok(solved)
            }
        }
    }

    /// Refuses an e that no key can have, and offers the e that the other numbers lead to.
    fn check_exponent(&self, given: &Given) -> Result<(), Unsolved> {
        let Some(fault) = given.e.as_ref().and_then(Exponent::fault) else { return Ok(()) };
        let without = Given { e: None, ..given.clone() };
        let advice =
            match Solver::new().totient(self.totient).solve(&without, &mut Working::notices_only())
            {
                Ok(Solved { key, .. }) if key.public_key().e().bits() <= MAX_SHOWN_BITS => {
                    format!("; with these numbers, -e {} works", key.public_key().e())
                }
                Ok(_) => "; leave it out, and it is found from the other numbers".to_owned(),
                Err(_) => String::new(),
            };
        Err(blame(&["e"])(Error::InvalidOption(fault + &advice)))
    }

    fn invert_d(
        &self,
        d: &BigUint,
        frame: Frame<'_>,
        backend: Option<&dyn Backend>,
        working: &mut Working,
    ) -> Result<BigUint, Error> {
        let (totient, modulus) = (frame.totient, frame.modulus());
        let backend = backend.map_or_else(|| inverse::backend("euclid"), Ok)?;
        working
            .section(format_args!("Public exponent, found from d: $e = d⁻¹ mod {totient:#}(n)$"));
        working.line(format_args!(
            "By {}. Its table inverts e modulo n, so there e stands for our d, n for ${totient:#}(n)$, and d for our e.",
            backend.name()
        ));
        let answer = Inverter::new(backend).max_steps(self.max_steps).record(d, &modulus, working);
        let mut e = answer?.d;
        if e.is_one() {
            e += &modulus;
            working.line(format_args!(
                "An e of 1 is not allowed, so ${totient:#}(n)$ is added to it."
            ));
        }
        working.line(format_args!("So $e = {e}$ was found from d."));
        show_both_inverses('e', d, [frame.p, frame.q], working);

        let other = if totient == Totient::Phi { Totient::Lambda } else { Totient::Phi };
        let by_other = inverse::general(d, &other.of(frame.p, frame.q))?;
        if by_other != e && (2..=MAX_SHOWN_BITS).contains(&by_other.bits()) {
            working.note(format_args!(
                "e was found from d: {totient:#} gives {}, and {other:#} gives e = {by_other}",
                brief(&e)
            ));
        }
        Ok(e)
    }

    fn derive_d(
        &self,
        e: BigUint,
        frame: Frame<'_>,
        working: &mut Working,
    ) -> Result<Solved, Error> {
        let backend = match self.backend {
            Some(backend) => backend,
            None if e.bits() > SEARCHABLE_BITS && self.max_steps.is_none() => {
                inverse::backend("euclid")?
            }
            None => inverse::DEFAULT,
        };
        let keygen =
            KeyGen::new().backend(backend).totient(frame.totient).max_steps(self.max_steps);
        let made = keygen.derive_d(frame.p, frame.q, e, working)?;
        let origin = Origin::Derived {
            backend: backend.name().to_owned(),
            totient: frame.totient,
            steps: made.steps,
        };
        Ok(Solved { key: made.key, origin })
    }
}

/// The primes and the totient, in which the exponents are worked out.
#[derive(Clone, Copy)]
struct Frame<'a> {
    p: &'a BigUint,
    q: &'a BigUint,
    totient: Totient,
}

impl Frame<'_> {
    fn modulus(self) -> BigUint {
        self.totient.of(self.p, self.q)
    }

    fn in_range(self, d: &BigInt, working: &mut Working) -> (BigUint, Origin) {
        if !d.is_negative() && *d.magnitude() < self.p * self.q {
            return (d.magnitude().clone(), Origin::Given);
        }
        working.section("Reducing d");
        for totient in [Totient::Phi, Totient::Lambda] {
            let rest = reduce(d, &totient.of(self.p, self.q));
            working.line(format_args!("${} mod {totient:#}(n) = {rest}$", signed(d)));
        }
        let reduced = reduce(d, &self.modulus());
        working.line(format_args!(
            "Either works. The totient here is {:#}, so $d = {reduced}$.",
            self.totient
        ));
        (reduced, Origin::Reduced(self.totient))
    }

    /// The smallest e that undoes dP modulo p − 1, or dQ modulo q − 1, or both.
    fn fit_parts(self, given: &Given, working: &mut Working) -> Result<BigUint, Error> {
        // The candidates are e, e + step, e + 2·step and so on.
        let (mut e, mut step, mut names) = (BigUint::ZERO, BigUint::one(), Vec::new());
        working.section("Public exponent, found from the CRT values");
        for (name, part, letter, prime) in
            [("dP", &given.dp, 'p', self.p), ("dQ", &given.dq, 'q', self.q)]
        {
            let Some(part) = part else { continue };
            let order = prime - 1u8;
            let wanted = inverse::general(part, &order)?;
            working.line(format_args!(
                "Modulo ${letter} − 1$, e must be ${name}⁻¹ mod ({letter} − 1) = {wanted}$."
            ));
            // The Chinese remainder theorem, for moduli that share a factor.
            let shared = gcd(&step, &order);
            let (gap, rest) = ((wanted + &order - &e % &order) / &shared, order / &shared);
            e += &step
                * (gap * inverse::general(&(&step / shared), &rest).unwrap_or_default() % &rest);
            step *= rest;
            names.push(name);
        }
        let modulus = self.modulus();
        while e.is_one() || !gcd(&e, &modulus).is_one() {
            e += &step;
        }
        working.line(format_args!(
            "$e = {e}$ is the least above 1 that does so and shares no factor with the totient."
        ));
        if step != Totient::Lambda.of(self.p, self.q) {
            working.note(format_args!(
                "{} does not fix e, so the least e that fits it was taken",
                listed(&names, "and")
            ));
        }
        Ok(e)
    }

    /// Says that `given` was replaced, and what would keep it.
    fn note_new_d(self, given: &BigUint, e_is_free: bool, key: &PrivateKey, working: &mut Working) {
        let modulus = self.modulus();
        let keeping = inverse::general(given, &modulus)
            .ok()
            .filter(|e| e_is_free && *given < modulus && (2..=SEARCHABLE_BITS).contains(&e.bits()));
        let advice =
            keeping.map_or("leaving out --backend and --totient".to_owned(), |e| format!("-e {e}"));
        working.note(format_args!(
            "d was derived again, and is {}; {advice} keeps {}",
            brief(&key.numbers().d()),
            if given.bits() <= MAX_SHOWN_BITS {
                format!("d = {given}")
            } else {
                "the given d".to_owned()
            }
        ));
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
    pub fn from_exponents(n: &BigUint, e: &Exponent, d: &BigUint) -> Result<Self, Error> {
        if let Some(e) = e.fixed() {
            crate::key::PublicKey::new(n.clone(), e.clone())?;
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
