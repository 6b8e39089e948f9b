//! Reading the ASN.1 formats: PKCS #1, PKCS #8, SubjectPublicKeyInfo, certificates and requests.
//!
//! Only the fields that lead to the key are decoded, so an oddity elsewhere does not keep it out.

use pkcs8::AlgorithmIdentifierRef;
use pkcs8::der::asn1::{AnyRef, BitStringRef};
use pkcs8::der::{Decode, Encode, SliceReader, Tag, Tagged};

use super::entry::{Entry, MAX_ENTRIES, Place};
use super::pkcs12;
use crate::arith::Nat;
use crate::error::Error;
use crate::format::locks::pbe::Encryption;
use crate::format::refusal::Refusal;
use crate::format::{Format, KeyFile};
use crate::key::PrivateNumbers;

type Reading = Result<KeyFile, Refusal>;

/// Reads one DER value after another, for as long as they are keys.
pub(crate) fn read(mut bytes: &[u8]) -> Vec<Entry> {
    let mut entries = Vec::new();
    while let Some((entry, rest)) = read_one(bytes).filter(|_| entries.len() <= MAX_ENTRIES) {
        entries.push(entry);
        bytes = rest;
    }
    // Every key starts with a long SEQUENCE, and then an INTEGER or a SEQUENCE.
    if matches!(bytes, [0x30, 0x81, _, 0x02 | 0x30, ..] | [0x30, 0x82, _, _, 0x02 | 0x30, ..])
        && sequence(bytes).is_none()
    {
        entries.push(Refusal::damaged("DER key").into());
    }
    entries
}

/// Tells the formats apart by the types of their fields.
fn read_one(bytes: &[u8]) -> Option<(Entry, &[u8])> {
    use Tag::{BitString, OctetString, Sequence};
    let readers = pkcs12::Readers { key: read_decrypted, certificate: read_certificate };
    if let Some(bundle) = pkcs12::read(bytes, readers) {
        return Some(bundle);
    }
    let (fields, rest) = sequence(bytes)?;
    let entry = match tags(&fields)[..] {
        [Sequence, OctetString] => read_encrypted(fields[0], fields[1].value())?,
        [Sequence, Sequence, BitString] => read_signed(fields[0])?,
        _ => read_plain(&fields)?.into(),
    };
    Some((entry, rest))
}

fn read_plain(fields: &[AnyRef<'_>]) -> Option<Reading> {
    use Tag::{BitString, Integer, OctetString, Sequence};
    Some(match tags(fields)[..] {
        [Integer, Sequence, OctetString, ..] => {
            with_algorithm(fields[1], || read_private(&inner(fields[2].value()), Format::Pkcs8))
        }
        [Integer, OctetString, ..] => Err(Refusal::algorithm("EC (elliptic curve)")),
        [Sequence, BitString] => read_spki(fields),
        [Integer, Integer] => read_public(fields, Format::Pkcs1),
        [Integer, Integer, Integer, Integer, Integer, Integer] => Err(Refusal::algorithm("DSA")),
        [Integer, Integer, Integer, Integer, ..] => read_private(fields, Format::Pkcs1),
        _ => return None,
    })
}

fn read_encrypted(algorithm: AnyRef<'_>, data: &[u8]) -> Option<Entry> {
    let (encryption, ciphertext) = match Encryption::new(algorithm)? {
        Ok(encryption) => (encryption, data.to_vec()),
        Err(refusal) => return Some(refusal.into()),
    };
    Some(Entry::locked(data, encryption.is_quick(), move |passphrase| {
        Ok(vec![encryption.open(passphrase, &ciphertext, read_decrypted)?])
    }))
}

/// The key in what a passphrase gave. One wrong passphrase in 256 leaves valid padding behind.
pub(crate) fn read_decrypted(plain: &[u8]) -> Result<Entry, Error> {
    let reading = read_plain(&inner(plain)).ok_or(Error::WrongPassphrase)?;
    Ok(reading.map(|file| KeyFile { encrypted: true, ..file }).into())
}

/// The entry for a certificate, if `bytes` are that and no more.
pub(crate) fn read_certificate(bytes: &[u8]) -> Option<Entry> {
    let (fields, rest) = sequence(bytes)?;
    let is_signed =
        rest.is_empty() && tags(&fields) == [Tag::Sequence, Tag::Sequence, Tag::BitString];
    is_signed.then(|| read_signed(fields[0]))?
}

/// The fields of the SEQUENCE that `bytes` start with, and what follows it.
fn sequence(bytes: &[u8]) -> Option<(Vec<AnyRef<'_>>, &[u8])> {
    let outer = AnyRef::decode(&mut SliceReader::new(bytes).ok()?).ok()?;
    Some((outer.decode_as().ok()?, bytes.get(outer.encoded_len().ok()?.try_into().ok()?..)?))
}

fn inner(bytes: &[u8]) -> Vec<AnyRef<'_>> {
    sequence(bytes).map(|(fields, _)| fields).unwrap_or_default()
}

