//! Asking a program one question at a time, and saying what went wrong if it does not answer.

use std::process::ExitStatus;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use rsalab::explain::escape;
use rsalab::present::{listed, plural, quote};
use serde_json::Value;

use super::lines::raised;
use super::program::{Language, Program, Purpose, Recursion};
use crate::failure::Failure;
use crate::io::process::{NoLine, Prints, Process};
use crate::io::terminal;

/// How long an answer may take.
pub(crate) static PATIENCE: LazyLock<Duration> = LazyLock::new(|| {
    const DEFAULT: Duration = Duration::from_secs(10);
    let Some(text) = std::env::var_os("RSALAB_PATIENCE") else { return DEFAULT };
    let seconds = text
        .to_str()
        .and_then(|text| text.trim().parse::<u16>().ok())
        .filter(|&seconds| seconds > 0);
    seconds.map(|seconds| Duration::from_secs(seconds.into())).unwrap_or_else(|| {
        terminal::warn(
            "RSALAB_PATIENCE must be a number of seconds from 1 to 65535, so 10 is used",
        );
        DEFAULT
    })
});

/// How long a program gets to write what it has held back, once its input is closed.
const LAST_WORDS: Duration = Duration::from_millis(400);

pub(crate) struct Session {
    program: Program,
    purpose: Purpose,
    /// What becomes of a command's standard error.
    prints: Prints,
    recursion: Recursion,
    /// It is started at the first question, and again after any fault.
    process: Option<Process>,
    /// Whether the present process has answered anything.
    has_answered: bool,
    started: Instant,
    /// How long the last process ran, if it ended by itself.
    lifetime: Option<Duration>,
    /// Whether we have waited once, after a wrong answer, to see if the program writes extra lines.
    is_in_step: bool,
    /// What a file's code printed during the last question.
    pub(crate) printed: String,
}

/// Why there is no answer. Each says what was seen, with any advice that follows from that.
pub(crate) enum NoAnswer {
    /// We waited for less than [`PATIENCE`], and it is still at work.
    NotYet(Box<Waiting>),
    /// It may be slow, or it may never end.
    Silence(String),
    Other(String),
}

/// A process that owes us an answer. The session starts another for any further questions.
pub(crate) struct Waiting {
    process: Process,
    asked: Instant,
    has_answered: bool,
}

impl Waiting {
    pub(crate) fn give_up(self) {
        self.process.kill();
    }
}

/// The functions in a file. A command has none that we can see.
#[derive(Default)]
pub(crate) struct Functions {
    pub(crate) all: Vec<String>,
    /// Those that the file defines itself, and does not import.
    pub(crate) own: Vec<Signature>,
}

pub(crate) struct Signature {
    pub(crate) name: String,
    /// The names of the parameters that have no default.
    pub(crate) parameters: Vec<String>,
}

impl Functions {
    fn read(greeting: &Value) -> Self {
        let names = |list: &Value| serde_json::from_value(list.clone()).unwrap_or_default();
        let mut own = Vec::new();
        for (name, parameters) in greeting["own"].as_object().into_iter().flatten() {
            own.push(Signature { name: name.clone(), parameters: names(parameters) });
        }
        Self { all: names(&greeting["functions"]), own }
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.all.iter().any(|function| function == name)
    }

    /// Such as `gcd and inverse`.
    pub(crate) fn own_names(&self) -> String {
        listed(&Vec::from_iter(self.own.iter().map(|function| &function.name)), "and")
    }
}

impl Session {
    pub(crate) fn new(program: Program, purpose: Purpose) -> Self {
        let printed = String::new();
        Self {
            program,
            purpose,
            prints: Prints::Shown,
            recursion: if purpose == Purpose::Rsa { Recursion::Deep } else { Recursion::AsUsual },
            process: None,
            has_answered: false,
            started: Instant::now(),
            lifetime: None,
            is_in_step: false,
            printed,
        }
    }

    /// Hides what a command writes to standard error.
    pub(crate) fn quiet(self) -> Self {
        Self { prints: Prints::Dropped, ..self }
    }

