//! Is Fraction-Integer faster than the earlier methods? Steps and time against e, on real keys.

use rsalab::compare::{Compare, Measurement, Row};
use rsalab::inverse::backend;
use rsalab::{Exponent, Seed};

use crate::{METHODS, Result};
use rsalab::present::chart::{Axis, Chart, Series, duration};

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

    let series = |height: fn(&Measurement) -> Option<f64>| -> Vec<Series> {
        let point = |(row, e): (&Row, u32)| Some((e.into(), height(row.measurement.as_ref()?)?));
        let points = |name| {
            rows.iter().filter(|row| row.backend == name).zip(EXPONENTS).filter_map(point).collect()
        };
        names.iter().map(|&name| Series { name: name.to_owned(), points: points(name) }).collect()
    };
    // A mean below one step has no place on the log axis.
    let (steps, time) =
        (series(|x| x.mean_steps.filter(|&steps| steps >= 1.0)), series(|x| Some(x.median_ns)));

    println!("\nMedian time over 61 keys of 2048 bits\n\n| e | {} |", names.join(" | "));
    for (i, e) in EXPONENTS.iter().enumerate() {
        let cells: Vec<_> = time.iter().map(|series| duration(series.points[i].1)).collect();
        println!("| {e} | {} |", cells.join(" | "));
    }
    let (euclid, fraction) = (&time[0].points, &time[4].points);
    if let Some((_, (e, _))) =
        euclid.iter().zip(fraction).find(|(euclid, fraction)| fraction.1 > euclid.1)
    {
        println!("\nFraction-Integer first loses to Euclid at e = {e}");
    }

    let against_e = |title: &str, y, series| Chart {
        title: format!("{title} to derive d, for 2048-bit keys"),
        x: Axis::log_at("public exponent e (log scale)", EXPONENTS.into_iter().map(f64::from)),
        y,
        series,
    };
    let count = |steps: f64| {
        if steps < 1e6 { format!("{steps:.0}") } else { format!("{:.0} M", steps / 1e6) }
    };
    Ok([
        against_e("Steps", Axis::decades("mean steps (log scale)", &steps, count), steps),
        against_e("Time", Axis::time(&time), time),
    ])
}
