//! PKCS #12 bundles (RFC 7292), as OpenSSL and Java's `keytool` write them.
//!
//! A bundle is a list of safes under one MAC. A safe may be encrypted, and is a list of bags. A bag
//! holds a certificate, or a key that may be encrypted again.

use hmac::{KeyInit, Mac, SimpleHmac};
use pkcs8::der::Decode;
use pkcs8::der::asn1::{AnyRef, BmpString};
use pkcs8::{AssociatedOid, ObjectIdentifier};
use sha1::Sha1;
use sha2::digest::Digest;
use sha2::digest::block_api::BlockSizeUser;
use sha2::{Sha224, Sha256, Sha384, Sha512};

use super::entry::{Entry, MAX_ENTRIES, Place};
use super::foreign::ODD_PKCS12;
use super::refusal::Refusal;
use crate::error::{Error, Result};
use crate::format::locks::pbe::{self, Encryption, MAX_ITERATIONS};
use crate::format::locks::pkcs12_kdf::{self, Purpose};
use crate::format::{KeyFile, Secret};

const DATA: &str = "1.2.840.113549.1.7.1";
const FRIENDLY_NAME: &str = "1.2.840.113549.1.9.20";
/// The next number is the kind of bag.
const BAG: &str = "1.2.840.113549.1.12.10.1.";
/// For the whole bundle: as much as a file of four encrypted keys may cost.
const MAX_COST: u128 = 4 * MAX_ITERATIONS as u128;

/// The readers of what the bags hold.
#[derive(Clone, Copy)]
pub(crate) struct Readers {
    pub(crate) key: fn(&[u8]) -> Result<Entry>,
    pub(crate) certificate: fn(&[u8]) -> Option<Entry>,
}

struct Bundle {
    /// The bytes under the MAC.
    content: Secret,
    mac: Option<BundleMac>,
    parts: Vec<Part>,
}

struct BundleMac {
    value: Vec<u8>,
    salt: Vec<u8>,
    iterations: u32,
    /// Takes the passphrase and the content.
    check: fn(&Self, &[u8], &[u8]) -> bool,
}

/// A safe or a bag, with the bag's alias.
enum Part {
    Safe(Encryption, Vec<u8>),
    Key(Option<Encryption>, Secret, Option<String>),
    Certificate(Vec<u8>, Option<String>),
    Unreadable(Refusal),
}

pub(crate) fn read(bytes: &[u8], readers: Readers) -> Entry {
    Bundle::new(bytes).map_or_else(Entry::from, |bundle| {
        Entry::locked(bytes, true, move |passphrase| bundle.open(passphrase, readers))
    })
}

/// Whatever does not decode is left to OpenSSL.
fn odd<T, E>(outcome: Result<T, E>) -> Result<T, Refusal> {
    outcome.map_err(|_| ODD_PKCS12)
}

