//! The awkward keys in the `rsa` crate and in aws-lc-rs. Only refusals and wrong results are printed.

use aws_lc_rs::rsa as aws;
use aws_lc_rs::signature::{self as aws_signature, KeyPair};
use rsa::pkcs8::DecodePrivateKey;
use rsa::sha2::{Digest, Sha256};
use rsalab::format::{Format, KeyWriter};

use crate::Result;

struct Vector<'a> {
    der: &'a [u8],
    kind: (&'a str, &'a str),
    message: Vec<u8>,
    output: Vec<u8>,
}

pub fn run() -> Result<()> {
    let vectors: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../../../keys/awkward/vectors.json"))?;
    for (library, check) in [("rsa", in_rsa as fn(&Vector<'_>) -> _), ("aws-lc-rs", in_aws)] {
        println!("{library}");
        for (name, key) in rsalab::demo::awkward_keys() {
            let der = &KeyWriter::new(Format::Pkcs8).der(true).private_key(key)?;
            for vector in vectors.iter().filter(|vector| vector["key"] == format!("{name}.pem")) {
                let text = |name: &str| vector[name].as_str().unwrap_or_default();
                let (message, output) =
                    (hex::decode(text("message"))?, hex::decode(text("output"))?);
                let kind = (text("operation"), text("padding"));
                match check(&Vector { der, kind, message, output }) {
                    Ok(true) => {}
                    outcome => println!("  {name}.pem, {} {}: {outcome:?}", kind.0, kind.1),
                }
            }
        }
    }
    Ok(())
}

/// Whether the given output and the library's own both check out.
fn in_rsa(Vector { der, kind, message, output }: &Vector<'_>) -> Result<bool> {
    let secret = rsa::PrivateKey::from_pkcs8_der(der)?;
    let (open, rng, digest) = (secret.to_public_key(), &mut rand::rng(), Sha256::digest(message));
    macro_rules! decrypts {
        ($padding:expr) => {{
            let own = open.encrypt(rng, $padding, message)?;
            secret.decrypt($padding, output)? == *message
                && secret.decrypt($padding, &own)? == *message
        }};
    }
    macro_rules! verifies {
        ($padding:expr) => {{
            let own = secret.sign_with_rng(rng, $padding, &digest)?;
            [output, &own].iter().all(|it| open.verify($padding, &digest, it).is_ok())
        }};
    }
    Ok(match kind {
        ("encrypt", "oaep") => decrypts!(rsa::Oaep::<Sha256>::new()),
        ("encrypt", _) => decrypts!(rsa::Pkcs1v15Encrypt),
        (_, "pss") => verifies!(rsa::Pss::<Sha256>::new()),
        _ => verifies!(rsa::Pkcs1v15Sign::new::<Sha256>()),
    })
}

fn in_aws(Vector { der, kind, message, output }: &Vector<'_>) -> Result<bool> {
    let (mut own, mut back) = (vec![0; output.len()], vec![0; output.len()]);
    if kind.0 == "sign" {
        let (signing, checking) = match kind.1 {
            "pss" => (&aws_signature::RSA_PSS_SHA256, &aws_signature::RSA_PSS_2048_8192_SHA256),
            _ => (&aws_signature::RSA_PKCS1_SHA256, &aws_signature::RSA_PKCS1_2048_8192_SHA256),
        };
        let pair = aws::KeyPair::from_pkcs8(der)?;
        pair.sign(signing, &aws_lc_rs::rand::SystemRandom::new(), message, &mut own)?;
        let open = aws_signature::UnparsedPublicKey::new(checking, pair.public_key());
        return Ok([output, &own].iter().all(|it| open.verify(message, it).is_ok()));
    }
    let secret = aws::PrivateDecryptingKey::from_pkcs8(der)?;
    let open = secret.public_key();
    Ok(if kind.1 == "oaep" {
        let hashes = &aws::OAEP_SHA256_MGF1SHA256;
        aws::OaepPublicEncryptingKey::new(open)?.encrypt(hashes, message, &mut own, None)?;
        let secret = aws::OaepPrivateDecryptingKey::new(secret)?;
        [output, &own]
            .iter()
            .all(|it| secret.decrypt(hashes, it, &mut back, None).is_ok_and(|it| it == message))
    } else {
        aws::Pkcs1PublicEncryptingKey::new(open)?.encrypt(message, &mut own)?;
        let secret = aws::Pkcs1PrivateDecryptingKey::new(secret)?;
        [output, &own].iter().all(|it| secret.decrypt(it, &mut back).is_ok_and(|it| it == message))
    })
}
