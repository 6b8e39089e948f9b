//! Finding out which hashes and which salt a function uses, by trying an ordinary case with each.

use std::fmt;

use super::ask::Tested;
use super::cases::Case;
use super::function::Pair;
use super::report::{Cause, Example, Fault};
use super::scheme::Scheme;
use super::seen::{Flaw, Seen};
use super::symptom::Symptom;
use crate::error::Result;
use crate::scheme::Hash;

/// A function that leaves out the ordinary case under this many schemes is taken to be missing.
const SCHEMES_LEFT_OUT: usize = 17;

/// The hashes that the user demands.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Demand {
    pub(super) hash: Option<Hash>,
    pub(super) mask_hash: Option<Hash>,
}

impl Demand {
    fn allows(self, scheme: Scheme) -> bool {
        let agree = |demanded: Option<Hash>, used: Option<Hash>| match (demanded, used) {
            (Some(demanded), Some(used)) => demanded == used,
            _ => true,
        };
        match scheme {
            Scheme::Unidentified(pair) => {
                self.hash.is_none() && (self.mask_hash.is_none() || !pair.has_mask())
            }
            _ => agree(self.hash, scheme.hash()) && agree(self.mask_hash, scheme.mask_hash()),
        }
    }
}

impl fmt::Display for Demand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.hash, self.mask_hash) {
            (Some(hash), Some(mask_hash)) => write!(f, "{hash}, with {mask_hash} in MGF1"),
            (Some(hash), None) => write!(f, "{hash}"),
            (None, Some(mask_hash)) => write!(f, "{mask_hash} in MGF1"),
            (None, None) => f.write_str("any hash"),
        }
    }
}

/// What was found out about a function's scheme.
pub(super) enum Identified<'a> {
    /// An ordinary case passes with this scheme.
    Known(Scheme),
    /// An ordinary case passes with this scheme, but the function must use another.
    Mismatched(Scheme, Box<Fault>),
    /// The ordinary case fails or is left out, or the padding has nothing to find. This is the
    /// scheme to test with.
    Assumed(Scheme),
    /// A maker whose outputs have the right form, with a hash that rsalab lacks. It has the
    /// hash's name if the output gives that.
    OtherHash(Option<String>),
    /// A reader that refused the ordinary case under every scheme, and has no partner to compare with.
    RefusesAll(Box<Example>),
    /// It fell silent on an ordinary case.
    Silent(Box<Seen<'a>>),
    KeyTooSmall,
}

/// Identifies the two functions of a pair. They must agree with each other, and with the demand.
pub(super) fn identify<'a>(
    maker: Tested<'a>,
    reader: Tested<'a>,
    ordinary: &Case<'a>,
    demand: Demand,
) -> Result<[Identified<'a>; 2]> {
    let pair = Pair { maker: maker.function, reader: reader.function };
    let unidentified = Scheme::Unidentified(pair);
    let candidates = |tested: Tested<'_>| {
        let mut schemes = Scheme::candidates(tested.function);
        schemes.retain(|scheme| scheme.room(ordinary.key.key.public_key()).is_some());
        schemes.sort_by_key(|&scheme| !demand.allows(scheme));
        schemes
    };

    let mut for_maker = candidates(maker);
    if for_maker.first().is_some_and(|scheme| scheme.hash().is_some()) {
        for_maker.push(unidentified);
    }
    let made = search(maker, ordinary, &for_maker)?;
    let makers_scheme = match &made {
        SchemeSearch::Passed(scheme, _) => Some(*scheme),
        _ => None,
    };

    // The reader is first tried with its partner's scheme, unless that breaks the demand.
    let mut for_reader = candidates(reader);
    if let Some(scheme) = makers_scheme {
        let allowed = for_reader.iter().filter(|&&other| demand.allows(other)).count();
        for_reader.insert(if demand.allows(scheme) { 0 } else { allowed }, scheme);
    }
    let read = search(reader, ordinary, &for_reader)?;

    let of_maker = match (made, &read) {
        // Its own reader shows which scheme is meant, so its outputs are simply wrong.
        (SchemeSearch::Passed(scheme, _), SchemeSearch::Passed(meant, _))
            if scheme == unidentified && *meant != unidentified && demand.allows(unidentified) =>
        {
            Identified::Assumed(*meant)
        }
        (SchemeSearch::Passed(scheme, seen), _) if !demand.allows(scheme) => {
            disobeys(scheme, demand, *seen)
        }
        (SchemeSearch::Passed(scheme, seen), _) if scheme == unidentified => {
            Identified::OtherHash(seen.opened.and_then(|opened| opened.other_hash))
        }
        (SchemeSearch::Passed(scheme, _), _) => Identified::Known(scheme),
        (SchemeSearch::Failed(_) | SchemeSearch::Refused(_), SchemeSearch::Passed(meant, _)) => {
            Identified::Assumed(*meant)
        }
        (SchemeSearch::Failed(_) | SchemeSearch::Refused(_), _) => {
            Identified::Assumed(for_maker[0])
        }
        (SchemeSearch::Ended(identified), _) => identified,
    };
    let of_reader = match (read, &of_maker) {
        (SchemeSearch::Passed(scheme, seen), _) if !demand.allows(scheme) => {
            disobeys(scheme, demand, *seen)
        }
        (SchemeSearch::Passed(scheme, seen), Identified::Known(other)) if scheme != *other => {
            mismatch(scheme, &format!("It needs {scheme}, but {} uses {other}.", pair.maker), *seen)
        }
        (SchemeSearch::Passed(scheme, _), _) => Identified::Known(scheme),
        (SchemeSearch::Ended(identified), _) => identified,
        (SchemeSearch::Failed(scheme), _) => Identified::Assumed(scheme),
        (SchemeSearch::Refused(seen), _) => match makers_scheme {
            Some(scheme) => Identified::Assumed(scheme),
            None if demand.allows(unidentified) => Identified::RefusesAll(seen.example.into()),
            None => Identified::Assumed(for_reader[0]),
        },
    };
    Ok([of_maker, of_reader])
}

