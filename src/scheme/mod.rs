//! Using keys: textbook RSA, and the paddings of RFC 8017.

pub(crate) mod content;
mod diagnosis;
mod digests;
mod encryption;
mod hash;
mod oaep;
mod padding;
pub(crate) mod pkcs1;
pub(crate) mod pss;
pub(crate) mod raw;
mod signature;
#[cfg(test)]
mod vectors;

pub use diagnosis::Verdict;
pub use encryption::Padding;
pub use hash::Hash;
pub use oaep::Oaep;
use padding::Secret;
pub use signature::SignaturePadding;
pub use {diagnosis::Mismatch, diagnosis::Setting, digests::Subject};
