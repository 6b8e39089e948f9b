//! Loading the key that a command uses.

use std::ffi::OsString;
use std::fmt::Display;
use std::path::Path;

use rsalab::format::{KeyFile, KeyReader};
use rsalab::{Error, PrivateKey, PublicKey, Zeroizing};

use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::{progress, prompt, terminal};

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
    /// Choose among several keys in the file: by kid or comment, or by number from 1
    #[arg(long, value_name = "KID|NUMBER", allow_hyphen_values = true)]
    select: Option<String>,
}

impl Unlock {
    pub(crate) fn source<'a>(&'a self, file: &'a Input) -> KeySource<'a> {
        KeySource { file, unlock: self }
    }
}

/// A key file and the means to open it.
pub(crate) struct KeySource<'a> {
    file: &'a Input,
    unlock: &'a Unlock,
}

impl KeySource<'_> {
    pub(crate) fn read(&self) -> Result<KeyFile> {
        Ok(self.read_with(|reader, bytes| Ok(vec![reader.read(bytes)?]))?.remove(0))
    }

    /// Every key, unless one was selected.
    pub(crate) fn read_all(&self) -> Result<Vec<KeyFile>> {
        self.read_with(KeyReader::read_all)
    }

    fn read_with(
        &self,
        read: fn(&KeyReader, &[u8]) -> rsalab::Result<Vec<KeyFile>>,
    ) -> Result<Vec<KeyFile>> {
        let (bytes, reader) =
            (self.file.read_small()?, KeyReader::new().select(self.unlock.select.as_deref()));
        let mut outcome = progress::spinner("Reading the key", || read(&reader, &bytes));
        if matches!(outcome, Err(Error::PassphraseRequired)) {
            for passphrase in self.passphrases()? {
                outcome = progress::spinner("Decrypting the key", || {
                    read(&reader.clone().passphrase(&passphrase), &bytes)
                });
                if !matches!(outcome, Err(Error::WrongPassphrase)) {
                    break;
                }
            }
        }
        let files = outcome.map_err(|error| self.failure(error))?;
        files.iter().flat_map(KeyFile::warnings).for_each(|warning| self.warn(warning));
        Ok(files)
    }

    /// The forms that the passphrase may have had when the key was written.
    fn passphrases(&self) -> Result<Vec<Zeroizing<Vec<u8>>>> {
        let mut forms = match &self.unlock.passphrase_file {
            Some(file) => file.read_passphrase_forms()?.into(),
            None if prompt::is_possible() => {
                let typed = prompt::passphrase(&format!("Passphrase for {}: ", self.file))?;
                // The key may have been written through a prompt that drops control characters.
                let printable =
                    typed.iter().copied().filter(|byte| !byte.is_ascii_control()).collect();
                vec![typed, Zeroizing::new(printable)]
            }
            None => Vec::new(),
        };
        forms.dedup();
        Ok(forms)
    }

    pub(crate) fn private_key(&self) -> Result<PrivateKey> {
        self.private_half(&self.read()?)
    }

    pub(crate) fn public_key(&self) -> Result<PublicKey> {
        self.public_half(&self.read()?)
    }

    pub(crate) fn private_half(&self, file: &KeyFile) -> Result<PrivateKey> {
        match progress::spinner("Checking the key", || file.private_key()) {
            Err(error @ Error::InvalidKey(_)) => Err(self.failure(error).hint(self.repair_hint())),
            outcome => outcome.map_err(|error| self.failure(error)),
        }
    }

    /// n and e, even if the private numbers beside them are wrong.
    pub(crate) fn public_half(&self, file: &KeyFile) -> Result<PublicKey> {
        let key = PublicKey::new(file.n().clone(), file.e().clone())
            .map_err(|error| self.failure(error))?;
        if let Err(error) = progress::spinner("Checking the key", || file.public_key()) {
            self.warn(format_args!("{error}; only n and e are used; {}", self.repair_hint()));
        }
        Ok(key)
    }

    pub(crate) fn repair_hint(&self) -> String {
        let select = self
            .unlock
            .select
            .as_ref()
            .map(|name| format!(" --select {}", Input::from(OsString::from(name)).quoted()));
        format!(
            "to rebuild it from the numbers that agree, run: rsalab convert {}{} --repair",
            self.file.quoted(),
            select.unwrap_or_default()
        )
    }

    pub(crate) fn warn(&self, warning: impl Display) {
        terminal::warn(format_args!("{}: {warning}", self.file));
    }

    /// Refuses an output that is the key or its passphrase. `--force` does not lift this.
    pub(crate) fn protect(&self, output: Option<&Path>) -> Result {
        match output {
            Some(path)
                if self.file.is(path)
                    || self.unlock.passphrase_file.as_ref().is_some_and(|file| file.is(path)) =>
            {
                Err(Failure::new("writing here would destroy this command's own key or passphrase")
                    .about(path.display())
                    .hint("choose another name for -o"))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn failure(&self, error: Error) -> Failure {
        Failure::from(error).about(self.file)
    }
}
