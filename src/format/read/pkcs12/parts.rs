//! The safes and bags of a bundle, before any is decrypted.

use pkcs8::der::asn1::{AnyRef, BmpString};
use pkcs8::der::{Decode, Tag, Tagged};

use super::fields::{CONVERT, ODD, fields, first, odd, third, typed};
use crate::error::Error;
use crate::format::Secret;
use crate::format::locks::pbe::Encryption;
use crate::format::read::ber;
use crate::format::read::entry::MAX_ENTRIES;
use crate::format::refusal::{Refusal, SYMMETRIC};

pub(super) const DATA: &str = "1.2.840.113549.1.7.1";
const ENVELOPED_DATA: &str = "1.2.840.113549.1.7.3";
const FRIENDLY_NAME: &str = "1.2.840.113549.1.9.20";
/// The next number is the kind of bag.
const BAG: &str = "1.2.840.113549.1.12.10.1.";

/// A safe or a bag, with the bag's alias.
pub(super) enum BundlePart {
    Safe(Encryption, Vec<u8>),
    Key(Option<Encryption>, Secret, Option<String>),
    Certificate(Vec<u8>, Option<String>),
    Unreadable(Refusal),
}

impl BundlePart {
    /// In iterations.
    pub(super) fn cost(&self) -> u128 {
        match self {
            Self::Safe(encryption, _) | Self::Key(Some(encryption), ..) => encryption.cost,
            _ => 0,
        }
    }
}

/// Refuses a bundle of more than [`MAX_ENTRIES`] parts.
pub(super) fn check_count(count: usize) -> Result<(), Refusal> {
    let refusal = || format!("the PKCS #12 bundle holds more than {MAX_ENTRIES} bags; split it");
    if count > MAX_ENTRIES { Err(Error::TooLarge(refusal()).into()) } else { Ok(()) }
}

/// The SEQUENCE that is the whole of `bytes`, as DER.
pub(super) fn list(bytes: &[u8]) -> Option<Secret> {
    ber::to_der(bytes).filter(|(der, rest)| der[0] == 0x30 && rest.is_empty()).map(|(der, _)| der)
}

/// The encrypted safes, and the bags of the others.
pub(super) fn safes(content: &[u8]) -> Result<Vec<BundlePart>, Refusal> {
    let safes = list(content).ok_or(ODD)?;
    let mut parts = Vec::new();
    for safe in fields(odd(AnyRef::from_der(&safes))?) {
        match typed(safe?)? {
            (kind, safe) if kind == DATA => parts.extend(bags(&list(safe.value()).ok_or(ODD)?)?),
            (kind, _) if kind == ENVELOPED_DATA => {
                parts.push(BundlePart::Unreadable(not_read("a part", "a public key")))
            }
            (_, safe) => parts.extend(encrypted_safe(first::<2>(safe)?[1])?),
        }
        check_count(parts.len())?;
    }
    Ok(parts)
}

fn encrypted_safe(encrypted: AnyRef<'_>) -> Result<Option<BundlePart>, Refusal> {
    let Some(data) = third(encrypted)? else { return Ok(None) };
    let data = match data.tag() {
        // In BER, the bytes may come in pieces.
        Tag::ContextSpecific { constructed: true, .. } => fields(data)
            .try_fold(Vec::new(), |mut all, piece| {
                piece.map(|field| all.extend(field.value())).map(|()| all)
            })?,
        _ => data.value().to_vec(),
    };
    // The key is usually in another safe, so it can still be read.
    match Encryption::new(first::<2>(encrypted)?[1]).ok_or(ODD)? {
        Err(Refusal::Encryption(how)) => Ok(Some(BundlePart::Unreadable(not_read("a part", &how)))),
        encryption => Ok(Some(BundlePart::Safe(encryption?, data))),
    }
}

/// `safe` is what [`list`] gave.
pub(super) fn bags(safe: &[u8]) -> Result<Vec<BundlePart>, Refusal> {
    let safe = odd(AnyRef::from_der(safe))?;
    check_count(fields(safe).count())?;
    fields(safe).map(|field| bag(field?)).collect()
}

fn bag(bag: AnyRef<'_>) -> Result<BundlePart, Refusal> {
    let (kind, value) = typed(bag)?;
    let mut attributes = third(bag)?.into_iter().flat_map(fields).flatten().flat_map(typed);
    let named = attributes.find(|(kind, _)| kind == FRIENDLY_NAME);
    let alias = named.and_then(|(_, name)| Some(name.decode_as::<BmpString>().ok()?.to_string()));
    Ok(match kind.strip_prefix(BAG) {
        Some("1") => BundlePart::Key(None, first::<2>(bag)?[1].value().to_vec().into(), alias),
        Some("2") => {
            let [algorithm, data] = first(value)?;
            let encryption =
                Encryption::new(algorithm).ok_or(ODD)?.map_err(|refusal| match refusal {
                    Refusal::Encryption(how) => not_read("the key", &how),
                    other => other,
                });
            BundlePart::Key(Some(encryption?), data.value().to_vec().into(), alias)
        }
        Some("3") => BundlePart::Certificate(typed(value)?.1.value().to_vec(), alias),
        Some("5") => BundlePart::Unreadable(Refusal::algorithm(SYMMETRIC)),
        _ => BundlePart::Unreadable(Refusal::unreadable(format!(
            "the bundle has a bag of the kind {kind}, which is not read"
        ))),
    })
}

fn not_read(what: &str, how: &str) -> Refusal {
    Refusal::unreadable(format!(
        "{what} of the PKCS #12 bundle is encrypted with {how}, which is not read; \
         convert it with: {CONVERT}"
    ))
}
