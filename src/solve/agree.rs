//! Holding every given number to the primes, and to the others.

use num_bigint::BigUint;
use num_traits::One;

use super::given::{Given, Unsolved};
use super::primes::Primes;
use crate::error::brief;
use crate::explain::listed;
use crate::inverse::gcd;
use crate::key::Totient;
use crate::number::reduce;

/// A number, the others that it contradicts, and how.
type Clash = (&'static str, Vec<&'static str>, String);

/// Refuses numbers that disagree. Unnamed primes change places if dP and dQ want them to.
pub(super) fn check(given: &Given, primes: &mut Primes) -> Result<(), Unsolved> {
    let (p, q, from) = (&primes.p, &primes.q, &primes.from);
    let mut found = clashes(given, p, q, from);
    if !found.is_empty() && given.p.is_none() && given.q.is_none() {
        let exchanged = clashes(given, q, p, from);
        if exchanged.len() < found.len() {
            found = exchanged;
            std::mem::swap(&mut primes.p, &mut primes.q);
        }
    }
    let mut numbers = Vec::new();
    let mut describe = |(name, others, how): Clash| {
        let reason = format!("{name} does not agree with {}: {how}", listed(&others, "and"));
        let involved = [name].into_iter().chain(others);
        involved.for_each(|name| numbers.extend((!numbers.contains(&name)).then_some(name)));
        reason
    };
    let reasons: Vec<_> = found.into_iter().map(&mut describe).collect();
    if reasons.is_empty() { Ok(()) } else { Err(Unsolved::invalid(&numbers, reasons.join("; "))) }
}

fn clashes(given: &Given, p: &BigUint, q: &BigUint, from: &[&'static str]) -> Vec<Clash> {
    let mut found = Vec::new();
    let mut clash =
        |name, others: &[&'static str], how| found.push((name, [others, from].concat(), how));
    let (n, phi, lambda) = (p * q, Totient::Phi.of(p, q), Totient::Lambda.of(p, q));

    if given.n.as_ref().is_some_and(|given| *given != n) {
        clash("n", &[], format!("p·q is {}", brief(&n)));
    }
    if let Some(given) = given.phi.as_ref().filter(|&given| *given != phi) {
        let aside = if *given == lambda { ", and the number given is λ(n)" } else { "" };
        clash("φ", &[], format!("(p − 1)·(q − 1) is {}{aside}", brief(&phi)));
    }
    if let Some(d) = given.d.as_ref().map(|d| reduce(d, &lambda)) {
        match (&given.e, gcd(&d, &lambda)) {
            (Some(e), _) if !(e * &d % &lambda).is_one() => {
                clash(
                    "d",
                    &["e"],
                    format!(
                        "d does not undo e, since e·d mod λ(n) is {} and not 1",
                        brief(&(e * d % &lambda))
                    ),
                );
            }
            (None, factor) if !factor.is_one() => {
                clash(
                    "d",
                    &[],
                    format!(
                        "d and the totient share a factor, {}, so there is no e",
                        brief(&factor)
                    ),
                );
            }
            _ => {}
        }
    }
    for (name, part, prime, order) in
        [("dP", &given.dp, 'p', p - 1u8), ("dQ", &given.dq, 'q', q - 1u8)]
    {
        let Some(part) = part else { continue };
        match (given.d.as_ref().map(|d| reduce(d, &order)), &given.e) {
            (Some(rest), _) if rest != *part => {
                clash(name, &["d"], format!("d mod ({prime} − 1) is {}", brief(&rest)))
            }
            (None, Some(e)) if !(e * part % &order).is_one() => {
                clash(name, &["e"], format!("e·{name} mod ({prime} − 1) is not 1"))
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
            clash(
                "dQ",
                &["dP"],
                format!(
                    "no d gives both, since they differ modulo gcd(p − 1, q − 1) = {}",
                    brief(&shared)
                ),
            );
        }
    }
    found
}
