//! RSA Laboratories' PKCS #1 vectors, in both directions. They fix each seed and salt, which the
//! public interface rightly does not allow, so they are tested from inside.

use num_bigint::BigUint;
use serde_json::Value;

use super::*;
use crate::error::{Error, Result};
use crate::key::{PrivateKey, PrivateNumbers, PublicKey};

fn bytes(value: &Value) -> Vec<u8> {
    hex::decode(value.as_str().unwrap()).unwrap()
}

fn each_case(file: &str, expected: usize, check: impl Fn(&PrivateKey, &Value)) {
    let path = format!("{}/../shared/vectors/{file}", env!("CARGO_MANIFEST_DIR"));
    let groups: Vec<Value> = serde_json::from_slice(&std::fs::read(&path).expect(&path)).unwrap();
    let mut count = 0;
    for group in groups {
        let [n, e, d, p, q] =
            ["n", "e", "d", "p", "q"].map(|name| BigUint::from_bytes_be(&bytes(&group[name])));
        let key = PrivateKey::validated(
            PublicKey::new(n, e).unwrap(),
            PrivateNumbers::complete(&d, &p, &q),
        )
        .unwrap();
        count +=
            group["cases"].as_array().unwrap().iter().inspect(|case| check(&key, case)).count();
    }
    assert_eq!(count, expected);
}

fn replay(value: &Value) -> impl Fn(&mut [u8]) -> Result<()> {
    |out| {
        out.copy_from_slice(&bytes(value));
        Ok(())
    }
}

fn check_encryption(padding: &Padding, key: &PrivateKey, case: &Value) {
    let message = bytes(&case["message"]);
    let ciphertext = bytes(&case["ciphertext"]);
    assert_eq!(
        key.public_key().encrypt_with(padding, &message, replay(&case["seed"])).unwrap(),
        ciphertext
    );
    assert_eq!(*key.decrypt(padding, &ciphertext).unwrap(), message);
}

fn check_signature(padding: SignaturePadding, key: &PrivateKey, case: &Value) {
    let message = bytes(&case["message"]);
    let signature = bytes(&case["signature"]);
    assert_eq!(
        key.sign_with(padding, Hash::Sha1, &message[..], replay(&case["salt"])).unwrap(),
        signature
    );
    assert_eq!(key.public_key().verify(padding, Hash::Sha1, &message[..], &signature), Ok(()));
    assert_eq!(
        key.public_key().verify(padding, Hash::Sha1, &message[1..], &signature),
        Err(Error::Verification)
    );
}

#[test]
#[ignore = "needs ../shared/vectors"]
fn oaep() {
    each_case("oaep.json", 30, |key, case| {
        check_encryption(&Padding::Oaep(Oaep::new(Hash::Sha1)), key, case)
    });
}

#[test]
#[ignore = "needs ../shared/vectors"]
fn pkcs1_encryption() {
    each_case("pkcs1-encrypt.json", 160, |key, case| check_encryption(&Padding::Pkcs1, key, case));
}

#[test]
#[ignore = "needs ../shared/vectors"]
fn pss() {
    each_case("pss.json", 30, |key, case| check_signature(SignaturePadding::Pss, key, case));
}

#[test]
#[ignore = "needs ../shared/vectors"]
fn pkcs1_signatures() {
    each_case("pkcs1-sign.json", 160, |key, case| {
        check_signature(SignaturePadding::Pkcs1, key, case)
    });
}
