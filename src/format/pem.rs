//! PEM blocks, read leniently: lines may be of any length, or not be lines at all.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use zeroize::Zeroizing;

use super::refusal::Refusal;
use super::{Format, Secret, text};
use crate::error::Result;

pub(super) struct Block<'a> {
    /// The label, with single spaces between its words.
    pub(super) label: String,
    /// What lies between the BEGIN and END lines. `None` if there is no END.
    body: Option<&'a str>,
}

impl Block<'_> {
    pub(super) fn decode(&self) -> Result<Secret> {
        let body = self.body.ok_or(Refusal::Damaged("PEM block, which has no END line,"))?;
        if body.contains("Proc-Type:") {
            return Err(Refusal::LegacyEncryption.into());
        }
        Ok(text::base64(skip_headers(body)).ok_or(Refusal::Damaged("base64 in the PEM block"))?)
    }
}

/// Every block in `text`. RFC 4716 public keys count too: they differ only in their dashes.
pub(super) fn blocks(text: &str) -> Vec<Block<'_>> {
    let starts: Vec<usize> = markers(text, "BEGIN").collect();
    let ends = starts.iter().skip(1).copied().chain([text.len()]);
    let block = |(&start, end): (&usize, usize)| {
        let rest = &text[start + "BEGIN".len()..end];
        let (label, rest) = rest.split_once("--").unwrap_or((rest, ""));
        let rest = rest.trim_start_matches('-');
        let body = markers(rest, "END").next().map(|end| rest[..end].trim_end_matches(['-', ' ']));
        Block { label: label.split_whitespace().collect::<Vec<_>>().join(" "), body }
    };
    starts.iter().zip(ends).map(block).collect()
}

/// Where `word` follows a run of dashes.
fn markers<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = usize> + 'a {
    text.match_indices(word)
        .map(|(at, _)| at)
        .filter(|&at| text[..at].ends_with("----") || text[..at].ends_with("---- "))
}

/// Skips `Name: value` lines, such as an RFC 4716 comment. Base64 has no colons or quotes.
fn skip_headers(body: &str) -> &str {
    let last_header = body.rfind([':', '"']);
    last_header.and_then(|at| body[at..].split_once('\n')).map_or(body, |(_, rest)| rest)
}

/// The PEM label that goes with a key.
pub(super) fn label(format: Format, private: bool, encrypted: bool) -> &'static str {
    match (format, private) {
        (Format::OpenSsh, true) => "OPENSSH PRIVATE KEY",
        (Format::OpenSsh, false) => "SSH2 PUBLIC KEY",
        (Format::Pkcs1, true) => "RSA PRIVATE KEY",
        (Format::Pkcs1, false) => "RSA PUBLIC KEY",
        (_, true) if encrypted => "ENCRYPTED PRIVATE KEY",
        (_, true) => "PRIVATE KEY",
        (_, false) => "PUBLIC KEY",
    }
}

pub(super) fn encode(label: &str, bytes: &[u8], columns: usize) -> Secret {
    let base64 = Zeroizing::new(STANDARD.encode(bytes));
    let (begin, end) = (format!("-----BEGIN {label}-----"), format!("-----END {label}-----\n"));
    let lines: Vec<&[u8]> = [begin.as_bytes()]
        .into_iter()
        .chain(base64.as_bytes().chunks(columns))
        .chain([end.as_bytes()])
        .collect();
    Zeroizing::new(lines.join(&b'\n'))
}
