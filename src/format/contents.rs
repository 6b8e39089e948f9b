//! The result of reading a file: its RSA keys, and any other keys, which a new key set must keep or
//! warn about.

use super::json::{self, Members};
use super::refusal::Refusal;
use super::write::publish::publish;
use super::{KeyFile, Secret};
use crate::error::Error;
use crate::explain::Working;
use crate::prose::listed;

/// What was chosen from a file.
#[derive(Default)]
pub struct Contents {
    /// In the order of the file.
    pub keys: Vec<KeyFile>,
    /// What was not read as an RSA key.
    pub others: Vec<Other>,
}

/// A key of another kind, or something unreadable.
pub struct Other {
    pub(super) refusal: Refusal,
    /// Its number and its members, if it is in a JWK set.
    pub(super) member: Option<(usize, Members)>,
}

impl Other {
    pub(super) fn is_of_another_kind(&self) -> bool {
        matches!(self.refusal, Refusal::Algorithm(_))
    }

    /// Its number, if it is in a JWK set.
    pub fn number(&self) -> Option<usize> {
        self.member.as_ref().map(|(number, _)| *number)
    }

    /// As a member of a new set: just as it was, or with `public` only its public members. If that
    /// cannot be done, a warning names it. With it comes whether it may hold a secret.
    pub fn to_jwk(&self, public: bool, notices: &mut Working) -> Option<(Secret, bool)> {
        let members =
            self.member.as_ref().map(|(_, members)| members).filter(|members| !members.is_empty());
        let kid = members.and_then(|members| publish(members, None, &[]).members.text("kid"));
        let kid = kid.map(|kid| format!(" (\"{:.60}\")", *kid)).unwrap_or_default();
        let name = self
            .number()
            .map_or("part of the file".into(), |number| format!("member {number}{kid}"));
        let point = members.filter(|members| {
            members.text("kty").is_some_and(|kind| ["EC", "OKP"].contains(&kind.as_str()))
        });
        let print = |members: &Members| json::print(|out| members.write("", out));
        match (members, point.map(|point| (point, publish(point, None, &["x", "y"])))) {
            (Some(members), half) if !public => {
                let is_public = half.is_some_and(|(_, half)| {
                    half.members.iter().count() + 1 == members.iter().count()
                });
                Some((print(members), !is_public))
            }
            (_, Some((point, half))) => {
                if !half.left_out.is_empty() {
                    notices.note(format_args!(
                        "left out of {name}, as it could hold a private number: {}",
                        listed(&half.left_out, "and")
                    ));
                }
                Some((
                    print(
                        &point
                            .iter()
                            .filter(|(name, _)| *name == "kty")
                            .chain(half.members.iter())
                            .collect(),
                    ),
                    false,
                ))
            }
            _ => {
                notices.warn(format_args!(
                    "{name} was left out of the set: {}",
                    Error::from(self.refusal.clone())
                ));
                None
            }
        }
    }
}
