//! PKCS #12 bundles (RFC 7292), as OpenSSL and Java's `keytool` write them.
//!
//! A bundle is a list of safes under one MAC. A safe may be encrypted, and is a list of bags. A bag
//! holds a certificate, or a key that may be encrypted again.

use ::pkcs12::cms::content_info::ContentInfo;
use ::pkcs12::cms::encrypted_data::EncryptedData;
use ::pkcs12::kdf::{Pkcs12KeyType, derive_key};
use ::pkcs12::safe_bag::SafeBag;
use ::pkcs12::{CertBag, MacData, pfx::Pfx};
use hmac::{KeyInit, Mac, SimpleHmac};
use pkcs8::der::asn1::{AnyRef, BmpString, OctetStringRef};
use pkcs8::der::{Decode, Encode};
use pkcs8::{AssociatedOid, ObjectIdentifier};
use sha1::Sha1;
use sha2::digest::block_api::BlockSizeUser;
use sha2::digest::{Digest, FixedOutputReset};
use sha2::{Sha224, Sha256, Sha384, Sha512};

use super::entry::{Entry, MAX_ENTRIES, Place};
use super::foreign::ODD_PKCS12;
use super::pbe::{self, Encryption, MAX_ITERATIONS};
use super::refusal::Refusal;
use super::{KeyFile, Secret};
use crate::error::{Error, Result};

const DATA: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.7.1");
const FRIENDLY_NAME: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.9.20");
/// For the whole bundle: as much as a file of four encrypted keys may cost.
const MAX_COST: u128 = 4 * MAX_ITERATIONS as u128;

/// The readers of what the bags hold.
#[derive(Clone, Copy)]
pub(super) struct Readers {
    pub(super) key: fn(&[u8]) -> Result<Entry>,
    pub(super) certificate: fn(&[u8]) -> Option<Entry>,
}

struct Bundle {
    /// The bytes under the MAC.
    content: Secret,
    mac: Option<(MacData, CheckMac)>,
    parts: Vec<Part>,
}

type CheckMac = fn(&MacData, &[u8], &[u8]) -> bool;

/// A safe or a bag, with the bag's alias.
enum Part {
    Safe(Encryption, Vec<u8>),
    Key(Option<Encryption>, Secret, Option<String>),
    Certificate(Vec<u8>, Option<String>),
    Unreadable(Refusal),
}

pub(super) fn read(bytes: &[u8], readers: Readers) -> Entry {
    Bundle::new(bytes).map_or_else(Entry::from, |bundle| {
        Entry::locked(bytes, true, move |passphrase| bundle.open(passphrase, readers))
    })
}

/// Whatever does not decode is left to OpenSSL.
fn odd<T, E>(outcome: Result<T, E>) -> Result<T, Refusal> {
    outcome.map_err(|_| ODD_PKCS12)
}

impl Bundle {
    /// Takes apart all that is not encrypted, and holds its costs to the limits.
    fn new(bytes: &[u8]) -> Result<Self, Refusal> {
        let pfx = odd(Pfx::from_der(bytes))?;
        let content = Secret::new(pfx.auth_safe.content.value().to_vec());
        let mut parts = Vec::new();
        for ContentInfo { content_type, content } in odd(Vec::<ContentInfo>::from_der(&content))? {
            if content_type == DATA {
                parts.extend(bags(content.value())?);
                continue;
            }
            let info = odd(content.decode_as::<EncryptedData>())?.enc_content_info;
            let encryption =
                encryption(odd(AnyRef::from_der(&odd(info.content_enc_alg.to_der())?))?)?;
            parts.extend(
                info.encrypted_content.map(|data| Part::Safe(encryption, data.as_bytes().to_vec())),
            );
        }
        let mac_cost =
            pfx.mac_data.as_ref().map_or(Ok(1), |mac| pbe::pkcs12_cost(mac.iterations))?;
        check_cost(mac_cost, &parts)?;
        let mac =
            pfx.mac_data.map(|mac| mac_checker(&mac).map(|check| (mac, check))).transpose()?;
        Ok(Self { content, mac, parts })
    }

