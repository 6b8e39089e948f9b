use rsa::pkcs8::DecodePrivateKey;
use rsa::sha2::{Digest, Sha256};
use rsalab::{Error, Hash, KeyGen, Oaep, Padding, Seed, SignaturePadding};

use crate::support::{CLASSROOM, KEY, OTHER_KEY, assert_fails, big};

const HASHES: [Hash; 4] = [Hash::Sha1, Hash::Sha256, Hash::Sha384, Hash::Sha512];

#[test]
fn messages_survive_exactly() {
    let oaeps =
        HASHES.map(|hash| Padding::Oaep(Oaep::new(hash).mgf1_hash(Hash::Sha1).label("label")));
    for padding in oaeps.into_iter().chain([Padding::default(), Padding::Pkcs1]) {
        let limit = padding.max_message_len(KEY.public_key()).unwrap();
        for message in [
            &b""[..],
            b"\0\0\x01a\0",
            "naïve λ 鍵\r\n".as_bytes(),
            &vec![0; limit],
            &vec![255; limit],
        ] {
            let ciphertext = KEY.public_key().encrypt(&padding, message).unwrap();
            assert_eq!(*KEY.decrypt(&padding, &ciphertext).unwrap(), message);
            assert_ne!(
                KEY.public_key().encrypt(&padding, message).unwrap(),
                ciphertext,
                "padding is random"
            );
        }
        assert_fails(
            KEY.public_key().encrypt(&padding, &vec![0; limit + 1]),
            &format!("at most {limit} bytes"),
        );
    }
    assert_eq!(Padding::default().max_message_len(KEY.public_key()), Ok(190));
}

#[test]
fn one_key_serves_many_threads() {
    fn shareable<
        T: Send + Sync + Clone + Eq + std::panic::UnwindSafe + std::panic::RefUnwindSafe,
    >(
        key: &T,
    ) -> &T {
        key
    }
    let (key, public) = (shareable(&*KEY), shareable(KEY.public_key()));
    let work = || {
        (2..40)
            .map(big)
            .for_each(|m| assert_eq!(key.decrypt_int(&public.encrypt_int(&m).unwrap()), Ok(m)))
    };
    std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(work))));
}

#[test]
fn textbook_rsa() {
    let public = CLASSROOM.public_key();
    assert_eq!(public.encrypt(&Padding::None, &[0, 65]).unwrap(), 2790u16.to_be_bytes());
    assert_eq!(*CLASSROOM.decrypt(&Padding::None, &2790u16.to_be_bytes()).unwrap(), [0, 65]);
    for m in (0..3233).map(big) {
        assert_eq!(CLASSROOM.decrypt_int(&public.encrypt_int(&m).unwrap()).unwrap(), m);
    }
    assert_eq!(public.encrypt_int(&big(3233)), Err(Error::OutOfRange));
    assert_eq!(CLASSROOM.decrypt_int(&big(3233)), Err(Error::OutOfRange));
    assert_fails(public.encrypt(&Padding::None, &[65]), "exactly 2");
}

/// Decrypts a block that was encrypted with no padding.
fn unpad(padding: &Padding, block: &[u8]) -> Result<Vec<u8>, Error> {
    let ciphertext = KEY.public_key().encrypt(&Padding::None, block).unwrap();
    KEY.decrypt(padding, &ciphertext).map(|message| message.to_vec())
}

#[test]
fn every_oaep_failure_is_the_same_error() {
    let oaep = Padding::default();
    let ciphertext = KEY.public_key().encrypt(&oaep, b"hello").unwrap();
    let block = KEY.decrypt(&Padding::None, &ciphertext).unwrap();
    for i in 0..block.len() {
        let mut changed = block.to_vec();
        changed[i] ^= 1;
        assert_eq!(unpad(&oaep, &changed), Err(Error::Decryption), "byte {i}");
    }
    for other in
        [Oaep::new(Hash::Sha1), Oaep::default().label("x"), Oaep::default().mgf1_hash(Hash::Sha1)]
    {
        assert_eq!(KEY.decrypt(&Padding::Oaep(other), &ciphertext), Err(Error::Decryption));
    }
    assert_eq!(OTHER_KEY.decrypt(&oaep, &ciphertext), Err(Error::Decryption));
    assert_eq!(KEY.decrypt(&oaep, &[255; 256]), Err(Error::Decryption));
    assert_fails(
        KEY.decrypt(&oaep, &ciphertext[1..]),
        "255 bytes long, but this key needs exactly 256",
    );
}