/// The fields of a SEQUENCE or a SET, or the one value inside an explicit tag.
fn fields(outer: AnyRef<'_>) -> Result<Vec<AnyRef<'_>>, Refusal> {
    odd(odd(AnyRef::new(pkcs8::der::Tag::Sequence, outer.value()))?.decode_as())
}

/// The first `N` of those.
fn first<const N: usize>(outer: AnyRef<'_>) -> Result<[AnyRef<'_>; N], Refusal> {
    fields(outer)?.first_chunk().copied().ok_or(ODD_PKCS12)
}

/// Many structures are an object identifier, and then a value inside a tag.
fn typed(outer: AnyRef<'_>) -> Result<(String, AnyRef<'_>), Refusal> {
    let [kind, tagged] = first(outer)?;
    Ok((odd(kind.decode_as::<ObjectIdentifier>())?.to_string(), first::<1>(tagged)?[0]))
}

impl Bundle {
    /// Takes apart all that is not encrypted, and holds its costs to the limits.
    fn new(bytes: &[u8]) -> Result<Self, Refusal> {
        let whole = odd(AnyRef::from_der(bytes))?;
        let [_version, safes] = first(whole)?;
        let (content, mut parts) = (typed(safes)?.1.value(), Vec::new());
        for safe in odd(Vec::<AnyRef<'_>>::from_der(content))? {
            let (kind, safe) = typed(safe)?;
            if kind == DATA {
                parts.extend(bags(safe.value())?);
            } else {
                let [_version, encrypted] = first(safe)?;
                let [_kind, algorithm] = first(encrypted)?;
                let encryption = encryption(algorithm)?;
                parts.extend(
                    fields(encrypted)?
                        .get(2)
                        .map(|data| Part::Safe(encryption, data.value().to_vec())),
                );
            }
        }
        let mac = fields(whole)?.get(2).copied().map(BundleMac::new).transpose()?;
        check_cost(mac.as_ref().map_or(Ok(1), |mac| pbe::pkcs12_cost(mac.iterations))?, &parts)?;
        Ok(Self { content: content.to_vec().into(), mac, parts })
    }

    /// A key may have a passphrase of its own, which is not the one for the MAC and the safes.
    fn open(&self, passphrase: &[u8], readers: Readers) -> Result<Vec<Entry>> {
        let mac_holds = self.mac.as_ref().map(|mac| {
            pkcs12_kdf::in_utf16(passphrase)
                .iter()
                .any(|form| (mac.check)(mac, form, &self.content))
        });
        let (mut entries, mut cost) = (Vec::new(), check_cost(1, &self.parts)?);
        let (mut opened_a_key, mut shut) = (false, None);
        for part in &self.parts {
            let inside;
            let parts = match part {
                Part::Safe(encryption, data) => {
                    let read = |plain: &[u8]| match Vec::<AnyRef<'_>>::from_der(plain) {
                        Ok(_) => Ok(bags(plain)?),
                        Err(_) => Err(Error::WrongPassphrase),
                    };
                    inside = match encryption.open(passphrase, data, read) {
                        Err(Error::WrongPassphrase) => {
                            shut = shut.or(Some("another part"));
                            continue;
                        }
                        outcome => outcome?,
                    };
                    cost = check_cost(cost, &inside)?;
                    &inside[..]
                }
                part => std::slice::from_ref(part),
            };
            for part in parts.iter().take((MAX_ENTRIES + 1).saturating_sub(entries.len())) {
                match part.open(passphrase, readers) {
                    Err(Error::WrongPassphrase) => shut = Some("a private key"),
                    outcome => {
                        opened_a_key |= matches!(part, Part::Key(Some(_), ..));
                        entries.push(outcome?);
                    }
                }
            }
        }
        let has_key = entries.iter().any(|entry| entry.is_usable() && !entry.is_certified());
        match (mac_holds, shut) {
            _ if opened_a_key => {}
            (Some(false), _) | (None, Some(_)) => return Err(Error::WrongPassphrase),
            // The empty passphrase is a guess, made before anyone is asked.
            (_, Some(_)) if passphrase.is_empty() => return Err(Error::WrongPassphrase),
            (_, Some(what)) if !has_key => {
                return Err(Error::UnreadableKey(format!(
                    "the passphrase is right for the PKCS #12 bundle, but {what} in it has its own, separate password; give that one"
                )));
            }
            _ => {}
        }
        let still_shut = |what| format!("{what} of the bundle has another passphrase");
        entries.extend(shut.map(|what| Refusal::unreadable(still_shut(what)).into()));
        if entries.is_empty() {
            entries.push(
                Refusal::unreadable("the PKCS #12 bundle holds no key and no certificate").into(),
            );
        }
        let warning = match mac_holds {
            Some(true) => None,
            Some(false) => Some(
                "the passphrase opens the key but does not fit the bundle's MAC, so the file's integrity was not checked",
            ),
            None => Some("the bundle has no MAC, so damage to it could go unnoticed"),
        };
        let encrypted = !passphrase.is_empty();
        let finish = move |mut file: KeyFile| {
            file.warnings.extend(warning.map(Into::into));
            KeyFile { encrypted, in_pkcs12: true, ..file }
        };
        Ok(entries.into_iter().map(|entry| entry.map(finish)).collect())
    }
}

