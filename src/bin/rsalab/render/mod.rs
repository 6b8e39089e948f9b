//! Results as text, CSV and JSON. Nothing here prints.

pub(crate) mod comparison;
pub(crate) mod json;

use rsalab::explain::{Detail, Style, Table};

pub(crate) fn aligned(table: &Table) -> String {
    table.render(Style::Text, Detail::Full)
}
