//! A remainder carried from one step of a search to the next, so that no step divides.

use std::fmt::Display;

use crate::arith::Nat;

/// A number below some modulus: one machine word where that is enough.
pub(super) trait Residue: Display + PartialEq {
    /// self ← (self + step) mod modulus, for a step below the modulus.
    fn advance(&mut self, step: &Self, modulus: &Self);
    fn equals(&self, word: u64) -> bool;
}

impl Residue for u64 {
    #[inline]
    fn advance(&mut self, step: &u64, modulus: &u64) {
        let gap = modulus - step;
        *self = std::hint::select_unpredictable(
            *self >= gap,
            self.wrapping_sub(gap),
            self.wrapping_add(*step),
        );
    }

    #[inline]
    fn equals(&self, word: u64) -> bool {
        *self == word
    }
}

impl Residue for Nat {
    fn advance(&mut self, step: &Nat, modulus: &Nat) {
        *self += step;
        if *self >= *modulus {
            *self -= modulus;
        }
    }

    fn equals(&self, word: u64) -> bool {
        self.to_word() == Some(word)
    }
}

/// What one `advance` costs, in word operations, for a modulus of so many words.
pub(super) fn step_cost(words: usize) -> usize {
    if words <= 1 { 1 } else { 16 + words }
}
