//! Two mistakes come straight from the paper: floating point, and stopping when s_f = 0. This looks
//! for evidence of them in a failure.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{FromPrimitive, ToPrimitive};

use super::judge::Judgement;

pub(crate) const FLOATING_POINT: &str = "This points to floating point, which keeps only 53 bits of a \
    number. Use whole numbers: with s = (n + 1) mod e and f = n mod e, r is whole when (i·e − s) mod f \
    is 0. In Python, divide with //";

const MISSES: &str = "If it uses floating point, that may be the cause: for this pair, round-off makes the \
    paper's test miss the whole r. Use whole numbers: with s = (n + 1) mod e and f = n mod e, r is whole \
    when (i·e − s) mod f is 0";

const STOPS: &str = "Its wrong answers come when e divides n + 1, which is the paper's case s_f = 0. The \
    paper's listing stops there with no result, but the answer is d = (n + 1)/e";

/// Up to this size no method is slow, so silence means a loop.
const SMALL_BITS: u64 = 16;

/// Pairs (e, n) with s_f = 0, and pairs without.
const CONTRAST: [[(u8, u8); 4]; 2] =
    [[(3, 8), (7, 20), (5, 24), (11, 120)], [(7, 60), (3, 10), (5, 18), (11, 40)]];

/// The likely cause of a `failure` on e and n, in a sentence. `is_wrong` asks the backend another pair.
pub(crate) fn suspect(
    e: &BigUint,
    n: &BigUint,
    failure: &Judgement,
    is_wrong: impl Fn(&BigUint, &BigUint) -> bool,
) -> Option<&'static str> {
    let (got, said) = match failure {
        Judgement::Wrong(mistake) => (mistake.got.as_ref(), mistake.remark.clone()),
        _ => (None, failure.failure()),
    };
    // What the code printed comes last, and proves nothing.
    let error = said.as_deref().and_then(|said| said.split("it printed").next());
    let all_are = |pairs: [(u8, u8); 4], wanted| {
        pairs.into_iter().all(|(e, n)| is_wrong(&e.into(), &n.into()) == wanted)
    };
    if error.is_some_and(|error| error.contains("float"))
        || got.is_some_and(|got| is_rounded(got, e, n))
    {
        Some(FLOATING_POINT)
    } else if matches!(failure, Judgement::Wrong(_)) && (n + 1u8).is_multiple_of(e) {
        (all_are(CONTRAST[0], true) && all_are(CONTRAST[1], false)).then_some(STOPS)
    } else {
        let loops =
            n.bits() <= SMALL_BITS && error.is_some_and(|error| error.contains("no answer in"));
        let is_missed = |d: BigUint| {
            !(n + 1u8).is_multiple_of(e)
                && as_printed(e, n).any(|got| got != Some(d.clone().into()))
        };
        (loops && e.modinv(n).is_some_and(is_missed)).then_some(MISSES)
    }
}

/// Whether floating point gives this wrong answer: by rounding a long d, or by missing the first whole r.
fn is_rounded(got: &BigInt, e: &BigUint, n: &BigUint) -> bool {
    let Some(d) = e.modinv(n).map(BigInt::from) else { return false };
    let fits_a_float = got.to_f64().and_then(BigInt::from_f64).as_ref() == Some(got);
    let is_near = (got - &d).bits() + 50 <= d.bits();
    (d.bits() > 53 && fits_a_float && is_near)
        || as_printed(e, n).any(|it| it.as_ref() == Some(got))
}

/// What the paper's method gives if it tests in floating point whether r is exactly whole. There are
/// two results, because a fractional part can be taken before the division or after it.
fn as_printed(e: &BigUint, n: &BigUint) -> impl Iterator<Item = Option<BigInt>> {
    [true, false].into_iter().map(move |before| {
        let fraction = |x: BigUint| {
            let quotient = if before { x % e } else { x }.to_f64()? / e.to_f64()?;
            Some(quotient.fract()).filter(|&it| it > 0.0)
        };
        let (s_f, d_f) = (fraction(n + 1u8)?, fraction(n.clone())?);
        let r = (1..1 << 20).map(|i| (f64::from(i) - s_f) / d_f).find(|r| r.fract() == 0.0)?;
        Some(((n * (BigUint::from_f64(r)? + 1u8) + 1u8) / e).into())
    })
}
