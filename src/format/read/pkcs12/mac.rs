//! The MAC of a bundle, which shows whether the file is as it was written.

use hmac::{KeyInit, Mac, SimpleHmac};
use pkcs8::der::asn1::AnyRef;
use pkcs8::{AssociatedOid, ObjectIdentifier};
use sha1::Sha1;
use sha2::digest::Digest;
use sha2::digest::block_api::BlockSizeUser;
use sha2::{Sha224, Sha256, Sha384, Sha512};

use super::fields::{first, odd, third};
use crate::format::locks::pbe;
use crate::format::locks::pkcs12_kdf::{self, KeyPurpose};
use crate::format::refusal::Refusal;

const PBMAC1: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.5.14");
const MD5: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.2.5");

pub(super) enum Protection {
    Mac(BundleMac),
    /// Why there is none to check, in words that follow "the bundle".
    Unchecked(String),
}

pub(super) struct BundleMac {
    value: Vec<u8>,
    salt: Vec<u8>,
    iterations: u32,
    /// Takes the passphrase and the content.
    check: fn(&Self, &[u8], &[u8]) -> bool,
}

impl Protection {
    pub(super) fn new(mac: Option<AnyRef<'_>>) -> Result<Self, Refusal> {
        let Some(mac) = mac else { return Ok(Self::Unchecked("has no MAC".into())) };
        let [digest, salt] = first(mac)?;
        let [algorithm, value] = first(digest)?;
        let not_read =
            |name: &str| Ok(Self::Unchecked(format!("has a MAC by {name}, which is not read")));
        let check = match odd(first::<1>(algorithm)?[0].decode_as())? {
            Sha1::OID => BundleMac::holds_with::<Sha1>,
            Sha224::OID => BundleMac::holds_with::<Sha224>,
            Sha256::OID => BundleMac::holds_with::<Sha256>,
            Sha384::OID => BundleMac::holds_with::<Sha384>,
            Sha512::OID => BundleMac::holds_with::<Sha512>,
            PBMAC1 => return not_read("PBMAC1"),
            MD5 => return not_read("MD5"),
            other => return not_read(&format!("the algorithm {other}")),
        };
        let iterations = third(mac)?.map_or(Ok(1), |count| odd(count.decode_as()))?;
        let (value, salt) = (value.value().to_vec(), salt.value().to_vec());
        Ok(Self::Mac(BundleMac { value, salt, iterations, check }))
    }

    /// In iterations.
    pub(super) fn cost(&self) -> Result<u128, Refusal> {
        if let Self::Mac(mac) = self { pbe::pkcs12_cost(mac.iterations) } else { Ok(1) }
    }

    /// `None` if there is no MAC to check.
    pub(super) fn holds(&self, passphrase: &[u8], content: &[u8]) -> Option<bool> {
        let Self::Mac(mac) = self else { return None };
        Some(pkcs12_kdf::in_utf16(passphrase).iter().any(|form| (mac.check)(mac, form, content)))
    }
}

impl BundleMac {
    fn holds_with<D: Digest + BlockSizeUser>(&self, passphrase: &[u8], content: &[u8]) -> bool {
        let len = <D as Digest>::output_size();
        let key =
            pkcs12_kdf::derive::<D>(passphrase, &self.salt, self.iterations, KeyPurpose::Mac, len);
        let hmac = SimpleHmac::<D>::new_from_slice(&key);
        hmac.is_ok_and(|hmac| hmac.chain_update(content).verify_slice(&self.value).is_ok())
    }
}
