use rsalab::Error;
use rsalab::textbook::{self, Message};

use crate::args::Cipher;
use crate::failure::{Failure, Result};
use crate::io::output::Access;

/// Encrypt a short message, or numbers or text as textbooks do
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo hello | rsalab encrypt --key demo.pub.pem -o hello.enc
  rsalab encrypt --key demo.pub.pem -i note.txt --base64
  rsalab encrypt --key class.pub.pem --int 65 --explain
  rsalab encrypt --key class.pub.pem --text 'MEET AT NOON' --alphabet a1 --explain")]
#[command(mut_arg("alphabet", |arg| arg.requires("textbook").conflicts_with("int")))]
#[command(mut_arg("block", |arg| arg.requires("textbook").conflicts_with("int")))]
pub(crate) struct Encrypt {
    #[command(flatten)]
    cipher: Cipher,
    /// Textbook RSA on this text, giving a number for each block
    #[arg(long, group = "textbook", allow_hyphen_values = true)]
    text: Option<String>,
    /// Write base64 instead of raw bytes, as is always done on a terminal
    #[arg(long, conflicts_with = "textbook")]
    base64: bool,
}

impl Encrypt {
    pub(crate) fn run(self) -> Result {
        let (cipher, source) = (&self.cipher, self.cipher.key.source());
        let sink = cipher.output.open(&source)?;
        let key = source.public_key()?;
        let mut working = cipher.blocks.explain.working();
        let numbers = cipher.blocks.numbers(&key, &mut working)?;
        let text = self.text.as_deref().map(|text| Message::Text(text, cipher.letters.coding()));
        if let Some(message) = text.or(numbers.as_deref().map(Message::Numbers)) {
            cipher.forbid_padding()?;
            let blocks = textbook::encrypt(&key, message, &mut working)?;
            cipher.blocks.explain.show(&working);
            return sink.numbers(&blocks, Access::Anyone);
        }

        let (padding, limit) = cipher.padding(&key, "--text TEXT")?;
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
