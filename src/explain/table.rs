//! A table, which may have rows missing from its middle.

use std::ops::Range;

use super::escape;
use crate::prose::plural;

/// How a column is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    /// For words.
    Left,
    /// For numbers and formulas.
    Right,
}

/// Named columns, and rows of text that is safe to show.
#[derive(Clone)]
pub struct Table {
    pub(super) columns: Vec<(String, Align)>,
    pub(super) rows: Vec<Vec<String>>,
    omitted: Option<(usize, u64)>,
}

impl Table {
    /// A table with these columns and no rows.
    pub fn new<'a>(columns: impl IntoIterator<Item = (&'a str, Align)>) -> Self {
        let columns = columns.into_iter().map(|(name, align)| (escape(name), align)).collect();
        Self { columns, rows: Vec::new(), omitted: None }
    }

    pub(crate) fn of_numbers(columns: &[&str]) -> Self {
        Self::new(columns.iter().map(|&name| (name, Align::Right)))
    }

    /// Adds a row, with a cell for each column. One with no cells separates groups of rows.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        let mut row: Vec<_> = cells.into_iter().map(|cell| escape(cell.as_ref())).collect();
        if !row.is_empty() {
            row.resize(self.columns.len(), String::new());
        }
        self.rows.push(row);
    }

    /// The columns.
    pub fn columns(&self) -> &[(String, Align)] {
        &self.columns
    }

    /// The rows that were kept.
    pub fn rows(&self) -> &[Vec<String>] {
        &self.rows
    }

    /// If rows were left out: how many of those kept come first, and the words for the gap.
    pub fn gap(&self) -> Option<(usize, String)> {
        self.omitted.map(|(place, count)| (place, format!("… {} omitted …", plural(count, "row"))))
    }

    /// Records that `count` rows are left out here.
    pub(crate) fn omit(&mut self, count: u64) {
        self.omitted = if count > 0 { Some((self.rows.len(), count)) } else { None };
    }
}

/// A table in the making, which keeps the rows at its two ends and never builds the others.
pub(crate) struct Ends {
    table: Table,
    count: u64,
    omitted: Range<u64>,
}

impl Ends {
    pub(super) fn new(table: Table, count: u64, most: u64) -> Self {
        let kept = count.min(most);
        Self { table, count, omitted: kept.div_ceil(2)..count - kept / 2 }
    }

    pub(super) fn kept(&self) -> impl Iterator<Item = u64> + use<> {
        (0..self.omitted.start).chain(self.omitted.end..self.count)
    }

    /// Rows must be offered in order.
    pub(crate) fn offer(&mut self, index: u64, row: impl FnOnce() -> Vec<String>) {
        if !self.omitted.contains(&index) {
            self.table.row(row());
        }
    }

    pub(crate) fn finish(mut self) -> Table {
        let Range { start, end } = self.omitted;
        self.table.omitted = if start < end { Some((start as usize, end - start)) } else { None };
        self.table
    }
}
