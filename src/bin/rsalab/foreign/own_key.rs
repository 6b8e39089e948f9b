//! Finding n, e and d in a key that a program made, whatever form it has.

use std::collections::BTreeMap;

use rsalab::BigInt;
use rsalab::interop::NewKey;
use rsalab::solve::Given;
use serde_json::value::RawValue;

/// No key's numbers are nested deeper than this.
const MAX_DEPTH: usize = 4;

/// A JSON value, in which whole numbers keep all their digits.
#[derive(Clone, PartialEq)]
enum JsonValue {
    Whole(BigInt),
    /// `null`, or a number that is not whole and exact. In a key, that is a failed calculation.
    Broken,
    Text(String),
    List(Vec<JsonValue>),
    /// With each name in small letters.
    Fields(Vec<(String, JsonValue)>),
    Other,
}

impl JsonValue {
    fn parse(json: &RawValue, depth: usize) -> Self {
        let text = json.get();
        let inner = |json: &RawValue| Self::parse(json, depth + 1);
        if depth > MAX_DEPTH || text == "true" || text == "false" {
            Self::Other
        } else if let Ok(string) = serde_json::from_str::<String>(text) {
            whole(&string).map_or(Self::Text(string), Self::Whole)
        } else if let Ok(items) = serde_json::from_str::<Vec<&RawValue>>(text) {
            Self::List(items.into_iter().map(inner).collect())
        } else if let Ok(fields) = serde_json::from_str::<BTreeMap<String, &RawValue>>(text) {
            let mut fields = Vec::from_iter(fields);
            // The values are slices of `text`, so this puts them back into their order there.
            fields.sort_by_key(|(_, json)| json.get().as_ptr());
            Self::Fields(
                fields.into_iter().map(|(name, json)| (name.to_lowercase(), inner(json))).collect(),
            )
        } else {
            whole(text).map_or(Self::Broken, Self::Whole)
        }
    }

    fn children(&self) -> Vec<&Self> {
        match self {
            Self::List(items) => items.iter().collect(),
            Self::Fields(fields) => fields.iter().map(|(_, part)| part).collect(),
            _ => Vec::new(),
        }
    }

    /// The first field of this name, at any depth.
    fn field(&self, name: &str) -> Option<&Self> {
        if let Self::Fields(fields) = self
            && let Some((_, part)) = fields.iter().find(|(own, _)| own == name)
        {
            return Some(part);
        }
        self.children().into_iter().find_map(|child| child.field(name))
    }

    fn private_pem(&self) -> Option<&str> {
        match self {
            Self::Text(text) if text.contains("PRIVATE KEY-----") => Some(text),
            _ => self.children().into_iter().find_map(Self::private_pem),
        }
    }

    fn is_number(&self) -> bool {
        matches!(self, Self::Whole(_) | Self::Broken)
    }

    fn number(&self) -> Option<BigInt> {
        if let Self::Whole(number) = self { Some(number.clone()) } else { None }
    }
}

/// A number in decimal, or in hex after `0x`. It may end in `.0`.
fn whole(text: &str) -> Option<BigInt> {
    match text.strip_prefix("0x") {
        Some(digits) => BigInt::parse_bytes(digits.as_bytes(), 16),
        None => text.strip_suffix(".0").unwrap_or(text).parse().ok(),
    }
}

/// The key's numbers, from a PEM, from fields called n, e and d, or from two pairs that share n.
pub(super) fn read(json: &RawValue) -> Option<NewKey> {
    let key = JsonValue::parse(json, 0);
    if let Some(pem) = key.private_pem() {
        return Some(NewKey::Pem(pem.into()));
    }
    let [n, e, d] = named(&key).or_else(|| from_pairs(&key))?;
    let unsigned = |part: Option<&JsonValue>| part?.number()?.to_biguint();
    let mut given = Given::default();
    given.n = unsigned(Some(n));
    given.e = unsigned(Some(e));
    given.d = d.number();
    given.p = unsigned(key.field("p"));
    given.q = unsigned(key.field("q"));
    Some(NewKey::Numbers(given.into()))
}

fn named(key: &JsonValue) -> Option<[&JsonValue; 3]> {
    let numbers = [key.field("n")?, key.field("e")?, key.field("d")?];
    if numbers.iter().all(|part| part.is_number()) { Some(numbers) } else { None }
}

fn from_pairs(key: &JsonValue) -> Option<[&JsonValue; 3]> {
    let mut pairs = Vec::new();
    for child in key.children() {
        if let [first, second] = child.children()[..]
            && first.is_number()
            && second.is_number()
        {
            pairs.push([first, second]);
        }
    }
    let [[a, b], [c, d], ..] = pairs[..] else { return None };
    // If e = d, then the pairs share both numbers, and n is the larger.
    let ways = [(b, d, a, c), (a, c, b, d), (a, d, b, c), (b, c, a, d)];
    let sharing = ways.into_iter().filter(|(n, same, ..)| n == same && n.number().is_some());
    let (n, _, first, second) = sharing.max_by_key(|(n, ..)| n.number())?;
    Some(if is_private_first(first, second) { [n, second, first] } else { [n, first, second] })
}

/// RSA works with its exponents in either order, so this decides only what a report calls them. The
/// public pair is taken to be the first, unless its exponent cannot be e, or the other is a usual e.
fn is_private_first(first: &JsonValue, second: &JsonValue) -> bool {
    match (first.number(), second.number()) {
        (Some(first), Some(second)) => {
            first <= BigInt::ZERO || second == 65537.into() || first.bits() > second.bits() + 32
        }
        (first, _) => first.is_none(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(json: &str) -> Option<String> {
        let NewKey::Numbers(given) = read(serde_json::from_str(json).unwrap())? else { panic!() };
        Some(format!("{:?} {:?} {:?}", given.n, given.e, given.d))
    }

    #[test]
    fn each_usual_form_of_a_key_is_read() {
        for json in [
            r#"[["17", "3233"], ["413", "3233"]]"#,
            "[[3233, 17], [3233, 413.0], 61]",
            r#"{"N": "0xca1", "e": 17, "d": 413}"#,
            r#"{"publicKey": {"e": 17, "n": 3233}, "privateKey": {"d": 413, "n": 3233}}"#,
            r#"{"public": [17, 3233], "private": [413, 3233]}"#,
            r#"[{"exponent": 17, "modulus": 3233}, {"exponent": 413, "modulus": 3233}]"#,
        ] {
            assert_eq!(numbers(json).unwrap(), "Some(3233) Some(17) Some(413)", "{json}");
        }
        assert_eq!(numbers("[[7, 15], [7, 15]]").unwrap(), "Some(15) Some(7) Some(7)");
        assert_eq!(numbers("[[null, 55], [5, 55]]").unwrap(), "Some(55) Some(5) None");
        let long = "123456789012345678901234567890";
        assert!(numbers(&format!("[[3, {long}], [7, {long}]]")).unwrap().contains(long));
    }

    #[test]
    fn a_form_that_could_be_misread_is_not_read() {
        for json in
            ["[17, 413, 3233]", "[[17, 3233], [61, 53]]", r#"{"n": "DKE", "e": "EQ", "d": "AZ0"}"#]
        {
            assert_eq!(numbers(json), None, "{json}");
        }
    }
}
