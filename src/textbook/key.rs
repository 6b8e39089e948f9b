//! A key of which only some numbers may be known, and raising a number to its e or its d.

use std::fmt::Display;
use std::sync::OnceLock;

use num_bigint::BigUint;

use super::flaw::KeyFindings;
use crate::error::{Error, Result};
use crate::explain::Working;
use crate::key::{PrivateKey, PublicKey, show_primes};
use crate::power::{by_squaring, show_power};

/// A whole key, or only n and an exponent. Such an n may be any number.
#[derive(Clone)]
pub struct AnyKey {
    pub(super) n: BigUint,
    pub(super) e: Option<BigUint>,
    pub(super) d: Option<BigUint>,
    pub(super) whole: Option<PrivateKey>,
    /// Whether the working has introduced it already.
    pub(super) is_introduced: bool,
    /// Whether e is known to have an inverse, though the key may have no d.
    pub(super) has_legal_e: bool,
    pub(super) judgement: OnceLock<KeyFindings>,
}

/// Which exponent an operation uses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Half {
    /// e, to encrypt or verify.
    Public,
    /// d, to decrypt or sign.
    Private,
}

impl Half {
    pub(crate) fn letter(self) -> char {
        if self == Self::Public { 'e' } else { 'd' }
    }
}

impl From<&PublicKey> for AnyKey {
    fn from(key: &PublicKey) -> Self {
        Self::bare(key.n().clone(), Some(key.e().clone()), None)
    }
}

impl From<PrivateKey> for AnyKey {
    fn from(key: PrivateKey) -> Self {
        let public = Self::from(key.public_key());
        Self { whole: Some(key), ..public }
    }
}

impl AnyKey {
    pub(super) fn bare(n: BigUint, e: Option<BigUint>, d: Option<BigUint>) -> Self {
        Self {
            n,
            e,
            d,
            whole: None,
            is_introduced: false,
            has_legal_e: false,
            judgement: Default::default(),
        }
    }

    /// The modulus.
    pub fn n(&self) -> &BigUint {
        &self.n
    }

    /// n and e, if they make a valid public key.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if e is not known. Otherwise as for [`PublicKey::new`].
    pub fn public_key(&self) -> Result<PublicKey> {
        PublicKey::new(self.n.clone(), self.exponent(Half::Public)?)
    }

    /// A key that stands in for this one where only the modulus matters, as it does to a padding.
    ///
    /// # Errors
    /// [`Error::InvalidKey`] if n is even or below 15.
    pub fn shape(&self) -> Result<PublicKey> {
        PublicKey::new(self.n.clone(), 3u8.into())
    }

    pub(crate) fn exponent(&self, half: Half) -> Result<BigUint> {
        match half {
            Half::Public => {
                self.e.clone().ok_or_else(|| Error::InvalidOption("this needs e".into()))
            }
            Half::Private => (self.d.clone().or_else(|| Some(self.whole.as_ref()?.numbers().d())))
                .ok_or(Error::PrivateKeyRequired),
        }
    }

    /// Records the numbers that `half` uses.
    pub(crate) fn introduce(&self, half: Half, working: &mut Working) -> Result<()> {
        match (&self.whole, half) {
            _ if !working.is_shown() || self.is_introduced => {}
            (Some(key), Half::Private) => {
                show_primes(&key.numbers().p(), &key.numbers().q(), working);
                working.section("Exponents");
                working.line(format_args!("$e = {}$", key.public_key().e()));
                working.line(format_args!("$d = {}$", key.numbers().d()));
                key.show_check(None, working);
            }
            _ => {
                let name = half.letter();
                working.section(if half == Half::Public { "Public key" } else { "Private key" });
                working.line(format_args!("$n = {}$", self.n));
                working.line(format_args!("${name} = {}$", self.exponent(half)?));
            }
        }
        Ok(())
    }

    /// `base` to one of the exponents, with no working.
    pub(crate) fn raise(&self, half: Half, base: &BigUint) -> Result<BigUint> {
        match (&self.whole, half) {
            (Some(key), Half::Private) => key.decrypt_int(base),
            _ => by_squaring(base, &self.exponent(half)?, &self.n, &mut Working::notices_only()),
        }
    }

    /// Like [`raise`](Self::raise), step by step. See [`show_power`].
    pub(crate) fn show_power<T: Display>(
        &self,
        half: Half,
        base: &BigUint,
        names: [char; 2],
        write: impl Fn(usize, &BigUint) -> T,
        working: &mut Working,
    ) -> Result<BigUint> {
        let exponent = (half.letter(), &self.exponent(half)?);
        show_power(base, exponent, &self.n, names, write, working)
    }

    /// Records `base`^d again by the Chinese remainder theorem, if the primes are known.
    pub(super) fn show_crt(
        &self,
        base: &BigUint,
        names: [char; 2],
        working: &mut Working,
    ) -> Result<()> {
        let Some(key) = &self.whole else { return Ok(()) };
        key.show_crt_values(working);
        key.show_crt(base, names, working)
    }
}
