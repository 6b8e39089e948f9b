//! Loading the key that a command uses.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use rsalab::explain::Working;
use rsalab::format::{Contents, KeyFile, KeyReader, Wanted};
use rsalab::present::{Advised, keys, token};
use rsalab::{Advice, Error, PrivateKey, PublicKey, Zeroizing};

use crate::advice;
use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::lock::lock;
use crate::io::{progress, prompt, terminal};

#[derive(clap::Args)]
pub(crate) struct Unlock {
    /// Take an encrypted key's passphrase from the first line of FILE, instead of asking
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    passphrase_file: Option<Input>,
    /// Choose among several keys in the file: by kid, comment or alias, or by number from 1
    #[arg(long, value_name = "KID|NUMBER", allow_hyphen_values = true)]
    select: Option<String>,
    /// The outputs that must not be the key. A key from a pipe is known only once it has been read.
    #[arg(skip)]
    protected: Mutex<Vec<PathBuf>>,
}

impl Unlock {
    pub(crate) fn source<'a>(&'a self, file: &'a Input) -> KeySource<'a> {
        KeySource { file, unlock: self, kid: None }
    }

    /// The flags that were given, ready to be pasted into a shell.
    pub(crate) fn flags(&self) -> Option<String> {
        let file = self
            .passphrase_file
            .iter()
            .map(|file| format!("--passphrase-file {}", file.argument()));
        let select = self.select.iter().map(|text| format!("--select {}", terminal::quoted(text)));
        file.chain(select).reduce(|a, b| format!("{a} {b}"))
    }
}

/// A key file and the means to open it.
pub(crate) struct KeySource<'a> {
    file: &'a Input,
    unlock: &'a Unlock,
    kid: Option<&'a str>,
}

impl<'a> KeySource<'a> {
    /// Without `--select`, takes the private JWK with this `kid`, if the file has one.
    pub(crate) fn preferring(self, kid: Option<&'a str>) -> Self {
        Self { kid, ..self }
    }

    pub(crate) fn read(&self) -> Result<KeyFile> {
        Ok(self.read_keys(Wanted::One)?.keys.remove(0))
    }

    /// With [`Wanted::All`], every key unless one was selected.
    pub(crate) fn read_keys(&self, wanted: Wanted) -> Result<Contents> {
        let bytes = self.file.read_small()?;
        let is_copy = |path: &&PathBuf| {
            let has_its_length = path
                .metadata()
                .is_ok_and(|file| file.is_file() && file.len() == bytes.len() as u64);
            has_its_length && std::fs::read(path).is_ok_and(|own| Zeroizing::new(own) == bytes)
        };
        if let Some(path) =
            lock(&self.unlock.protected).iter().find(is_copy).filter(|_| self.file.is_stream())
        {
            return Err(destroys(path));
        }
        let preferred = || self.kid.filter(|kid| token::has_signing_key(&bytes, kid));
        let reader = KeyReader::new().select(self.unlock.select.as_deref().or_else(preferred));
        let read = |doing, reader: &_| {
            self.step(doing, |notices| keys::read(reader, &bytes, wanted, notices))
        };
        let is = |outcome: &std::result::Result<_, Advised>, error| {
            outcome.as_ref().is_err_and(|refusal| refusal.error == error)
        };
        let mut outcome = read("Reading the key", &reader);
        if is(&outcome, Error::PassphraseRequired) {
            for passphrase in self.passphrases()? {
                outcome = read("Decrypting the key", &reader.clone().passphrase(&passphrase));
                if !is(&outcome, Error::WrongPassphrase) {
                    break;
                }
            }
        }
        outcome.map_err(|refusal| self.failure(refusal))
    }

    /// Does something to the key that may be slow, and then gives its notices.
    pub(crate) fn step<T>(&self, doing: &str, work: impl FnOnce(&mut Working) -> T) -> T {
        let mut notices = Working::notices_only();
        let outcome = progress::spinner(doing, || work(&mut notices));
        terminal::notices_with(&notices, &format!("{}: ", self.file), |advice| self.words(advice));
        outcome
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

    pub(crate) fn private_half(&self, file: &KeyFile) -> Result<PrivateKey> {
        self.step("Checking the key", |_| keys::private_half(file))
            .map_err(|error| self.failure(error))
    }

    pub(crate) fn public_half(&self, file: &KeyFile) -> Result<PublicKey> {
        let key = self.step("Checking the key", |notices| keys::public_half(file, notices));
        key.map_err(|error| self.failure(error))
    }

    /// Advice on this very file.
    pub(crate) fn words(&self, advice: &Advice) -> String {
        if *advice != Advice::Repair {
            return advice::words(advice);
        }
        let file = self.file.argument();
        let select = self.unlock.flags().map(|text| format!(" {text}")).unwrap_or_default();
        format!(
            "to rebuild it from the numbers that agree, run: rsalab convert {file}{select} --repair"
        )
    }

    pub(crate) fn warn(&self, warning: impl Display) {
        terminal::warn(format_args!("{}: {warning}", self.file));
    }

    /// Refuses an output that is the key or its passphrase. `--force` does not lift this.
    pub(crate) fn protect(&self, output: Option<&Path>) -> Result {
        lock(&self.unlock.protected).extend(output.map(Into::into));
        self.protect_by_name(output)
    }

    /// Like [`protect`](Self::protect), for a command that keeps a backup of a key that came by a pipe.
    pub(crate) fn protect_by_name(&self, output: Option<&Path>) -> Result {
        let is_own = |path: &&Path| {
            self.unlock.passphrase_file.iter().chain([self.file]).any(|file| file.is(path))
        };
        output.filter(is_own).map_or(Ok(()), |path| Err(destroys(path)))
    }

    pub(crate) fn failure(&self, refusal: impl Into<Advised>) -> Failure {
        let Advised { error, advice, .. } = refusal.into();
        let hints = advice.iter().map(|advice| self.words(advice)).collect();
        Failure { hints, ..Failure::from(error).about(self.file) }
    }
}

fn destroys(path: &Path) -> Failure {
    Failure::new("writing here would destroy this command's own key or passphrase")
        .about(path.display())
        .hint("choose another name for -o")
}
