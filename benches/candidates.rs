//! Replays C2SP's lists of candidates, each an average search with exactly two primes. The
//! candidates are fixed, so that runs can be compared:
//!
//! `cargo bench --bench candidates --features bench-internals -- [DIRECTORY]`
//!
//! The peer is the plain method: trial division to 8192, then `num-bigint`'s `modpow` to base 2.
//! It makes no confirming rounds, while rsalab's time includes them.

use std::error::Error;
use std::time::{Duration, Instant};

use rsalab::BigUint;
use rsalab::bench_internals::first_two_primes;

fn main() -> Result<(), Box<dyn Error>> {
    let directory = std::env::args().skip(1).find(|arg| !arg.starts_with('-'));
    let directory = directory.as_deref().unwrap_or("../shared/vectors");
    println!("kernel: {}", rsalab::kernel()?);
    for bits in [2048, 3072, 4096] {
        let path = format!("{directory}/candidates-{bits}.txt");
        let text = std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
        let parse = |line| rsalab::parse_number(&format!("0x{line}"));
        let candidates: Vec<_> = text.lines().map(parse).collect::<Result<_, _>>()?;

        let (mut ours, mut plain) = (Duration::MAX, Duration::MAX);
        for _ in 0..7 {
            let start = Instant::now();
            let found = first_two_primes(&candidates, bits)?;
            ours = ours.min(start.elapsed());
            let start = Instant::now();
            let expected = plain_search(&candidates);
            plain = plain.min(start.elapsed());
            assert_eq!(found.map(Vec::from), Some(expected));
        }
        println!(
            "{bits} bits: rsalab {ours:.1?}, modpow {plain:.1?}, {:.1}× as fast",
            plain.div_duration_f64(ours)
        );
    }
    Ok(())
}

fn plain_search(candidates: &[BigUint]) -> Vec<BigUint> {
    let small_primes = num_prime::nt_funcs::primes(8192);
    let sieved =
        candidates.iter().filter(|&n| small_primes.iter().all(|&p| n % p != BigUint::ZERO));
    sieved.filter(|&n| BigUint::from(2u8).modpow(&(n - 1u8), n) == 1u8.into()).cloned().collect()
}
