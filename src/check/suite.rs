//! Giving the cases to the backends: first the fixed ones, and then more for as long as was asked.

use num_bigint::BigUint;
use web_time::{Duration, Instant};

use super::entrant::CheckEntrant;
use super::runs::Runs;
use super::{Conformance, cases};
use crate::error::Result;
use crate::inverse::{self, Backend};
use crate::prime::Seed;

/// After the fixed cases, one pair in this many is made of long runs of ones and zeros.
/// Those take far longer than small pairs.
const RUNS_EVERY: usize = 8;

/// Options for the suite. The default is every built-in backend, on the fixed cases only.
#[derive(Clone, Debug)]
pub struct Check<'a> {
    backends: Vec<&'a dyn Backend>,
    extra_time: Duration,
    seed: Option<Seed>,
    all_operands: bool,
}

impl Default for Check<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Check<'a> {
    /// The default options.
    pub fn new() -> Self {
        Self {
            backends: inverse::backends().to_vec(),
            extra_time: Duration::ZERO,
            seed: None,
            all_operands: false,
        }
    }

    /// The backends to check.
    #[must_use]
    pub fn backends(mut self, backends: &[&'a dyn Backend]) -> Self {
        self.backends = backends.to_vec();
        self
    }

    /// After the fixed cases, goes on for this long: through all small pairs in order, and through
    /// seeded pairs that are made of long runs of ones and zeros. It stops early if every backend of
    /// your own has failed.
    #[must_use]
    pub fn seconds(mut self, seconds: u64) -> Self {
        self.extra_time = Duration::from_secs(seconds);
        self
    }

    /// Decides the pairs that [`seconds`](Self::seconds) adds. Without a seed, one is chosen at
    /// random, and each result has it.
    #[must_use]
    pub fn seed(mut self, seed: impl Into<Option<Seed>>) -> Self {
        self.seed = seed.into();
        self
    }

    /// Also gives pairs whose e is negative, 0, 1, or n and above. They go to
    /// [`Backend::invert_unreduced`], and a backend that declines them all is skipped.
    #[must_use]
    pub fn all_operands(mut self, all_operands: bool) -> Self {
        self.all_operands = all_operands;
        self
    }

    /// Gives each backend the fixed cases, which are the same in every run: all pairs up to 256,
    /// coprime or not; pairs near the limits of machine words; long runs of ones and zeros; Fibonacci
    /// neighbours; the pairs of the [round trip](crate::roundtrip); and moduli of up to 16384 bits,
    /// the largest key size. A panic is a failure.
    ///
    /// # Errors
    /// A backend that fails is reported in its result, and not as an error. The only errors are those
    /// of [`KeyGen::generate`](crate::KeyGen::generate), which makes some of the cases.
    pub fn run(&self) -> Result<Vec<Conformance>> {
        self.run_reporting(|_, _| {})
    }

    /// Like [`run`](Self::run). After each pair, `report` gets the number of pairs so far, and the
    /// time that has been spent after the fixed cases.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_reporting(
        &self,
        mut report: impl FnMut(usize, Duration),
    ) -> Result<Vec<Conformance>> {
        self.run_counting(&mut |pairs, _, spent| report(pairs, spent))
    }

    /// Like [`run_reporting`](Self::run_reporting). The second number is how many fixed cases there are.
    #[doc(hidden)]
    pub fn run_counting(
        &self,
        report: &mut dyn FnMut(usize, usize, Duration),
    ) -> Result<Vec<Conformance>> {
        let mut entrants = Vec::from_iter(self.backends.iter().copied().map(CheckEntrant::new));
        let fixed = cases::all()?;
        for (done, (n, e)) in fixed.iter().enumerate() {
            examine(&mut entrants, e, n, |_| {});
            report(done + 1, fixed.len(), Duration::ZERO);
            if entrants.iter().all(CheckEntrant::has_failed) {
                break;
            }
        }
        if self.all_operands {
            let pairs = cases::unreduced();
            for entrant in entrants.iter_mut() {
                entrant.examine_unreduced(&pairs);
            }
        }
        if !self.extra_time.is_zero() {
            self.go_on(&mut entrants, |count, spent| {
                report(fixed.len() + count, fixed.len(), spent)
            })?;
        }
        Ok(entrants.into_iter().map(CheckEntrant::result).collect())
    }

    /// The order of the pairs depends only on the seed. The clock decides only where they stop.
    fn go_on(
        &self,
        entrants: &mut [CheckEntrant<'_>],
        mut report: impl FnMut(usize, Duration),
    ) -> Result<()> {
        let (mut runs, drawn) = match &self.seed {
            Some(seed) => (Runs::new(seed), None),
            None => {
                let text = Seed::random_text()?;
                (Runs::new(&Seed::from_text(&text)), Some(text))
            }
        };
        let mut small = cases::small_from(cases::LARGEST_SMALL + 1);
        for entrant in entrants.iter_mut().filter(|entrant| !entrant.has_failed()) {
            entrant.seed = drawn.clone();
        }
        // If the user has added backends, only those decide when to stop early.
        let is_built_in = |backend: &&dyn Backend| inverse::backend(backend.name()).is_ok();
        let has_own = !self.backends.iter().all(is_built_in);
        let is_watched =
            Vec::from_iter(self.backends.iter().map(|backend| !has_own || !is_built_in(backend)));
        let is_settled = |entrants: &[CheckEntrant<'_>]| {
            entrants
                .iter()
                .zip(&is_watched)
                .all(|(entrant, &is_watched)| !is_watched || entrant.has_failed())
        };
        let start = Instant::now();
        for count in (1usize..).take_while(|_| start.elapsed() < self.extra_time) {
            let is_small = !count.is_multiple_of(RUNS_EVERY);
            let next = if is_small { small.next() } else { runs.next() };
            let Some((e, n)) = next else { break };
            if is_settled(entrants) {
                break;
            }
            let ends_modulus = is_small && &e + 1u8 == n;
            examine(entrants, &e, &n, |entrant| {
                entrant.extra_cases += 1;
                entrant.all_pairs_up_to += u64::from(ends_modulus);
            });
            report(count, start.elapsed());
        }
        Ok(())
    }
}

/// Gives one pair to each backend that has not failed, and lets `count` record that.
fn examine(
    entrants: &mut [CheckEntrant<'_>],
    e: &BigUint,
    n: &BigUint,
    count: impl Fn(&mut CheckEntrant<'_>),
) {
    for entrant in entrants.iter_mut().filter(|entrant| !entrant.has_failed()) {
        entrant.examine(e, n);
        count(entrant);
    }
}
