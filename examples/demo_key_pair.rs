//! Prints a key pair that is the same on every machine: `cargo run --example demo_key_pair`.

use rsalab::{KeyGen, Seed};

fn main() -> rsalab::Result<()> {
    let key = KeyGen::new().exponent(65537).seed(Seed::from_text("example")).generate()?.key;
    print!("{}{}", *key.to_pem(), key.public_key().to_pem());
    Ok(())
}
