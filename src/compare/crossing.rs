//! Deciding where two methods break even, from times that have been measured. Nothing here reads a clock.
//!
//! Fraction-Integer's time grows in proportion to e, and Euclid's hardly grows. So the ratio of their
//! times is close to a straight line in e, and they break even where that line reaches 1.

use super::row::BreakEven;

/// A ratio is far from the line if it is this many times too high or too low.
const FAR: f64 = 1.5;
/// Where the line is this near to 1, the faster method depends on the key.
const LEVEL: f64 = 0.1;

/// An e, and Fraction-Integer's time there divided by Euclid's.
pub(super) type Point = (f64, f64);

/// `points` have rising values of e. `table` has the ratios that the comparison itself will show.
pub(super) fn judge(points: &[Point], table: &[Point]) -> BreakEven {
    match by_line(points, table) {
        // Under a short key the ratio may bend away from a line. A single crossing still shows.
        BreakEven::TimingsDisagree => single_crossing(&[points, table].concat())
            .or_else(|| single_crossing(table))
            .unwrap_or(BreakEven::TimingsDisagree),
        found => found,
    }
}

/// The two values of e between which the ratio passes 1, if it is below 1 before them and above 1 after.
fn single_crossing(points: &[Point]) -> Option<BreakEven> {
    let (below, above): (Vec<Point>, Vec<Point>) =
        points.iter().partition(|(_, ratio)| *ratio < 1.0);
    let (low, low_ratio) = below.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let (high, high_ratio) = above.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
    if low >= high {
        return None;
    }
    let crossing = low + (high - low) * (1.0 - low_ratio) / (high_ratio - low_ratio);
    let range = [two_digits(low, f64::floor), two_digits(high, f64::ceil)];
    Some(BreakEven::At(two_digits(crossing, f64::round), range))
}

fn by_line(points: &[Point], table: &[Point]) -> BreakEven {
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
        // A row may show the other method as the faster one. The range is widened to include each
        // such row, so that no row outside the range contradicts it.
        let surprises = table
            .iter()
            .filter(|&&(e, ratio)| (ratio < 1.0) != (e < crossing))
            .map(|point| point.0);
        let level = [-LEVEL, LEVEL]
            .map(|part| (crossing + part / slope).clamp(crossing / 2.0, crossing * 2.0));
        let (low, high) =
            surprises.fold(level.into(), |(low, high): (f64, f64), e| (low.min(e), high.max(e)));
        BreakEven::At(
            two_digits(crossing, f64::round),
            [two_digits(low, f64::floor), two_digits(high, f64::ceil)],
        )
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

fn two_digits(value: f64, round: fn(f64) -> f64) -> u32 {
    let unit = 10f64.powf((value.log10().floor() - 1.0).max(0.0));
    (round(value / unit) * unit) as u32
}

#[cfg(test)]
mod tests {
    use super::BreakEven::*;
    use super::*;

    fn centre(points: &[Point], table: &[Point]) -> Option<u32> {
        if let At(e, _) = judge(points, table) { Some(e) } else { None }
    }

    fn line(crossing: f64) -> Vec<Point> {
        (4..=15).map(|power| f64::from(1 << power)).map(|e| (e, 0.3 + 0.7 * e / crossing)).collect()
    }

    #[test]
    fn the_crossing_of_a_straight_line_is_found_exactly() {
        for (crossing, shown) in [(17.4, 17), (2349.0, 2300), (2351.0, 2400), (29_800.0, 30_000)] {
            assert_eq!(centre(&line(crossing), &[]), Some(shown));
        }
        assert_eq!([10.0, 2e6].map(|crossing| judge(&line(crossing), &[])), [NotSeen; 2]);
    }

    #[test]
    fn one_disturbed_measurement_does_not_move_it() {
        for (place, factor) in (0..12).flat_map(|place| [(place, 0.1), (place, 10.0)]) {
            let mut points = line(4000.0);
            points[place].1 *= factor;
            assert_eq!(centre(&points, &[]), Some(4000), "{place}, {factor}");
        }
    }

    #[test]
    fn no_row_of_the_table_contradicts_the_range() {
        use rand::{RngExt, SeedableRng, rngs::StdRng};
        let mut ranges = 0;
        for seed in 0..2000 {
            let random = &mut StdRng::seed_from_u64(seed);
            let crossing = 2f64.powf(random.random_range(6.0..14.0));
            let mut noisy = |e: f64, noise: f64| {
                (e, (0.3 + 0.7 * e / crossing) * random.random_range(1.0 / noise..noise))
            };
            let points = Vec::from_iter(line(crossing).iter().map(|point| noisy(point.0, 1.1)));
            let exponents =
                [3.0, 257.0, 4099.0, 65537.0, (crossing * 0.8).round(), (crossing * 1.3).round()];
            let table =
                Vec::from_iter(exponents[seed as usize % 6..].iter().map(|&e| noisy(e, 1.6)));
            if let At(centre, [low, high]) = judge(&points, &table) {
                let agrees = |&(e, ratio): &Point| {
                    if ratio < 1.0 { e <= high.into() } else { e >= low.into() }
                };
                assert!(table.iter().all(agrees) && (low..=high).contains(&centre), "{seed}");
                ranges += 1;
            }
        }
        assert!(ranges > 1900, "{ranges}");
    }

    #[test]
    fn a_ratio_that_bends_still_gives_its_one_crossing() {
        let ratios = [0.05, 0.3, 0.05, 0.3, 0.9, 0.4, 0.5, 1.5, 1.2, 9.0, 1.3, 2.0];
        let bent =
            Vec::from_iter(line(1.0).iter().zip(ratios).map(|(point, ratio)| (point.0, ratio)));
        assert_eq!(by_line(&bent, &[]), TimingsDisagree);
        assert_eq!(judge(&bent, &[]), At(1500, [1000, 2100]));

        let table = [(17.0, 0.5), (257.0, 1.5)];
        assert_eq!(judge(&line(4000.0), &table), At(140, [17, 260]));
    }

    #[test]
    fn timings_that_disagree_give_no_figure() {
        let mut points = line(4000.0);
        assert_eq!(centre(&points, &[(257.0, 0.4), (4099.0, 0.7), (65537.0, 9.0)]), Some(4000));
        assert_eq!(judge(&points, &[(257.0, 1.2)]), TimingsDisagree);
        assert_eq!(judge(&points, &[(65537.0, 0.9)]), TimingsDisagree);
        points.iter_mut().step_by(2).for_each(|point| point.1 *= 3.0);
        assert_eq!(judge(&points, &[]), TimingsDisagree);
    }
}
