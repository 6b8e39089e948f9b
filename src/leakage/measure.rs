//! Timing a backend on one fixed totient and on random ones.

use std::collections::BTreeSet;
use std::hint::black_box;

use num_bigint::BigUint;
use num_traits::One;
use web_time::{Duration, Instant};

use super::statistics::{THRESHOLD, largest_t};
use crate::error::Result;
use crate::inverse::{self, Backend, Clock, Inverter, Judgement, gcd};
use crate::key::Totient;
use crate::keygen::{Exponent, KeyGen};
use crate::prime::{Drbg, Seed};
use crate::testing::{Needs, Status, Tally};

/// Inputs are prepared, timed and checked this many at a time.
const BATCH: usize = 200;
/// A backend gets this long, or as long as the fewest samples take.
const TIME: Duration = Duration::from_millis(1200);
const SAMPLES: std::ops::Range<usize> = 1000..100_000;
/// dudect gives no verdict on fewer.
const ENOUGH: usize = 10_000;

/// Options for the test. The defaults are every built-in backend, 2048 bits and e = 65537.
#[derive(Clone, Debug)]
pub struct Leakage<'a> {
    keygen: KeyGen<'static>,
    seed: Option<Seed>,
    backends: Vec<&'a dyn Backend>,
    control: bool,
}

/// One backend's result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The backend's name.
    pub backend: String,
    /// Whether it gave the right inverses. It says nothing of leaks.
    pub status: Status,
    /// What its times showed, if it did.
    pub timing: Option<Timing>,
}

/// The times of one backend.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timing {
    /// The largest magnitude of Welch's t, over tests of mean and of variance at several crops.
    pub t: f64,
    /// Whether t is above 10. If not, no leak was seen in these samples, and no more is known.
    pub leaks: bool,
    /// How many different step counts occurred, if the backend counts steps.
    pub distinct_steps: Option<usize>,
    /// Every time in nanoseconds, for the fixed totient and then for the random ones.
    pub nanoseconds: [Vec<f64>; 2],
    /// Where the times come from. With [`Clock::UpperLimit`], the other work in a call can hide a
    /// leak or cause one, so t says nothing about the method.
    pub clock: Clock,
}

impl Timing {
    /// How many times were taken.
    pub fn samples(&self) -> usize {
        self.nanoseconds.iter().map(Vec::len).sum()
    }

    /// Whether no leak was seen, but on fewer than 10,000 samples, which is too few to clear it.
    pub fn has_too_few_samples(&self) -> bool {
        !self.leaks && self.samples() < ENOUGH
    }
}

