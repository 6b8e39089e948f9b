//! Signed integers that change in place.

use std::fmt;
use std::ops::{AddAssign, SubAssign};

use super::Nat;

/// A sign and a magnitude. Zero may carry either sign.
pub(crate) struct Int {
    negative: bool,
    magnitude: Nat,
}

impl Int {
    pub(crate) fn magnitude(&self) -> &Nat {
        &self.magnitude
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.negative && !self.magnitude.is_zero()
    }

    pub(crate) fn is_even(&self) -> bool {
        self.magnitude.is_even()
    }

    pub(crate) fn negate(&mut self) {
        self.negative = !self.negative;
    }

    /// Halves an even number.
    pub(crate) fn halve(&mut self) {
        self.magnitude.halve();
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.negative = other.negative;
        self.magnitude.copy_from(&other.magnitude);
    }

    fn add_signed(&mut self, negative: bool, magnitude: &Nat) {
        if self.negative == negative {
            self.magnitude += magnitude;
        } else if self.magnitude >= *magnitude {
            self.magnitude -= magnitude;
        } else {
            self.magnitude.subtract_from(magnitude);
            self.negative = negative;
        }
    }
}

impl From<Nat> for Int {
    fn from(magnitude: Nat) -> Self {
        Self { negative: false, magnitude }
    }
}

impl AddAssign<&Int> for Int {
    fn add_assign(&mut self, other: &Self) {
        self.add_signed(other.negative, &other.magnitude);
    }
}

impl SubAssign<&Int> for Int {
    fn sub_assign(&mut self, other: &Self) {
        self.add_signed(!other.negative, &other.magnitude);
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_negative() { "-" } else { "" }, self.magnitude)
    }
}
