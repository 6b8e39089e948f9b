//! What a file holds besides its key. This decides whether the key may be written over the file.
//!
//! Nothing is searched for here. Every byte must be part of the key, white space or a comment, and
//! any other byte is something that would be lost.

use super::search::MAX_DEPTH;
use super::{comments, layers};
use crate::format::read::entry::Entry;
use crate::format::read::jwk;
use crate::format::read::{read_binary, read_text};
use crate::format::{Format, KeyFile, text};
use crate::prose::listed;

/// Comments may be dropped only if a note can repeat them in full.
const MAX_REPEATED_LEN: usize = 300;
/// The members of a JWK that only describe its key, and so count as comments.
const DESCRIPTIONS: [&str; 5] = ["kid", "alg", "use", "key_ops", "ext"];

#[derive(Clone, Debug)]
pub(crate) enum Rest {
    /// Only white space, and these comments.
    Comments(Vec<String>),
    /// Something else, in words that follow "the file holds".
    Other(String),
}

impl Rest {
    pub(crate) const NOTHING: Self = Self::Comments(Vec::new());

    /// For a file in which the search found one key and nothing else.
    pub(crate) fn of(bytes: &[u8]) -> Self {
        comments_in(bytes, 0).map_or_else(Self::Other, Self::Comments)
    }
}

/// The comments, if the file has nothing else besides its key.
fn comments_in(bytes: &[u8], depth: usize) -> Result<Vec<String>, String> {
    let binary = read_binary(bytes);
    if !binary.is_empty() {
        return comments_of(binary);
    }
    let saved = text::decode(bytes);
    let (live, commented) = comments::split(&saved);
    let mut entries = read_text(&live);
    entries.retain(Entry::is_usable);
    let mut found = if entries.is_empty() {
        // These wrappings cover the whole text, so they leave no room for anything else.
        let unquoted = Some(text::unquote(&live)).filter(|inner| **inner != live.trim());
        let inner = text::hex(&live).or_else(|| text::base64(&live));
        let inner = inner.or(unquoted.map(|inner| inner.as_bytes().to_vec().into()));
        let inner = inner.or_else(|| layers::percent_decoded(&live).pop());
        let inner = inner.filter(|_| depth < MAX_DEPTH).ok_or_else(|| describe(&live, &saved))?;
        comments_in(&inner, depth + 1)?
    } else {
        let outside = text::outside(&live, entries.iter().map(|entry| entry.span.clone()));
        let outside = text::Text::new(outside.join("\n"));
        if !is_frame(&outside) {
            return Err(describe(&outside, &saved));
        }
        comments_of(entries)?
    };
    found.extend(commented.lines().map(str::trim).filter(|line| !line.is_empty()).map(Into::into));
    Ok(found)
}

fn comments_of(entries: Vec<Entry>) -> Result<Vec<String>, String> {
    let mut found = Vec::new();
    for entry in entries {
        match entry.rest {
            Rest::Comments(more) => found.extend(more),
            Rest::Other(what) => return Err(what),
        }
    }
    Ok(found)
}

/// Whether the text round a key is only what its format puts there: a JWK set's brackets, or an XML
/// declaration.
fn is_frame(outside: &str) -> bool {
    let squeezed = text::without_spaces(outside);
    let declaration = squeezed.strip_prefix("<?xml").and_then(|rest| rest.strip_suffix("?>"));
    ["", "{\"keys\":[]}"].contains(&squeezed.as_str())
        || declaration.is_some_and(|inside| !inside.contains('>'))
}

/// Names the settings in `other`, or else its first line in `file`. Values may be secrets, so none
/// is shown.
fn describe(other: &str, file: &str) -> String {
    let is_name = |name: &&str| {
        (2..=24).contains(&name.len())
            && name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
    };
    // A short line of base64 can end in `=` too, but no value follows it.
    let has_value =
        |&(at, _): &(usize, &str)| other[at + 1..].starts_with(|c| !"=\n\\".contains(c));
    let name_before = |(at, _): (usize, &str)| {
        let start = other.floor_char_boundary(at.saturating_sub(40));
        other[start..at].trim_end_matches(['"', '\'', ' ']).rsplit([' ', '\n', '"', '\'']).next()
    };
    let marks = other.match_indices(['=', ':']).filter(has_value);
    let names: Vec<_> = marks.filter_map(name_before).filter(is_name).take(4).collect();
    if !names.is_empty() {
        return format!("other text, such as {}", listed(&names, "and"));
    }
    let first = other.lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or_default();
    let line = file.lines().position(|line| line.contains(first));
    line.map_or("other text".into(), |index| format!("other text, from line {}", index + 1))
}

impl KeyFile {
    /// Whether this key can take the file's place: the file holds nothing else but white space and
    /// short comments.
    pub fn is_alone(&self) -> bool {
        self.dropped_by(Format::Pkcs8).is_ok()
    }

    /// The comments that are dropped if the key, in `format`, replaces its file. If more than that
    /// would be lost, the error says what.
    pub(crate) fn dropped_by(&self, format: Format) -> Result<Vec<String>, String> {
        let mut dropped = match &self.rest {
            Rest::Comments(comments) => comments.clone(),
            Rest::Other(what) => return Err(what.clone()),
        };
        let kept = match format {
            Format::Jwk | Format::Jwks if self.is_private() => self.members.clone(),
            Format::Jwk | Format::Jwks => self.published().members,
            _ => Default::default(),
        };
        for (name, json) in self.members.iter() {
            if jwk::is_own(name) || kept.json(name).is_some() {
                continue;
            } else if !DESCRIPTIONS.contains(&name) {
                return Err(format!("the JWK member \"{name:.24}\""));
            }
            dropped.push(format!("\"{name}\": {json}"));
        }
        let keeps_comment =
            self.format == Format::Jwk || [self.format, format] == [Format::OpenSsh; 2];
        dropped.extend(self.comment.clone().filter(|_| !keeps_comment));
        match dropped.iter().map(String::len).sum() {
            ..=MAX_REPEATED_LEN => Ok(dropped),
            len => Err(format!("{len} bytes of comments")),
        }
    }
}
