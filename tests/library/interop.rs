//! RSA code through the trait: rsalab's own with one fault added, and the cause that each is given.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rsalab::interop::{Answer, Cause, Cause::*, Function, Interop, NewKey, Row, Rsa};
use rsalab::roundtrip::Status;
use rsalab::solve::Given;
use rsalab::{BigUint, Error, Hash, KeyGen, Oaep, Padding, PrivateKey, SignaturePadding, demo};

/// Correct, unless it has the name of a fault.
struct Code(&'static str);

fn block(key: &PrivateKey, number: &BigUint) -> Vec<u8> {
    let bytes = number.to_bytes_be();
    [vec![0; key.public_key().block_len() - bytes.len()], bytes].concat()
}

impl Code {
    fn has(&self, fault: &str) -> bool {
        self.0.split(' ').any(|it| it == fault)
    }

    fn oaep(&self, fault: &str) -> Padding {
        let mask = if self.has(fault) { Hash::Sha384 } else { Hash::Sha1 };
        Padding::Oaep(Oaep::new(Hash::Sha256).mgf1_hash(mask))
    }

    /// Refuses the keys that the fault says.
    fn load<'a>(&self, key: &'a PrivateKey) -> Result<&'a PrivateKey, &'static str> {
        let public = key.public_key();
        let is_refused = (self.has("only-2048") && public.bits() != 2048)
            || (self.has("full-d") && key.numbers().d().bits() <= 2040);
        if is_refused { Err("no such key") } else { Ok(key) }
    }
}

impl Rsa for Code {
    fn keygen(&self, bits: u32) -> Answer<NewKey> {
        let bits = bits - u32::from(self.has("one-short")) - 4 * u32::from(self.has("four-short"));
        let seed = self.has("same-key").then(|| rsalab::Seed::from_text("same"));
        let key = KeyGen::new().bits(bits).seed(seed).generate()?.key;
        let (mut p, mut q, mut d) = (key.numbers().p(), key.numbers().q(), key.numbers().d());
        match self.0 {
            "equal-primes" | "equal-hidden" => q = p.clone(),
            "composite" | "composite-hidden" => p *= 3u8,
            "wrong-d" => d += 2u8,
            _ => return Ok(Some(NewKey::Pem(key.to_pem().to_string()))),
        }
        let mut given = Given::default();
        (given.n, given.e, given.d) =
            (Some(&p * &q), Some(key.public_key().e().clone()), Some(d.into()));
        if !self.0.ends_with("hidden") {
            (given.p, given.q) = (Some(p), Some(q));
        }
        Ok(Some(NewKey::Numbers(given.into())))
    }

    fn encrypt_int(&self, key: &PrivateKey, m: &BigUint) -> Answer<BigUint> {
        let (e, n) = (key.public_key().e(), key.public_key().n());
        let narrow = |product: &dyn Fn(u64, u64) -> u64| -> Answer<BigUint> {
            let (m, e) = (u64::try_from(m)?, u64::try_from(e)?);
            let step = |(result, square), bit: u32| {
                (
                    if e >> bit & 1 == 1 { product(result, square) } else { result },
                    product(square, square),
                )
            };
            Ok(Some((0..64).fold((1, m), step).0.into()))
        };
        let word = u64::try_from(n).unwrap_or(1);
        match self.0 {
            "float" => narrow(&|a, b| (a as f64 * b as f64 % word as f64) as u64),
            "overflow" => narrow(&|a, b| a.wrapping_mul(b) % word),
            "unreduced" => Ok(Some(m.modpow(e, n) + n)),
            "not-zero" if m.bits() == 0 => Err("zero".into()),
            _ => Ok(Some(m.modpow(e, n))),
        }
    }

    fn encrypt_pkcs1(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        let public = self.load(key)?.public_key();
        let message =
            if self.has("too-long") { &message[..message.len().min(245)] } else { message };
        let ciphertext = public.encrypt(&Padding::Pkcs1, message)?;
        let mut opened = key.decrypt(&Padding::None, &ciphertext)?;
        let filler = 2..opened.len() - message.len() - 1;
        if self.has("zero-filler") {
            opened[filler.clone()].iter_mut().for_each(|byte| *byte -= 1);
        }
        if self.has("fixed-filler") {
            opened[filler].fill(7);
        }
        opened[1] -= u8::from(self.has("type-1"));
        let ciphertext = public.encrypt(&Padding::None, &opened)?;
        Ok(Some(if self.has("short") {
            BigUint::from_bytes_be(&ciphertext).to_bytes_be()
        } else {
            ciphertext
        }))
    }

