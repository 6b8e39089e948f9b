//! Lists of numbers, as people write them.

use num_bigint::{BigInt, BigUint};

use crate::error::{Error, Result};
use crate::explain::Working;
use crate::number::{OPERATORS, how_read, in_ascii, is_decimal, parse_number, parse_signed};
use crate::prose::brief;

/// Reads a list of numbers, for a key with modulus `n`. Spaces, line breaks, commas and semicolons
/// separate them, and brackets of any kind may enclose them.
///
/// Digits are joined into one number if that is below n and they look like one: hex, thousands
/// (`1,234` or `1 234 567`), or digits wrapped in equal runs of five or more. Where the text could be
/// read either way, `working` gets a note.
///
/// ```
/// # let working = &mut rsalab::explain::Working::notices_only();
/// let mut read = |text| rsalab::textbook::parse_list(text, &3233u32.into(), working);
/// assert_eq!(read("7 5")?, [7u32, 5].map(Into::into));
/// assert_eq!(read("1,234")?, [1234u32.into()]);
/// # Ok::<(), rsalab::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidNumber`] if the list is empty, or if an item is not a number of 0 or more.
pub fn parse_list(text: &str, n: &BigUint, working: &mut Working) -> Result<Vec<BigUint>> {
    items(text, n, working)?.iter().map(|item| parse_number(item)).collect()
}

/// The text of each number in the list. They need not be valid.
pub(crate) fn items(text: &str, n: &BigUint, working: &mut Working) -> Result<Vec<String>> {
    let text = in_ascii(text).replace(['[', ']', '{', '}', ';'], " , ");
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == ',');
    let mut choices = Choices::default();
    let items = match choices.join(text, &pieces(text, &[',']), n) {
        Some(whole) => vec![whole],
        // Split at the spaces first, so that each word can be a number with thousands.
        None => {
            let words = pieces(text, &[]);
            let in_word = |word: &String| {
                let (word, parts) =
                    (without_brackets(word.trim_matches(',')), pieces(word, &[',']));
                let whole = (words.len() > 1).then(|| choices.join(word, &parts, n)).flatten();
                whole.map_or(parts, |whole| vec![whole])
            };
            words.iter().flat_map(in_word).collect()
        }
    };
    if items.is_empty() {
        return Err(Error::InvalidNumber("the list is empty"));
    }
    choices.note(&items, working);
    for item in &items {
        if let Some(how) = how_read(item) {
            working.note(format_args!("{how}; for a list, put commas or spaces in their place"));
        }
        if item.len() > 1 && item.starts_with('0') && is_decimal(item) {
            working.typed_width = working.typed_width.max(item.len()).min(n.to_string().len());
        }
    }
    Ok(items)
}

/// What was decided about digits that could be one number or several.
#[derive(Default)]
struct Choices {
    joined: bool,
    kept_apart: bool,
    /// They look like a list, but might be one number in groups.
    could_be_joined: bool,
}

impl Choices {
    /// The one number that `text` is, if it is not the list of its `pieces`.
    fn join(&mut self, text: &str, pieces: &[String], n: &BigUint) -> Option<String> {
        let text = without_brackets(text);
        self.could_be_joined |=
            in_groups(text, pieces) && parse_number(text).is_ok_and(|number| number < *n);
        let whole =
            (pieces.len() > 1 && looks_like_one(text, pieces)).then(|| parse_signed(text))?.ok()?;
        let is_list = pieces.iter().all(|piece| parse_signed(piece).is_ok());
        let fits = whole < BigInt::from(n.clone());
        self.joined |= is_list && fits;
        self.kept_apart |= is_list && !fits;
        (fits || !is_list).then(|| whole.to_string())
    }

    fn note(&self, items: &[String], working: &mut Working) {
        let shown = items.iter().take(8).filter_map(|item| parse_number(item).ok());
        let mut shown: Vec<_> = shown.map(|number| brief(&number)).collect();
        if items.len() > 8 {
            shown.push("…".into());
        }
        let reading = match items.len() {
            1 => format!("one number, {}", shown.concat()),
            count => format!("a list of {count} numbers: {}", shown.join(", ")),
        };
        if self.joined {
            working.note(format_args!(
                "the digits were read as {reading}; to keep groups of digits apart, put a comma \
                 and a space between them"
            ));
        } else if self.kept_apart {
            working.note(format_args!(
                "the digits were read as {reading}; joined, they would not be below n"
            ));
        } else if self.could_be_joined {
            working.note(format_args!(
                "the digits were read as {reading}; if they are one number, leave out the spaces"
            ));
        }
    }
}

/// Takes off round brackets that enclose plain numbers, or that open or close a list of them.
fn without_brackets(text: &str) -> &str {
    let inside = text.trim_start_matches('(').trim_end_matches(')');
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == ',' || c.is_whitespace();
    if inside.trim_start_matches('-').chars().all(is_plain) { inside.trim() } else { text }
}

/// Cuts at white space and at `marks`, but not inside an expression such as `2^10 + 1`.
fn pieces(text: &str, marks: &[char]) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    for word in text.split(|c: char| marks.contains(&c) || c.is_whitespace()) {
        // In `5 -3` the minus is a sign.
        let continues = word.starts_with(OPERATORS) && (word.len() == 1 || !word.starts_with('-'));
        match pieces.last_mut() {
            Some(last) if !word.starts_with("b64:") && (continues || last.ends_with(OPERATORS)) => {
                *last += word
            }
            _ if word.is_empty() => {}
            _ => pieces.push(word.to_owned()),
        }
    }
    let plain = pieces.iter().map(|piece| without_brackets(piece));
    plain.filter(|piece| !piece.is_empty()).map(Into::into).collect()
}

/// Whether there are three or more groups of digits. They must have one length of at least four,
/// but the first and the last may be shorter.
fn in_groups(text: &str, pieces: &[String]) -> bool {
    let [_, inner @ .., _] = pieces else { return false };
    let width = pieces.iter().map(String::len).max().unwrap_or(0);
    let is_regular = pieces.iter().all(|piece| is_decimal(piece))
        && inner.iter().all(|piece| piece.len() == width);
    let is_plain = !text.contains(',') && !text.starts_with('0');
    width >= 4 && !inner.is_empty() && is_regular && is_plain
}

fn looks_like_one(text: &str, pieces: &[String]) -> bool {
    let first = &pieces[0];
    let rest = &pieces[1..];
    let decimal = pieces.iter().all(|piece| is_decimal(piece));
    if !decimal {
        // Hex or base64 that has been wrapped. With a second prefix, the whole will not parse.
        return (first.to_lowercase().starts_with("0x") || first.contains(':'))
            && !text.contains(',');
    }
    let lengths_are = |len: usize, pieces: &[String]| pieces.iter().all(|piece| piece.len() == len);
    let one_separator = [",", " ", "\u{a0}", "\u{2009}", "\u{202f}"]
        .iter()
        .any(|&separator| pieces.join(separator) == text);
    let thousands =
        first.len() <= 3 && !first.starts_with('0') && lengths_are(3, rest) && one_separator;
    let (middle, last) = rest.split_at(rest.len() - 1);
    let wrapped = first.len() >= 5
        && lengths_are(first.len(), middle)
        && last[0].len() <= first.len()
        && !text.contains(',');
    thousands || wrapped
}
