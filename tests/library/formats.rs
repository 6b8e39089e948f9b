use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use pkcs8::der::{Decode, Encode};
use pkcs8::pkcs5::EncryptionScheme;
use pkcs8::pkcs5::pbes2::{Kdf, ScryptParams};
use rsalab::format::{Format, KeyFile, KeyWriter};
use rsalab::{BigUint, Error, KeyGen, Totient};
use serde_json::{Value, json};

use crate::support::*;

fn jwk() -> Value {
    serde_json::from_str(&private_text(Format::Jwk, &KEY)).unwrap()
}

fn read(value: &Value) -> rsalab::Result<KeyFile> {
    KeyFile::read(value.to_string().as_bytes())
}

fn member(number: &BigUint) -> Value {
    URL_SAFE_NO_PAD.encode(number.to_bytes_be()).into()
}

#[test]
fn every_format_keeps_every_number() {
    let by_phi = KeyGen::new()
        .exponent(65537)
        .totient(Totient::Phi)
        .derive(&mersenne(521), &mersenne(607))
        .unwrap()
        .key;
    let ders = [Format::Pkcs8, Format::Pkcs1].map(|format| (format, true));
    for (format, der) in FORMATS.map(|format| (format, false)).into_iter().chain(ders) {
        // .NET has no room for primes of unequal length.
        for key in [&*KEY, &by_phi].into_iter().take(if format == Format::Xml { 1 } else { 2 }) {
            let writer = KeyWriter::new(format).der(der);
            let private = KeyFile::read(&writer.private_key(key).unwrap()).unwrap();
            let public = KeyFile::read(&writer.public_key(key.public_key()).unwrap()).unwrap();
            let format = if format == Format::Jwks { Format::Jwk } else { format };
            assert_eq!((private.format(), public.format()), (format, format));
            assert_eq!(private.private_key().as_ref(), Ok(key));
            assert_eq!(public.public_key().as_ref(), Ok(key.public_key()));
            assert_eq!(public.private_key(), Err(Error::PrivateKeyRequired));
            assert!(private.warnings().is_empty() && public.warnings().is_empty());
        }
    }
}

#[test]
fn a_passphrase_protects_a_key() {
    for format in [Format::Pkcs8, Format::OpenSsh] {
        let bytes =
            KeyWriter::new(format).passphrase("pässword".as_bytes()).private_key(&KEY).unwrap();
        assert_eq!(KeyFile::read(&bytes).err(), Some(Error::PassphraseRequired));
        assert_eq!(
            KeyFile::read_with_passphrase(&bytes, b"password").err(),
            Some(Error::WrongPassphrase)
        );
        let file = KeyFile::read_with_passphrase(&bytes, "pässword".as_bytes()).unwrap();
        assert!(file.is_encrypted() && file.warnings().is_empty());
        assert_eq!(file.private_key().unwrap(), *KEY);
    }
}

#[test]
fn what_a_format_cannot_hold_is_refused() {
    assert_fails(KeyWriter::new(Format::OpenSsh).private_key(&CLASSROOM), "below 1024 bits");
    assert_fails(KeyWriter::new(Format::Jwk).der(true).private_key(&KEY), "DER");
    assert_fails(
        KeyWriter::new(Format::Pkcs1).passphrase(b"x").private_key(&KEY),
        "can be encrypted",
    );
    assert_fails(KeyWriter::default().passphrase(b"").private_key(&KEY), "empty");
}

#[test]
fn jwk_with_only_the_exponents_or_in_a_set() {
    let full = jwk();
    let bare =
        read(&json!({ "kty": "RSA", "n": full["n"], "e": full["e"], "d": full["d"] })).unwrap();
    assert_eq!(bare.private_key().unwrap().numbers().d(), KEY.numbers().d());

    let curve = json!({ "kty": "EC", "crv": "P-256" });
    let other: Value = serde_json::from_str(&public_text(Format::Jwk, &OTHER_KEY)).unwrap();
    assert_eq!(read(&json!({ "keys": [curve, full] })).unwrap().private_key().unwrap(), *KEY);
    assert_fails(read(&json!({ "keys": [full, other] })), "several different keys");
    assert_fails(read(&json!({ "keys": [curve] })), "EC");
    assert_fails(read(&json!({ "kty": "RSA", "n": full["n"] })), "no \"e\"");
    assert_fails(read(&json!({ "kty": "RSA", "n": 3233, "e": "EQ" })), "base64url");
    assert_fails(read(&json!({ "kty": "RSA", "oth": [{}] })), "more than two primes");
}

