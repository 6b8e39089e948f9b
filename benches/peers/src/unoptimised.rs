//! What a dependent's `cargo test` gets. `run` builds this without `--release`.

use std::time::Instant;

use rsa::pkcs8::DecodePrivateKey;
use rsa::sha2::{Digest, Sha256};
use rsalab::roundtrip::RoundTrip;
use rsalab::{Hash, Padding, SignaturePadding, demo, inverse};

use crate::turns::race;
use crate::{Result, keygen};

const MESSAGE: &[u8] = b"a message";

pub fn run() -> Result<()> {
    keygen::against_crates(60)?;
    against_the_rsa_crate()?;
    let start = Instant::now();
    RoundTrip::new().backends(&[inverse::backend("fraction")?]).validate()?;
    println!("validating one backend takes {:.1} s\n", start.elapsed().as_secs_f64());
    Ok(())
}

fn against_the_rsa_crate() -> Result<()> {
    let (ours, oaep) = (demo::key(), Padding::default());
    let theirs = rsa::PrivateKey::from_pkcs8_pem(&ours.to_pem())?;
    race(
        "sign, 2048 bits",
        &[()],
        |()| ours.sign(SignaturePadding::Pss, Hash::Sha256, MESSAGE).expect("it signs"),
        "rsa",
        |()| theirs.sign(rsa::Pss::<Sha256>::new(), &Sha256::digest(MESSAGE)).expect("it signs"),
    );
    race(
        "decrypt, 2048 bits",
        &[ours.public_key().encrypt(&oaep, MESSAGE)?],
        |ciphertext| ours.decrypt(&oaep, ciphertext).expect("it decrypts"),
        "rsa",
        |ciphertext| theirs.oaep_decrypt::<Sha256>(ciphertext).expect("it decrypts"),
    );
    Ok(())
}
