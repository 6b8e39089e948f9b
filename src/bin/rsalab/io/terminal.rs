//! Talking to the person: notices on standard error, prompts, and text made safe to show.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rsalab::Advice;
use rsalab::explain::{Detail, Notice, Part, Style, Working, escape};

use crate::advice;

/// The rows that a table keeps without `--full`.
pub(crate) const SHORT_TABLE: usize = 48;

static IN_LATEX: AtomicBool = AtomicBool::new(false);

/// Writes a line to standard error. If that fails, there is nobody left to tell.
pub(crate) fn say(text: impl Display) {
    let prefix = if IN_LATEX.load(Relaxed) { "% " } else { "" };
    let _ = writeln!(io::stderr(), "{prefix}{text}");
}

/// Like [`say`], for a sentence that may be longer than the terminal is wide.
pub(crate) fn prose(text: impl Display) {
    say(text);
}

/// Writes one line, whatever `text` holds.
pub(crate) fn labelled(label: &str, text: impl Display) {
    say(format_args!("{label}: {}", escape(&text.to_string())));
}

pub(crate) fn note(text: impl Display) {
    labelled("note", text);
}

pub(crate) fn warn(text: impl Display) {
    labelled("warning", text);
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
        let _ = writeln!(io::stderr(), "{}\n", working.render(style, detail));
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
