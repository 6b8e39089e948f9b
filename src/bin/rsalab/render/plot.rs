//! A comparison's rows as a plot.

use num_traits::ToPrimitive;
use rsalab::chart::{self, Axis, Chart, Series};
use rsalab::compare::Row;
use rsalab::explain::{Detail, escape};

use crate::failure::{Failure, Result};

/// Time against size if that is all that varies, or else against e, with one chart for each size.
pub(crate) fn svg(rows: &[Row]) -> Result<String> {
    let varies =
        |same: fn(&Row, &Row) -> bool| rows.windows(2).any(|pair| !same(&pair[0], &pair[1]));
    let charts = if varies(|a, b| a.bits == b.bits) && !varies(|a, b| a.e == b.e) {
        let title = format!("Time to derive d, with e = {}", Detail::Short.text(&rows[0].e));
        vec![chart(rows, title, "key size (bits, log scale)", |row| row.bits.into())]
    } else {
        let against_e = |rows: &[Row]| {
            let title = format!("Time to derive d, for {}-bit keys", rows[0].bits);
            chart(rows, title, "public exponent e (log scale)", |row| {
                row.median_e.to_f64().unwrap_or(f64::MAX).min(1e300)
            })
        };
        rows.chunk_by(|a, b| a.bits == b.bits).map(against_e).collect()
    };
    chart::svg(&charts).map_err(|error| Failure::new(format!("cannot draw the plot: {error}")))
}

fn chart(rows: &[Row], title: String, x_title: &'static str, x: fn(&Row) -> f64) -> Chart {
    let mut series: Vec<Series> = Vec::new();
    for row in rows {
        let name = escape(&row.backend);
        let place = series.iter().position(|series| series.name == name).unwrap_or_else(|| {
            series.push(Series { name, points: Vec::new() });
            series.len() - 1
        });
        series[place]
            .points
            .extend(row.measurement.as_ref().map(|measured| (x(row), measured.median_ns)));
    }
    Chart { title, x: Axis::log_at(x_title, rows.iter().map(x)), y: Axis::time(&series), series }
}
