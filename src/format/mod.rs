//! Reading and writing keys: PKCS #8, PKCS #1, SubjectPublicKeyInfo, JWK, OpenSSH and XML. Keys
//! are also read from certificates and PKCS #12 bundles.
//!
//! ```
//! use rsalab::format::{Format, KeyFile, KeyWriter};
//!
//! let key = rsalab::KeyGen::new().generate()?.key;
//! let jwk = KeyWriter::new(Format::Jwk).private_key(&key)?;
//! let file = KeyFile::read(&jwk)?;
//! assert_eq!(file.format(), Format::Jwk);
//! assert_eq!(file.private_key()?, key);
//! # Ok::<(), rsalab::Error>(())
//! ```

mod alone;
mod contents;
mod find;
mod json;
pub(crate) mod jwt;
mod key_file;
mod locks;
mod pem;
mod read;
mod refusal;
mod shortcuts;
mod side_files;
mod signing_files;
mod stored;
mod text;
mod write;

pub use find::KeyReader;
pub use jwt::JwtWriter;
pub use key_file::{KeyFile, MAX_FILE_LEN};
pub use side_files::{decode_block, decode_ciphertext, decode_passphrase};
pub(crate) use signing_files::{decode_digest, decode_json, decode_signature};
use text::Secret;
pub use write::formats::Format;
pub use write::jwk::jwk_set;
pub use write::{KeyUse, KeyWriter};
#[doc(hidden)]
pub use {contents::Contents, contents::Other, find::Wanted, find::may_hold_key, jwt::Token};
