use std::ffi::OsString;

use rsalab::Verdict;
use rsalab::format::decode_block;
use rsalab::textbook::{self, Message};

use crate::args::{self, Signing};
use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::output;

/// Check a signature; if it does not match, say why and exit 1
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab verify --key demo.pub.pem --signature report.sig -i report.pdf
  rsalab verify --key demo.pub.pem --signature from-openssl.sig --padding pkcs1 < message
  rsalab verify --key class.pub.pem --int 65 --signature 588 --explain")]
pub(crate) struct Verify {
    #[command(flatten)]
    signing: Signing,
    /// The signature's file: raw, base64 or hex. With --int, its numbers
    #[arg(short, long, value_name = "FILE", required = true, num_args = 1.., value_hint = clap::ValueHint::FilePath)]
    signature: Vec<OsString>,
}

impl Verify {
    pub(crate) fn run(self) -> Result {
        let signing = &self.signing;
        let (key, mut working) =
            (signing.key.source().public_key()?, signing.blocks.explain.working());
        match (signing.blocks.numbers(&key, &mut working)?, &self.signature[..]) {
            (Some(numbers), arguments) => {
                let texts: Vec<_> =
                    arguments.iter().map(|text| text.to_string_lossy().into()).collect();
                let signatures = args::read_list("--signature", &texts, &key, &mut working)?;
                let verdict =
                    textbook::verify(&key, Message::Numbers(&numbers), &signatures, &mut working);
                signing.blocks.explain.show(&working);
                verdict?;
            }
            (None, [file]) => {
                let signature =
                    decode_block(&Input::from(file.clone()).read_small()?, key.block_len());
                let verdict = key.diagnose(
                    signing.padding(),
                    signing.hash,
                    signing.input.open()?,
                    &signature,
                )?;
                if let Verdict::Invalid(finding) = verdict {
                    return Err(Failure::new(format!("the signature does not match: {finding}")));
                }
            }
            (None, _) => {
                return Err(
                    Failure::usage("--signature takes one file").hint("-i gives the message")
                );
            }
        }
        output::print("the signature is valid")
    }
}
