//! Whatever a JWK holds, its public half spells no private number.

use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD, Engine};
use proptest::prelude::*;
use proptest::sample::select;
use rsalab::format::{Format, KeyFile, KeyWriter};
use rsalab::{BigUint, KeyGen, PrivateKey, Seed};
use serde_json::{Value, json};

use crate::odd_keys::certificate;
use crate::support::*;

fn spellings(number: &BigUint) -> Vec<String> {
    let bytes = number.to_bytes_be();
    vec![
        BASE64_URL_SAFE_NO_PAD.encode(&bytes),
        BASE64_STANDARD.encode(&bytes),
        BASE64_STANDARD.encode([&[0], &bytes[..]].concat()),
        BASE64_STANDARD.encode(number.to_bytes_le()),
        number.to_string(),
        hex::encode_upper(&bytes),
        bytes.iter().map(|byte| format!("{byte:02x}:")).collect(),
    ]
}

fn published(jwk: &Value, key: &PrivateKey) -> Option<Value> {
    let file = KeyFile::read(jwk.to_string().as_bytes()).ok()?;
    serde_json::from_slice(
        &KeyWriter::new(Format::Jwk).keeping(&file).public_key(key.public_key()).unwrap(),
    )
    .ok()
}

const NAMES: &[&str] = &[
    "dP", "D", "qInv", "private", "issuer", "kid", "alg", "use", "key_ops", "x5u", "x5c", "x5t",
    "x5t#S256", "ext", "oth", "crv",
];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_private_number_is_published(
        bits in select(&[128, 320, 512][..]),
        members in prop::collection::vec((select(NAMES), 0..6usize, 0..7usize, 0..7u8), 1..5),
    ) {
        let key = KeyGen::new().bits(bits).seed(Seed::from_text("publish")).generate().unwrap().key;
        let x = key.numbers();
        let secrets = [x.d(), x.p(), x.q(), x.dp(), x.dq(), x.qinv()];
        let original: Value = serde_json::from_str(&private_text(Format::Jwk, &key)).unwrap();
        let mut jwk = original.clone();
        for (name, which, spelling, shape) in members {
            let text = spellings(&secrets[which]).swap_remove(spelling);
            match shape {
                0 => jwk[name] = text.into(),
                1 => jwk[name] = json!([text]),
                2 => jwk[name] = json!({ "copy": original }),
                3 => jwk[name] = format!("https://example.com/{text}").into(),
                4 => jwk[name] = format!("key-{text}.v2").into(),
                5 => jwk[name] = json!(secrets[which].to_bytes_be()),
                _ => jwk[&text] = true.into(),
            }
        }
        let public = published(&jwk, &key).unwrap().to_string();
        let lists = secrets.iter().map(|secret| json!(secret.to_bytes_be()).to_string());
        for spelling in secrets.iter().flat_map(spellings).chain(lists) {
            prop_assert!(!public.contains(&spelling), "{public}");
        }
    }
}

#[test]
fn what_is_public_stays_and_what_could_be_a_number_goes() {
    let mut jwk: Value = serde_json::from_str(&public_text(Format::Jwk, &CLASSROOM)).unwrap();
    let kept = json!({
        "kid": "2024-53", "alg": "RSA-OAEP-256", "use": "enc", "key_ops": ["wrapKey"], "ext": true,
        "x5u": "https://example.com/a.pem?v=1", "x5c": [BASE64_STANDARD.encode(certificate())],
        "x5t": BASE64_URL_SAFE_NO_PAD.encode([7; 20]), "revoked": false,
        "issuer": "https://login.example.com/9188040d-6c67-4c5b-b112-36a304b66dad/v2.0",
    });
    kept.as_object().unwrap().iter().for_each(|(name, value)| jwk[name] = value.clone());
    let expected = jwk.clone();
    let dropped = json!({ "dP": "NQ", "D": 413, "x5t#S256": "AZ0", "more": { "a": true }, "next": "https://example.com/?d=AZ0" });
    dropped.as_object().unwrap().iter().for_each(|(name, value)| jwk[name] = value.clone());
    assert_eq!(published(&jwk, &CLASSROOM), Some(expected));
}
