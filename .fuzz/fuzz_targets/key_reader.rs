//! Any bytes either fail to load, or give a key that survives being written and read again.

#![no_main]

use rsalab::format::{Format, KeyFile, KeyWriter, Token, decode_ciphertext};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = decode_ciphertext(bytes, 32);
    let _ = Token::read(bytes);
    let Ok(file) = KeyFile::read_with_passphrase(bytes, b"fuzz") else { return };
    file.fingerprint();
    assert_eq!(file.inspect().is_valid(), file.public_key().is_ok());
    if let Ok(key) = file.public_key() {
        let written = KeyWriter::new(Format::Jwk)
            .keeping(&file)
            .public_key(&key)
            .expect("a JWK holds any key");
        assert!(!KeyFile::read(&written).expect("what was written loads").is_private());
    }
    let Ok(key) = file.private_key() else { return };
    for format in
        [Format::Pkcs8, Format::Pkcs1, Format::Jwk, Format::Jwks, Format::OpenSsh, Format::Xml]
    {
        let writer = KeyWriter::new(format).keeping(&file);
        if let Ok(written) = writer.private_key(&key) {
            let again = KeyFile::read(&written).expect("what was written loads");
            assert_eq!(again.private_numbers(), Some(key.numbers()));
        }
    }
});
