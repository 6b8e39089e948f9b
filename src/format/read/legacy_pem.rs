//! OpenSSL's traditional PEM encryption, which `Proc-Type: 4,ENCRYPTED` announces.

use md5::{Digest, Md5};
use zeroize::Zeroizing;

use super::der;
use super::entry::Entry;
use crate::error::Error;
use crate::format::locks::pbe::{Decrypt, decrypt_cbc};
use crate::format::refusal::Refusal;
use crate::format::{Secret, text};

/// Reads what follows `DEK-Info:` in a PEM block: `CIPHER,IV` and then the base64.
pub(crate) fn read(after_header: &str) -> Result<Entry, Refusal> {
    let damaged = || Refusal::damaged("encrypted PEM block");
    let (name, rest) = after_header.split_once(',').ok_or_else(damaged)?;
    let (key_len, block_len, decrypt): (_, _, Decrypt) = match &*name.trim().to_uppercase() {
        "AES-128-CBC" => (16, 16, decrypt_cbc::<aes::Aes128Dec>),
        "AES-192-CBC" => (24, 16, decrypt_cbc::<aes::Aes192Dec>),
        "AES-256-CBC" => (32, 16, decrypt_cbc::<aes::Aes256Dec>),
        "DES-EDE3-CBC" => (24, 8, decrypt_cbc::<des::TdesEde3>),
        "DES-CBC" => (8, 8, decrypt_cbc::<des::Des>),
        other => return Err(Refusal::Encryption(format!("{other:.32} in legacy PEM encryption"))),
    };
    let (iv, body) = rest.trim_start().split_at_checked(2 * block_len).ok_or_else(damaged)?;
    let iv = hex::decode(iv).map_err(|_| damaged())?;
    let whole = |data: &Secret| !data.is_empty() && data.len().is_multiple_of(block_len);
    let data = text::base64(body).filter(whole).ok_or_else(damaged)?;
    let may_be_open = true;
    Ok(Entry::locked(&data.clone(), may_be_open, move |passphrase| {
        let plain = decrypt(&key(passphrase, &iv, key_len), &iv, &data);
        Ok(vec![der::read_decrypted(&plain.ok_or(Error::WrongPassphrase)?)?])
    }))
}

/// EVP_BytesToKey, with one round of MD5 and the start of the IV as its salt.
fn key(passphrase: &[u8], iv: &[u8], len: usize) -> Secret {
    let mut key = Zeroizing::new(Vec::with_capacity(32));
    while key.len() < len {
        let last = &key[key.len().saturating_sub(16)..];
        let next = Md5::new().chain_update(last).chain_update(passphrase).chain_update(&iv[..8]);
        key.extend(next.finalize());
    }
    key.truncate(len);
    key
}
