//! The trait that every Montgomery multiplier implements.

use zeroize::{Zeroize, Zeroizing};

use crate::arith::Nat;

/// Kernel memory, wiped on drop.
pub(super) type Scratch<W> = Zeroizing<Box<[W]>>;

/// The most lanes that any kernel has.
pub(super) const MAX_LANES: usize = 8;

/// One small number for each modulus.
pub(super) type Digits = [u64; MAX_LANES];

/// Arithmetic on residues x·R mod m, for several moduli m at once.
pub(super) trait Montgomery {
    type Word: Copy + Zeroize;

    /// The bits of a long exponent that are taken at once. Each one more doubles the table to read.
    const WINDOW: usize = 4;

    /// log₂ R.
    fn radix_bits(&self) -> usize;
    /// Lays out one value for each modulus.
    fn pack(&self, values: &[Nat]) -> Scratch<Self::Word>;
    /// Reads one value back. It may exceed its modulus.
    fn unpack(&self, x: &[Self::Word], index: usize) -> Nat;
    /// x ← (x·y + addend)/R
    fn multiply_add(
        &mut self,
        x: &mut [Self::Word],
        y: &[Self::Word],
        addend: Option<&[Self::Word]>,
    );
    /// x ← x²/R, doubled where `double` is 1.
    fn square(&mut self, x: &mut [Self::Word], double: &Digits);
    /// Gives each modulus the entry of `table` that its digit names, reading every entry.
    fn select(&self, out: &mut [Self::Word], table: &[Scratch<Self::Word>], digits: &Digits);

    /// x ← x·y/R
    fn multiply(&mut self, x: &mut [Self::Word], y: &[Self::Word]) {
        self.multiply_add(x, y, None);
    }
}
