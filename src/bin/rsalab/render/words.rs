//! Small pieces of text that several commands use.

use rsalab::Totient;
use rsalab::explain::{Detail, Style, Table};

pub(crate) fn aligned(table: &Table) -> String {
    table.render(Style::Text, Detail::Full)
}

pub(crate) fn plural(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `lambda (λ)` or `phi (φ)`: the name that `--totient` takes, and the symbol in the working.
pub(crate) fn totient_name(totient: Totient) -> String {
    format!("{totient} ({totient:#})")
}
