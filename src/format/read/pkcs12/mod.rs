//! PKCS #12 bundles (RFC 7292), as OpenSSL, Java's `keytool` and Bouncy Castle write them.
//!
//! A bundle is a list of safes under one MAC. A safe may be encrypted, and is a list of bags. A bag
//! holds a certificate, or a key that may be encrypted again.

mod fields;
mod mac;
mod parts;

use pkcs8::der::Decode;
use pkcs8::der::asn1::AnyRef;

use super::ber;
use super::entry::{Entry, Place};
use crate::error::{Error, Result};
use crate::format::locks::pbe::{self, MAX_ITERATIONS};
use crate::format::refusal::Refusal;
use crate::format::{KeyFile, Secret};
use fields::{CONVERT, ODD, first, odd, third, typed};
use mac::Protection;
use parts::BundlePart;

/// For the whole bundle: as much as a file of four encrypted keys may cost.
const MAX_COST: u128 = 4 * MAX_ITERATIONS as u128;
/// In a bundle that costs more, the empty passphrase is given up at the first thing that it does not fit.
const QUICK_COST: u128 = 500_000;

/// The readers of what the bags hold.
#[derive(Clone, Copy)]
pub(crate) struct Readers {
    pub(crate) key: fn(&[u8]) -> Result<Entry>,
    pub(crate) certificate: fn(&[u8]) -> Option<Entry>,
}

struct Bundle {
    /// The bytes under the MAC.
    content: Secret,
    protection: Protection,
    parts: Vec<BundlePart>,
}

/// What a passphrase made of the parts.
#[derive(Default)]
struct Unlocked {
    entries: Vec<Entry>,
    has_opened_a_key: bool,
    has_opened_a_safe: bool,
    /// What it did not open.
    shut: Option<&'static str>,
}

/// The bundle that `bytes` start with, if they do, and the bytes that follow it.
pub(crate) fn read(bytes: &[u8], readers: Readers) -> Option<(Entry, &[u8])> {
    // A SEQUENCE, its length, the version 3, and another SEQUENCE that starts with a PKCS #7 type.
    let after_length = |bytes: &'_ [u8]| match *bytes {
        [0x30, first @ 0x81..=0x84, ..] => Some(2 + usize::from(first - 0x80)),
        [0x30, _, ..] => Some(2),
        _ => None,
    };
    let safes = bytes.get(after_length(bytes)?..)?.strip_prefix(b"\x02\x01\x03")?;
    safes.get(after_length(safes)?..)?.strip_prefix(b"\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07")?;
    let Some((der, rest)) = ber::to_der(bytes) else {
        return Some((Refusal::damaged("PKCS #12 bundle").into(), &[]));
    };
    let entry = Bundle::new(&der).map_or_else(Entry::from, |bundle| {
        let may_be_open = true;
        Entry::locked(&der, may_be_open, move |passphrase| bundle.open(passphrase, readers))
    });
    Some((entry, rest))
}

impl Bundle {
    /// Takes apart all that is not encrypted, and holds its costs to the limits.
    fn new(bytes: &[u8]) -> Result<Self, Refusal> {
        let whole = odd(AnyRef::from_der(bytes))?;
        let (kind, content) = typed(first::<2>(whole)?[1])?;
        if kind != parts::DATA {
            return Err(Refusal::Foreign(
                "a PKCS #12 bundle with a signature in place of a MAC",
                CONVERT,
            ));
        }
        let parts = parts::safes(content.value())?;
        let protection = Protection::new(third(whole)?)?;
        check_cost(protection.cost()?, &parts)?;
        Ok(Self { content: content.value().to_vec().into(), protection, parts })
    }

