//! Finding the keys in a file: searching it, decrypting any that have a passphrase, and choosing
//! one.

pub(super) mod choose;
pub(super) mod comments;
pub(super) mod layers;
pub(super) mod search;
pub(super) mod signs_of_key;

use std::collections::HashSet;
use std::fmt;

use zeroize::Zeroizing;

use super::jwt;
use crate::error::{Advised, Error, Result};
use crate::format::contents::Contents;
use crate::format::read::entry::{Content, Entry, MAX_ENTRIES};
use crate::format::refusal::Refusal;
use crate::format::{KeyFile, MAX_FILE_LEN, Secret, alone, read, text};
use search::{KeySearch, MAX_DEPTH};

/// How many of a file's keys are wanted.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    One,
    All,
}

const FROM_A_TOKEN: &str = "this key is a token's own: it was found inside the token. Anyone can sign \
    a token and put their key in it, so this key cannot show who made that token. Get the key from \
    the token's issuer";

/// Each may take seconds to open.
const MAX_LOCKED: usize = 4;

/// Options for reading a key, whatever its format and however it was saved.
#[derive(Clone, Default)]
pub struct KeyReader {
    passphrase: Option<Secret>,
    select: Option<String>,
}

impl KeyReader {
    /// Reads a file that holds one key, with no passphrase.
    pub fn new() -> Self {
        Self::default()
    }

    /// Opens an encrypted key with this.
    #[must_use]
    pub fn passphrase(mut self, passphrase: &[u8]) -> Self {
        self.passphrase = Some(Zeroizing::new(passphrase.to_vec()));
        self
    }

    /// Takes the key with this `kid`, comment or alias, or else with this number, counting from 1.
    /// Every member of a JWK set has a number, whatever it holds.
    #[must_use]
    pub fn select<'a>(mut self, name: impl Into<Option<&'a str>>) -> Self {
        self.select = name.into().map(str::to_owned);
        self
    }

    /// The key that was selected, or the only one. A private key stands for its own public half. A
    /// certificate counts only where there is no other key, and a chain of them gives its first.
    ///
    /// To offer a choice among several keys, see [`read_all`](Self::read_all) and [`KeyFile::choice`].
    ///
    /// # Errors
    /// [`Error::NotAKey`] if nothing in the bytes looks like a key, and [`Error::UnreadableKey`] if the
    /// key is damaged, is not RSA, or is one of several. [`Error::PassphraseRequired`] or
    /// [`Error::WrongPassphrase`] for an encrypted key. [`Error::TooLarge`] for a file of over 1 MiB,
    /// or a key of over 16384 bits.
    pub fn read(&self, bytes: &[u8]) -> Result<KeyFile> {
        // Callers match on that variant, so the front ends alone get the one with the choices.
        let contents = self.contents(bytes, Wanted::One).map_err(|refusal| match refusal.error {
            several @ Error::SeveralKeys { .. } => Error::UnreadableKey(several.to_string()),
            error => error,
        });
        Ok(contents?.keys.remove(0))
    }

    /// Like [`read`](Self::read), but gives all the keys where that would ask for a choice, and
    /// every RSA member of a JWK set.
    ///
    /// # Errors
    /// As for [`read`](Self::read), except that several keys are no error.
    pub fn read_all(&self, bytes: &[u8]) -> Result<Vec<KeyFile>> {
        Ok(self.contents(bytes, Wanted::All)?.keys)
    }

    /// At least one key, and exactly one unless all are wanted.
    pub(crate) fn contents(&self, bytes: &[u8], wanted: Wanted) -> Result<Contents, Advised> {
        let (entries, search) = search(bytes)?;
        let mut contents =
            choose::among(self.open(entries)?, self.select.as_deref(), wanted == Wanted::All)?;
        let outline = alone::outline(bytes);
        for key in contents.keys.iter_mut() {
            key.outline = outline;
        }
        if search.cut_short {
            contents.keys[0].warnings.push("the file is too tangled to search to its end".into());
        }
        // A private key is left out, so that its text is not copied.
        if !contents.keys.iter().any(KeyFile::is_private) && jwt::has_keys_only_in_tokens(bytes) {
            contents.keys[0].warnings.push(FROM_A_TOKEN.into());
        }
        Ok(contents)
    }

    /// The entries, with what is inside each locked one in its place.
    fn open(&self, mut entries: Vec<Entry>) -> Result<Vec<Entry>> {
        let mut locked = HashSet::new();
        entries.retain(|entry| {
            !matches!(entry.content, Content::Locked { .. }) || locked.insert(entry.identity())
        });
        if locked.len() > MAX_LOCKED {
            return Err(Error::TooLarge(format!(
                "the file holds more than {MAX_LOCKED} encrypted keys; copy the one that you want \
                 to a file of its own"
            )));
        }
        let mut opened = Vec::new();
        let mut unlocked = locked.is_empty();
        for entry in entries {
            let Content::Locked { may_be_open, open, .. } = &entry.content else {
                opened.push(entry);
                continue;
            };
            let mut guesses = Vec::from_iter(self.passphrase.iter().map(|given| &given[..]));
            if *may_be_open {
                guesses.push(&[]);
            }
            match guesses
                .into_iter()
                .map(open)
                .find(|outcome| !matches!(outcome, Err(Error::WrongPassphrase)))
            {
                Some(outcome) => {
                    unlocked = true;
                    opened
                        .extend(outcome.unwrap_or_else(|error| vec![Refusal::from(error).into()]));
                }
                None if self.passphrase.is_none() => return Err(Error::PassphraseRequired),
                None => opened.push(Refusal::from(Error::WrongPassphrase).into()),
            }
        }
        if unlocked { Ok(opened) } else { Err(Error::WrongPassphrase) }
    }
}

