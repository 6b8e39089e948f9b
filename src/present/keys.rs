//! Loading a key for use: what is refused, what is warned of, and what would help.

use crate::error::{Advice, Advised, Error, Result};
use crate::explain::{Notice, Working};
use crate::format::{KeyFile, KeyReader};
use crate::{PrivateKey, PublicKey};

/// The one key in `bytes`, or with `all` each of them. Their warnings go to `notices`.
pub fn read(
    reader: &KeyReader,
    bytes: &[u8],
    all: bool,
    notices: &mut Working,
) -> Result<Vec<KeyFile>, Advised> {
    let files = reader.read_advised(bytes, all)?;
    files.iter().flat_map(KeyFile::warnings).for_each(|warning| notices.warn(warning));
    Ok(files)
}

pub fn private_half(file: &KeyFile) -> Result<PrivateKey, Advised> {
    file.private_key().map_err(|error| match error {
        Error::InvalidKey(_) => error.advising([Advice::Repair]),
        error => error.into(),
    })
}

/// n and e, even if the private numbers beside them are wrong.
pub fn public_half(file: &KeyFile, notices: &mut Working) -> Result<PublicKey> {
    let key = PublicKey::new(file.n().clone(), file.e().clone())?;
    if let Err(error) = file.public_key() {
        let warning = Notice::Warning(format!("{error}; only n and e are used"));
        notices.remark(warning, Some(Advice::Repair));
    }
    Ok(key)
}
