//! Loading the key that a command uses.

use std::path::Path;

use rsalab::format::KeyFile;
use rsalab::{Error, PrivateKey, PublicKey};

use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::{progress, terminal};

#[derive(clap::Args)]
pub(crate) struct KeyFlags {
    /// The key, in any supported format; a private key also serves as a public one
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    key: Input,
    #[command(flatten)]
    unlock: Unlock,
}

impl KeyFlags {
    pub(crate) fn source(&self) -> KeySource<'_> {
        self.unlock.source(&self.key)
    }
}

#[derive(clap::Args)]
pub(crate) struct Unlock {
    /// Take an encrypted key's passphrase from the first line of FILE, instead of asking
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    passphrase_file: Option<Input>,
}

impl Unlock {
    pub(crate) fn source<'a>(&'a self, file: &'a Input) -> KeySource<'a> {
        KeySource { file, passphrase_file: self.passphrase_file.as_ref() }
    }
}

/// A key file and the means to open it.
pub(crate) struct KeySource<'a> {
    file: &'a Input,
    passphrase_file: Option<&'a Input>,
}

impl KeySource<'_> {
    pub(crate) fn read(&self) -> Result<KeyFile> {
        let bytes = self.file.read_small()?;
        let file = match progress::spinner("Reading the key", || KeyFile::read(&bytes)) {
            Err(Error::PassphraseRequired)
                if self.passphrase_file.is_some() || terminal::can_prompt() =>
            {
                let ask = || terminal::ask_passphrase(&format!("Passphrase for {}: ", self.file));
                let passphrase = self.passphrase_file.map_or_else(ask, Input::read_passphrase)?;
                progress::spinner("Decrypting the key", || {
                    KeyFile::read_with_passphrase(&bytes, &passphrase)
                })
            }
            other => other,
        }
        .map_err(|error| self.failure(error))?;
        for warning in file.warnings() {
            terminal::labelled("warning", format_args!("{}: {warning}", self.file));
        }
        Ok(file)
    }

    pub(crate) fn private_key(&self) -> Result<PrivateKey> {
        self.check(&self.read()?, KeyFile::private_key)
    }

    pub(crate) fn public_key(&self) -> Result<PublicKey> {
        self.check(&self.read()?, KeyFile::public_key)
    }

    /// Runs a check of the key, which takes seconds for the largest.
    pub(crate) fn check<T>(
        &self,
        file: &KeyFile,
        check: impl FnOnce(&KeyFile) -> rsalab::Result<T>,
    ) -> Result<T> {
        progress::spinner("Checking the key", || check(file)).map_err(|error| self.failure(error))
    }

    /// Refuses an output that is the key or its passphrase. `--force` does not lift this.
    pub(crate) fn protect(&self, output: Option<&Path>) -> Result {
        match output {
            Some(path)
                if self.file.is(path) || self.passphrase_file.is_some_and(|file| file.is(path)) =>
            {
                Err(Failure::new("writing here would destroy this command's own key or passphrase")
                    .about(path.display())
                    .hint("choose another name for -o"))
            }
            _ => Ok(()),
        }
    }

    fn failure(&self, error: Error) -> Failure {
        Failure::from(error).about(self.file)
    }
}
