//! A backend's working, as a table.

use std::fmt;
use std::ops::Range;

use num_bigint::BigUint;

/// The rows that a backend went through, and its closing step.
///
/// [`Inverter::trace`](super::Inverter::trace) makes one. A backend with no steps of its own, or
/// a trivial case, leaves it empty. `Debug` leaves the cells out, since they may be secret.
#[derive(Clone)]
pub struct Trace {
    columns: Vec<String>,
    head: Vec<Vec<String>>,
    tail: Vec<Vec<String>>,
    closing: Option<String>,
    /// The closing step again, as formulas of which each leads to the next.
    pub(super) formulas: Vec<String>,
    /// Lines that come before the table.
    pub(super) opening: String,
    /// What the method counts as one step.
    pub(super) step: Option<&'static str>,
    /// What a reader of the table should know.
    pub(super) legend: Option<&'static str>,
    /// Every quotient, if the method is Euclid's.
    pub(super) quotients: Vec<BigUint>,
    rows_seen: u64,
    omit: Range<u64>,
}

impl Trace {
    /// A trace that builds no rows.
    pub(super) fn counting() -> Self {
        Self {
            step: None,
            columns: vec![],
            head: vec![],
            tail: vec![],
            closing: None,
            formulas: vec![],
            opening: String::new(),
            legend: None,
            quotients: vec![],
            rows_seen: 0,
            omit: 0..u64::MAX,
        }
    }

    /// A trace for a second run, which keeps `max_rows` from the ends of those counted here.
    pub(super) fn keeping(&self, max_rows: u64) -> Self {
        let head = max_rows.div_ceil(2);
        Self { omit: head..head + self.rows_seen.saturating_sub(max_rows), ..Self::counting() }
    }

    /// Names the columns.
    pub fn start(&mut self, columns: &[&str]) {
        self.columns = columns.iter().map(|&name| name.to_owned()).collect();
    }

    /// Adds a row. `cells` runs only if the row is kept.
    #[inline]
    pub fn row(&mut self, cells: impl FnOnce() -> Vec<String>) {
        if !self.omit.contains(&self.rows_seen) {
            let part = if self.omitted() == 0 { &mut self.head } else { &mut self.tail };
            part.push(cells());
        }
        self.rows_seen += 1;
    }

    /// Sets the step that turns the last row into d.
    pub fn close(&mut self, step: String) {
        self.conclude(vec![step]);
    }

    pub(super) fn conclude(&mut self, formulas: Vec<String>) {
        (self.closing, self.formulas) = (Some(formulas.join(", so ")), formulas);
    }

    /// How many rows it has, with those that are left out.
    pub(super) fn rows(&self) -> u64 {
        (self.head().len() + self.tail().len()) as u64 + self.omitted()
    }

    /// The column names.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The rows before those omitted, which is all of them in a short trace. An empty cell is
    /// one that the row leaves unchanged.
    pub fn head(&self) -> &[Vec<String>] {
        &self.head
    }

    /// How many rows are left out between [`head`](Self::head) and [`tail`](Self::tail).
    pub fn omitted(&self) -> u64 {
        self.rows_seen - (self.head.len() + self.tail.len()) as u64
    }

    /// The rows after those omitted.
    pub fn tail(&self) -> &[Vec<String>] {
        &self.tail
    }

    /// The step that turns the last row into d.
    pub fn closing(&self) -> Option<&str> {
        self.closing.as_deref()
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace")
            .field("columns", &self.columns)
            .field("rows", &self.rows_seen)
            .finish_non_exhaustive()
    }
}
