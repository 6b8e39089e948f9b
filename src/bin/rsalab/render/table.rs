//! Tables, aligned for a terminal or written as Markdown.

use comfy_table::CellAlignment;

use crate::io::terminal::escape;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Align {
    Left,
    Right,
}

pub(crate) struct Table {
    columns: Vec<(String, Align)>,
    /// An empty row separates groups.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(columns: impl IntoIterator<Item = (impl Into<String>, Align)>) -> Self {
        Self {
            columns: columns.into_iter().map(|(name, align)| (name.into(), align)).collect(),
            rows: Vec::new(),
        }
    }

    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        self.rows.push(cells.into_iter().map(|cell| escape(cell.as_ref())).collect());
    }

    /// Leaves a blank line in the aligned form.
    pub(crate) fn gap(&mut self) {
        self.rows.push(Vec::new());
    }

    /// The header, a rule, and then one line for each row or gap.
    pub(crate) fn lines(&self) -> Vec<String> {
        let mut table = comfy_table::Table::new();
        table.load_style(comfy_table::presets::NOTHING);
        table.set_header(self.columns.iter().map(|(name, _)| name));
        table.add_rows(
            self.rows
                .iter()
                .map(|row| if row.is_empty() { vec![String::new()] } else { row.clone() }),
        );
        for (column, (_, align)) in table.column_iter_mut().zip(&self.columns) {
            column.set_padding((0, 2));
            column.set_cell_alignment(if *align == Align::Left {
                CellAlignment::Left
            } else {
                CellAlignment::Right
            });
        }
        let rule: Vec<_> = table
            .column_max_content_widths()
            .iter()
            .map(|&width| "─".repeat(width.into()))
            .collect();
        let mut lines: Vec<_> = table.lines().map(|line| line.trim_end().to_owned()).collect();
        lines.insert(1, rule.join("  "));
        lines
    }

    pub(crate) fn aligned(&self) -> String {
        self.lines().join("\n")
    }

    pub(crate) fn markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
        let header = self.columns.iter().map(|(name, _)| name.clone()).collect();
        let rule = self
            .columns
            .iter()
            .map(|(_, align)| if *align == Align::Left { "---" } else { "--:" }.to_owned())
            .collect();
        let rows = self
            .rows
            .iter()
            .filter(|row| !row.is_empty())
            .map(|row| row.iter().map(|cell| as_markdown_text(cell)).collect());
        [header, rule].into_iter().chain(rows).map(line).collect::<Vec<_>>().join("\n")
    }
}

fn as_markdown_text(cell: &str) -> String {
    let quote = |c: char| match c {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '\\' | '|' | '`' | '*' | '_' | '[' | ']' | '~' | '$' | '!' => format!("\\{c}"),
        _ => c.to_string(),
    };
    cell.chars().map(quote).collect()
}