/// What came of trying the ordinary case with one scheme after another.
enum SchemeSearch<'a> {
    Passed(Scheme, Box<Seen<'a>>),
    /// None passed. With the first scheme under which it gave a wrong result, or crashed.
    Failed(Scheme),
    /// It refused the case under each scheme. With the first refusal.
    Refused(Box<Seen<'a>>),
    /// There is nothing to compare with the partner or with the demand.
    Ended(Identified<'a>),
}

fn search<'a>(
    tested: Tested<'a>,
    ordinary: &Case<'a>,
    schemes: &[Scheme],
) -> Result<SchemeSearch<'a>> {
    let Some(&likeliest) = schemes.first() else {
        return Ok(SchemeSearch::Ended(Identified::KeyTooSmall));
    };
    if matches!(likeliest, Scheme::Textbook | Scheme::Pkcs1Encryption) {
        return Ok(SchemeSearch::Ended(Identified::Assumed(likeliest)));
    }
    let mut failed = None;
    let mut refusal = None;
    for (tried, &scheme) in schemes.iter().enumerate() {
        if tried == SCHEMES_LEFT_OUT && failed.is_none() && refusal.is_none() {
            break;
        }
        let Some(seen) = tested.ask(scheme, ordinary, 0)? else { continue };
        match seen.open_flaw() {
            None => {
                let with_salt = seen.opened.as_ref().and_then(|opened| opened.scheme);
                return Ok(SchemeSearch::Passed(with_salt.unwrap_or(scheme), seen.into()));
            }
            Some(Flaw::Silent) => return Ok(SchemeSearch::Ended(Identified::Silent(seen.into()))),
            Some(Flaw::Crashed) => return Ok(SchemeSearch::Failed(scheme)),
            Some(Flaw::Refused | Flaw::CalledInvalid) => refusal = refusal.or(Some(seen)),
            Some(_) => failed = failed.or(Some(scheme)),
        }
    }
    Ok(match (failed, refusal) {
        (Some(scheme), _) => SchemeSearch::Failed(scheme),
        (None, Some(seen)) => SchemeSearch::Refused(seen.into()),
        (None, None) => SchemeSearch::Ended(Identified::Assumed(likeliest)),
    })
}

fn disobeys<'a>(scheme: Scheme, demand: Demand, seen: Seen<'_>) -> Identified<'a> {
    let finding = match scheme {
        Scheme::Unidentified(_) => format!("It does not use {demand}, which you demanded."),
        _ => format!("It uses {scheme}, which is not what you demanded."),
    };
    mismatch(scheme, &finding, seen)
}

fn mismatch<'a>(scheme: Scheme, finding: &str, seen: Seen<'_>) -> Identified<'a> {
    let advice =
        "Both sides must use the same hash, the same hash in MGF1, and the same salt length.";
    let fault =
        Fault::new(Cause::Unknown, Symptom::OtherScheme(scheme), finding, advice, seen.example);
    Identified::Mismatched(scheme, Box::new(fault))
}
