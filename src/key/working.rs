//! The part of the working that is the same for every key: the primes, the totients and the
//! inverses.

use num_bigint::BigUint;
use num_traits::One;

use super::{PrivateKey, Totient};
use crate::error::{Quantity, Result};
use crate::explain::Working;
use crate::inverse;
use crate::prose::is_classroom;

/// Records n and both totients.
pub(crate) fn show_primes(p: &BigUint, q: &BigUint, working: &mut Working) {
    if !working.is_shown() {
        return;
    }
    let n = p * q;
    let phi = Totient::Phi.of(p, q);
    let lambda = Totient::Lambda.of(p, q);
    working.section("Primes and modulus");
    working.line(format_args!("$p = {p}$"));
    working.line(format_args!("$q = {q}$"));
    working.line(format_args!("$n = p·q = {n}$ ({} bits)", n.bits()));
    working.section("Totients");
    working.line(format_args!("$φ(n) = (p − 1)·(q − 1) = {}·{} = {phi}$", p - 1u8, q - 1u8));
    working.line(format_args!(
        "$λ(n) = lcm(p − 1, q − 1) = φ(n)/gcd({}, {}) = {phi}/{} = {lambda}$",
        p - 1u8,
        q - 1u8,
        &phi / &lambda
    ));
}

/// Records the inverse of `exponent` modulo each totient, under the name of the other exponent.
pub(crate) fn show_both_inverses(
    name: Quantity,
    exponent: &BigUint,
    [p, q]: [&BigUint; 2],
    working: &mut Working,
) {
    if !working.is_shown() {
        return;
    }
    let [lambda, phi] = [Totient::Lambda, Totient::Phi].map(|totient| totient.of(p, q));
    let known = if name == Quantity::E { Quantity::D } else { Quantity::E };
    // d may be 1, but e may not.
    let legal =
        |x: BigUint, totient| if name == Quantity::E && x.is_one() { x + totient } else { x };
    match [&lambda, &phi]
        .map(|totient| inverse::general(exponent, totient).map(|x| legal(x, totient)))
    {
        [Ok(by_lambda), Ok(by_phi)] if by_lambda != by_phi => {
            working.line(format_args!(
                "λ gives ${name} = {by_lambda}$, and φ gives ${name} = {by_phi}$. Both work with \
                 this {known}:"
            ));
            working.line(format_args!(
                "${by_phi} − {by_lambda} = {}·λ(n)$, and adding $λ(n)$ to an exponent never \
                 changes a power modulo n.",
                (&by_phi - &by_lambda) / lambda
            ));
        }
        [Ok(both), Ok(_)] => {
            working.line(format_args!("λ and φ give the same ${name} = {both}$ here."))
        }
        _ => {}
    }
}

impl super::PublicKey {
    /// Whether the key is so small that messages may show its private numbers.
    pub(crate) fn is_classroom(&self) -> bool {
        is_classroom(self.n())
    }
}

impl PrivateKey {
    /// The d that this totient gives for the key's e.
    pub(crate) fn d_by(&self, totient: Totient) -> Result<BigUint> {
        let x = self.numbers();
        Ok(inverse::general(self.public_key().e(), &totient.of(&x.p(), &x.q()))?)
    }

    /// φ if the key was made with it, and otherwise λ. Where both give this d, `meant` decides.
    pub(crate) fn totient(&self, meant: Option<Totient>) -> Totient {
        match self.totients()[..] {
            [only] => only,
            [_, _] => meant.unwrap_or_default(),
            _ => Totient::Lambda,
        }
    }

    /// Records that d undoes e, in the key's own [`totient`](Self::totient).
    pub(crate) fn show_check(&self, meant: Option<Totient>, working: &mut Working) {
        if !working.is_shown() {
            return;
        }
        let e = self.public_key().e();
        let x = self.numbers();
        let totient = self.totient(meant);
        let d = x.d();
        let modulus = totient.of(&x.p(), &x.q());
        let rest = e * &d % &modulus;
        working
            .line(format_args!("check: $e·d mod {totient:#}(n) = {e}·{d} mod {modulus} = {rest}$"));
    }
}
