use rsalab::explain::Working;
use rsalab::textbook::Half;

use crate::args::{Product, ResultOutput, Signing};
use crate::failure::{Failure, Result};
use crate::io::output::Access;

/// Sign a message of any size, or numbers or text as textbooks do
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab sign --key demo.pem -i report.pdf -o report.sig
  echo hello | rsalab sign --key demo.pem --padding pkcs1 --hash sha512 --base64
  sha256sum report.pdf | rsalab sign --key demo.pem --prehashed --base64
  rsalab sign -n 91 -d 5 --int 35 --explain")]
pub(crate) struct Sign {
    #[command(flatten)]
    signing: Signing,
    #[command(flatten)]
    output: ResultOutput,
    /// Write base64 instead of raw bytes, as is always done on a terminal
    #[arg(long, conflicts_with = "textbook")]
    base64: bool,
}

impl Sign {
    pub(crate) fn run(self) -> Result {
        if self.output.is(&self.signing.input) {
            return Err(Failure::new("the signature would replace the message that it signs")
                .hint("choose another name for -o"));
        }
        let sink = self.output.open(&self.signing.key)?;
        sink.write(self.signing.blocks.explain.around(|working| self.sign(working))?)
    }

    fn sign(&self, working: &mut Working) -> Result<Product> {
        let (signing, key) = (&self.signing, self.signing.key.load(Half::Private, working)?);
        let textbook =
            signing.text.with_message(&signing.blocks, &key, working, |message, working| {
                Ok(key.sign(message, working)?)
            });
        if let Some(signatures) = textbook? {
            return Ok(Product::Numbers(signatures, Access::Anyone));
        }
        let bytes = signing.with_subject(working, |subject, working| {
            Ok(key.sign_padded(signing.padding(), signing.hash, subject, working)?)
        })?;
        Ok(Product::Block { bytes, base64: self.base64 })
    }
}
