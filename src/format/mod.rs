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

mod asn1;
mod block;
mod choose;
mod comments;
mod contents;
mod der;
mod detect;
mod entry;
mod file;
mod foreign;
mod jwk;
mod jwk_out;
pub(crate) mod jwt;
mod jwt_out;
mod layers;
mod legacy;
mod members;
mod names;
mod openssh;
mod openssh_out;
mod pbe;
mod pem;
mod pem_keys;
mod pkcs12;
mod pkcs12_kdf;
mod publish;
mod reader;
mod readers;
mod refusal;
mod rest;
mod shortcuts;
mod signs_of_key;
mod text;
mod writer;
mod xml;

pub use block::{decode_block, decode_ciphertext, decode_passphrase};
pub(crate) use block::{decode_claims, decode_digest, decode_signature};
pub use file::{KeyFile, MAX_FILE_LEN};
pub use jwk_out::jwk_set;
pub use jwt_out::JwtWriter;
pub use names::Format;
pub use reader::KeyReader;
use text::Secret;
pub use writer::{KeyUse, KeyWriter};
#[doc(hidden)]
pub use {contents::Contents, contents::Other, jwt::Token, reader::may_hold_key};
