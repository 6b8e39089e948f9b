//! The value of `--plugin`: a command, with or without a name.

use std::path::Path;

use rsalab::{Error, inverse};

use crate::foreign::{Program, split};
use crate::io::terminal;

const DEFAULT_NAME: &str = "plugin";

#[derive(Clone)]
pub(super) struct Command {
    pub(super) name: String,
    pub(super) program: Program,
    /// The whole value, as it was given.
    text: String,
}

impl Command {
    pub(super) fn parse(text: &str) -> Result<Self, Error> {
        let (name, command) = named(text).unwrap_or((DEFAULT_NAME, text));
        if inverse::backend(name).is_ok() {
            return Err(Error::InvalidOption(format!(
                "{name} is the name of a built-in backend; choose another, such as my-{name}"
            )));
        }
        Ok(Self {
            name: name.to_owned(),
            program: Program::command(command)?,
            text: text.to_owned(),
        })
    }

    /// The flag that gives this command, ready to be pasted into a shell.
    pub(super) fn flag(&self) -> String {
        format!("--plugin {}", terminal::quoted(&self.text))
    }
}

/// NAME and COMMAND, if the text has the form NAME=COMMAND.
fn named(text: &str) -> Option<(&str, &str)> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    let (name, command) = text
        .split_once('=')
        .filter(|(name, _)| !name.is_empty() && name.chars().all(is_allowed))?;
    if let Some(program) = split(text)?.first().filter(|program| Path::new(program).is_file()) {
        terminal::note_later(format!(
            "--plugin: {program} is a file, so it was read as a program, and not as NAME=COMMAND"
        ));
        return None;
    }
    Some((name, command))
}
