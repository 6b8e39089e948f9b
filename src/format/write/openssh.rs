//! Writing OpenSSH private keys, public lines and fingerprints.

use num_bigint::BigUint;
use rand::rngs::SysRng;
use ssh_key::private::{RsaKeypair, RsaPrivateKey};
use ssh_key::public::{KeyData, RsaPublicKey};
use ssh_key::{Comment, HashAlg, Mpint};

use crate::arith::Nat;
use crate::error::{Error, Result};
use crate::format::{KeyFile, Secret};
use crate::key::{PrivateKey, PublicKey};

/// OpenSSH refuses to load anything smaller.
pub(crate) const MIN_BITS: u32 = 1024;

impl KeyFile {
    /// The SHA-256 fingerprint as `ssh-keygen -l` prints it. `None` if n or e is zero.
    pub fn fingerprint(&self) -> Option<String> {
        Some(KeyData::Rsa(to_ssh(&self.n, &self.e).ok()?).fingerprint(HashAlg::Sha256).to_string())
    }
}

/// The binary form of a private key. A passphrase gets bcrypt and AES-256-CTR, as in `ssh-keygen`.
pub(crate) fn write_private(
    key: &PrivateKey,
    comment: &str,
    passphrase: Option<&[u8]>,
) -> Result<Secret> {
    let numbers = key.numbers();
    let mpint = |number: &Nat| Mpint::from_bytes(&number.to_be_bytes());
    let write = || {
        let private = RsaPrivateKey::new(
            mpint(&numbers.d)?,
            mpint(&numbers.qinv)?,
            mpint(&numbers.p)?,
            mpint(&numbers.q)?,
        )?;
        let pair = RsaKeypair::new(to_ssh(key.public_key().n(), key.public_key().e())?, private)?;
        let key = ssh_key::PrivateKey::new(pair.into(), one_line(comment))?;
        match passphrase {
            Some(passphrase) => key.encrypt(&mut SysRng, passphrase)?.to_bytes(),
            None => key.to_bytes(),
        }
    };
    write().map_err(unwritable)
}

pub(crate) fn write_public(key: &PublicKey, comment: &str) -> Result<Secret> {
    let line = to_ssh(key.n(), key.e())
        .and_then(|key| ssh_key::PublicKey::new(key.into(), one_line(comment)).to_openssh());
    Ok((line.map_err(unwritable)? + "\n").into_bytes().into())
}

/// A line break in a comment would add a line to someone's `authorized_keys`.
fn one_line(comment: &str) -> Comment {
    comment.replace(|c: char| c.is_control() || c.is_whitespace(), " ").into()
}

fn to_ssh(n: &BigUint, e: &BigUint) -> ssh_key::Result<RsaPublicKey> {
    RsaPublicKey::new(Mpint::from_bytes(&e.to_bytes_be())?, Mpint::from_bytes(&n.to_bytes_be())?)
}

fn unwritable(error: ssh_key::Error) -> Error {
    Error::Unwritable(format!("cannot write the key for OpenSSH: {error}"))
}
