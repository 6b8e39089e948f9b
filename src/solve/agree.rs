//! Checking that each number that was given agrees with the primes and with the other numbers.

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::factor::LAST_GUESS;
use super::given::Given;
use super::primes::Primes;
use crate::answer::WrongD;
use crate::error::Advised;
use crate::error::Quantity::{self, *};
use crate::inverse::{self, gcd};
use crate::key::Totient;
use crate::number::reduce;
use crate::prose::{brief, is_classroom, listed};

/// A number, the others that it contradicts, and how.
type Clash = (Quantity, Vec<Quantity>, String);

/// The primes in the order that suits the other numbers, if those agree. A wrong d is explained in
/// terms of `totient`, or of both totients if none was named.
pub(super) fn check(
    given: &Given,
    primes: &Primes,
    totient: Option<Totient>,
) -> Result<Primes, Advised> {
    let exchanged = Primes { p: primes.q.clone(), q: primes.p.clone(), ..primes.clone() };
    let rank = |primes| (clashes(given, primes, totient).len(), guessed_e(given, primes));
    let exchange = given.p.is_none() && given.q.is_none() && rank(&exchanged) < rank(primes);
    let primes = if exchange { exchanged } else { primes.clone() };
    let mut involved = Vec::new();
    let mut reasons = Vec::new();
    for (name, others, how) in clashes(given, &primes, totient) {
        reasons.push(format!("{name} does not agree with {}: {how}", listed(&others, "and")));
        for name in [name].into_iter().chain(others) {
            if !involved.contains(&name) {
                involved.push(name);
            }
        }
    }
    if reasons.is_empty() {
        Ok(primes)
    } else {
        Err(Advised::invalid(&involved, reasons.join("; ")))
    }
}

/// The e that undoes dP or dQ with the primes in this order, if a search would guess it. Beyond classroom
/// sizes so short an e is no accident, and tells which prime the number belongs to.
fn guessed_e(given: &Given, Primes { p, q, .. }: &Primes) -> u32 {
    let (part, prime) = if given.dp.is_some() { (&given.dp, p) } else { (&given.dq, q) };
    let part = part.as_ref().filter(|_| !is_classroom(&(p * q)));
    let e = part.and_then(|part| inverse::general(part, &(prime - 1u8)).ok()?.try_into().ok());
    e.filter(|e| (3..=LAST_GUESS).contains(e)).unwrap_or(u32::MAX)
}

/// Why `d` is not the inverse of `e`. For a classroom key, with the right d.
fn wrong_d(e: &BigUint, d: &BigInt, [p, q]: [&BigUint; 2], totient: Option<Totient>) -> String {
    match WrongD::new(e, d, [p, q], totient) {
        Some(WrongD { check, help }) if help.is_empty() => {
            format!("d does not undo e, since {check}")
        }
        Some(WrongD { check, help }) => {
            format!("d does not undo e, since {check}. {}", help.join(" ").trim_end_matches('.'))
        }
        None => format!(
            "d does not undo e, and no d can: e and the totient share a factor, {}",
            brief(&gcd(e, &totient.unwrap_or(Totient::Phi).of(p, q)))
        ),
    }
}

fn clashes(given: &Given, primes: &Primes, totient: Option<Totient>) -> Vec<Clash> {
    let Primes { p, q, from, .. } = primes;
    let mut found = Vec::new();
    let mut clash =
        |name, others: &[Quantity], how| found.push((name, [others, from].concat(), how));
    let n = p * q;
    let phi = Totient::Phi.of(p, q);
    let lambda = Totient::Lambda.of(p, q);

    if given.n.as_ref().is_some_and(|given| *given != n) {
        clash(N, &[], format!("p·q is {}", brief(&n)));
    }
    if let Some(given) = given.phi.as_ref().filter(|&given| *given != phi) {
        let aside = if *given == lambda { ", and the number given is λ(n)" } else { "" };
        clash(Phi, &[], format!("(p − 1)·(q − 1) is {}{aside}", brief(&phi)));
    }
    match (given.d.as_ref().map(|d| (d, reduce(d, &lambda))), &given.e) {
        (Some((d, reduced)), Some(e)) if !(e * &reduced % &lambda).is_one() => {
            clash(D, &[E], wrong_d(e, d, [p, q], given.totient(totient)));
        }
        (Some((_, d)), None) if !gcd(&d, &lambda).is_one() => {
            let factor = brief(&gcd(&d, &lambda));
            clash(D, &[], format!("d and the totient share a factor, {factor}, so there is no e"));
        }
        _ => {}
    }
    for (name, prime, order) in [(Dp, P, p - 1u8), (Dq, Q, q - 1u8)] {
        let Some(part) = given.get(name) else { continue };
        match (given.d.as_ref().map(|d| reduce(d, &order)), &given.e) {
            (Some(rest), _) if rest != *part => {
                clash(name, &[D], format!("d mod ({prime} − 1) is {}", brief(&rest)));
            }
            (None, Some(e)) if !(e * part % &order).is_one() => {
                clash(name, &[E], format!("e·{name} mod ({prime} − 1) is not 1"));
            }
            _ if *part >= order || !gcd(part, &order).is_one() => {
                clash(
                    name,
                    &[],
                    format!("{name} must be below {prime} − 1 and share no factor with it"),
                );
            }
            _ => {}
        }
    }
    if let (Some(dp), Some(dq), None, None) = (&given.dp, &given.dq, &given.d, &given.e) {
        let shared = phi / lambda;
        if dp % &shared != dq % &shared {
            let how = "no d gives both, since they differ modulo gcd(p − 1, q − 1)";
            clash(Dq, &[Dp], format!("{how} = {}", brief(&shared)));
        }
    }
    found
}
