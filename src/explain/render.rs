//! The working as plain text, Markdown or LaTeX.

use std::str::FromStr;

use unicode_width::UnicodeWidthStr;

use super::text::wrap;
use super::{Align, Detail, Part, Section, Span, Table, Working, escape, latex};
use crate::error::{Error, Result, choose};

/// What the working is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Plain text with aligned columns, for a terminal.
    #[default]
    Text,
    /// Markdown with pipe tables.
    Markdown,
    /// LaTeX for the body of a document. It needs no packages.
    Latex,
}

impl FromStr for Style {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose(
            "style",
            name,
            [("text", Self::Text), ("markdown", Self::Markdown), ("latex", Self::Latex)],
        )
    }
}

impl Working {
    /// The steps, without the notices. Sections are numbered if there are several.
    pub fn render(&self, style: Style, detail: Detail) -> String {
        self.render_within(usize::MAX, style, detail)
    }

    /// Like [`render`](Self::render). In plain text, sentences are wrapped to `width` columns.
    pub fn render_within(&self, width: usize, style: Style, detail: Detail) -> String {
        let numbered = self.sections().len() > 1;
        let width = if numbered { width.saturating_sub(3) } else { width };
        let render = |(section, number): (&Section, usize)| {
            let number = if numbered { format!("{number}. ") } else { String::new() };
            let title = number + &line(&section.title, width, style, detail);
            let body = body(&section.parts, width, style, detail);
            let whole = match style {
                Style::Text if numbered => {
                    let indented = body.lines().map(|line| format!("\n   {line}"));
                    let tidy =
                        |line: String| if line.trim().is_empty() { "\n".into() } else { line };
                    title + &indented.map(tidy).collect::<String>()
                }
                Style::Text => format!("{title}\n\n{body}"),
                Style::Markdown => format!("### {title}\n\n{body}"),
                // Justified lines would push long numbers into the margin.
                Style::Latex => format!(
                    "\\begingroup\\raggedright\n\\subsection*{{{title}}}\n\n{body}\n\\par\\endgroup"
                ),
            };
            whole.trim_end().to_owned()
        };
        self.sections().iter().zip(1..).map(render).collect::<Vec<_>>().join("\n\n")
    }
}

fn body(parts: &[Part], width: usize, style: Style, detail: Detail) -> String {
    let paragraph = |run: &[Part]| {
        let render = |part: &Part| match part {
            Part::Line(spans) => line(spans, width, style, detail),
            Part::Table(table) => table.render(style, detail),
            Part::Equations(rows) => equations(rows, style, detail),
        };
        run.iter().map(render).collect::<Vec<_>>().join("\n")
    };
    // Only plain text can keep lines apart without a blank one between them.
    let is_table = |part: &Part| matches!(part, Part::Table(_));
    let adjoin = |a: &Part, b: &Part| style == Style::Text && !is_table(a) && !is_table(b);
    parts.chunk_by(adjoin).map(paragraph).collect::<Vec<_>>().join("\n\n")
}

fn equations(table: &Table, style: Style, detail: Detail) -> String {
    if style == Style::Latex {
        return latex::equations(table, detail);
    }
    let width = table.rows.iter().map(|row| detail.text(&row[0]).width()).max().unwrap_or(0);
    let equation =
        |row: &Vec<String>| format!("{:>width$} = {}", detail.text(&row[0]), detail.text(&row[1]));
    let mut lines: Vec<_> = table.rows.iter().map(equation).collect();
    if let Some((place, words)) = table.gap() {
        lines.insert(place, words);
    }
    if style == Style::Markdown {
        format!("```\n{}\n```", lines.join("\n"))
    } else {
        lines.join("\n")
    }
}

fn line(spans: &[Span], width: usize, style: Style, detail: Detail) -> String {
    let render = |span: &Span| match (style, span) {
        (Style::Latex, Span::Maths(text)) => latex::maths(text, detail),
        (Style::Latex, Span::Words(text)) => latex::words(&detail.text(text)),
        (Style::Markdown, Span::Maths(text) | Span::Words(text)) => {
            markdown(&detail.text(escape(text)))
        }
        (Style::Text, Span::Maths(text) | Span::Words(text)) => detail.text(escape(text)),
    };
    if style != Style::Text {
        return spans.iter().map(render).collect();
    }
    // A formula that fits on a line is kept whole. Escaped text has no NUL, so one can stand in.
    let glued = |span: &Span| match (span, render(span)) {
        (Span::Maths(_), text) if text.width() + 4 <= width => text.replace(' ', "\0"),
        (_, text) => text,
    };
    wrap(&spans.iter().map(glued).collect::<String>(), width).replace('\0', " ")
}

impl Table {
    /// The table alone, with no line break at its end.
    pub fn render(&self, style: Style, detail: Detail) -> String {
        let shortened = |row: &Vec<String>| row.iter().map(|cell| detail.text(cell)).collect();
        match style {
            Style::Text => self.aligned(self.rows.iter().map(shortened).collect()),
            Style::Markdown => self.piped(self.rows.iter().map(shortened).collect()),
            Style::Latex => latex::table(self, detail),
        }
    }

    fn names(&self) -> Vec<String> {
        self.columns.iter().map(|(name, _)| name.clone()).collect()
    }

    fn aligned(&self, mut rows: Vec<Vec<String>>) -> String {
        rows.insert(0, self.names());
        let widest =
            |i| rows.iter().filter_map(|row| row.get(i).map(|cell: &String| cell.width())).max();
        let widths: Vec<usize> = (0..self.columns.len()).filter_map(widest).collect();
        rows.insert(1, widths.iter().map(|&width| "─".repeat(width)).collect());
        let line = |row: &Vec<String>| {
            let pad = |(i, cell): (usize, &String)| {
                let space = " ".repeat(widths[i].saturating_sub(cell.width()));
                if self.columns[i].1 == Align::Left { cell.clone() + &space } else { space + cell }
            };
            row.iter().enumerate().map(pad).collect::<Vec<_>>().join("  ").trim_end().to_owned()
        };
        let mut lines: Vec<_> = rows.iter().map(line).collect();
        if let Some((place, words)) = self.gap() {
            lines.insert(place + 2, words);
        }
        lines.join("\n")
    }

    fn piped(&self, mut rows: Vec<Vec<String>>) -> String {
        if let Some((place, words)) = self.gap() {
            let mut row = vec![String::new(); self.columns.len().max(1)];
            row[0] = words;
            rows.insert(place, row);
        }
        let rule =
            |(_, align): &(_, Align)| if *align == Align::Left { "---" } else { "--:" }.into();
        let head = [self.names(), self.columns.iter().map(rule).collect()];
        let line = |row: Vec<String>| {
            format!("| {} |", row.iter().map(|cell| markdown(cell)).collect::<Vec<_>>().join(" | "))
        };
        head.into_iter()
            .chain(rows)
            .filter(|row| !row.is_empty())
            .map(line)
            .collect::<Vec<_>>()
            .join("\n")
    }
}

/// Text that Markdown shows as it is.
pub(crate) fn markdown(text: &str) -> String {
    let quote = |c: char| match c {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '\\' | '|' | '`' | '*' | '_' | '[' | ']' | '~' | '$' | '!' => format!("\\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(quote).collect()
}
