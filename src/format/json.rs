//! The members of a JSON object, each kept as its own text. That costs no more memory than the text
//! does, however it is nested, and it is wiped on drop.

use std::collections::{HashMap, HashSet};
use std::fmt;

use serde_json::Value;
use serde_json::value::RawValue;

use super::Secret;
use super::text::Text;

#[derive(Clone, Default)]
pub(super) struct Members(Vec<(String, Text)>);

/// The members of `json` in their order, if it is an object.
pub(super) fn object(json: &str) -> Option<Vec<(String, &str)>> {
    let members: HashMap<String, &RawValue> = serde_json::from_str(json).ok()?;
    let mut members: Vec<_> =
        members.into_iter().map(|(name, value)| (name, value.get())).collect();
    members.sort_by_key(|(_, value)| value.as_ptr());
    Some(members)
}

/// The first name that an object in `json` has twice, at any depth. `json` must be valid.
pub(super) fn repeated_name(json: &str) -> Option<String> {
    let mut open = Vec::new();
    let mut rest = json;
    while let Some(at) = rest.find(['{', '}', '"']) {
        let (mark, after) = rest[at..].split_at(1);
        rest = match mark {
            "{" => {
                open.push(HashSet::new());
                after
            }
            "}" => open.pop().map(|_| after)?,
            _ => {
                let mut values =
                    serde_json::Deserializer::from_str(&rest[at..]).into_iter::<&RawValue>();
                let quoted = values.next()?.ok()?.get();
                let name = serde_json::from_str(quoted).unwrap_or(quoted.to_owned());
                let after = &rest[at + quoted.len()..];
                if after.trim_start().starts_with(':') && !open.last_mut()?.insert(name.clone()) {
                    return Some(name);
                }
                after
            }
        };
    }
    None
}

pub(super) fn array(json: &str) -> Option<Vec<&RawValue>> {
    serde_json::from_str(json).ok()
}

pub(super) fn string(json: &str) -> Option<Text> {
    serde_json::from_str(json).ok().map(Text::new)
}

impl<N: Into<String>, V: Into<String>> FromIterator<(N, V)> for Members {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(members: I) -> Self {
        Self(
            members.into_iter().map(|(name, json)| (name.into(), Text::new(json.into()))).collect(),
        )
    }
}

impl Members {
    /// Each name, with the JSON of its value.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, json)| (name.as_str(), json.as_str()))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn json(&self, name: &str) -> Option<&str> {
        self.iter().find(|(own, _)| *own == name).map(|(_, json)| json)
    }

    pub(super) fn text(&self, name: &str) -> Option<Text> {
        string(self.json(name)?)
    }

    /// In the place that it has, or else at the end.
    pub(super) fn set_json(&mut self, name: &str, json: String) {
        match self.0.iter_mut().find(|(own, _)| own == name) {
            Some((_, own)) => *own = json.into(),
            None => self.0.push((name.into(), json.into())),
        }
    }

    pub(super) fn set(&mut self, name: &str, text: &str) {
        self.set_json(name, Value::from(text).to_string());
    }

    pub(super) fn remove(&mut self, name: &str) {
        self.0.retain(|(own, _)| own != name);
    }

    /// Indented by `margin`, with a member to a line.
    pub(super) fn write(&self, margin: &str, out: &mut dyn FnMut(&str)) {
        for ((name, json), i) in self.iter().zip(0..) {
            let opening = if i == 0 { "{\n" } else { ",\n" };
            for piece in [opening, margin, "  ", &Value::from(name).to_string(), ": "] {
                out(piece);
            }
            // Indenting a large or deep value could make it a hundred times as long.
            let is_small =
                json.starts_with(['[', '{']) && json.matches(['[', '{', ',']).nth(16).is_none();
            match is_small.then(|| serde_json::from_str::<Value>(json).ok()).flatten() {
                Some(value) => out(&format!("{value:#}").replace('\n', &format!("\n{margin}  "))),
                None => out(json),
            }
        }
        for piece in [if self.is_empty() { "{" } else { "\n" }, margin, "}"] {
            out(piece);
        }
    }
}

/// What `write` gives, as a line of ASCII, so that text from outside cannot act on a terminal.
/// It is measured first, since a buffer that grew would leave copies behind.
pub(super) fn print(write: impl Fn(&mut dyn FnMut(&str))) -> Secret {
    let mut len = 1;
    write(&mut |text| {
        len += text.encode_utf16().map(|unit| if unit < 0x7f { 1 } else { 6 }).sum::<usize>()
    });
    let mut ascii = Secret::new(Vec::with_capacity(len));
    write(&mut |text| {
        for unit in text.encode_utf16() {
            match u8::try_from(unit) {
                Ok(byte @ ..0x7f) => ascii.push(byte),
                _ => ascii.extend(format!("\\u{unit:04x}").bytes()),
            }
        }
    });
    ascii.push(b'\n');
    ascii
}

impl fmt::Debug for Members {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Members").finish_non_exhaustive()
    }
}
