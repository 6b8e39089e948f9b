use std::ffi::OsString;

use rsalab::explain::Working;
use rsalab::format::{Token, Wanted};
use rsalab::present::message::{self, Mismatch};
use rsalab::present::token;
use rsalab::textbook::{AnyKey, Half};

use crate::advice;
use crate::args::{self, Signing};
use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::{output, terminal};

/// Check a signature; if it does not match, say why and exit 1
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab verify --key demo.pub.pem --signature report.sig -i report.pdf
  rsalab verify --key demo.pub.pem --signature from-openssl.sig --padding pkcs1 < message
  rsalab verify --key jwks.json --jwt token.txt
  rsalab verify -n 3233 -e 17 --int 65 --signature 588 --explain")]
pub(crate) struct Verify {
    #[command(flatten)]
    signing: Signing,
    /// The signature's file: raw, base64 or hex. With --int or --text, its numbers
    #[arg(
        short,
        long,
        value_name = "FILE",
        required_unless_present = "jwt",
        num_args = 1..,
        value_hint = clap::ValueHint::FilePath
    )]
    signature: Vec<OsString>,
    /// Check the signature of this whole token, and not its claims; its kid chooses from a set
    #[arg(
        long,
        value_name = "FILE",
        value_hint = clap::ValueHint::FilePath,
        conflicts_with_all = [
            "signature", "input", "padding", "hash", "prehashed", "textbook", "coding", "explain"
        ]
    )]
    jwt: Option<Input>,
}

impl Verify {
    pub(crate) fn run(self) -> Result {
        self.signing.blocks.explain.around(|working| match &self.jwt {
            Some(token) => self.verify_token(token, working),
            None => self.verify(working),
        })?;
        if self.jwt.is_some() {
            terminal::note(
                "only the signature was checked: the claims, such as the expiry and the audience, \
                 were not judged",
            );
        }
        output::print("the signature is valid")
    }

    fn verify(&self, working: &mut Working) -> Result {
        let (signing, (key, alg)) = (&self.signing, self.signing.key.load(Half::Public, working)?);
        let textbook =
            signing.text.with_message(&signing.blocks, &key, working, |message, working| {
                let texts: Vec<_> =
                    self.signature.iter().map(|text| text.to_string_lossy().into()).collect();
                Ok(key.verify(
                    message,
                    &args::read_list("--signature", &texts, &key, working)?,
                    working,
                )?)
            });
        let file = match (textbook?, &self.signature[..]) {
            (Some(()), _) => return Ok(()),
            (None, [file]) => Input::from(file.clone()),
            (None, _) => {
                return Err(
                    Failure::usage("--signature takes one file").hint("-i gives the message")
                );
            }
        };
        let signature = message::signature(&file.read_small()?, &key, working)
            .map_err(|refusal| Failure::from(refusal).about(&file))?;
        signing.with_subject(&alg, working, |subject, working| {
            judge(key.verify_padded(
                (signing.padding(), signing.hash),
                subject,
                &signature,
                advice::settings,
                working,
            )?)
        })
    }

    fn verify_token(&self, file: &Input, notices: &mut Working) -> Result {
        let token =
            Token::read(&file.read_small()?).map_err(|error| Failure::from(error).about(file))?;
        let key: AnyKey = match self.signing.key.source() {
            None => self.signing.key.load(Half::Public, notices)?.0,
            Some(source) => {
                let keys = source.read_keys(Wanted::All)?.keys;
                (&source.public_half(
                    token.choose(&keys, notices).map_err(|error| source.failure(error))?,
                )?)
                    .into()
            }
        };
        judge(token::verify(&token, &key, notices)?)
    }
}

fn judge(mismatch: Option<Mismatch>) -> Result {
    mismatch.map(Failure::new).map_or(Ok(()), Err)
}
