//! Measures the paper's claims, for docs/paper.md. It takes a few minutes:
//!
//! `cargo run --release --example paper_claims -- [DIRECTORY FOR THE PLOTS]`

mod race;
mod round_off;
mod small_claims;
mod step_leak;

use rand::{Rng, SeedableRng, rngs::StdRng};
use rsalab::BigUint;
use rsalab::inverse::{self, Inverter};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The paper's methods, apart from the naive search.
const METHODS: [&str; 5] = ["euclid", "stein", "gordon", "baghdad", "fraction"];

fn main() -> Result {
    let rng = &mut StdRng::seed_from_u64(1);
    small_claims::complexity(rng)?;
    let [steps, time] = race::measure()?;
    let round_off = round_off::measure(rng)?;
    small_claims::euclid_divisions(rng)?;
    small_claims::storage(rng)?;
    small_claims::small_exponents()?;
    step_leak::measure()?;

    if let Some(directory) = std::env::args().nth(1) {
        std::fs::create_dir_all(&directory)?;
        for (name, chart) in [("steps", steps), ("time", time), ("round-off", round_off)] {
            std::fs::write(
                format!("{directory}/{name}.svg"),
                rsalab::present::svg::draw(&[chart]),
            )?;
        }
    }
    Ok(())
}

/// A backend with no step budget.
fn unlimited(name: &str) -> Result<Inverter<'static>> {
    Ok(Inverter::new(inverse::backend(name)?).max_steps(u64::MAX))
}

/// A random number of exactly `bits` bits.
fn random(rng: &mut StdRng, bits: usize) -> BigUint {
    let mut bytes = vec![0; bits.div_ceil(8)];
    rng.fill_bytes(&mut bytes);
    bytes[0] |= 0x80;
    BigUint::from_bytes_be(&bytes) >> (8 * bytes.len() - bits)
}

/// `count` of the pairs from `draw` that have e < n and an inverse.
fn invertible(count: usize, draw: impl FnMut() -> (BigUint, BigUint)) -> Vec<(BigUint, BigUint)> {
    std::iter::repeat_with(draw)
        .filter(|(e, n)| e < n && e.modinv(n).is_some())
        .take(count)
        .collect()
}
