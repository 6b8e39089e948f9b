//! One contender in a process of its own, since rsalab chooses its kernel once per process.
//!
//! A worker prints its name. Then, for each line `BITS ROUND`, it generates with e = 65537 and
//! prints the seconds that took.

use std::hint::black_box;
use std::time::Instant;

use num_prime::RandPrime;
use rsalab::{BigUint, KeyGen, Seed};

use crate::Result;

/// Keys in a timed batch.
pub const BATCH: u64 = 64;

pub fn serve(contender: &str) -> Result<()> {
    match contender {
        "single" | "single-two-threads" | "batch" | "batch-two-threads" => {
            println!("rsalab {}", rsalab::kernel()?)
        }
        peer => println!("{peer}"),
    }
    for request in std::io::stdin().lines() {
        let request = request?;
        let bits = request.split(' ').next().ok_or("empty request")?.parse()?;
        let start = Instant::now();
        generate(contender, bits, &request)?;
        println!("{}", start.elapsed().as_secs_f64());
    }
    Ok(())
}

fn generate(contender: &str, bits: u32, seed: &str) -> Result<()> {
    // The same seeds for every kernel and thread count take luck out of the ratios among them.
    let threads = if contender.ends_with("two-threads") { 2 } else { 1 };
    let keygen =
        || KeyGen::new().bits(bits).exponent(65537).seed(Seed::from_text(seed)).threads(threads);
    let size = [2048, 3072, 4096]
        .iter()
        .position(|&size| size == bits)
        .ok_or("the sizes are 2048, 3072 and 4096")?;
    match contender {
        "single" | "single-two-threads" => drop(black_box(keygen().generate()?)),
        "batch" | "batch-two-threads" => {
            keygen().generate_batch(BATCH, |_, _| Ok::<(), rsalab::Error>(()))?
        }
        "graviola" => {
            use graviola::signing::rsa::{KeySize::*, SigningKey};
            black_box(SigningKey::generate([Rsa2048, Rsa3072, Rsa4096][size])?);
        }
        "aws-lc-rs" => {
            use aws_lc_rs::rsa::{KeyPair, KeySize::*};
            black_box(KeyPair::generate([Rsa2048, Rsa3072, Rsa4096][size])?);
        }
        "rsa" => drop(black_box(rsa::PrivateKey::new(&mut rand::rng(), bits as usize)?)),
        "num-prime" => {
            let prime = |_| rand08::thread_rng().gen_prime_exact(bits as usize / 2, None);
            black_box::<[BigUint; 2]>(std::array::from_fn(prime));
        }
        _ => return Err(format!("no contender is called {contender}").into()),
    }
    Ok(())
}