#[test]
fn an_invalid_key_is_described_and_refused() {
    let x = KEY.numbers();
    let changes = [
        ("dp", x.dp() + 2u8, "dP"),
        ("dq", big(0), "dQ"),
        ("qi", x.qinv() + x.p(), "qInv"),
        ("d", x.d() + 2u8, "does not undo"),
        ("p", big(0), "product"),
        ("e", big(4), "odd"),
        ("n", big(0), "even"),
    ];
    for (name, value, problem) in changes {
        let mut key = jwk();
        key[name] = member(&value);
        let file = read(&key).unwrap();
        assert!(
            file.inspect().problems.join(" ").contains(problem),
            "{name}: {:?}",
            file.inspect()
        );
        assert_fails(file.private_key(), "not a valid RSA key");
        assert_fails(file.public_key(), "not a valid RSA key");
    }
    // 561 is a Carmichael number, so this key even decrypts.
    let (n, e, d) = (big(561 * 53), big(3), big(2427));
    assert!((0..561 * 53).map(big).all(|m| m.modpow(&e, &n).modpow(&d, &n) == m));
    let [n, e, d, p, q] = [n, e, d, big(561), big(53)].map(|x| member(&x));
    let report =
        read(&json!({ "kty": "RSA", "n": n, "e": e, "d": d, "p": p, "q": q })).unwrap().inspect();
    assert!(matches!(&report.problems[..], [only] if only.starts_with("p is composite")));
}

#[test]
fn weaknesses_and_the_totient_are_reported() {
    let inspect = |text: String| KeyFile::read(text.as_bytes()).unwrap().inspect();
    let weaknesses = |text| inspect(text).weaknesses.join(" ");
    let general = KeyGen::new().backend(rsalab::inverse::backend("lehmer").unwrap());
    assert_eq!(weaknesses(KEY.to_pem().to_string()), "");
    assert!(weaknesses(OTHER_KEY.public_key().to_pem()).starts_with("small e"));
    assert!(weaknesses(CLASSROOM.public_key().to_pem()).starts_with("short modulus"));

    let (p, q) = (KEY.numbers().p(), KEY.numbers().q());
    let close =
        general.derive(&p, &num_prime::nt_funcs::next_prime(&p, None).unwrap()).unwrap().key;
    assert!(weaknesses(close.to_pem().to_string()).contains("close together"));
    assert!(weaknesses(close.public_key().to_pem()).contains("close together"));
    let swapped =
        general.exponent(rsalab::Exponent::Fixed(KEY.numbers().d())).derive(&p, &q).unwrap().key;
    assert!(weaknesses(swapped.to_pem().to_string()).starts_with("small d"));

    let by_phi =
        KeyGen::new().exponent(17).totient(Totient::Phi).derive(&big(61), &big(53)).unwrap().key;
    assert_eq!(inspect(private_text(Format::Jwk, &CLASSROOM)).totients, [Totient::Lambda]);
    assert_eq!(inspect(private_text(Format::Jwk, &by_phi)).totients, [Totient::Phi]);
}

#[test]
fn sizes_beyond_the_limits_are_refused() {
    assert_fails(KeyFile::read(&vec![b' '; (1 << 20) + 1]), "1 MiB");
    assert_fails(
        KeyFile::read(format!("{{\"keys\":{}", "[".repeat(100_000)).as_bytes()),
        "nested too deeply",
    );
    for name in ["n", "e", "d", "p", "qi"] {
        let mut key = jwk();
        key[name] = member(&mersenne(16385));
        assert_fails(read(&key), "limit is 16384");
    }
    let blob = [&b"\0\0\0\x07ssh-rsa\0\0\0\x01\x03\0\0\x09\0"[..], &[0x7f; 0x900]].concat();
    assert_fails(
        KeyFile::read(
            format!("ssh-rsa {}", base64::prelude::BASE64_STANDARD.encode(blob)).as_bytes(),
        ),
        "16384",
    );
}

