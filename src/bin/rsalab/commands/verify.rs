use rsalab::format::decode_block;

use crate::args::Signing;
use crate::failure::Result;
use crate::io::input::Input;
use crate::io::output;

/// Check a signature; exit 1 if it does not match
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab verify --key demo.pub.pem --signature report.sig -i report.pdf
  rsalab verify --key demo.pub.pem --signature from-openssl.sig --padding pkcs1 < message")]
pub(crate) struct Verify {
    #[command(flatten)]
    signing: Signing,
    /// The signature: raw, base64 or hex
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    signature: Input,
}

impl Verify {
    pub(crate) fn run(self) -> Result {
        let signing = &self.signing;
        let key = signing.key.source().public_key()?;
        let signature = decode_block(&self.signature.read_small()?, key.block_len());
        key.verify(signing.padding(), signing.hash, signing.input.open()?, &signature)?;
        output::print("the signature is valid")
    }
}
