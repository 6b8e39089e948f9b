//! Whether a file holds anything like a key that the search did not read.
//!
//! Text that looks damaged is often a whole key under a layer, which a later reading finds. So a
//! few characters are kept from each long run in it, and looked for in what was read in the end.

use std::collections::HashSet;

use super::entry::Entry;
use super::layers::SHORTEST_RUN;
use super::text::Text;

/// Few enough to leave out an escape's letters at the start of a run.
const SAMPLE_LEN: usize = 12;
/// Several times what the longest key gives.
const MAX_SAMPLES: usize = 2048;

#[derive(Default)]
pub(super) struct Unread {
    /// It holds a certificate, a key of another kind, or one that is set aside.
    pub(super) is_certain: bool,
    samples: HashSet<Sample>,
    /// The letters and digits of each thing that was read, while there are few.
    read: Vec<Text>,
}

type Sample = [u8; SAMPLE_LEN];

impl Unread {
    pub(super) fn record(&mut self, entry: &Entry, source: &str) {
        if entry.is_certified() || (entry.is_settled() && !entry.is_usable()) {
            self.is_certain = true;
        } else if !entry.is_usable() {
            self.suspect(source);
        } else if self.read.len() < 16 {
            self.read.push(Text::new(source.replace(|c: char| !c.is_ascii_alphanumeric(), "")));
        }
    }

    pub(super) fn suspect(&mut self, text: &str) {
        let runs = text
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|run| run.len() >= SHORTEST_RUN);
        let room = (MAX_SAMPLES + 1).saturating_sub(self.samples.len());
        self.samples.extend(runs.filter_map(|run| run.as_bytes().last_chunk().copied()).take(room));
    }

    pub(super) fn is_empty(&self) -> bool {
        let was_read = |sample: &Sample| {
            str::from_utf8(sample)
                .is_ok_and(|sample| self.read.iter().any(|text| text.contains(sample)))
        };
        !self.is_certain && self.samples.len() <= MAX_SAMPLES && self.samples.iter().all(was_read)
    }
}