#[test]
fn every_pkcs1_failure_is_the_same_error() {
    let block = |start: [u8; 2], filler: usize| {
        [&start[..], &vec![7; filler], &vec![0; 254 - filler]].concat()
    };
    assert_eq!(unpad(&Padding::Pkcs1, &block([0, 2], 8)), Ok(vec![0; 245]));
    for (start, filler) in [([0, 2], 7), ([0, 2], 254), ([0, 1], 8), ([1, 2], 8)] {
        assert_eq!(unpad(&Padding::Pkcs1, &block(start, filler)), Err(Error::Decryption));
    }
}

#[test]
fn signatures_verify_and_forgeries_do_not() {
    for (padding, hash) in [SignaturePadding::Pss, SignaturePadding::Pkcs1]
        .into_iter()
        .flat_map(|padding| HASHES.map(|hash| (padding, hash)))
    {
        let verify = |message: &[u8], signature: &[u8]| {
            KEY.public_key().verify(padding, hash, message, signature)
        };
        let signature = KEY.sign(padding, hash, &b"message"[..]).unwrap();
        assert_eq!(verify(b"message", &signature), Ok(()));
        assert_eq!(verify(b"massage", &signature), Err(Error::Verification));
        assert_eq!(verify(b"message", &[255; 256]), Err(Error::Verification));
        // Properly signed blocks, each wrong in one place.
        for i in [1, 2, 100, 200, 254, 255] {
            let mut block = KEY.public_key().encrypt(&Padding::None, &signature).unwrap();
            block[i] ^= 2;
            assert_eq!(
                verify(b"message", &KEY.decrypt(&Padding::None, &block).unwrap()),
                Err(Error::Verification)
            );
        }
    }
}

#[test]
fn each_scheme_works_from_exactly_the_size_it_names() {
    type Attempt = fn(&rsalab::PrivateKey) -> rsalab::Result<()>;
    fn sign(key: &rsalab::PrivateKey, padding: SignaturePadding) -> rsalab::Result<()> {
        key.public_key().verify(
            padding,
            Hash::Sha256,
            &b""[..],
            &key.sign(padding, Hash::Sha256, &b""[..])?,
        )
    }
    fn encrypt(key: &rsalab::PrivateKey, padding: Padding) -> rsalab::Result<()> {
        key.decrypt(&padding, &key.public_key().encrypt(&padding, b"")?).map(drop)
    }
    let attempts: [(u32, Attempt); 4] = [
        (521, |key| encrypt(key, Padding::default())),
        (81, |key| encrypt(key, Padding::Pkcs1)),
        (522, |key| sign(key, SignaturePadding::Pss)),
        (489, |key| sign(key, SignaturePadding::Pkcs1)),
    ];
    let key =
        |bits| KeyGen::new().bits(bits).seed(Seed::from_text("sizes")).generate().unwrap().key;
    for (needed, attempt) in attempts {
        assert_fails(attempt(&key(needed - 1)), &format!("needs at least {needed} bits"));
        (needed..needed + 9).for_each(|bits| assert_eq!(attempt(&key(bits)), Ok(())));
    }
}

#[test]
fn messages_cross_with_the_rsa_crate() {
    for key in [&*KEY, &*OTHER_KEY] {
        let theirs = rsa::PrivateKey::from_pkcs8_pem(&key.to_pem()).unwrap();
        let ours = key.public_key().encrypt(&Padding::default(), b"to them").unwrap();
        assert_eq!(theirs.oaep_decrypt::<Sha256>(&ours).unwrap(), b"to them");
        let from_them = theirs.as_public_key().oaep_encrypt::<Sha256>(b"to us").unwrap();
        assert_eq!(*key.decrypt(&Padding::default(), &from_them).unwrap(), b"to us");

        let signature = key.sign(SignaturePadding::Pss, Hash::Sha256, &b"text"[..]).unwrap();
        theirs.as_public_key().pss_verify::<Sha256>(b"text", &signature).unwrap();
        for salt_len in [0, 1, 32, 222] {
            let scheme = rsa::Pss::<Sha256>::new_with_salt(salt_len);
            let signature =
                theirs.sign_with_rng(&mut rand::rng(), scheme, &Sha256::digest(b"text")).unwrap();
            assert_eq!(
                key.public_key().verify(
                    SignaturePadding::Pss,
                    Hash::Sha256,
                    &b"text"[..],
                    &signature
                ),
                Ok(())
            );
        }
    }
}
