//! A *race* times all the backends at one key size and one e, on one problem after another.

use num_bigint::BigUint;

use super::Row;
use super::entrant::RaceEntrant;
use super::row::{BreakEven, Evidence};
use super::stopwatch::Stopwatch;
use super::totients::Pair;
use crate::error::Result;
use crate::inverse::{Backend, Clock, Inverter};
use crate::key::Totient;
use crate::keygen::{Exponent, KeyGen};
use crate::testing::{Messages, Status, Trial};

pub(super) struct Race<'a> {
    pub(super) bits: u32,
    pub(super) e: Exponent,
    entrants: Vec<RaceEntrant<'a>>,
    totient: Totient,
    /// The problems that have been timed.
    pub(super) pairs: Vec<Pair>,
    /// The primes of the keys.
    pub(super) primes: Vec<BigUint>,
    /// The time spent generating each key, apart from its inverse.
    pub(super) keygen_times: Vec<f64>,
}

impl<'a> Race<'a> {
    pub(super) fn new(
        bits: u32,
        e: &Exponent,
        inverters: impl Iterator<Item = Inverter<'a>>,
        totient: Totient,
    ) -> Self {
        let entrants = inverters.map(RaceEntrant::new).collect();
        Self {
            bits,
            e: e.clone(),
            entrants,
            totient,
            pairs: vec![],
            primes: vec![],
            keygen_times: vec![],
        }
    }

    /// Generates a key, and gives its totient to every backend that is still in the race. Each
    /// answer must pass the round trip.
    pub(super) fn run_key(&mut self, keygen: &KeyGen<'_>) -> Result<()> {
        let (whole, generated) = Stopwatch::start(|| keygen.generate());
        let key = generated?.key;
        let amount = if self.pairs.is_empty() { Messages::Many } else { Messages::Few };
        let mut trial = Trial::new(&key, self.totient, amount)?;
        let x = key.numbers();
        let pair = (key.public_key().e().clone(), trial.modulus.clone());
        let own_inverse = Stopwatch::start(|| keygen.inverter.unchecked(&pair.0, &pair.1)).0;
        self.keygen_times.push((whole.nanoseconds() - own_inverse.nanoseconds()).max(0.0));
        self.primes.extend([x.p(), x.q()]);
        RaceEntrant::run_lap(&mut self.entrants, &pair, Some(&mut trial))?;
        self.pairs.push(pair);
        Ok(())
    }

    /// Drops the times so far, so that better chosen problems can replace them.
    pub(super) fn forget_times(&mut self) {
        self.pairs.clear();
        for entrant in self.entrants.iter_mut() {
            entrant.laps.clear();
        }
    }

    /// Like [`run_key`](Self::run_key), for a problem that has no key to decrypt with.
    pub(super) fn run_pair(&mut self, pair: &Pair) -> Result<()> {
        self.pairs.push(pair.clone());
        RaceEntrant::run_lap(&mut self.entrants, pair, None)
    }

    pub(super) fn has_all_failed(&self) -> bool {
        self.entrants.iter().all(|entrant| entrant.tally.has_failed())
    }

    fn entrant(&self, name: &str) -> Option<&RaceEntrant<'a>> {
        self.entrants.iter().find(|entrant| entrant.tally.inverter.backend.name() == name)
    }

    /// The backend of this name, unless it has failed.
    pub(super) fn backend(&self, name: &str) -> Option<&'a dyn Backend> {
        let sound = self.entrant(name).filter(|entrant| !entrant.tally.has_failed());
        sound.map(|entrant| entrant.tally.inverter.backend)
    }

    pub(super) fn median_ns(&self, name: &str) -> Option<f64> {
        self.entrant(name)?.median_ns()
    }

    pub(super) fn median_e(&self) -> &BigUint {
        let mut exponents = Vec::from_iter(self.pairs.iter().map(|(e, _)| e));
        exponents.sort();
        exponents[exponents.len() / 2]
    }

    /// The results, after at least one problem.
    pub(super) fn rows(
        &self,
        keygen_ns: f64,
        (break_even, evidence): &(BreakEven, Vec<Evidence>),
    ) -> Vec<Row> {
        let ranked = self.entrants.iter().filter(|entrant| entrant.clock() != Clock::UpperLimit);
        let fastest = ranked.filter_map(RaceEntrant::median_ns).reduce(f64::min);
        let (break_even_e, break_even_range) = match *break_even {
            BreakEven::At(e, range) => (Some(e), Some(range)),
            BreakEven::NotSeen | BreakEven::TimingsDisagree => (None, None),
        };
        let mut rows = Vec::new();
        for entrant in &self.entrants {
            let status = entrant.tally.status();
            let is_skipped = matches!(status, Status::Skipped(_));
            let measurement = match status {
                Status::Passed => Some(entrant.measurement(fastest, keygen_ns)),
                _ => None,
            };
            rows.push(Row {
                backend: entrant.tally.name(),
                bits: self.bits,
                e: self.e.clone(),
                median_e: self.median_e().clone(),
                status,
                agrees: if is_skipped { None } else { Some(entrant.agrees) },
                round_trip: if is_skipped { None } else { Some(entrant.decrypts) },
                measurement,
                keygen_ns,
                break_even_e,
                break_even_range,
                evidence: evidence.clone(),
                timings_disagree: *break_even == BreakEven::TimingsDisagree,
            });
        }
        rows
    }
}
