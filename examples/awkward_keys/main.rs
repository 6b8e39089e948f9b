//! Finds the keys in `keys/awkward/` again from seeds, and makes test vectors for them:
//!
//! `cargo run --release --example awkward_keys -- DIRECTORY`
//!
//! The keys are the same in every run. Most paddings are random, so the vectors are not.

mod shapes;
mod vectors;

use std::fs;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let directory: PathBuf =
        std::env::args_os().nth(1).ok_or("name a directory for the keys")?.into();
    fs::create_dir_all(&directory)?;
    let keys = shapes::all()?;
    for (name, key) in &keys {
        fs::write(directory.join(format!("{name}.pem")), key.to_pem().as_bytes())?;
    }
    fs::write(directory.join("vectors.json"), format!("{:#}\n", vectors::all(&keys)?))?;
    println!("wrote {} keys and vectors.json to {}", keys.len(), directory.display());
    Ok(())
}
