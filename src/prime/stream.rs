//! The candidate stream. Seeded keys depend on every bit of it, so it must never change:
//! `docs/keys.md` specifies it.

use zeroize::Zeroizing;

use super::Seed;
use super::drbg::Drbg;
use crate::arith::{Nat, words};

/// Keys below this size have too few primes to afford more than two fixed bits in each.
pub(crate) const FEW_PRIMES_BITS: u32 = 64;

/// Candidates for the primes of one key. All have half the key's bits, rounded up.
pub(crate) struct Candidates {
    drbg: Drbg,
    key_bits: u32,
    bytes: Zeroizing<Vec<u8>>,
    remaining: u64,
}

impl Candidates {
    pub(crate) fn new(seed: &Seed, key_bits: u32) -> Self {
        let drbg = Drbg::new(&[seed.bytes(), b"det RSA key gen", &(key_bits as u16).to_be_bytes()]);
        // A classroom size may have no key for some e, so the stream must end. This is hundreds of
        // times the draws that the rarest workable pair is expected to need.
        let remaining = if key_bits < FEW_PRIMES_BITS { 200_000 } else { u64::MAX };
        Self {
            drbg,
            key_bits,
            bytes: Zeroizing::new(vec![0; key_bits.div_ceil(16) as usize]),
            remaining,
        }
    }
}

impl Iterator for Candidates {
    type Item = Nat;

    fn next(&mut self) -> Option<Nat> {
        self.remaining = self.remaining.checked_sub(1)?;
        self.drbg.generate(&mut self.bytes);
        let mut words = words::from_be_bytes(&self.bytes);

        // With h-bit primes, 11… puts the product in [2.25, 4)·2^(2h−2), so it has 2h bits, and
        // 100… puts it in [1, 1.5625)·2^(2h−2), so it has 2h − 1.
        let (top, bottom): (&[u64], u64) = match self.key_bits {
            ..FEW_PRIMES_BITS => (&[1], 0b1),
            bits if bits % 2 == 0 => (&[1, 1], 0b111),
            _ => (&[1, 0, 0], 0b111),
        };
        let bits = self.key_bits.div_ceil(2) as usize;
        words[(bits - 1) / 64] &= u64::MAX >> (64 * words.len() - bits);
        for (position, value) in (0..bits).rev().zip(top) {
            let word = &mut words[position / 64];
            let shift = position % 64;
            *word = *word & !(1 << shift) | value << shift;
        }
        words[0] |= bottom;
        Some(words.into())
    }
}