    /// From the next question on, a function may recurse deeply. It returns false if it already could.
    pub(crate) fn allow_deep_recursion(&mut self) -> bool {
        if self.recursion == Recursion::Deep {
            return false;
        }
        self.recursion = Recursion::Deep;
        self.process = None;
        true
    }

    /// Starts the program, and waits for a file to load. The error says why that failed.
    pub(crate) fn start(&mut self) -> Result<Functions, String> {
        let mut process = self.program.start(self.purpose, self.recursion, self.prints)?;
        self.has_answered = false;
        self.started = Instant::now();
        let functions = match self.program.clone() {
            Program::Command(_) => Functions::default(),
            Program::File(language, path) => self
                .await_loading(&mut process, language)
                .map_err(|cause| format!("{path} cannot be loaded: {cause}"))?,
        };
        self.process = Some(process);
        Ok(functions)
    }

    fn await_loading(
        &mut self,
        process: &mut Process,
        language: Language,
    ) -> Result<Functions, String> {
        let guard = match language {
            Language::Python => "put its main program under `if __name__ == \"__main__\":`",
            Language::JavaScript => "put its main program under `if (require.main === module)`",
        };
        // A large package can take far longer to import than to answer.
        let patience = 3 * *PATIENCE;
        let line = process.receive(patience);
        self.printed = process.printed(line.is_ok());
        let greeting: Value = match line {
            Ok(line) => serde_json::from_str(&line)
                .map_err(|_| format!("the interpreter said {}", quote(&line)))?,
            Err(NoLine::Silence) => {
                return Err(format!(
                    "it was still running after {} seconds; put its main program in a function",
                    patience.as_secs()
                ));
            }
            Err(_) => return Err("the interpreter ended".into()),
        };
        match raised(&greeting) {
            None => Ok(Functions::read(&greeting)),
            Some(error) if error.is_from_input() => {
                let place = error.place.map(|place| format!(" ({place})")).unwrap_or_default();
                Err(format!(
                    "it calls input() as it loads{place}, and nobody is there to type; {guard}"
                ))
            }
            Some(error) if error.kind == "SystemExit" => Err(format!("{error}; {guard}")),
            Some(error) => Err(error.to_string()),
        }
    }

    /// For a program that cannot start. What it printed is shown first, as a command's would be.
    pub(crate) fn failure(&self, reason: String) -> Failure {
        for line in self.printed.lines() {
            terminal::say(escape(line));
        }
        Failure::new(reason)
    }

    /// Sends one line. It returns what `read` makes of the line that comes back, and how long that
    /// took to come. If `read` refuses the line, the program is ended.
    pub(crate) fn ask<T>(
        &mut self,
        request: &str,
        patience: Duration,
        read: impl Fn(&str) -> Result<T, String>,
    ) -> Result<(T, Duration), NoAnswer> {
        loop {
            let Some(process) = self.process.take() else {
                self.start().map_err(NoAnswer::Other)?;
                continue;
            };
            let waiting =
                Waiting { asked: Instant::now(), has_answered: self.has_answered, process };
            waiting.process.send(request.to_owned());
            if let Some(outcome) = self.wait(waiting, patience, &read) {
                return outcome;
            }
        }
    }

    /// Waits for an answer until `patience` has passed since its question. `None` if a signal ended the
    /// program, so that it must be asked again.
    pub(crate) fn wait<T>(
        &mut self,
        waiting: Waiting,
        patience: Duration,
        read: impl Fn(&str) -> Result<T, String>,
    ) -> Option<Result<(T, Duration), NoAnswer>> {
        let line = waiting.process.receive(patience.saturating_sub(waiting.asked.elapsed()));
        let took = waiting.asked.elapsed();
        if matches!(line, Err(NoLine::Silence)) && patience < *PATIENCE {
            return Some(Err(NoAnswer::NotYet(waiting.into())));
        }
        let Waiting { mut process, has_answered, .. } = waiting;
        (self.printed, self.has_answered, self.process) =
            (process.printed(line.is_ok()), has_answered, None);
        let line = match line {
            Ok(line) => line,
            Err(_) if process.was_interrupted() => return None,
            Err(instead) => {
                self.lifetime = match instead {
                    NoLine::Closed(_) => Some(self.started.elapsed()),
                    _ => None,
                };
                return Some(Err(self.explain(instead, &mut process, patience)));
            }
        };
        let reply =
            read(&line).and_then(|reply| unasked(&process, Duration::ZERO).map(|()| (reply, took)));
        self.has_answered = true;
        if reply.is_ok() {
            self.process = Some(process);
        }
        Some(reply.map_err(NoAnswer::Other))
    }

