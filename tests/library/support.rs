//! Keys, backends and settings that several tests use.

use std::sync::LazyLock;

use proptest::test_runner::{Config, RngSeed};
use rsalab::format::{Format, KeyFile, KeyWriter};
use rsalab::inverse::{Backend, Inverse, InverseError, Problem, backend};
use rsalab::{BigUint, PrivateKey, demo};

pub(crate) const FORMATS: [Format; 6] =
    [Format::Pkcs8, Format::Pkcs1, Format::Jwk, Format::OpenSsh, Format::Jwks, Format::Xml];

/// 2048 bits, with e = 65537.
pub(crate) static KEY: LazyLock<PrivateKey> = LazyLock::new(|| demo::key().clone());
/// 2048 bits, with the smallest e.
pub(crate) static OTHER_KEY: LazyLock<PrivateKey> =
    LazyLock::new(|| include_str!("../../keys/demo-2048.pem").parse().unwrap());
/// p = 61, q = 53 and e = 17.
pub(crate) static CLASSROOM: LazyLock<PrivateKey> =
    LazyLock::new(|| include_str!("../../keys/classroom.pem").parse().unwrap());

pub(crate) fn load(bytes: &[u8]) -> PrivateKey {
    KeyFile::read(bytes).unwrap().private_key().unwrap()
}

pub(crate) fn private_text(format: Format, key: &PrivateKey) -> String {
    String::from_utf8(KeyWriter::new(format).private_key(key).unwrap().to_vec()).unwrap()
}

pub(crate) fn public_text(format: Format, key: &PrivateKey) -> String {
    String::from_utf8(KeyWriter::new(format).public_key(key.public_key()).unwrap()).unwrap()
}

pub(crate) fn big(value: u128) -> BigUint {
    value.into()
}

pub(crate) fn mersenne(p: u32) -> BigUint {
    (big(1) << p) - 1u8
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[track_caller]
pub(crate) fn assert_fails<T>(result: rsalab::Result<T>, expected: &str) {
    let message = result.err().map(|error| error.to_string());
    assert!(
        message.as_ref().is_some_and(|message| message.contains(expected)),
        "expected {expected:?}, got {message:?}"
    );
}

/// A user's backend, which passes the true inverse through a function.
pub(crate) struct Custom<F>(pub(crate) F);

pub(crate) fn custom<F: Fn(BigUint, &Problem<'_>) -> Result<BigUint, InverseError> + Sync>(
    change: F,
) -> Custom<F> {
    Custom(change)
}

impl<F: Fn(BigUint, &Problem<'_>) -> Result<BigUint, InverseError> + Sync> Backend for Custom<F> {
    fn name(&self) -> &str {
        "custom"
    }

    fn invert(&self, problem: &Problem<'_>) -> Result<Inverse, InverseError> {
        let d = backend("euclid").unwrap().invert(problem)?.d;
        Ok(Inverse::new(self.0(d, problem)?, None))
    }
}
