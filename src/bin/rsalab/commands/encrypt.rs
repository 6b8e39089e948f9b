use rsalab::Error;
use rsalab::explain::Working;
use rsalab::textbook::Half;

use crate::args::{Cipher, Product, Text};
use crate::failure::{Failure, Result};

/// Encrypt a short message, or numbers or text as textbooks do
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo hello | rsalab encrypt --key demo.pub.pem -o hello.enc
  rsalab encrypt --key demo.pub.pem -i note.txt --base64
  rsalab encrypt -n 391 -e 5 --int 15 --explain
  rsalab encrypt -n 3233 -e 17 --int 65 --answer 887
  rsalab encrypt -n 3233 -e 17 --text 'MEET AT NOON' --alphabet a1 --explain")]
pub(crate) struct Encrypt {
    #[command(flatten)]
    cipher: Cipher,
    #[command(flatten)]
    text: Text,
    /// Write base64 instead of raw bytes, as is always done on a terminal
    #[arg(long, conflicts_with = "textbook")]
    base64: bool,
}

impl Encrypt {
    pub(crate) fn run(self) -> Result {
        let sink = self.cipher.output.open(&self.cipher.key)?;
        sink.write(self.cipher.blocks.explain.around(|working| self.encrypt(working))?)
    }

    fn encrypt(&self, working: &mut Working) -> Result<Product> {
        let (cipher, (key, alg)) = (&self.cipher, self.cipher.key.load(Half::Public, working)?);
        let textbook = self.text.with_message(&cipher.blocks, &key, working, |message, working| {
            cipher.forbid_padding()?;
            cipher.answers.raise((&key, Half::Public), message, working)
        });
        if let Some(product) = textbook? {
            return Ok(product);
        }
        let (padding, limit) = cipher.padding((&key, &alg), "--text TEXT", working)?;
        let message = cipher.input().read_past(limit)?;
        let bytes =
            key.encrypt_padded(&padding, &message, working).map_err(|error| match error {
                Error::WrongLength { .. } => Failure::from(error)
                    .hint("put zero bytes in front of it, or give a number with --int"),
                Error::OutOfRange => {
                    Failure::from(error).hint("a block that starts with a zero byte always fits")
                }
                _ => error.into(),
            })?;
        Ok(Product::Block { bytes, base64: self.base64 })
    }
}
