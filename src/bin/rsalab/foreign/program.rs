//! What to run, and how to start it.

use std::io;
use std::path::Path;
use std::process::Command;

use rsalab::Error;

use crate::io::process::{END_OF_CALL, Prints, Process};

#[derive(Clone)]
pub(crate) enum Program {
    /// A program that serves the protocol itself, and then its arguments. There is at least one word.
    Command(Vec<String>),
    /// A file of functions. A *runner*, which is built into rsalab, loads it and serves the protocol.
    File(Language, String),
}

/// What a program is started for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Inverse,
    /// It also measures the time of each inverse.
    TimedInverse,
    /// The functions of `interop`.
    Rsa,
}

/// How deeply a function in a file may recurse.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Recursion {
    /// As deeply as its language allows by default.
    AsUsual,
    /// A recursive Euclid goes about 10,000 calls deep on the longest numbers. This allows that.
    Deep,
}

impl Purpose {
    /// The most bytes that one answer may have.
    fn max_line(self) -> u64 {
        match self {
            // Three times what the longest inverse needs.
            Self::Inverse | Self::TimedInverse => 1 << 16,
            // A ciphertext may have a long number for each character of a text.
            Self::Rsa => 1 << 22,
        }
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Language {
    #[value(alias = "py")]
    Python,
    #[value(name = "js", alias = "javascript", alias = "node")]
    JavaScript,
}

impl Language {
    pub(crate) fn of_file(path: &str) -> Option<Self> {
        match &*Path::new(path).extension()?.to_str()?.to_lowercase() {
            "py" => Some(Self::Python),
            "js" | "cjs" | "mjs" => Some(Self::JavaScript),
            _ => None,
        }
    }

    /// The names under which its interpreter may be on the path, the best first.
    pub(crate) fn interpreters(self) -> &'static [&'static str] {
        match self {
            // A virtual environment on Windows has no `python3`.
            Self::Python if cfg!(windows) => &["python", "python3"],
            Self::Python => &["python3", "python"],
            Self::JavaScript => &["node"],
        }
    }

    /// A file to fill in, for `interop`.
    pub(crate) fn template(self) -> &'static str {
        match self {
            Self::Python => include_str!("template.py"),
            Self::JavaScript => include_str!("template.js"),
        }
    }

    /// The arguments that make its interpreter run the runner.
    fn runner(self) -> [&'static str; 2] {
        match self {
            Self::Python => ["-c", include_str!("runner.py")],
            Self::JavaScript => ["-e", include_str!("runner.js")],
        }
    }
}

impl Program {
    /// A file, if the text has the ending of one, and is an existing path or a single word.
    pub(crate) fn file(text: &str) -> Option<Self> {
        let path = match split(text).as_deref() {
            _ if Path::new(text).is_file() => text.to_owned(),
            Some([word]) => word.clone(),
            _ => return None,
        };
        Some(Self::File(Language::of_file(&path)?, path))
    }

    pub(crate) fn command(text: &str) -> Result<Self, Error> {
        split(text).filter(|words| !words.is_empty()).map(Self::Command).ok_or_else(|| {
            Error::InvalidOption(
                "give a command whose quotes are closed, such as 'python3 mine.py'".into(),
            )
        })
    }

    /// Starts it. The error says why that failed, and what to try. `prints` is for a command.
    pub(super) fn start(
        &self,
        purpose: Purpose,
        recursion: Recursion,
        prints: Prints,
    ) -> Result<Process, String> {
        let command = |program: &str| {
            let mut command = Command::new(program);
            // Python refuses numbers of more than 4300 digits unless this is set.
            command.env("PYTHONINTMAXSTRDIGITS", "0");
            if purpose == Purpose::TimedInverse {
                command.env("RSALAB_TIMING", "1");
            }
            command
        };
        match self {
            Self::Command(words) => {
                let mut command = command(&words[0]);
                // With this, a Python program need not flush its output.
                command.args(&words[1..]).env("PYTHONUNBUFFERED", "1");
                Process::start(command, prints, purpose.max_line())
                    .map_err(|error| cannot_start(&words[0], &error))
            }
            Self::File(_, path) if !Path::new(path).is_file() => {
                Err(format!("there is no file {path}; check its name and its folder"))
            }
            Self::File(language, path) => {
                for interpreter in language.interpreters() {
                    let mut command = command(interpreter);
                    command.args(language.runner()).env("RSALAB_FILE", path);
                    command.env("RSALAB_END_OF_CALL", END_OF_CALL);
                    if recursion == Recursion::Deep {
                        command.env("RSALAB_DEEP_RECURSION", "1");
                    }
                    match Process::start(command, Prints::Kept, purpose.max_line()) {
                        Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                        started => {
                            return started.map_err(|error| cannot_start(interpreter, &error));
                        }
                    }
                }
                let names = language.interpreters().join(" or ");
                Err(format!("{path} needs {names}, which is not on the path; install it first"))
            }
        }
    }
}

fn cannot_start(program: &str, error: &io::Error) -> String {
    let advice = match error.kind() {
        io::ErrorKind::NotFound => "; check its name, and write ./ before a program in this folder",
        io::ErrorKind::PermissionDenied => {
            "; make it executable, or name the program that runs it, as in 'python3 mine.py'"
        }
        _ => "",
    };
    format!("{program} cannot be started: {error}{advice}")
}

/// Words, as a Unix shell would cut them. On Windows a backslash is part of a path and escapes
/// nothing, so there it is hidden as a NUL, which no argument can hold.
pub(crate) fn split(command: &str) -> Option<Vec<String>> {
    let stand_in = if cfg!(windows) { "\0" } else { "\\" };
    let words = shlex::split(&command.replace('\\', stand_in))?;
    Some(words.iter().map(|word| word.replace(stand_in, "\\")).collect())
}
