//! Choosing which slip to name.

use std::collections::BTreeSet;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use super::questions::{InverseQuestion, PowerQuestion};
use super::slips::{self, Attempt, Slip};

impl InverseQuestion<'_> {
    /// The likeliest slip, where the student may have meant any of these questions, with the place of
    /// the question that it was made in. The first has the largest modulus.
    pub(crate) fn slip(questions: &[Self], answer: &BigInt) -> Option<(String, usize)> {
        let modulus = questions.first()?.t;
        let among = |questions: &[Self]| {
            likeliest(answer, modulus, |slip| match slip {
                Slip::Inverse(recompute) => questions.iter().flat_map(recompute).collect(),
                Slip::Power(_) => Vec::new(),
            })
        };
        let slip = among(questions)?;
        let place = questions.chunks(1).position(|one| among(one).as_ref() == Some(&slip));
        Some((slip, place.unwrap_or(0)))
    }
}

impl PowerQuestion<'_> {
    /// Recomputing a longer power in each wrong way would take too long.
    const MAX_BITS: u64 = 4096;

    pub(crate) fn slip(&self, answer: &BigInt) -> Option<String> {
        let is_quick =
            [self.b, self.x, self.n].iter().all(|number| number.bits() <= Self::MAX_BITS);
        likeliest(answer, self.n, |slip| match slip {
            Slip::Power(recompute) if is_quick => recompute(self),
            _ => Vec::new(),
        })
    }
}

/// A sentence for the slip that gives this wrong answer, and the fewest others.
///
/// An answer can match a slip by chance. So a slip is named only if it gives at most a tenth of the
/// numbers below the modulus.
fn likeliest(
    answer: &BigInt,
    modulus: &BigUint,
    recompute: impl Fn(&Slip) -> Vec<Attempt>,
) -> Option<String> {
    let matching = |attempts: Vec<Attempt>| {
        let values = attempts.iter().map(|(value, _)| value);
        let possible = values.filter(|number| {
            *number == answer || !number.is_negative() && number.magnitude() < modulus
        });
        let count = BTreeSet::from_iter(possible).len();
        let (_, way) = attempts.into_iter().find(|(value, _)| value == answer)?;
        if BigUint::from(10 * count) <= *modulus { Some((count, way)) } else { None }
    };
    let (_, way) =
        slips::ALL.iter().map(recompute).filter_map(matching).min_by_key(|(count, _)| *count)?;
    Some(format!("The likeliest slip is {way}."))
}
