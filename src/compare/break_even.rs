//! Timing the paper's method and Euclid's at many values of e, to find where they break even.

use std::hint::black_box;
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::crossing::{self, Point};
use super::race::Race;
use super::row::{BreakEven, Evidence};
use super::stopwatch::{Stopwatch, rounds};
use crate::inverse::{Inverter, Judgement, PAPERS, TEXTBOOK, judge};

/// Fraction-Integer's steps vary widely from key to key. A steady median needs this many problems.
const PROBLEMS: usize = 2000;
/// Of those, this many are timed: the ones whose steps are nearest to the median.
const TIMED: usize = 32;
/// e runs over these powers of two.
const POWERS: RangeInclusive<u32> = 4..=15;
/// It goes on up to this one, for as long as Fraction-Integer is not clearly the slower.
const LAST_POWER: u32 = 18;

/// e and the totient.
type Pair<'a> = (BigUint, &'a BigUint);

#[derive(Clone, Copy)]
struct Rivals<'a> {
    fraction: Inverter<'a>,
    euclid: Inverter<'a>,
}

/// Typical problems whose exponents are near one value of e.
struct Level<'a> {
    e: u32,
    problems: Vec<Pair<'a>>,
}

/// `races` are those of one key size.
pub(super) fn measure(races: &[Race<'_>]) -> (BreakEven, Vec<Evidence>) {
    let evidence = gather(races).unwrap_or_default();
    let points = Vec::from_iter(evidence.iter().map(ratio));
    let table = Vec::from_iter(races.iter().filter_map(ratio_in_table));
    (crossing::judge(&points, &table), evidence)
}

fn ratio_in_table(race: &Race<'_>) -> Option<Point> {
    // An e above the totient is first reduced, so such a row shows the time of some smaller e.
    let reduced = race.pairs.iter().filter(|(e, n)| e >= n).count();
    if 2 * reduced >= race.pairs.len() {
        return None;
    }
    let ratio = race.median_ns(PAPERS.name())? / race.median_ns(TEXTBOOK.name())?;
    Some((race.median_e().to_f64()?, ratio))
}

fn ratio(evidence: &Evidence) -> Point {
    (f64::from(evidence.e), evidence.fraction_ns / evidence.euclid_ns)
}

/// `None` unless both methods were compared, and all their answers are right.
fn gather(races: &[Race<'_>]) -> Option<Vec<Evidence>> {
    let inverter = |name| {
        let in_each_race =
            races.iter().map(|race| race.backend(name)).collect::<Option<Vec<_>>>()?;
        Some(Inverter::new(*in_each_race.first()?))
    };
    let rivals = Rivals { fraction: inverter(PAPERS.name())?, euclid: inverter(TEXTBOOK.name())? };
    let totients = Vec::from_iter(races.iter().flat_map(|race| &race.pairs).map(|(_, n)| n));
    let level = |power: u32| typical_level(rivals.fraction, 1 << power, &totients);

    let levels = Vec::from_iter(POWERS.map_while(level));
    let mut evidence = times(rivals, &levels)?;
    if levels.len() < POWERS.count() {
        // The totients are too small for a larger e.
        return Some(evidence);
    }
    for power in POWERS.end() + 1..=LAST_POWER {
        if evidence.last().is_some_and(|last| last.fraction_ns >= 1.5 * last.euclid_ns) {
            break;
        }
        let Some(level) = level(power) else { break };
        evidence.extend(times(rivals, &[level])?);
    }
    Some(evidence)
}

/// Problems with an e near `middle`, on which `fraction` takes its median number of steps. `None` if
/// too few such problems exist.
fn typical_level<'a>(
    fraction: Inverter<'_>,
    middle: u32,
    totients: &[&'a BigUint],
) -> Option<Level<'a>> {
    let mut solved = Vec::new();
    for (count, &totient) in (0..10 * PROBLEMS as u32).zip(totients.iter().cycle()) {
        // Odd numbers from 3/4 to 5/4 of the middle, in a scattered order.
        let e = BigUint::from((middle * 3 / 4 + count * 7919 % (middle / 2)) | 1);
        if e < *totient
            && let Ok(answer) = fraction.invert(&e, totient)
        {
            solved.push((answer.steps, (e, totient)));
        }
        if solved.len() == PROBLEMS {
            solved.sort_by_key(|(steps, _)| *steps);
            let typical = solved.into_iter().skip((PROBLEMS - TIMED) / 2).take(TIMED);
            return Some(Level { e: middle, problems: typical.map(|(_, pair)| pair).collect() });
        }
    }
    None
}

/// The samples of one backend on the problems of one level.
#[derive(Default)]
struct Samples {
    watch: Stopwatch,
    /// The least total time that the backend reported, if it has a clock of its own.
    own_ns: Option<f64>,
}

impl Samples {
    /// Times all the problems together, once. `None` if any answer is wrong.
    fn take(&mut self, backend: Inverter<'_>, problems: &[Pair<'_>]) -> Option<()> {
        let solve = |(e, n): &Pair<'_>| backend.under_test(black_box(e), n);
        for run in self.watch.distinct_results(|| Vec::from_iter(problems.iter().map(solve))) {
            let mut own_times = Vec::new();
            for (outcome, (e, n)) in run.into_iter().zip(problems) {
                let Judgement::Right(Ok(answer)) = judge(backend.backend, e, n, outcome) else {
                    return None;
                };
                own_times.push(answer.own_nanoseconds());
            }
            if let Some(total) = own_times.into_iter().sum::<Option<f64>>() {
                self.own_ns = Some(self.own_ns.map_or(total, |least| least.min(total)));
            }
        }
        Some(())
    }

    fn nanoseconds(&self) -> f64 {
        self.own_ns.unwrap_or(self.watch.nanoseconds())
    }
}

/// Every level has one turn before any has its next, so a busy moment cannot spoil all of its samples.
/// `None` if any answer is wrong.
fn times(rivals: Rivals<'_>, levels: &[Level<'_>]) -> Option<Vec<Evidence>> {
    let mut samples =
        Vec::from_iter(levels.iter().map(|_| (Samples::default(), Samples::default())));
    for _ in 0..(3 * rounds()).max(5) {
        for (level, (of_fraction, of_euclid)) in levels.iter().zip(&mut samples) {
            of_fraction.take(rivals.fraction, &level.problems)?;
            of_euclid.take(rivals.euclid, &level.problems)?;
        }
    }
    let mut evidence = Vec::new();
    for (level, (of_fraction, of_euclid)) in levels.iter().zip(samples) {
        let count = level.problems.len() as f64;
        evidence.push(Evidence {
            e: level.e,
            fraction_ns: of_fraction.nanoseconds() / count,
            euclid_ns: of_euclid.nanoseconds() / count,
        });
    }
    Some(evidence)
}
