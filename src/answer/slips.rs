//! The known slips. A *slip* is a common mistake, written as a function that works out the answer
//! in that wrong way. To add one, add an entry to [`ALL`].

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{FromPrimitive, One, Signed, ToPrimitive, Zero};

use super::questions::{InverseQuestion, PowerQuestion};
use crate::inverse;
use crate::number::{reduce, signed};

/// A wrong answer, and the way to it, in words that follow "The likeliest slip is".
pub(super) type Attempt = (BigInt, String);

pub(super) enum Slip {
    Inverse(fn(&InverseQuestion<'_>) -> Vec<Attempt>),
    Power(fn(&PowerQuestion<'_>) -> Vec<Attempt>),
}

/// Of two slips that are equally likely, the earlier is named.
pub(super) const ALL: &[Slip] = &[
    Slip::Inverse(dropped_sign),
    Slip::Inverse(flipped_sign),
    Slip::Inverse(other_coefficient),
    Slip::Inverse(wrong_modulus),
    Slip::Inverse(rounded_quotient),
    Slip::Power(wrong_d),
    Slip::Power(floating_point),
    Slip::Power(wrapped),
    Slip::Power(exclusive_or),
    Slip::Power(multiplied),
    Slip::Power(swapped),
    Slip::Power(other_exponent),
    Slip::Power(modulo_phi),
];

fn attempt(value: impl Into<BigInt>, way: impl Into<String>) -> Attempt {
    (value.into(), way.into())
}

impl InverseQuestion<'_> {
    /// Words that name a number, which only a classroom key may show.
    fn showing(&self, words: String) -> String {
        if self.is_classroom() { words } else { String::new() }
    }
}

fn dropped_sign(question: &InverseQuestion<'_>) -> Vec<Attempt> {
    let x = question.coefficient();
    let value = question.showing(format!(", so that {} gives {}", signed(&x), x.magnitude()));
    let way = format!("dropping the minus sign of Bézout's coefficient{value}");
    if x.is_negative() { vec![attempt(-x, way)] } else { Vec::new() }
}

/// The answer −x, reduced or not, where the coefficient x is positive.
fn flipped_sign(question: &InverseQuestion<'_>) -> Vec<Attempt> {
    let x = question.coefficient();
    let way = |value: BigInt| {
        let shown = question.showing(format!(", so that {x} gives {}", signed(&value)));
        attempt(value, format!("flipping the sign of Bézout's coefficient{shown}"))
    };
    if x.is_positive() {
        vec![way(-&x), way(BigInt::from(question.t.clone()) - &x)]
    } else {
        Vec::new()
    }
}

fn other_coefficient(question: &InverseQuestion<'_>) -> Vec<Attempt> {
    let way = "taking k, the other coefficient in Bézout's identity, for the inverse";
    let k_for = |x: BigInt| (question.e * x - 1) / BigInt::from(question.t.clone());
    let both = [k_for(question.coefficient()), k_for(question.d.clone().into())];
    // It may have been written with either sign, or reduced.
    let forms =
        |k: BigInt| [reduce(&k, question.t).into(), reduce(&-&k, question.t).into(), -&k, k];
    both.into_iter().flat_map(forms).map(|k: BigInt| attempt(k, way)).collect()
}

fn wrong_modulus(question: &InverseQuestion<'_>) -> Vec<Attempt> {
    let Some([p, q]) = question.primes else { return Vec::new() };
    let moduli = [
        ("n", p * q),
        ("n − 1", p * q - 1u8),
        ("(p − 1)·q", (p - 1u8) * q),
        ("p·(q − 1)", p * (q - 1u8)),
    ];
    let invert = |(name, modulus): (&str, BigUint)| {
        let value = question.showing(format!(" = {modulus}"));
        let way = format!("taking the inverse modulo {name}{value}, in place of the totient");
        Some(attempt(inverse::general(question.e.magnitude(), &modulus).ok()?, way))
    };
    moduli.into_iter().filter_map(invert).collect()
}

fn rounded_quotient(question: &InverseQuestion<'_>) -> Vec<Attempt> {
    let both_ways = |k: u8| {
        let (below, rest) = (question.t * k + 1u8).div_rem(question.e.magnitude());
        let hundredths = (&rest * 100u8) / question.e.magnitude();
        let quotient = if question.is_classroom() {
            format!(
                "(1 + {k}·{})/{} = {below}.{hundredths:02}…",
                question.t,
                question.e.magnitude()
            )
        } else {
            format!("(1 + k·totient)/e for k = {k}")
        };
        let way = format!("rounding {quotient}, though that division must leave no remainder");
        (!rest.is_zero()).then(|| [attempt(&below + 1u8, &way), attempt(below, way)])
    };
    (1..=10).filter(|&k| *question.e > k.into()).filter_map(both_ways).flatten().collect()
}

fn wrong_d(question: &PowerQuestion<'_>) -> Vec<Attempt> {
    Vec::from_iter(
        question
            .wrong_d
            .map(|d| attempt(question.b.modpow(d, question.n), "using the d that was given")),
    )
}

fn floating_point(question: &PowerQuestion<'_>) -> Vec<Attempt> {
    // A power of more than 1024 bits is infinite in floating point, and has no remainder.
    let x =
        question.x.to_u32().filter(|&x| u64::from(x) * question.b.bits().saturating_sub(1) <= 1024);
    let rounded = x.and_then(|x| BigUint::from_f64(question.b.pow(x).to_f64()?));
    let way = "taking the power in 64-bit floating point, which keeps only about 16 digits";
    Vec::from_iter(rounded.map(|power| attempt(power % question.n, way)))
}

fn wrapped(question: &PowerQuestion<'_>) -> Vec<Attempt> {
    let at_width = |bits: u64| {
        let range = BigUint::one() << bits;
        let low = question.b.modpow(question.x, &range);
        let as_signed =
            BigInt::from(low.clone()) - BigInt::from(range * u8::from(low.bit(bits - 1)));
        let way = |kind| format!("letting the power overflow {kind} {bits}-bit integer");
        [
            attempt(low % question.n, way("an unsigned")),
            // Some languages give a negative remainder, and some do not.
            attempt(&as_signed % BigInt::from(question.n.clone()), way("a signed")),
            attempt(reduce(&as_signed, question.n), way("a signed")),
        ]
    };
    [64, 32].into_iter().flat_map(at_width).collect()
}

fn exclusive_or(question: &PowerQuestion<'_>) -> Vec<Attempt> {
    let way = "reading ^ as exclusive or, as Python, C and Java do";
    // In those languages, `b ^ x % n` takes the remainder first.
    vec![
        attempt((question.b ^ question.x) % question.n, way),
        attempt(question.b ^ (question.x % question.n), way),
    ]
}

fn multiplied(question: &PowerQuestion<'_>) -> Vec<Attempt> {
    vec![attempt(question.b * question.x % question.n, "multiplying the base by the exponent")]
}

fn swapped(question: &PowerQuestion<'_>) -> Vec<Attempt> {
    vec![attempt(question.x.modpow(question.b, question.n), "swapping the base and the exponent")]
}

fn other_exponent(question: &PowerQuestion<'_>) -> Vec<Attempt> {
    let raise = |(name, x)| {
        attempt(question.b.modpow(x, question.n), format!("using the other exponent, {name}"))
    };
    Vec::from_iter(question.other.map(raise))
}

fn modulo_phi(question: &PowerQuestion<'_>) -> Vec<Attempt> {
    let Some(phi) = question.phi else { return Vec::new() };
    vec![
        attempt(question.b.modpow(question.x, phi), "reducing modulo φ(n) in place of n"),
        attempt(
            question.b.modpow(question.x, question.n) % phi,
            "reducing the result again, modulo φ(n)",
        ),
    ]
}
