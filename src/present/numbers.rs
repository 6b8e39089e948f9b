//! Reading the numbers that someone typed, with notes and errors that quote what matters.

use crate::error::{Error, Result};
use crate::explain::Working;
use crate::number::{OPERATORS, how_read, in_ascii};
use crate::{BigUint, textbook};

/// Reads one value with `parse`. It may start with one of `labels` and an equals sign, as in `e=17`.
/// With it comes a note, if the text could have been read in another way.
///
/// An error names the character at fault. It never repeats the text, which may be a private number.
pub fn read<T>(
    text: &str,
    labels: &[&str],
    parse: impl Fn(&str) -> Result<T>,
) -> Result<(T, Option<String>)> {
    let text = without_label(text, labels)?;
    match (parse(text), stray_character(text)) {
        (Err(Error::InvalidNumber(advice)), Some(c)) => Err(Error::InvalidOption(format!(
            "not a usable number, because of the character {c:?}: {advice}"
        ))),
        (outcome, _) => Ok((outcome?, how_read(text))),
    }
}

/// Like [`textbook::parse_list`], with labels as for [`read`]. An error names the item at fault.
pub fn read_list<T>(
    text: &str,
    labels: &[&str],
    n: &BigUint,
    parse: fn(&str) -> Result<T>,
    working: &mut Working,
) -> Result<Vec<T>> {
    let items = textbook::items(without_label(text, labels)?, n, working)?;
    let read_item = |(item, place): (&String, usize)| match read(item, labels, parse) {
        Ok((number, _)) => Ok(number),
        Err(error) => {
            let place = if items.len() > 1 { format!("item {place}, ") } else { String::new() };
            let more = if item.chars().nth(24).is_some() { "…" } else { "" };
            Err(Error::InvalidOption(format!("{place}\"{item:.24}{more}\": {error}")))
        }
    };
    items.iter().zip(1..).map(read_item).collect()
}

fn without_label<'a>(text: &'a str, labels: &[&str]) -> Result<&'a str> {
    let Some((label, value)) = text.split_once(['=', '＝']) else { return Ok(text) };
    let label = label.trim().trim_end_matches("(n)").replace(['φ', 'ϕ'], "phi").to_lowercase();
    let is_name = (1..=3).contains(&label.len()) && label.chars().all(|c| c.is_ascii_lowercase());
    match labels.first() {
        _ if labels.contains(&&*label) => Ok(value),
        Some(own) if is_name && !value.trim_matches('=').is_empty() => Err(Error::InvalidOption(
            format!("the value is labelled \"{label}=\", but {own} belongs here"),
        )),
        _ => Ok(text),
    }
}

/// The first character that cannot be part of a number or an expression.
fn stray_character(text: &str) -> Option<char> {
    let text = in_ascii(text);
    if text.trim().to_lowercase().starts_with("b64:") {
        return None;
    }
    let in_operand = |operand: &str| {
        let operand = operand.trim();
        let hex = operand.strip_prefix("0x").or(operand.strip_prefix("0X"));
        let radix = if hex.is_some() || operand.contains(':') { 16 } else { 10 };
        let belongs = |c: &char| c.is_digit(radix) || c.is_whitespace() || "_,:".contains(*c);
        hex.unwrap_or(operand).chars().find(|c| !belongs(c))
    };
    text.split(|c| OPERATORS.contains(&c) || "()".contains(c)).find_map(in_operand)
}
