//! The Compare view.

use rsalab::compare::{Compare, Row};
use rsalab::explain::Working;
use rsalab::present::chart::{Axis, Chart};
use rsalab::present::setup::{SeedSource, Setup};
use rsalab::present::{GENERAL, compare as report, conclusion, listed, numbers, plot, svg};
use rsalab::{BigUint, Exponent, KeyGen, Totient};
use serde_json::{Value, json};

use crate::fields::{Fields, Result, at, count};
use crate::show;

/// Values of e with spaces, commas or semicolons between them. A repeated one counts once.
pub(crate) fn exponents(text: &str) -> rsalab::Result<Vec<Exponent>> {
    // Digits are joined only into a number below the limit, so a limit of 0 keeps them all apart.
    let all: Vec<Exponent> =
        numbers::read_list(text, &["e"], &BigUint::ZERO, str::parse, &mut Working::notices_only())?;
    let mut distinct: Vec<Exponent> = Vec::new();
    for e in all {
        if !distinct.contains(&e) {
            distinct.push(e);
        }
    }
    Ok(distinct)
}

/// Whether a comma is followed by exactly three digits, as in 65,537.
fn could_group_thousands(text: &str) -> bool {
    text.split(',').skip(1).any(|rest| rest.chars().take_while(char::is_ascii_digit).count() == 3)
}

pub(crate) fn run(fields: &Fields, report: impl Fn(&Value)) -> Result<Value> {
    let bits = fields.required("bits", count)?;
    let keys = fields.required("keys", count)?;
    let exponents = fields.required("e", exponents)?;
    if fields.text("e").is_some_and(could_group_thousands) {
        let values = listed(&exponents, "and");
        fields.note(
            "e",
            format!(
                "each comma starts a new value, so the values of e are {values}. Write one \
             long number without commas"
            ),
        );
    }
    let source = match fields.text("seed") {
        Some(text) => SeedSource::Text(text.into()),
        None => SeedSource::random()?,
    };
    let seed = source.seed()?;
    let setup = Setup { seed: Some(source), ..Setup::default() };
    let keygen = KeyGen::new().bits(bits).seed(seed.clone()).backend(GENERAL);
    keygen.check().map_err(at("bits"))?;
    for e in &exponents {
        keygen.clone().exponent(e.clone()).check().map_err(at("e"))?;
    }

    let so_far = |done: f64, rows: &[Row]| {
        let charts = plot::steps(rows).into_iter().chain(plot::times(rows));
        json!({
            "done": done,
            "charts": charts.map(chart).collect::<Value>(),
            "heading": "The run is not complete. These figures are from the keys that were \
             measured so far.",
            "timings": show::table(&report::table(rows)),
            "notes": report::notes(rows),
            "findings": [], "fastest": [], "files": [],
        })
    };
    let compare = Compare::new().bits(&[bits]).exponents(&exponents).keys(keys).seed(seed);
    // The break-even e is measured after the last turn, so the bar leaves room for that.
    let rows = compare.run_reporting(|done, rows| report(&so_far(0.9 * done, rows)));
    let rows = rows.map_err(at(if keys == 0 { "keys" } else { "e" }))?;
    let mut result = so_far(1.0, &rows);
    result["heading"] = report::heading(&rows, keys, Totient::Lambda).replace('`', "").into();
    for size in conclusion::of_comparison(&rows) {
        result["findings"] = size.findings.into();
        result["fastest"] = size.fastest.into();
    }
    result["files"] = json!([
        show::file("comparison.csv", report::csv(&rows, &setup)),
        show::file("comparison.json", report::json(&rows, keys, Totient::Lambda, &setup)),
        show::file("comparison.md", report::markdown(&rows, keys, Totient::Lambda, &setup)),
    ]);
    Ok(result)
}

/// Every place is given as a fraction of its axis.
fn chart(chart: Chart) -> Value {
    let axis = |axis: &Axis| {
        let ticks = axis
            .ticks
            .iter()
            .map(|(value, label)| json!({ "at": axis.fraction(*value), "label": label }));
        json!({ "title": axis.title, "ticks": ticks.collect::<Value>() })
    };
    let series = chart.series.iter().enumerate().map(|(index, series)| {
        let look = chart.look(index);
        let mut points: Vec<_> = series
            .points
            .iter()
            .map(|&(x, y)| [chart.x.fraction(x), chart.y.fraction(y)])
            .collect();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        json!({
            "name": series.name,
            "points": points,
            "colour": look.colour,
            "isThick": look.is_thick,
            "dashes": look.dashes,
        })
    });
    let band = match &chart.band {
        Some((ends, label)) => json!({ "ends": ends.map(|x| chart.x.fraction(x)), "label": label }),
        None => Value::Null,
    };
    json!({
        "title": chart.title,
        "x": axis(&chart.x),
        "y": axis(&chart.y),
        "series": series.collect::<Value>(),
        "band": band,
        "svg": svg::draw(std::slice::from_ref(&chart)),
    })
}
