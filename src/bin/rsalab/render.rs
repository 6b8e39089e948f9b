//! Tables as plain text. Nothing here prints.

use rsalab::explain::{Detail, Style, Table};

pub(crate) fn aligned(table: &Table) -> String {
    table.render(Style::Text, Detail::Full)
}

/// A table, and then each note as a paragraph.
pub(crate) fn with_notes(table: String, notes: impl IntoIterator<Item = String>) -> String {
    let mut paragraphs = vec![table];
    paragraphs.extend(notes);
    paragraphs.join("\n\n")
}
