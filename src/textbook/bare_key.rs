//! Keys that a front end makes from typed numbers, and judging them before an answer is marked.

use num_bigint::BigUint;
use num_integer::Integer;

use super::flaw::{ExerciseFlaw, Factors, KeyFindings};
use super::key::{AnyKey, Half};
use crate::error::{Error, Result};
use crate::explain::Working;
use crate::key::{PrivateKey, Totient, check_size, undoes};
use crate::keygen::Exponent;

impl AnyKey {
    /// Takes the numbers as they are, and warns of what is plainly amiss with them.
    pub(crate) fn of_numbers(
        n: &BigUint,
        e: Option<&BigUint>,
        d: Option<&BigUint>,
        working: &mut Working,
    ) -> Result<Self> {
        for (name, number) in [("n", Some(n)), ("e", e), ("d", d)] {
            number.map_or(Ok(()), |number| check_size(name, number))?;
        }
        if n.bits() < 2 {
            return Err(Error::InvalidOption("the modulus n must be 2 or more".into()));
        }
        Exponent::remark(e, working);
        let key = Self::bare(n.clone(), e.cloned(), d.cloned());
        if let Some(fault) = e.and_then(Exponent::fault) {
            working.warn(format_args!("this is no RSA key: {fault}"));
        } else if let Some(flaw) = d.and_then(|_| key.judgement().flaw.as_ref()) {
            working.warn(flaw);
        }
        Ok(key)
    }

    /// For a key whose making is in the working.
    pub(crate) fn introduced(key: PrivateKey) -> Self {
        Self { is_introduced: true, ..key.into() }
    }

    /// The first call factors a classroom n, unless the key is whole.
    pub(crate) fn judgement(&self) -> &KeyFindings {
        self.judgement.get_or_init(|| {
            if self.whole.is_some() {
                return KeyFindings::default();
            }
            let factors = Factors::of(&self.n);
            KeyFindings {
                flaw: ExerciseFlaw::find(
                    &self.n,
                    self.e.as_ref(),
                    self.d.as_ref(),
                    factors.as_ref(),
                ),
                factors,
            }
        })
    }

    /// Whether e and d were both typed, and do not make a sound key.
    pub fn has_wrong_d(&self) -> bool {
        self.e.is_some() && self.d.is_some() && self.judgement().flaw.is_some()
    }

    /// The d that was typed, if it does not belong with the e that was typed.
    pub fn disagreeing_d(&self) -> Option<&BigUint> {
        let KeyFindings { factors, flaw } = self.judgement();
        let e = self.e.as_ref()?;
        let d = self.d.as_ref()?;
        let agree = match (flaw.as_ref()?, factors) {
            (ExerciseFlaw::WrongD(given, _), _) => return Some(given),
            (_, Some(factors)) => {
                (e * d + factors.lambda() - 1u8).is_multiple_of(&factors.lambda())
            }
            (_, None) => undoes(d, e, &self.n),
        };
        if agree { None } else { Some(d) }
    }

    /// The key that an answer is marked with. If the given d is wrong and the right one is known, that
    /// takes its place, so that the result is the true message.
    #[must_use]
    pub fn corrected(self) -> Self {
        match self.judgement().flaw.clone() {
            Some(ExerciseFlaw::WrongD(_, d @ Some(_))) => Self { d, ..self },
            _ => self,
        }
    }

    /// The given d and the right one, if the given d is wrong and the right one is known.
    pub fn both_ds(&self) -> Option<[BigUint; 2]> {
        let Some(ExerciseFlaw::WrongD(given, Some(right))) = self.judgement().flaw.clone() else {
            return None;
        };
        Some([given, right])
    }

    /// φ(n), if the primes are known or n is of classroom size.
    pub(crate) fn phi(&self) -> Option<BigUint> {
        match self.whole.as_ref().map(PrivateKey::numbers) {
            Some(x) => Some(Totient::Phi.of(&x.p(), &x.q())),
            None => self.judgement().factors.as_ref().map(Factors::phi),
        }
    }

    /// The key's other exponent, with its name, if it is known.
    pub(crate) fn other_exponent(&self, half: Half) -> Option<(char, BigUint)> {
        let other = if half == Half::Public { Half::Private } else { Half::Public };
        Some((other.letter(), self.exponent(other).ok()?))
    }

    /// For a public key that is known to have a d.
    pub(crate) fn with_legal_e(self) -> Self {
        Self { has_legal_e: true, ..self }
    }
}