impl Default for Leakage<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Leakage<'a> {
    /// The default options.
    pub fn new() -> Self {
        let keygen = KeyGen::new().exponent(65537).backend(inverse::GENERAL);
        Self { keygen, seed: None, backends: inverse::backends().to_vec(), control: false }
    }

    /// The size of the key whose totient is the fixed input.
    #[must_use]
    pub fn bits(mut self, bits: u32) -> Self {
        self.keygen = self.keygen.bits(bits);
        self
    }

    /// The public exponent.
    #[must_use]
    pub fn exponent(mut self, exponent: impl Into<Exponent>) -> Self {
        self.keygen = self.keygen.exponent(exponent);
        self
    }

    /// Decides every input, and their order. The times, and so how many inputs are reached, still vary.
    #[must_use]
    pub fn seed(mut self, seed: impl Into<Option<Seed>>) -> Self {
        self.seed = seed.into();
        self
    }

    /// The backends to time.
    #[must_use]
    pub fn backends(mut self, backends: &[&'a dyn Backend]) -> Self {
        self.backends = backends.to_vec();
        self
    }

    /// Makes both classes random, so that any leak that is reported is the test's own error.
    #[must_use]
    pub fn control(mut self, control: bool) -> Self {
        self.control = control;
        self
    }

    /// Times each backend, without the check of its answer, on a real key's λ and on random even
    /// numbers of the same length that are coprime to e.
    ///
    /// # Errors
    /// Those of [`KeyGen::generate`], for a size or an e that no key can have. A backend that fails is
    /// reported in its row.
    pub fn run(&self) -> Result<Vec<Row>> {
        let seed = match &self.seed {
            Some(seed) => seed.clone(),
            None => Seed::random()?,
        };
        let key = self.keygen.clone().seed(seed.clone()).generate()?.key;
        let e = key.public_key().e();
        let fixed = Totient::Lambda.of(&key.numbers().p(), &key.numbers().q());
        let row = |&backend: &&dyn Backend| {
            // A search that would take a second a sample is of no use here.
            let mut tally = Tally::new(Inverter::new(backend).max_steps(1 << 18), Needs::All);
            let timing = self.time(&mut tally, e, &fixed, &seed);
            Row { backend: tally.name(), status: tally.status(), timing }
        };
        Ok(self.backends.iter().map(row).collect())
    }

    /// `None` if the backend fails or declines.
    fn time(
        &self,
        tally: &mut Tally<'_>,
        e: &BigUint,
        fixed: &BigUint,
        seed: &Seed,
    ) -> Option<Timing> {
        let mut random = Drbg::new(&[seed.bytes(), b"rsalab leakage"]);
        let mut of_calls = [Vec::new(), Vec::new()];
        let mut steps = BTreeSet::new();
        let mut own = of_calls.clone();
        let mut clocks = Vec::new();
        let start = Instant::now();
        let mut count = 0;
        // A backend that times itself spends most of a call on other work, so it gets longer.
        let time =
            |clocks: &[Clock]| if clocks.first() == Some(&Clock::Own) { 5 * TIME } else { TIME };
        while count < SAMPLES.start || (count < SAMPLES.end && start.elapsed() < time(&clocks)) {
            let inputs = self.prepare(e, fixed, &mut random);
            let mut outputs = Vec::with_capacity(BATCH);
            for (_, n) in &inputs {
                let before = Instant::now();
                let outcome = black_box(tally.inverter.under_test(black_box(e), black_box(n)));
                let elapsed = before.elapsed();
                let has_answered = outcome.is_ok();
                outputs.push((outcome, elapsed));
                if !has_answered {
                    break;
                }
            }
            for (i, ((class, n), (outcome, elapsed))) in inputs.iter().zip(outputs).enumerate() {
                let Judgement::Right(Ok(answer)) = tally.add(e, n, outcome) else { return None };
                // The first few warm the caches.
                if i < BATCH / 20 {
                    continue;
                }
                of_calls[*class].push(elapsed.as_secs_f64() * 1e9);
                own[*class].extend(answer.own_nanoseconds());
                clocks.push(answer.clock);
                steps.extend(answer.steps);
                count += 1;
            }
        }
        let clock = Clock::of_all(clocks);
        let nanoseconds = if clock == Clock::Own { own } else { of_calls };
        let t = largest_t(&nanoseconds);
        Some(Timing {
            t,
            leaks: t > THRESHOLD,
            distinct_steps: Some(steps.len()).filter(|&count| count > 0),
            nanoseconds,
            clock,
        })
    }

    /// Inputs with their classes, in random order. Each is a fresh copy, made in the order of use,
    /// so that the two classes lie alike in memory and in the caches.
    fn prepare(&self, e: &BigUint, fixed: &BigUint, source: &mut Drbg) -> Vec<(usize, BigUint)> {
        let top = BigUint::one() << (fixed.bits() - 1);
        let random = |_| loop {
            let mut bytes = vec![0; fixed.bits().div_ceil(8) as usize];
            source.generate(&mut bytes);
            let n: BigUint = ((BigUint::from_bytes_le(&bytes) % &top) >> 1 << 1) + &top;
            if gcd(e, &n).is_one() {
                return n;
            }
        };
        let randoms: Vec<BigUint> = (0..BATCH).map(random).collect();
        let mut coins = [0; BATCH];
        source.generate(&mut coins);
        let input = |(coin, random): (u8, &BigUint)| {
            let class = usize::from(coin & 1);
            (class, if class == 0 && !self.control { fixed } else { random }.clone())
        };
        coins.into_iter().zip(&randoms).map(input).collect()
    }
}
