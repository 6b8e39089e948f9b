//! Giving each key in a file a number, and choosing the one to use.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use num_bigint::BigUint;

use crate::error::{Advice, Advised, Error, MAX_LISTED, listing};
use crate::format::contents::{Contents, Other};
use crate::format::read::entry::{Content, Entry, Place};
use crate::format::refusal::{Refusal, SYMMETRIC};
use crate::format::{Format, KeyFile};

/// At least one key, and exactly one unless `all` are wanted. No entry may still be locked.
pub(crate) fn among(
    entries: Vec<Entry>,
    select: Option<&str>,
    all: bool,
) -> Result<Contents, Advised> {
    let first_certificate = first_of_chain(&entries);
    let other_algorithm = other_algorithm(&entries);
    let Contents { keys, mut others } = numbered(match_certificates(entries));
    type Test<'a> = Box<dyn Fn(usize, &KeyFile) -> bool + 'a>;
    let is_wanted: Test<'_> = match (select, first_certificate) {
        (Some(name), _) if !keys.is_empty() => return selected(keys, others, name),
        _ if keys.iter().any(|key| key.certificate.is_none()) => {
            Box::new(|_, key| key.certificate.is_none())
        }
        _ if keys.iter().any(|key| key.format == Format::Pkcs8) && other_algorithm.is_some() => {
            return Err(Error::UnreadableKey(format!(
                "the file's own key is {}, not RSA; the RSA certificates beside it are \
                 for other keys",
                other_algorithm.unwrap_or_default()
            ))
            .advising([Advice::GenerateKey]));
        }
        // A chain's later certificates are its issuers', and no stand-in for the first.
        (_, Some(is_usable)) => Box::new(move |i, _| i == 0 && is_usable),
        (_, None) => Box::new(|_, _| true),
    };
    let wanted =
        keys.into_iter().enumerate().filter(|(i, key)| is_wanted(*i, key)).map(|(_, key)| key);
    let mut keys = fullest(wanted, |key| key.number);
    if !all {
        let choices = keys.iter().map(KeyFile::choice).collect();
        keys = fullest(keys, numbers);
        if keys.len() > 1 {
            return Err(Error::SeveralKeys { choices }.into());
        }
    }
    if keys.is_empty() {
        // What is wrong with an RSA key says more than that some other key is not one.
        let telling = others.iter().position(|other| !other.is_of_another_kind());
        return Err(others.swap_remove(telling.unwrap_or(0)).refusal.into());
    }
    Ok(finished(keys, others))
}

/// The algorithm of the file's own key, if that is not RSA. A secret key has no certificate, so it
/// does not count.
fn other_algorithm(entries: &[Entry]) -> Option<String> {
    entries.iter().find_map(|entry| match (&entry.content, &entry.place) {
        (Content::Refused(Refusal::Algorithm(name)), Place::Alone) if name != SYMMETRIC => {
            Some(name.clone())
        }
        _ => None,
    })
}

/// Warns of each private key that none of the file's certificates is for.
fn match_certificates(entries: Vec<Entry>) -> Vec<Entry> {
    let certificates = || entries.iter().filter(|entry| entry.is_certified());
    // A damaged certificate may be the one that matches.
    if certificates().next().is_none() || !certificates().all(Entry::is_settled) {
        return entries;
    }
    let certified: HashSet<_> = certificates().filter_map(Entry::key).map(numbers).collect();
    let check = |entry: Entry| match entry.key() {
        Some(key) if key.is_private() && !certified.contains(&numbers(key)) => entry.map(|key| {
            key.warn(
                "each certificate in the file is for another key, so software that \
                 loads the two as a pair will refuse them"
                    .into(),
            )
        }),
        _ => entry,
    };
    entries.into_iter().map(check).collect()
}

