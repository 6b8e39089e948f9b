//! Files that a release wrote for the public demo key. Every later release must open them, so add
//! to them and never write them again.

use rsalab::Padding;
use rsalab::format::{KeyFile, decode_block};

use crate::support::KEY;

#[test]
fn keys_still_open() {
    let files: [&[u8]; 5] = [
        include_bytes!("pkcs8-encrypted"),
        include_bytes!("pkcs1"),
        include_bytes!("jwk"),
        include_bytes!("openssh"),
        include_bytes!("openssh-encrypted"),
    ];
    for bytes in files {
        let file = KeyFile::read_with_passphrase(bytes, b"released").unwrap();
        assert_eq!(file.private_key().unwrap(), *KEY);
    }
}

#[test]
fn ciphertexts_still_decrypt() {
    for (padding, saved) in [
        (Padding::default(), include_bytes!("oaep.b64")),
        (Padding::Pkcs1, include_bytes!("pkcs1.b64")),
    ] {
        assert_eq!(*KEY.decrypt(&padding, &decode_block(saved, 256)).unwrap(), b"hello");
    }
}
