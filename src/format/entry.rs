//! What a reader comes back with.

use super::refusal::Refusal;
use super::{KeyFile, Secret};
use crate::error::Result;

/// One thing in a file that is, or was meant to be, a key.
pub(super) struct Entry {
    pub(super) content: Content,
    /// Whether it is in a certificate or a request, which counts only where no key stands alone.
    pub(super) certified: bool,
}

pub(super) enum Content {
    Key(Box<KeyFile>),
    /// Opening one is slow, so it waits until the search is over.
    Locked {
        /// Tells one locked key from another.
        ciphertext: Secret,
        open: Opener,
    },
    Refused(Refusal),
}

/// Takes a passphrase.
type Opener = Box<dyn Fn(&[u8]) -> Result<KeyFile>>;

impl Entry {
    pub(super) fn locked(
        ciphertext: &[u8],
        open: impl Fn(&[u8]) -> Result<KeyFile> + 'static,
    ) -> Self {
        let open =
            Box::new(move |passphrase: &[u8]| Ok(KeyFile { encrypted: true, ..open(passphrase)? }));
        Self {
            content: Content::Locked { ciphertext: ciphertext.to_vec().into(), open },
            certified: false,
        }
    }

    /// Changes the key, now or when it has been opened.
    pub(super) fn map(self, change: impl Fn(KeyFile) -> KeyFile + 'static) -> Self {
        let content = match self.content {
            Content::Key(file) => Content::Key(Box::new(change(*file))),
            Content::Locked { ciphertext, open } => Content::Locked {
                ciphertext,
                open: Box::new(move |passphrase| open(passphrase).map(&change)),
            },
            refused => refused,
        };
        Self { content, ..self }
    }

    pub(super) fn is_usable(&self) -> bool {
        !matches!(self.content, Content::Refused(_))
    }

    /// Whether it might yet be read, with one more layer taken off.
    pub(super) fn is_damaged(&self) -> bool {
        matches!(self.content, Content::Refused(Refusal::Damaged(_)))
    }
}

impl From<Refusal> for Entry {
    fn from(refusal: Refusal) -> Self {
        Self { content: Content::Refused(refusal), certified: false }
    }
}

impl From<Result<KeyFile, Refusal>> for Entry {
    fn from(outcome: Result<KeyFile, Refusal>) -> Self {
        outcome.map_or_else(Self::from, |file| Self {
            content: Content::Key(Box::new(file)),
            certified: false,
        })
    }
}
