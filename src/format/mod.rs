//! Reading and writing keys: PKCS #8, PKCS #1, SubjectPublicKeyInfo, JWK and OpenSSH.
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

mod block;
mod der;
mod detect;
mod family;
mod file;
mod jwk;
mod openssh;
mod pbes2;
mod pem;
mod refusal;
mod text;
mod writer;

pub use block::{decode_block, decode_passphrase};
pub use file::{KeyFile, MAX_FILE_LEN};
pub use writer::KeyWriter;

pub use family::Format;
use text::Secret;
