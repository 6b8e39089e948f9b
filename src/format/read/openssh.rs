//! Reading OpenSSH private keys, public lines and certificates.

use ssh_key::Cipher;

use super::entry::{Content, Entry, MAX_ENTRIES, Place};
use crate::error::{Error, Result};
use crate::format::locks::pbe;
use crate::format::refusal::Refusal;
use crate::format::{Format, KeyFile, text};

/// `ssh-keygen` uses 16 or 24, and guides commonly suggest 100.
const MAX_BCRYPT_ROUNDS: u32 = 1024;

/// More than the longest public key takes in base64.
const MAX_DIGITS: usize = 8192;

/// Reads the binary form of a private key, a public key or a certificate, if it is one.
pub(crate) fn read(bytes: &[u8]) -> Vec<Entry> {
    match bytes.strip_prefix(b"openssh-key-v1\0") {
        Some(header) => vec![read_private(bytes, header).unwrap_or_else(Entry::from)],
        None => Vec::from_iter(read_blob(bytes)),
    }
}

fn read_blob(bytes: &[u8]) -> Option<Entry> {
    let ([name], _) = strings(bytes)?;
    let name = str::from_utf8(name).ok().filter(|name| is_key_type(name))?;
    let certified = name.contains("-cert-");
    let reading = check_rsa(name)
        .and_then(|()| if certified { read_certificate(bytes) } else { read_public(bytes) });
    let place = if certified { Place::Certificate(None) } else { Place::Alone };
    Some(Entry::from(reading).in_place(place))
}

/// Every public line in `text`, as in `.pub`, `authorized_keys` and `known_hosts` files. Those in
/// quotes are left for when the quotes are off.
pub(crate) fn read_lines(text: &str) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut rest = text;
    let mut quoted = false;
    let mut line_start = 0;
    let offset = |rest: &str| text.len() - rest.len();
    while let Some((word, after)) = next_word(rest).filter(|_| entries.len() <= MAX_ENTRIES) {
        if let Some(at) = rest[..rest.len() - after.len()].rfind('\n') {
            line_start = offset(rest) + at + 1;
            quoted = false;
        }
        rest = after;
        // A key type may follow an assignment.
        let key_type = word.rsplit('=').next().unwrap_or(word);
        if !quoted && is_key_type(key_type) && rest.trim_start().starts_with("AAAA") {
            // The options before a key belong to it, but the start of a comment does not.
            let own_start = offset(rest) - key_type.len();
            let opens_comment = |(open, _): &(&str, _)| text[line_start..own_start].contains(open);
            let start =
                if text::BLOCK_COMMENTS.iter().any(opens_comment) { own_start } else { line_start };
            let (entry, after) = read_wrapped(key_type, rest);
            let (comment, after) = if entry.is_usable() { split_line(after) } else { ("", after) };
            // One that is damaged has taken no words, but its first is its own.
            let end = offset(if after.len() == rest.len() {
                next_word(rest).map_or(after, |(_, after)| after)
            } else {
                after
            });
            entries.push(with_comment(entry, comment.trim()).spanning(start..end));
            rest = &text[end..];
            line_start = end;
        } else {
            quoted ^= (word.matches('"').count() - word.matches("\\\"").count()) % 2 == 1;
        }
    }
    entries
}

fn with_comment(entry: Entry, comment: &str) -> Entry {
    // `CORP\nancy` is a name, but these are line breaks that were escaped.
    if comment.ends_with("\\n") || comment.contains("\\nssh-") {
        return Refusal::damaged("OpenSSH public key").into();
    }
    let comment = Some(comment.to_owned()).filter(|text| !text.is_empty());
    entry.map(move |file| KeyFile { comment: comment.clone(), ..file })
}

/// The key that `text` starts with, and what follows it. Mail programs wrap long lines, so it
/// takes as many words as the key's own lengths call for.
fn read_wrapped<'a>(key_type: &str, text: &'a str) -> (Entry, &'a str) {
    let mut digits = String::new();
    let mut ends = Vec::new();
    let mut rest = text;
    while let Some((word, after)) = next_word(rest) {
        let unpadded = word.trim_end_matches('=');
        if !unpadded.chars().all(text::is_base64) || is_key_type(word) || digits.len() > MAX_DIGITS
        {
            break;
        }
        digits += unpadded;
        rest = after;
        ends.push((digits.len() * 3 / 4, after));
    }
    let bytes = text::base64_prefix(&digits).unwrap_or_default();
    let end = match strings::<3>(&bytes) {
        Some(([b"ssh-rsa", ..], after)) => {
            ends.iter().find(|(len, _)| *len == bytes.len() - after.len())
        }
        _ => ends.first(),
    };
    let whole = end.and_then(|&(len, after)| Some((read_blob(&bytes[..len])?, after)));
    whole.unwrap_or_else(|| {
        let refusal = check_rsa(key_type).err().unwrap_or(Refusal::damaged("OpenSSH public key"));
        (refusal.into(), text)
    })
}

fn next_word(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    (!text.is_empty()).then(|| text.split_at(text.find(char::is_whitespace).unwrap_or(text.len())))
}

