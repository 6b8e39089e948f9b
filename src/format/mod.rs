//! Reading and writing keys: PKCS #8, PKCS #1, SubjectPublicKeyInfo, JWK, OpenSSH and XML.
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

mod asn1;
mod block;
mod der;
mod detect;
mod entry;
mod file;
mod jwk;
mod jwt;
mod layers;
mod legacy;
mod names;
mod openssh;
mod openssh_out;
mod pbes2;
mod pem;
mod reader;
mod refusal;
mod signs_of_key;
mod text;
mod writer;
mod xml;

pub use block::{decode_block, decode_ciphertext, decode_passphrase};
pub(crate) use block::{decode_digest, decode_signature};
pub use file::{KeyFile, MAX_FILE_LEN};
pub use jwk::jwk_set;
#[doc(hidden)]
pub use jwt::Token;
pub use names::Format;
pub use reader::KeyReader;
use text::Secret;
pub use writer::{KeyUse, KeyWriter};
