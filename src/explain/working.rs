//! The types that hold the working, and the calls that add to it.

use std::fmt::{self, Display};

use super::Table;
use super::table::Ends;
use crate::error::Advice;

/// A search may take millions of steps, each of which is slow to write out.
const MAX_BUILT_ROWS: usize = 20_000;

/// The steps of a calculation, and any remarks on its result.
///
/// It holds private numbers, so `Debug` leaves them out. After an error it holds the steps taken
/// so far, which may rest on the very numbers that were refused.
#[derive(Clone)]
pub struct Working {
    /// `None` if steps are not wanted.
    max_rows: Option<usize>,
    /// Numbers were typed with leading zeros to this many digits, so they are shown with them.
    pub(crate) typed_width: usize,
    /// Powers are shown by repeated squaring. See [`Working::by_squares`].
    pub(crate) by_squares: bool,
    sections: Vec<Section>,
    notices: Vec<Notice>,
    /// One for each notice.
    advice: Vec<Option<Advice>>,
}

/// One stage of a calculation.
#[derive(Clone)]
#[non_exhaustive]
pub struct Section {
    /// What it is about.
    pub title: Vec<Span>,
    /// Its steps, in order.
    pub parts: Vec<Part>,
}

/// One step.
#[derive(Clone)]
#[non_exhaustive]
pub enum Part {
    /// An equation, a sentence, or a sentence with equations in it.
    Line(Vec<Span>),
    /// Many steps of one kind.
    Table(Table),
    /// Equations to be set one above another: each row has the two sides of one. An empty left
    /// side carries on from the row above.
    Equations(Table),
}

/// A piece of a line.
#[derive(Clone)]
pub enum Span {
    /// Prose.
    Words(String),
    /// A formula in plain text, such as `c = m^e mod n`.
    Maths(String),
}

/// Something that the person should hear, whether or not they asked for the steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    /// A choice was made that they may not expect.
    Note(String),
    /// The result is right, but unlikely to be what they want.
    Warning(String),
}

impl Working {
    /// Records every step. A table of more than `max_rows` rows keeps its two ends.
    pub fn new(max_rows: usize) -> Self {
        Self { max_rows: Some(max_rows), ..Self::notices_only() }
    }

    /// Records no steps, and so costs nothing.
    pub fn notices_only() -> Self {
        Self {
            max_rows: None,
            typed_width: 0,
            by_squares: false,
            sections: Vec::new(),
            notices: Vec::new(),
            advice: Vec::new(),
        }
    }

    /// Shows each power as b, b², b⁴, … and then the product of those that are needed. The default
    /// is square-and-multiply, which takes the exponent's bits from the left.
    #[must_use]
    pub fn by_squares(mut self, by_squares: bool) -> Self {
        self.by_squares = by_squares;
        self
    }

    /// The steps.
    pub fn sections(&self) -> &[Section] {
        &self.sections
    }

    /// The remarks.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// The remarks, each with what would help, if anything is known to.
    pub fn advised_notices(&self) -> impl Iterator<Item = (&Notice, Option<&Advice>)> {
        self.notices.iter().zip(self.advice.iter().map(Option::as_ref))
    }

    /// The most rows that a table keeps, if steps are wanted at all.
    pub(crate) fn max_rows(&self) -> Option<usize> {
        self.max_rows
    }

    pub(crate) fn is_shown(&self) -> bool {
        self.max_rows.is_some()
    }

    /// Opens a section. Here and in [`line`](Self::line), maths stands between dollar signs.
    pub(crate) fn section(&mut self, title: impl Display) {
        if self.is_shown() {
            self.sections.push(Section { title: spans(title), parts: Vec::new() });
        }
    }

    pub(crate) fn line(&mut self, text: impl Display) {
        self.add(|| Part::Line(spans(text)));
    }

    /// Adds a table of `count` rows of numbers, under a `legend` that says what its columns are and
    /// how one row follows from the last. Only the rows that are kept are built.
    pub(crate) fn rows(
        &mut self,
        legend: impl Display,
        columns: &[&str],
        count: u64,
        row: impl Fn(u64) -> Vec<String>,
    ) {
        self.table(legend, Table::of_numbers(columns), count, row);
    }

    /// Like [`rows`](Self::rows), for an empty table with columns of any kind.
    pub(crate) fn table(
        &mut self,
        legend: impl Display,
        table: Table,
        count: u64,
        row: impl Fn(u64) -> Vec<String>,
    ) {
        let mut ends = self.ends(table, count);
        for i in ends.kept() {
            ends.offer(i, || row(i));
        }
        self.line(legend);
        self.add(|| Part::Table(ends.finish()));
    }

    /// For a table that a loop fills as it goes.
    pub(crate) fn ends(&self, table: Table, count: u64) -> Ends {
        Ends::new(table, count, self.max_rows.unwrap_or(0).min(MAX_BUILT_ROWS) as u64)
    }

    pub(crate) fn add(&mut self, part: impl FnOnce() -> Part) {
        if let Some(section) = self.sections.last_mut() {
            section.parts.push(part());
        }
    }

    pub(crate) fn note(&mut self, text: impl Display) {
        self.remark(Notice::Note(text.to_string()), None);
    }

    pub(crate) fn warn(&mut self, text: impl Display) {
        self.remark(Notice::Warning(text.to_string()), None);
    }

    pub(crate) fn remark(&mut self, notice: Notice, advice: Option<Advice>) {
        self.notices.push(notice);
        self.advice.push(advice);
    }
}

impl fmt::Debug for Working {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Working").field("sections", &self.sections.len()).finish_non_exhaustive()
    }
}

fn spans(text: impl Display) -> Vec<Span> {
    let text = text.to_string();
    let kinds = [Span::Words, Span::Maths].into_iter().cycle();
    let pieces = text.split('$').zip(kinds).filter(|(piece, _)| !piece.is_empty());
    pieces.map(|(piece, kind)| kind(piece.to_owned())).collect()
}
