//! A failing signature is explained, and a ciphertext is mended only by its length and transport.

use base64::prelude::{BASE64_STANDARD, Engine};
use rsalab::SignaturePadding::{self, Pkcs1, Pss};
use rsalab::format::decode_ciphertext;
use rsalab::{Hash, Padding, Verdict};
use sha2::{Digest, Sha256};

use crate::support::*;

fn sign(padding: SignaturePadding, hash: Hash, message: &str) -> Vec<u8> {
    KEY.sign(padding, hash, message.as_bytes()).unwrap()
}

/// Signs a block that has `start`, then `filler`, and then `payload`.
fn sign_block(start: &[u8], filler: u8, payload: &[u8]) -> Vec<u8> {
    let block = [start, &vec![filler; 255 - start.len() - payload.len()], &[0], payload].concat();
    KEY.decrypt(&Padding::None, &block).unwrap().to_vec()
}

#[test]
fn each_kind_of_failure_is_named() {
    let (good, digest) = (sign(Pkcs1, Hash::Sha256, "hello"), Sha256::digest("hello"));
    let no_null =
        [&hex::decode("302f300b06096086480165030402010420").unwrap()[..], &digest].concat();
    let md5 = [hex::decode("3020300c06082a864886f70d020505000410").unwrap(), vec![1; 16]].concat();
    let (short_message, short) = (0..)
        .map(|i| (i.to_string(), sign(Pkcs1, Hash::Sha256, &i.to_string())))
        .find(|(_, s)| s[0] == 0)
        .unwrap();
    for (signature, message, finding) in [
        (sign(Pkcs1, Hash::Sha1, "hello"), "hello", "it holds with SHA-1"),
        (sign(Pss, Hash::Sha256, "hello"), "hello", "it holds with PSS padding"),
        (
            sign(Pss, Hash::Sha512, "hello"),
            "hello\n",
            "with PSS padding and SHA-512 and over the message without its final newline",
        ),
        (sign(Pkcs1, Hash::Sha256, "hello\n"), "hello", "with a final newline (LF)"),
        (good.clone(), "goodbye", "the key is right, but it was made over another message"),
        (sign(Pss, Hash::Sha256, "hello"), "goodbye", "another message (PSS with SHA-256)"),
        (sign_block(&[0, 1], 255, &digest), "hello", "bare SHA-256 digest, with no DigestInfo"),
        (sign_block(&[], 0, &digest), "hello", "bare SHA-256 digest, with no padding"),
        (sign_block(&[0, 1], 255, b"howdy"), "hello", "5 bare bytes"),
        (sign_block(&[0, 1], 255, b"hello"), "hello", "not hashed at all"),
        (sign_block(&[], 0, b"hello"), "hello", "not hashed at all"),
        (KEY.sign(Pkcs1, Hash::Sha256, &digest[..]).unwrap(), "hello", "hashed twice"),
        (
            KEY.sign(Pss, Hash::Sha256, hex::encode(digest).as_bytes()).unwrap(),
            "hello",
            "hashed twice",
        ),
        (good.clone(), &hex::encode(digest), "the input as the digest"),
        (sign_block(&[0, 0x5a], 0xa5, &[0xbc]), "hello", "the form of PSS"),
        (vec![], "hello", "empty"),
        (vec![0; 256], "hello", "zero"),
        (vec![0xff; 256], "hello", "not below n"),
        (sign_block(&[0, 1], 255, &no_null), "hello", "lacks the NULL"),
        (sign_block(&[0, 1], 255, &md5), "hello", "MD5"),
        (good.iter().rev().copied().collect(), "hello", "bytes are reversed"),
        ([&[0], &good[..]].concat(), "hello", "without the spare zero"),
        (short[1..].to_vec(), &short_message, "it holds with a zero byte in front"),
        (OTHER_KEY.sign(Pkcs1, Hash::Sha256, &b"hello"[..]).unwrap(), "hello", "another key"),
    ] {
        let verdict =
            KEY.public_key().diagnose(Pkcs1, Hash::Sha256, message.as_bytes(), &signature).unwrap();
        assert!(
            matches!(&verdict, Verdict::Invalid(text) if text.contains(finding)),
            "{finding}: {verdict:?}"
        );
    }
    let diagnose =
        |signature| KEY.public_key().diagnose(Pkcs1, Hash::Sha256, &b"hello"[..], signature);
    assert_eq!(diagnose(&good), Ok(Verdict::Valid));
    assert_fails(diagnose(&good[..128]), "needs exactly 256");
}

#[test]
fn a_ciphertext_is_mended_with_a_warning() {
    let block: Vec<u8> = (0..=255u8).map(|i| i.wrapping_mul(251)).collect();
    let text = BASE64_STANDARD.encode(&block);
    for (saved, warning) in [
        (block[1..].to_vec(), "leading zero"),
        (BASE64_STANDARD.encode(&block[1..]).into(), "leading zero"),
        (text.replace('+', " ").into(), "spaces"),
        (text.replace('+', "%2B").replace('=', "%3D").into(), "percent"),
    ] {
        let (bytes, said) = decode_ciphertext(&saved, 256).unwrap();
        assert!(bytes == block && said.is_some_and(|said| said.contains(warning)), "{warning}");
    }
    assert_eq!(decode_ciphertext(text.as_bytes(), 256), Ok((block.clone(), None)));
    assert_fails(decode_ciphertext(&block.repeat(2), 256), "two blocks");
}

#[test]
fn a_number_that_any_key_would_open_alike_vouches_for_none() {
    let n = OTHER_KEY.public_key().n();
    // With e = 3, all of these but the last stay below n.
    for s in (0..300u32).map(Into::into).chain([big(1) << 600, n - 1u8]) {
        let bytes = [vec![0; 256 - s.to_bytes_be().len()], s.to_bytes_be()].concat();
        let verdict =
            OTHER_KEY.public_key().diagnose(Pkcs1, Hash::Sha256, &b"\x08"[..], &bytes).unwrap();
        assert!(
            matches!(&verdict, Verdict::Invalid(text) if !text.contains("right")),
            "{s}: {verdict:?}"
        );
    }
}
