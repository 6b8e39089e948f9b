//! The report of a comparison: its table, its notes and its files.

use serde_json::{Value, json};

use super::chart::{duration, three_figures};
use super::conclusion;
use super::export::{self, Record, pretty};
use super::setup::Setup;
use super::summary::totient_name;
use super::verdicts::{not_timed, reason};
use crate::Totient;
use crate::compare::{Evidence, Measurement, Row};
use crate::explain::Align::{Left, Right};
use crate::explain::{Detail, Table};
use crate::inverse::Clock;
use crate::prose::plural;

/// Explains the star beside a time or a name.
pub const OWN_CLOCK: &str = "* timed by the plug-in's own clock";

/// What the figures of a comparison come from.
pub fn heading(rows: &[Row], keys: u32, totient: Totient) -> String {
    let counts = || rows.iter().filter_map(|row| Some(row.measurement.as_ref()?.totients as u64));
    let times = match (counts().min(), counts().max()) {
        (Some(least), Some(most)) if least < most => {
            format!(" The times are from {least} to {most} totients.")
        }
        (_, Some(count)) if count != u64::from(keys) => {
            format!(" The times are from {count} typical totients.")
        }
        _ => String::new(),
    };
    format!(
        "{} for each size and e, totient {}.{times} Half of the times are within the \
         range under `varies`.",
        plural(keys.into(), "key"),
        totient_name(totient)
    )
}

/// What goes below a comparison's table: its marks, and each reason for a skip or a failure, once.
pub fn notes(rows: &[Row]) -> Vec<String> {
    let mark = |row: &Row| match row.measurement.as_ref()?.clock {
        Clock::Call => None,
        Clock::Own => Some(OWN_CLOCK.to_owned()),
        Clock::UpperLimit => Some("≤ only an upper limit".to_owned()),
    };
    let reasons = rows.iter().filter_map(|row| reason(&row.backend, &row.status));
    distinct(rows.iter().filter_map(mark).chain(reasons))
}

/// A note for each backend whose times are only upper limits.
pub fn unranked(rows: &[Row]) -> Vec<String> {
    let unranked = rows.iter().filter(|row| row.measurement.is_some() && row.ranked().is_none());
    distinct(unranked.map(|row| not_timed(&row.backend, "ranked")))
}

fn distinct(notes: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = std::collections::BTreeSet::new();
    notes.filter(|note| seen.insert(note.clone())).collect()
}

pub fn table(rows: &[Row]) -> Table {
    let mut table = Table::new([
        ("bits", Right),
        ("e", Right),
        ("backend", Left),
        ("agrees", Left),
        ("round trip", Left),
        ("steps", Right),
        ("median", Right),
        ("varies", Right),
        ("ratio", Right),
        ("of keygen", Right),
        ("status", Left),
    ]);
    let answer = |value: Option<bool>| {
        value.map_or("-", |value| if value { "yes" } else { "NO" }).to_owned()
    };
    for (i, group) in rows.chunk_by(|a, b| (a.bits, &a.e) == (b.bits, &b.e)).enumerate() {
        if i > 0 {
            table.row([""; 0]);
        }
        for row in group {
            let setting = [
                row.bits.to_string(),
                Detail::Short.text(&row.e),
                row.backend.clone(),
                answer(row.agrees),
                answer(row.round_trip),
            ];
            let figures =
                row.measurement.as_ref().map_or_else(|| ["-"; 5].map(str::to_owned), figures);
            table.row(setting.into_iter().chain(figures).chain([row.status.to_string()]));
        }
    }
    table
}

fn figures(measured: &Measurement) -> [String; 5] {
    let steps = |steps: f64| format!("{steps:.*}", usize::from(steps < 999.95));
    let steps = measured.mean_steps.map_or("-".to_owned(), steps);
    let time = duration(measured.median_ns);
    if measured.clock == Clock::UpperLimit {
        return [steps, format!("≤ {time}"), "-".into(), "-".into(), "-".into()];
    }
    [
        steps,
        time + star(measured.clock),
        format!("±{:.0}%", 50.0 * (measured.q3_ns - measured.q1_ns) / measured.median_ns),
        format!("{}×", three_figures(measured.ratio)),
        percentage(measured.keygen_share),
    ]
}

pub fn star(clock: Clock) -> &'static str {
    if clock == Clock::Own { "*" } else { "" }
}

pub(super) fn percentage(share: f64) -> String {
    match 100.0 * share {
        ..0.0005 => "<0.001%".into(),
        percent => format!("{percent:.*}%", if percent < 1.0 { 3 } else { 1 }),
    }
}

pub fn markdown(rows: &[Row], keys: u32, totient: Totient, setup: &Setup) -> String {
    let heading = heading(rows, keys, totient).replace('`', "\"");
    let notes = [notes(rows), unranked(rows), conclusion::sentences(rows, setup)];
    export::markdown(&heading, setup, &table(rows), notes.concat())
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

pub fn json(rows: &[Row], keys: u32, totient: Totient, setup: &Setup) -> String {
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

pub fn csv(rows: &[Row], setup: &Setup) -> String {
    export::csv(rows.iter().map(|row| fields(row, setup)).collect())
}

#[cfg(test)]
mod tests {
    use crate::compare::Compare;
    use crate::explain::Style;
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

        let csv = csv(&rows, &Setup::default());
        assert!(
            csv.lines().nth(1).unwrap().starts_with(r#""'=a,""b""|<i>&[c](d)\n\u{1b}[2J",64,"#),
            "{csv}"
        );
        let markdown = markdown(&rows, 1, Totient::Lambda, &Setup::default());
        assert!(
            markdown.contains(r#"| =a,"b"\|&lt;i&gt;&amp;\[c\](d)\\n\\u{1b}\[2J |"#),
            "{markdown}"
        );
        let svg = crate::present::svg::draw(&plot::times(&rows));
        assert!(
            svg.contains("&lt;i&gt;&amp;") && !svg.contains("<i>") && !svg.contains('\x1b'),
            "{svg}"
        );
        assert_eq!(table(&rows).render(Style::Text, Detail::Full).lines().count(), 3);
    }
}
