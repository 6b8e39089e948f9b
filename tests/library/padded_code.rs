//! Paddings that are written by hand, through the trait: each has one fault, or a hash that rsalab lacks.

use rsalab::interop::{Answer, Cause, Function, Interop, NewKey, Row, Rsa};
use rsalab::roundtrip::Status;
use rsalab::{BigUint, Hash, KeyGen, Padding, PrivateKey, SignaturePadding};
use sha2::{Digest, Sha224, Sha256};

/// Correct, unless it has the name of a fault.
struct Code(&'static str);

impl Code {
    fn has(&self, fault: &str) -> bool {
        self.0.split(' ').any(|own| own == fault)
    }

    fn hash(&self, data: &[u8]) -> Vec<u8> {
        if self.has("sha224") {
            Sha224::digest(data).to_vec()
        } else {
            Sha256::digest(data).to_vec()
        }
    }

    /// MGF1.
    fn masked(&self, data: &[u8], seed: &[u8]) -> Vec<u8> {
        let mask = (0u32..).flat_map(|counter| self.hash(&[seed, &counter.to_be_bytes()].concat()));
        data.iter().zip(mask).map(|(byte, mask)| byte ^ mask).collect()
    }

    fn signed_block(&self, key: &PrivateKey, message: &[u8]) -> Vec<u8> {
        let digest_info = if self.has("sha224") {
            "302d300d06096086480165030402040500041c"
        } else {
            "3031300d060960864801650304020105000420"
        };
        let mut digest = self.hash(message);
        if self.has("hash-as-number") {
            digest = BigUint::from_bytes_be(&digest).to_bytes_be();
        }
        let end = [vec![0], hex::decode(digest_info).unwrap(), digest].concat();
        [vec![0, 1], vec![0xff; key.public_key().block_len() - end.len() - 2], end].concat()
    }
}

impl Rsa for Code {
    fn keygen(&self, bits: u32) -> Answer<NewKey> {
        if bits < 3072 {
            return Err("too small".into());
        }
        Ok(Some(NewKey::Pem(KeyGen::new().bits(bits).generate()?.key.to_pem().to_string())))
    }

    fn encrypt_oaep(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        if self.has("no-maker") {
            return Ok(None);
        }
        if self.has("splits") && message.len() + 66 > key.public_key().block_len() {
            let parts =
                message.chunks(50).map(|part| self.encrypt_oaep(key, part).unwrap().unwrap());
            return Ok(Some(parts.flatten().collect()));
        }
        let label = self.hash(b"");
        let zeros = key.public_key().block_len().checked_sub(2 * label.len() + 2 + message.len());
        let seed = self.hash(&rand::random::<[u8; 16]>());
        let data = [&label, &vec![0; zeros.ok_or("too long")?], &[1][..], message].concat();
        let data = self.masked(&data, if self.has("wrong-mask") { &label } else { &seed });
        let block = [vec![0], self.masked(&seed, &data), data].concat();
        Ok(Some(key.public_key().encrypt(&Padding::None, &block)?))
    }

    fn decrypt_oaep(&self, key: &PrivateKey, ciphertext: &[u8]) -> Answer<Vec<u8>> {
        let is_cut = (self.has("c-string") && ciphertext.contains(&0))
            || (self.has("384-bytes") && ciphertext.len() > 384);
        if is_cut {
            return Err("wrong length".into());
        }
        let mut block = key.decrypt(&Padding::None, ciphertext)?.to_vec();
        if self.has("second-zero") && block[1] == 0 {
            block.remove(1);
        }
        let label = self.hash(b"");
        let (masked_seed, masked_data) = block[1..].split_at(label.len());
        let mut seed = self.masked(masked_seed, masked_data);
        if self.has("seed-as-number") {
            seed = BigUint::from_bytes_be(&seed).to_bytes_be();
        }
        let data = self.masked(masked_data, &seed);
        let rest = data.strip_prefix(&label[..]).ok_or("bad padding")?;
        match &rest[rest.iter().take_while(|&&byte| byte == 0).count()..] {
            [1, message @ ..] if block[0] == 0 || self.has("first-byte") => {
                Ok(Some(message.into()))
            }
            _ => Err("bad padding".into()),
        }
    }

    fn sign_pkcs1(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        Ok(Some(key.decrypt(&Padding::None, &self.signed_block(key, message))?.to_vec()))
    }

    fn verify_pkcs1(&self, key: &PrivateKey, message: &[u8], signature: &[u8]) -> Answer<bool> {
        if self.has("always-true") {
            return Ok(Some(true));
        }
        if signature.len() != key.public_key().block_len() {
            return Ok(Some(false));
        }
        let got = key.public_key().encrypt(&Padding::None, signature)?;
        let right = self.signed_block(key, message);
        let hash = right.len() - 32;
        let digest_info = hash - 19;
        let agree_except = |skipped: std::ops::Range<usize>| {
            (0..right.len()).all(|at| skipped.contains(&at) || got[at] == right[at])
        };
        Ok(Some(match self.0 {
            "any-first-byte" => agree_except(0..1),
            "any-type" => agree_except(1..2),
            "any-filler" => agree_except(2..digest_info - 1),
            "any-digest-info" => agree_except(digest_info..hash),
            "half-hash" => agree_except(hash + 16..right.len()),
            "strncmp" if right[hash] == 0 => agree_except(hash + 1..right.len()),
            "bytes-after-hash" => {
                let after_filler = got[2..].iter().position(|&byte| byte != 0xff).unwrap_or(0);
                got[..10] == right[..10]
                    && got[2 + after_filler..].starts_with(&right[digest_info - 1..])
            }
            _ => got == right,
        }))
    }

    /// It takes only SHA-384 with a salt of 16 bytes, and has no signer.
    fn verify_pss(&self, key: &PrivateKey, message: &[u8], signature: &[u8]) -> Answer<bool> {
        use sha2::Sha384;
        let public = key.public_key();
        if public.verify(SignaturePadding::Pss, Hash::Sha384, message, signature).is_err() {
            return Ok(Some(false));
        }
        let block = public.encrypt(&Padding::None, signature)?;
        let block = &block[block.len() - (public.bits() as usize - 1).div_ceil(8)..];
        let (masked, h) = block[..block.len() - 1].split_at(block.len() - 49);
        let mask =
            (0u32..).flat_map(|counter| Sha384::digest([h, &counter.to_be_bytes()].concat()));
        let data = Vec::from_iter(masked.iter().zip(mask).map(|(byte, mask)| byte ^ mask));
        Ok(Some(data[1..].iter().position(|&byte| byte != 0) == Some(data.len() - 18)))
    }
}

fn row(function: &str, faults: &'static str) -> Row {
    Interop::new().case(function).run(&Code(faults)).unwrap().remove(0)
}

#[track_caller]
fn assert_fails(row: &Row, cause: Cause, shown: &str) {
    let causes = Vec::from_iter(row.faults.iter().map(|fault| fault.cause));
    assert!(causes == [cause] && format!("{row:?}").contains(shown), "{shown}: {row:?}");
}

#[test]
fn each_forgery_of_a_pkcs1_signature_catches_its_fault() {
    assert_eq!(row("verify_pkcs1", "correct").status, Status::Passed);
    for (fault, case) in [
        ("any-first-byte", "first-byte"),
        ("any-type", "type-2"),
        ("any-filler", "filler"),
        ("any-digest-info", "digest-info"),
        ("half-hash", "hash-end"),
        ("strncmp", "hash-after-zero"),
        ("bytes-after-hash", "after-hash"),
        ("always-true", "changed-message"),
    ] {
        assert_fails(
            &row("verify_pkcs1", fault),
            Cause::AcceptsInvalid,
            &format!("\"verify_pkcs1:{case}\""),
        );
    }
}

#[test]
fn a_fault_at_a_rare_byte_or_a_long_key_is_named() {
    for (function, fault, cause, shown) in [
        ("decrypt_oaep", "second-zero", Cause::BlockZero, "second byte"),
        ("decrypt_oaep", "seed-as-number", Cause::BlockZero, "seed starts with 00"),
        ("sign_pkcs1", "hash-as-number", Cause::BlockZero, "hash of the message starts with 00"),
        ("decrypt_oaep", "c-string", Cause::InputZero, "C string"),
        ("decrypt_oaep", "384-bytes", Cause::KeyShape, "n has 4096 bits"),
    ] {
        let found = row(function, fault);
        assert_fails(&found, cause, shown);
        assert_fails(&row(&found.faults[0].example.name, fault), cause, shown);
    }
}

#[test]
fn unusual_but_correct_code_passes() {
    for (function, habit, shown) in [
        ("decrypt_oaep", "first-byte", "RFC 8017 says to refuse such a block. The CFRG's"),
        ("decrypt_oaep", "384-bytes no-maker", "limits: [\"n has 4096 bits\"]"),
        ("encrypt_oaep", "splits", "splits a message that is too long"),
        ("verify_pss", "correct", "salt_len: Some(16)"),
        ("keygen", "correct", "1024 or 2048 bits"),
        ("encrypt_oaep", "sha224", "tested only against each other"),
        ("decrypt_oaep", "sha224", "tested only against each other"),
        ("verify_pkcs1", "sha224", "signs with SHA-224, which rsalab lacks"),
    ] {
        let row = row(function, habit);
        assert!(row.status == Status::Passed && format!("{row:?}").contains(shown), "{row:?}");
    }
    let alone = row("decrypt_oaep", "sha224 no-maker").status;
    assert!(
        matches!(&alone, Status::Skipped(why) if why.contains("hash that rsalab lacks")),
        "{alone:?}"
    );
}

#[test]
fn a_hash_that_rsalab_lacks_hides_no_fault_that_can_be_seen_without_it() {
    assert_fails(
        &row("verify_pkcs1", "sha224 always-true"),
        Cause::AcceptsInvalid,
        "a message that differs",
    );
    assert_fails(&row("decrypt_oaep", "sha224 384-bytes"), Cause::KeyShape, "n has 4096 bits");
    assert_fails(&row("encrypt_oaep", "wrong-mask"), Cause::Unknown, "does not open as OAEP");

    let demanding = Interop::new().hash(Hash::Sha256);
    for function in [Function::SignPkcs1, Function::EncryptOaep] {
        let rows = demanding.clone().case(&function.to_string()).run(&Code("sha224")).unwrap();
        assert_fails(&rows[0], Cause::Unknown, "It does not use SHA-256, which you demanded");
    }
}