/// The rest of the line, and the text from its line break on.
fn split_line(text: &str) -> (&str, &str) {
    text.split_at(text.find('\n').unwrap_or(text.len()))
}

/// The first N strings, each of which follows its length, and the bytes after them.
fn strings<const N: usize>(mut bytes: &[u8]) -> Option<([&[u8]; N], &[u8])> {
    let mut fields = [&bytes[..0]; N];
    for field in &mut fields {
        let (len, rest) = bytes.split_first_chunk()?;
        (*field, bytes) = rest.split_at_checked(u32::from_be_bytes(*len) as usize)?;
    }
    Some((fields, bytes))
}

fn is_key_type(name: &str) -> bool {
    ["ssh-", "ecdsa-", "sk-"].iter().any(|prefix| name.starts_with(prefix))
}

fn check_rsa(key_type: &str) -> Result<(), Refusal> {
    let known = [("ed25519", "Ed25519"), ("ecdsa", "ECDSA (elliptic curve)"), ("ssh-dss", "DSA")];
    match known.iter().find(|(part, _)| key_type.contains(part)) {
        _ if key_type == "ssh-rsa" || key_type.starts_with("ssh-rsa-cert-") => Ok(()),
        Some((_, name)) => Err(Refusal::algorithm(name)),
        None => Err(Refusal::unreadable(format!(
            "the OpenSSH key's type is {key_type:.40}, where ssh-rsa is needed"
        ))),
    }
}

/// `ssh-key` would refuse a number whose sign byte is missing or spare.
fn read_public(bytes: &[u8]) -> Result<KeyFile, Refusal> {
    let ([_, e, n], _) = strings(bytes).ok_or(Refusal::damaged("OpenSSH public key"))?;
    Ok(KeyFile::new(Format::OpenSsh, n, e, None)?.check_signs(&[n, e]))
}

fn read_certificate(bytes: &[u8]) -> Result<KeyFile, Refusal> {
    let certificate = ssh_key::Certificate::from_bytes(bytes).ok();
    let key = certificate.as_ref().and_then(|certificate| certificate.public_key().rsa());
    let key = key.ok_or(Refusal::damaged("OpenSSH certificate"))?;
    Ok(KeyFile::new(Format::OpenSsh, key.n().as_bytes(), key.e().as_bytes(), None)?
        .certified_by("certificate"))
}

/// `ssh-key` reports all that is beyond its limits as it does damage, so the header is read first.
fn read_private(bytes: &[u8], header: &[u8]) -> Result<Entry, Refusal> {
    let damaged = || Refusal::damaged("OpenSSH private key");
    let ([cipher, _, options], rest) = strings(header).ok_or_else(damaged)?;
    // The rounds follow the salt.
    if let Some(([_], &[a, b, c, d])) = strings(options) {
        pbe::within(
            "bcrypt rounds",
            u32::from_be_bytes([a, b, c, d]).into(),
            MAX_BCRYPT_ROUNDS.into(),
        )?;
    }
    // The public key follows the count of keys.
    let ([public], _) = rest.get(4..).and_then(strings).ok_or_else(damaged)?;
    if let Content::Refused(refusal) = read_blob(public).ok_or_else(damaged)?.content {
        return Err(refusal);
    }
    let cipher = String::from_utf8_lossy(cipher);
    if cipher.parse::<Cipher>().is_err() {
        return Err(Refusal::unreadable(format!(
            "this key is encrypted with {cipher:.40}, which is not read; protect it afresh with \
             the program that made it"
        )));
    }

    let key = ssh_key::PrivateKey::from_bytes(bytes).map_err(|_| damaged())?;
    if !key.is_encrypted() {
        return Ok(read_pair(&key).into());
    }
    let may_be_open = false;
    Ok(Entry::locked(bytes, may_be_open, move |passphrase| match key.decrypt(passphrase) {
        Ok(key) => Ok(vec![read_pair(&key).map(|file| KeyFile { encrypted: true, ..file }).into()]),
        Err(ssh_key::Error::Crypto) => Err(Error::WrongPassphrase),
        Err(_) if passphrase.is_empty() => Err(Error::WrongPassphrase),
        Err(_) => Err(damaged().into()),
    }))
}

fn read_pair(key: &ssh_key::PrivateKey) -> Result<KeyFile, Refusal> {
    let pair = key.key_data().rsa().ok_or(Refusal::damaged("OpenSSH private key"))?;
    let public = pair.public();
    let private = pair.private();
    let [d, p, q, qinv] = [private.d(), private.p(), private.q(), private.iqmp()]
        .map(|x| Some(x.as_bytes().to_vec().into()));
    let file = KeyFile::from_parts(
        Format::OpenSsh,
        public.n().as_bytes(),
        public.e().as_bytes(),
        [d, p, q, None, None, qinv],
    )?;
    let comment = (!key.comment().is_empty())
        .then(|| String::from_utf8_lossy(key.comment().as_bytes()).into_owned());
    Ok(KeyFile { comment, ..file })
}
