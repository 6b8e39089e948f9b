//! Timing all the backends at one key size and one e, a key at a time.

use std::hint::black_box;

use num_bigint::BigUint;

use super::stopwatch::{Stopwatch, quantile, rounds};
use super::{Measurement, Row};
use crate::error::Result;
use crate::inverse::{Backend, Inverter};
use crate::key::{Exponent, Totient};
use crate::keygen::KeyGen;
use crate::roundtrip::{Messages, Status, Trial};

pub(super) struct Race<'a> {
    pub(super) bits: u32,
    pub(super) e: Exponent,
    runners: Vec<Runner<'a>>,
    totient: Totient,
    exponents: Vec<BigUint>,
    /// The totient of each key.
    pub(super) totients: Vec<BigUint>,
    /// The time spent generating each key, apart from its inverse.
    pub(super) keygen_times: Vec<f64>,
}

struct Runner<'a> {
    inverter: Inverter<'a>,
    status: Status,
    agrees: bool,
    steps: Vec<Option<u64>>,
    times: Vec<f64>,
}

impl<'a> Race<'a> {
    pub(super) fn new(
        bits: u32,
        e: &Exponent,
        inverters: impl Iterator<Item = Inverter<'a>>,
        totient: Totient,
    ) -> Self {
        let runner = |inverter| Runner {
            inverter,
            status: Status::Passed,
            agrees: true,
            steps: vec![],
            times: vec![],
        };
        Self {
            bits,
            e: e.clone(),
            runners: inverters.map(runner).collect(),
            totient,
            exponents: vec![],
            totients: vec![],
            keygen_times: vec![],
        }
    }

    /// Generates a key and gives its totient to every backend that is still in the race.
    pub(super) fn run_heat(&mut self, keygen: &KeyGen<'_>) -> Result<()> {
        let (whole, generated) = Stopwatch::start(|| keygen.generate());
        let key = generated?.key;
        let mut trial = Trial::new(&key, self.totient, Messages::Many)?;
        let (e, totient) = (key.public_key().e(), trial.modulus.clone());
        let invert = |inverter: Inverter<'_>| inverter.unchecked(black_box(e), black_box(&totient));
        let own_inverse = Stopwatch::start(|| invert(keygen.inverter)).0;
        self.keygen_times.push((whole.nanoseconds() - own_inverse.nanoseconds()).max(0.0));
        self.totients.push(totient.clone());
        self.exponents.push(e.clone());
        self.exponents.sort();

        let mut timed = Vec::new();
        for runner in self.runners.iter_mut().filter(|runner| runner.status == Status::Passed) {
            let (stopwatch, answer) = Stopwatch::start(|| runner.inverter.under_test(e, &totient));
            runner.status = trial.judge(&answer)?;
            runner.agrees = answer.as_ref().is_ok_and(|answer| answer.d == key.numbers().d());
            if let (Status::Passed, Ok(answer)) = (&runner.status, answer) {
                runner.steps.push(answer.steps);
                timed.push((runner, stopwatch));
            }
        }
        // Taking turns spreads any drift in the machine's speed over all of them.
        for _ in 0..rounds() {
            timed.iter_mut().for_each(|(runner, stopwatch)| {
                stopwatch.sample(|| runner.inverter.under_test(black_box(e), black_box(&totient)))
            });
        }
        timed
            .into_iter()
            .for_each(|(runner, stopwatch)| runner.times.push(stopwatch.nanoseconds()));
        Ok(())
    }

    /// The backend of this name, unless it has failed.
    pub(super) fn backend(&self, name: &str) -> Option<&'a dyn Backend> {
        let sound = self.runners.iter().filter(|it| !matches!(it.status, Status::Failed(_)));
        sound.map(|runner| runner.inverter.backend).find(|backend| backend.name() == name)
    }

    /// The results, after at least one heat.
    pub(super) fn rows(&self, keygen_ns: f64, break_even_e: Option<u32>) -> Vec<Row> {
        let finishers = self.runners.iter().filter(|runner| runner.status == Status::Passed);
        let fastest =
            finishers.map(|runner| quantile(&runner.times, 0.5)).fold(f64::INFINITY, f64::min);
        let row = |runner: &Runner<'_>| {
            let passed = runner.status == Status::Passed;
            let answered = !matches!(runner.status, Status::Skipped(_));
            Row {
                backend: runner.inverter.backend.name().to_owned(),
                bits: self.bits,
                e: self.e.clone(),
                median_e: self.exponents[self.exponents.len() / 2].clone(),
                status: runner.status.clone(),
                agrees: answered.then_some(runner.agrees),
                round_trip: answered.then_some(passed),
                measurement: passed.then(|| runner.measurement(fastest, keygen_ns)),
                keygen_ns,
                break_even_e,
            }
        };
        self.runners.iter().map(row).collect()
    }
}

impl Runner<'_> {
    fn measurement(&self, fastest_ns: f64, keygen_ns: f64) -> Measurement {
        let total_steps: Option<f64> =
            self.steps.iter().map(|steps| steps.map(|steps| steps as f64)).sum();
        let [q1_ns, median_ns, q3_ns] = [0.25, 0.5, 0.75].map(|part| quantile(&self.times, part));
        // The usual error of a median, as in the notch of a box plot. More keys shrink it, but not
        // the few percent by which one run of a program differs from the next. The upper limit
        // stops a backend with very uneven times from being level with everything.
        let by_chance = 1.57 * (q3_ns - q1_ns) / (self.times.len() as f64).sqrt();
        Measurement {
            mean_steps: total_steps.map(|total| total / self.steps.len() as f64),
            median_ns,
            q1_ns,
            q3_ns,
            noise_ns: by_chance.clamp(0.05 * median_ns, 0.25 * median_ns),
            ratio: median_ns / fastest_ns,
            keygen_share: median_ns / (keygen_ns + median_ns),
        }
    }
}
