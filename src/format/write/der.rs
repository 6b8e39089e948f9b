//! Writing the ASN.1 formats: PKCS #1, PKCS #8 and SubjectPublicKeyInfo.

use pkcs1::{RsaPrivateKeyRef, RsaPublicKeyRef, UintRef};
use pkcs8::der::asn1::{BitStringRef, OctetStringRef};
use pkcs8::der::{self, Encode};
use pkcs8::{PrivateKeyInfoRef, SubjectPublicKeyInfoRef};
use zeroize::Zeroizing;

use crate::arith::Nat;
use crate::error::{Error, Result};
use crate::format::Secret;
use crate::key::{PrivateKey, PublicKey};

pub(crate) fn write_pkcs1_private(key: &PrivateKey) -> Result<Secret> {
    let [n, e] = [key.public_key().n(), key.public_key().e()].map(|number| number.to_bytes_be());
    let [d, p, q, dp, dq, qinv] = key.numbers().all().map(Nat::to_be_bytes);
    encode(|| {
        Ok(RsaPrivateKeyRef {
            modulus: UintRef::new(&n)?,
            public_exponent: UintRef::new(&e)?,
            private_exponent: UintRef::new(&d)?,
            prime1: UintRef::new(&p)?,
            prime2: UintRef::new(&q)?,
            exponent1: UintRef::new(&dp)?,
            exponent2: UintRef::new(&dq)?,
            coefficient: UintRef::new(&qinv)?,
            other_prime_infos: None,
        })
    })
}

pub(crate) fn write_pkcs1_public(key: &PublicKey) -> Result<Secret> {
    let n = key.n().to_bytes_be();
    let e = key.e().to_bytes_be();
    encode(|| {
        Ok(RsaPublicKeyRef { modulus: UintRef::new(&n)?, public_exponent: UintRef::new(&e)? })
    })
}

pub(crate) fn write_pkcs8(key: &PrivateKey) -> Result<Secret> {
    let inner = write_pkcs1_private(key)?;
    encode(|| Ok(PrivateKeyInfoRef::new(pkcs1::ALGORITHM_ID, OctetStringRef::new(&inner)?)))
}

pub(crate) fn write_spki(key: &PublicKey) -> Result<Secret> {
    let inner = write_pkcs1_public(key)?;
    encode(|| {
        Ok(SubjectPublicKeyInfoRef {
            algorithm: pkcs1::ALGORITHM_ID,
            subject_public_key: BitStringRef::from_bytes(&inner)?,
        })
    })
}

fn encode<T: Encode>(build: impl FnOnce() -> der::Result<T>) -> Result<Secret> {
    let bytes = build().and_then(|value| value.to_der());
    bytes
        .map(Zeroizing::new)
        .map_err(|error| Error::Unwritable(format!("cannot encode the key: {error}")))
}
