use rsalab::Error;

use crate::args::Cipher;
use crate::failure::{Failure, Result};
use crate::io::output::Access;
use crate::io::terminal;
use crate::render::explain;

/// Encrypt a short message, or a number
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo hello | rsalab encrypt --key demo.pub.pem -o hello.enc
  rsalab encrypt --key demo.pub.pem -i note.txt --base64
  rsalab encrypt --key class.pub.pem --int 65 --explain")]
pub(crate) struct Encrypt {
    #[command(flatten)]
    cipher: Cipher,
    /// Write base64 instead of raw bytes, as is always done on a terminal
    #[arg(long, conflicts_with = "int")]
    base64: bool,
}

impl Encrypt {
    pub(crate) fn run(self) -> Result {
        let (cipher, source) = (&self.cipher, self.cipher.key.source());
        let sink = cipher.output.open(&source)?;
        let key = source.public_key()?;
        if let Some(m) = cipher.number(&key)? {
            if let Some(detail) = cipher.explain.detail() {
                terminal::say(explain::encryption(&key, m, detail));
            }
            return sink.line(key.encrypt_int(m)?, Access::Anyone);
        }

        let (padding, limit) = cipher.padding(&key)?;
        let ciphertext = key.encrypt(&padding, &cipher.input().read_past(limit)?).map_err(
            |error| match error {
                Error::WrongLength { .. } => Failure::from(error)
                    .hint("put zero bytes in front of it, or give a number with --int"),
                Error::OutOfRange => {
                    Failure::from(error).hint("a block that starts with a zero byte always fits")
                }
                _ => error.into(),
            },
        )?;
        sink.block(&ciphertext, self.base64)
    }
}
