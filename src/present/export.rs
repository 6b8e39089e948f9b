//! Writing a report as JSON, CSV or Markdown.

use serde_json::Value;

use super::setup::Setup;
use crate::explain::render::markdown as escape_markdown;
use crate::explain::{Detail, Style, Table, escape};

/// One row of a report, as the names and values of its fields.
pub(super) type Record = Vec<(&'static str, Value)>;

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

pub(super) fn csv(records: Vec<Record>) -> String {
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
