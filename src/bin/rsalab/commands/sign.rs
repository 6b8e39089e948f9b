use crate::args::{ResultOutput, Signing};
use crate::failure::{Failure, Result};

/// Sign a message of any size
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab sign --key demo.pem -i report.pdf -o report.sig
  echo hello | rsalab sign --key demo.pem --padding pkcs1 --hash sha512 --base64")]
pub(crate) struct Sign {
    #[command(flatten)]
    signing: Signing,
    #[command(flatten)]
    output: ResultOutput,
    /// Write base64 instead of raw bytes, as is always done on a terminal
    #[arg(long)]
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
        let signature =
            source.private_key()?.sign(signing.padding(), signing.hash, signing.input.open()?)?;
        sink.block(&signature, self.base64)
    }
}
