//! The Compare view.

use rsalab::compare::Compare;
use rsalab::present::chart::{Axis, Chart};
use rsalab::present::{GENERAL, conclusion, plot, tables};
use rsalab::{Exponent, KeyGen, Seed};
use serde_json::{Value, json};

use crate::fields::{Fields, Result, at, count};
use crate::show;

pub(crate) fn run(fields: &Fields, report: impl Fn(&Value)) -> Result<Value> {
    let (bits, keys) = (fields.required("bits", count)?, fields.required("keys", count)?);
    let exponents: Vec<Exponent> =
        fields.required("e", |list| list.split(',').map(str::parse).collect())?;
    let seed = fields.text("seed").map(Seed::from_text);
    let keygen = KeyGen::new().bits(bits).seed(seed.clone()).backend(GENERAL);
    keygen.check().map_err(at("bits"))?;
    exponents
        .iter()
        .try_for_each(|e| keygen.clone().exponent(e.clone()).check())
        .map_err(at("e"))?;

    let mut result =
        json!({ "done": 0, "charts": [], "timings": null, "findings": [], "fastest": [] });
    let compare = Compare::new().bits(&[bits]).exponents(&exponents).keys(keys).seed(seed);
    let rows = compare
        .run_reporting(|done, rows| {
            result["done"] = done.into();
            result["charts"] =
                plot::steps(rows).iter().chain(&plot::times(rows)).map(chart).collect();
            result["timings"] = show::table(&tables::comparison(rows));
            report(&result);
        })
        .map_err(at(if keys == 0 { "keys" } else { "e" }))?;
    for size in conclusion::of_comparison(&rows) {
        (result["findings"], result["fastest"]) = (size.findings.into(), size.fastest.into());
    }
    Ok(result)
}

/// Every place is given as a fraction of its axis.
fn chart(chart: &Chart) -> Value {
    let axis = |axis: &Axis| {
        let ticks = axis
            .ticks
            .iter()
            .map(|(value, label)| json!({ "at": axis.fraction(*value), "label": label }));
        json!({ "title": axis.title, "ticks": ticks.collect::<Value>() })
    };
    let series = chart.series.iter().map(|series| {
        let mut points: Vec<_> = series
            .points
            .iter()
            .map(|&(x, y)| [chart.x.fraction(x), chart.y.fraction(y)])
            .collect();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        json!({ "name": series.name, "points": points })
    });
    json!({
        "title": chart.title,
        "x": axis(&chart.x),
        "y": axis(&chart.y),
        "series": series.collect::<Value>(),
        "featured": chart.featured,
    })
}
