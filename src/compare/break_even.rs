//! The e at which the paper's method and Euclid's take the same time.
//!
//! Fraction-Integer's time grows in proportion to e, and Euclid's hardly grows. So the ratio of their
//! times is close to a straight line in e. It is measured at twelve values of e, a line is fitted to
//! all of them, and the break-even e is where that line reaches 1.

use std::hint::black_box;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::race::Race;
use super::row::BreakEven;
use super::stopwatch::{Stopwatch, rounds};
use crate::inverse::{Inverter, PAPERS, TEXTBOOK};

/// Fraction-Integer's steps vary widely from key to key. A steady median needs this many problems.
const PROBLEMS: usize = 2000;
/// Of those, this many are timed: the ones whose steps are nearest to the median.
const TIMED: usize = 32;
/// e runs over these powers of two.
const POWERS: std::ops::RangeInclusive<u32> = 4..=15;
/// A ratio is far from the line if it is this many times too high or too low.
const FAR: f64 = 1.5;

type Problem<'a> = (BigUint, &'a BigUint);

/// An e, and Fraction-Integer's time there divided by Euclid's.
type Point = (f64, f64);

/// `races` are those of one key size.
pub(super) fn measure(races: &[Race<'_>]) -> BreakEven {
    let inverter = |name| {
        let sound = races.iter().map(|race| race.backend(name)).collect::<Option<Vec<_>>>()?;
        sound.first().map(|&backend| Inverter::new(backend))
    };
    let (Some(fraction), Some(euclid)) = (inverter(PAPERS.name()), inverter(TEXTBOOK.name()))
    else {
        return BreakEven::NotSeen;
    };
    let totients: Vec<_> = races.iter().flat_map(|race| &race.pairs).map(|(_, n)| n).collect();
    let levels: Vec<_> = POWERS
        .map_while(|power| Some((1 << power, typical_problems(fraction, 1 << power, &totients)?)))
        .collect();
    let in_table = |race: &Race<'_>| {
        Some((
            race.median_e().to_f64()?,
            race.median_ns(PAPERS.name())? / race.median_ns(TEXTBOOK.name())?,
        ))
    };
    judge(&ratios([fraction, euclid], &levels), &Vec::from_iter(races.iter().filter_map(in_table)))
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
fn ratios(rivals: [Inverter<'_>; 2], levels: &[(u32, Vec<Problem<'_>>)]) -> Vec<Point> {
    let mut watches = Vec::from_iter(levels.iter().map(|_| rivals.map(|_| Stopwatch::default())));
    for _ in 0..(3 * rounds()).max(5) {
        for ((_, problems), watches) in levels.iter().zip(&mut watches) {
            for (rival, watch) in rivals.iter().zip(watches) {
                let solve =
                    |(e, n): &Problem<'_>| drop(black_box(rival.unchecked(black_box(e), n)));
                watch.sample(|| problems.iter().for_each(solve));
            }
        }
    }
    let point = |((e, _), [a, b]): (&(u32, _), [Stopwatch; 2])| {
        (f64::from(*e), a.nanoseconds() / b.nanoseconds())
    };
    levels.iter().zip(watches).map(point).collect()
}

/// `points` have rising values of e. `table` has the ratios that the comparison itself will show.
fn judge(points: &[Point], table: &[Point]) -> BreakEven {
    let (Some((start, slope)), [(first, _), .., (last, _)]) = (fit(points), points) else {
        return BreakEven::NotSeen;
    };
    let far = points.iter().filter(|point| miss((start, slope), point) > FAR.ln()).count();
    let crossing = (1.0 - start) / slope;
    // The table has few keys, so it can contradict only a crossing that is well away from its e.
    let contradicts =
        |&(e, ratio): &Point| if ratio < 1.0 { e > 2.0 * crossing } else { 2.0 * e < crossing };
    if 3 * far > points.len() {
        BreakEven::TimingsDisagree
    } else if slope <= 0.0 || !(*first..=*last).contains(&crossing) {
        BreakEven::NotSeen
    } else if table.iter().any(contradicts) {
        BreakEven::TimingsDisagree
    } else {
        BreakEven::At(two_digits(crossing))
    }
}

/// The start and slope of the line, through two of the points, that misses all of them by least.
/// The misses are not squared, so a few wild points cannot pull the line far.
fn fit(points: &[Point]) -> Option<(f64, f64)> {
    let through = |(a, b): (&Point, &Point)| {
        let slope = (b.1 - a.1) / (b.0 - a.0);
        (a.1 - slope * a.0, slope)
    };
    let total = |line: &(f64, f64)| points.iter().map(|point| miss(*line, point)).sum::<f64>();
    let pairs =
        points.iter().enumerate().flat_map(|(i, b)| points[..i].iter().map(move |a| (a, b)));
    pairs.map(through).min_by(|a, b| total(a).total_cmp(&total(b)))
}

/// The logarithm of the factor by which a line misses a point.
fn miss((start, slope): (f64, f64), &(e, ratio): &Point) -> f64 {
    ((start + slope * e).max(f64::MIN_POSITIVE) / ratio).ln().abs()
}

fn two_digits(value: f64) -> u32 {
    let unit = 10f64.powf((value.log10().floor() - 1.0).max(0.0));
    ((value / unit).round() * unit) as u32
}

#[cfg(test)]
mod tests {
    use super::BreakEven::*;
    use super::*;

    fn line(crossing: f64) -> Vec<Point> {
        POWERS.map(|power| f64::from(1 << power)).map(|e| (e, 0.3 + 0.7 * e / crossing)).collect()
    }

    #[test]
    fn the_crossing_of_a_straight_line_is_found_exactly() {
        for (crossing, shown) in [(17.4, 17), (2349.0, 2300), (2351.0, 2400), (29_800.0, 30_000)] {
            assert_eq!(judge(&line(crossing), &[]), At(shown));
        }
        assert_eq!([10.0, 2e6].map(|crossing| judge(&line(crossing), &[])), [NotSeen; 2]);
    }

    #[test]
    fn one_disturbed_measurement_does_not_move_it() {
        for (place, factor) in (0..12).flat_map(|place| [(place, 0.1), (place, 10.0)]) {
            let mut points = line(4000.0);
            points[place].1 *= factor;
            assert_eq!(judge(&points, &[]), At(4000), "{place}, {factor}");
        }
    }

    #[test]
    fn timings_that_disagree_give_no_figure() {
        let mut points = line(4000.0);
        assert_eq!(judge(&points, &[(257.0, 0.4), (4099.0, 0.7), (65537.0, 9.0)]), At(4000));
        assert_eq!(judge(&points, &[(257.0, 1.2)]), TimingsDisagree);
        assert_eq!(judge(&points, &[(65537.0, 0.9)]), TimingsDisagree);
        points.iter_mut().step_by(2).for_each(|point| point.1 *= 3.0);
        assert_eq!(judge(&points, &[]), TimingsDisagree);
    }
}
