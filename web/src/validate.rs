//! The Validate view: the round trip over the spread of keys.

use rsalab::explain::Detail;
use rsalab::inverse::{Backend, Inverse, InverseError, Problem};
use rsalab::present::setup::{SeedSource, Setup};
use rsalab::present::{GENERAL, roundtrip as report, verdicts};
use rsalab::roundtrip::{RoundTrip, Status};
use rsalab::{BigUint, Totient};
use serde_json::{Value, json};

use crate::fields::{Fields, Result};
use crate::show;

/// A backend that is wrong on purpose. It finds the right d, and then spoils it.
pub(crate) struct Bug {
    pub(crate) name: &'static str,
    pub(crate) words: &'static str,
    /// Takes d and the modulus.
    spoil: fn(BigUint, &BigUint) -> BigUint,
}

pub(crate) const BUGS: [Bug; 4] = [
    Bug {
        name: "sign",
        words: "It drops a minus sign",
        spoil: |d, n| if &d * 2u8 > *n { n - d } else { d },
    },
    Bug { name: "plus-one", words: "Its d is too large by 1", spoil: |d, _| d + 1u8 },
    Bug {
        name: "float",
        words: "It keeps 53 bits, like a float",
        spoil: |d, _| {
            let lost = d.bits().saturating_sub(53);
            d >> lost << lost
        },
    },
    Bug {
        name: "overflow",
        words: "It overflows at 64 bits",
        spoil: |d, _| d & BigUint::from(u64::MAX),
    },
];

struct Faulty(&'static Bug);

impl Backend for Faulty {
    fn name(&self) -> &str {
        "the faulty backend"
    }

    fn invert(&self, problem: &Problem<'_>) -> std::result::Result<Inverse, InverseError> {
        Ok(Inverse::new((self.0.spoil)(GENERAL.invert(problem)?.d, problem.n()), None))
    }
}

pub(crate) fn built_in() -> Result<Value> {
    run(RoundTrip::new())
}

pub(crate) fn faulty(fields: &Fields) -> Result<Value> {
    let bug = fields.choice("bug", &BUGS.each_ref().map(|bug| (bug.name, bug)))?;
    run(RoundTrip::new().backends(&[&Faulty(bug)]))
}

fn run(trip: RoundTrip<'_>) -> Result<Value> {
    let source = SeedSource::Text("page".into());
    let spread = trip.seed(source.seed()?).run_spread()?;
    let setup = Setup { seed: Some(source), ..Setup::default() };
    let notes = spread.outcomes.iter().map(|outcome| report::note(outcome, Detail::Short));
    let as_json = report::json(&spread.key, Totient::Lambda, &spread.outcomes, &setup);
    Ok(json!({
        "keys": report::keys_of(&spread),
        "passed": spread.outcomes.iter().all(|outcome| outcome.status == Status::Passed),
        "table": show::table(&report::spread(&spread.outcomes)),
        "notes": notes.filter(|note| !note.is_empty()).collect::<Value>(),
        "files": [
            show::file("round-trip.csv", report::csv(&spread.outcomes)),
            show::file("round-trip.json", as_json),
            show::file("round-trip.md", report::spread_markdown(&spread, &setup)),
        ],
        "limits": [verdicts::DECLINED, report::NOT_IN_SPREAD],
    }))
}
