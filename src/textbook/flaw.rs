//! What can be wrong with an exercise whose key is only n, e and perhaps d.

use std::fmt;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use crate::inverse;
use crate::key::undoes;
use crate::prime::prime_factors;
use crate::prose::is_classroom;

/// A classroom modulus, as its primes, each with the highest power of it that divides n.
#[derive(Clone)]
pub(crate) struct Factors(Vec<(BigUint, BigUint)>);

#[derive(Clone, PartialEq)]
pub(crate) enum ExerciseFlaw {
    /// e and the totient share this factor.
    NoInverse(BigUint),
    /// With the given d, and the right one if n can be factored.
    WrongD(BigUint, Option<BigUint>),
    /// The square of this prime divides n.
    RepeatedPrime(BigUint),
    /// n is the square of this number, which is a prime if n is of classroom size.
    Square(BigUint),
}

/// What is known of a key once it has been judged.
#[derive(Clone, Default)]
pub(crate) struct KeyFindings {
    pub(crate) factors: Option<Factors>,
    pub(crate) flaw: Option<ExerciseFlaw>,
}

impl Factors {
    /// `None` unless n is of classroom size.
    pub(crate) fn of(n: &BigUint) -> Option<Self> {
        let primes = prime_factors(n.to_u128().filter(|_| is_classroom(n))?);
        let power = |run: &[u128]| (run[0].into(), run.iter().product::<u128>().into());
        Some(Self(primes.chunk_by(|a, b| a == b).map(power).collect()))
    }

    /// The totient of each prime power.
    fn totients(&self) -> impl Iterator<Item = BigUint> {
        self.0.iter().map(|(p, power)| power / p * (p - 1u8))
    }

    pub(crate) fn phi(&self) -> BigUint {
        self.totients().product()
    }

    /// λ(n), or twice that if 8 divides n.
    pub(super) fn lambda(&self) -> BigUint {
        self.totients().fold(BigUint::one(), |all, own| all.lcm(&own))
    }

    /// How many numbers below n have the same e-th power as m. `None` if it is hard to say, and then
    /// it is more than one.
    pub(crate) fn count_alike(&self, m: &BigUint, e: &BigUint) -> Option<BigUint> {
        let count = |((p, power), totient): (&(BigUint, BigUint), BigUint)| {
            if e.is_one() {
                Some(BigUint::one())
            } else if e.is_zero() {
                None
            } else if m.is_multiple_of(p) {
                if p == power { Some(BigUint::one()) } else { None }
            } else if e.is_even() && power.is_multiple_of(&8u8.into()) {
                None
            } else {
                Some(e.gcd(&totient))
            }
        };
        self.0.iter().zip(self.totients()).map(count).product()
    }
}

impl ExerciseFlaw {
    /// It is exact if e is known and n has been factored.
    pub(crate) fn find(
        n: &BigUint,
        e: Option<&BigUint>,
        d: Option<&BigUint>,
        factors: Option<&Factors>,
    ) -> Option<Self> {
        let Some(factors) = factors else {
            let square = Some(n.sqrt()).filter(|root| root * root == *n).map(Self::Square);
            return square.or_else(|| {
                d.filter(|d| e.is_some_and(|e| !undoes(d, e, n)))
                    .map(|d| Self::WrongD(d.clone(), None))
            });
        };
        let repeated = factors.0.iter().find(|(p, power)| p != power).map(|(p, _)| p.clone());
        let repeated =
            repeated.map(|p| if &p * &p == *n { Self::Square(p) } else { Self::RepeatedPrime(p) });
        let Some(e) = e else { return repeated };
        let lambda = factors.lambda();
        let shared = e.gcd(&lambda);
        if !shared.is_one() {
            return Some(Self::NoInverse(shared));
        }
        if repeated.is_some() {
            // Only an exponent of 1 then keeps the message p.
            return match d {
                _ if !e.is_one() => repeated,
                Some(d) if !d.is_one() => Some(Self::WrongD(d.clone(), Some(BigUint::one()))),
                _ => None,
            };
        }
        // A d of 0 is never right, even where every number is 1 modulo λ.
        let d = d.filter(|&d| d.is_zero() || !(e * d - 1u8).is_multiple_of(&lambda))?;
        Some(Self::WrongD(
            d.clone(),
            Some(inverse::general(e, &factors.phi()).unwrap_or(1u8.into())),
        ))
    }
}

impl fmt::Display for ExerciseFlaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoInverse(factor) => {
                write!(f, "e and the totient share a factor, {factor}, so there is no d")
            }
            Self::WrongD(_, None) => f.write_str("d does not undo e"),
            Self::WrongD(_, Some(right)) => write!(f, "d does not undo e, and d = {right} would"),
            Self::Square(p) if is_classroom(&(p * p)) => write!(
                f,
                "{p}² divides n, so some messages cannot be decrypted. In fact n = \
                 {p}², so p = q, and the totient is p·(p − 1) = {}, and not (p − 1)² = {}",
                p * (p - 1u8),
                (p - 1u8).pow(2)
            ),
            Self::Square(_) => f.write_str(
                "n is a square, so p = q, and the totient is p·(p − 1), and not (p − 1)²",
            ),
            Self::RepeatedPrime(p) => {
                write!(f, "{p}² divides n, so some messages cannot be decrypted")
            }
        }
    }
}
