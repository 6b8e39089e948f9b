//! Does round-off grow with e? How often `fraction-float` loses the answer.

use rand::rngs::StdRng;
use rsalab::inverse::InverseError;

use crate::{Result, invertible, random, unlimited};
use rsalab::present::chart::{Axis, Chart, Series};

/// Bits of e, and samples. A sample costs about e/4 steps, so the long ones get fewer.
const SIZES: [(usize, usize); 11] = [
    (16, 4000),
    (20, 4000),
    (22, 4000),
    (24, 2000),
    (25, 1000),
    (26, 1000),
    (27, 400),
    (28, 300),
    (29, 200),
    (30, 150),
    (32, 100),
];

pub(crate) fn measure(rng: &mut StdRng) -> Result<Chart> {
    println!(
        "\nfraction-float, with random e and n of 2048 bits\n\n| bits of e | samples | precision lost |"
    );
    let inverter = unlimited("fraction-float")?;
    let mut points = Vec::new();
    for (bits, samples) in SIZES {
        let pairs = invertible(samples, || (random(rng, bits), random(rng, 2048)));
        let lost = pairs
            .iter()
            .filter(|(e, n)| inverter.invert(e, n) == Err(InverseError::PrecisionLost))
            .count();
        let percent = 100.0 * lost as f64 / samples as f64;
        println!("| {bits} | {samples} | {percent:.1}% |");
        points.push((bits as f64, percent));
    }
    Ok(Chart {
        title: "How often floating point loses the inverse".to_owned(),
        x: Axis::linear("size of e (bits)", 16.0, 32.0, |bits| bits.to_string()),
        y: Axis::linear("failure rate", 0.0, 100.0, |rate| format!("{rate}%")),
        series: vec![Series { name: "fraction-float".to_owned(), points }],
        band: None,
        featured: Some(0),
        footnote: None,
    })
}
