//! The value of `--plugin`: a function in a file, or a command. Either may have a name.

use std::path::Path;

use rsalab::present::listed;
use rsalab::{BigInt, BigUint, Error, inverse};
use serde_json::json;

use super::reply::Answer;
use crate::foreign::{Language, Program, split};
use crate::io::terminal;

const DEFAULT_NAME: &str = "plugin";
/// What the runners call their own Euclid. No function of the user's can have this name.
const EUCLID: &str = "rsalab euclid";

#[derive(Clone)]
pub(super) struct Command {
    pub(super) name: String,
    pub(super) program: Program,
    /// The function to call, if `program` is a file of functions.
    pub(super) function: Option<String>,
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
        let (program, function) = match function_in_file(command) {
            Some((file, function)) => (file, Some(function.into())),
            None => (Program::command(command)?, None),
        };
        Ok(Self { name: name.to_owned(), program, function, text: text.to_owned() })
    }

    /// The runner's own extended Euclid, if this is a function.
    pub(super) fn euclid(&self) -> Option<Self> {
        let name = match self.program {
            Program::File(Language::Python, _) => "python-euclid",
            Program::File(Language::JavaScript, _) => "js-euclid",
            Program::Command(_) => return None,
        };
        Some(Self { name: name.into(), function: Some(EUCLID.into()), ..self.clone() })
    }

    /// `None` for a command.
    pub(super) fn language(&self) -> Option<Language> {
        if let Program::File(language, _) = self.program { Some(language) } else { None }
    }

    /// The line that asks for one inverse. `as_numbers` is for a JavaScript function that takes Numbers.
    pub(super) fn request(&self, e: &BigInt, n: &BigUint, as_numbers: bool) -> String {
        let Some(function) = &self.function else { return format!("{e} {n}") };
        let e = e.to_string();
        let n = n.to_string();
        json!({ "function": function, "e": e, "n": n, "numbers": as_numbers }).to_string()
    }

    /// How the line that comes back is read.
    pub(super) fn reader(&self) -> fn(&str) -> Result<Answer, String> {
        if self.function.is_some() { Answer::of_runner } else { Answer::parse }
    }

    /// The function or the command, without the name in front.
    pub(super) fn source(&self) -> String {
        match (&self.program, &self.function) {
            (Program::File(_, path), Some(function)) => format!("{path}:{function}"),
            (Program::File(_, path), None) => path.clone(),
            (Program::Command(words), _) => {
                Vec::from_iter(words.iter().map(|word| terminal::quoted(word))).join(" ")
            }
        }
    }

    /// The function that the user named.
    pub(super) fn own_function(&self) -> Option<&str> {
        self.function.as_deref().filter(|&name| name != EUCLID)
    }

    /// The flag that gives this command, ready to be pasted into a shell.
    pub(super) fn flag(&self) -> String {
        format!("--plugin {}", terminal::quoted(&self.text))
    }

    /// How to run a Python or JavaScript file that was given as if it were a program.
    pub(super) fn advice(&self) -> Option<String> {
        let Program::Command(words) = &self.program else { return None };
        let path = &words[0];
        let language = Language::of_file(&words[0])?;
        let source = std::fs::read(Some(path).filter(|path| Path::new(path).is_file())?).ok()?;
        let source = String::from_utf8_lossy(&source);
        let functions = Vec::from_iter(source.lines().filter_map(function_defined_by));
        let likeliest =
            functions.iter().find(|name| name.to_lowercase().contains("inv")).or(functions.first());
        let flag = |value: String| format!("--plugin {}", terminal::quoted(&value));
        let as_function = flag(format!("{path}:{}", likeliest.unwrap_or(&"FUNCTION")));
        let as_program = flag(format!("{} {}", language.interpreters()[0], terminal::quoted(path)));
        let has = if functions.is_empty() {
            String::new()
        } else {
            format!(" It defines {}.", listed(&functions, "and"))
        };
        Some(format!(
            "{path} cannot be started by itself.{has} To use a function that takes e and n, write {as_function}. \
             If the file reads lines `E N` itself, write {as_program}"
        ))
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

/// FILE and FUNCTION, if the text has the form FILE:FUNCTION and is not itself the name of a file.
fn function_in_file(text: &str) -> Option<(Program, &str)> {
    let (file, function) = text.rsplit_once(':').filter(|_| !Path::new(text).is_file())?;
    // A method is written `Class.method`.
    let is_name = |part: &str| !part.is_empty() && part.chars().all(is_in_name);
    if !function.split('.').all(is_name) {
        return None;
    }
    Some((Program::file(file)?, function))
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

/// The name of the function that a line of Python or JavaScript starts, if the line is not indented.
fn function_defined_by(line: &str) -> Option<&str> {
    const BEFORE_NAME: [&str; 10] = [
        "def", "function", "async", "export", "default", "const", "let", "var", "module", "exports",
    ];
    let words = || line.split(|c| !is_in_name(c)).filter(|word| !word.is_empty());
    let defines = line.contains("=>") || words().any(|word| word == "def" || word == "function");
    let starts = line.starts_with(is_in_name) && BEFORE_NAME.contains(&words().next()?);
    words().find(|word| !BEFORE_NAME.contains(word)).filter(|_| starts && defines)
}