fn tags(fields: &[AnyRef<'_>]) -> Vec<Tag> {
    fields.iter().map(Tagged::tag).collect()
}

/// The subject's key, which is the third field of a request and a later one of a certificate.
fn read_signed(body: AnyRef<'_>) -> Option<Entry> {
    let fields: Vec<AnyRef<'_>> = body.decode_as().ok()?;
    let as_spki = |field: &AnyRef<'_>| {
        let parts: Vec<AnyRef<'_>> = field.decode_as().ok()?;
        (tags(&parts) == [Tag::Sequence, Tag::BitString]).then(|| read_spki(&parts))
    };
    let (place, reading) =
        fields.iter().enumerate().find_map(|(place, field)| Some((place, as_spki(field)?)))?;
    // In a certificate, the issuer, the dates and the subject come just before.
    let names = (place >= 5).then(|| [3, 1].map(|back| fields[place - back].value().to_vec()));
    let kind = if place == 2 { "certificate request" } else { "certificate" };
    Some(
        Entry::from(reading.map(|file| file.certified_by(kind)))
            .in_place(Place::Certificate(names)),
    )
}

fn read_spki(fields: &[AnyRef<'_>]) -> Reading {
    with_algorithm(fields[0], || {
        let bits: BitStringRef<'_> =
            fields[1].decode_as().map_err(|_| Refusal::damaged("public key"))?;
        read_public(&inner(bits.raw_bytes()), Format::Pkcs8)
    })
}

fn with_algorithm(algorithm: AnyRef<'_>, read: impl FnOnce() -> Reading) -> Reading {
    let AlgorithmIdentifierRef { oid, .. } =
        algorithm.decode_as().map_err(|_| Refusal::damaged("key"))?;
    let restricted =
        |scheme| format!("the key is marked for {scheme} only; it is read as a plain RSA key");
    let name = match oid.to_string().as_str() {
        // The second is X.500's name for RSA.
        "1.2.840.113549.1.1.1" | "2.5.8.1.1" => return read(),
        "1.2.840.113549.1.1.7" => return Ok(read()?.warn(restricted("OAEP"))),
        "1.2.840.113549.1.1.10" => return Ok(read()?.warn(restricted("PSS"))),
        "1.2.840.10045.2.1" => "EC (elliptic curve)",
        "1.2.840.10040.4.1" => "DSA",
        "1.3.101.110" => "X25519",
        "1.3.101.111" => "X448",
        "1.3.101.112" => "Ed25519",
        "1.3.101.113" => "Ed448",
        other if other.starts_with("1.2.840.113549.1.1.") => {
            return Ok(read()?.warn(restricted(&format!("the scheme {other}"))));
        }
        other => {
            return Err(Refusal::unreadable(format!(
                "this key is for the algorithm {other}, which is not one that rsalab knows as RSA"
            )));
        }
    };
    Err(Refusal::algorithm(name))
}

fn integers<'a, const N: usize>(
    fields: &[AnyRef<'a>],
    what: &str,
) -> Result<[&'a [u8]; N], Refusal> {
    let numbers = fields.first_chunk().filter(|fields| tags(&fields[..]) == [Tag::Integer; N]);
    numbers.map(|fields| fields.map(AnyRef::value)).ok_or_else(|| Refusal::damaged(what))
}

fn read_public(fields: &[AnyRef<'_>], format: Format) -> Reading {
    let [n, e] = integers(fields, "RSA public key")?;
    Ok(KeyFile::new(format, n, e, None)?.check_signs(&[n, e]))
}

fn read_private(fields: &[AnyRef<'_>], format: Format) -> Reading {
    let [_version, numbers @ ..] = integers::<9>(fields, "RSA private key")?;
    let [n, e, private @ ..] = numbers;
    let file = match fields.len() {
        9 => {
            KeyFile::new(format, n, e, Some(PrivateNumbers::new(private.map(Nat::from_be_bytes))))?
        }
        _ => KeyFile::new(format, n, e, None)?.of_many_primes(),
    };
    Ok(file.check_signs(&numbers))
}
