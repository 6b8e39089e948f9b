//! Reading key files: opening what is locked, and choosing among what was found.

use std::collections::{HashMap, HashSet};
use std::fmt;

use zeroize::Zeroizing;

use super::detect::{MAX_DEPTH, Search};
use super::entry::{Content, Entry};
use super::refusal::Refusal;
use super::{KeyFile, MAX_FILE_LEN, Secret, text};
use crate::error::{Advised, Error, KeyChoice, MAX_LISTED, Result, listing};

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

    /// Takes the key with this `kid` or comment, or else with this number, counting from 1.
    #[must_use]
    pub fn select<'a>(mut self, name: impl Into<Option<&'a str>>) -> Self {
        self.select = name.into().map(str::to_owned);
        self
    }

    /// The key that was selected, or the only one. A private key stands for its own public half,
    /// and a certificate counts only where there is no other key, and if it is the first.
    pub fn read(&self, bytes: &[u8]) -> Result<KeyFile> {
        Ok(self.read_advised(bytes, false)?.remove(0))
    }

    /// Like [`read`](Self::read), but gives all the keys where that would ask for a choice.
    pub fn read_all(&self, bytes: &[u8]) -> Result<Vec<KeyFile>> {
        Ok(self.read_advised(bytes, true)?)
    }

    /// At least one key, and exactly one unless `all` are wanted.
    pub(crate) fn read_advised(&self, bytes: &[u8], all: bool) -> Result<Vec<KeyFile>, Advised> {
        let files = self.candidates(bytes)?;
        if files.len() > 1 && !all {
            return Err(Error::SeveralKeys { choices: choices(&files) }.into());
        }
        Ok(files.into_iter().map(KeyFile::completed).collect())
    }

    /// At least one key.
    fn candidates(&self, bytes: &[u8]) -> Result<Vec<KeyFile>, Advised> {
        if bytes.len() > MAX_FILE_LEN {
            return Err(Error::TooLarge(
                "the file is over the limit of 1 MiB, so it is not a key".into(),
            )
            .into());
        }
        let (entries, search) = Search::run(bytes);
        if entries.is_empty() {
            return Err(nothing_in(bytes, &search).into());
        }
        let chain_is_unreadable =
            entries.iter().find(|entry| entry.certified).is_some_and(|first| !first.is_usable());
        let Opened { files, mut skipped, other_keys } = self.open(entries)?;
        let all = distinct(files.clone());
        let uncertified: Vec<_> =
            all.iter().filter(|file| file.certificate.is_none()).cloned().collect();
        let keys = other_keys + uncertified.len();
        let mut chosen: Vec<KeyFile> = match &self.select {
            _ if all.is_empty() => Vec::new(),
            Some(name) => select(name, &files, &all)?,
            None if !uncertified.is_empty() => uncertified,
            // A chain's later certificates are its issuers', and no stand-in for the first.
            None if chain_is_unreadable => Vec::new(),
            None => all[..1].to_vec(),
        };
        let Some(first) = chosen.first_mut() else {
            // What is wrong with an RSA key says more than that some other key is not one.
            let telling =
                skipped.iter().position(|refusal| !matches!(refusal, Refusal::Algorithm(_)));
            return Err(skipped.swap_remove(telling.unwrap_or(0)).into());
        };

        skipped.retain(|refusal| !matches!(refusal, Refusal::Algorithm(_)));
        let skipped = skipped.into_iter().take(MAX_LISTED).map(Error::from);
        first
            .warnings
            .extend(skipped.map(|error| format!("part of the file was skipped: {error}")));
        first.warnings.extend(
            search.cut_short.then(|| "the file is too tangled to search to its end".into()),
        );
        chosen.iter_mut().for_each(|file| file.alone = keys == 1 && file.certificate.is_none());
        Ok(chosen)
    }

    fn open(&self, entries: Vec<Entry>) -> Result<Opened> {
        let (mut opened, mut tried, mut unlocked) = (Opened::default(), HashSet::new(), false);
        for Entry { content, certified } in entries {
            let outcome = match content {
                Content::Key(file) => Ok(*file),
                Content::Refused(refusal) => Err(refusal),
                Content::Locked { ciphertext, open } => {
                    if !tried.insert(ciphertext.to_vec()) {
                        continue;
                    }
                    if tried.len() > MAX_LOCKED {
                        return Err(Error::TooLarge(format!(
                            "the file holds more than {MAX_LOCKED} encrypted keys; copy the one that you want to a file of its own"
                        )));
                    }
                    let outcome = open(self.passphrase.as_ref().ok_or(Error::PassphraseRequired)?);
                    unlocked |= !matches!(outcome, Err(Error::WrongPassphrase));
                    outcome.map_err(Refusal::from)
                }
            };
            match outcome {
                Ok(file) => opened.files.push(file),
                Err(refusal) => {
                    opened.other_keys += usize::from(!certified);
                    opened.skipped.push(refusal);
                }
            }
        }
        if tried.is_empty() || unlocked { Ok(opened) } else { Err(Error::WrongPassphrase) }
    }
}

