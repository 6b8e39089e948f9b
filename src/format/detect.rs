//! Finding the key in a file, by its content alone.

use super::refusal::Refusal;
use super::{KeyFile, MAX_FILE_LEN, der, jwk, openssh, pem, text};
use crate::error::{Error, Result};

impl KeyFile {
    /// Finds the one RSA key in `bytes`, whatever its format and however it was saved.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        read(bytes, None)
    }

    /// Like [`read`](Self::read), for a key that may be encrypted.
    pub fn read_with_passphrase(bytes: &[u8], passphrase: &[u8]) -> Result<Self> {
        read(bytes, Some(passphrase))
    }
}

fn read(bytes: &[u8], passphrase: Option<&[u8]>) -> Result<KeyFile> {
    if bytes.len() > MAX_FILE_LEN {
        return Err(Error::TooLarge(
            "the file is over the limit of 1 MiB, so it is not a key".into(),
        ));
    }
    if let Some(file) = der::read(bytes, passphrase) {
        return file.map(wrapped("DER"));
    }
    let saved = text::decode(bytes);
    if saved.trim().is_empty() {
        return Err(Error::NotAKey("the file is empty; check the command that wrote it".into()));
    }
    if saved.contains("PuTTY-User-Key-File-") {
        return Err(Refusal::Putty.into());
    }

    // JSON has escapes of its own, so it is tried as saved before any are undone.
    let text = text::unquote(&saved);
    let as_saved = jwk::read(&saved);
    if let Some(Ok(file)) = as_saved {
        return Ok(file);
    }
    let blocks = pem::blocks(&text);
    let lines = openssh::read_lines(&text)?;
    if !blocks.is_empty() || !lines.is_empty() {
        return read_blocks(&blocks, lines, passphrase);
    }
    let json = if saved.contains('\\') { jwk::read(&text) } else { as_saved };
    json.or_else(|| read_bare(&text, passphrase)).unwrap_or_else(|| Err(unrecognised(&text)))
}

fn read_blocks(
    blocks: &[pem::Block<'_>],
    mut files: Vec<KeyFile>,
    passphrase: Option<&[u8]>,
) -> Result<KeyFile> {
    let mut seen = Vec::new();
    for block in blocks.iter().filter(|block| block.label.ends_with("KEY")) {
        let bytes = block.decode()?;
        if seen.contains(&bytes) {
            continue;
        }
        // One key has only so many forms, and each encrypted one costs seconds to open.
        if seen.len() == 8 || files.iter().filter(|file| file.encrypted).count() == 2 {
            return Err(Refusal::SeveralKeys.into());
        }
        let mut file = read_binary(&bytes, passphrase)
            .unwrap_or(Err(Refusal::Damaged("key in the PEM block").into()))?;
        let label = pem::label(file.format, file.private.is_some(), file.encrypted);
        if block.label != label {
            file.warnings.push(format!(
                "the PEM label does not match its content ({}); it should be \"{label}\"",
                file.description()
            ));
        }
        files.push(wrapped("PEM")(file));
        seen.push(bytes);
    }

    if files.iter().any(|file| (&file.n, &file.e) != (&files[0].n, &files[0].e)) {
        return Err(Refusal::SeveralKeys.into());
    }
    // A private key stands for its own public half too.
    files.into_iter().min_by_key(|file| file.private.is_none()).ok_or_else(|| no_key_among(blocks))
}

fn no_key_among(blocks: &[pem::Block<'_>]) -> Error {
    let any = |word| blocks.iter().any(|block| block.label.contains(word));
    if any("REQUEST") {
        Refusal::Request.into()
    } else if any("CERTIFICATE") {
        Refusal::Certificate.into()
    } else if let Some(Err(error)) = blocks.first().map(pem::Block::decode) {
        error
    } else {
        Error::NotAKey(
            "none of the file's PEM blocks is a key; look for one labelled PRIVATE KEY or \
             PUBLIC KEY"
                .into(),
        )
    }
}

fn read_bare(text: &str, passphrase: Option<&[u8]>) -> Option<Result<KeyFile>> {
    let read = |bytes: Option<super::Secret>, name| {
        Some(read_binary(&bytes?, passphrase)?.map(wrapped(name)))
    };
    read(text::hex(text), "bare hex").or_else(|| read(text::base64(text), "bare base64"))
}

fn read_binary(bytes: &[u8], passphrase: Option<&[u8]>) -> Option<Result<KeyFile>> {
    der::read(bytes, passphrase).or_else(|| openssh::read(bytes, passphrase))
}

fn wrapped(wrapping: &'static str) -> impl Fn(KeyFile) -> KeyFile {
    move |file| KeyFile { wrapping: Some(wrapping), ..file }
}

fn unrecognised(text: &str) -> Error {
    // The base64 of every DER key of a real size starts in one of these ways.
    if text.contains("-----END")
        || ["MII", "MIG"].iter().any(|start| text.trim_start().starts_with(start))
    {
        return Refusal::Damaged("key").into();
    }
    Error::NotAKey(
        "found no key: expected PKCS #8, PKCS #1 or SubjectPublicKeyInfo (PEM or \
         DER), JWK or OpenSSH"
            .into(),
    )
}
