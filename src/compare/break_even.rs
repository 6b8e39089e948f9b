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

type Problem<'a> = (BigUint, &'a BigUint);

/// `races` are those of one key size.
pub(super) fn measure(races: &[Race<'_>]) -> (BreakEven, Vec<Evidence>) {
    let evidence = gather(races).unwrap_or_default();
    let in_table = |race: &Race<'_>| {
        Some((
            race.median_e().to_f64()?,
            race.median_ns(PAPERS.name())? / race.median_ns(TEXTBOOK.name())?,
        ))
    };
    let points = Vec::from_iter(evidence.iter().map(ratio));
    (crossing::judge(&points, &Vec::from_iter(races.iter().filter_map(in_table))), evidence)
}

fn ratio(Evidence { e, nanoseconds: [fraction, euclid] }: &Evidence) -> Point {
    (f64::from(*e), fraction / euclid)
}

/// `None` unless both methods were compared, and all their answers are right.
fn gather(races: &[Race<'_>]) -> Option<Vec<Evidence>> {
    let inverter = |name| {
        let sound = races.iter().map(|race| race.backend(name)).collect::<Option<Vec<_>>>()?;
        sound.first().map(|&backend| Inverter::new(backend))
    };
    let rivals = [inverter(PAPERS.name())?, inverter(TEXTBOOK.name())?];
    let totients: Vec<_> = races.iter().flat_map(|race| &race.pairs).map(|(_, n)| n).collect();
    let level =
        |power: u32| Some((1 << power, typical_problems(rivals[0], 1 << power, &totients)?));
    let mut evidence = times(rivals, &Vec::from_iter(POWERS.map_while(level)))?;
    for power in POWERS.end() + 1..=LAST_POWER {
        let goes_on =
            evidence.last().is_some_and(|last| last.e == 1 << (power - 1) && ratio(last).1 < 1.5);
        let Some(level) = goes_on.then(|| level(power)).flatten() else { break };
        evidence.extend(times(rivals, &[level])?);
    }
    Some(evidence)
}

/// Problems with an e near `middle`, on which `fraction` takes its median number of steps.
fn typical_problems<'a>(
    fraction: Inverter<'_>,
    middle: u32,
    totients: &[&'a BigUint],
) -> Option<Vec<Problem<'a>>> {
    // Odd numbers from 3/4 to 5/4 of the middle, in a scattered order.
    let exponents = (0..).map(|i: u32| (middle * 3 / 4 + i * 7919 % (middle / 2)) | 1);
    let solve = |(e, &totient): (u32, &&'a BigUint)| {
        let e = Some(BigUint::from(e)).filter(|e| e < totient)?;
        Some((fraction.invert(&e, totient).ok()?.steps, (e, totient)))
    };
    let candidates = exponents.zip(totients.iter().cycle()).take(10 * PROBLEMS);
    let mut solved: Vec<_> = candidates.filter_map(solve).take(PROBLEMS).collect();
    solved.sort_by_key(|(steps, _)| *steps);
    let typical = solved.get((PROBLEMS - TIMED) / 2..PROBLEMS)?.iter().take(TIMED);
    Some(typical.map(|(_, problem)| problem.clone()).collect())
}

/// Every level has one turn before any has its next, so a busy moment cannot spoil all of its samples.
/// `None` if any answer is wrong.
fn times(rivals: [Inverter<'_>; 2], levels: &[(u32, Vec<Problem<'_>>)]) -> Option<Vec<Evidence>> {
    // Beside each stopwatch is the least time that the backend reported, if it has a clock of its own.
    let mut watches =
        Vec::from_iter(levels.iter().map(|_| rivals.map(|_| (Stopwatch::default(), None))));
    for _ in 0..(3 * rounds()).max(5) {
        for ((_, problems), watches) in levels.iter().zip(&mut watches) {
            for (rival, (watch, least)) in rivals.iter().zip(watches) {
                let solve = |(e, n): &Problem<'_>| rival.under_test(black_box(e), n);
                let mut runs = watch.sample(|| Vec::from_iter(problems.iter().map(solve)));
                runs.dedup();
                for run in runs {
                    let mut total = Some(0.0);
                    for (outcome, (e, n)) in run.into_iter().zip(problems) {
                        let Judgement::Right(Ok(answer)) = judge(rival.backend, e, n, outcome)
                        else {
                            return None;
                        };
                        total = total.zip(answer.own_nanoseconds()).map(|(total, own)| total + own);
                    }
                    *least = least.take().into_iter().chain(total).reduce(f64::min);
                }
            }
        }
    }
    let evidence = levels.iter().zip(watches).map(|((e, problems), watches)| Evidence {
        e: *e,
        nanoseconds: watches
            .map(|(watch, own)| own.unwrap_or(watch.nanoseconds()) / problems.len() as f64),
    });
    Some(evidence.collect())
}
