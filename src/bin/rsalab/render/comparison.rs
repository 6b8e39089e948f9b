//! A comparison's rows as CSV or JSON.

use rsalab::Totient;
use rsalab::compare::{Measurement, Row};
use rsalab::explain::escape;
use rsalab::inverse::Clock;
use serde_json::{Value, json};

use crate::failure::{Failure, Result};

/// Each plug-in's name, with the nanoseconds that its pipe costs.
type Pipes<'a> = &'a [(String, f64)];

/// The fields that JSON and CSV share. With a plug-in, there is one more.
fn fields(row: &Row, pipes: Pipes<'_>) -> Vec<(&'static str, Value)> {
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
    let pipe_ns = pipes.iter().find(|(name, _)| *name == row.backend).map(|(_, cost)| *cost);
    fields.extend((!pipes.is_empty()).then(|| ("pipe_ns", pipe_ns.into())));
    let is_own = row.measurement.as_ref().is_some_and(|measured| measured.clock == Clock::Own);
    fields.extend([("self_timed", is_own.into()), ("ranked", row.ranked().is_some().into())]);
    fields
}

pub(crate) fn json(rows: &[Row], keys: u32, totient: Totient, pipes: Pipes<'_>) -> String {
    let size = |rows: &[Row]| {
        let Row { bits, keygen_ns, break_even_e, timings_disagree, .. } = &rows[0];
        json!({ "bits": bits, "keygen_ns": keygen_ns.round(), "break_even_e": break_even_e, "timings_disagree": timings_disagree })
    };
    super::json::pretty(&json!({
        "keys": keys,
        "totient": totient.to_string(),
        "break_even_e": rows.first().and_then(|row| row.break_even_e),
        "sizes": rows.chunk_by(|a, b| a.bits == b.bits).map(size).collect::<Value>(),
        "rows": rows.iter().map(|row| Value::from_iter(fields(row, pipes))).collect::<Value>(),
    }))
}

pub(crate) fn csv(rows: &[Row], pipes: Pipes<'_>) -> Result<String> {
    let cell = |(_, value): (&str, Value)| match value {
        Value::Null => String::new(),
        // A spreadsheet would run these as formulas.
        Value::String(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => {
            format!("'{}", escape(&text))
        }
        Value::String(text) => escape(&text),
        other => other.to_string(),
    };
    let header = rows.first().map(|row| {
        fields(row, pipes).into_iter().map(|(name, _)| name.to_owned()).collect::<Vec<_>>()
    });
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in header
        .into_iter()
        .chain(rows.iter().map(|row| fields(row, pipes).into_iter().map(cell).collect()))
    {
        writer.write_record(record).map_err(Failure::new)?;
    }
    Ok(String::from_utf8_lossy(&writer.into_inner().map_err(Failure::new)?).trim_end().to_owned())
}

#[cfg(test)]
mod tests {
    use rsalab::compare::Compare;
    use rsalab::explain::{Detail, Style};
    use rsalab::present::{plot, tables};

    use super::*;

    #[test]
    fn a_backend_name_stays_text() {
        let euclid = rsalab::inverse::backend("euclid").unwrap();
        let mut rows = Compare::new()
            .bits(&[64])
            .exponents(&[3.into()])
            .backends(&[euclid])
            .keys(1)
            .run()
            .unwrap();
        rows[0].backend = "=a,\"b\"|<i>&[c](d)\n\x1b[2J".to_owned();

        let csv = csv(&rows, &[]).unwrap();
        assert!(
            csv.lines().nth(1).unwrap().starts_with(r#""'=a,""b""|<i>&[c](d)\n\u{1b}[2J",64,"#),
            "{csv}"
        );
        let markdown = tables::comparison(&rows).render(Style::Markdown, Detail::Full);
        assert!(
            markdown.contains(r#"| =a,"b"\|&lt;i&gt;&amp;\[c\](d)\\n\\u{1b}\[2J |"#),
            "{markdown}"
        );
        let svg = rsalab::present::svg::draw(&plot::times(&rows));
        assert!(
            svg.contains("&lt;i&gt;&amp;") && !svg.contains("<i>") && !svg.contains('\x1b'),
            "{svg}"
        );
        assert_eq!(crate::render::aligned(&tables::comparison(&rows)).lines().count(), 3);
    }
}
