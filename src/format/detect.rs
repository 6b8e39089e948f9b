//! Finding the keys in a file, by its content alone.
//!
//! Text is read as it was saved. Only if that does not settle it is a layer peeled off, and what
//! was inside is searched in the same way.

use std::collections::HashSet;

use sha2::{Digest, Sha256};

use super::entry::Entry;
use super::refusal::Refusal;
use super::{KeyFile, asn1, jwk, layers, legacy, openssh, pem, signs_of_key, text, xml};

/// The most layers round a key.
pub(super) const MAX_DEPTH: usize = 8;
/// The search looks at no more than this many times the file's length, however it branches.
const WORK_PER_BYTE: usize = 24;
/// What a small file may use besides.
const LEAST_WORK: usize = 1 << 20;

pub(super) struct Search {
    work_left: usize,
    /// Two orders of peeling often lead to the same piece.
    seen: HashSet<[u8; 32]>,
    /// Whether some layer bore the marks of a key, readable or not.
    pub(super) saw_signs: bool,
    /// Whether some layer went unsearched for want of work.
    pub(super) cut_short: bool,
}

impl Search {
    pub(super) fn run(bytes: &[u8]) -> (Vec<Entry>, Self) {
        let work_left = LEAST_WORK + WORK_PER_BYTE * bytes.len();
        let mut search =
            Self { work_left, seen: HashSet::new(), saw_signs: false, cut_short: false };
        (search.look(bytes, "DER", 0), search)
    }

    /// `wrapping` is what a binary key would be called, if these bytes are one.
    fn look(&mut self, bytes: &[u8], wrapping: &'static str, depth: usize) -> Vec<Entry> {
        let Some(work_left) = self.work_left.checked_sub(bytes.len() + 64) else {
            self.cut_short = true;
            return Vec::new();
        };
        self.work_left = work_left;
        if !self.seen.insert(Sha256::digest(bytes).into()) {
            return Vec::new();
        }
        self.saw_signs |= signs_of_key::in_binary(bytes);
        let binary = read_binary(bytes);
        if !binary.is_empty() || (depth > 0 && !text::starts_as_text(bytes)) {
            let named = move |file| KeyFile { wrapping: Some(wrapping), ..file };
            return binary.into_iter().map(|entry| entry.map(named)).collect();
        }

        let text = text::decode(bytes);
        self.saw_signs |= signs_of_key::in_text(&text);
        if text.contains("PuTTY-User-Key-File-") {
            // Peeling would find its public half, and pass the file off as a public key.
            return vec![Refusal::Foreign("a PuTTY key (.ppk)").into()];
        }
        let as_saved = read_text(&text);
        let settled = grade(&as_saved) == Grade::Whole
            && as_saved.iter().any(|entry| entry.is_usable() && !entry.certified);
        if settled || depth == MAX_DEPTH {
            return as_saved;
        }
        let mut readings = vec![as_saved];
        for (peel, wrapping) in layers::ALL {
            let pieces = peel(&text)
                .into_iter()
                .filter(|piece| piece.trim_ascii() != text.trim().as_bytes());
            readings
                .push(pieces.flat_map(|piece| self.look(&piece, wrapping, depth + 1)).collect());
        }
        combine(readings)
    }
}

/// How well one reading of a text went.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Grade {
    Nothing,
    Damaged,
    Refused,
    Partial,
    Whole,
}

fn grade(entries: &[Entry]) -> Grade {
    match (entries.iter().any(Entry::is_usable), entries.iter().any(Entry::is_damaged)) {
        (true, false) => Grade::Whole,
        (true, true) => Grade::Partial,
        _ if entries.is_empty() => Grade::Nothing,
        _ if entries.iter().all(Entry::is_damaged) => Grade::Damaged,
        _ => Grade::Refused,
    }
}

/// The first of the best readings, and any keys that only the others found. Their complaints come
/// of reading the text the wrong way, and their certificates would spoil the order of a chain.
fn combine(mut readings: Vec<Vec<Entry>>) -> Vec<Entry> {
    let best = (0..readings.len()).rev().max_by_key(|&i| grade(&readings[i])).unwrap_or(0);
    let mut entries = readings.remove(best);
    entries.extend(
        readings.into_iter().flatten().filter(|entry| entry.is_usable() && !entry.certified),
    );
    entries
}

fn read_binary(bytes: &[u8]) -> Vec<Entry> {
    match openssh::read(bytes) {
        Some(entry) => vec![entry],
        None if bytes.starts_with(&[0x3f, 0x6f, 0xf9, 0xeb]) => {
            vec![Refusal::Foreign("an ssh.com private key").into()]
        }
        None => asn1::read(bytes),
    }
}

fn read_text(text: &str) -> Vec<Entry> {
    let mut entries = jwk::read(text);
    entries.extend(pem::blocks(text).iter().flat_map(read_block));
    entries.extend(openssh::read_lines(text));
    entries.extend(xml::read(text));
    entries
}

fn read_block(block: &pem::Block<'_>) -> Vec<Entry> {
    let certified = block.label.contains("CERTIFICATE");
    if !certified && !block.label.ends_with("KEY") && !block.is_cut_in_its_label() {
        return Vec::new();
    }
    let refuse = |refusal: Refusal| vec![Entry { certified, ..refusal.into() }];
    let entries = match (block.body, block.body.and_then(|body| body.split_once("DEK-Info:"))) {
        (None, _) => refuse(Refusal::damaged("PEM block, which has no END line,")),
        (_, Some((_, rest))) => legacy::read(rest).map_or_else(refuse, |entry| vec![entry]),
        (Some(body), None) => {
            match text::base64(pem::skip_headers(body)).map(|bytes| read_binary(&bytes)) {
                None => refuse(Refusal::damaged("base64 in the PEM block")),
                Some(entries) if entries.is_empty() => refuse(Refusal::unreadable(format!(
                    "the PEM block labelled {:.40} does not hold a key in any form that is read",
                    block.label
                ))),
                Some(entries) => entries,
            }
        }
    };
    let from_pem = |entry: Entry| {
        let (label, in_certificate) = (block.label.clone(), entry.certified);
        let entry = entry.map(move |file| {
            let expected = pem::label(file.format, file.is_private(), file.encrypted);
            let file = KeyFile { wrapping: Some("PEM"), ..file };
            if in_certificate || label == expected {
                return file;
            }
            let content = file.description();
            file.warn(format!(
                "the PEM label does not match its content ({content}); it should be \"{expected}\""
            ))
        });
        Entry { certified: in_certificate || (certified && !entry.is_usable()), ..entry }
    };
    entries.into_iter().map(from_pem).collect()
}
