//! Reading keys, with one file for each format. To add a format, add a file and list it here.

mod ber;
pub(super) mod der;
pub(super) mod entry;
pub(super) mod foreign;
pub(super) mod jwk;
mod legacy_pem;
pub(super) mod openssh;
pub(super) mod pem_keys;
pub(super) mod pkcs12;
pub(super) mod xml;

use entry::{Entry, MAX_ENTRIES};

/// For the message that no key was found.
pub(super) const NAMES: &str = "PKCS #8, PKCS #1, SubjectPublicKeyInfo or a certificate \
    (PEM or DER), PKCS #12, JWK, OpenSSH or XML";

type Reader<Input> = fn(&Input) -> Vec<Entry>;

/// The readers are tried in order, and the first that recognises the format is used.
const BINARY: [Reader<[u8]>; 3] = [openssh::read, foreign::read, der::read];

/// Each finds its own keys, wherever they are in the text. PEM is a wrapping round the binary ones.
const TEXT: [Reader<str>; 4] = [jwk::read, read_pem, openssh::read_lines, xml::read];

pub(super) fn read_binary(bytes: &[u8]) -> Vec<Entry> {
    BINARY.iter().map(|read| read(bytes)).find(|entries| !entries.is_empty()).unwrap_or_default()
}

/// In the order of the text.
pub(super) fn read_text(text: &str) -> Vec<Entry> {
    let mut entries: Vec<_> =
        TEXT.iter().flat_map(|read| read(text)).take(MAX_ENTRIES + 1).collect();
    entries.sort_by_key(|entry| entry.span.start);
    entries
}

fn read_pem(text: &str) -> Vec<Entry> {
    pem_keys::read(text, read_binary)
}
