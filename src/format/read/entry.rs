//! The result of reading one item: a key, an encrypted key, or the reason that it was refused.

use std::ops::Range;

use sha2::{Digest, Sha256};

use crate::error::Result;
use crate::format::json::Members;
use crate::format::refusal::Refusal;
use crate::format::{KeyFile, Secret};

/// More than a file of real keys has room for. It keeps a file of tiny ones from filling memory.
pub(crate) const MAX_ENTRIES: usize = 10_000;

/// One thing in a file that is, or was meant to be, a key.
pub(crate) struct Entry {
    pub(crate) content: Content,
    pub(crate) place: Place,
    /// The text that it was read from.
    pub(crate) span: Range<usize>,
}

pub(crate) enum Content {
    Key(Box<KeyFile>),
    /// Opening one is slow, so it waits until the search is over.
    Locked {
        /// Tells one locked key from another.
        ciphertext: Secret,
        /// Whether the empty passphrase is worth a try before anyone is asked.
        may_be_open: bool,
        open: Opener,
    },
    Refused(Refusal),
}

/// What a key stands in.
#[derive(Default)]
pub(crate) enum Place {
    #[default]
    Alone,
    /// A certificate or a request, which counts only where no other key does. With the DER of its
    /// issuer and its subject, if it has those.
    Certificate(Option<[Vec<u8>; 2]>),
    /// A JWK set. With its members, if it could not be read as an RSA key.
    Set(Members),
}

/// Takes a passphrase.
type Opener = Box<dyn Fn(&[u8]) -> Result<Vec<Entry>>>;

impl Entry {
    fn new(content: Content) -> Self {
        Self { content, place: Place::Alone, span: 0..0 }
    }

    pub(crate) fn locked(
        ciphertext: &[u8],
        may_be_open: bool,
        open: impl Fn(&[u8]) -> Result<Vec<Self>> + 'static,
    ) -> Self {
        Self::new(Content::Locked {
            ciphertext: ciphertext.to_vec().into(),
            may_be_open,
            open: Box::new(open),
        })
    }

    pub(crate) fn in_place(self, place: Place) -> Self {
        Self { place, ..self }
    }

    pub(crate) fn spanning(self, span: Range<usize>) -> Self {
        Self { span, ..self }
    }

    /// Changes the key, now or when it has been opened.
    pub(crate) fn map(self, change: impl Fn(KeyFile) -> KeyFile + 'static) -> Self {
        let content = match self.content {
            Content::Key(file) => Content::Key(Box::new(change(*file))),
            Content::Locked { ciphertext, may_be_open, open } => {
                let open: Opener = Box::new(move |passphrase| {
                    let change = |entry: Self| match entry.content {
                        Content::Key(file) => {
                            Self { content: Content::Key(Box::new(change(*file))), ..entry }
                        }
                        _ => entry,
                    };
                    Ok(open(passphrase)?.into_iter().map(change).collect())
                });
                Content::Locked { ciphertext, may_be_open, open }
            }
            refused => refused,
        };
        Self { content, ..self }
    }

    /// The same for two readings of one key. A refusal has none.
    pub(crate) fn identity(&self) -> Option<[u8; 32]> {
        match &self.content {
            Content::Key(file) => {
                let numbers =
                    [file.n.to_bytes_be(), file.e.to_bytes_be(), vec![file.is_private().into()]];
                Some(Sha256::digest(numbers.join(&0)).into())
            }
            Content::Locked { ciphertext, .. } => Some(Sha256::digest(ciphertext).into()),
            Content::Refused(_) => None,
        }
    }

    pub(crate) fn key(&self) -> Option<&KeyFile> {
        if let Content::Key(file) = &self.content { Some(file) } else { None }
    }

    pub(crate) fn is_certified(&self) -> bool {
        matches!(self.place, Place::Certificate(_))
    }

    pub(crate) fn is_usable(&self) -> bool {
        !matches!(self.content, Content::Refused(_))
    }

    /// Whether it might yet be read, with one more layer taken off.
    pub(crate) fn is_damaged(&self) -> bool {
        matches!(self.content, Content::Refused(Refusal::Damaged(_)))
    }

    /// Whether no other reading of its text could do better.
    pub(crate) fn is_settled(&self) -> bool {
        self.is_usable()
            || matches!(self.place, Place::Set(_))
            || matches!(self.content, Content::Refused(Refusal::Algorithm(_)))
    }
}

impl From<Refusal> for Entry {
    fn from(refusal: Refusal) -> Self {
        Self::new(Content::Refused(refusal))
    }
}

impl From<Result<KeyFile, Refusal>> for Entry {
    fn from(outcome: Result<KeyFile, Refusal>) -> Self {
        outcome.map_or_else(Self::from, |file| Self::new(Content::Key(Box::new(file))))
    }
}
