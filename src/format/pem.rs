//! PEM blocks, read leniently: lines may be of any length, or not be lines at all.

use std::ops::Range;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use zeroize::Zeroizing;

use super::{Format, Secret};

pub(super) struct Block<'a> {
    /// The label, with single spaces between its words, where a web form would have `+`.
    pub(super) label: String,
    /// What lies between the BEGIN and END lines. `None` if there is no END.
    pub(super) body: Option<&'a str>,
    /// Where it lies in the text, up to its END or the next BEGIN.
    span: Range<usize>,
}

impl Block<'_> {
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
        self.body.is_none() && !self.label.is_empty() && labels.iter().any(starts)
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
        let len = markers(rest, "END").next();
        Block {
            label: label.replace('+', " ").split_whitespace().collect::<Vec<_>>().join(" "),
            body: len.map(|len| rest[..len].trim_end_matches(['-', ' '])),
            span: start..end - len.map_or(0, |len| rest.len() - len),
        }
    };
    starts.iter().zip(ends).map(block).collect()
}

/// The stretches of `text` between its blocks.
pub(super) fn outside_blocks(text: &str) -> Vec<&str> {
    let spans: Vec<_> = blocks(text).into_iter().map(|block| block.span).collect();
    let starts = [0].into_iter().chain(spans.iter().map(|span| span.end));
    let ends = spans.iter().map(|span| span.start).chain([text.len()]);
    starts.zip(ends).map(|(start, end)| &text[start..end]).collect()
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
    let (begin, end) = (format!("-----BEGIN {label}-----"), format!("-----END {label}-----\n"));
    let lines: Vec<&[u8]> = [begin.as_bytes()]
        .into_iter()
        .chain(base64.as_bytes().chunks(columns))
        .chain([end.as_bytes()])
        .collect();
    Zeroizing::new(lines.join(&b'\n'))
}
