//! Whether a key's file holds nothing but that key.
//!
//! No reader can know everything that a file might hold. So the key is written again, and the result
//! is compared with the file.

use sha2::{Digest, Sha256};

use super::{Format, KeyFile, KeyWriter};

/// The SHA-256 of a file, without its white space and its byte-order mark.
pub(super) fn outline(bytes: &[u8]) -> [u8; 32] {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    bytes.split(u8::is_ascii_whitespace).fold(Sha256::new(), Digest::chain_update).finalize().into()
}

impl KeyFile {
    /// Whether the file holds nothing but this key. That is so if writing the key again, in the format
    /// that it was read from, gives the file's bytes, apart from white space and a byte-order mark.
    ///
    /// It is false for a file with a comment or a `kid`, for an invalid key, and for an encrypted one.
    pub fn is_alone(&self) -> bool {
        let private = self.private_key();
        let gives_the_file = |writer: KeyWriter| {
            let written = match &private {
                Ok(key) => writer.private_key(key).ok(),
                Err(_) if self.private.is_some() => None,
                Err(_) => {
                    self.public_key().and_then(|key| writer.public_key(&key)).ok().map(Into::into)
                }
            };
            written.is_some_and(|bytes| outline(&bytes) == self.outline)
        };
        // A key that is read from a set has the format of a single JWK.
        let other_form = match self.format {
            Format::Jwk => KeyWriter::new(Format::Jwks),
            format => KeyWriter::new(format).der(true),
        };
        gives_the_file(KeyWriter::new(self.format)) || gives_the_file(other_form)
    }

    /// Whether it was read from these bytes, apart from white space and a byte-order mark.
    #[doc(hidden)]
    pub fn is_from(&self, bytes: &[u8]) -> bool {
        outline(bytes) == self.outline
    }
}
