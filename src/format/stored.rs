//! Finding the text that a user stored in a key file, such as a `kid` or a comment. Elsewhere an
//! invisible character is damage, and is removed. Here it is part of the text.

use std::ops::Range;

use super::find::layers::find_unescaped;
use super::read::jwk;
use super::text::{self, Text};

/// Like [`text::decode`], but stored text stays as it is.
pub(super) fn decode(bytes: &[u8]) -> Text {
    let saved = text::decode_exactly(bytes);
    let mut decoded = Text::new(String::with_capacity(saved.len()));
    let mut from = 0;
    // The usual file has nothing to keep, and need not be searched.
    for span in if saved.is_ascii() { Vec::new() } else { spans(&saved) } {
        decoded.push_str(&text::tidy(&saved[from..span.start]));
        decoded.push_str(&saved[span.clone()]);
        from = span.end;
    }
    decoded.push_str(&text::tidy(&saved[from..]));
    decoded
}

/// The comment of each OpenSSH public key, and each JSON string that is no part of a key itself.
fn spans(text: &str) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    let mut follows_own_name = false;
    let place = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    for mut line in text.split(['\n', '\r', '\0']) {
        if let ["ssh-rsa", _, comment] = Vec::from_iter(line.splitn(3, ' '))[..] {
            spans.push(place(comment)..place(comment) + comment.len());
            continue;
        }
        while let Some((_, rest)) = line.split_once('"')
            && let Some(len) = find_unescaped(rest, |byte| byte == b'"')
        {
            let string = text::tidy(&rest[..len]);
            let after = &rest[len + 1..];
            let is_own_name = jwk::is_own(&string)
                && text::tidy(&after[..after.floor_char_boundary(16)])
                    .trim_start()
                    .starts_with(':');
            // A string that holds a whole key file is tidied too.
            let holds_key = string.contains("-----") || string.contains("\\\"kty\\\"");
            if !(is_own_name || follows_own_name || holds_key || *string == "keys") {
                spans.push(place(rest)..place(rest) + len);
            }
            line = after;
            follows_own_name = is_own_name;
        }
    }
    spans
}
