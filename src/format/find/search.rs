//! Finding the keys in a file, by its content alone.
//!
//! The text is first read as it is, and the keys found are taken out. Then each kind of
//! [layer](super::layers) is removed from what is left, and the contents are searched in the same way.

use std::collections::HashSet;

use sha2::{Digest, Sha256};

use super::{comments, layers, signs_of_key};
use crate::format::read::entry::{Content, Entry, MAX_ENTRIES};
use crate::format::read::foreign;
use crate::format::read::{read_binary, read_text};
use crate::format::refusal::Refusal;
use crate::format::text::Text;
use crate::format::{KeyFile, stored, text};

/// The most layers round a key.
pub(crate) const MAX_DEPTH: usize = 8;
/// The search looks at no more than this many times the file's length, however it branches.
const WORK_PER_BYTE: usize = 24;
/// What a small file may use besides.
const LEAST_WORK: usize = 1 << 20;

#[derive(Default)]
pub(crate) struct KeySearch {
    work_left: usize,
    /// Entries so far, in every reading.
    count: usize,
    /// Two orders of peeling often lead to the same piece.
    seen: HashSet<[u8; 32]>,
    comments: Vec<Comment>,
    /// Whether some layer bore the signs of a key, readable or not.
    pub(crate) saw_signs: bool,
    pub(crate) saw_commented_key: bool,
    /// Whether some layer went unsearched for want of work.
    pub(crate) cut_short: bool,
}

/// Text that is commented out. Its keys are never chosen.
struct Comment {
    text: Text,
    depth: usize,
    /// The keys in the text that it was taken out of.
    live: HashSet<[u8; 32]>,
}

impl KeySearch {
    pub(crate) fn run(bytes: &[u8]) -> (Vec<Entry>, Self) {
        let mut search =
            Self { work_left: LEAST_WORK + WORK_PER_BYTE * bytes.len(), ..Self::default() };
        let mut entries = search.look(bytes, "DER", 0);
        // What was found from outside must be found again inside, to be known for a comment.
        search.seen.clear();
        while let Some(Comment { text, depth, live }) = search.comments.pop() {
            let inside = search.look(text.as_bytes(), "DER", depth + 1);
            search.saw_signs |= !inside.is_empty();
            search.saw_commented_key |= inside.iter().any(Entry::is_usable);
            // Inside a string a comment is no line of its own, so its key may be found from outside.
            let commented = &identities(&inside) - &live;
            if !commented.is_empty() {
                entries.retain(|entry| {
                    entry.identity().is_none_or(|identity| !commented.contains(&identity))
                });
            }
        }
        (entries, search)
    }

    pub(crate) fn is_overfull(&self) -> bool {
        // Each way of peeling may find them all again.
        self.count > 3 * MAX_ENTRIES
    }

    /// `wrapping` is what a binary key would be called, if these bytes are one.
    fn look(&mut self, bytes: &[u8], wrapping: &'static str, depth: usize) -> Vec<Entry> {
        let Some(work_left) =
            self.work_left.checked_sub(bytes.len() + 64).filter(|_| !self.is_overfull())
        else {
            self.cut_short = true;
            return Vec::new();
        };
        self.work_left = work_left;
        if depth > MAX_DEPTH || !self.seen.insert(Sha256::digest(bytes).into()) {
            return Vec::new();
        }
        let binary = read_binary(bytes);
        self.saw_signs |= signs_of_key::in_binary(bytes);
        if binary.is_empty() && (depth == 0 || text::starts_as_text(bytes)) {
            return self.look_in_text(&stored::decode(bytes), depth);
        }
        self.count += binary.len();
        let wrapped = |entry: Entry| {
            match entry.content {
                // The command that converts it needs the binary file.
                Content::Refused(Refusal::Foreign(name, command)) if depth > 0 => {
                    Refusal::unreadable(format!(
                        "this is {name}, stored as text ({wrapping}); decode it to a binary \
                 file, and convert that with: {command}"
                    ))
                    .into()
                }
                _ => entry.map(move |file| KeyFile { wrapping: Some(wrapping), ..file }),
            }
        };
        binary.into_iter().map(wrapped).collect()
    }

