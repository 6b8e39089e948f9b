//! Talking to the person: notices on standard error, prompts, and text made safe to show.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use rsalab::Zeroizing;

use crate::failure::{Failure, Result};

/// Writes a line to standard error. If that fails, there is nobody left to tell.
pub(crate) fn say(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Writes one line, whatever `text` holds.
pub(crate) fn labelled(label: &str, text: impl Display) {
    say(format_args!("{label}: {}", escape(&text.to_string())));
}

pub(crate) fn note(text: impl Display) {
    labelled("note", text);
}

/// Whether a character can move the cursor, start an escape sequence or reorder a line.
pub(crate) fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Text from outside, with its unsafe characters spelled out.
pub(crate) fn escape(text: &str) -> String {
    text.chars()
        .map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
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
