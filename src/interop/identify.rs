//! Finding out which hashes and which salt a function uses, by trying an ordinary case with each.

use super::ask::Tested;
use super::cases::Case;
use super::function::Function;
use super::report::{Cause, Example, Fault};
use super::scheme::Scheme;
use super::seen::{Flaw, Seen};
use crate::error::Result;
use crate::scheme::Hash;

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
        agree(self.hash, scheme.hash()) && agree(self.mask_hash, scheme.mask_hash())
    }
}

/// What was found out about a function's scheme.
pub(super) enum Identified<'a> {
    /// An ordinary case passes with this scheme.
    Known(Scheme),
    /// An ordinary case passes with this scheme, but the function must use another.
    Mismatched(Scheme, Box<Fault>),
    /// Nothing was found, or the padding has nothing to find. This is the likeliest scheme.
    Assumed(Scheme),
    /// It fell silent on an ordinary case.
    Silent(Box<Seen<'a>>),
    /// The code signs with a hash of this name, which rsalab lacks.
    OtherHash(String),
    KeyTooSmall,
}

/// `partner` is the function whose outputs this one reads, with what was found out about it.
pub(super) fn identify<'a>(
    tested: Tested<'a>,
    ordinary: &Case<'a>,
    demand: Demand,
    partner: Option<(Function, &Identified<'_>)>,
) -> Result<Identified<'a>> {
    let partner = match partner {
        Some((_, Identified::OtherHash(name))) => return Ok(Identified::OtherHash(name.clone())),
        Some((function, Identified::Known(scheme) | Identified::Mismatched(scheme, _))) => {
            Some((function, *scheme))
        }
        _ => None,
    };
    let mut candidates = Scheme::candidates(tested.function);
    candidates.retain(|scheme| scheme.room(ordinary.key.key.public_key()).is_some());
    candidates.sort_by_key(|&scheme| !demand.allows(scheme));
    if let Some((_, scheme)) = partner {
        candidates.insert(0, scheme);
    }
    let Some(&likeliest) = candidates.first() else { return Ok(Identified::KeyTooSmall) };
    if likeliest.hash().is_none() {
        return Ok(Identified::Assumed(likeliest));
    }

    for candidate in candidates {
        let Some(seen) = tested.ask(candidate, ordinary, 0)? else { continue };
        if let Some(name) = seen.opened.as_ref().and_then(|opened| opened.other_hash.clone()) {
            return Ok(Identified::OtherHash(name));
        }
        match seen.open_flaw() {
            None => {
                let with_salt = seen.opened.and_then(|opened| opened.scheme);
                let scheme = with_salt.unwrap_or(candidate);
                return Ok(check_agreement(scheme, demand, partner, seen.example));
            }
            Some(Flaw::Silent) => return Ok(Identified::Silent(seen.into())),
            Some(Flaw::Crashed) => break,
            Some(_) => {}
        }
    }
    Ok(Identified::Assumed(likeliest))
}

/// The scheme must have the demanded hashes, and must be the partner's.
fn check_agreement<'a>(
    scheme: Scheme,
    demand: Demand,
    partner: Option<(Function, Scheme)>,
    example: Example,
) -> Identified<'a> {
    let finding = match partner {
        _ if !demand.allows(scheme) => format!("It uses {scheme}, which is not what you demanded."),
        Some((function, its_scheme)) if its_scheme != scheme => {
            format!("It needs {scheme}, but {function} uses {its_scheme}.")
        }
        _ => return Identified::Known(scheme),
    };
    let advice =
        "Both sides must use the same hash, the same hash in MGF1, and the same salt length.";
    Identified::Mismatched(scheme, Fault::new(Cause::Unknown, &finding, advice, example).into())
}
