//! Using a key, against AWS-LC. Both sides keep a parsed key, and use PSS with SHA-256.

use std::process::Command;

use aws_lc_rs::signature::{
    KeyPair, ParsedPublicKey, RSA_PSS_2048_8192_SHA256, RSA_PSS_SHA256, RsaKeyPair,
};
use num_prime::PrimalityTestConfig;
use rsalab::format::{KeyFile, KeyWriter};
use rsalab::{Hash, KeyGen, Seed, SignaturePadding::Pss};

use crate::Result;
use crate::turns::race;

const MESSAGE: &[u8] = b"a message";

/// Where the processor has IFMA, it then runs again with that hidden from both sides.
pub fn run() -> Result<()> {
    on_active_kernel()?;
    if rsalab::kernel()? == "ifma" {
        let without = [("RSALAB_KERNEL", "avx2"), ("OPENSSL_ia32cap", ":~0x200000")];
        let status =
            Command::new(std::env::current_exe()?).arg("operations").envs(without).status()?;
        status.success().then_some(()).ok_or("the run without IFMA failed")?;
    }
    Ok(())
}

fn on_active_kernel() -> Result<()> {
    println!("\nusing a key, on the {} kernel", rsalab::kernel()?);
    for bits in [2048, 4096] {
        let key =
            KeyGen::new().bits(bits).exponent(65537).seed(Seed::from_text("peers")).generate()?.key;
        let der = KeyWriter::default().der(true).private_key(&key)?;
        let theirs = RsaKeyPair::from_pkcs8(&der)?;
        let their_public = ParsedPublicKey::new(&RSA_PSS_2048_8192_SHA256, theirs.public_key())?;
        let random = aws_lc_rs::rand::SystemRandom::new();

        let signature = key.sign(Pss, Hash::Sha256, MESSAGE)?;
        // Enough for each side to draw a new blinding pair once.
        race(
            &format!("sign, {bits} bits"),
            &[(); 32],
            |()| key.sign(Pss, Hash::Sha256, MESSAGE).expect("it signs"),
            "aws-lc-rs",
            |()| {
                theirs
                    .sign(&RSA_PSS_SHA256, &random, MESSAGE, &mut vec![0; signature.len()])
                    .expect("it signs")
            },
        );
        race(
            &format!("verify, {bits} bits"),
            &[(); 200],
            |()| {
                key.public_key()
                    .verify(Pss, Hash::Sha256, MESSAGE, &signature)
                    .expect("it is valid")
            },
            "aws-lc-rs",
            |()| their_public.verify_sig(MESSAGE, &signature).expect("it is valid"),
        );
        // The peer does only the two primality tests, which is most of what validating is.
        let primes = [key.numbers().p(), key.numbers().q()];
        race(
            &format!("load and validate, {bits} bits"),
            &[()],
            |()| KeyFile::read(&der).and_then(|file| file.private_key()).expect("it is valid"),
            "num-prime",
            |()| {
                primes
                    .each_ref()
                    .map(|p| num_prime::nt_funcs::is_prime(p, Some(PrimalityTestConfig::bpsw())))
            },
        );
    }
    Ok(())
}
