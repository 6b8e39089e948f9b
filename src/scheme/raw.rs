//! Textbook RSA, on numbers.

use num_bigint::BigUint;
use zeroize::Zeroizing;

use super::Secret;
use crate::arith::{Kernel, Power};
use crate::error::{Error, Result};
use crate::key::{PrivateKey, PublicKey};
use crate::{entropy, inverse};

impl PublicKey {
    /// m^e mod n, with no padding, for m < n.
    pub fn encrypt_int(&self, m: &BigUint) -> Result<BigUint> {
        if m >= self.n() {
            return Err(Error::OutOfRange);
        }
        Ok(Kernel::active()?
            .pow(&[Power { base: m, exponent: self.e(), modulus: self.n() }])
            .remove(0))
    }
}

impl PrivateKey {
    /// c^d mod n, with no padding, for c < n.
    ///
    /// Like every private operation, it works on a blinded value through the CRT, and encrypts its
    /// result again before releasing it: a result wrong modulo one prime would reveal the other.
    ///
    /// ```
    /// let key = rsalab::KeyGen::new().exponent(17).derive(&61u32.into(), &53u32.into())?.key;
    /// let c = key.public_key().encrypt_int(&65u32.into())?;
    /// assert_eq!(c, 2790u32.into());
    /// assert_eq!(key.decrypt_int(&c)?, 65u32.into());
    /// # Ok::<(), rsalab::Error>(())
    /// ```
    pub fn decrypt_int(&self, c: &BigUint) -> Result<BigUint> {
        let (public, n) = (self.public_key(), self.public_key().n());
        if c >= n {
            return Err(Error::OutOfRange);
        }
        let (r, r_inverse) = loop {
            // Only a toy modulus has a real chance of sharing a factor with r.
            let r = entropy::nontrivial_residue(n)?;
            if let Ok(inverse) = inverse::general(&r, n) {
                break (r, inverse);
            }
        };
        let blinded = c * public.encrypt_int(&r)? % n;
        let m = crt(self, &[blinded])?.remove(0) * r_inverse % n;
        if public.encrypt_int(&m)? == *c { Ok(m) } else { Err(Error::Fault) }
    }
}

/// c^d mod n for each c, by Garner's formula, neither blinded nor checked.
pub(crate) fn crt(key: &PrivateKey, ciphertexts: &[BigUint]) -> Result<Vec<BigUint>> {
    let numbers = key.numbers();
    let (p, q, dp, dq, qinv) =
        (numbers.p(), numbers.q(), numbers.dp(), numbers.dq(), numbers.qinv());
    let halves = |base| {
        [Power { base, exponent: &dp, modulus: &p }, Power { base, exponent: &dq, modulus: &q }]
    };
    let residues = Kernel::active()?.pow(&ciphertexts.iter().flat_map(halves).collect::<Vec<_>>());
    let combine = |[mp, mq]: &[BigUint; 2]| mq + (mp + &p - mq % &p) * &qinv % &p * &q;
    Ok(residues.as_chunks().0.iter().map(combine).collect())
}

/// The number in a block, which must be as long as the modulus.
pub(super) fn from_block(key: &PublicKey, what: &'static str, block: &[u8]) -> Result<BigUint> {
    if block.len() != key.block_len() {
        return Err(Error::WrongLength { what, actual: block.len(), expected: key.block_len() });
    }
    Ok(BigUint::from_bytes_be(block))
}

/// A number below n, as a block as long as the modulus.
pub(crate) fn to_block(key: &PublicKey, number: &BigUint) -> Secret {
    let mut block = Zeroizing::new(vec![0; key.block_len()]);
    for (byte, value) in
        block.iter_mut().rev().zip(number.iter_u64_digits().flat_map(u64::to_le_bytes))
    {
        *byte = value;
    }
    block
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_faulty_result_is_withheld() {
        let (p, q) = ((BigUint::from(1u8) << 127) - 1u8, (BigUint::from(1u8) << 89) - 1u8);
        let key = PrivateKey::assemble(&p, &q, 65537u32.into(), &12345u32.into()).unwrap();
        assert_eq!(key.decrypt_int(&42u8.into()), Err(Error::Fault));
    }
}
