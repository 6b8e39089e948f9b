//! Finding a missing exponent from the exponents that were given.

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::given::Given;
use super::primes::Primes;
use crate::error::Quantity::{Dp, Dq, E, P, Q};
use crate::error::Result;
use crate::explain::Working;
use crate::inverse::{self, Inverter, Sought, gcd};
use crate::key::{Totient, show_both_inverses};
use crate::number::{reduce, signed};
use crate::prose::{MAX_SHOWN_BITS, brief, is_classroom, listed};

impl Primes {
    pub(super) fn reduce_d(&self, d: &BigInt, totient: Totient, working: &mut Working) -> BigUint {
        let by = |totient: Totient| reduce(d, &totient.of(&self.p, &self.q));
        working.section("Reducing d");
        for each in [Totient::Phi, Totient::Lambda] {
            working.line(format_args!("${} mod {each:#}(n) = {}$", signed(d), by(each)));
        }
        working.line(format_args!(
            "Either works. The totient here is {totient:#}, so $d = {}$.",
            by(totient)
        ));
        by(totient)
    }

    /// For an e of n or above: the least e above 1 that has the same inverse modulo both totients.
    pub(super) fn reduce_e(&self, e: &BigUint, working: &mut Working) -> BigUint {
        let [phi, lambda] =
            [Totient::Phi, Totient::Lambda].map(|totient| totient.of(&self.p, &self.q));
        let reduced = (e - 2u8) % &phi + 2u8;
        working.section("Reducing e");
        working.line(format_args!("$e = {e}$ is not below n, and ${e} mod {phi} = {}$.", e % &phi));
        working.line(format_args!(
            "Adding $φ(n)$ to an exponent changes no power modulo n. So the steps use \
             $e = {reduced}$, which has the same d."
        ));
        let acts =
            if is_classroom(&lambda) { format!(" = {}", e % &lambda) } else { String::new() };
        working.note(format_args!(
            "e is {} n, so it acts as e mod λ{acts}. Only a key file needs an e below n",
            if *e > &self.p * &self.q { "above" } else { "equal to" }
        ));
        reduced
    }

    pub(super) fn invert_d(
        &self,
        d: &BigUint,
        totient: Totient,
        inverter: Inverter<'_>,
        working: &mut Working,
    ) -> Result<BigUint> {
        let p = &self.p;
        let q = &self.q;
        working.section(format_args!(
            "Public exponent, found from d: the inverse of d modulo ${totient:#}(n)$"
        ));
        let sought = Sought::E(totient.symbol());
        let mut e = inverter.record(&d.clone().into(), &totient.of(p, q), sought, working)?.d;
        if e.is_one() {
            e += totient.of(p, q);
            working.line(format_args!(
                "An e of 1 is not allowed, so ${totient:#}(n)$ is added to it."
            ));
        }
        working.line(format_args!("So $e = {e}$ was found from d."));
        show_both_inverses(E, d, [p, q], working);
        let other = totient.other();
        let by_other = inverse::general(d, &other.of(p, q))?;
        if by_other != e && (2..=MAX_SHOWN_BITS).contains(&by_other.bits()) {
            let pairs = match inverse::general(&e, &other.of(p, q)) {
                Ok(other_d) if is_classroom(&(p * q)) => format!(
                    ". With {other:#}, the pairs (e, d) are ({e}, {other_d}) and ({by_other}, {d})"
                ),
                _ => String::new(),
            };
            working.note(format_args!(
                "e was found from d: for this d, {totient:#} gives {}, and {other:#} gives e = \
                 {by_other}{pairs}",
                brief(&e)
            ));
        }
        Ok(e)
    }

    /// The least e that undoes dP modulo p − 1, or dQ modulo q − 1, or both.
    pub(super) fn fit_crt_values(&self, given: &Given, working: &mut Working) -> Result<BigUint> {
        // The candidates are e, e + step, e + 2·step and so on.
        let mut e = BigUint::ZERO;
        let mut step = BigUint::one();
        let mut names = Vec::new();
        working.section("Public exponent, found from the CRT values");
        for (name, letter, order) in [(Dp, P, &self.p - 1u8), (Dq, Q, &self.q - 1u8)] {
            let Some(part) = given.get(name) else { continue };
            let wanted = inverse::general(part, &order)?;
            working.line(format_args!(
                "Modulo ${letter} − 1$, e must be ${name}⁻¹ mod ({letter} − 1) = {wanted}$."
            ));
            // The Chinese remainder theorem, for moduli that share a factor.
            let shared = gcd(&step, &order);
            let gap = (wanted + &order - &e % &order) / &shared;
            let rest = order / &shared;
            e += &step
                * (gap * inverse::general(&(&step / shared), &rest).unwrap_or_default() % &rest);
            step *= rest;
            names.push(name);
        }
        let lambda = Totient::Lambda.of(&self.p, &self.q);
        while e.is_one() || !gcd(&e, &lambda).is_one() {
            e += &step;
        }
        working.line(format_args!(
            "$e = {e}$ is the least above 1 that does so and shares no factor with the totient."
        ));
        if step != lambda {
            let names = listed(&names, "and");
            working.note(format_args!(
                "{names} does not fix e, so the least e that fits it was taken"
            ));
        }
        Ok(e)
    }
}
