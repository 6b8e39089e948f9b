//! Keys that are slightly or badly wrong, and the formats for test suites.

use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD, Engine};
use rsalab::format::{Format, KeyFile, KeyUse, KeyWriter};
use rsalab::{BigUint, KeyGen, PublicKey, Seed, parse_number};
use serde_json::{Value, json};

use crate::support::*;

fn tagged(tag: u8, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    let len = match body.len() {
        len @ ..128 => vec![len as u8],
        len @ ..256 => vec![0x81, len as u8],
        len => vec![0x82, (len >> 8) as u8, len as u8],
    };
    [&[tag][..], &len, &body].concat()
}

fn spki(last_arc: u8, sign: &[u8]) -> Vec<u8> {
    let n = tagged(2, &[sign, &KEY.public_key().n().to_bytes_be()]);
    let key = tagged(0x30, &[&n, b"\x02\x03\x01\0\x01"]);
    let algorithm =
        tagged(0x30, &[&tagged(6, &[b"\x2a\x86\x48\x86\xf7\x0d\x01\x01", &[last_arc]])]);
    tagged(0x30, &[&algorithm, &tagged(3, &[&[0], &key])])
}

/// A certificate with nothing in it but its shape and the demo key.
pub(crate) fn certificate() -> Vec<u8> {
    let empty = &tagged(0x30, &[])[..];
    let body = tagged(0x30, &[b"\x02\x01\xff", empty, empty, empty, empty, &spki(1, &[0])]);
    tagged(0x30, &[&body, empty, b"\x03\x01\0"])
}

fn jwk() -> Value {
    serde_json::from_str(&private_text(Format::Jwk, &KEY)).unwrap()
}

fn read(value: &Value) -> rsalab::Result<KeyFile> {
    KeyFile::read(value.to_string().as_bytes())
}

#[test]
fn oddities_load_with_a_warning() {
    let n = KEY.public_key().n().to_bytes_be();
    let blob = [&b"\0\0\0\x07ssh-rsa\0\0\0\x03\x01\0\x01\0\0\x01\0"[..], &n].concat();
    let mut lower = jwk();
    lower["kty"] = "rsa".into();
    for (bytes, warning) in [
        (spki(1, &[]), "lacks its sign byte"),
        (spki(1, &[0, 0]), "spare sign byte"),
        (spki(7, &[0]), "OAEP only"),
        (format!("ssh-rsa {}", BASE64_STANDARD.encode(blob)).into(), "lacks its sign byte"),
        (lower.to_string().into(), "should be \"RSA\""),
        (certificate(), "not verified"),
    ] {
        let file = KeyFile::read(&bytes).unwrap();
        assert_eq!(file.public_key().as_ref(), Ok(KEY.public_key()));
        assert!(
            matches!(file.warnings(), [only] if only.contains(warning)),
            "{:?}",
            file.warnings()
        );
    }
    assert_fails(
        read(&json!({ "kty": "RSA", "n": hex::encode(n), "e": "AQAB" })),
        "looks like hex",
    );
}

#[test]
fn a_damaged_key_is_repaired_and_the_changes_named() {
    let member = |number: BigUint| Value::from(BASE64_URL_SAFE_NO_PAD.encode(number.to_bytes_be()));
    let (x, zero) = (KEY.numbers(), || big(0));
    let cases: [(Vec<(&str, BigUint)>, &str); 8] = [
        (vec![], ""),
        (vec![("qi", x.qinv() + 1u8)], "qInv"),
        (vec![("d", x.d() + 2u8)], "d"),
        (vec![("e", big(65539))], "e"),
        (vec![("n", KEY.public_key().n() + 2u8)], "n"),
        (vec![("p", x.p() + 2u8), ("d", zero())], "d p"),
        (vec![("e", zero()), ("d", zero()), ("q", big(1))], "e d q"),
        (vec![("p", big(1)), ("q", big(1)), ("d", big(1))], "d p q"),
    ];
    for (changes, changed) in cases {
        let mut key = jwk();
        changes.into_iter().for_each(|(name, value)| key[name] = member(value));
        let (repaired, names) = read(&key).unwrap().repair().unwrap();
        assert_eq!((&repaired, names.join(" ")), (&*KEY, changed.to_owned()));
    }
    for kept in ["d", "dp", "dq"] {
        let mut key = jwk();
        ["e", "d", "p", "q", "dp", "dq"]
            .into_iter()
            .filter(|&name| name != kept)
            .for_each(|name| key[name] = member(zero()));
        assert_eq!(
            read(&key).unwrap().repair().unwrap().0.public_key(),
            KEY.public_key(),
            "{kept}"
        );
    }
    let weak = crate::solve::with_close_primes(900);
    let [n, e] = [weak.public_key().n(), weak.public_key().e()].map(|x| member(x.clone()));
    let file = read(&json!({ "kty": "RSA", "n": n, "e": e, "d": "AA", "p": "AQ" })).unwrap();
    assert_eq!(file.repair().unwrap().0, weak);
    let mut hopeless = jwk();
    ["d", "p", "q", "dp", "dq"].into_iter().for_each(|name| hopeless[name] = member(big(7)));
    assert_fails(read(&hopeless).unwrap().repair(), "too few");
}

