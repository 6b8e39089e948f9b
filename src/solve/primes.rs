//! Finding the two primes from the numbers that were given.

use num_bigint::BigUint;
use num_integer::Integer;

use super::factor::{
    self, Effort, FactorSearch, MAX_FACTORED_BITS, Watcher, Weakness, factor_modulus,
};
use super::given::Given;
use crate::error::Quantity::{self, *};
use crate::error::{self, Advice, Advised, Error, blame};
use crate::explain::Working;
use crate::key::{PublicKey, check_any_primes, check_size, undoes};
use crate::prime::is_prime;
use crate::prose::{brief, is_classroom, listed};

type Result<T> = std::result::Result<T, Advised>;

/// Two distinct primes.
#[derive(Clone)]
pub(super) struct Primes {
    pub(super) p: BigUint,
    pub(super) q: BigUint,
    /// The given numbers that fix them.
    pub(super) from: Vec<Quantity>,
    /// Present if they came by Wiener's method, with the small exponent if there truly is one.
    pub(super) wiener: Option<Option<BigUint>>,
}

impl Primes {
    fn new(p: BigUint, q: BigUint, from: &[Quantity]) -> Result<Self> {
        let Err(error) = check_any_primes(&p, &q) else {
            return Ok(Self { p, q, from: from.to_vec(), wiener: None });
        };
        Err(match (from, error) {
            ([P, Q], error) if is_prime(&p) => blame(&[Q, P])(error),
            ([N], Error::InvalidKey(reason)) => {
                Advised::invalid(from, format!("n has a factor, {}, but {reason}", brief(&q)))
            }
            ([_, N | Phi], Error::InvalidKey(reason)) => {
                Advised::invalid(from, format!("going by {}, {reason}", listed(from, "and")))
            }
            (_, error) => blame(from)(error),
        })
    }
}

pub(super) fn find(
    given: &Given,
    effort: Effort,
    watcher: Option<Watcher<'_>>,
    working: &mut Working,
) -> Result<Primes> {
    let advice = match (&given.p, &given.q, &given.n, &given.phi) {
        (Some(p), Some(q), ..) => return Primes::new(p.clone(), q.clone(), &[P, Q]),
        (None, None, Some(n), _) => {
            return from_modulus(&FactorSearch::new(n, given, watcher), effort, working);
        }
        (Some(prime), None, Some(n), _) => return divide([P, Q, N], prime, n, working),
        (None, Some(prime), Some(n), _) => return divide([Q, P, N], prime, n, working),
        (Some(prime), None, None, Some(phi)) => return divide([P, Q, Phi], prime, phi, working),
        (None, Some(prime), None, Some(phi)) => return divide([Q, P, Phi], prime, phi, working),
        (Some(_), None, None, None) => Advice::AddOneOf(vec![Q, N, Phi]),
        (None, Some(_), None, None) => Advice::AddOneOf(vec![P, N, Phi]),
        (None, None, None, Some(_)) => Advice::AddOneOf(vec![N, P, Q]),
        (None, None, None, None) => Advice::GiveModulusOrFactors,
    };
    let cause = match given.quantities()[..] {
        [] => "there are no numbers to go on".to_owned(),
        [only] => format!("{only} alone does not fix a key"),
        ref several => format!("{} do not fix a key", listed(several, "and")),
    };
    Err(Advised::from(Error::InvalidOption(cause)).advising([advice]))
}

/// n = p·q and φ = (p − 1)·(q − 1), so one division gives the other prime from either.
fn divide(
    [name, other, by]: [Quantity; 3],
    prime: &BigUint,
    product: &BigUint,
    working: &mut Working,
) -> Result<Primes> {
    let (less, divisor, formula) = match by {
        N => (0u8, name.to_string(), format!("n/{name}")),
        _ => (1, format!("{name} − 1"), format!("φ(n)/({name} − 1) + 1")),
    };
    let refuse = |fault| {
        Err(Advised::invalid(&[name, by], format!("{name} does not agree with {by}: {fault}")))
    };
    if prime.bits() < 2 {
        return refuse(format!("{name} is not prime"));
    } else if !product.is_multiple_of(&(prime - less)) {
        return refuse(format!("{divisor} does not divide {by}"));
    }
    let found = product / (prime - less) + less;
    working.section("Finding the other prime");
    working.line(format_args!("${other} = {formula} = {found}$"));
    let (p, q) = if name == P { (prime.clone(), found) } else { (found, prime.clone()) };
    Primes::new(p, q, &[name, by])
}

/// The larger prime is p.
fn from_modulus(
    search: &FactorSearch<'_>,
    effort: Effort,
    working: &mut Working,
) -> Result<Primes> {
    let n = search.n;
    let given = search.given;
    let from: &[_] = if given.phi.is_some() { &[Phi, N] } else { &[N] };
    check_size("n", n).map_err(blame(&[N]))?;
    let half = n / 2u8;
    if n.is_even() && half.is_odd() && is_prime(&half) {
        working.section("Finding the primes");
        working.line(format_args!("n is even, so one prime is 2: $n = {half}·2$."));
        return Primes::new(half, 2u8.into(), from);
    }
    let mut attempt = || {
        PublicKey::new(n.clone(), 3u8.into()).map_err(blame(&[N]))?;
        let factor =
            factor::find(search, effort, working)?.map_err(|tried| withstood(search, &tried))?;
        let [p, q] = factor.pair().clone();
        let wiener =
            if let Some(Weakness::Wiener(small)) = factor.flaw { Some(small) } else { None };
        Ok(Primes { wiener, ..Primes::new(p, q, from)? })
    };
    // If n is no modulus at all, that is the thing to say.
    attempt().map_err(|unsolved| match factor_modulus(n) {
        _ if given.phi.is_some() => unsolved,
        Err(error) if is_classroom(n) => blame(&[N])(error),
        _ if is_prime(n) => {
            Advised::invalid(&[N], "n is prime, but must be the product of two primes")
        }
        _ => unsolved,
    })
}

fn withstood(FactorSearch { n, given, .. }: &FactorSearch<'_>, tried: &[String]) -> Advised {
    let bits = n.bits();
    let tried = listed(tried, "and");
    let beyond = bits > MAX_FACTORED_BITS.into();
    let limit = if beyond {
        format!(", and general factoring stops at {MAX_FACTORED_BITS}")
    } else {
        String::new()
    };
    let cause = format!("n has {bits} bits{limit}; it withstood {tried}");
    let more = match (&given.e, given.secrets().is_empty()) {
        (Some(_), _) => vec![D, P, Phi, Dp],
        (None, false) => vec![P, Phi, E],
        (None, true) => vec![P, Phi],
    };
    blame(&[N])(Error::TooLarge(cause))
        .advising([Advice::AddOneOf(more), Advice::FactorElsewhere(bits)])
}

/// The primes of a key of which only n, e and d are known, the larger first.
pub(crate) fn recover_primes(n: &BigUint, e: &BigUint, d: &BigUint) -> error::Result<[BigUint; 2]> {
    PublicKey::new(n.clone(), e.clone())?;
    // If d is wrong, n would have to be factored, and the key would still be invalid.
    if !undoes(d, e, n) {
        return Err(Error::InvalidKey("d does not undo e modulo n".into()));
    }
    let given = &Given { e: Some(e.clone()), d: Some(d.clone().into()), ..Given::default() };
    let primes = from_modulus(
        &FactorSearch::new(n, given, None),
        Effort::Quick,
        &mut Working::notices_only(),
    )?;
    Ok([primes.p, primes.q])
}
