//! How much of the totient does a step count give away?

use std::collections::HashMap;

use crate::{Result, unlimited};

const E: u64 = 65537;

/// Runs both searches on every f = n mod e, and holds them to the formulas for their steps.
pub(crate) fn measure() -> Result {
    let (baghdad, fraction) = (unlimited("baghdad")?, unlimited("fraction")?);
    let mut counts = [HashMap::new(), HashMap::new()];
    for f in 1..E {
        let (e, n) = (E.into(), (E + f).into());
        let [k, i] = [baghdad.invert(&e, &n)?, fraction.invert(&e, &n)?]
            .map(|answer| answer.steps.unwrap_or(0));
        // At f = e − 1, Fraction-Integer needs no search.
        if (k * f + 1) % E != 0 || (i != (k * f + 1) / E && f != E - 1) {
            return Err(format!("the steps for f = {f} are not as the formulas say").into());
        }
        counts
            .iter_mut()
            .zip([k, i])
            .for_each(|(counts, steps)| *counts.entry(steps).or_insert(0.0) += 1.0);
    }
    println!(
        "\nWhat the step count says of the totient, at e = {E}\n\n| | different counts | bits |"
    );
    for (name, counts) in ["baghdad", "fraction"].into_iter().zip(counts) {
        let entropy: f64 =
            counts.values().map(|count| count / (E - 1) as f64).map(|p: f64| -p * p.log2()).sum();
        println!("| {name} | {} | {entropy:.1} |", counts.len());
    }
    Ok(())
}
