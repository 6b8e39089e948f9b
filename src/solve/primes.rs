//! Choosing the route to p and q.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{CheckedSub, Zero};

use super::factor::{MAX_FACTORED_BITS, factor_modulus};
use super::given::{Given, Unsolved, blame};
use super::recover::{LAST_GUESS, factor_from_sum, guess_exponent, show_quadratic, split};
use super::weak::{QUICK, THOROUGH, Weakness, attack};
use crate::error::{Error, brief};
use crate::explain::{Working, listed};
use crate::key::{PublicKey, check_primes};
use crate::prime::is_prime;

type Result<T> = std::result::Result<T, Unsolved>;

/// Two distinct odd primes.
pub(super) struct Primes {
    pub(super) p: BigUint,
    pub(super) q: BigUint,
    /// The given numbers that fix them.
    pub(super) from: Vec<&'static str>,
    /// A d that Wiener's method found on the way.
    pub(super) small_d: Option<BigUint>,
}

impl Primes {
    fn new(p: BigUint, q: BigUint, from: &[&'static str]) -> Result<Self> {
        let Err(error) = check_primes(&p, &q) else {
            return Ok(Self { p, q, from: from.to_vec(), small_d: None });
        };
        Err(match (from, error) {
            (["p", "q"], error) if p.is_odd() && is_prime(&p) => blame(&["q", "p"])(error),
            (["p", "q"] | ["n"], error) => blame(from)(error),
            (_, Error::InvalidKey(reason)) => {
                Unsolved::invalid(from, format_args!("going by {}, {reason}", listed(from, "and")))
            }
            (_, error) => blame(from)(error),
        })
    }

    /// Where neither prime was named, the larger is p.
    fn of_factor(n: &BigUint, factor: BigUint, from: &[&'static str]) -> Result<Self> {
        let other = n / &factor;
        if factor > other { Self::new(factor, other, from) } else { Self::new(other, factor, from) }
    }
}

pub(super) fn find(given: &Given, working: &mut Working) -> Result<Primes> {
    let one_prime = match (&given.p, &given.q) {
        (Some(p), Some(q)) => return Primes::new(p.clone(), q.clone(), &["p", "q"]),
        (Some(p), None) => Some((p, ["p", "q"])),
        (None, Some(q)) => Some((q, ["q", "p"])),
        (None, None) => None,
    };
    match (one_prime, &given.n, &given.phi) {
        (Some((prime, names)), Some(n), _) => other_prime(prime, names, ("n", n), working),
        (Some((prime, names)), None, Some(phi)) => other_prime(prime, names, ("φ", phi), working),
        (None, Some(n), Some(phi)) => from_totient(n, phi, working),
        (None, Some(n), None) => from_modulus(n, given, working),
        (one_prime, None, phi) => {
            let more = match (one_prime, phi) {
                (Some((_, [_, other])), _) => format!("add one of -{other}, -n or --phi"),
                (None, Some(_)) => "add one of -n, -p or -q".to_owned(),
                (None, None) => "give -n, or two of -p, -q and --phi".to_owned(),
            };
            Err(Error::InvalidOption(match given.names()[..] {
                [] => format!("there are no numbers to go on; {more}"),
                [only] => format!("{only} alone does not fix a key; {more}"),
                ref names => format!("{} do not fix a key; {more}", listed(names, "and")),
            })
            .into())
        }
    }
}

/// n = p·q and φ = (p − 1)·(q − 1), so one division gives the other prime from either.
fn other_prime(
    prime: &BigUint,
    [name, other]: [&'static str; 2],
    (product_name, product): (&'static str, &BigUint),
    working: &mut Working,
) -> Result<Primes> {
    let (less, divisor_name, formula) = match product_name {
        "n" => (0u8, name.to_owned(), format!("n/{name}")),
        _ => (1, format!("{name} − 1"), format!("φ(n)/({name} − 1) + 1")),
    };
    let from = [name, product_name];
    if prime.bits() < 2 || !product.is_multiple_of(&(prime - less)) {
        let fault = if prime.bits() < 2 {
            format!("{name} is not prime")
        } else {
            format!("{divisor_name} does not divide {product_name}")
        };
        return Err(Unsolved::invalid(
            &from,
            format_args!("{name} does not agree with {product_name}: {fault}"),
        ));
    }
    let found = product / (prime - less) + less;
    working.section("Finding the other prime");
    working.line(format_args!("${other} = {formula} = {found}$"));
    if name == "p" {
        Primes::new(prime.clone(), found, &from)
    } else {
        Primes::new(found, prime.clone(), &from)
    }
}

fn from_totient(n: &BigUint, phi: &BigUint, working: &mut Working) -> Result<Primes> {
    let from = ["φ", "n"];
    let sum = (n + 1u8).checked_sub(phi).unwrap_or_default();
    let factor = factor_from_sum(n, &sum).filter(|factor| !factor.is_zero()).ok_or_else(|| {
        Unsolved::invalid(
            &from,
            "φ does not agree with n: no whole p and q have p·q = n and (p − 1)·(q − 1) = φ",
        )
    })?;
    working.section("Finding the primes from n and $φ(n)$");
    show_quadratic(n, &sum, &factor, working);
    Primes::of_factor(n, factor, &from)
}

fn from_modulus(n: &BigUint, given: &Given, working: &mut Working) -> Result<Primes> {
    // Factoring a toy modulus first gives the plainest reason why it is not one.
    let factored = (n.bits() <= MAX_FACTORED_BITS)
        .then(|| factor_modulus(n))
        .transpose()
        .map_err(blame(&["n"]))?;
    PublicKey::new(n.clone(), 3u8.into()).map_err(blame(&["n"]))?;
    if let Some(factor) = by_exponents(n, given, factored.is_none(), working)? {
        return Primes::of_factor(n, factor, &["n"]);
    }
    let secrets: Vec<_> = given.private_exponents().into_iter().map(|(name, _)| name).collect();
    let known = given.e.as_ref().map(|e| (e, ['e', 'd']));
    let d = given.d.as_ref().and_then(BigInt::to_biguint);
    let known = known.or(d.as_ref().map(|d| (d, ['d', 'e'])));

    if factored.is_none() && given.e.is_some() && !secrets.is_empty() {
        return Err(Unsolved::invalid(
            &[&secrets[..], &["e", "n"]].concat(),
            or_prime(
                n,
                format!(
                    "{} does not undo e modulo n; check that they belong together",
                    listed(&secrets, "or")
                ),
            ),
        ));
    }
    let effort = if factored.is_some() { QUICK } else { THOROUGH };
    let too_long =
        format!("n has {} bits, and general factoring stops at {MAX_FACTORED_BITS}", n.bits());
    match (attack(n, known, effort, working), factored) {
        (Some((factor, weakness)), factored) => {
            let found = brief((&factor).min(&(n / &factor)));
            let mut primes =
                Primes::of_factor(n, factor, &["n"]).map_err(|unsolved| match unsolved.error {
                    Error::InvalidKey(reason) => Unsolved::invalid(
                        &["n"],
                        format_args!(
                            "{too_long}; a shortcut found a factor, {found}, but {reason}"
                        ),
                    ),
                    _ => unsolved,
                })?;
            if let (Weakness::SmallInverse(d), Some(_), None) = (weakness, &given.e, factored) {
                primes.small_d = Some(d);
            }
            Ok(primes)
        }
        (None, Some([p, q])) => {
            working.section("Finding the primes by factoring");
            working.line(format_args!(
                "n is short enough for general methods, such as Pollard's rho: $n = {p}·{q}$"
            ));
            Primes::new(p, q, &["n"])
        }
        (None, None) => {
            let mut tried = vec![
                format!("every prime factor below 2^{}", effort.factor_bits),
                format!("2^{} steps of Fermat's method for close primes", effort.fermat_bits),
            ];
            tried.extend(known.map(|(_, [_, sought])| {
                format!("Wiener's continued fractions for a small {sought}")
            }));
            tried.extend((!secrets.is_empty()).then(|| format!("every e up to {LAST_GUESS}")));
            let more = if given.e.is_some() { "-d, -p, --phi or --dp" } else { "-p, --phi or -e" };
            let message =
                format!("{too_long}; it withstood {}; add one of {more}", listed(&tried, "and"));
            Err(blame(&["n"])(Error::TooLarge(or_prime(n, message))))
        }
    }
}

/// A prime n defeats every method, so it is the first thing to say if it is so.
fn or_prime(n: &BigUint, message: String) -> String {
    if is_prime(n) { "n is prime, but must be the product of two primes".into() } else { message }
}

/// A factor from any two exponents: each pair gives a multiple of p − 1 or of q − 1.
fn by_exponents(
    n: &BigUint,
    given: &Given,
    may_guess: bool,
    working: &mut Working,
) -> Result<Option<BigUint>> {
    let secrets = given.private_exponents();
    let mut multiples: Vec<(String, BigInt)> = Vec::new();
    if let Some(e) = &given.e {
        let e = BigInt::from(e.clone());
        multiples.extend(
            secrets.iter().map(|(name, secret)| (format!("e·{name} − 1"), &e * secret - 1)),
        );
    } else if let [("d", d), parts @ ..] = &secrets[..] {
        multiples.extend(parts.iter().map(|(name, part)| (format!("d − {name}"), d - part)));
    }
    let mut try_multiple = |formula: String, k: BigInt| {
        let formula = if k < BigInt::ZERO { format!("−({formula})") } else { formula };
        split(n, k.magnitude(), &formula, working)
    };
    for (formula, k) in multiples {
        if let Some(factor) = try_multiple(formula, k)? {
            return Ok(Some(factor));
        }
    }
    let Some((name, secret)) = secrets.first().filter(|_| may_guess && given.e.is_none()) else {
        return Ok(None);
    };
    let Some(e) = guess_exponent(n, secret)? else { return Ok(None) };
    let factor = try_multiple(format!("{e}·{name} − 1"), BigInt::from(e.clone()) * secret - 1)?;
    if factor.is_some() {
        working.line(format_args!(
            "The {e} in k stands for e. It came from trying 3, 5, 7, … until one undid {name}."
        ));
    }
    Ok(factor)
}

/// The primes of a key of which only n, e and d are known, the larger first.
pub(crate) fn recover_primes(n: &BigUint, e: &BigUint, d: &BigUint) -> crate::Result<[BigUint; 2]> {
    PublicKey::new(n.clone(), e.clone())?;
    let given = Given { e: Some(e.clone()), d: Some(d.clone().into()), ..Given::default() };
    let primes = from_modulus(n, &given, &mut Working::notices_only())?;
    Ok([primes.p, primes.q])
}
