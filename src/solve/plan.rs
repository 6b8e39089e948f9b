//! Deciding which exponent to keep, which to compute, and which totient to use. The computing is
//! done elsewhere.

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use super::factor::LAST_GUESS;
use super::given::Given;
use super::primes::Primes;
use crate::error::Quantity::{D, E, N};
use crate::inverse;
use crate::key::Totient;
use crate::prose::is_classroom;

pub(super) struct Plan<'a> {
    pub(super) totient: Totient,
    pub(super) e: Public<'a>,
    pub(super) d: Private<'a>,
}

pub(super) enum Public<'a> {
    Keep(&'a BigUint),
    InvertD(&'a BigInt, Totient),
    /// The least that undoes dP, dQ or both.
    FitCrtValues,
    Smallest,
}

pub(super) enum Private<'a> {
    Keep(&'a BigUint),
    Reduce(&'a BigInt),
    /// Wiener's method found this, and the primes bore it out.
    KeepSmall(&'a BigUint),
    Derive,
    /// In place of this one.
    DeriveAgain(&'a BigUint),
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        given: &'a Given,
        primes: &'a Primes,
        totient: Option<Totient>,
        backend_named: bool,
    ) -> Self {
        let n = &primes.p * &primes.q;
        let lambda = Totient::Lambda.of(&primes.p, &primes.q);
        // With only n and d, and a short e, naming a method is a request to see it find d.
        let asks_again = |d: &BigUint| match given.quantities()[..] {
            _ if totient.is_none() && !backend_named => false,
            [N, E, D] => true,
            [N, D] => inverse::general(d, &lambda).is_ok_and(|e| e <= LAST_GUESS.into()),
            _ => false,
        };
        let d = match (&given.d, &primes.wiener) {
            (Some(d), _) if d.is_negative() || *d.magnitude() >= n => Private::Reduce(d),
            (Some(d), _) if asks_again(d.magnitude()) => Private::DeriveAgain(d.magnitude()),
            (Some(d), _) => Private::Keep(d.magnitude()),
            (None, Some(Some(d))) if !is_classroom(&n) => Private::KeepSmall(d),
            (None, _) => Private::Derive,
        };
        let totient = given.totient(totient).unwrap_or_default();
        let e = match (&given.e, &given.d, &d) {
            (Some(e), ..) => Public::Keep(e),
            // To derive d again is to go by the smallest e that the given one fits.
            (None, Some(d), Private::DeriveAgain(_)) => Public::InvertD(d, Totient::Lambda),
            (None, Some(d), _) => Public::InvertD(d, totient),
            (None, None, _) if given.dp.is_some() || given.dq.is_some() => Public::FitCrtValues,
            (None, None, _) => Public::Smallest,
        };
        Self { totient, e, d }
    }
}
