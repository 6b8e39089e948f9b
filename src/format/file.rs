//! A key as it was found in a file, before anything is known about its validity.

use num_bigint::BigUint;

use super::Format;
use crate::error::{Error, Result};
use crate::key::{PrivateKey, PrivateNumbers, PublicKey, check_size};
use crate::solve::Report;

/// The longest key file, in bytes: 1 MiB.
pub const MAX_FILE_LEN: usize = 1 << 20;

/// The contents of a key file. The key may be invalid: [`inspect`](Self::inspect) describes it
/// either way, while [`private_key`](Self::private_key) and [`public_key`](Self::public_key)
/// refuse it.
#[derive(Clone, Debug)]
pub struct KeyFile {
    pub(super) format: Format,
    /// How the format's bytes were wrapped, such as "PEM".
    pub(super) wrapping: Option<&'static str>,
    pub(super) encrypted: bool,
    pub(super) n: BigUint,
    pub(super) e: BigUint,
    pub(super) private: Option<PrivateNumbers>,
    pub(super) comment: Option<String>,
    pub(super) warnings: Vec<String>,
}

impl KeyFile {
    /// Every reader ends here, so that no number beyond the limit reaches any arithmetic.
    pub(super) fn new(
        format: Format,
        n: &[u8],
        e: &[u8],
        private: Option<PrivateNumbers>,
    ) -> Result<Self> {
        let (n, e) = (BigUint::from_bytes_be(n), BigUint::from_bytes_be(e));
        check_size("the modulus", &n)?;
        check_size("e", &e)?;
        for number in private.iter().flat_map(PrivateNumbers::all) {
            check_size("one of the private numbers", &number.to_big())?;
        }
        Ok(Self {
            format,
            wrapping: None,
            encrypted: false,
            n,
            e,
            private,
            comment: None,
            warnings: Vec::new(),
        })
    }

    /// The private key, after checking all of it. The primality tests take seconds at 16384 bits.
    pub fn private_key(&self) -> Result<PrivateKey> {
        let numbers = self.private.clone().ok_or(Error::PrivateKeyRequired)?;
        PrivateKey::validated(PublicKey::new(self.n.clone(), self.e.clone())?, numbers)
    }

    /// The public key, or the public half of a valid private key.
    pub fn public_key(&self) -> Result<PublicKey> {
        match self.private {
            Some(_) => Ok(self.private_key()?.public_key().clone()),
            None => PublicKey::new(self.n.clone(), self.e.clone()),
        }
    }

    /// What is wrong or weak in the key.
    pub fn inspect(&self) -> Report {
        Report::new(&self.n, &self.e, self.private.as_ref())
    }

    /// The modulus.
    pub fn n(&self) -> &BigUint {
        &self.n
    }

    /// The public exponent.
    pub fn e(&self) -> &BigUint {
        &self.e
    }

    /// The private numbers as the file gives them, if it is a private key.
    pub fn private_numbers(&self) -> Option<&PrivateNumbers> {
        self.private.as_ref()
    }

    /// The family of the format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The format in words, such as "encrypted PKCS #8 private key, PEM".
    pub fn description(&self) -> String {
        let name = match (self.format, &self.private) {
            (Format::Pkcs8, Some(_)) => "PKCS #8",
            (Format::Pkcs8, None) => "SubjectPublicKeyInfo",
            (Format::Pkcs1, _) => "PKCS #1",
            (Format::Jwk, _) => "JWK",
            (Format::OpenSsh, _) => "OpenSSH",
        };
        let encrypted = if self.encrypted { "encrypted " } else { "" };
        let half = if self.private.is_some() { "private" } else { "public" };
        let wrapping = self.wrapping.map(|wrapping| format!(", {wrapping}")).unwrap_or_default();
        format!("{encrypted}{name} {half} key{wrapping}")
    }

    /// Whether a passphrase protected the key.
    pub fn is_encrypted(&self) -> bool {
        self.encrypted
    }

    /// An OpenSSH comment or a JWK `kid`. It is the file's own text: escape it before showing it.
    pub fn comment(&self) -> Option<&str> {
        self.comment.as_deref()
    }

    /// Oddities that did not stop the key from loading.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
