//! Where a ciphertext, a signature or a decrypted message goes.

use std::path::PathBuf;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use rsalab::{BigUint, Zeroizing};

use super::{GivenVerdict, KeyFlags};
use crate::failure::Result;
use crate::io::input::Input;
use crate::io::output::{Access, Destination, Existing};
use crate::io::terminal;

#[derive(clap::Args)]
pub(crate) struct ResultOutput {
    /// Write to FILE instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace FILE even if it holds some other key
    #[arg(long)]
    force: bool,
}

impl ResultOutput {
    pub(crate) fn is(&self, input: &Input) -> bool {
        self.output.as_deref().is_some_and(|path| input.is(path))
    }

    pub(crate) fn open(&self, key: &KeyFlags) -> Result<Sink> {
        key.protect(self.output.as_deref())?;
        Destination::new(
            self.output.as_deref(),
            Existing::ReplaceUnlessKey.unless_forced(self.force),
        )
        .map(Sink)
    }
}

/// What a command gives, which is written once its working has been shown.
pub(crate) enum Product {
    /// A result of textbook RSA, with the verdict on any answer that was given.
    Marked(Box<Product>, GivenVerdict),
    /// In decimal, on one line.
    Numbers(Vec<BigUint>, Access),
    /// A token.
    Line(String),
    /// A ciphertext or signature: raw, unless base64 is asked for or a terminal needs it.
    Block { bytes: Vec<u8>, base64: bool },
    /// A decrypted message: exactly as it was, unless a terminal would take it for commands.
    Message(Zeroizing<Vec<u8>>),
}

pub(crate) struct Sink(Destination);

impl Sink {
    pub(crate) fn write(&self, product: Product) -> Result {
        match product {
            Product::Marked(product, verdict) => self.write(*product).and(verdict.exit()),
            Product::Numbers(numbers, access) => {
                self.line(Vec::from_iter(numbers.iter().map(BigUint::to_string)).join(" "), access)
            }
            Product::Line(text) => self.line(text, Access::Anyone),
            Product::Block { bytes, base64 } if base64 || self.0.is_terminal() => {
                self.line(STANDARD.encode(bytes), Access::Anyone)
            }
            Product::Block { bytes, .. } => self.0.write(&bytes, Access::Anyone),
            Product::Message(bytes) => self.message(&bytes),
        }
    }

    fn line(&self, text: impl std::fmt::Display, access: Access) -> Result {
        self.0.write_line(text, access)
    }

    fn message(&self, bytes: &[u8]) -> Result {
        if !self.0.is_terminal() {
            return self.0.write(bytes, Access::Owner);
        }
        match str::from_utf8(bytes) {
            Ok(text) if text.lines().all(|line| line.split('\t').all(terminal::is_safe)) => {
                self.line(text.strip_suffix('\n').unwrap_or(text), Access::Owner)
            }
            _ => {
                terminal::note(
                    "the message is binary, so here it is in base64; -o FILE saves the bytes",
                );
                self.line(STANDARD.encode(bytes), Access::Owner)
            }
        }
    }
}
