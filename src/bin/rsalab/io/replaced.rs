//! The file that `convert` is about to replace. Its bytes decide whether it gets a backup.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rsalab::Zeroizing;
use rsalab::format::{KeyFile, KeyReader, MAX_FILE_LEN};

use super::output::Destination;
use super::{backup, terminal};
use crate::failure::Result;

pub(crate) struct Replaced<'a> {
    path: &'a Path,
    bytes: Zeroizing<Vec<u8>>,
    /// Those of its keys that need no passphrase.
    keys: Vec<KeyFile>,
    /// What it has that the new file will not, once a key has been found in it.
    loss: Option<Loss>,
    has_plain_private_key: bool,
}

#[derive(Clone, Copy)]
enum Loss {
    /// Comments, other keys or anything else.
    Unknown,
    PrivateKey,
}

impl<'a> Replaced<'a> {
    /// `None` unless the destination is an existing file that could be a key file.
    pub(crate) fn at(destination: &'a Destination) -> Option<Self> {
        let Destination::File { path, replace: true } = destination else { return None };
        let mut bytes = Zeroizing::new(Vec::new());
        File::open(path).ok()?.take(MAX_FILE_LEN as u64 + 1).read_to_end(&mut bytes).ok()?;
        let keys = KeyReader::new().read_all(&bytes).unwrap_or_default();
        if bytes.len() <= MAX_FILE_LEN {
            Some(Self { path, bytes, keys, loss: None, has_plain_private_key: false })
        } else {
            None
        }
    }

    /// Takes note that the key of `file` is being written here. It returns this file's own copy of that
    /// key, if it has one.
    pub(crate) fn receive(&mut self, file: &KeyFile, writes_private: bool) -> Option<KeyFile> {
        let same_key = || {
            self.keys.iter().filter(|own| own.n() == file.n()).max_by_key(|own| own.is_private())
        };
        let own = if file.is_from(&self.bytes) { file } else { same_key()? }.clone();
        self.has_plain_private_key |= own.is_private() && !own.is_encrypted();
        if own.is_private() && !writes_private {
            self.loss = Some(Loss::PrivateKey);
        } else if self.loss.is_none() && !own.is_alone() {
            self.loss = Some(Loss::Unknown);
        }
        Some(own)
    }

    /// Keeps a backup, if writing `new` would lose something.
    pub(crate) fn protect(&self, new: &[u8], new_is_encrypted: bool) -> Result {
        let Some(loss) = self.loss.filter(|_| *self.bytes != new) else { return Ok(()) };
        let (path, backup) = (self.path.display(), backup::keep(self.path, &self.bytes)?);
        terminal::warn(match loss {
            Loss::Unknown => format!(
                "{path} may have held more than the key, since writing the key again \
                 does not give the same file"
            ),
            Loss::PrivateKey => {
                format!("{path} held the private key, and now has only its public half")
            }
        });
        terminal::note(format_args!("the original is kept as {}", backup.display()));
        if new_is_encrypted && self.has_plain_private_key {
            terminal::warn(format_args!(
                "{} holds the key unencrypted; delete it once you have checked the new file",
                backup.display()
            ));
        }
        Ok(())
    }
}
