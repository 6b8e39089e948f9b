//! Tokens, digests, and signatures as people save them.

use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD, Engine};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::sandbox::Sandbox;

fn token(s: &Sandbox, header: &Value, signer: &str) -> String {
    let signed = format!("{}.e30", BASE64_URL_SAFE_NO_PAD.encode(header.to_string()));
    let signature = s.pipe(signed.as_bytes(), &format!("rsalab sign --key {signer}")).exits(0, "");
    format!("{signed}.{}\n", BASE64_URL_SAFE_NO_PAD.encode(signature.bytes()))
}

#[test]
fn a_token_is_checked_by_its_header_and_the_key_that_was_given() {
    let s = Sandbox::new();
    let jwk = |file: &str, flags: &str| {
        s.ok(&format!("rsalab convert {file} --public --format jwk {flags}")).json()
    };
    s.write(
        "set",
        json!({ "keys": [jwk("other.pem", "--kid 2"), jwk("key.pem", "--kid 1 --alg RS256")] })
            .to_string(),
    );
    let verify = |token: String, key: &str| {
        s.pipe(token.as_bytes(), &format!("rsalab verify --key {key} --jwt -"))
    };
    for (family, padding) in [("RS", "pkcs1"), ("PS", "pss")] {
        for size in [256, 384, 512] {
            let signer = format!("key.pem --padding {padding} --hash sha{size}");
            verify(token(&s, &json!({ "alg": format!("{family}{size}") }), &signer), "key.pub.pem")
                .exits(0, "not judged");
        }
    }
    let (ours, theirs) = ("key.pem --padding pkcs1", "other.pem --padding pkcs1");
    for (header, signer, key, code, said) in [
        (json!({ "alg": "RS256", "kid": "1" }), ours, "set", 0, "claims"),
        (json!({ "alg": "RS256", "kid": "2" }), ours, "set", 1, "does not match"),
        (json!({ "alg": "RS256", "kid": "3" }), ours, "set", 1, "no key has the token's kid"),
        (json!({ "alg": "RS256" }), ours, "set", 1, "--select"),
        (json!({ "alg": "PS256", "kid": "1" }), "key.pem", "set", 1, "the key's own is \"RS256\""),
        (json!({ "alg": "RS256" }), "key.pem", "key.pem", 1, "not what its header says"),
        (json!({ "alg": "nOne" }), ours, "key.pem", 1, "not signed"),
        (json!({ "alg": "HS256" }), ours, "key.pem", 1, "only RS256"),
        (json!({ "alg": "RS256", "crit": ["b64"] }), ours, "key.pem", 1, "crit"),
        (
            json!({ "alg": "RS256", "jwk": jwk("other.pem", "") }),
            theirs,
            "key.pem",
            1,
            "does not match",
        ),
    ] {
        verify(token(&s, &header, signer), key).exits(code, said);
    }
    s.write("token", format!("Bearer {}", token(&s, &json!({ "alg": "RS256" }), ours)));
    s.run("rsalab verify --key key.pem -i message -s token")
        .exits(1, "whole JWT")
        .exits(1, "--jwt");
    s.ok("rsalab verify --key key.pem --jwt token");
}

#[test]
#[ignore = "needs openssl"]
fn a_token_with_a_salt_of_the_wrong_length_gets_a_warning() {
    let s = Sandbox::new();
    let signed = format!("{}.e30", BASE64_URL_SAFE_NO_PAD.encode(r#"{"alg":"PS256"}"#));
    for salt in [20, 32] {
        let sign = format!(
            "openssl dgst -sha256 -sign key.pem -sigopt rsa_padding_mode:pss -sigopt rsa_pss_saltlen:{salt}"
        );
        let signature = BASE64_URL_SAFE_NO_PAD.encode(s.pipe(signed.as_bytes(), &sign).bytes());
        s.write("token", format!("{signed}.{signature}"));
        let said = s.ok("rsalab verify --key key.pem --jwt token").stderr();
        assert_eq!(said.contains("the salt has 20 bytes"), salt == 20, "{said}");
    }
}

#[test]
fn a_digest_stands_for_its_message() {
    let s = Sandbox::new();
    let digest = Sha256::digest(s.read("message"));
    let in_hex = hex::encode(digest);
    s.ok("rsalab sign --key key.pem -i message -o plain");
    for saved in [
        digest.to_vec(),
        format!("{in_hex}  message\n").into(),
        format!("SHA2-256(message)= {in_hex}\r\n").into(),
    ] {
        s.pipe(&saved, "rsalab sign --key key.pem --prehashed -o sig").exits(0, "");
        s.ok("rsalab verify --key key.pem -i message -s sig");
        s.pipe(&saved, "rsalab verify --key key.pem --prehashed -s plain").exits(0, "");
    }
    s.pipe(&digest, "rsalab verify --key key.pem -s plain").exits(1, "holds with --prehashed");
    s.pipe(&digest, "rsalab sign --key key.pem -o twice").exits(0, "");
    s.pipe(&digest, "rsalab verify --key key.pem --prehashed -s twice")
        .exits(1, "holds without --prehashed");
    s.pipe(&[0xa5; 48], "rsalab sign --key key.pem --prehashed").exits(1, "fits SHA-384");
    s.pipe(&in_hex.as_bytes()[..40], "rsalab verify --key key.pem --prehashed -s plain")
        .exits(1, "fits SHA-1");
}

#[test]
fn a_signature_is_read_however_it_was_saved() {
    let s = Sandbox::new();
    let bytes = s.ok("rsalab sign --key key.pem -i message").bytes().to_vec();
    for (saved, note) in [
        (BASE64_STANDARD.encode(hex::encode(&bytes)), "base64 of hex"),
        (format!("{bytes:?}"), "byte values"),
        (
            format!("{:?}\n", Vec::from_iter(bytes.iter().map(|byte| byte.cast_signed()))),
            "byte values",
        ),
    ] {
        s.pipe(saved.as_bytes(), "rsalab verify --key key.pem -i message -s -").exits(0, note);
    }
}

#[test]
fn a_key_too_small_for_pss_is_pointed_to_pkcs1_if_that_fits() {
    let s = Sandbox::new();
    for (bits, fits) in [(488, false), (489, true), (512, true)] {
        s.ok(&format!("rsalab keygen --bits {bits} -o small --force"));
        let said = s.run("rsalab sign --key small -i message").exits(1, "too small").stderr();
        let works =
            s.run("rsalab sign --key small -i message --padding pkcs1").output.status.success();
        assert_eq!([said.contains("--padding pkcs1"), works], [fits; 2]);
    }
}

#[test]
fn a_key_given_as_numbers_pads_too() {
    let s = Sandbox::new();
    let numbers = s.ok("rsalab inspect key.pem --json --show-private").json();
    let [n, d] = ["n", "d"].map(|name| numbers[name].as_str().unwrap());
    s.ok(&format!("rsalab encrypt -n {n} -e 65537 -i message -o sent"));
    assert_eq!(s.ok(&format!("rsalab decrypt -n {n} -d {d} -i sent")).bytes(), s.read("message"));
    s.ok(&format!("rsalab sign -n {n} -d {d} -i message -o sig"));
    s.ok("rsalab verify --key key.pub.pem -i message -s sig");
}
