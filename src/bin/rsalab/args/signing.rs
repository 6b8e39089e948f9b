//! The flags that `sign` and `verify` share.

use rsalab::explain::Working;
use rsalab::present::alg::OwnAlg;
use rsalab::present::message::{self, Subject};
use rsalab::{Hash, SignaturePadding};

use super::{BlockFlags, KeyFlags, Text, values};
use crate::advice;
use crate::failure::Result;
use crate::io::input::Input;

#[derive(Clone, Copy, clap::ValueEnum)]
enum SignaturePaddingName {
    Pss,
    Pkcs1,
}

#[derive(clap::Args)]
pub(crate) struct Signing {
    #[command(flatten)]
    pub(crate) key: KeyFlags,
    /// The signature scheme
    #[arg(long, default_value = "pss", conflicts_with = "textbook", ignore_case = true)]
    padding: SignaturePaddingName,
    /// The hash of the message
    #[arg(
        long,
        default_value = "sha256",
        conflicts_with = "textbook",
        value_parser = values::hash()
    )]
    pub(crate) hash: Hash,
    /// The message, of any size
    #[arg(
        short,
        long,
        value_name = "FILE",
        default_value = "-",
        value_hint = clap::ValueHint::FilePath
    )]
    pub(crate) input: Input,
    /// The input is the message's digest, raw or in hex
    #[arg(long, conflicts_with = "textbook")]
    prehashed: bool,
    #[command(flatten)]
    pub(crate) blocks: BlockFlags,
    #[command(flatten)]
    pub(crate) text: Text,
}

impl Signing {
    /// Hands `work` the message or its digest, after any warning that the key is for another scheme.
    pub(crate) fn with_subject<T>(
        &self,
        alg: &OwnAlg,
        notices: &mut Working,
        work: impl FnOnce(Subject<'_>, &mut Working) -> Result<T>,
    ) -> Result<T> {
        alg.warn_unless_it_signs((self.padding(), self.hash), advice::scheme, notices);
        if !self.prehashed {
            return work(Subject::Message(&mut self.input.open()?), notices);
        }
        let digest = message::digest(&self.input.read_small()?, self.hash, notices)?;
        work(Subject::Digest(&digest), notices)
    }

    pub(crate) fn padding(&self) -> SignaturePadding {
        match self.padding {
            SignaturePaddingName::Pss => SignaturePadding::Pss,
            SignaturePaddingName::Pkcs1 => SignaturePadding::Pkcs1,
        }
    }
}