/// At least one entry.
fn search(bytes: &[u8]) -> Result<(Vec<Entry>, KeySearch)> {
    if bytes.len() > MAX_FILE_LEN {
        return Err(Error::TooLarge(
            "the file is over the limit of 1 MiB, so it is not a key".into(),
        ));
    }
    let (entries, search) = KeySearch::run(bytes);
    let formats = read::NAMES;
    Err(if entries.len() > MAX_ENTRIES || search.is_overfull() {
        Error::TooLarge(format!(
            "the file holds more than {MAX_ENTRIES} things that look like keys; split it"
        ))
    } else if !entries.is_empty() {
        return Ok((entries, search));
    } else if search.saw_commented_key {
        Error::UnreadableKey(
            "the only RSA key is in text that the file comments out; remove the comment marks to \
             use it"
                .into(),
        )
    } else if search.saw_signs {
        Error::UnreadableKey(format!(
            "the file seems to hold a key or part of one, but none whole in a form that is read: \
             {formats}"
        ))
    } else if text::decode(bytes).trim().is_empty() {
        Error::NotAKey("the file is empty; check the command that wrote it".into())
    } else {
        let limit = if search.cut_short { " before the limit on work" } else { "" };
        Error::NotAKey(format!(
            "found no key{limit}: expected {formats}, inside at most {MAX_DEPTH} layers of wrapping"
        ))
    })
}

/// Whether anything in `bytes` suggests a key of any kind. It opens nothing, and so is quick.
pub fn may_hold_key(bytes: &[u8]) -> bool {
    !matches!(search(bytes), Err(Error::NotAKey(_)))
}

impl fmt::Debug for KeyReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyReader").field("select", &self.select).finish_non_exhaustive()
    }
}

impl KeyFile {
    /// Finds the one RSA key in `bytes`. [`KeyReader`] can choose among several.
    ///
    /// # Errors
    /// As for [`KeyReader::read`](KeyReader::read). An encrypted key gives
    /// [`Error::PassphraseRequired`].
    pub fn read(bytes: &[u8]) -> Result<Self> {
        KeyReader::new().read(bytes)
    }

    /// Like [`read`](Self::read), for a key that may be encrypted.
    ///
    /// # Errors
    /// [`Error::WrongPassphrase`] if the passphrase does not open the key. Otherwise as for
    /// [`KeyReader::read`].
    pub fn read_with_passphrase(bytes: &[u8], passphrase: &[u8]) -> Result<Self> {
        KeyReader::new().passphrase(passphrase).read(bytes)
    }
}
