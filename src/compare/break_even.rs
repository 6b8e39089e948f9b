//! The e at which the paper's method and Euclid's take the same time.
//!
//! Fraction-Integer's time grows in proportion to e, and Euclid's hardly grows. So e is doubled
//! until Fraction-Integer is the slower, and the crossing is read off the straight line between the
//! last two measurements.

use std::hint::black_box;

use num_bigint::BigUint;

use super::race::Race;
use super::stopwatch::{Stopwatch, quantile, rounds};
use crate::inverse::Inverter;

/// Fraction-Integer's steps vary widely from key to key. A steady median needs this many problems.
const PROBLEMS: usize = 2000;
/// Of those, this many are timed: the ones whose steps are nearest to the median.
const TIMED: usize = 32;

type Problem<'a> = (BigUint, &'a BigUint);

/// `races` are those of one key size.
pub(super) fn measure(races: &[Race<'_>]) -> Option<u32> {
    let inverter = |name| {
        let sound = races.iter().map(|race| race.backend(name)).collect::<Option<Vec<_>>>()?;
        sound.first().map(|&backend| Inverter::new(backend))
    };
    let (fraction, euclid) = (inverter("fraction")?, inverter("euclid")?);
    let totients: Vec<_> = races.iter().flat_map(|race| &race.totients).collect();
    let levels = (4..=20).map_while(|bits| {
        let e = 1 << bits;
        Some((e, lead(euclid, fraction, &typical_problems(fraction, e, &totients)?)))
    });
    crossing(levels).map(two_digits)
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
        Some((fraction.unchecked(&e, totient).ok()?.steps, (e, totient)))
    };
    let candidates = exponents.zip(totients.iter().cycle()).take(10 * PROBLEMS);
    let mut solved: Vec<_> = candidates.filter_map(solve).take(PROBLEMS).collect();
    solved.sort_by_key(|(steps, _)| *steps);
    let typical = solved.get((PROBLEMS - TIMED) / 2..PROBLEMS)?.iter().take(TIMED);
    Some(typical.map(|(_, problem)| problem.clone()).collect())
}

/// The time of `slow` less that of `quick`, as a part of the former. It is negative if `slow` wins.
fn lead(slow: Inverter<'_>, quick: Inverter<'_>, problems: &[Problem<'_>]) -> f64 {
    let solve_all = |inverter: Inverter<'_>| {
        problems.iter().for_each(|(e, n)| drop(black_box(inverter.unchecked(black_box(e), n))));
    };
    let time = |inverter| {
        let (mut stopwatch, ()) = Stopwatch::start(|| solve_all(inverter));
        stopwatch.sample(|| solve_all(inverter));
        stopwatch.nanoseconds()
    };
    // The two take turns, so a change in the machine's speed falls on both alike.
    let leads: Vec<_> = (0..rounds().pow(2)).map(|_| 1.0 - time(quick) / time(slow)).collect();
    quantile(&leads, 0.5)
}

/// Where a lead that is measured at rising values of e first falls from above zero to below it.
fn crossing(levels: impl Iterator<Item = (u32, f64)>) -> Option<f64> {
    let mut last_ahead = None;
    for (e, lead) in levels.map(|(e, lead)| (f64::from(e), lead)) {
        match last_ahead {
            _ if lead > 0.0 => last_ahead = Some((e, lead)),
            Some((low, ahead)) => return Some(low + (e - low) * ahead / (ahead - lead)),
            // It is far behind, and it only falls further.
            None if lead < -3.0 => break,
            None => {}
        }
    }
    None
}

fn two_digits(value: f64) -> u32 {
    let unit = 10f64.powf((value.log10().floor() - 1.0).max(0.0));
    ((value / unit).round() * unit) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_crossing_of_a_straight_line_is_found_exactly() {
        let line = |zero: f64| {
            crossing((4..=20).map(|bits| (1 << bits, 1.0 - f64::from(1 << bits) / zero)))
        };
        for (zero, shown) in [(17.4, 17), (2349.0, 2300), (2351.0, 2400), (99_800.0, 100_000)] {
            assert_eq!(line(zero).map(two_digits), Some(shown));
        }
        assert_eq!([line(10.0), line(2e6)], [None, None]);
    }
}
