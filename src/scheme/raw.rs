//! Textbook RSA, on numbers.

use num_bigint::BigUint;
use zeroize::Zeroizing;

use super::Secret;
use crate::arith::{Kernel, Ladder, Nat, Power};
use crate::error::{Error, Result};
use crate::key::{BlindingPair, PrivateKey, PrivateNumbers, PublicKey};
use crate::parallel::lock;
use crate::{entropy, inverse};

impl PublicKey {
    /// m^e mod n, with no padding, for m < n.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] if m is not below n.
    pub fn encrypt_int(&self, m: &BigUint) -> Result<BigUint> {
        if m >= self.n() {
            return Err(Error::OutOfRange);
        }
        if self.has_even_modulus() {
            return Ok(m.modpow(self.e(), self.n()));
        }
        // A window repays its table only on a long exponent.
        let ladder = if self.e().bits() <= 64 { Ladder::Public } else { Ladder::FixedWindow };
        Ok(self.modulus()?.pow(ladder, &[m], &[&self.e().into()]).remove(0))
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
    ///
    /// # Errors
    /// [`Error::OutOfRange`] if c is not below n. [`Error::Fault`] if the result fails its check, which
    /// points to faulty hardware.
    pub fn decrypt_int(&self, c: &BigUint) -> Result<BigUint> {
        let public = self.public_key();
        let n = self.public_key().n();
        if c >= n {
            return Err(Error::OutOfRange);
        }
        if public.has_even_modulus() {
            return Ok(c.modpow(&self.numbers().d(), n));
        }
        let [factor, inverse] = self.next_blinding()?;
        let blinded = c * factor % n;
        let x = self.numbers();
        let residues = self.primes()?.pow(Ladder::FixedWindow, &[&blinded; 2], &[&x.dp, &x.dq]);
        let m = garner(x, &residues) * inverse % n;
        if public.encrypt_int(&m)? == *c { Ok(m) } else { Err(Error::Fault) }
    }

    /// r^e and r⁻¹, for an r that no other operation gets. As in OpenSSL, the next r is the square
    /// of this one, and every so often it is drawn afresh.
    fn next_blinding(&self) -> Result<[BigUint; 2]> {
        const USES: u32 = 32;
        let public = self.public_key();
        let n = self.public_key().n();
        // Taking it out means that another thread draws its own, and never waits for arithmetic.
        let kept = lock(&self.blinding.0).take();
        let (pair, uses_left) = match kept {
            Some(BlindingPair { factor, inverse, uses_left }) => {
                ([factor.to_big(), inverse.to_big()], uses_left)
            }
            None => loop {
                // Only a classroom modulus has a real chance of sharing a factor with r.
                let r = entropy::nontrivial_residue(n)?;
                if let Ok(inverse) = inverse::general(&r, n) {
                    break ([public.encrypt_int(&r)?, inverse], USES - 1);
                }
            },
        };
        if let Some(uses_left) = uses_left.checked_sub(1) {
            let [factor, inverse] = pair.each_ref().map(|x| Nat::from(&(x * x % n)));
            *lock(&self.blinding.0) = Some(BlindingPair { factor, inverse, uses_left });
        }
        Ok(pair)
    }
}

/// c^d mod n for each c, through the CRT, neither blinded nor checked.
pub(crate) fn crt(x: &PrivateNumbers, ciphertexts: &[BigUint]) -> Result<Vec<BigUint>> {
    let p = x.p();
    let q = x.q();
    let dp = x.dp();
    let dq = x.dq();
    let halves = |base| {
        [Power { base, exponent: &dp, modulus: &p }, Power { base, exponent: &dq, modulus: &q }]
    };
    let residues = Kernel::active()?.pow(&ciphertexts.iter().flat_map(halves).collect::<Vec<_>>());
    Ok(residues.chunks(2).map(|residues| garner(x, residues)).collect())
}

/// The number below n that has these two residues, modulo p and modulo q.
fn garner(x: &PrivateNumbers, residues: &[BigUint]) -> BigUint {
    let p = x.p();
    let mp = &residues[0];
    let mq = &residues[1];
    mq + (mp + &p - mq % &p) * x.qinv() % &p * x.q()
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

    #[test]
    fn no_blinding_pair_is_used_twice_even_by_a_copy() {
        let key = crate::KeyGen::new().bits(256).generate().unwrap().key;
        let (copy, public) = (key.clone(), key.public_key());
        let pairs: Vec<_> =
            (0..70).flat_map(|_| [&key, &copy].map(|key| key.next_blinding().unwrap())).collect();
        assert!(
            pairs.iter().all(|[factor, inverse]| factor * public.encrypt_int(inverse).unwrap()
                % public.n()
                == 1u8.into())
        );
        assert_eq!(std::collections::BTreeSet::from_iter(&pairs).len(), 140);
        let fresh =
            (2..140).filter(|&i| pairs[i][0] != pairs[i - 2][0].pow(2) % public.n()).count();
        assert_eq!((fresh, &key), (4, &copy));
    }
}
