//! PEM blocks, read leniently: lines may be of any length, or not be lines at all.

use std::ops::Range;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use zeroize::Zeroizing;

use super::text::is_base64;
use super::{Format, Secret};

pub(super) struct PemBlock<'a> {
    /// The label, with single spaces between its words, where a web form would have `+`.
    pub(super) label: String,
    /// What lies between the BEGIN and END lines, or with no END, as much as looks like base64.
    pub(super) body: &'a str,
    pub(super) has_end: bool,
    /// Where it lies in the text, from its first dash to its last.
    pub(super) span: Range<usize>,
}

impl PemBlock<'_> {
    /// Whether the text stops before the label says that this is a key.
    pub(super) fn is_cut_in_its_label(&self) -> bool {
        let starts = |label: &&str| label.starts_with(self.label.trim_end_matches('-'));
        let labels = [
            "PRIVATE KEY",
            "PUBLIC KEY",
            "RSA PRIVATE KEY",
            "RSA PUBLIC KEY",
            "ENCRYPTED PRIVATE KEY",
            "OPENSSH PRIVATE KEY",
        ];
        !self.has_end && !self.label.is_empty() && labels.iter().any(starts)
    }
}

/// Every block in `text`. RFC 4716 public keys count too: they differ only in their dashes.
pub(super) fn blocks(text: &str) -> Vec<PemBlock<'_>> {
    let starts: Vec<usize> = markers(text, "BEGIN").collect();
    let ends = starts.iter().skip(1).copied().chain([text.len()]);
    let block = |(&start, end): (&usize, usize)| {
        let rest = &text[start + "BEGIN".len()..end];
        let (label, rest) = rest.split_once("--").unwrap_or((rest, ""));
        let rest = rest.trim_start_matches('-');
        let len = markers(rest, "END").next();
        let body =
            len.map_or_else(|| unended(rest), |len| rest[..len].trim_end_matches(['-', ' ']));
        // The END line's label is at most as long as a line.
        let end_line = |len: usize| {
            let close = rest[len..].find("--").filter(|&at| at < 64).map_or(len, |at| len + at);
            rest.len()
                - rest[close..]
                    .trim_start_matches('-')
                    .len()
                    .max(rest.len().saturating_sub(close + 5))
        };
        PemBlock {
            label: label.replace('+', " ").split_whitespace().collect::<Vec<_>>().join(" "),
            body,
            has_end: len.is_some(),
            span: text[..start].trim_end_matches(' ').trim_end_matches('-').len()
                ..end - rest.len() + len.map_or(body.len(), end_line),
        }
    };
    starts.iter().zip(ends).map(block).collect()
}

/// The start of `rest`, up to the end of the first line of base64 that is padded or short.
fn unended(rest: &str) -> &str {
    let rest = rest.split_once("---").map_or(rest, |(body, _)| body);
    let after_headers = rest.find("DEK-Info:").and_then(|at| Some(at + rest[at..].find('\n')?));
    let mut end = after_headers.unwrap_or(0);
    let mut width = 0;
    for piece in rest[end..].split_inclusive(char::is_whitespace) {
        let word = piece.trim_end();
        if !word.trim_end_matches('=').chars().all(is_base64) {
            break;
        }
        end += piece.len();
        width = width.max(word.len());
        if word.ends_with('=') || (1..width).contains(&word.len()) {
            break;
        }
    }
    &rest[..end]
}

/// The stretches of `text` between its blocks.
pub(super) fn outside_blocks(text: &str) -> Vec<&str> {
    super::text::outside(text, blocks(text).into_iter().map(|block| block.span))
}

/// Where `word` follows a run of dashes.
fn markers<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = usize> + 'a {
    text.match_indices(word)
        .map(|(at, _)| at)
        .filter(|&at| text[..at].ends_with("----") || text[..at].ends_with("---- "))
}

/// Skips `Name: value` lines, such as an RFC 4716 comment. Base64 has no colons or quotes.
pub(super) fn skip_headers(body: &str) -> &str {
    let Some(mut rest) = body.rfind([':', '"']).map(|at| &body[at..]) else { return body };
    // A backslash carries a header on to the next line.
    while let Some((line, after)) = rest.split_once('\n') {
        if !line.trim_end().ends_with('\\') {
            return after;
        }
        rest = after;
    }
    body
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
    let begin = format!("-----BEGIN {label}-----");
    let end = format!("-----END {label}-----\n");
    let lines: Vec<&[u8]> = [begin.as_bytes()]
        .into_iter()
        .chain(base64.as_bytes().chunks(columns))
        .chain([end.as_bytes()])
        .collect();
    Zeroizing::new(lines.join(&b'\n'))
}
