//! The default paddings, with their working: pad, and then do what a textbook does.

use num_bigint::BigUint;

use crate::error::Result;
use crate::explain::{Working, plural};
use crate::scheme::raw;
use crate::textbook::{self, Message};
use crate::{Hash, Padding, PrivateKey, PublicKey, SignaturePadding, Zeroizing, entropy};

/// OAEP with SHA-256.
pub fn encrypt(key: &PublicKey, message: &[u8], working: &mut Working) -> Result<Vec<u8>> {
    let m = BigUint::from_bytes_be(&key.pad(&Padding::default(), message, entropy::fill)?);
    working.section("Pad with OAEP");
    working.line(format_args!(
        "The message, of {}, is mixed with 32 random bytes into a block of {}, so it encrypts differently each time.",
        plural(message.len() as u64, "byte"),
        key.block_len()
    ));
    working.line(format_args!("As a number, that block is $m = {m}$."));
    let c = textbook::encrypt(key, Message::Numbers(&[m]), working)?;
    Ok(raw::to_block(key, &c[0]).to_vec())
}

/// OAEP with SHA-256.
pub fn decrypt(
    key: &PrivateKey,
    ciphertext: &[u8],
    working: &mut Working,
) -> Result<Zeroizing<Vec<u8>>> {
    // First, so that a bad padding shows nothing.
    let message = key.decrypt(&Padding::default(), ciphertext)?;
    textbook::decrypt(key, &[BigUint::from_bytes_be(ciphertext)], working)?;
    working.section("Remove OAEP");
    working.line(format_args!(
        "Unmasked, m passes OAEP's check and holds a message of {}.",
        plural(message.len() as u64, "byte")
    ));
    Ok(message)
}

/// PSS with SHA-256.
pub fn sign(key: &PrivateKey, message: &[u8], working: &mut Working) -> Result<Vec<u8>> {
    let public = key.public_key();
    let m = BigUint::from_bytes_be(&public.block_to_sign(
        SignaturePadding::Pss,
        Hash::Sha256,
        message,
        entropy::fill,
    )?);
    working.section("Pad with PSS");
    working.line(format_args!(
        "The message's SHA-256 is hashed again with 32 random bytes, and spread over a block of {}.",
        public.block_len()
    ));
    working.line(format_args!("As a number, that block is $m = {m}$."));
    let s = textbook::sign(key, Message::Numbers(&[m]), working)?;
    Ok(raw::to_block(public, &s[0]).to_vec())
}
