//! The keys in PEM blocks.

use super::entry::{Entry, MAX_ENTRIES, Place};
use super::foreign;
use super::legacy_pem;
use crate::format::refusal::Refusal;
use crate::format::{KeyFile, pem, text};

type ReadBinary = fn(&[u8]) -> Vec<Entry>;

pub(crate) fn read(text: &str, read_binary: ReadBinary) -> Vec<Entry> {
    pem::blocks(text)
        .iter()
        .flat_map(|block| read_block(block, read_binary))
        .take(MAX_ENTRIES + 1)
        .collect()
}

fn read_block(block: &pem::PemBlock<'_>, read_binary: ReadBinary) -> Vec<Entry> {
    let label = &block.label;
    let has_end = block.has_end;
    let is_bundle = ["PKCS7", "CMS", "PKCS #7 SIGNED DATA"].contains(&label.as_str());
    let is_certificate = label.contains("CERTIFICATE");
    if !is_certificate && !is_bundle && !label.ends_with("KEY") && !block.is_cut_in_its_label() {
        return Vec::new();
    }
    let mut entries = match block.body.split_once("DEK-Info:") {
        _ if is_bundle => vec![foreign::PKCS7_PEM.into()],
        Some((_, rest)) => vec![legacy_pem::read(rest).unwrap_or_else(Entry::from)],
        None => {
            match text::base64(pem::skip_headers(block.body)).map(|bytes| read_binary(&bytes)) {
                None => vec![Refusal::damaged("base64 in the PEM block").into()],
                Some(entries) if entries.is_empty() => {
                    let cause = format!(
                        "the PEM block labelled {label:.40} does not hold a key in any form that \
                         is read"
                    );
                    vec![Refusal::unreadable(cause).into()]
                }
                Some(entries) => entries,
            }
        }
    };
    if !has_end {
        // Each format has its own lengths, which show whether it is whole.
        entries.truncate(1);
        entries.retain(Entry::is_settled);
        if entries.is_empty() {
            entries.push(Refusal::damaged("PEM block, which has no END line,").into());
        }
    }
    let from_pem = |entry: Entry| {
        let label = label.clone();
        let entry = entry.spanning(block.span.clone()).map(move |file| {
            let expected = pem::label(file.format, file.is_private(), file.encrypted);
            let mut file = KeyFile { wrapping: Some("PEM"), ..file };
            if file.certificate.is_none() && label != expected {
                let content = file.description();
                file = file.warn(format!(
                    "the PEM label does not match its content ({content}); it should be \
                     \"{expected}\""
                ));
            }
            if has_end {
                file
            } else {
                file.warn("the PEM block has no END line, but its content is whole".into())
            }
        });
        let is_unread_certificate = is_certificate && !entry.is_usable() && !entry.is_certified();
        if is_unread_certificate { entry.in_place(Place::Certificate(None)) } else { entry }
    };
    entries.into_iter().map(from_pem).collect()
}
