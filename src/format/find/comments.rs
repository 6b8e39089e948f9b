//! Separating a file's comments from the rest of its text.

use crate::format::text::{Text, is_base64};

/// The text without its comments, and the comments without their markers.
///
/// A comment is a line that starts with `#`, `;` or `//`, or a block in `/* */` or `<!-- -->`.
pub(crate) fn split(text: &str) -> (Text, Text) {
    let room = || Text::new(String::with_capacity(text.len()));
    let (mut live, mut comments, mut follows_base64) = (room(), room(), false);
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
    for (open, close) in [("/*", "*/"), ("<!--", "-->")] {
        let (mut kept, mut rest) = (room(), &live[..]);
        while let Some((before, inside)) = rest.split_once(open) {
            kept.push_str(before);
            // `/*` is in file patterns too, but there it follows a name.
            if open == "/*" && kept.ends_with(|c: char| !c.is_whitespace()) {
                kept.push_str(open);
                rest = inside;
            } else if let Some((comment, after)) = inside.split_once(close) {
                comments.extend(["\n", comment, "\n"]);
                rest = after;
            } else {
                rest = &rest[before.len()..];
                break;
            }
        }
        kept.push_str(rest);
        live = kept;
    }
    (live, comments)
}

fn commented(line: &str, follows_base64: bool) -> Option<&str> {
    let line = line.trim_start();
    let hashed = line.strip_prefix('#').filter(|rest| !rest.starts_with("define "));
    // A line of base64 may start with two slashes.
    let slashed =
        line.strip_prefix("//").filter(|rest| !follows_base64 || rest.starts_with([' ', '-']));
    hashed.or(slashed).or(line.strip_prefix(';')).map(|rest| rest.trim_start_matches(['#', ';']))
}