#[test]
fn passphrase_costs_are_limited_before_any_is_asked_for() {
    let der = KeyWriter::default().der(true).passphrase(b"x").private_key(&CLASSROOM).unwrap();
    let with_kdf = |change: &dyn Fn(&mut Kdf)| {
        let mut info = pkcs8::EncryptedPrivateKeyInfoRef::from_der(&der).unwrap();
        let EncryptionScheme::Pbes2(parameters) = &mut info.encryption_algorithm else {
            panic!("not PBES2")
        };
        change(&mut parameters.kdf);
        info.to_der().unwrap()
    };
    let iterations = with_kdf(&|kdf| {
        *kdf = pkcs8::pkcs5::pbes2::Pbkdf2Params {
            iteration_count: 2_000_000_000,
            ..*kdf.pbkdf2().unwrap()
        }
        .into()
    });
    assert_fails(KeyFile::read(&iterations), "limit is 5000000");
    let scrypt = |cost_parameter| {
        with_kdf(&|kdf| {
            *kdf = ScryptParams {
                salt: kdf.pbkdf2().unwrap().salt,
                cost_parameter,
                block_size: 8,
                parallelization: 1,
                key_length: None,
            }
            .into()
        })
    };
    assert_fails(KeyFile::read(&scrypt(1 << 40)), "scrypt");
    [0, 1, 3]
        .into_iter()
        .for_each(|odd| assert!(KeyFile::read_with_passphrase(&scrypt(odd), b"x").is_err()));

    let pem = KeyWriter::new(Format::OpenSsh).passphrase(b"x").private_key(&KEY).unwrap();
    let mut binary = ssh_key::PrivateKey::from_openssh(&*pem).unwrap().to_bytes().unwrap();
    for rounds in [5000, u32::MAX] {
        // After the magic, the cipher, the KDF's name and a 16-byte salt.
        binary[63..67].copy_from_slice(&rounds.to_be_bytes());
        assert_fails(KeyFile::read(URL_SAFE_NO_PAD.encode(&binary).as_bytes()), "bcrypt rounds");
    }
}

#[test]
fn too_many_encrypted_keys_are_refused_before_a_passphrase_is_asked_for() {
    let pem = private_text(Format::Pkcs1, &CLASSROOM);
    let locked = |i| {
        format!(
            "{}\nProc-Type: 4,ENCRYPTED\nDEK-Info: DES-CBC,0011223344556677\n\nAAAAAAAAAA{i}=\n{}\n",
            pem.lines().next().unwrap(),
            pem.lines().last().unwrap()
        )
    };
    let read = |count| {
        KeyFile::read(
            ['A', 'E', 'I', 'M', 'Q'][..count].iter().map(locked).collect::<String>().as_bytes(),
        )
    };
    assert_eq!(read(4).err(), Some(Error::PassphraseRequired));
    assert_fails(read(5), "more than 4 encrypted keys");
}

#[test]
fn pem_text_is_written_and_any_text_is_parsed() {
    let (key, other) = (rsalab::demo::key(), rsalab::demo::other_key());
    assert_eq!(*key.to_pem(), include_str!("../../keys/demo-2048-e65537.pem"));
    assert_eq!(
        other.public_key().to_pem(),
        include_str!("../../keys/demo-2048-e65537-other.pub.pem")
    );
    assert!(
        key != other && other.public_key().bits() == 2048 && *other.public_key().e() == big(65537)
    );
    for format in FORMATS {
        let (private, public) = (private_text(format, key), public_text(format, key));
        assert_eq!(private.parse().as_ref(), Ok(key));
        assert_eq!(
            [&private, &public].map(|text| text.parse()),
            [0; 2].map(|_| Ok(key.public_key().clone()))
        );
        assert_fails(public.parse::<rsalab::PrivateKey>(), "a private one is needed");
    }
}
