//! Plugs in a method of one's own, then uses, validates and times it:
//! `cargo run --release --example own_backend`.

use rsalab::compare::Compare;
use rsalab::inverse::{self, Backend, Inverse, InverseError, Problem};
use rsalab::roundtrip::RoundTrip;
use rsalab::{BigUint, KeyGen};

/// For a prime e, Fermat's little theorem gives n⁻¹ = n^(e − 2) mod e, and so the k that makes
/// d = (1 + k·n)/e whole.
struct Fermat;

impl Backend for Fermat {
    fn name(&self) -> &str {
        "fermat"
    }

    fn invert(&self, problem: &Problem<'_>) -> Result<Inverse, InverseError> {
        let (e, n) = (problem.e(), problem.n());
        let k = e - n.modpow(&(e - 2u8), e);
        let numerator = k * n + 1u8;
        if &numerator % e != BigUint::ZERO {
            return Err(InverseError::Declined("e must be a prime that does not divide n".into()));
        }
        Ok(Inverse::new(numerator / e, None))
    }
}

fn main() -> rsalab::Result<()> {
    let key = KeyGen::new().exponent(65537).backend(&Fermat).generate()?.key;
    println!("made a {}-bit key", key.public_key().bits());

    // This is an error if the backend is wrong on any key.
    let outcome = RoundTrip::new().backends(&[&Fermat]).validate()?.remove(0);
    println!("round trip: {} keys passed, {} declined", outcome.keys, outcome.declined);

    let rivals = [&Fermat, inverse::backend("euclid")?];
    for row in Compare::new().exponents(&[65537.into()]).backends(&rivals).run()? {
        if let Some(measured) = row.measurement {
            println!("{:<8}{:>8.0} ns{:>7.2}×", row.backend, measured.median_ns, measured.ratio);
        }
    }
    Ok(())
}
