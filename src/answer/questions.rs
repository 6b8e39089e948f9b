//! The two kinds of question that an answer can be checked for, with their right working.

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use crate::number::{bracketed, reduce, signed};
use crate::prose::is_classroom;

/// "What is the inverse of e modulo t?", where e and t are coprime.
#[derive(Clone, Copy)]
pub(crate) struct InverseQuestion<'a> {
    pub(crate) e: &'a BigInt,
    pub(crate) t: &'a BigUint,
    /// The right answer.
    pub(crate) d: &'a BigUint,
    /// p and q, if t is the totient of a key.
    pub(crate) primes: Option<[&'a BigUint; 2]>,
}

impl InverseQuestion<'_> {
    /// Whether the numbers are small enough to be shown.
    pub(crate) fn is_classroom(&self) -> bool {
        self.primes.map_or(is_classroom(self.t), |[p, q]| is_classroom(&(p * q)))
    }

    /// The multiplication that tests an answer, such as `7·30 mod 180 = 30`.
    pub(crate) fn check(&self, answer: &BigInt) -> String {
        let rest = reduce(&(self.e * answer), self.t);
        format!("{}·{} mod {} = {rest}", bracketed(self.e), bracketed(answer), self.t)
    }

    /// The x in e·x + t·y = 1 that Euclid's algorithm finds, which is the one nearest to zero.
    pub(super) fn coefficient(&self) -> BigInt {
        let d = BigInt::from(self.d.clone());
        let t = BigInt::from(self.t.clone());
        if &d * 2 > t { d - t } else { d }
    }

    /// The last step on the way to d.
    pub(crate) fn last_step(&self) -> String {
        let Self { e, t, d, .. } = self;
        let x = self.coefficient();
        if x.is_negative() {
            return format!("Bézout's coefficient is {0}, and {0} + {t} = {d}", signed(&x));
        }
        let k = (*e * x - 1) / BigInt::from((*t).clone());
        format!("{}·{d} = 1 + {}·{t}", bracketed(e), bracketed(&k))
    }
}

/// "What is b to the power x, modulo n?"
#[derive(Clone, Copy)]
pub(crate) struct PowerQuestion<'a> {
    pub(crate) b: &'a BigUint,
    pub(crate) x: &'a BigUint,
    pub(crate) n: &'a BigUint,
    /// The key's other exponent, with its name, if it is known.
    pub(crate) other: Option<(char, &'a BigUint)>,
    /// φ(n), if it is known.
    pub(crate) phi: Option<&'a BigUint>,
    /// A d that was given with the exercise, but is wrong.
    pub(crate) wrong_d: Option<&'a BigUint>,
}

impl PowerQuestion<'_> {
    /// The last step of square-and-multiply, as a sentence, if there is any step.
    pub(crate) fn last_step(&self) -> Option<String> {
        let Self { b, x, n, .. } = *self;
        let earlier = if x.bit(0) { x - 1u8 } else { x / 2u8 };
        let value = (earlier.bits() > 1).then(|| b.modpow(&earlier, n))?;
        let factor = if x.bit(0) { b } else { &value };
        Some(format!(
            "The last step is {value}·{factor} mod {n}, as {b}^{earlier} mod {n} = {value}."
        ))
    }
}
