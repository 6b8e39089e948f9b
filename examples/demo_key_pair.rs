//! Prints a key pair that is the same on every machine: `cargo run --example demo_key_pair`.

use std::io::Write;

use rsalab::format::KeyWriter;
use rsalab::{KeyGen, Seed};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let key = KeyGen::new().exponent(65537).seed(Seed::from_text("example")).generate()?.key;

    let (pem, mut out) = (KeyWriter::default(), std::io::stdout());
    out.write_all(&pem.private_key(&key)?)?;
    out.write_all(&pem.public_key(key.public_key())?)?;
    Ok(())
}
