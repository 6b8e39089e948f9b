//! Talking to the person: notices on standard error, prompts, and text made safe to show.

use std::fmt::Display;
use std::io::{self, Write};
#[cfg(unix)]
use std::os::fd::AsFd as Stream;
#[cfg(windows)]
use std::os::windows::io::AsHandle as Stream;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rsalab::explain::{Detail, Notice, Part, Style, Working, escape};
use rsalab::present::answer::Marking;
use rsalab::{Advice, present};

use super::lock::lock;
use crate::advice;

/// The rows that a table keeps without `--full`.
pub(crate) const SHORT_TABLE: usize = 48;

static IN_LATEX: AtomicBool = AtomicBool::new(false);

/// Notes from reading the arguments. They wait until it is known whether they must be LaTeX comments.
static EARLY_NOTES: Mutex<Vec<String>> = Mutex::new(Vec::new());

pub(crate) fn note_later(text: String) {
    lock(&EARLY_NOTES).push(text);
}

pub(crate) fn give_early_notes() {
    let notes = std::mem::take(&mut *lock(&EARLY_NOTES));
    for text in notes.iter() {
        note(text);
    }
}

/// Writes a line to standard error. If that fails, there is nobody left to tell.
pub(crate) fn say(text: impl Display) {
    give_early_notes();
    let prefix = if IN_LATEX.load(Relaxed) { "% " } else { "" };
    super::progress::without_bar(|| _ = writeln!(io::stderr(), "{prefix}{text}"));
}

/// Like [`say`], for sentences, which are wrapped to fit the terminal. Do not use it for a command,
/// which must stay on one line to be copied.
pub(crate) fn prose(text: impl Display) {
    for line in present::wrap(&text.to_string(), width_of(io::stderr())).lines() {
        say(line);
    }
}

/// The columns of a terminal. A file or a pipe has no limit.
pub(crate) fn width_of(stream: impl Stream) -> usize {
    terminal_size::terminal_size_of(stream).map_or(usize::MAX, |(width, _)| width.0.max(20).into())
}

/// Writes one notice, whatever `text` holds.
pub(crate) fn labelled(label: &str, text: impl Display) {
    prose(format_args!("{label}: {}", escape(&text.to_string())));
}

pub(crate) fn note(text: impl Display) {
    labelled("note", text);
}

pub(crate) fn warn(text: impl Display) {
    labelled("warning", text);
}

/// An argument as it is typed in this system's shell.
pub(crate) fn quoted(argument: &str) -> String {
    let is_plain =
        |c: char| c.is_alphanumeric() || "-_=./:".contains(c) || std::path::is_separator(c);
    escape(&match argument {
        _ if !argument.is_empty() && argument.chars().all(is_plain) => argument.to_owned(),
        _ if cfg!(windows) => format!("\"{}\"", argument.replace('"', "\\\"")),
        _ => format!("'{}'", argument.replace('\'', r"'\''")),
    })
}

/// Whether text can be shown as it is.
pub(crate) fn is_safe(text: &str) -> bool {
    escape(text) == text
}

/// From here on every line but the working's is a LaTeX comment, so that the whole of standard
/// error can go into a document.
pub(crate) fn comment_out_lines() {
    IN_LATEX.store(true, Relaxed);
}

/// Shows the steps, if there are any.
pub(crate) fn show(working: &Working, style: Style, detail: Detail) {
    if !working.sections().is_empty() {
        give_early_notes();
        let steps = working.render_within(width_of(io::stderr()), style, detail);
        let _ = writeln!(io::stderr(), "{steps}\n");
    }
}

/// Gives the verdict on an answer. In LaTeX it is part of the document, and not a comment.
pub(crate) fn verdict(marking: &Marking) {
    if IN_LATEX.load(Relaxed) {
        show(&marking.to_working(), Style::Latex, Detail::Short);
    } else {
        for line in &marking.lines {
            prose(line);
        }
    }
}

/// Each notice after `prefix`, with its advice in the words that `advise` finds.
pub(crate) fn notices_with(working: &Working, prefix: &str, advise: impl Fn(&Advice) -> String) {
    for (notice, advice) in working.advised_notices() {
        let advice = advice.map(|advice| format!("; {}", advise(advice))).unwrap_or_default();
        match notice {
            Notice::Note(text) => note(format_args!("{prefix}{text}{advice}")),
            Notice::Warning(text) => warn(format_args!("{prefix}{text}{advice}")),
        }
    }
}

pub(crate) fn notices(working: &Working) {
    notices_with(working, "", advice::words);
    let shortened = |part: &Part| match part {
        Part::Table(table) | Part::Equations(table) => {
            table.gap().is_some() && table.rows().len() <= SHORT_TABLE
        }
        _ => false,
    };
    if working.sections().iter().flat_map(|section| &section.parts).any(shortened) {
        note("--full shows the omitted rows");
    }
}
