//! Turning results into text, tables and plots. Nothing here prints.

pub(crate) mod comparison;
mod detail;
pub(crate) mod explain;
pub(crate) mod json;
pub(crate) mod plot;
pub(crate) mod table;
pub(crate) mod trace;

use rsalab::Totient;

pub(crate) use detail::Detail;

pub(crate) fn plural(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `lambda (λ)` or `phi (φ)`: the name that `--totient` takes, and the symbol in the working.
pub(crate) fn totient_name(totient: Totient) -> String {
    format!("{totient} ({totient:#})")
}
