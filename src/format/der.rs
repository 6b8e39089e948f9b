//! The ASN.1 formats: PKCS #1, PKCS #8 and SubjectPublicKeyInfo.

use pkcs1::{RsaPrivateKeyRef, RsaPublicKeyRef, UintRef};
use pkcs8::der::asn1::{AnyRef, BitStringRef, OctetStringRef};
use pkcs8::der::{self, Decode, Encode, SliceReader, Tag, Tagged};
use pkcs8::{ObjectIdentifier, PrivateKeyInfoRef, SubjectPublicKeyInfoRef};
use zeroize::Zeroizing;

use super::refusal::Refusal;
use super::{Format, KeyFile, Secret, pbes2};
use crate::arith::Nat;
use crate::error::{Error, Result};
use crate::key::{PrivateKey, PrivateNumbers, PublicKey};

/// Reads any of the formats, telling them apart by the types of their fields. `None` means that
/// the bytes are not meant as any of them.
pub(super) fn read(bytes: &[u8], passphrase: Option<&[u8]>) -> Option<Result<KeyFile>> {
    use Tag::{BitString, Integer, OctetString, Sequence};
    let Some((bytes, fields)) = sequence(bytes) else {
        return is_cut_off(bytes).then(|| Err(Refusal::Damaged("DER key").into()));
    };
    Some(match fields.iter().map(Tagged::tag).collect::<Vec<_>>()[..] {
        [Integer, Sequence, OctetString, ..] => read_pkcs8(bytes),
        [Sequence, BitString] => read_spki(bytes),
        [Sequence, OctetString] => pbes2::decrypt(bytes, passphrase, read_pkcs8),
        [Integer, Integer] => read_pkcs1_public(bytes, Format::Pkcs1),
        [Integer, Integer, Integer, Integer, Integer, Integer] => {
            Err(Refusal::Algorithm("DSA").into())
        }
        [Integer, Integer, ..] => read_pkcs1_private(bytes, Format::Pkcs1),
        [Integer, OctetString, ..] => Err(Refusal::Algorithm("EC (elliptic curve)").into()),
        [Integer, Sequence, ..] => Err(Refusal::Pkcs12.into()),
        [Sequence, Sequence, BitString] => match fields[0].decode_as::<Vec<AnyRef<'_>>>() {
            Ok(signed) if signed.len() <= 4 => Err(Refusal::Request.into()),
            _ => Err(Refusal::Certificate.into()),
        },
        _ => return None,
    })
}

/// The SEQUENCE that `bytes` hold and its fields, allowing for a line end that an editor added.
fn sequence(bytes: &[u8]) -> Option<(&[u8], Vec<AnyRef<'_>>)> {
    let outer = AnyRef::decode(&mut SliceReader::new(bytes).ok()?).ok()?;
    let (bytes, after) = bytes.split_at_checked(outer.encoded_len().ok()?.try_into().ok()?)?;
    after.trim_ascii().is_empty().then_some((bytes, outer.decode_as().ok()?))
}

/// Whether the bytes start as every key does: a long SEQUENCE, then an INTEGER or a SEQUENCE.
fn is_cut_off(bytes: &[u8]) -> bool {
    matches!(bytes, [0x30, 0x81, _, 0x02 | 0x30, ..] | [0x30, 0x82, _, _, 0x02 | 0x30, ..])
}

fn read_pkcs8(bytes: &[u8]) -> Result<KeyFile> {
    let info = PrivateKeyInfoRef::from_der(bytes).map_err(|_| Refusal::Damaged("PKCS #8 key"))?;
    with_algorithm(info.algorithm.oid, || {
        read_pkcs1_private(info.private_key.as_bytes(), Format::Pkcs8)
    })
}

fn read_spki(bytes: &[u8]) -> Result<KeyFile> {
    let info =
        SubjectPublicKeyInfoRef::from_der(bytes).map_err(|_| Refusal::Damaged("public key"))?;
    with_algorithm(info.algorithm.oid, || {
        read_pkcs1_public(info.subject_public_key.raw_bytes(), Format::Pkcs8)
    })
}

fn with_algorithm(
    oid: ObjectIdentifier,
    read: impl FnOnce() -> Result<KeyFile>,
) -> Result<KeyFile> {
    let name = match oid.to_string().as_str() {
        "1.2.840.113549.1.1.1" => return read(),
        "1.2.840.113549.1.1.10" => {
            let mut file = read()?;
            file.warnings
                .push("the key is marked for PSS only; it is read as a plain RSA key".into());
            return Ok(file);
        }
        "1.2.840.10045.2.1" => "EC (elliptic curve)",
        "1.2.840.10040.4.1" => "DSA",
        "1.3.101.110" => "X25519",
        "1.3.101.111" => "X448",
        "1.3.101.112" => "Ed25519",
        "1.3.101.113" => "Ed448",
        _ => &format!("for algorithm {oid}"),
    };
    Err(Refusal::Algorithm(name).into())
}

fn read_pkcs1_private(bytes: &[u8], format: Format) -> Result<KeyFile> {
    let key = RsaPrivateKeyRef::from_der(bytes).map_err(|_| Refusal::Damaged("RSA private key"))?;
    if key.other_prime_infos.is_some() {
        return Err(Refusal::MultiPrime.into());
    }
    let numbers = [
        key.private_exponent,
        key.prime1,
        key.prime2,
        key.exponent1,
        key.exponent2,
        key.coefficient,
    ];
    let numbers = PrivateNumbers::new(numbers.map(|number| Nat::from_be_bytes(number.as_bytes())));
    KeyFile::new(format, key.modulus.as_bytes(), key.public_exponent.as_bytes(), Some(numbers))
}

fn read_pkcs1_public(bytes: &[u8], format: Format) -> Result<KeyFile> {
    let key = RsaPublicKeyRef::from_der(bytes).map_err(|_| Refusal::Damaged("RSA public key"))?;
    KeyFile::new(format, key.modulus.as_bytes(), key.public_exponent.as_bytes(), None)
}

pub(super) fn write_pkcs1_private(key: &PrivateKey) -> Result<Secret> {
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

pub(super) fn write_pkcs1_public(key: &PublicKey) -> Result<Secret> {
    let (n, e) = (key.n().to_bytes_be(), key.e().to_bytes_be());
    encode(|| {
        Ok(RsaPublicKeyRef { modulus: UintRef::new(&n)?, public_exponent: UintRef::new(&e)? })
    })
}

pub(super) fn write_pkcs8(key: &PrivateKey) -> Result<Secret> {
    let inner = write_pkcs1_private(key)?;
    encode(|| Ok(PrivateKeyInfoRef::new(pkcs1::ALGORITHM_ID, OctetStringRef::new(&inner)?)))
}

pub(super) fn write_spki(key: &PublicKey) -> Result<Secret> {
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
