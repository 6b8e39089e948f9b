//! The awkward keys have the shapes that their names promise, and their vectors are valid.

use std::collections::BTreeSet;

use rsalab::format::{Format, KeyFile, KeyWriter};
use rsalab::{BigUint, Hash, Padding, PrivateKey, SignaturePadding, Totient, demo};

use crate::support::{FORMATS, big};

fn shapes(key: &PrivateKey) -> Vec<&'static str> {
    let (n, e, x) = (key.public_key().n(), key.public_key().e(), key.numbers());
    let len = |number: &BigUint| number.to_bytes_be().len();
    let lambda = Totient::Lambda.of(&x.p(), &x.q());
    let facts = [
        ("short-d", len(&x.d()) + 1 == len(n) && n.bits() == 2048),
        ("short-dp", len(&x.dp()) + 1 == len(&x.p()) && n.bits() == 2048),
        ("short-dq", len(&x.dq()) + 1 == len(&x.q()) && n.bits() == 2048),
        ("short-qinv", len(&x.qinv()) + 1 == len(&x.p()) && n.bits() == 2048),
        ("p-below-q", x.p() < x.q()),
        ("unequal-primes", len(&x.p()).abs_diff(len(&x.q())) >= 8),
        ("n-starts-with-ff", n.to_bytes_be()[0] == 0xff),
        ("n-just-above-power-of-two", (n - (big(1) << (n.bits() - 1))).bits() < 1100),
        ("2047-bits", n.bits() == 2047),
        ("2049-bits", n.bits() == 2049),
        ("e-3", *e == big(3)),
        ("e-over-32-bits", e.bits() > 32),
        ("d-above-lambda", x.d() > lambda && key.totients() == [Totient::Phi]),
    ];
    facts.into_iter().filter(|(_, holds)| *holds).map(|(name, _)| name).collect()
}

#[test]
fn each_key_has_its_own_shape_and_no_other() {
    assert_eq!(BTreeSet::from_iter(demo::awkward_keys().iter().map(|(name, _)| name)).len(), 14);
    for (name, key) in demo::awkward_keys() {
        assert_eq!(shapes(key), Vec::from_iter(Some(*name).filter(|name| *name != "p-above-q")));
        assert!(key.public_key().bits().abs_diff(2048) <= 1, "{name}");
    }
}

#[test]
fn every_format_that_can_hold_a_key_returns_it_unchanged() {
    for (name, key) in demo::awkward_keys() {
        let binary = [Format::Pkcs8, Format::Pkcs1].map(|format| (format, true));
        for (format, der) in FORMATS.map(|format| (format, false)).into_iter().chain(binary) {
            let writer = KeyWriter::new(format).der(der);
            let public = KeyFile::read(&writer.public_key(key.public_key()).unwrap()).unwrap();
            assert_eq!(&public.public_key().unwrap(), key.public_key(), "{name} in {format}");
            let Ok(bytes) = writer.private_key(key) else {
                assert_eq!((*name, format), ("unequal-primes", Format::Xml));
                continue;
            };
            let file = KeyFile::read(&bytes).unwrap();
            assert!(
                file.private_key().unwrap() == *key && file.warnings().is_empty(),
                "{name} in {format}"
            );
        }
    }
}

#[test]
fn the_vectors_are_valid_and_cover_every_kind() {
    let vectors: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../../keys/awkward/vectors.json")).unwrap();
    let (mut covered, mut keyed) = (BTreeSet::new(), BTreeSet::new());
    for vector in &vectors {
        let text = |name: &str| vector[name].as_str().unwrap();
        let [message, output] = ["message", "output"].map(|name| hex::decode(text(name)).unwrap());
        let is_named = |(name, _): &&(&str, PrivateKey)| text("key") == format!("{name}.pem");
        let (name, key) = demo::awkward_keys().iter().find(is_named).unwrap();
        let (public, kind) = (key.public_key(), (text("operation"), text("padding")));
        let decrypts = |padding: Padding| {
            assert_eq!(*key.decrypt(&padding, &output).unwrap(), message, "{vector}");
            padding.max_message_len(public).ok()
        };
        let verifies = |padding| {
            public.verify(padding, Hash::Sha256, &message[..], &output).unwrap();
            None
        };
        let longest = match kind {
            ("encrypt", "oaep") => decrypts(Padding::default()),
            ("encrypt", "pkcs1") => decrypts(Padding::Pkcs1),
            ("sign", "pss") => verifies(SignaturePadding::Pss),
            ("sign", "pkcs1") => verifies(SignaturePadding::Pkcs1),
            other => panic!("{other:?}"),
        };
        let edges = [
            output[0] == 0,
            message.is_empty(),
            message.starts_with(&[0, 0]),
            longest == Some(message.len()),
        ];
        covered.extend((0..4).filter(|&edge| edges[edge]).map(|edge| (kind, edge)));
        keyed.insert((name, kind));
    }
    // Only encryption has a longest message.
    assert_eq!((covered.len(), keyed.len()), (4 * 3 + 2, 4 * demo::awkward_keys().len()));
}