    /// A key may have a passphrase of its own, which is not the one for the MAC and the safes.
    fn open(&self, passphrase: &[u8], readers: Readers) -> Result<Vec<Entry>> {
        // The empty passphrase is a guess, made before anyone is asked.
        let is_guess = passphrase.is_empty();
        let is_impatient = is_guess && check_cost(1, &self.parts)? > QUICK_COST;
        let mac_holds = self.protection.holds(passphrase, &self.content);
        if is_impatient && mac_holds == Some(false) {
            return Err(Error::WrongPassphrase);
        }
        let Unlocked { mut entries, has_opened_a_key, has_opened_a_safe, shut } =
            self.open_parts(passphrase, readers)?;
        let has_key = entries.iter().any(|entry| entry.is_usable() && !entry.is_certified());
        match (mac_holds, shut) {
            _ if has_opened_a_key => {}
            (Some(false), None) if has_opened_a_safe => {}
            (Some(false), _) | (None, Some(_)) => return Err(Error::WrongPassphrase),
            (_, Some(_)) if is_guess => return Err(Error::WrongPassphrase),
            (_, Some(what)) if !has_key => {
                return Err(Error::UnreadableKey(format!(
                    "the passphrase is right for the PKCS #12 bundle, but {what} in it \
                     has its own, separate password; give that one"
                )));
            }
            _ => {}
        }
        let or_damaged = if mac_holds == Some(true) { "" } else { ", or is damaged" };
        let still_shut = |what| format!("{what} of the bundle has another passphrase{or_damaged}");
        entries.extend(shut.map(|what| Refusal::unreadable(still_shut(what)).into()));
        if entries.is_empty() {
            entries.push(
                Refusal::unreadable("the PKCS #12 bundle holds no key and no certificate").into(),
            );
        }
        let warning = match (&self.protection, shut) {
            (Protection::Unchecked(why), _) => {
                Some(format!("the bundle {why}, so a change to it could go unnoticed"))
            }
            _ if mac_holds == Some(true) => None,
            (_, None) => Some(
                "the passphrase opens every part of the bundle, but its MAC failed, so the \
                 file may be damaged; get a new copy, unless the MAC has a password of its own"
                    .into(),
            ),
            (_, Some(_)) => Some(
                "the passphrase opens the key but does not fit the bundle's MAC, so the \
                 file's integrity was not checked"
                    .into(),
            ),
        };
        let finish = move |mut file: KeyFile| {
            file.warnings.extend(warning.clone());
            KeyFile { in_pkcs12: true, ..file }
        };
        Ok(entries.into_iter().map(|entry| entry.map(finish.clone())).collect())
    }

    fn open_parts(&self, passphrase: &[u8], readers: Readers) -> Result<Unlocked> {
        let mut opened = Unlocked::default();
        let mut cost = check_cost(1, &self.parts)?;
        let mut count = self.parts.len();
        for part in &self.parts {
            let inside;
            let is_safe = matches!(part, BundlePart::Safe(..));
            let parts = match part {
                BundlePart::Safe(encryption, data) => {
                    let read = |plain: &[u8]| {
                        Ok(parts::bags(&parts::list(plain).ok_or(Error::WrongPassphrase)?)?)
                    };
                    inside = match encryption.open(passphrase, data, read) {
                        Err(Error::WrongPassphrase) => {
                            opened.shut = opened.shut.or(Some("another part"));
                            Vec::new()
                        }
                        outcome => outcome.inspect(|_| opened.has_opened_a_safe = true)?,
                    };
                    cost = check_cost(cost, &inside)?;
                    count += inside.len().saturating_sub(1);
                    parts::check_count(count)?;
                    &inside[..]
                }
                part => std::slice::from_ref(part),
            };
            let gives_up = |opened: &Unlocked| {
                passphrase.is_empty() && cost > QUICK_COST && opened.shut.is_some()
            };
            for part in parts {
                match open_bag(part, passphrase, readers) {
                    Err(Error::WrongPassphrase) => opened.shut = Some("a private key"),
                    outcome => {
                        opened.has_opened_a_key |= matches!(part, BundlePart::Key(Some(_), ..));
                        // A MAC also takes a passphrase, but it hides nothing.
                        let is_locked = is_safe || matches!(part, BundlePart::Key(Some(_), ..));
                        let encrypted = is_locked && !passphrase.is_empty();
                        opened
                            .entries
                            .push(outcome?.map(move |file| KeyFile { encrypted, ..file }));
                    }
                }
                if gives_up(&opened) {
                    break;
                }
            }
            if gives_up(&opened) {
                return Err(Error::WrongPassphrase);
            }
        }
        Ok(opened)
    }
}

fn open_bag(bag: &BundlePart, passphrase: &[u8], readers: Readers) -> Result<Entry> {
    let damaged =
        || Entry::from(Refusal::damaged("certificate")).in_place(Place::Certificate(None));
    let (entry, alias) = match bag {
        BundlePart::Key(Some(lock), data, alias) => {
            (lock.open(passphrase, data, readers.key)?, alias.clone())
        }
        BundlePart::Key(None, data, alias) => ((readers.key)(data)?, alias.clone()),
        BundlePart::Certificate(data, alias) => {
            ((readers.certificate)(data).unwrap_or_else(damaged), alias.clone())
        }
        BundlePart::Unreadable(refusal) => (refusal.clone().into(), None),
        BundlePart::Safe(..) => (ODD.into(), None),
    };
    Ok(entry.map(move |file| KeyFile { comment: alias.clone(), ..file }))
}

/// `spent`, with the cost of `parts` added.
fn check_cost(spent: u128, parts: &[BundlePart]) -> Result<u128, Refusal> {
    let cost = spent + parts.iter().map(BundlePart::cost).sum::<u128>();
    pbe::within("iterations over the whole bundle", cost, MAX_COST)
}
