//! The flags that `sign` and `verify` share.

use rsalab::{Hash, SignaturePadding};

use super::{Blocks, KeyFlags, values};
use crate::io::input::Input;

#[derive(Clone, Copy, clap::ValueEnum)]
enum PaddingName {
    Pss,
    Pkcs1,
}

#[derive(clap::Args)]
pub(crate) struct Signing {
    #[command(flatten)]
    pub(crate) key: KeyFlags,
    /// The signature scheme
    #[arg(long, default_value = "pss", conflicts_with = "int", ignore_case = true)]
    padding: PaddingName,
    /// The hash of the message
    #[arg(long, default_value = "sha256", conflicts_with = "int", value_parser = values::hash())]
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
    #[command(flatten)]
    pub(crate) blocks: Blocks,
}

impl Signing {
    pub(crate) fn padding(&self) -> SignaturePadding {
        match self.padding {
            PaddingName::Pss => SignaturePadding::Pss,
            PaddingName::Pkcs1 => SignaturePadding::Pkcs1,
        }
    }
}
