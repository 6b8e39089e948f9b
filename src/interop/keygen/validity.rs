//! Whether a key that the code made is valid, and if not, why.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::format::KeyFile;
use crate::interop::code::NewKey;
use crate::key::{self, PrivateNumbers};
use crate::prime::{is_prime, prime_factors};
use crate::prose::brief;
use crate::solve::{Given, recover_primes};

/// An n of up to this many bits is factored, so that its flaw can be named exactly.
const FACTORED_BITS: u64 = 72;

#[derive(Clone)]
pub(crate) struct ValidKey {
    pub(crate) n: BigUint,
    pub(crate) e: BigUint,
    pub(crate) d: BigUint,
    pub(super) primes: [BigUint; 2],
}

impl ValidKey {
    /// Whether m^e mod n is m for every m.
    pub(super) fn changes_nothing(&self) -> bool {
        self.primes.iter().all(|prime| (&self.e - 1u8).is_multiple_of(&(prime - 1u8)))
    }
}

/// Why a key is not valid.
#[derive(Clone, PartialEq)]
pub(super) enum KeyFlaw {
    /// With a sentence that says what is wrong with the PEM, or with a number's length.
    Unusable(String),
    Missing(&'static str),
    ExponentIsOne,
    EqualPrimes,
    NotTheProduct,
    Composite(&'static str),
    PrimeModulus,
    SharedFactor,
    NegativeD,
    WrongD,
    /// n is too long to factor, so the two causes cannot be told apart.
    WrongDOrComposite,
}

impl KeyFlaw {
    pub(super) fn describe(&self) -> String {
        match self {
            Self::Unusable(sentence) => sentence.clone(),
            Self::Missing(name) => format!("{name} is missing, or is not an exact whole number,"),
            Self::ExponentIsOne => "e = 1".into(),
            Self::EqualPrimes => "p = q".into(),
            Self::NotTheProduct => "n is not p·q".into(),
            Self::Composite(name) => format!("{name} is composite"),
            Self::PrimeModulus => "n has fewer than two prime factors".into(),
            Self::SharedFactor => "e shares a factor with the totient".into(),
            Self::NegativeD => "d is negative".into(),
            Self::WrongD => "d does not undo e".into(),
            Self::WrongDOrComposite => "d does not undo e, or else p or q is composite,".into(),
        }
    }

    pub(super) fn advice(&self) -> &'static str {
        match self {
            Self::Unusable(_) => "Return a private key with two primes, or its numbers n, e and d.",
            Self::Missing(_) => {
                "n, e and d must all be whole numbers. d exists only if gcd(e, totient) is 1, and \
                 floating point is exact only up to 53 bits."
            }
            Self::ExponentIsOne => "With e = 1, encrypting changes nothing. Choose e from 3 up.",
            Self::EqualPrimes => {
                "When p and q are equal, choose q again. The totient of p·p is not (p − 1)·(q − 1)."
            }
            Self::NotTheProduct => "Compute n from the same p and q that the key has.",
            Self::Composite(_) | Self::PrimeModulus => {
                "Check the test for primes. It must refuse 0, 1, even numbers and squares such as 49."
            }
            Self::SharedFactor => {
                "Such an e has no inverse. Choose again until gcd(e, totient) is 1."
            }
            Self::NegativeD => "Add the totient to a negative d.",
            Self::WrongD => "e·d mod (p − 1)·(q − 1) must be 1. Check the code for the inverse.",
            Self::WrongDOrComposite => {
                "Check the test for primes, that gcd(e, totient) is 1, and the code for the inverse. \
                 If the key also has p and q, rsalab can say which is wrong."
            }
        }
    }
}

/// The numbers in a key.
pub(super) fn numbers(key: NewKey) -> Result<Given, KeyFlaw> {
    let pem = match key {
        NewKey::Numbers(given) => return Ok(*given),
        NewKey::Pem(pem) => pem,
    };
    let file = KeyFile::read(pem.as_bytes())
        .map_err(|error| KeyFlaw::Unusable(format!("it cannot be read ({error})")))?;
    let Some(numbers) = file.private_numbers() else {
        return Err(KeyFlaw::Unusable("it is not a private key with two primes".into()));
    };
    let d = numbers.d();
    let p = numbers.p();
    let q = numbers.q();
    // A PEM also has the CRT values. They can be worked out only from two different numbers above 1.
    if p != q && p.bits().min(q.bits()) >= 2 && &p * &q == *file.n() {
        let right = PrivateNumbers::complete(&d, &p, &q);
        let values = [
            ("dP", numbers.dp(), right.dp()),
            ("dQ", numbers.dq(), right.dq()),
            ("qInv", numbers.qinv(), right.qinv()),
        ];
        for (name, got, right) in values {
            if got != right {
                return Err(KeyFlaw::Unusable(format!("the CRT value {name} is wrong")));
            }
        }
    }
    Ok(Given {
        n: Some(file.n().clone()),
        e: Some(file.e().clone()),
        d: Some(d.into()),
        p: Some(p),
        q: Some(q),
        ..Given::default()
    })
}

pub(super) fn describe(given: &Given) -> String {
    let mut parts = Vec::new();
    for (name, number) in [("n", &given.n), ("e", &given.e), ("p", &given.p), ("q", &given.q)] {
        if let Some(number) = number {
            parts.push(format!("{name} = {}", brief(number)));
        }
    }
    if let Some(d) = &given.d {
        let sign = if *d < BigInt::ZERO { "−" } else { "" };
        parts.insert(parts.len().min(2), format!("d = {sign}{}", brief(d.magnitude())));
    }
    parts.join(", ")
}

/// A key is valid if it works for every message. So p may be 2, and e or d may be above n.
pub(super) fn validate(given: &Given) -> Result<ValidKey, KeyFlaw> {
    let n = given.n.as_ref().ok_or(KeyFlaw::Missing("n"))?;
    let e = given.e.as_ref().ok_or(KeyFlaw::Missing("e"))?;
    let d = given.d.as_ref();
    let others = [d.map(BigInt::magnitude), given.p.as_ref(), given.q.as_ref()];
    for number in [n, e].into_iter().chain(others.into_iter().flatten()) {
        key::check_size("one of its numbers", number)
            .map_err(|error| KeyFlaw::Unusable(error.to_string()))?;
    }
    if e.is_one() {
        return Err(KeyFlaw::ExponentIsOne);
    }

    let [p, q] = match (&given.p, &given.q) {
        (Some(p), Some(q)) => check_primes(n, p, q)?,
        _ => find_primes(n, e, d)?,
    };
    let lambda = (&p - 1u8).lcm(&(&q - 1u8));
    if !e.gcd(&lambda).is_one() {
        return Err(KeyFlaw::SharedFactor);
    }
    let d = usable_d(d)?;
    if !(e * &d - 1u8).is_multiple_of(&lambda) {
        return Err(KeyFlaw::WrongD);
    }
    Ok(ValidKey { n: n.clone(), e: e.clone(), d, primes: [p, q] })
}

fn usable_d(d: Option<&BigInt>) -> Result<BigUint, KeyFlaw> {
    let d = d.ok_or(KeyFlaw::Missing("d"))?.to_biguint().ok_or(KeyFlaw::NegativeD)?;
    if d.is_zero() { Err(KeyFlaw::WrongD) } else { Ok(d) }
}

fn check_primes(n: &BigUint, p: &BigUint, q: &BigUint) -> Result<[BigUint; 2], KeyFlaw> {
    if p * q != *n {
        return Err(KeyFlaw::NotTheProduct);
    }
    if p == q {
        return Err(KeyFlaw::EqualPrimes);
    }
    for (name, factor) in [("p", p), ("q", q)] {
        if factor.bits() < 2 {
            return Err(KeyFlaw::PrimeModulus);
        }
        if !is_prime(factor) {
            return Err(KeyFlaw::Composite(name));
        }
    }
    Ok([p.clone(), q.clone()])
}

fn find_primes(n: &BigUint, e: &BigUint, d: Option<&BigInt>) -> Result<[BigUint; 2], KeyFlaw> {
    if n.bits() < 2 || is_prime(n) {
        return Err(KeyFlaw::PrimeModulus);
    }
    if n.sqrt().pow(2) == *n {
        return Err(KeyFlaw::EqualPrimes);
    }
    let factors = match u128::try_from(n) {
        Ok(small) if n.bits() <= FACTORED_BITS => {
            Vec::from_iter(prime_factors(small).into_iter().map(BigUint::from))
        }
        _ if n.is_even() => vec![2u8.into(), n >> 1],
        _ if e.is_even() => return Err(KeyFlaw::SharedFactor),
        _ => recover_primes(n, e, &usable_d(d)?).map_err(|_| KeyFlaw::WrongDOrComposite)?.into(),
    };
    match <[BigUint; 2]>::try_from(factors) {
        Ok(primes) if primes.iter().all(is_prime) => Ok(primes),
        _ => Err(KeyFlaw::Composite("p or q")),
    }
}
