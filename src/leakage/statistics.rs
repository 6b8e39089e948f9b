//! Welch's t-test, which says whether two sets of times differ by more than chance.

use crate::testing::quantile;

/// A |t| above this is a leak. It is far beyond chance, since times are not independent and the
/// largest of several tests is taken.
pub(super) const THRESHOLD: f64 = 10.0;
/// Interruptions only ever add time, so each test drops what lies above one of these quantiles.
const CROPS: [f64; 4] = [0.5, 0.75, 0.9, 0.99];
const FEWEST: usize = 20;

/// The |t| of whichever test tells the classes apart best. Each crop is tested for a difference in
/// means, and in variance: a fixed input may take just the average time, but it always takes it.
pub(super) fn largest_t(classes: &[Vec<f64>; 2]) -> f64 {
    let pooled = classes.concat();
    let tests = |crop: f64| {
        let limit = quantile(&pooled, crop);
        let kept = classes
            .each_ref()
            .map(|times| times.iter().copied().filter(|&time| time <= limit).collect::<Vec<_>>());
        // A crop that takes nearly all of one class has nothing left to compare.
        if kept.iter().any(|times| times.len() < FEWEST) {
            return vec![];
        }
        let deviations = kept.each_ref().map(|times| {
            // About the mean, one outlier that survived the crop would shift every deviation.
            let centre = quantile(times, 0.5);
            times.iter().map(|time| (time - centre).abs()).collect()
        });
        vec![welch(&kept), welch(&deviations)]
    };
    CROPS.into_iter().flat_map(tests).map(f64::abs).fold(0.0, f64::max)
}

/// Welch's t. A clock's tick is at least a nanosecond, which bounds how sure equal readings are.
fn welch([a, b]: &[Vec<f64>; 2]) -> f64 {
    let squared_error = |times: &[f64]| {
        let centre = mean(times);
        let count = times.len() as f64;
        let variance =
            times.iter().map(|time| (time - centre).powi(2)).sum::<f64>() / (count - 1.0);
        variance.max(1.0 / 12.0) / count
    };
    (mean(a) - mean(b)) / (squared_error(a) + squared_error(b)).sqrt()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    /// Times round `centre`, of which one in fifty is interrupted.
    fn times(rng: &mut StdRng, centre: f64, spread: f64) -> Vec<f64> {
        let time = |_| {
            let noise: f64 = (0..4).map(|_| rng.random_range(-spread..spread)).sum();
            centre + noise + if rng.random_ratio(1, 50) { rng.random_range(0.0..1e7) } else { 0.0 }
        };
        (0..3000).map(time).collect()
    }

    #[test]
    fn welchs_t_matches_a_sum_done_by_hand() {
        // The means are 20 and 50, and the variances 100 and 400.
        let t = welch(&[vec![10.0, 20.0, 30.0], vec![30.0, 50.0, 70.0]]);
        assert!((t + 30.0 / (500.0f64 / 3.0).sqrt()).abs() < 1e-12);
    }

    #[test]
    fn a_shift_or_a_spread_is_flagged_and_noise_is_not() {
        let rng = &mut StdRng::seed_from_u64(1);
        let mut t =
            |centre, spread| largest_t(&[times(rng, 1000.0, 20.0), times(rng, centre, spread)]);
        assert!((0..50).all(|_| t(1000.0, 20.0) < THRESHOLD / 2.0));
        assert!(
            t(1012.0, 20.0) > THRESHOLD
                && t(1000.0, 40.0) > THRESHOLD
                && t(5000.0, 20.0) > THRESHOLD
        );
        assert_eq!(largest_t(&[vec![7.0; 99], vec![7.0; 99]]), 0.0);
    }
}
