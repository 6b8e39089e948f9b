//! The usual mistakes in a power modulo n, and the evidence for each.

use num_bigint::{BigInt, BigUint};
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use super::report::{Cause, Fault};
use super::seen::{Flaw, Power, Seen};

/// A power with more bits than this takes seconds to compute, unless it is reduced along the way.
const HUGE: f64 = 1e7;

impl Power {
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

    /// Whether one of the usual ways to use floating point gives exactly the number that the code gave.
    fn is_rounded(&self) -> bool {
        let Self { base, exponent, n, got } = self;
        let round = |x: &BigUint| BigUint::from_f64(float(x)).unwrap_or_default();
        let (rounded, exact) = (|x| round(&x) % n, |x| x % n);
        let from_the_right = |reduce: &dyn Fn(BigUint) -> BigUint,
                              halve: &dyn Fn(&BigUint) -> BigUint| {
            let (mut result, mut square, mut rest) =
                (BigUint::from(1u8), base.clone(), exponent.clone());
            while !rest.is_zero() {
                if rest.bit(0) {
                    result = reduce(result * &square);
                }
                (square, rest) = (reduce(&square * &square), halve(&rest));
            }
            result
        };
        let from_the_left = (0..exponent.bits()).rev().fold(BigUint::from(1u8), |result, bit| {
            let square = rounded(&result * &result);
            if exponent.bit(bit) { rounded(square * base) } else { square }
        });
        // Libraries differ in the last bit of a floating-point power.
        let whole = float(base).powf(float(exponent));
        let wholes = [whole, whole.next_up(), whole.next_down()].map(BigUint::from_f64);
        let ways = [
            from_the_right(&rounded, &|rest| rest >> 1),
            from_the_right(&exact, &|rest| round(rest) >> 1),
            from_the_left,
        ];
        let mut results = wholes.into_iter().flatten().map(exact).chain(ways);
        results.any(|result| Some(result.into()) == *got)
    }
}

fn float(number: &BigUint) -> f64 {
    number.to_f64().unwrap_or(f64::INFINITY)
}

/// The one fault behind all the `failures` among `seen`, if the evidence points to a usual one.
pub(super) fn explain(seen: &[Seen<'_>], failures: &[&Seen<'_>]) -> Option<Fault> {
    let (first, power) = (*failures.first()?, failures.first()?.power.as_ref()?);
    let said = first.example.got.to_lowercase();
    let mentions =
        |words: &[&str]| power.got.is_none() && words.iter().any(|word| said.contains(word));
    // Under a small key, one wrong number can match by chance.
    let wrong_numbers =
        failures.iter().filter_map(|it| it.power.as_ref()).filter(|it| it.got.is_some());
    let wrong_numbers = Vec::from_iter(wrong_numbers.take(2));
    let all =
        |test: fn(&Power) -> bool| power.got.is_some() && wrong_numbers.iter().all(|it| test(it));
    let right = seen.iter().filter(|it| it.flaws.is_empty()).filter_map(|it| it.power.as_ref());
    let most_bits = right.map(Power::bits).reduce(f64::max);
    let works_until_huge =
        power.bits() > HUGE && most_bits.is_some_and(|most| most < 2.0 * power.bits());

    let square_and_multiply = "Square and multiply, with whole numbers, and reduce modulo n after \
                               each product. In Python, pow(m, e, n) does that.";
    let (cause, finding, advice) = if all(Power::is_right_but_unreduced) {
        let advice = "Take the result modulo n, so that it is from 0 to n − 1.";
        (Cause::UnreducedPower, "Its result is right modulo n, but it is not reduced.", advice)
    } else if all(Power::is_rounded) || mentions(&["float", "math range", "infinity", "nan "]) {
        let finding = "It uses floating point, which keeps only the first 53 bits of a number.";
        let advice = "Use whole numbers only. In Python, write pow(m, e, n) and //, and not \
                      math.pow or /. In JavaScript, use BigInt, and not Number or Math.pow.";
        (Cause::FloatingPoint, finding, advice)
    } else if works_until_huge
        && (first.flaws == [Flaw::Silent] || mentions(&["memory", "bigint", "too large"]))
    {
        let finding = "It works until the exponent is large. So it seems to take the whole power \
                       before it reduces modulo n, or to multiply once for each unit of the exponent.";
        (Cause::UnreducedPower, finding, square_and_multiply)
    } else {
        return None;
    };
    Some(Fault {
        cases: failures.len(),
        ..Fault::new(cause, finding, advice, first.example.clone())
    })
}
