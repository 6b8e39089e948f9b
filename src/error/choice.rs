//! The list of keys that is shown when a file holds several.

use std::fmt;

/// The most keys, or other parts of a file, that one message names.
pub const MAX_LISTED: usize = 12;

/// One of several keys in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KeyChoice {
    /// The number that [selects](crate::format::KeyReader::select) it.
    pub number: usize,
    /// Its `kid`, comment or alias. It is the file's own text: escape it before showing it.
    pub name: Option<String>,
    /// The size of its modulus.
    pub bits: u64,
    /// `private`, `public`, `certificate` or `certificate request`.
    pub kind: &'static str,
}

impl fmt::Display for KeyChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name.as_ref().map(|name| format!(" \"{name:.60}\"")).unwrap_or_default();
        write!(f, "{}{name} ({} bits, {})", self.number, self.bits, self.kind)
    }
}

pub(crate) fn listing(choices: &[KeyChoice]) -> String {
    let mut entries: Vec<_> = choices.iter().take(MAX_LISTED).map(ToString::to_string).collect();
    let more = choices.len().saturating_sub(MAX_LISTED);
    if more > 0 {
        entries.push(format!("and {more} more"));
    }
    entries.join(", ")
}