    fn decrypt_pkcs1(&self, key: &PrivateKey, ciphertext: &[u8]) -> Answer<Vec<u8>> {
        static CALLS: AtomicU32 = AtomicU32::new(0);
        let opened = self.load(key)?.decrypt(&Padding::None, ciphertext)?;
        let (p, q, m) = (key.numbers().p(), key.numbers().q(), BigUint::from_bytes_be(&opened));
        let is_lost = (self.has("input-zero") && ciphertext[0] == 0)
            || (self.has("crt") && &m % q > m % &p + p)
            || (self.has("now-and-then") && CALLS.fetch_add(1, Relaxed) % 7 > 4);
        assert!(!self.has("panic"));
        Ok(Some(match key.decrypt(&Padding::Pkcs1, ciphertext) {
            _ if is_lost => return Err("lost".into()),
            Ok(message) if self.has("text") => String::from_utf8_lossy(&message).as_bytes().into(),
            Ok(message) => message.to_vec(),
            Err(_) if self.has("any-block") => {
                opened.rsplit(|&byte| byte == 0).next().unwrap().into()
            }
            Err(_) if self.has("implicit-rejection") => ciphertext[..20].into(),
            Err(error) => return Err(error.into()),
        }))
    }

    fn encrypt_oaep(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        Ok(Some(self.load(key)?.public_key().encrypt(&self.oaep(""), message)?))
    }

    fn decrypt_oaep(&self, key: &PrivateKey, ciphertext: &[u8]) -> Answer<Vec<u8>> {
        Ok(Some(self.load(key)?.decrypt(&self.oaep("other-mask"), ciphertext)?.to_vec()))
    }

    fn sign_pss(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        let message = if self.has("newline") { [message, b"\n"].concat() } else { message.into() };
        Ok(Some(self.load(key)?.sign(SignaturePadding::Pss, Hash::Sha384, &message[..])?))
    }

    fn verify_pss(&self, key: &PrivateKey, message: &[u8], signature: &[u8]) -> Answer<bool> {
        let (mut signature, public) = (signature.to_vec(), key.public_key());
        if self.has("any-spelling") {
            signature = block(key, &(BigUint::from_bytes_be(&signature) % public.n()));
        }
        let is_valid =
            public.verify(SignaturePadding::Pss, Hash::Sha384, message, &signature).is_ok();
        Ok(match self.0 {
            "always-valid" => Some(true),
            "returns-nothing" => (!is_valid).then_some(false),
            "pss-2049" => Some(is_valid && public.bits() != 2049),
            _ => Some(is_valid && self.load(key).is_ok()),
        })
    }
}

fn row(function: &str, faults: &'static str) -> Row {
    Interop::new().case(function).run(&Code(faults)).unwrap().remove(0)
}

fn causes(row: &Row) -> Vec<Cause> {
    row.faults.iter().map(|fault| fault.cause).collect()
}

#[test]
fn correct_code_passes_and_its_hashes_are_found() {
    let rows = Interop::new().validate(&Code("correct")).unwrap();
    let passed = rows.iter().filter(|row| row.status == Status::Passed);
    assert_eq!((passed.count(), rows.len()), (8, Function::ALL.len()));
    let found = |row: &Row| (row.hash, row.mgf1_hash, row.salt_len);
    assert_eq!(found(&rows[6]), (Some(Hash::Sha256), Some(Hash::Sha1), None));
    assert_eq!(found(&rows[10]), (Some(Hash::Sha384), Some(Hash::Sha384), Some(48)));
    assert!(rows[1..].iter().all(|row| row.limits.is_empty() && row.warnings.is_empty()));
}

