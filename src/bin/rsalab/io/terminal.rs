//! Talking to the person: notices on standard error, prompts, and text made safe to show.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rsalab::Zeroizing;
use rsalab::explain::{Detail, Notice, Part, Style, Working, escape};

use crate::failure::{Failure, Result};

/// The rows that a table keeps without `--full`.
pub(crate) const SHORT_TABLE: usize = 50;

static IN_LATEX: AtomicBool = AtomicBool::new(false);

/// Writes a line to standard error. If that fails, there is nobody left to tell.
pub(crate) fn say(text: impl Display) {
    let prefix = if IN_LATEX.load(Relaxed) { "% " } else { "" };
    let _ = writeln!(io::stderr(), "{prefix}{text}");
}

/// Writes one line, whatever `text` holds.
pub(crate) fn labelled(label: &str, text: impl Display) {
    say(format_args!("{label}: {}", escape(&text.to_string())));
}

pub(crate) fn note(text: impl Display) {
    labelled("note", text);
}

/// Whether text can be shown as it is.
pub(crate) fn is_safe(text: &str) -> bool {
    escape(text) == text
}

/// Shows the steps, if there are any. In LaTeX, all later lines become comments, so that the
/// whole of standard error can go into a document.
pub(crate) fn show(working: &Working, style: Style, detail: Detail) {
    if !working.sections().is_empty() {
        say(working.render(style, detail) + "\n");
        IN_LATEX.store(style == Style::Latex, Relaxed);
    }
}

pub(crate) fn notices(working: &Working) {
    for notice in working.notices() {
        match notice {
            Notice::Note(text) => note(text),
            Notice::Warning(text) => labelled("warning", text),
        }
    }
    let shortened = |part: &Part| matches!(part, Part::Table(table) if table.gap().is_some() && table.rows().len() <= SHORT_TABLE);
    if working.sections().iter().flat_map(|section| &section.parts).any(shortened) {
        note("--full shows the omitted rows");
    }
}

/// Whether someone is there to answer a prompt.
pub(crate) fn can_prompt() -> bool {
    io::stdin().is_terminal() || io::stderr().is_terminal()
}

pub(crate) fn ask_passphrase(prompt: &str) -> Result<Zeroizing<Vec<u8>>> {
    let answer = rpassword::prompt_password(escape(prompt)).map_err(|error| {
        Failure::new(format!("cannot read a passphrase from the terminal: {error}"))
            .hint("give it in a file, with --passphrase-file or --new-passphrase-file")
    })?;
    Ok(Zeroizing::new(answer.into_bytes()))
}
