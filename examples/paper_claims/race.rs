//! Is Fraction-Integer faster than the earlier methods? Steps and time against e, on real keys.

use rsalab::compare::{Compare, Row};
use rsalab::inverse::backend;
use rsalab::{Exponent, Seed};

use crate::{METHODS, Result};
use rsalab::present::chart::{Chart, duration};
use rsalab::present::plot;

/// The first prime after each of these powers of two: closer together where the lines cross.
const EXPONENTS: [u32; 13] =
    [3, 17, 67, 257, 521, 1031, 2053, 4099, 16411, 65537, 262_147, 1_048_583, 16_777_259];

pub(crate) fn measure() -> Result<[Chart; 2]> {
    let names = [&METHODS[..], &["arazi", "safegcd", "joye-paillier"]].concat();
    let backends = names.iter().map(|name| backend(name)).collect::<rsalab::Result<Vec<_>>>()?;
    let exponents = EXPONENTS.map(|e| Exponent::from(u64::from(e)));
    let rows = Compare::new()
        .exponents(&exponents)
        .backends(&backends)
        .keys(61)
        .max_steps(u64::MAX)
        .seed(Seed::from_text("claims"))
        .run()?;

    println!("\nMedian time over 61 keys of 2048 bits\n\n| e | {} |", names.join(" | "));
    let median =
        |row: &Row| row.measurement.as_ref().map_or(f64::NAN, |measured| measured.median_ns);
    for group in rows.chunks(names.len()) {
        let cells: Vec<_> = group.iter().map(median).map(duration).collect();
        println!("| {} | {} |", group[0].e, cells.join(" | "));
    }
    if let Some(e) = rows[0].break_even_e {
        println!("\nFraction-Integer and Euclid break even at about e = {e}");
    }
    Ok([plot::steps(&rows).remove(0), plot::times(&rows).remove(0)])
}
