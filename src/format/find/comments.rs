//! Separating a file's comments from the rest of its text.

use super::layers::find_unescaped;
use crate::format::read::entry::Entry;
use crate::format::read::read_text;
use crate::format::text::{BLOCK_COMMENTS, Text, is_base64};

/// The text without its comments, and the comments without their markers.
///
/// A comment is a line that starts with `#`, `;` or `//`, or a block in `/* */` or `<!-- -->`. A block
/// cannot start inside a string, or inside a key that reads as it stands.
pub(crate) fn split(text: &str) -> (Text, Text) {
    let room = || Text::new(String::with_capacity(text.len()));
    let mut live = room();
    let mut comments = room();
    let mut follows_base64 = false;
    for line in text.split_inclusive('\n') {
        let comment = commented(line, follows_base64);
        let ends_in_base64 =
            line.trim_end().chars().rev().take_while(|&c| is_base64(c)).nth(15).is_some();
        follows_base64 = comment.is_none() && ends_in_base64;
        match comment {
            Some(comment) => comments.push_str(comment),
            None => live.push_str(line),
        }
    }
    if !BLOCK_COMMENTS.iter().any(|(open, _)| live.contains(open)) {
        return (live, comments);
    }
    let keys = Vec::from_iter(
        read_text(&live).into_iter().filter(Entry::is_settled).map(|entry| entry.span),
    );
    let mut kept = room();
    let mut keys = keys.iter().peekable();
    let mut at = 0;
    // A block that is never closed is not looked for again.
    let mut blocks = Vec::from(BLOCK_COMMENTS);
    while let Some(first) = live[at..].chars().next() {
        while keys.next_if(|key| key.start < at || key.is_empty()).is_some() {}
        let rest = &live[at..];
        // `/*` is in file patterns too, but there it follows a name.
        let follows_name = first == '/' && kept.ends_with(|c: char| !c.is_whitespace());
        if let Some(place) =
            blocks.iter().position(|(open, _)| !follows_name && rest.starts_with(open))
        {
            let (open, close) = blocks[place];
            match rest[open.len()..].split_once(close) {
                Some((comment, after)) => {
                    comments.extend(["\n", comment, "\n"]);
                    at = live.len() - after.len();
                }
                None => drop(blocks.remove(place)),
            }
            continue;
        }
        let key_len = keys.next_if(|key| key.start == at).map(|key| key.len());
        let len = key_len.or_else(|| string_len(rest)).unwrap_or(first.len_utf8());
        kept.push_str(&rest[..len]);
        at += len;
    }
    (kept, comments)
}

/// The length of the string in double quotes that `text` starts with. One that is not closed on its
/// own line is no string, and then only its escaped quotes are passed over.
fn string_len(text: &str) -> Option<usize> {
    if text.starts_with("\\\"") {
        return Some(2);
    }
    let inside = text.strip_prefix('"')?;
    let end = find_unescaped(inside, |byte| matches!(byte, b'"' | b'\n'))?;
    if inside[end..].starts_with('"') { Some(end + 2) } else { None }
}

fn commented(line: &str, follows_base64: bool) -> Option<&str> {
    let line = line.trim_start();
    let hashed = line.strip_prefix('#').filter(|rest| !rest.starts_with("define "));
    // A line of base64 may start with two slashes.
    let slashed =
        line.strip_prefix("//").filter(|rest| !follows_base64 || rest.starts_with([' ', '-']));
    hashed.or(slashed).or(line.strip_prefix(';')).map(|rest| rest.trim_start_matches(['#', ';']))
}
