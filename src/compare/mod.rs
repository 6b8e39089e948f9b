//! Measuring backends against each other on the totients of real keys.
//!
//! ```
//! use rsalab::compare::Compare;
//! use rsalab::inverse::backend;
//!
//! let backends = [backend("euclid")?, backend("fraction")?];
//! let rows = Compare::new().bits(&[512]).exponents(&[17.into()]).backends(&backends).run()?;
//! assert!(rows.iter().all(|row| row.measurement.is_some()));
//! # Ok::<(), rsalab::Error>(())
//! ```

mod break_even;
mod crossing;
mod entrant;
mod race;
mod row;
mod stopwatch;
mod totients;

pub(crate) use row::Evidence;
pub use row::{Measurement, Row};

use crate::error::{Error, Result};
use crate::inverse::{self, Backend, Inverter};
use crate::key::Totient;
use crate::keygen::{Exponent, KeyGen};
use crate::prime::Seed;
use race::Race;
use row::BreakEven;

/// Options for a comparison.
///
/// The defaults are every built-in backend on 15 keys of 2048 bits, for each e of 3, 17, 257 and
/// 65537, with λ.
#[derive(Clone, Debug)]
pub struct Compare<'a> {
    bits: Vec<u32>,
    exponents: Vec<Exponent>,
    backends: Vec<&'a dyn Backend>,
    keys: u32,
    seed: Option<Seed>,
    totient: Totient,
    max_steps: Option<u64>,
}

