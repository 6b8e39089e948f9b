use std::collections::BTreeMap;
use std::sync::Mutex;

use num_integer::Integer;
use rsalab::format::KeyWriter;
use rsalab::inverse::{Inverter, backend};
use rsalab::{Error, Exponent, KeyGen, PrivateKey, Seed, Totient};

use crate::support::{KEY, assert_fails, big, custom, load, mersenne};

fn seeded(bits: u32, seed: impl ToString) -> KeyGen<'static> {
    KeyGen::new().bits(bits).seed(Seed::from_text(&seed.to_string()))
}

/// Loading a key validates it, with a primality test that generation does not use.
fn assert_valid(key: &PrivateKey, bits: u32) {
    assert_eq!(key.public_key().bits(), bits);
    assert_ne!(key.numbers().p(), key.numbers().q());
    assert_eq!(load(&KeyWriter::default().private_key(key).unwrap()), *key);
}

#[test]
fn every_small_size_is_exact() {
    for bits in 8..=80 {
        (0..40).for_each(|seed| assert_valid(&seeded(bits, seed).generate().unwrap().key, bits));
    }
}

#[test]
fn sizes_around_word_boundaries_are_exact() {
    for bits in (120..=140).chain(254..=259).chain(1023..=1027) {
        for e in [Exponent::Smallest, 3.into(), 65537.into()] {
            assert_valid(&seeded(bits, 0).exponent(e).generate().unwrap().key, bits);
        }
    }
}

#[test]
fn real_sizes_meet_the_fips_bounds() {
    for bits in [2048, 2049, 2051, 2064] {
        let key = seeded(bits, 0).generate().unwrap().key;
        assert_valid(&key, bits);
        let (p, q) = (key.numbers().p(), key.numbers().q());
        // √2·2^(bits/2 − 1) ≤ p < 2^(bits/2), squared.
        assert_eq!([(&p * &p).bits(), (&q * &q).bits()], [u64::from(bits); 2]);
        assert!((p.clone().max(q.clone()) - p.min(q)).bits() > u64::from(bits / 2 - 99));
    }
}

#[test]
fn e_is_the_smallest_that_works() {
    for seed in 0..100 {
        let key = seeded(48, seed).generate().unwrap().key;
        let phi = (key.numbers().p() - 1u8) * (key.numbers().q() - 1u8);
        assert_eq!(
            (3..).step_by(2).map(big).find(|e| e.gcd(&phi) == big(1)).as_ref(),
            Some(key.public_key().e())
        );
    }
}

#[test]
fn the_totient_changes_only_d() {
    let [lambda, phi] = [Totient::Lambda, Totient::Phi]
        .map(|totient| seeded(256, 1).exponent(65537).totient(totient).generate().unwrap().key);
    assert_eq!(lambda.public_key(), phi.public_key());
    let (p, q) = (phi.numbers().p() - 1u8, phi.numbers().q() - 1u8);
    assert_eq!(Some(lambda.numbers().d()), big(65537).modinv(&p.lcm(&q)));
    assert_eq!(Some(phi.numbers().d()), big(65537).modinv(&(p * q)));
}

#[test]
fn a_long_e_works_with_a_general_backend() {
    let e = mersenne(127) * 15u8;
    let key = seeded(512, 0)
        .exponent(Exponent::Fixed(e.clone()))
        .backend(backend("lehmer").unwrap())
        .generate()
        .unwrap()
        .key;
    assert_valid(&key, 512);
    assert_eq!(*key.public_key().e(), e);
}

#[test]
fn impossible_requests_say_why() {
    assert_fails(seeded(8, 0).exponent(3).generate(), "no key of 8 bits");
    assert_fails(seeded(8, 0).exponent(255).generate(), "no key of 8 bits");
    assert_fails(seeded(16, 0).exponent(65537).generate(), "smaller than n");
    assert_fails(seeded(7, 0).generate(), "8 to 16384");
    assert_fails(seeded(16385, 0).generate(), "8 to 16384");
    [0, 1, 2, 65536]
        .into_iter()
        .for_each(|e| assert_fails(seeded(64, 0).exponent(e).generate(), "odd and at least 3"));
    assert_fails(seeded(16384, 0).backend(backend("naive").unwrap()).check(), "budget");
    assert_fails(Seed::from_bytes(&[0; 15]), "16 bytes");
}

#[test]
fn a_users_backend_is_used_and_checked() {
    let honest = custom(|d, _| Ok(d));
    assert_eq!(
        seeded(128, 0).backend(&honest).generate().unwrap().key,
        seeded(128, 0).generate().unwrap().key
    );
    assert_fails(
        seeded(128, 0).backend(&custom(|d, _| Ok(d + 2u8))).generate(),
        "backend custom gave no d",
    );
}

#[test]
fn without_a_seed_keys_differ() {
    let generate = || KeyGen::new().bits(256).generate().unwrap().key;
    assert_ne!(generate(), generate());
}

fn batch(count: u64, threads: usize) -> Vec<PrivateKey> {
    let keys = Mutex::new(BTreeMap::new());
    let keep = |number, generated: rsalab::Generated| {
        assert!(keys.lock().unwrap().insert(number, generated.key).is_none());
        Ok::<(), Error>(())
    };
    seeded(128, "batch").threads(threads).generate_batch(count, keep).unwrap();
    keys.into_inner().unwrap().into_values().collect()
}

#[test]
fn a_batch_key_depends_only_on_the_seed_and_its_number() {
    let keys = batch(9, 1);
    assert_eq!(keys.len(), 9);
    assert_eq!(batch(4, 3), keys[..4]);
    assert_ne!(keys[0], keys[1]);
}

#[test]
fn an_error_stops_a_batch() {
    assert_eq!(seeded(64, 0).generate_batch(u64::MAX, |_, _| Err(Error::Fault)), Err(Error::Fault));
}

/// One key for each branch of the stream rule, as computed from docs/keys.md by a separate program.
#[test]
fn seeds_keep_giving_the_same_keys() {
    let pinned = [
        (13, "smallest", "6557"),
        (32, "3", "2875484617"),
        (63, "65537", "5868628972032609911"),
        (64, "smallest", "17617639197253471009"),
        (65, "17", "21065176012777987297"),
        (150, "3", "996739568882496057702203348569504608381700633"),
        (151, "smallest", "2036111758384085465008512394875650667938827553"),
        (160, "65537", "1232848646764418049534104940884926464519533693977"),
    ];
    for (bits, e, n) in pinned {
        let key =
            seeded(bits, "pinned").exponent(e.parse::<Exponent>().unwrap()).generate().unwrap().key;
        assert_eq!(key.public_key().n().to_string(), n, "{bits} bits, e = {e}");
    }
    assert_eq!(
        batch(2, 1)[1].public_key().n().to_string(),
        "237202852437818882308205696526526068257"
    );
}

#[test]
fn debug_shows_no_secrets() {
    let (e, lambda) =
        (KEY.public_key().e(), Totient::Lambda.of(&KEY.numbers().p(), &KEY.numbers().q()));
    let traced = Inverter::new(backend("euclid").unwrap()).trace(e, &lambda, 50);
    let shown = format!(
        "{:?}",
        (&*KEY, traced, seeded(64, 0), KeyWriter::default().passphrase(b"hunter2"))
    );
    let without_n = shown.replace(&KEY.public_key().n().to_string(), "");
    assert!(
        without_n.matches(|c: char| c.is_ascii_digit()).count() < 24 && !shown.contains("hunter2"),
        "{shown}"
    );
}
