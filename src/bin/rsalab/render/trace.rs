//! A backend's step table.

use rsalab::BigUint;
use rsalab::inverse::Trace;
use serde_json::{Value, json};

use super::table::{Align, Table};
use super::{Detail, plural};

/// A heading and the table, or why there is no table.
pub(crate) fn table(
    trace: &Trace,
    backend: &str,
    e: &BigUint,
    n: &BigUint,
    detail: Detail,
) -> String {
    let mut heading = format!("{backend}: the inverse of e = {e} modulo n = {n}");
    if e >= n {
        heading += &format!("\nfirst e is reduced modulo n, to {}", e % n);
    }
    let body = match (trace.head(), trace.closing()) {
        ([], Some(_)) => "No search is needed.".to_owned(),
        ([], None) if e % n == BigUint::from(1u8) => {
            "1 is its own inverse, so no steps are needed.".to_owned()
        }
        ([], None) => "This backend has no steps of its own to show.".to_owned(),
        _ => rows(trace.columns(), trace.head(), trace.omitted(), trace.tail(), detail),
    };
    format!("{}\n\n{body}", detail.text(heading))
}

/// A table of numbers with `omitted` rows missing between `head` and `tail`.
pub(super) fn rows(
    columns: &[impl AsRef<str>],
    head: &[Vec<String>],
    omitted: u64,
    tail: &[Vec<String>],
    detail: Detail,
) -> String {
    let mut table = Table::new(columns.iter().map(|name| (name.as_ref(), Align::Right)));
    for row in head.iter().chain(tail) {
        table.row(row.iter().map(|cell| detail.text(cell)));
    }
    let mut lines = table.lines();
    if omitted > 0 {
        let why = if detail == Detail::Short {
            "--full shows them"
        } else {
            "they would not fit in memory"
        };
        lines.insert(
            lines.len() - tail.len(),
            format!("… {} omitted; {why} …", plural(omitted, "row")),
        );
    }
    lines.join("\n")
}

/// The closing step and the check.
pub(crate) fn conclusion(
    trace: &Trace,
    e: &BigUint,
    d: &BigUint,
    n: &BigUint,
    detail: Detail,
) -> String {
    let closing = trace.closing().map_or_else(|| format!("d = {d}"), str::to_owned);
    detail.text(format_args!("{closing}\ncheck: {e}·{d} mod {n} = {}", e * d % n))
}

pub(crate) fn json(trace: &Trace) -> Value {
    let rows: Vec<_> = trace.head().iter().chain(trace.tail()).collect();
    json!({
        "columns": trace.columns(),
        "rows": rows,
        "omitted": trace.omitted(),
        "omitted_after": (trace.omitted() > 0).then_some(trace.head().len()),
        "closing": trace.closing(),
    })
}