#[test]
fn the_thumbprint_of_rfc_7638() {
    let n = "b64:0vx7agoebGcQSuuPiLJXZptN9nndrQmbXEps2aiAFbWhM78LhWx4cbbfAAtVT86zwu1RK7aPFFxuhDR1L6tSoc_BJECP
        ebWKRXjBZCiFV4n3oknjhMstn64tZ_2W-5JsGY4Hc5n9yBXArwl93lqt7_RN5w6Cf0h4QyQ5v-65YGjQR0_FDW2QvzqY368QQMicA
        taSqzs8KJZgnYb9c7d0zgdAZHzu6qMQvRL5hajrn1n91CbOpbISD08qNLyrdkt-bFTWhAI4vMQFh6WeZu0fM4lFd2NcRwr3XPksIN
        HaQ-G_xBniIqbw0Ls1jF44-csFCur-kEgU8awapJzKnqDKgw";
    let key = PublicKey::new(parse_number(n).unwrap(), big(65537)).unwrap();
    let written = KeyWriter::new(Format::Jwk).thumbprint().public_key(&key).unwrap();
    assert_eq!(
        KeyFile::read(&written).unwrap().comment(),
        Some("NzbLsXh8uDCcd-6MNwXF4W_7noWXFZAfHkxZsRGC9Xs")
    );
}

#[test]
fn a_jwk_keeps_the_members_that_are_not_numbers() {
    let mut original = jwk();
    for (name, value) in [
        ("kid", json!("a")),
        ("use", json!("sig")),
        ("key_ops", json!(["sign"])),
        ("x", json!({ "y": [1] })),
    ] {
        original[name] = value;
    }
    let file = read(&original).unwrap();
    let parse = |bytes: &[u8]| serde_json::from_slice::<Value>(bytes).unwrap();
    let keeping =
        |writer: KeyWriter| parse(&writer.keeping(&file).public_key(KEY.public_key()).unwrap());
    assert_eq!(
        parse(&KeyWriter::new(Format::Jwk).keeping(&file).private_key(&KEY).unwrap()),
        original
    );
    let public = keeping(KeyWriter::new(Format::Jwks))["keys"][0].take();
    assert_eq!(
        [&public["key_ops"], &public["x"], &public["d"]],
        [&json!(["verify"]), &json!(null), &json!(null)]
    );
    let changed = keeping(KeyWriter::new(Format::Jwk).comment("b").key_use(KeyUse::Encryption));
    assert_eq!(
        [&changed["kid"], &changed["use"], &changed["key_ops"]],
        [&json!("b"), &json!("enc"), &json!(null)]
    );
}

#[test]
fn xml_has_the_lengths_that_dot_net_wants() {
    let mut padded = 0;
    for seed in 0..300 {
        let key = KeyGen::new()
            .bits(136)
            .seed(Seed::from_text(&seed.to_string()))
            .generate()
            .unwrap()
            .key;
        let xml = private_text(Format::Xml, &key);
        let bytes = |name| {
            BASE64_STANDARD
                .decode(xml.split(&format!("<{name}>")).nth(1).unwrap().split('<').next().unwrap())
                .unwrap()
        };
        let numbers = ["Modulus", "D", "P", "Q", "DP", "DQ", "InverseQ"].map(bytes);
        assert_eq!(numbers.each_ref().map(Vec::len), [17, 17, 9, 9, 9, 9, 9]);
        padded += numbers.iter().filter(|number| number[0] == 0).count();
        assert_eq!(load(xml.as_bytes()), key);
    }
    assert!(padded > 0);
    let unbalanced = KeyGen::new().derive(&mersenne(127), &mersenne(61)).unwrap().key;
    assert_fails(KeyWriter::new(Format::Xml).private_key(&unbalanced), "equal length");
    let prefixed = public_text(Format::Xml, &KEY).replace('<', "<ds:").replace("<ds:/", "</ds:");
    let signature =
        format!("<?xml version='1.0'?><ds:KeyValue xmlns:ds='x'>{prefixed}</ds:KeyValue>");
    assert_eq!(KeyFile::read(signature.as_bytes()).unwrap().n(), KEY.public_key().n());
}

#[test]
fn a_jwk_that_is_valid_as_written_loads_though_it_looks_like_hex() {
    let digits = |i: u32| format!("cafe{:036x}", u128::from(i) * 0x9e37_79b9_7f4a_7c15_f39c_c061);
    let is_prime = |n: &BigUint| num_prime::nt_funcs::is_prime(n, None).probably();
    let n = (1..).map(digits).find(|n| {
        let n = BigUint::from_bytes_be(&BASE64_STANDARD.decode(n).unwrap());
        &n % 3u8 == big(0) && is_prime(&(n / 3u8))
    });
    let n = n.unwrap();
    let p = BigUint::from_bytes_be(&BASE64_STANDARD.decode(&n).unwrap()) / 3u8;
    let key = KeyGen::new().derive(&p, &big(3)).unwrap().key;
    assert!(private_text(Format::Jwk, &key).contains(&n));
    assert_eq!(load(private_text(Format::Jwk, &key).as_bytes()), key);

    let sound = (1..)
        .map(digits)
        .find(|n| is_prime(&BigUint::from_bytes_be(&BASE64_STANDARD.decode(n).unwrap())));
    assert!(
        read(&json!({ "kty": "RSA", "n": sound, "e": "AQAB" })).unwrap().warnings()[0]
            .contains("was read so")
    );
}