#[derive(Default)]
struct Opened {
    files: Vec<KeyFile>,
    skipped: Vec<Refusal>,
    /// How many of those skipped are not certificates.
    other_keys: usize,
}

/// Each key once, where it first stands, in the fullest of its forms.
fn distinct(files: Vec<KeyFile>) -> Vec<KeyFile> {
    let fullness = |file: &KeyFile| (file.is_private(), file.certificate.is_none());
    let (mut kept, mut places): (Vec<KeyFile>, _) = (Vec::new(), HashMap::new());
    for file in files {
        let place = *places.entry((file.n.clone(), file.e.clone())).or_insert(kept.len());
        match kept.get_mut(place) {
            Some(earlier) if fullness(&file) > fullness(earlier) => *earlier = file,
            Some(_) => {}
            None => kept.push(file),
        }
    }
    kept
}

fn select(name: &str, files: &[KeyFile], all: &[KeyFile]) -> Result<Vec<KeyFile>> {
    let named =
        distinct(files.iter().filter(|file| file.comment() == Some(name)).cloned().collect());
    let numbered = name.parse::<usize>().ok().and_then(|number| all.get(number.checked_sub(1)?));
    let fail = |cause| {
        Err(Error::UnreadableKey(format!(
            "{cause} {name:?}; the file holds {}",
            listing(&choices(all))
        )))
    };
    match (&named[..], numbered) {
        ([only], Some(other)) if only.n != other.n => Ok(vec![
            only.clone().warn(format!("{name:?} was taken as the key's name, not as its number")),
        ]),
        ([only], _) | ([], Some(only)) => Ok(vec![only.clone()]),
        ([], None) => fail("no key has the name or number"),
        _ => fail("choose by number, since several keys are called"),
    }
}

fn choices(files: &[KeyFile]) -> Vec<KeyChoice> {
    files.iter().zip(1..).map(|(file, number)| KeyChoice { number, ..file.choice() }).collect()
}

fn nothing_in(bytes: &[u8], search: &Search) -> Error {
    const FORMATS: &str =
        "PKCS #8, PKCS #1, SubjectPublicKeyInfo or a certificate (PEM or DER), JWK, OpenSSH or XML";
    let text = text::decode(bytes);
    if text.lines().any(|line| text::is_comment(line) && line.contains("ssh-rsa AAAA")) {
        Error::UnreadableKey(
            "the only RSA key is on a line that # comments out; remove the # to use it".into(),
        )
    } else if search.saw_signs {
        Error::UnreadableKey(format!(
            "the file seems to hold a key or part of one, but none whole in a form that is read: {FORMATS}"
        ))
    } else if text.trim().is_empty() {
        Error::NotAKey("the file is empty; check the command that wrote it".into())
    } else {
        let limit = if search.cut_short { " before the limit on work" } else { "" };
        Error::NotAKey(format!(
            "found no key{limit}: expected {FORMATS}, inside at most {MAX_DEPTH} layers of wrapping"
        ))
    }
}

impl fmt::Debug for KeyReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyReader").field("select", &self.select).finish_non_exhaustive()
    }
}

impl KeyFile {
    /// Finds the one RSA key in `bytes`. [`KeyReader`] can choose among several.
    ///
    /// The error is [`Error::NotAKey`] only if nothing suggests a key of any kind.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        KeyReader::new().read(bytes)
    }

    /// Like [`read`](Self::read), for a key that may be encrypted.
    pub fn read_with_passphrase(bytes: &[u8], passphrase: &[u8]) -> Result<Self> {
        KeyReader::new().passphrase(passphrase).read(bytes)
    }
}
