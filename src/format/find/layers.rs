//! A *layer* is an encoding around a key, such as base64 or a quoted string. Each function here
//! removes one kind of layer, in linear time, and returns the pieces that were inside.

use percent_encoding::percent_decode_str;
use zeroize::Zeroizing;

use crate::format::text::{self, is_base64};
use crate::format::{Secret, pem};

/// What a comma between two quoted strings means.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Comma {
    Separates,
    /// The strings are the lines of one text.
    Joins,
}

/// Shorter than any key in any wrapping, and longer than most words.
const SHORTEST_RUN: usize = 20;

/// Takes one kind of layer off, and says what to call a binary key that was directly inside.
type Peel = (fn(&str) -> Vec<Secret>, &'static str);

/// The most exact readings come first.
pub(crate) const ALL: [Peel; 7] = [
    (|text| literals(text, Comma::Separates), "in a string"),
    (|text| literals(text, Comma::Joins), "in a string"),
    (|text| vec![bytes(&text::unquote(text))], "in a string"),
    (percent_decoded, "percent-encoded"),
    (|text| percent_decoded(&Zeroizing::new(text.replace('+', " "))), "percent-encoded"),
    (|text| text::hex(text).into_iter().collect(), "bare hex"),
    (base64_runs, "bare base64"),
];

fn bytes(text: &str) -> Secret {
    text.as_bytes().to_vec().into()
}

fn percent_decoded(text: &str) -> Vec<Secret> {
    let decoded = Zeroizing::new(percent_decode_str(text).collect::<Vec<u8>>());
    if decoded.len() < text.len() { vec![decoded] } else { Vec::new() }
}

/// The quoted strings of JSON, YAML, source code or a zone file, with their escapes undone once.
/// Adjacent ones are joined.
pub(crate) fn literals(text: &str, comma: Comma) -> Vec<Secret> {
    // `+`, `.`, `&` and `<<` join strings in one language or another, and `b` or `L` may prefix one.
    let joins = |gap: &str| {
        let joiner = |c: char| {
            c.is_whitespace() || "+.&<_\\".contains(c) || (comma == Comma::Joins && c == ',')
        };
        matches!(gap.trim_start_matches(joiner), "" | "b" | "r" | "u" | "L" | "@" | "u8")
    };
    let (mut pieces, mut rest): (Vec<Secret>, _) = (Vec::new(), text);
    let mut after_string = false;
    while let Some(start) = find_unescaped(rest, |byte| b"\"'`".contains(&byte)) {
        let (gap, quoted) = rest.split_at(start);
        let Some(len) = literal_len(quoted) else {
            // An apostrophe.
            rest = &quoted[1..];
            after_string = false;
            continue;
        };
        let content = text::unescape(&quoted[1..len - 1]);
        if !(after_string && joins(gap)) {
            pieces.pop_if(|piece| piece.len() < SHORTEST_RUN);
        }
        match pieces.last_mut().filter(|_| after_string && joins(gap)) {
            Some(piece) => {
                if gap.contains(',') {
                    piece.push(b'\n');
                }
                piece.extend(content.bytes());
            }
            None => pieces.push(bytes(&content)),
        }
        rest = &quoted[len..];
        after_string = true;
    }
    pieces.retain(|piece| piece.len() >= SHORTEST_RUN);
    pieces
}

/// The length, with both quotes, of the string that `quoted` starts with. An apostrophe's must end
/// on its own line. No later quote of the same kind rescans what a failure has, so this stays linear.
fn literal_len(quoted: &str) -> Option<usize> {
    let quote = quoted.as_bytes()[0];
    let end =
        1 + find_unescaped(&quoted[1..], |byte| byte == quote || (byte, quote) == (b'\n', b'\''))?;
    if quoted.as_bytes()[end] == quote { Some(end + 1) } else { None }
}

pub(crate) fn find_unescaped(text: &str, wanted: impl Fn(u8) -> bool) -> Option<usize> {
    let mut escaped = false;
    text.bytes().position(|byte| {
        let found = !escaped && wanted(byte);
        escaped = !escaped && byte == b'\\';
        found
    })
}

/// The whole text as base64, or else each long run of it: a YAML value, a variable, or the `p=` of
/// a DNS record. PEM blocks are passed over.
fn base64_runs(text: &str) -> Vec<Secret> {
    if let Some(whole) = text::base64(text) {
        return vec![whole];
    }
    let mut runs: Vec<text::Text> = Vec::new();
    for part in pem::outside_blocks(text) {
        let mut continues = false;
        for word in part.split_whitespace() {
            // Only a whole word can carry on the one before, as a wrapped line does.
            let first = word.trim_end_matches(['=', ';', ',', '"', '\'', ')']);
            let pieces = word.split(|c| !is_base64(c));
            match runs
                .last_mut()
                .filter(|_| continues && first.chars().all(is_base64) && !word.starts_with("--"))
            {
                Some(run) => run.push_str(first),
                None => runs.extend(
                    pieces
                        .clone()
                        .filter(|run| run.len() >= SHORTEST_RUN)
                        .map(|run| run.to_owned().into()),
                ),
            }
            continues =
                pieces.into_iter().next_back().is_some_and(|last| last.len() >= SHORTEST_RUN);
        }
    }
    runs.iter().filter_map(|run| text::base64_prefix(run)).collect()
}
