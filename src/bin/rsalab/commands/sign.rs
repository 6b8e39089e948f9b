use rsalab::textbook::{self, Message};

use crate::args::{ResultOutput, Signing};
use crate::failure::{Failure, Result};
use crate::io::output::Access;

/// Sign a message of any size, or numbers as textbooks do
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab sign --key demo.pem -i report.pdf -o report.sig
  echo hello | rsalab sign --key demo.pem --padding pkcs1 --hash sha512 --base64
  rsalab sign --key class.pem --int 35 --explain")]
pub(crate) struct Sign {
    #[command(flatten)]
    signing: Signing,
    #[command(flatten)]
    output: ResultOutput,
    /// Write base64 instead of raw bytes, as is always done on a terminal
    #[arg(long, conflicts_with = "int")]
    base64: bool,
}

impl Sign {
    pub(crate) fn run(self) -> Result {
        let (signing, source) = (&self.signing, self.signing.key.source());
        if self.output.is(&signing.input) {
            return Err(Failure::new("the signature would replace the message that it signs")
                .hint("choose another name for -o"));
        }
        let sink = self.output.open(&source)?;
        let (key, mut working) = (source.private_key()?, signing.blocks.explain.working());
        if let Some(numbers) = signing.blocks.numbers(key.public_key(), &mut working)? {
            let signatures = textbook::sign(&key, Message::Numbers(&numbers), &mut working)?;
            signing.blocks.explain.show(&working);
            return sink.numbers(&signatures, Access::Anyone);
        }
        sink.block(&key.sign(signing.padding(), signing.hash, signing.input.open()?)?, self.base64)
    }
}
