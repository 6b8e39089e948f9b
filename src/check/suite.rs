//! Running the cases. If one fails, a smaller pair that also fails is looked for.

use num_bigint::BigUint;
use num_traits::One;

use super::cases;
use crate::error::Result;
use crate::inverse::{self, Backend, InverseError, Inverter};
use crate::prose::brief;
use crate::roundtrip::Status;

/// The most smaller pairs that are tried after a failure.
const MAX_SHRINKS: usize = 3000;

/// Options for the suite. The default is every built-in backend.
#[derive(Clone, Debug)]
pub struct Check<'a> {
    backends: Vec<&'a dyn Backend>,
}

/// One backend's result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conformance {
    /// The backend's name.
    pub backend: String,
    /// Passed if it was never wrong and gave at least one inverse; skipped if it gave none.
    pub status: Status,
    /// How many cases it got right, up to any failure.
    pub cases: usize,
    /// How many it declined.
    pub declined: usize,
    /// The smallest failing pair that was found.
    pub counterexample: Option<Counterexample>,
}

/// A pair that a backend got wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The number to invert.
    pub e: BigUint,
    /// The modulus.
    pub n: BigUint,
    /// What it answered: a number, or `none`. `None` if it broke down instead.
    pub got: Option<String>,
    /// The inverse, if there is one.
    pub expected: Option<BigUint>,
}

enum Answer {
    Right { inverse: bool },
    Declined,
    Wrong(Counterexample, String),
}

impl Default for Check<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Check<'a> {
    /// The default options.
    pub fn new() -> Self {
        Self { backends: inverse::backends().to_vec() }
    }

    /// The backends to check.
    #[must_use]
    pub fn backends(mut self, backends: &[&'a dyn Backend]) -> Self {
        self.backends = backends.to_vec();
        self
    }

    /// Gives each backend all pairs up to 128, coprime or not; pairs round 2³¹, 2³², 2⁵³, 2⁶³, 2⁶⁴,
    /// 2⁶⁵ and 2¹²⁸; Fibonacci neighbours; the totients of real keys; and moduli of up to 16384 bits,
    /// the largest key size. A panic is a failure.
    pub fn run(&self) -> Result<Vec<Conformance>> {
        let cases = cases::all()?;
        let check = |&backend: &&dyn Backend| {
            let inverter = Inverter::new(backend);
            let status = Status::Skipped("it gave no inverse at all".into());
            let mut result = Conformance {
                backend: backend.name().to_owned(),
                status,
                cases: 0,
                declined: 0,
                counterexample: None,
            };
            for (n, e) in &cases {
                match ask(inverter, e, n) {
                    Answer::Declined => result.declined += 1,
                    Answer::Right { inverse } => {
                        result.cases += 1;
                        if inverse {
                            result.status = Status::Passed;
                        }
                    }
                    Answer::Wrong(example, reason) => {
                        let (example, reason) = shrink(inverter, example, reason);
                        let pair =
                            format!("for e = {} and n = {}", brief(&example.e), brief(&example.n));
                        (result.status, result.counterexample) =
                            (Status::Failed(format!("{pair}, {reason}")), Some(example));
                        break;
                    }
                }
            }
            result
        };
        Ok(self.backends.iter().map(check).collect())
    }
}

fn ask(inverter: Inverter<'_>, e: &BigUint, n: &BigUint) -> Answer {
    let expected = e.modinv(n);
    let right = expected
        .as_ref()
        .map_or("there is no inverse".into(), |d| format!("the inverse is {}", brief(d)));
    let (got, reason) = match inverter.max_steps(inverse::test_budget(e)).catching_panics(e, n) {
        Ok(answer) if expected.as_ref() == Some(&answer.d) => {
            return Answer::Right { inverse: true };
        }
        Err(InverseError::NoInverse { .. }) if expected.is_none() => {
            return Answer::Right { inverse: false };
        }
        Err(error) if error.is_refusal() => return Answer::Declined,
        Ok(answer) => {
            let flaw = if (e * &answer.d % n).is_one() { ", which is not reduced" } else { "" };
            (
                Some(answer.d.to_string()),
                format!("it answered {}{flaw}, but {right}", brief(&answer.d)),
            )
        }
        Err(InverseError::NoInverse { .. }) => {
            (Some("none".into()), format!("it answered none, but {right}"))
        }
        Err(InverseError::Faulty { answer, reason }) => (answer, format!("{right}, and {reason}")),
        Err(error) => (None, format!("{right}, and it reported: {error}")),
    };
    Answer::Wrong(Counterexample { e: e.clone(), n: n.clone(), got, expected }, reason)
}

/// Moves to a smaller failing pair for as long as there is one nearby. Only wrong answers count,
/// since a program that has broken down fails on everything.
fn shrink(
    inverter: Inverter<'_>,
    mut example: Counterexample,
    mut reason: String,
) -> (Counterexample, String) {
    let mut tries = 0..MAX_SHRINKS;
    while example.got.is_some() {
        let (e, n) = (&example.e, &example.n);
        let smaller = [(e >> 1, n >> 1), (e.clone(), n >> 1), (e >> 1, n.clone())]
            .into_iter()
            .chain(less_a_power_of_two(n).map(|n| (e.clone(), n)))
            .chain(less_a_power_of_two(e).map(|e| (e, n.clone())));
        let fails = |((e, n), _)| match ask(inverter, &e, &n) {
            Answer::Wrong(example, reason) if example.got.is_some() => Some((example, reason)),
            _ => None,
        };
        let found = smaller.filter(|(e, n)| e.bits() >= 2 && e < n).zip(&mut tries).find_map(fails);
        let Some(found) = found else { break };
        (example, reason) = found;
    }
    (example, reason)
}

fn less_a_power_of_two(x: &BigUint) -> impl Iterator<Item = BigUint> {
    (0..x.bits()).rev().map(move |bit| x - (BigUint::one() << bit))
}