    fn open(&self, passphrase: &[u8], readers: Readers) -> Result<Vec<Entry>> {
        // Some programs take the empty passphrase as no bytes at all.
        let mut forms =
            [pbe::utf16(passphrase)].into_iter().chain(passphrase.is_empty().then(Secret::default));
        let passes = |form: &Secret| {
            self.mac.as_ref().is_none_or(|(mac, check)| check(mac, form, &self.content))
        };
        let utf16 = forms.find(passes).ok_or(Error::WrongPassphrase)?;
        let decrypt =
            |encryption: &Encryption, data: &[u8]| encryption.decrypt_as(passphrase, &utf16, data);

        let (mut entries, mut cost) = (Vec::new(), check_cost(1, &self.parts)?);
        for part in &self.parts {
            let inside;
            let parts = match part {
                Part::Safe(encryption, data) => {
                    let plain = decrypt(encryption, data)?;
                    inside = bags(&plain).map_err(|refusal| {
                        if self.mac.is_some() { refusal.into() } else { Error::WrongPassphrase }
                    })?;
                    cost = check_cost(cost, &inside)?;
                    &inside[..]
                }
                part => std::slice::from_ref(part),
            };
            for part in parts.iter().take((MAX_ENTRIES + 1).saturating_sub(entries.len())) {
                let (entry, alias) = match part {
                    Part::Key(encryption, data, alias) => {
                        let plain = encryption
                            .as_ref()
                            .map_or(Ok(data.clone()), |encryption| decrypt(encryption, data));
                        (plain.and_then(|plain| (readers.key)(&plain))?, alias.clone())
                    }
                    Part::Certificate(data, alias) => {
                        let damaged = || {
                            Entry::from(Refusal::damaged("certificate"))
                                .in_place(Place::Certificate(None))
                        };
                        ((readers.certificate)(data).unwrap_or_else(damaged), alias.clone())
                    }
                    Part::Unreadable(refusal) => (refusal.clone().into(), None),
                    Part::Safe(..) => continue,
                };
                let (encrypted, unchecked) = (!passphrase.is_empty(), self.mac.is_none());
                entries.push(entry.map(move |file| {
                    let file =
                        KeyFile { comment: alias.clone(), encrypted, in_pkcs12: true, ..file };
                    if unchecked {
                        file.warn(
                            "the bundle has no MAC, so damage to it could go unnoticed".into(),
                        )
                    } else {
                        file
                    }
                }));
            }
        }
        if entries.is_empty() {
            entries.push(
                Refusal::unreadable("the PKCS #12 bundle holds no key and no certificate").into(),
            );
        }
        Ok(entries)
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
    let part = |bag: SafeBag| {
        let named = bag
            .bag_attributes
            .iter()
            .flat_map(|all| all.iter())
            .find(|attribute| attribute.oid == FRIENDLY_NAME);
        let alias = named.and_then(|name| {
            Some(name.values.iter().next()?.decode_as::<BmpString>().ok()?.to_string())
        });
        let value = odd(AnyRef::from_der(&bag.bag_value))?.value();
        Ok(match bag.bag_id {
            ::pkcs12::PKCS_12_KEY_BAG_OID => Part::Key(None, value.to_vec().into(), alias),
            ::pkcs12::PKCS_12_PKCS8_KEY_BAG_OID => {
                let [algorithm, data] = odd(Vec::<AnyRef<'_>>::from_der(value))?[..] else {
                    return Err(ODD_PKCS12);
                };
                let data = odd(data.decode_as::<&OctetStringRef>())?.as_bytes();
                Part::Key(Some(encryption(algorithm)?), data.to_vec().into(), alias)
            }
            ::pkcs12::PKCS_12_CERT_BAG_OID => Part::Certificate(
                odd(CertBag::from_der(value))?.cert_value.as_bytes().to_vec(),
                alias,
            ),
            ::pkcs12::PKCS_12_SECRET_BAG_OID => Part::Unreadable(Refusal::algorithm("symmetric")),
            other => Part::Unreadable(Refusal::unreadable(format!(
                "the bundle has a bag of the kind {other}, which is not read"
            ))),
        })
    };
    odd(Vec::<SafeBag>::from_der(safe))?.into_iter().map(part).collect()
}

fn mac_checker(mac: &MacData) -> Result<CheckMac, Refusal> {
    fn with<D: Digest + FixedOutputReset + BlockSizeUser>(
        mac: &MacData,
        utf16: &[u8],
        content: &[u8],
    ) -> bool {
        let len = <D as Digest>::output_size();
        let key = derive_key::<D>(
            utf16,
            mac.mac_salt.as_bytes(),
            Pkcs12KeyType::Mac,
            mac.iterations,
            len,
        )
        .map(Secret::new);
        let hmac = key.ok().and_then(|key| SimpleHmac::<D>::new_from_slice(&key).ok());
        hmac.is_some_and(|hmac| {
            hmac.chain_update(content).verify_slice(mac.mac.digest.as_bytes()).is_ok()
        })
    }
    Ok(match mac.mac.algorithm.oid {
        Sha1::OID => with::<Sha1>,
        Sha224::OID => with::<Sha224>,
        Sha256::OID => with::<Sha256>,
        Sha384::OID => with::<Sha384>,
        Sha512::OID => with::<Sha512>,
        _ => return Err(ODD_PKCS12),
    })
}