impl Part {
    /// The entry for a bag.
    fn open(&self, passphrase: &[u8], readers: Readers) -> Result<Entry> {
        let damaged =
            || Entry::from(Refusal::damaged("certificate")).in_place(Place::Certificate(None));
        let (entry, alias) = match self {
            Self::Key(Some(lock), data, alias) => {
                (lock.open(passphrase, data, readers.key)?, alias.clone())
            }
            Self::Key(None, data, alias) => ((readers.key)(data)?, alias.clone()),
            Self::Certificate(data, alias) => {
                ((readers.certificate)(data).unwrap_or_else(damaged), alias.clone())
            }
            Self::Unreadable(refusal) => (refusal.clone().into(), None),
            Self::Safe(..) => (ODD_PKCS12.into(), None),
        };
        Ok(entry.map(move |file| KeyFile { comment: alias.clone(), ..file }))
    }
}

fn encryption(algorithm: AnyRef<'_>) -> Result<Encryption, Refusal> {
    match Encryption::new(algorithm) {
        None | Some(Err(Refusal::Encryption(_))) => Err(ODD_PKCS12),
        Some(outcome) => outcome,
    }
}

/// `spent`, with the cost of `parts` added.
fn check_cost(spent: u128, parts: &[Part]) -> Result<u128, Refusal> {
    let cost = |part: &Part| match part {
        Part::Safe(encryption, _) | Part::Key(Some(encryption), ..) => encryption.cost,
        _ => 0,
    };
    pbe::within(
        "iterations over the whole bundle",
        spent + parts.iter().map(cost).sum::<u128>(),
        MAX_COST,
    )
}

fn bags(safe: &[u8]) -> Result<Vec<Part>, Refusal> {
    let part = |bag: AnyRef<'_>| {
        let ((kind, value), all) = (typed(bag)?, fields(bag)?);
        let attributes = all.get(2).map_or(Ok(Vec::new()), |&set| fields(set))?;
        let named = attributes.into_iter().flat_map(typed).find(|(kind, _)| kind == FRIENDLY_NAME);
        let alias =
            named.and_then(|(_, name)| Some(name.decode_as::<BmpString>().ok()?.to_string()));
        Ok(match kind.strip_prefix(BAG) {
            Some("1") => Part::Key(None, all[1].value().to_vec().into(), alias),
            Some("2") => {
                let [algorithm, data] = first(value)?;
                Part::Key(Some(encryption(algorithm)?), data.value().to_vec().into(), alias)
            }
            Some("3") => Part::Certificate(typed(value)?.1.value().to_vec(), alias),
            Some("5") => Part::Unreadable(Refusal::algorithm("symmetric")),
            _ => Part::Unreadable(Refusal::unreadable(format!(
                "the bundle has a bag of the kind {kind}, which is not read"
            ))),
        })
    };
    odd(Vec::<AnyRef<'_>>::from_der(safe))?.into_iter().map(part).collect()
}

impl BundleMac {
    fn new(mac: AnyRef<'_>) -> Result<Self, Refusal> {
        let [digest, salt] = first(mac)?;
        let [algorithm, value] = first(digest)?;
        let iterations = fields(mac)?.get(2).map_or(Ok(1), |count| odd(count.decode_as()))?;
        let check = match odd(first::<1>(algorithm)?[0].decode_as())? {
            Sha1::OID => Self::holds::<Sha1>,
            Sha224::OID => Self::holds::<Sha224>,
            Sha256::OID => Self::holds::<Sha256>,
            Sha384::OID => Self::holds::<Sha384>,
            Sha512::OID => Self::holds::<Sha512>,
            _ => return Err(ODD_PKCS12),
        };
        Ok(Self { value: value.value().to_vec(), salt: salt.value().to_vec(), iterations, check })
    }

    fn holds<D: Digest + BlockSizeUser>(&self, passphrase: &[u8], content: &[u8]) -> bool {
        let len = <D as Digest>::output_size();
        let key =
            pkcs12_kdf::derive::<D>(passphrase, &self.salt, self.iterations, Purpose::Mac, len);
        let hmac = SimpleHmac::<D>::new_from_slice(&key);
        hmac.is_ok_and(|hmac| hmac.chain_update(content).verify_slice(&self.value).is_ok())
    }
}