/// If the certificates are a chain, whether the first has a key that is read. One that is too
/// damaged to have names may well be the first of a chain.
fn first_of_chain(entries: &[Entry]) -> Option<bool> {
    let certificates: Vec<_> = entries.iter().filter(|entry| entry.is_certified()).collect();
    let issued_by = |pair: &[&Entry]| match [&pair[0].place, &pair[1].place] {
        [Place::Certificate(Some([issuer, _])), Place::Certificate(Some([_, subject]))] => {
            issuer == subject
        }
        _ => false,
    };
    let first = certificates.first()?;
    (!first.is_settled() || certificates.windows(2).all(issued_by)).then(|| first.is_usable())
}

/// Each member of a set takes the next number. Elsewhere only a new RSA key does.
fn numbered(entries: Vec<Entry>) -> Contents {
    let mut contents = Contents::default();
    let mut known = HashMap::new();
    let mut count = 0;
    for Entry { content, place, .. } in entries {
        let members = if let Place::Set(members) = place { Some(members) } else { None };
        count += usize::from(members.is_some());
        match content {
            Content::Key(file) => {
                let first = *known.entry(numbers(&file)).or_insert_with(|| {
                    count += usize::from(members.is_none());
                    count
                });
                contents.keys.push(KeyFile {
                    number: if members.is_some() { count } else { first },
                    ..*file
                });
            }
            Content::Refused(refusal) => contents
                .others
                .push(Other { refusal, member: members.map(|members| (count, members)) }),
            Content::Locked { .. } => {}
        }
    }
    contents
}

fn numbers(key: &KeyFile) -> [BigUint; 2] {
    [key.n.clone(), key.e.clone()]
}

/// One key for each `identity`, where it first stands, in the fullest of its forms.
fn fullest<T: Hash + Eq>(
    keys: impl IntoIterator<Item = KeyFile>,
    identity: fn(&KeyFile) -> T,
) -> Vec<KeyFile> {
    let fullness = |key: &KeyFile| (key.is_private(), key.certificate.is_none());
    let (mut kept, mut places): (Vec<KeyFile>, _) = (Vec::new(), HashMap::new());
    for key in keys {
        let place = *places.entry(identity(&key)).or_insert(kept.len());
        match kept.get_mut(place) {
            Some(earlier) if fullness(&key) > fullness(earlier) => *earlier = key,
            Some(_) => {}
            None => kept.push(key),
        }
    }
    kept
}

fn selected(keys: Vec<KeyFile>, others: Vec<Other>, name: &str) -> Result<Contents, Advised> {
    // Java keeps aliases in lower case.
    let is_named = |key: &&KeyFile| {
        key.comment()
            .is_some_and(|own| own == name || (key.in_pkcs12 && own == name.to_lowercase()))
    };
    let mut named = fullest(keys.iter().filter(is_named).cloned(), numbers);
    let all = fullest(keys, |key| key.number);
    let number = name.parse().ok();
    let numbered = all.iter().find(|key| Some(key.number) == number);
    let refused = others.iter().find(|other| number.is_some() && other.number() == number);
    let fail = |cause| {
        let listing = listing(&Vec::from_iter(all.iter().map(KeyFile::choice)));
        Err(Error::UnreadableKey(format!("{cause} {name:?}; the file holds {listing}")).into())
    };
    let key = match (named.pop(), numbered, refused) {
        (Some(_), ..) if !named.is_empty() => {
            return fail("choose by number, since several keys are called");
        }
        (Some(key), Some(other), _) if key.n != other.n => {
            key.warn(format!("{name:?} was taken as the key's name, not as its number"))
        }
        (Some(key), ..) => key,
        (None, Some(key), _) => key.clone(),
        (None, None, Some(other)) => return Err(other.refusal.clone().into()),
        (None, None, None) => return fail("no key has the name or number"),
    };
    Ok(Contents { others: Vec::new(), ..finished(vec![key], others) })
}

fn finished(mut keys: Vec<KeyFile>, others: Vec<Other>) -> Contents {
    let skipped = others.iter().filter(|other| !other.is_of_another_kind()).take(MAX_LISTED);
    let warning = |other: &Other| {
        format!("part of the file was skipped: {}", Error::from(other.refusal.clone()))
    };
    keys[0].warnings.extend(skipped.map(warning));

    Contents { keys, others }
}
