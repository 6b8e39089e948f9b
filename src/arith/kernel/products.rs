//! What the portable kernel needs from a multiplier of 64-bit words.

pub(super) const K: usize = 8;
pub(super) type Block = [u64; K];

/// The inner loops. `x`, `y` and `m` have one length, and `product` is twice as long.
pub(super) trait Products: Copy {
    /// product ← x·y + the low half of product
    fn multiply(self, product: &mut [u64], x: &[u64], y: &[u64]);
    /// product ← x²
    fn square(self, product: &mut [u64], x: &[u64]);
    /// x ← product/R mod m, where `inverse` is −m⁻¹ mod 2⁶⁴. It overwrites the product.
    fn reduce(self, x: &mut [u64], product: &mut [u64], m: &[u64], inverse: u64);

    /// Calls `work` with the widest vectors that the compiler may use.
    #[inline(always)]
    fn with_vectors(self, work: impl FnOnce()) {
        work();
    }
}
