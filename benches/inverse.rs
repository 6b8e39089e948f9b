//! Each backend against `num-bigint`'s `modinv`: `cargo bench --bench inverse`.
//!
//! The times include the check of each answer, which `modinv` does not make. For the methods
//! alone, use `rsalab compare`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use rand::{Rng, SeedableRng, rngs::StdRng};
use rsalab::BigUint;
use rsalab::inverse::{Inverter, backends};

const PAIRS: usize = 32;
const ROUNDS: usize = 41;

fn main() {
    let mut rng = StdRng::seed_from_u64(1);
    let mut random = || {
        let mut bytes = [0; 256];
        rng.fill_bytes(&mut bytes);
        bytes[0] |= 0x80;
        BigUint::from_bytes_be(&bytes)
    };
    race("e = 65537, n of 2048 bits", || (65537u32.into(), random()));
    race("e and n of 2048 bits", || (random(), random()));
}

fn race(title: &str, draw: impl FnMut() -> (BigUint, BigUint)) {
    let invertible = |(e, n): &(BigUint, BigUint)| e < n && e.modinv(n).is_some();
    let pairs: Vec<_> = std::iter::repeat_with(draw).filter(invertible).take(PAIRS).collect();
    let finishes = |&&backend: &&_| Inverter::new(backend).invert(&pairs[0].0, &pairs[0].1).is_ok();
    let mut runners: Vec<_> =
        backends().iter().filter(finishes).map(|&backend| (backend, vec![])).collect();

    let mut peer = Vec::new();
    for _ in 0..ROUNDS {
        peer.push(time(&pairs, BigUint::modinv));
        for (backend, times) in &mut runners {
            times.push(time(&pairs, |e, n| Inverter::new(*backend).invert(e, n)));
        }
    }
    let peer = median(peer);
    println!("\n{title}\n{:<16}{peer:>10.2?}", "modinv");
    for (backend, times) in runners {
        let time = median(times);
        println!(
            "{:<16}{time:>10.2?}{:>10.3}× as fast",
            backend.name(),
            peer.div_duration_f64(time)
        );
    }
}

fn time<T>(pairs: &[(BigUint, BigUint)], call: impl Fn(&BigUint, &BigUint) -> T) -> Duration {
    let run = || pairs.iter().for_each(|(e, n)| drop(black_box(call(black_box(e), black_box(n)))));
    // One pair warms the caches after the previous runner.
    call(&pairs[0].0, &pairs[0].1);
    let start = Instant::now();
    run();
    start.elapsed() / pairs.len() as u32
}

fn median(mut times: Vec<Duration>) -> Duration {
    times.sort();
    times[times.len() / 2]
}