#[test]
fn each_fault_of_rsa_code_is_given_its_cause_once() {
    for (function, faults, expected, shown) in [
        ("keygen", "equal-primes", &[BadKey][..], "p and q are equal"),
        ("keygen", "equal-hidden", &[BadKey], "p and q are equal"),
        ("keygen", "composite", &[BadKey], "p is composite"),
        ("keygen", "composite-hidden", &[BadKey], "p or q is composite"),
        ("keygen", "wrong-d", &[BadKey], "d does not undo e"),
        ("keygen", "same-key", &[BadKey], "the same key"),
        ("keygen", "four-short", &[BadKey], "n has 28 bits, and not 32"),
        ("encrypt_int", "float", &[FloatingPoint], "53 bits"),
        ("encrypt_int", "overflow", &[KeyShape], "fails under larger ones"),
        ("encrypt_int", "unreduced", &[UnreducedPower], "n = 143"),
        ("encrypt_int", "not-zero", &[Unknown], "the message is 0"),
        ("encrypt_pkcs1", "short", &[ShortOutput], "zero byte"),
        ("encrypt_pkcs1", "short only-2048", &[ShortOutput], "zero byte"),
        ("encrypt_pkcs1", "zero-filler short", &[ZeroInFiller, ShortOutput], "filler"),
        ("encrypt_pkcs1", "fixed-filler", &[NotRandom], "same filler"),
        ("encrypt_pkcs1", "type-1", &[BlockType], "0001"),
        ("encrypt_pkcs1", "too-long", &[MessageLength], "too long"),
        ("decrypt_pkcs1", "text", &[MessageBytes], "not text"),
        ("decrypt_pkcs1", "input-zero", &[InputZero], "zero-first"),
        ("decrypt_pkcs1", "crt", &[KeyShape], "p-below-q.pem"),
        ("decrypt_pkcs1", "full-d", &[KeyShape], "d is a byte shorter"),
        ("decrypt_pkcs1", "any-block", &[AcceptsInvalid], "type 01"),
        ("decrypt_pkcs1", "now-and-then", &[Unknown], "lost"),
        ("decrypt_pkcs1", "panic", &[Unknown], "it panicked"),
        ("decrypt_oaep", "other-mask", &[Unknown], "but encrypt_oaep uses SHA-256, with SHA-1"),
        ("sign_pss", "newline", &[Unknown], "with a final newline"),
        ("verify_pss", "always-valid", &[AcceptsInvalid], "another key"),
    ] {
        let row = row(function, faults);
        let text = format!("{:?}", row.faults);
        assert!(causes(&row) == expected && text.contains(shown), "{faults}: {text}");
        let again = Interop::new().case(&row.faults[0].example.name).run(&Code(faults)).unwrap();
        assert!(causes(&again[0]).contains(&expected[0]), "{faults}, run again: {again:?}");
    }
}

#[test]
fn what_correct_code_may_do_is_no_failure() {
    for (function, habit, remark) in [
        ("keygen", "one-short", "one bit short"),
        ("decrypt_oaep", "only-2048", "n has 2047 bits"),
        ("decrypt_pkcs1", "implicit-rejection", "warnings: []"),
        ("verify_pss", "any-spelling", "not below n"),
    ] {
        let row = row(function, habit);
        assert!(row.status == Status::Passed && format!("{row:?}").contains(remark), "{row:?}");
    }
}

#[test]
fn false_is_a_limit_only_if_the_code_does_not_sign_with_that_key() {
    let verified = |fault| Interop::new().run(&Code(fault)).unwrap().remove(10);
    assert_eq!(causes(&verified("pss-2049")), [KeyShape]);
    let refused = [2047, 2049, 1024, 2050, 3072, 4096].map(|bits| format!("n has {bits} bits"));
    assert_eq!(verified("only-2048").limits, refused);
}

#[test]
fn code_that_answers_no_valid_case_does_not_pass() {
    struct Empty;
    impl Rsa for Empty {}
    let error = Interop::new().validate(&Empty).unwrap_err();
    assert!(error.to_string().contains("no function passed"), "{error}");
    assert!(matches!(row("verify_pss", "returns-nothing").status, Status::Skipped(_)));
}

#[test]
fn a_demanded_hash_and_a_given_key_are_used() {
    let oaep = Interop::new().case("encrypt_oaep").hash(Hash::Sha256);
    assert!(oaep.validate(&Code("correct")).is_ok());
    let Err(Error::Validation(text)) = oaep.mgf1_hash(Hash::Sha256).validate(&Code("correct"))
    else {
        panic!()
    };
    assert!(text.contains("SHA-1 in MGF1, which is not what you demanded"), "{text}");

    let one_key = Interop::new().case("decrypt_pkcs1").key(demo::key().clone());
    assert!(
        one_key.validate(&Code("crt")).is_err()
            == (demo::key().numbers().p() < demo::key().numbers().q())
    );
    let text = one_key.validate(&Code("text")).unwrap_err().to_string();
    assert!(text.contains("the key that you gave"), "{text}");
}

#[test]
fn a_key_of_any_size_can_be_given() {
    for bits in [8, 96, 217, 361, 489, 530, 545, 786, 1025] {
        let key =
            KeyGen::new().bits(bits).seed(rsalab::Seed::from_text("size")).generate().unwrap().key;
        for function in ["encrypt_int", "decrypt_pkcs1", "decrypt_oaep", "verify_pss"] {
            let rows =
                Interop::new().case(function).key(key.clone()).run(&Code("correct")).unwrap();
            let fits = bits
                >= [
                    ("encrypt_int", 8),
                    ("decrypt_pkcs1", 81),
                    ("decrypt_oaep", 521),
                    ("verify_pss", 778),
                ]
                .into_iter()
                .find(|it| it.0 == function)
                .unwrap()
                .1;
            assert!(!fits || rows[0].status == Status::Passed, "{bits}: {rows:?}");
        }
    }
}
