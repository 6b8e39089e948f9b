//! Ciphertexts and signatures for the keys. Every hash is SHA-256.

use rsalab::{Hash, Padding, PrivateKey, Result, SignaturePadding};
use serde_json::{Value, json};

/// The most ordinary key gets the awkward messages and outputs.
const ORDINARY: &str = "p-above-q";

enum Scheme {
    Encrypt(Padding),
    Sign(SignaturePadding),
}

impl Scheme {
    fn output(&self, key: &PrivateKey, message: &[u8]) -> Result<Vec<u8>> {
        match self {
            Self::Encrypt(padding) => key.public_key().encrypt(padding, message),
            Self::Sign(padding) => key.sign(*padding, Hash::Sha256, message),
        }
    }

    /// A message and its output, which starts with a zero byte or not, as is asked. The message has a
    /// number in it, because PKCS #1 v1.5 gives one message only one signature.
    fn search(&self, key: &PrivateKey, starts_with_zero: bool) -> Result<[Vec<u8>; 2]> {
        let mut number = 0;
        loop {
            number += 1;
            let message = format!("message {number}").into_bytes();
            let output = self.output(key, &message)?;
            if (output[0] == 0) == starts_with_zero {
                return Ok([message, output]);
            }
        }
    }
}

pub(crate) fn all(keys: &[(&str, PrivateKey)]) -> Result<Value> {
    let schemes = [
        ("encrypt", "oaep", Scheme::Encrypt(Padding::default())),
        ("encrypt", "pkcs1", Scheme::Encrypt(Padding::Pkcs1)),
        ("sign", "pss", Scheme::Sign(SignaturePadding::Pss)),
        ("sign", "pkcs1", Scheme::Sign(SignaturePadding::Pkcs1)),
    ];
    let mut vectors = Vec::new();
    for (name, key) in keys {
        for (operation, padding, scheme) in &schemes {
            let mut cases = vec![("an ordinary message", scheme.search(key, false)?)];
            if *name == ORDINARY {
                cases.push(("the output starts with a zero byte", scheme.search(key, true)?));
                let mut messages = vec![
                    ("an empty message", vec![]),
                    ("the message starts with zero bytes", b"\0\0\0zeros".to_vec()),
                ];
                if let Scheme::Encrypt(padding) = scheme {
                    let longest = padding.max_message_len(key.public_key())?;
                    messages.push(("the longest message that fits", vec![0xff; longest]));
                }
                for (why, message) in messages {
                    cases.push((why, [message.clone(), scheme.output(key, &message)?]));
                }
            }
            vectors.extend(cases.into_iter().map(|(why, [message, output])| {
                json!({
                    "key": format!("{name}.pem"),
                    "operation": operation,
                    "padding": padding,
                    "message": hex::encode(message),
                    "output": hex::encode(output),
                    "why": why,
                })
            }));
        }
    }
    Ok(vectors.into())
}
