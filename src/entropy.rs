//! Randomness from the operating system, for everything that a seed does not decide.

use num_bigint::BigUint;
use rand::TryRng;
use rand::rngs::SysRng;
use zeroize::Zeroizing;

use crate::error::{Error, Result};

pub(crate) fn fill(bytes: &mut [u8]) -> Result<()> {
    SysRng
        .try_fill_bytes(bytes)
        .map_err(|error| Error::Io(format!("the system gave no randomness: {error}")))
}

/// A number in 2..=n − 2, for n ≥ 5.
pub(crate) fn nontrivial_residue(n: &BigUint) -> Result<BigUint> {
    // Sixteen spare bytes leave the remainder a bias below 2⁻¹²⁰.
    let mut bytes = Zeroizing::new(vec![0; n.bits() as usize / 8 + 16]);
    fill(&mut bytes)?;
    Ok(BigUint::from_bytes_le(&bytes) % (n - 3u8) + 2u8)
}
