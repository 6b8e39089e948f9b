//! The working that every key shares, however it was reached.

use num_bigint::BigUint;

use super::{PrivateKey, Totient};
use crate::explain::Working;
use crate::inverse;

/// Records n and both totients.
pub(crate) fn show_primes(p: &BigUint, q: &BigUint, working: &mut Working) {
    if !working.is_shown() {
        return;
    }
    let (n, phi, lambda) = (p * q, Totient::Phi.of(p, q), Totient::Lambda.of(p, q));
    working.section("Primes and modulus");
    working.line(format_args!("$p = {p}$"));
    working.line(format_args!("$q = {q}$"));
    working.line(format_args!("$n = p·q = {n}$ ({} bits)", n.bits()));
    working.section("Totients");
    working.line(format_args!("$φ(n) = (p − 1)·(q − 1) = {}·{} = {phi}$", p - 1u8, q - 1u8));
    working.line(format_args!("$λ(n) = lcm(p − 1, q − 1) = φ(n)/{} = {lambda}$", &phi / &lambda));
}

/// Records the inverse of `exponent` modulo each totient, under the name of the other exponent.
pub(crate) fn show_both_inverses(
    name: char,
    exponent: &BigUint,
    [p, q]: [&BigUint; 2],
    working: &mut Working,
) {
    if !working.is_shown() {
        return;
    }
    let [lambda, phi] = [Totient::Lambda, Totient::Phi].map(|totient| totient.of(p, q));
    match [&lambda, &phi].map(|totient| inverse::general(exponent, totient)) {
        [Ok(by_lambda), Ok(by_phi)] if by_lambda != by_phi => {
            working.line(format_args!(
                "λ gives ${name} = {by_lambda}$, and φ gives ${name} = {by_phi}$. Both work:"
            ));
            working.line(format_args!(
                "${by_phi} − {by_lambda} = {}·λ(n)$, and adding $λ(n)$ to an exponent never changes a power modulo n.",
                (&by_phi - &by_lambda) / lambda
            ));
        }
        [Ok(both), Ok(_)] => {
            working.line(format_args!("λ and φ give the same ${name} = {both}$ here."))
        }
        _ => {}
    }
}

impl PrivateKey {
    /// Records that d undoes e.
    pub(crate) fn show_exponents(&self, working: &mut Working) {
        let (e, x) = (self.public_key().e(), self.numbers());
        let (d, lambda) = (x.d(), Totient::Lambda.of(&x.p(), &x.q()));
        working.line(format_args!(
            "check: $e·d mod λ(n) = {e}·{d} mod {lambda} = {}$",
            e * &d % &lambda
        ));
    }

    pub(crate) fn show_crt_values(&self, working: &mut Working) {
        let x = self.numbers();
        working.section("CRT values, for decrypting modulo p and q separately");
        working.line(format_args!("$dP = d mod (p − 1) = {}$", x.dp()));
        working.line(format_args!("$dQ = d mod (q − 1) = {}$", x.dq()));
        working.line(format_args!("$qInv = q⁻¹ mod p = {}$", x.qinv()));
    }
}