    /// Whether the program is running, and has got past its start.
    pub(crate) fn is_warm(&self) -> bool {
        self.process.is_some() && self.has_answered
    }

    /// For a program that has ended by itself: starts it again and sends it nothing. If it ends
    /// again, this is its status.
    pub(crate) fn ends_unasked(&self) -> Option<ExitStatus> {
        let lifetime = self.lifetime?;
        let process = self.program.start(Purpose::Inverse, self.recursion, Prints::Dropped).ok()?;
        match process.receive(2 * lifetime + LAST_WORDS) {
            Err(NoLine::Closed(status)) => status,
            _ => None,
        }
    }

    /// What looks like a wrong answer may be a line of debugging output. If more lines follow it, the
    /// extra lines are the fault, and not the number.
    pub(crate) fn check_in_step(&mut self) -> Result<(), String> {
        let patience = if self.is_in_step { Duration::ZERO } else { Duration::from_millis(25) };
        self.is_in_step = true;
        self.process.as_ref().map_or(Ok(()), |process| unasked(process, patience))
    }

    fn explain(&self, instead: NoLine, process: &mut Process, waited: Duration) -> NoAnswer {
        let waited = plural(waited.as_secs(), "second");
        let is_file = matches!(self.program, Program::File(..));
        NoAnswer::Other(match instead {
            NoLine::Silence if is_file => {
                return NoAnswer::Silence(format!(
                    "it gave no answer in {waited}; look for a loop that does not end. If it is only \
                     slow, set RSALAB_PATIENCE to more seconds"
                ));
            }
            NoLine::Silence => {
                // A program that holds its output in a buffer writes it as it ends.
                process.close_input();
                return match (process.receive(LAST_WORDS), self.has_answered) {
                    (Ok(_), false) => NoAnswer::Other(format!(
                        "it answered only when its input was closed, after {waited}; it must read \
                         one line at a time, end each answer with a newline, and flush its output"
                    )),
                    (_, false) => NoAnswer::Silence(format!(
                        "it gave no answer in {waited} after it was started; if it is only slow, \
                         set RSALAB_PATIENCE to more seconds"
                    )),
                    (_, true) if self.purpose == Purpose::Rsa => NoAnswer::Silence(format!(
                        "it gave no answer in {waited}, though it answered earlier requests; look for a \
                         loop that does not end. If it is only slow, set RSALAB_PATIENCE to more seconds"
                    )),
                    (_, true) => NoAnswer::Silence(format!(
                        "it gave no answer in {waited}, though it answered earlier pairs; look for a \
                         loop that does not end. If it is only slow, answer `skip`, or set \
                         RSALAB_PATIENCE to more seconds"
                    )),
                };
            }
            NoLine::Closed(Some(status)) if status.success() && self.has_answered && !is_file => {
                "it ended after its last answer; it must go on reading lines until its input ends"
                    .into()
            }
            NoLine::Closed(Some(status)) => format!("it ended without answering ({status})"),
            NoLine::Closed(None) => "it closed its output without answering".into(),
            NoLine::Endless(_) if is_file => {
                "its result has tens of thousands of digits, which is too large".into()
            }
            NoLine::Endless(start) => {
                format!("it flooded its output with {}, and wrote no newline", quote(&start))
            }
        })
    }
}

fn unasked(process: &Process, patience: Duration) -> Result<(), String> {
    match process.receive(patience) {
        Ok(line) | Err(NoLine::Endless(line)) => Err(format!(
            "it flooded its output, going on with {}; it must write one line for each line that it \
             reads, and anything else to standard error",
            quote(&line)
        )),
        Err(_) => Ok(()),
    }
}
