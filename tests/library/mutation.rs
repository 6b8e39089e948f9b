//! Damaged input never panics, and never passes for something that it is not.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::Index;
use rsalab::format::{Format, KeyFile, KeyWriter, decode_block};
use rsalab::{KeyGen, Padding, PrivateKey, Seed, parse_number};

use crate::odd_keys::certificate;
use crate::support::{FORMATS, private_text, seeded};
use crate::wrapped::LAYERS;

static KEY: LazyLock<PrivateKey> = LazyLock::new(|| {
    KeyGen::new().bits(1024).seed(Seed::from_text("mutation")).generate().unwrap().key
});

static FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let ders = [Format::Pkcs8, Format::Pkcs1].map(|format| KeyWriter::new(format).der(true));
    let both = |writer: KeyWriter| {
        [writer.private_key(&KEY).unwrap().to_vec(), writer.public_key(KEY.public_key()).unwrap()]
    };
    let pem = private_text(Format::Pkcs1, &KEY);
    let legacy =
        pem.replacen('\n', "\nProc-Type: 4,ENCRYPTED\nDEK-Info: DES-CBC,0011223344556677\n\n", 1);
    let others = LAYERS
        .map(|(_, wrap)| wrap(&pem).into_bytes())
        .into_iter()
        .chain([certificate(), legacy.into()]);
    FORMATS.map(KeyWriter::new).into_iter().chain(ders).flat_map(both).chain(others).collect()
});

type Edits = Vec<(u8, Index, u8)>;

fn edits() -> impl Strategy<Value = Edits> {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b"A09+/=-\n\"\\:,_x \0"[..])];
    prop::collection::vec((0..8u8, any::<Index>(), byte), 1..4)
}

fn mutate(original: &[u8], edits: Edits) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for (kind, place, byte) in edits {
        let at = place.index(bytes.len());
        match kind {
            0 => bytes.truncate(at + 1),
            1 => bytes.insert(at, byte),
            2 if at > 0 => drop(bytes.remove(at)),
            3 => bytes.extend_from_within(at..),
            _ => bytes[at] = byte,
        }
    }
    bytes
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn keys(file in any::<Index>(), edits in edits()) {
        if let Ok(file) = KeyFile::read_with_passphrase(&mutate(file.get::<Vec<u8>>(&FILES), edits), b"x") {
            prop_assert_eq!(file.inspect().is_valid(), file.public_key().is_ok());
            if let Ok(key) = file.private_key() {
                prop_assert_eq!(key.public_key(), KEY.public_key());
            }
        }
    }

    #[test]
    fn ciphertexts(in_hex in any::<bool>(), edits in edits()) {
        static CIPHERTEXT: LazyLock<Vec<u8>> = LazyLock::new(|| KEY.public_key().encrypt(&Padding::default(), b"hello").unwrap());
        let saved = if in_hex { hex::encode(&*CIPHERTEXT).into_bytes() } else { CIPHERTEXT.clone() };
        let block = decode_block(&mutate(&saved, edits), 128);
        prop_assert_eq!(KEY.decrypt(&Padding::default(), &block).is_ok(), block == *CIPHERTEXT);
    }

    #[test]
    fn numbers(text in prop::sample::select(&["65537", "1,234,567", "0xdead_beef", "00:c3:1f"][..]), edits in edits()) {
        let text = String::from_utf8_lossy(&mutate(text.as_bytes(), edits)).to_lowercase();
        // An operator makes it an expression, whose value is not its digits.
        if let (Ok(number), false) = (parse_number(&text), text.contains(['+', '-', '*', '^'])) {
            let digits: String = text.chars().filter(char::is_ascii_hexdigit).collect();
            let radix = if text.contains([':', 'x']) { 16 } else { 10 };
            prop_assert_eq!(Some(number), rsalab::BigUint::parse_bytes(digits.as_bytes(), radix));
        }
    }
}
