use clap::builder::NonEmptyStringValueParser;
use rsalab::explain::Working;
use rsalab::format::JwtWriter;
use rsalab::present::token;
use rsalab::textbook::Half;

use crate::args::{self, Answers, Product, ResultOutput, Signing};
use crate::failure::{Failure, Result};
use crate::io::input::Input;

/// Sign a message of any size, a JSON Web Token, or numbers or text as textbooks do
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab sign --key demo.pem -i report.pdf -o report.sig
  echo hello | rsalab sign --key demo.pem --padding pkcs1 --hash sha512 --base64
  sha256sum report.pdf | rsalab sign --key demo.pem --prehashed --base64
  rsalab sign --key demo.jwk --jwt claims.json
  rsalab sign --key jwks.json --kid one --jwt claims.json --header '{\"typ\":\"at+jwt\"}'
  rsalab sign -n 91 -d 5 --int 35 --explain")]
pub(crate) struct Sign {
    #[command(flatten)]
    signing: Signing,
    #[command(flatten)]
    answers: Answers,
    #[command(flatten)]
    output: ResultOutput,
    /// Write base64 instead of raw bytes, as is always done on a terminal
    #[arg(long, conflicts_with = "textbook")]
    base64: bool,
    /// Write a whole JSON Web Token. CLAIMS is a file with a JSON object, `-` for standard input,
    /// or the object itself
    #[arg(
        long,
        value_name = "CLAIMS",
        value_hint = clap::ValueHint::FilePath,
        conflicts_with_all = [
            "input", "padding", "hash", "prehashed", "textbook", "coding", "explain", "base64"
        ]
    )]
    jwt: Option<Input>,
    /// The token's algorithm [default: the key's own alg, or RS256]
    #[arg(long, value_parser = args::token_algorithm())]
    alg: Option<&'static str>,
    /// Add the members of this JSON object to the token's header. Like CLAIMS, it may be a file
    #[arg(long, value_name = "JSON")]
    header: Option<Input>,
    /// The token's kid, which also chooses a key from a set; `thumbprint` gives the key's RFC 7638
    /// thumbprint [default: the key's own]
    #[arg(
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        value_parser = NonEmptyStringValueParser::new()
    )]
    kid: Option<String>,
}

impl Sign {
    pub(crate) fn run(self) -> Result {
        if self.jwt.is_none() && (self.alg.is_some() || self.kid.is_some() || self.header.is_some())
        {
            return Err(Failure::usage("--header, --alg and --kid are for a token").hint(
                "add --jwt CLAIMS, or choose a signature's scheme with --padding and --hash",
            ));
        }
        let message = self.jwt.as_ref().unwrap_or(&self.signing.input);
        if self.header.iter().chain([message]).any(|input| self.output.is(input)) {
            return Err(Failure::new("the signature would replace the message that it signs")
                .hint("choose another name for -o"));
        }
        let sink = self.output.open(&self.signing.key)?;
        sink.write(self.signing.blocks.explain.around(|working| match &self.jwt {
            Some(claims) => self.sign_token(claims, working),
            None => self.sign(working),
        })?)
    }

    fn sign_token(&self, claims: &Input, notices: &mut Working) -> Result<Product> {
        let source = self.signing.key.source().ok_or_else(|| {
            Failure::usage("a token is signed with a key file")
                .hint("give --key FILE; rsalab derive makes one from the numbers")
        })?;
        let source = source.preferring(self.kid.as_deref());
        let file = source.read()?;
        let key = source.private_half(&file)?;
        let writer = self.alg.iter().fold(JwtWriter::new(), |writer, alg| writer.algorithm(alg));
        let writer = match self.kid.as_deref() {
            Some("thumbprint") => writer.thumbprint(),
            Some(kid) => writer.kid(kid),
            None => writer,
        };
        let header = self.header.as_ref().map(Input::read_json).transpose()?;
        let parts = (header.as_deref().map(Vec::as_slice), &claims.read_json()?[..]);
        Ok(Product::Line(token::sign(writer, (&file, &key), parts, notices)?))
    }

    fn sign(&self, working: &mut Working) -> Result<Product> {
        let (signing, (key, alg)) = (&self.signing, self.signing.key.load(Half::Private, working)?);
        let textbook =
            signing.text.with_message(&signing.blocks, &key, working, |message, working| {
                self.answers.raise((&key, Half::Private), message, working)
            });
        if let Some(product) = textbook? {
            return Ok(product);
        }
        let bytes = signing.with_subject(&alg, working, |subject, working| {
            Ok(key.sign_padded(signing.padding(), signing.hash, subject, working)?)
        })?;
        Ok(Product::Block { bytes, base64: self.base64 })
    }
}
