//! The results of a comparison and of a round trip, as JSON, CSV or Markdown.

use serde_json::{Value, json};

use super::setup::Setup;
use super::{conclusion, tables};
use crate::compare::{Evidence, Measurement, Row};
use crate::explain::render::markdown as escape_markdown;
use crate::explain::{Detail, Style, Table, escape};
use crate::inverse::Clock;
use crate::roundtrip::{Counterexample, Outcome};
use crate::{PublicKey, Totient};

type Record = Vec<(&'static str, Value)>;

/// JSON that is safe to show on a terminal. JSON itself escapes only the ASCII controls. The other
/// unsafe characters can occur only inside strings, where a `\u` escape means the same.
pub fn pretty(value: &Value) -> String {
    let safely = |c: char| match c.to_string() {
        text if c == '\n' || escape(&text) == text => text,
        _ => format!("\\u{:04x}", c as u32),
    };
    format!("{value:#}").chars().map(safely).collect()
}

/// A report that stands alone: the table, each note as a paragraph, and then what was run.
pub fn markdown(
    heading: &str,
    setup: &Setup,
    table: &Table,
    notes: impl IntoIterator<Item = String>,
) -> String {
    let mut parts = vec![table.render(Style::Markdown, Detail::Full)];
    parts.extend(notes.into_iter().map(|note| escape_markdown(&note)));
    parts.push(escape_markdown(&escape(&format!("{heading} {}", setup.describe()))));
    parts.join("\n\n")
}

pub fn comparison_markdown(rows: &[Row], keys: u32, totient: Totient, setup: &Setup) -> String {
    let heading = tables::comparison_heading(rows, keys, totient).replace('`', "\"");
    let notes = [
        tables::comparison_notes(rows),
        tables::unranked(rows),
        conclusion::sentences(rows, setup),
    ];
    markdown(&heading, setup, &tables::comparison(rows), notes.concat())
}

/// The fields that JSON and CSV share. With a plug-in, there is one more.
fn fields(row: &Row, setup: &Setup) -> Record {
    let figure = |get: fn(&Measurement) -> f64, places: i32| {
        let scale = 10f64.powi(places);
        row.measurement.as_ref().map(|measured| (get(measured) * scale).round() / scale).into()
    };
    let mut fields = vec![
        ("backend", row.backend.as_str().into()),
        ("bits", row.bits.into()),
        ("e", row.e.to_string().into()),
        ("median_e", row.median_e.to_string().into()),
        ("status", row.status.to_string().into()),
        ("reason", row.status.reason().into()),
        ("agrees", row.agrees.into()),
        ("round_trip", row.round_trip.into()),
        ("mean_steps", row.measurement.as_ref().and_then(|measured| measured.mean_steps).into()),
        ("median_ns", figure(|measured| measured.median_ns, 1)),
        ("q1_ns", figure(|measured| measured.q1_ns, 1)),
        ("q3_ns", figure(|measured| measured.q3_ns, 1)),
        ("ratio", figure(|measured| measured.ratio, 3)),
        ("keygen_share", figure(|measured| measured.keygen_share, 9)),
    ];
    if setup.plugins.iter().any(|plugin| plugin.pipe_ns.is_some()) {
        let plugin = setup.plugins.iter().find(|plugin| plugin.name == row.backend);
        fields.push(("pipe_ns", plugin.and_then(|plugin| plugin.pipe_ns).into()));
    }
    let is_own = row.measurement.as_ref().is_some_and(|measured| measured.clock == Clock::Own);
    fields.extend([("self_timed", is_own.into()), ("ranked", row.ranked().is_some().into())]);
    fields
}

pub fn comparison_json(rows: &[Row], keys: u32, totient: Totient, setup: &Setup) -> String {
    let size = |rows: &[Row]| {
        let Row {
            bits, keygen_ns, break_even_e, break_even_range, timings_disagree, evidence, ..
        } = &rows[0];
        let points = evidence.iter().map(|Evidence { e, fraction_ns, euclid_ns }| {
            json!({ "e": e, "fraction_ns": fraction_ns.round(), "euclid_ns": euclid_ns.round() })
        });
        json!({
            "bits": bits,
            "keygen_ns": keygen_ns.round(),
            "break_even_e": break_even_e,
            "timings_disagree": timings_disagree,
            "break_even_range": break_even_range,
            "break_even_points": points.collect::<Value>(),
        })
    };
    let mut export = json!({
        "keys": keys,
        "totient": totient.to_string(),
        "break_even_e": rows.first().and_then(|row| row.break_even_e),
        "sizes": rows.chunk_by(|a, b| a.bits == b.bits).map(size).collect::<Value>(),
        "rows": rows.iter().map(|row| Value::from_iter(fields(row, setup))).collect::<Value>(),
    });
    setup.add_to(&mut export);
    pretty(&export)
}

pub fn comparison_csv(rows: &[Row], setup: &Setup) -> String {
    csv(rows.iter().map(|row| fields(row, setup)).collect())
}

fn round_trip_fields(outcome: &Outcome) -> Record {
    let counterexample = |example: &Counterexample| {
        let lost = example.lost.as_ref();
        json!({
            "p": example.p.to_string(),
            "q": example.q.to_string(),
            "e": example.e.to_string(),
            "totient": example.totient.to_string(),
            "got": example.got,
            "expected": example.expected.to_string(),
            "message": lost.map(|lost| lost.message.to_string()),
            "ciphertext": lost.map(|lost| lost.ciphertext.to_string()),
            "decrypted": lost.map(|lost| lost.decrypted.to_string()),
        })
    };
    vec![
        ("backend", json!(outcome.backend)),
        ("status", json!(outcome.status.to_string())),
        ("reason", json!(outcome.status.reason())),
        ("steps", json!(outcome.steps)),
        ("messages", json!(outcome.messages)),
        ("keys", json!(outcome.keys)),
        ("declined", json!(outcome.declined)),
        ("counterexample", json!(outcome.counterexample.as_ref().map(counterexample))),
        ("largest_bits", json!(outcome.reach.bits)),
        ("longest_e_bits", json!(outcome.reach.e_bits)),
    ]
}

/// `key` is the one that the steps are for.
pub fn round_trip_json(
    key: &PublicKey,
    totient: Totient,
    outcomes: &[Outcome],
    setup: &Setup,
) -> String {
    let mut export = json!({
        "bits": key.bits(),
        "e": key.e().to_string(),
        "totient": totient.to_string(),
        "results": outcomes.iter().map(|it| Value::from_iter(round_trip_fields(it))).collect::<Value>(),
    });
    setup.add_to(&mut export);
    pretty(&export)
}

pub fn round_trip_csv(outcomes: &[Outcome]) -> String {
    csv(outcomes.iter().map(round_trip_fields).collect())
}

fn csv(records: Vec<Record>) -> String {
    let cell = |(_, value): (&str, Value)| match value {
        Value::Null => String::new(),
        // A spreadsheet would run these as formulas.
        Value::String(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => {
            format!("'{}", escape(&text))
        }
        Value::String(text) => escape(&text),
        other => other.to_string(),
    };
    let header = records
        .first()
        .map(|record| Vec::from_iter(record.iter().map(|(name, _)| name.to_string())));
    let mut writer = csv::Writer::from_writer(Vec::new());
    for line in header
        .into_iter()
        .chain(records.into_iter().map(|record| record.into_iter().map(cell).collect()))
    {
        // Writing to memory fails only if the lines have different lengths, and these do not.
        let _ = writer.write_record(line);
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use crate::compare::Compare;
    use crate::present::plot;

    use super::*;

    #[test]
    fn a_backend_name_stays_text() {
        let euclid = crate::inverse::backend("euclid").unwrap();
        let mut rows = Compare::new()
            .bits(&[64])
            .exponents(&[3.into()])
            .backends(&[euclid])
            .keys(1)
            .run()
            .unwrap();
        rows[0].backend = "=a,\"b\"|<i>&[c](d)\n\x1b[2J".to_owned();

        let csv = comparison_csv(&rows, &Setup::default());
        assert!(
            csv.lines().nth(1).unwrap().starts_with(r#""'=a,""b""|<i>&[c](d)\n\u{1b}[2J",64,"#),
            "{csv}"
        );
        let markdown = comparison_markdown(&rows, 1, Totient::Lambda, &Setup::default());
        assert!(
            markdown.contains(r#"| =a,"b"\|&lt;i&gt;&amp;\[c\](d)\\n\\u{1b}\[2J |"#),
            "{markdown}"
        );
        let svg = crate::present::svg::draw(&plot::times(&rows));
        assert!(
            svg.contains("&lt;i&gt;&amp;") && !svg.contains("<i>") && !svg.contains('\x1b'),
            "{svg}"
        );
        assert_eq!(tables::comparison(&rows).render(Style::Text, Detail::Full).lines().count(), 3);
    }
}