    fn look_in_text(&mut self, text: &str, depth: usize) -> Vec<Entry> {
        self.saw_signs |= signs_of_key::in_text(text);

        let (live, comments) = comments::split(text);
        let entries = self.look_in_live_text(live, depth);
        if !comments.trim().is_empty() {
            self.comments.push(Comment { text: comments, depth, live: identities(&entries) });
        }
        entries
    }

    fn look_in_live_text(&mut self, text: Text, depth: usize) -> Vec<Entry> {
        if text.contains("PuTTY-User-Key-File-") {
            // Peeling would find its public half, and pass the file off as a public key.

            return vec![foreign::PUTTY.into()];
        }
        let as_saved = read_text(&text);
        self.count += as_saved.len();
        // A digit in the place of each leaves any JSON round them valid.
        let settled = as_saved.iter().filter(|entry| entry.is_settled() && !entry.span.is_empty());
        let rest =
            Text::new(text::outside(&text, settled.map(|entry| entry.span.clone())).join("0"));
        // A key that reads as it stands may yet be in a comment inside a string.
        let mut strings = if rest.len() < text.len() {
            layers::literals(&text, layers::Comma::Separates)
        } else {
            Vec::new()
        };
        strings.retain(|string| !comments::split(&text::decode(string)).1.is_empty());
        drop(text);

        let mut readings = Vec::new();
        for (peel, wrapping) in layers::ALL.into_iter().filter(|_| depth < MAX_DEPTH) {
            let pieces = peel(&rest)
                .into_iter()
                .filter(|piece| piece.trim_ascii() != rest.trim().as_bytes());
            readings.push(Vec::from_iter(
                pieces.flat_map(|piece| self.look(&piece, wrapping, depth + 1)),
            ));
        }
        for string in strings {
            self.look(&string, "in a string", depth + 1);
        }
        combine(as_saved, readings)
    }
}

fn identities(entries: &[Entry]) -> HashSet<[u8; 32]> {
    entries.iter().filter_map(Entry::identity).collect()
}

/// How well one reading of a text went.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum ReadingQuality {
    Nothing,
    Damaged,
    Refused,
    Partial,
    Whole,
}

fn grade<'a>(entries: impl Iterator<Item = &'a Entry> + Clone) -> ReadingQuality {
    let any = |test: fn(&Entry) -> bool| entries.clone().any(test);
    match (any(Entry::is_usable), any(Entry::is_damaged)) {
        (true, false) => ReadingQuality::Whole,
        (true, true) => ReadingQuality::Partial,
        _ if any(|entry| !entry.is_damaged()) => ReadingQuality::Refused,
        (_, true) => ReadingQuality::Damaged,
        (_, false) => ReadingQuality::Nothing,
    }
}

/// What was settled, the first of the best readings of the rest, and any keys that only the other
/// readings found. Their complaints come of reading the text the wrong way, and their certificates
/// would spoil the order of a chain.
fn combine(mut entries: Vec<Entry>, mut readings: Vec<Vec<Entry>>) -> Vec<Entry> {
    let best = (0..readings.len()).rev().max_by_key(|&i| grade(readings[i].iter()));
    let unsettled = grade(entries.iter().filter(|entry| !entry.is_settled()));
    if let Some(best) = best.filter(|&i| grade(readings[i].iter()) > unsettled) {
        entries.retain(Entry::is_settled);
        entries.extend(readings.remove(best));
    }
    let mut known = identities(&entries);
    let is_new = |entry: &Entry| {
        !entry.is_certified() && entry.identity().is_some_and(|identity| known.insert(identity))
    };
    entries.extend(readings.into_iter().flatten().filter(is_new));
    entries
}