impl Default for Compare<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Compare<'a> {
    /// The default options.
    pub fn new() -> Self {
        Self {
            bits: vec![2048],
            exponents: [3, 17, 257, 65537].map(Exponent::from).to_vec(),
            backends: inverse::backends().to_vec(),
            keys: 15,
            seed: None,
            totient: Totient::Lambda,
            max_steps: None,
        }
    }

    /// The key sizes.
    #[must_use]
    pub fn bits(mut self, bits: &[u32]) -> Self {
        self.bits = bits.to_vec();
        self
    }

    /// The public exponents to try at each size.
    #[must_use]
    pub fn exponents(mut self, exponents: &[Exponent]) -> Self {
        self.exponents = exponents.to_vec();
        self
    }

    /// The backends to compare.
    #[must_use]
    pub fn backends(mut self, backends: &[&'a dyn Backend]) -> Self {
        self.backends = backends.to_vec();
        self
    }

    /// How many keys to draw for each size and e. From 10 keys up, the times come from 45 typical
    /// totients, chosen among all that the keys' primes can make. That keeps them steady between seeds.
    #[must_use]
    pub fn keys(mut self, keys: u32) -> Self {
        self.keys = keys;
        self
    }

    /// Makes the keys, and so the step counts, reproducible.
    #[must_use]
    pub fn seed(mut self, seed: impl Into<Option<Seed>>) -> Self {
        self.seed = seed.into();
        self
    }

    /// The modulus in which d inverts e.
    #[must_use]
    pub fn totient(mut self, totient: Totient) -> Self {
        self.totient = totient;
        self
    }

    /// See [`Inverter::max_steps`].
    #[must_use]
    pub fn max_steps(mut self, max_steps: impl Into<Option<u64>>) -> Self {
        self.max_steps = max_steps.into();
        self
    }

    /// One row for each size, e and backend, in that order of nesting. Runs on one thread.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if the number of keys is 0, or if a size or an e is out of range.
    /// [`Error::NoSuchKey`] if no key of a small size has that e. A backend that fails is reported in
    /// its row.
    pub fn run(&self) -> Result<Vec<Row>> {
        self.race(&mut |_, _, _| {})
    }

    /// Like [`run`](Self::run). Every size and e has its turn at one key before any has its next,
    /// so that drift in the machine's speed falls on all rows alike. After each turn, `report` gets
    /// the part of the work that is done, up to 1, and the rows so far.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_reporting(&self, mut report: impl FnMut(f64, &[Row])) -> Result<Vec<Row>> {
        self.race(&mut |done, total, races| {
            report(done as f64 / total as f64, &rows(races, |_| (BreakEven::NotSeen, Vec::new())));
        })
    }

    /// Like [`run`](Self::run). `report` gets how many turns are done, and how many there are.
    #[doc(hidden)]
    pub fn run_counting(&self, report: &mut dyn FnMut(usize, usize)) -> Result<Vec<Row>> {
        self.race(&mut |done, total, _| report(done, total))
    }

    /// In one *turn*, all the backends get one problem. `after_turn` gets how many turns are done, how
    /// many there are, and the races that have started.
    fn race(&self, after_turn: &mut dyn FnMut(usize, usize, &[Race<'a>])) -> Result<Vec<Row>> {
        if self.keys == 0 {
            return Err(Error::InvalidOption("a comparison needs at least one key".into()));
        }
        let reference = KeyGen::new().backend(inverse::GENERAL).totient(self.totient).threads(1);
        let settings =
            || self.bits.iter().flat_map(|&bits| self.exponents.iter().map(move |e| (bits, e)));
        let keygen = |bits, e: &Exponent| reference.clone().bits(bits).exponent(e.clone());
        for (bits, e) in settings() {
            keygen(bits, e).check()?;
        }

        let inverters = || {
            self.backends.iter().map(|&backend| Inverter::new(backend).max_steps(self.max_steps))
        };
        let mut races: Vec<_> =
            settings().map(|(bits, e)| Race::new(bits, e, inverters(), self.totient)).collect();
        let has_typical = self.keys >= totients::FEWEST_KEYS;
        let problems = self.keys as usize + if has_typical { totients::PICKED } else { 0 };
        let mut done = 0;
        let total = problems * races.len();
        for number in 1..=self.keys {
            let seed = self.seed.as_ref().map(|seed| seed.for_key(number.into()));
            for place in 0..races.len() {
                let race = &mut races[place];
                race.run_key(&keygen(race.bits, &race.e).seed(seed.clone()))?;
                done += 1;
                let started = if number == 1 { &races[..=place] } else { &races };
                after_turn(done, total, started);
            }
            if races.iter().all(Race::has_all_failed) {
                return Ok(rows(&races, break_even::measure));
            }
        }
        if has_typical {
            let mut typical = Vec::new();
            for of_one_size in races.chunk_by(|a, b| a.bits == b.bits) {
                typical.extend(self.typical_totients(of_one_size, &reference)?);
            }
            for race in &mut races {
                race.forget_times();
            }
            for turn in 0..totients::PICKED {
                for (race, pairs) in races.iter_mut().zip(&typical) {
                    if let Some(pair) = pairs.get(turn) {
                        race.run_pair(pair)?;
                    }
                    done += 1;
                }
                after_turn(done, total, &races);
            }
        }
        Ok(rows(&races, break_even::measure))
    }

    /// For each race of one size, the problems whose times replace those of its keys.
    fn typical_totients(
        &self,
        races: &[Race<'a>],
        keygen: &KeyGen<'_>,
    ) -> Result<Vec<Vec<totients::Pair>>> {
        let mut spare = Vec::new();
        for number in 1..=totients::SPARE_KEYS {
            let seed = self
                .seed
                .as_ref()
                .map(|seed| seed.for_key(u64::from(self.keys) + u64::from(number)));
            let key = keygen.clone().bits(races[0].bits).seed(seed).generate()?.key;
            spare.extend([key.numbers().p(), key.numbers().q()]);
        }
        let typical = |race: &Race<'_>| {
            totients::typical(
                &Vec::from_iter(race.primes.iter().chain(&spare)),
                &race.e,
                self.totient,
            )
        };
        Ok(races.iter().map(typical).collect())
    }
}

/// The races of one size share a time for key generation, and a break-even point.
fn rows(races: &[Race<'_>], break_even: fn(&[Race<'_>]) -> (BreakEven, Vec<Evidence>)) -> Vec<Row> {
    let of_size = |races: &[Race<'_>]| {
        let times = Vec::from_iter(races.iter().flat_map(|race| &race.keygen_times).copied());
        let keygen_ns = times.iter().sum::<f64>() / times.len() as f64;
        let e = break_even(races);
        Vec::from_iter(races.iter().flat_map(|race| race.rows(keygen_ns, &e)))
    };
    races.chunk_by(|a, b| a.bits == b.bits).flat_map(of_size).collect()
}
