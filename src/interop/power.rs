//! The usual mistakes in a power modulo n, and the evidence for each.

use num_bigint::{BigInt, BigUint};
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use super::raised::Raised;
use super::report::{Cause, Example, Fault};
use super::seen::{Flaw, Seen, SeenPower};
use super::symptom::Symptom;

/// A power with more bits than this takes seconds to compute, unless it is reduced along the way.
const HUGE: f64 = 1e7;

impl SeenPower {
    /// About how many bits the power has before it is reduced.
    fn bits(&self) -> f64 {
        float(&self.exponent).min(1e100) * self.base.bits().saturating_sub(1) as f64
    }

    fn is_right_but_unreduced(&self) -> bool {
        let right = BigInt::from(self.base.modpow(&self.exponent, &self.n));
        self.got
            .as_ref()
            .is_some_and(|got| ((got - right) % BigInt::from(self.n.clone())).is_zero())
    }

    fn is_rounded(&self) -> bool {
        self.rounded_results().into_iter().any(|result| Some(result.into()) == self.got)
    }

    /// Whether the whole power is too large for floating point.
    pub(super) fn is_infinite(&self) -> bool {
        float(&self.base).powf(float(&self.exponent)).is_infinite()
    }

    /// What each of the usual ways to use floating point gives for this power.
    pub(super) fn rounded_results(&self) -> Vec<BigUint> {
        let Self { base, exponent, n, .. } = self;
        let mut results = Vec::new();

        // The whole power in one step. Libraries differ in its last bit.
        let whole = float(base).powf(float(exponent));
        for nearby in [whole, whole.next_up(), whole.next_down()] {
            if let Some(power) = BigUint::from_f64(nearby) {
                results.push(power % n);
            }
        }
        // Square and multiply, with rounded products, or with `/` to halve the exponent.
        results.push(self.square_and_multiply(|product| rounded(&product), |rest| rest >> 1));
        results.push(self.square_and_multiply(|product| product, |rest| rounded(rest) >> 1));

        // The same with rounded products, but from the exponent's highest bit down.
        let mut result = BigUint::from(1u8);
        for bit in (0..exponent.bits()).rev() {
            result = rounded(&(&result * &result)) % n;
            if exponent.bit(bit) {
                result = rounded(&(result * base)) % n;
            }
        }
        results.push(result);
        results
    }

    /// The power, from the exponent's lowest bit up. `store` gets each product before it is reduced.
    fn square_and_multiply(
        &self,
        store: fn(BigUint) -> BigUint,
        halve: fn(&BigUint) -> BigUint,
    ) -> BigUint {
        let mut result = BigUint::from(1u8);
        let mut square = self.base.clone();
        let mut rest = self.exponent.clone();
        while !rest.is_zero() {
            if rest.bit(0) {
                result = store(result * &square) % &self.n;
            }
            square = store(&square * &square) % &self.n;
            rest = halve(&rest);
        }
        result
    }
}

fn rounded(number: &BigUint) -> BigUint {
    BigUint::from_f64(float(number)).unwrap_or_default()
}

fn float(number: &BigUint) -> f64 {
    number.to_f64().unwrap_or(f64::INFINITY)
}

/// The one fault behind all the `failures` among `seen`, if the evidence points to a usual one.
pub(super) fn explain(seen: &[Seen<'_>], failures: &[&Seen<'_>]) -> Option<Fault> {
    let first = *failures.first()?;
    let power = first.power.as_ref()?;
    let raised = |test: fn(&Raised) -> bool| first.raised.as_ref().is_some_and(test);

    // Under a small key, one wrong number can match by chance. So two must match.
    let powers = failures.iter().filter_map(|failure| failure.power.as_ref());
    let wrong_numbers = Vec::from_iter(powers.filter(|power| power.got.is_some()).take(2));
    let all_are = |test: fn(&SeenPower) -> bool| {
        power.got.is_some() && wrong_numbers.iter().copied().all(test)
    };

    let right = seen.iter().filter(|call| call.is_right()).filter_map(|call| call.power.as_ref());
    let most_bits = right.map(SeenPower::bits).reduce(f64::max);
    let works_until_huge =
        power.bits() > HUGE && most_bits.is_some_and(|most| most < 2.0 * power.bits());

    let example = first.example.clone();
    let fault = if all_are(SeenPower::is_right_but_unreduced) {
        let finding = "Its result is right modulo n, but it is not reduced.";
        let advice = "Take the result modulo n, so that it is from 0 to n − 1.";
        Fault::new(Cause::UnreducedPower, Symptom::ResultNotReduced, finding, advice, example)
    } else if all_are(SeenPower::is_rounded)
        || first.is_float
        || raised(Raised::is_from_floating_point)
    {
        floating_point(example)
    } else if works_until_huge
        && (first.flaws == [Flaw::Silent] || raised(Raised::is_from_huge_number))
    {
        unreduced(example)
    } else {
        return None;
    };
    Some(Fault { cases: failures.len(), ..fault })
}

pub(super) fn floating_point(example: Example) -> Fault {
    let finding = "It uses floating point, which keeps only the first 53 bits of a number.";
    let advice = "Use whole numbers only. In Python, write pow(m, e, n) and //, and not math.pow \
                  or /. In JavaScript, use BigInt, and not Number or Math.pow.";
    Fault::new(Cause::FloatingPoint, Symptom::AsTheCauseSays, finding, advice, example)
}

pub(super) fn unreduced(example: Example) -> Fault {
    let finding = "It works until the power is huge. So it seems to take the whole power before it \
                   reduces modulo n, or to multiply once for each unit of the exponent.";
    let advice = "Square and multiply, with whole numbers, and reduce modulo n after each product. \
                  In Python, pow(m, e, n) does that.";
    Fault::new(Cause::UnreducedPower, Symptom::HugePowersFail, finding, advice, example)
}
