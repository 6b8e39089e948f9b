//! The library's results, as JSON.

use std::fmt::Display;

use rsalab::explain::{Align, Detail, Part, Span, Style, Table, Working, escape};
use rsalab::present::answer::{Grade, Marking};
use serde_json::{Value, json};

use crate::advice;
use crate::fields::Refusal;

/// Text in pieces, where each number that is too long to show whole also has its short form.
pub(crate) fn rich(text: impl Display) -> Value {
    let text = text.to_string();
    let mut pieces = Vec::new();
    let mut plain = String::new();
    for run in text
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
        .map(String::from_utf8_lossy)
    {
        match Detail::Short.text(&run) {
            short if short == run => plain += &run,
            short => pieces.extend([
                std::mem::take(&mut plain).into(),
                json!({ "short": short, "full": run }),
            ]),
        }
    }
    pieces.push(plain.into());
    pieces.into()
}

pub(crate) fn refusal(refusal: &Refusal) -> Value {
    let Refusal { cause, field, notices, working } = refusal;
    json!({
        "message": in_own_words(&escape(&cause.error.to_string())),
        "field": field,
        "advice": advice::for_refusal(cause, *field),
        "notices": notices,
        "working": working,
    })
}

/// The library names an alphabet as the command line does. The page's menu has other names.
pub(crate) fn in_own_words(text: &str) -> String {
    text.replace("the alphabet a1", "the alphabet “space = 00, A = 01”")
        .replace("the alphabet bytes", "the alphabet “UTF-8 bytes”")
}

pub(crate) fn file(name: &str, text: String) -> Value {
    json!({ "name": name, "text": text + "\n" })
}

pub(crate) fn table(table: &Table) -> Value {
    let columns = table
        .columns()
        .iter()
        .map(|(name, align)| json!({ "name": name, "numeric": *align == Align::Right }));
    let rows = table.rows().iter().map(|row| row.iter().map(rich).collect::<Value>());
    json!({
        "columns": columns.collect::<Value>(),
        "rows": rows.collect::<Value>(),
        "gap": table.gap().map(|(after, words)| json!({ "after": after, "words": words })),
    })
}

pub(crate) fn working(working: &Working) -> Value {
    let line = |spans: &[Span]| -> Value {
        let span = |span: &Span| match span {
            Span::Words(text) => json!({ "maths": false, "text": rich(text) }),
            Span::Maths(text) => json!({ "maths": true, "text": rich(text) }),
        };
        spans.iter().map(span).collect()
    };
    let part = |part: &Part| match part {
        Part::Line(spans) => Some(json!({ "line": line(spans) })),
        Part::Table(rows) => Some(json!({ "table": table(rows) })),
        Part::Equations(rows) => Some(json!({ "equations": table(rows) })),
        _ => None,
    };
    let sections = working.sections().iter().map(|section| {
        json!({
            "title": line(&section.title),
            "parts": section.parts.iter().filter_map(part).collect::<Value>(),
        })
    });
    json!({
        "sections": sections.collect::<Value>(),
        "notices": advice::notices(working),
        "markdown": working.render(Style::Markdown, Detail::Full),
        "latex": working.render(Style::Latex, Detail::Full),
    })
}

pub(crate) fn facts(facts: impl IntoIterator<Item = (&'static str, impl Display)>) -> Value {
    facts
        .into_iter()
        .map(|(label, value)| json!({ "label": label, "value": rich(value) }))
        .collect()
}

pub(crate) fn marking(marking: Marking) -> Value {
    graded(Grade::of(marking.is_right), &marking.lines)
}

pub(crate) fn graded(grade: Grade, lines: &[String]) -> Value {
    let lines: Value = lines.iter().map(|line| rich(escape(line))).collect();
    let (tone, title) = match grade {
        Grade::Right => ("good", "Right"),
        Grade::CannotBeJudged => ("open", "Cannot be judged"),
        Grade::Wrong => ("bad", "Wrong"),
    };
    json!({ "tone": tone, "title": title, "lines": lines, "advice": [] })
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
