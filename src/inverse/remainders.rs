//! The variables that Euclid's, Gordon's and Lehmer's methods share.

use std::fmt;
use std::mem::swap;

use num_bigint::BigUint;

use super::InverseError;
use super::method::Recorder;
use crate::arith::Nat;

/// Two remainders g and u, and their multipliers: g ≡ i·e and u ≡ v·e (mod n).
///
/// i and v always have opposite signs, so i − q·v adds their magnitudes. Only the magnitudes are
/// stored, with one flag for both signs.
pub(super) struct Remainders {
    pub(super) g: Nat,
    pub(super) u: Nat,
    pub(super) i: Nat,
    pub(super) v: Nat,
    i_is_negative: bool,
}

impl Remainders {
    /// g ← n; u ← e; i ← 0; v ← 1
    pub(super) fn new(e: &BigUint, n: &BigUint) -> Self {
        Self {
            g: n.into(),
            u: Nat::with_room(e, n),
            i: Nat::small(0, n),
            v: Nat::small(1, n),
            i_is_negative: true,
        }
    }

    /// Exchanges g with u, and i with v.
    pub(super) fn swap(&mut self) {
        swap(&mut self.g, &mut self.u);
        swap(&mut self.i, &mut self.v);
        self.i_is_negative = !self.i_is_negative;
    }

    /// One step of Euclid's algorithm: q ← ⌊g/u⌋; (g, u) ← (u, g − q·u); (i, v) ← (v, i − q·v).
    pub(super) fn divide(&mut self, q: &mut Nat) {
        self.g.reduce(&self.u, q);
        self.i.add_product(q, &self.v);
        self.swap();
    }

    pub(super) fn signed_i(&self) -> impl fmt::Display {
        WithSign(self.i_is_negative, &self.i)
    }

    pub(super) fn signed_v(&self) -> impl fmt::Display {
        WithSign(!self.i_is_negative, &self.v)
    }

    /// With the gcd in g, the inverse is i, or n + i if i is negative.
    pub(super) fn finish(
        &self,
        n: &BigUint,
        trace: &mut impl Recorder,
    ) -> Result<BigUint, InverseError> {
        if !self.g.is_one() {
            return Err(InverseError::NoInverse { gcd: self.g.to_big() });
        }
        let i = self.i.to_big();
        if self.i_is_negative {
            let d = n - i;
            trace.close(|| [format!("d = i + n = −{} + {n} = {d}", self.i)]);
            Ok(d)
        } else {
            trace.close(|| [format!("d = i = {i}")]);
            Ok(i)
        }
    }
}

struct WithSign<'a>(bool, &'a Nat);

impl fmt::Display for WithSign<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(negative, magnitude) = *self;
        write!(f, "{}{magnitude}", if negative && !magnitude.is_zero() { "-" } else { "" })
    }
}
