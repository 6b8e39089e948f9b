//! Encrypts and decrypts one message, then validates every backend the same way:
//! `cargo run --example round_trip`.

use rsalab::roundtrip::RoundTrip;
use rsalab::{KeyGen, Padding};

fn main() -> rsalab::Result<()> {
    let key = KeyGen::new().generate()?.key;

    let oaep = Padding::default();
    let ciphertext = key.public_key().encrypt(&oaep, b"attack at dawn")?;
    let message = key.decrypt(&oaep, &ciphertext)?;
    println!("{} bytes decrypt to {:?}\n", ciphertext.len(), String::from_utf8_lossy(&message));

    for outcome in RoundTrip::new().validate()? {
        println!("{:<16}{} on {} keys", outcome.backend, outcome.status, outcome.keys);
    }
    Ok(())
}
