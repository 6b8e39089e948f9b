//! The median and the other quantiles of some measurements.

/// Interpolates between the two nearest of `values`, which must not be empty.
pub(crate) fn quantile(values: &[f64], fraction: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let place = fraction * (sorted.len() - 1) as f64;
    let below = sorted[place.floor() as usize];
    let above = sorted[place.ceil() as usize];
    below + (above - below) * place.fract()
}

#[cfg(test)]
mod tests {
    #[test]
    fn quantiles_interpolate() {
        let quantile = |fraction| super::quantile(&[40.0, 10.0, 30.0, 20.0], fraction);
        assert_eq!([0.0, 0.25, 0.5, 1.0].map(quantile), [10.0, 17.5, 25.0, 40.0]);
    }
}
