//! What other people's tests do with rsalab. `.ci/run` also runs these as those people get it: not
//! optimised, and without its default features.

use rsalab::inverse::backend;
use rsalab::roundtrip::RoundTrip;
use rsalab::{Hash, KeyGen, Padding, Result, Seed, SignaturePadding, demo};

/// The files in `keys/` were written by an optimised build.
#[test]
fn a_seed_gives_the_same_key_as_in_an_optimised_build() -> Result<()> {
    let keygen = |seed| KeyGen::new().seed(Seed::from_text(seed));
    for (keygen, pem) in [
        (keygen("rsalab-demo").bits(512), include_str!("../../keys/demo-512.pem")),
        (keygen("rsalab-demo"), include_str!("../../keys/demo-2048.pem")),
        (keygen("rsalab-demo-65537").exponent(65537), &demo::key().to_pem()),
        (keygen("rsalab-demo-other").exponent(65537).threads(1), &demo::other_key().to_pem()),
    ] {
        assert_eq!(*keygen.generate()?.key.to_pem(), pem);
    }
    Ok(())
}

#[test]
fn keys_of_every_length_of_block_work() -> Result<()> {
    for bits in [1025, 1536, 3072] {
        let key = KeyGen::new().bits(bits).seed(Seed::from_text("blocks")).generate()?.key;
        let (public, padding) = (key.public_key(), Padding::default());
        assert_eq!(*key.decrypt(&padding, &public.encrypt(&padding, b"hello")?)?, b"hello");
        let signature = key.sign(SignaturePadding::Pss, Hash::Sha256, &b"hello"[..])?;
        public.verify(SignaturePadding::Pss, Hash::Sha256, &b"hello"[..], &signature)?;
    }
    Ok(())
}

#[test]
fn a_backend_can_be_validated() -> Result<()> {
    let outcomes = RoundTrip::new().backends(&[backend("fraction")?]).validate()?;
    assert!(outcomes[0].keys > 500);
    Ok(())
}
