//! What the reports about backends share: the columns of a status, and the sentences that explain one.

use crate::explain::Align::{Left, Right};
use crate::explain::{Table, escape};
use crate::roundtrip::{Reach, Status};

/// Goes below a table in which a backend declined anything.
pub const DECLINED: &str = "Declined: the backend gave no answer, because it needs too many steps or \
                            is not made for such numbers. That is not a failure.";

pub(super) fn sizes(reach: Reach) -> [String; 2] {
    [reach.bits, reach.e_bits]
        .map(|bits| if bits == 0 { "-".into() } else { format!("{bits} bits") })
}

pub(super) fn table<'a, const N: usize>(
    columns: [&str; N],
    rows: impl Iterator<Item = (&'a String, &'a Status, [String; N])>,
) -> Table {
    let names = [("backend", Left), ("status", Left)];
    let mut table = Table::new(names.into_iter().chain(columns.map(|name| (name, Right))));
    for (backend, status, cells) in rows {
        table.row([backend.clone(), status.to_string()].into_iter().chain(cells));
    }
    table
}

/// Why a plug-in is not `judged`, and how to change that.
pub(super) fn not_timed(backend: &str, judged: &str) -> String {
    format!(
        "{} is not {judged}, because its times include reading, printing and the pipe. To change that, end \
         every answer with ns=T, where T is the nanoseconds of one inversion by its own clock",
        escape(backend)
    )
}

pub(super) fn reason(backend: &str, status: &Status) -> Option<String> {
    let verb = if let Status::Skipped(_) = status { "was skipped" } else { "failed" };
    Some(escape(&format!("{backend} {verb}: {}", status.reason()?)))
}
