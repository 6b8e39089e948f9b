//! The flags that `encrypt` and `decrypt` share.

use rsalab::{BigUint, Hash, Oaep, Padding, PublicKey};

use super::{Explain, KeyFlags, ResultOutput, values};
use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::terminal;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum PaddingName {
    Oaep,
    Pkcs1,
    None,
}

#[derive(clap::Args)]
#[command(mut_arg("explain", |arg| arg.requires("int")))]
pub(crate) struct Cipher {
    #[command(flatten)]
    pub(crate) key: KeyFlags,
    /// `none` is textbook RSA, on blocks as long as the modulus [default: oaep]
    #[arg(long, ignore_case = true)]
    padding: Option<PaddingName>,
    /// OAEP's hash [default: sha256]
    #[arg(long, value_parser = values::hash())]
    hash: Option<Hash>,
    /// The hash for OAEP's mask [default: the same as --hash]
    #[arg(long, value_name = "HASH", value_parser = values::hash())]
    mgf1_hash: Option<Hash>,
    /// OAEP's label
    #[arg(long, value_name = "TEXT")]
    label: Option<String>,
    /// Read FILE instead of standard input
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    input: Option<Input>,
    /// Textbook RSA on this number, giving a decimal number
    #[arg(
        long,
        value_name = "NUMBER",
        value_parser = values::number(),
        allow_negative_numbers = true,
        conflicts_with_all = ["input", "label"]
    )]
    int: Option<BigUint>,
    #[command(flatten)]
    pub(crate) output: ResultOutput,
    #[command(flatten)]
    pub(crate) explain: Explain,
}

impl Cipher {
    /// The number given with `--int`, which must be below n.
    pub(crate) fn number(&self, key: &PublicKey) -> Result<Option<&BigUint>> {
        match &self.int {
            Some(_) if self.padding.is_some_and(|padding| padding != PaddingName::None) => {
                Err(Failure::usage("--int is textbook RSA, which has no padding")
                    .hint("leave out --padding"))
            }
            Some(number) if number >= key.n() => {
                let largest = crate::render::Detail::Short.text(key.n() - 1u8);
                Err(Failure::from(rsalab::Error::OutOfRange)
                    .hint(format_args!("this key takes 0 to {largest}")))
            }
            number => Ok(number.as_ref()),
        }
    }

    pub(crate) fn input(&self) -> Input {
        self.input.clone().unwrap_or_else(Input::stdin)
    }

    /// The padding, and the longest message that it allows with this key.
    pub(crate) fn padding(&self, key: &PublicKey) -> Result<(Padding, usize)> {
        let name = self.padding.unwrap_or(PaddingName::Oaep);
        if name != PaddingName::Oaep && self.label.is_some() {
            return Err(
                Failure::usage("only OAEP has a label").hint("leave out --label or --padding")
            );
        }
        if name != PaddingName::Oaep && self.hash.or(self.mgf1_hash).is_some() {
            terminal::note("only OAEP uses a hash, so this one is ignored");
        }
        let hash = self.hash.unwrap_or_default();
        let padding = match name {
            PaddingName::Oaep => Padding::Oaep(
                Oaep::new(hash)
                    .mgf1_hash(self.mgf1_hash.unwrap_or(hash))
                    .label(self.label.as_deref().unwrap_or_default()),
            ),
            PaddingName::Pkcs1 => Padding::Pkcs1,
            PaddingName::None => Padding::None,
        };
        let limit = padding.max_message_len(key).map_err(|error| {
            Failure::from(error)
                .hint("use a larger key, or textbook RSA: --int NUMBER, or --padding none")
        })?;
        Ok((padding, limit))
    }
}
