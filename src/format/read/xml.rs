//! Reading .NET's `RSAKeyValue`, which XML signatures also use.

use zeroize::Zeroizing;

use super::entry::{Entry, MAX_ENTRIES};
use crate::format::refusal::Refusal;
use crate::format::{Format, KeyFile, text};

pub(crate) const ROOT: &str = "RSAKeyValue";
/// In the order of `PrivateNumbers::all`.
pub(crate) const PRIVATE_ELEMENTS: [&str; 6] = ["D", "P", "Q", "DP", "DQ", "InverseQ"];
/// A key has 18. The parser recurses, so it must not be given deep nesting.
const MAX_TAGS: usize = 64;

/// Every `RSAKeyValue` element in `text`, whatever surrounds it.
pub(crate) fn read(text: &str) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut opened = None;
    let mut searched = 0;
    for (at, _) in text.match_indices(ROOT).take(2 * MAX_ENTRIES + 2) {
        let tag = text[searched..at].rfind('<').map(|start| searched + start);
        searched = at;
        let Some((start, prefix)) = tag.map(|start| (start, &text[start + 1..at])) else {
            continue;
        };
        let name = prefix.trim_start_matches('/');
        if !name.is_empty()
            && !name.strip_suffix(':').is_some_and(|name| name.chars().all(char::is_alphanumeric))
        {
            continue;
        }
        if !prefix.starts_with('/') {
            opened = Some(start);
        } else if let Some(start) = opened.take() {
            let element = &text[start..at];
            let after = text[at + ROOT.len()..].trim_start();
            let end = text.len() - after.strip_prefix('>').unwrap_or(after).len();
            entries.push(Entry::from(read_element(element, name)).spanning(start..end));
        }
    }
    // A mere mention of the element has no numbers after it.
    let cut_off = opened.filter(|&start| {
        ["Modulus>", "RSAKeyValue><"].iter().any(|part| text[start..].contains(part))
    });
    entries.extend(
        cut_off.map(|start| Entry::from(Refusal::damaged("XML key")).spanning(start..text.len())),
    );
    entries
}

/// `element` stops short of the name in its closing tag. Its prefix may be declared outside it.
fn read_element(element: &str, prefix: &str) -> Result<KeyFile, Refusal> {
    let declaration = prefix.strip_suffix(':').map(|name| format!(" xmlns:{name}='urn:x'"));
    let source = Zeroizing::new(format!(
        "<outer{}>{element}{ROOT}></outer>",
        declaration.unwrap_or_default()
    ));
    let parsed =
        (element.matches('<').count() <= MAX_TAGS).then(|| roxmltree::Document::parse(&source));
    let Some(Ok(document)) = parsed else { return Err(Refusal::damaged("XML key")) };
    let number = |name: &str| {
        // A comment may split the text in two.
        let element = document.descendants().find(|node| node.has_tag_name(name));
        let pieces = element.iter().flat_map(|node| node.children()).filter(|node| node.is_text());
        let content =
            Zeroizing::new(Vec::from_iter(pieces.filter_map(|node| node.text())).concat());
        let content = Some(content.as_str()).filter(|text| !text.is_empty());
        let decode = |content| {
            text::base64(content).ok_or_else(|| Refusal::Damaged(format!("base64 in <{name}>")))
        };
        content.map(decode).transpose()
    };
    let required = |name| {
        number(name)?.ok_or_else(|| {
            Refusal::unreadable(format!("the XML key has no <{name}>, which it needs"))
        })
    };
    let [d, p, q, dp, dq, qinv] = PRIVATE_ELEMENTS.map(number);
    Ok(KeyFile::from_parts(
        Format::Xml,
        &required("Modulus")?,
        &required("Exponent")?,
        [d?, p?, q?, dp?, dq?, qinv?],
    )?)
}
