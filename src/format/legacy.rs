//! OpenSSL's traditional PEM encryption, which `Proc-Type: 4,ENCRYPTED` announces.

use cbc::cipher::{BlockCipherDecrypt, KeyInit};
use md5::{Digest, Md5};
use zeroize::Zeroizing;

use super::entry::Entry;
use super::pbe::decrypt_cbc;
use super::refusal::Refusal;
use super::{Secret, asn1, text};
use crate::error::Error;

/// Takes the passphrase, the IV and the ciphertext.
type Decrypt = fn(&[u8], &[u8], &[u8]) -> Option<Secret>;

/// Reads what follows `DEK-Info:` in a PEM block: `CIPHER,IV` and then the base64.
pub(super) fn read(after_header: &str) -> Result<Entry, Refusal> {
    let damaged = || Refusal::damaged("encrypted PEM block");
    let (name, rest) = after_header.split_once(',').ok_or_else(damaged)?;
    let (block_len, decrypt): (usize, Decrypt) = match &*name.trim().to_uppercase() {
        "AES-128-CBC" => (16, decrypt::<aes::Aes128Dec>),
        "AES-192-CBC" => (16, decrypt::<aes::Aes192Dec>),
        "AES-256-CBC" => (16, decrypt::<aes::Aes256Dec>),
        "DES-EDE3-CBC" => (8, decrypt::<des::TdesEde3>),
        "DES-CBC" => (8, decrypt::<des::Des>),
        other => return Err(Refusal::Encryption(format!("{other:.32} in legacy PEM encryption"))),
    };
    let (iv, body) = rest.trim_start().split_at_checked(2 * block_len).ok_or_else(damaged)?;
    let iv = hex::decode(iv).map_err(|_| damaged())?;
    let whole = |data: &Secret| !data.is_empty() && data.len().is_multiple_of(block_len);
    let data = text::base64(body).filter(whole).ok_or_else(damaged)?;
    Ok(Entry::locked(&data.clone(), true, move |passphrase| {
        Ok(vec![asn1::read_decrypted(
            &decrypt(passphrase, &iv, &data).ok_or(Error::WrongPassphrase)?,
        )?])
    }))
}

fn decrypt<C: BlockCipherDecrypt + KeyInit>(
    passphrase: &[u8],
    iv: &[u8],
    data: &[u8],
) -> Option<Secret> {
    // EVP_BytesToKey, with one round of MD5 and the start of the IV as its salt.
    let mut key = Zeroizing::new(Vec::with_capacity(32));
    while key.len() < C::key_size() {
        let last = &key[key.len().saturating_sub(16)..];
        let next = Md5::new()
            .chain_update(last)
            .chain_update(passphrase)
            .chain_update(&iv[..8])
            .finalize();
        key.extend(next);
    }
    decrypt_cbc(C::new_from_slice(&key[..C::key_size()]).ok()?, iv, data)
}
