//! Asking a plug-in's program one question at a time, and saying what went wrong if it does not answer.

use std::io;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use rsalab::BigUint;

use super::reply::{Reply, quote};
use super::role::Role;
use crate::io::process::{NoLine, Process};
use crate::io::terminal;

/// How long an answer may take.
pub(super) static PATIENCE: LazyLock<Duration> = LazyLock::new(|| {
    const DEFAULT: Duration = Duration::from_secs(10);
    let Some(text) = std::env::var_os("RSALAB_PATIENCE") else { return DEFAULT };
    let seconds =
        text.to_str().and_then(|text| text.trim().parse::<u16>().ok()).filter(|&it| it > 0);
    seconds.map(|seconds| Duration::from_secs(seconds.into())).unwrap_or_else(|| {
        terminal::warn(
            "RSALAB_PATIENCE must be a number of seconds from 1 to 65535, so 10 is used",
        );
        DEFAULT
    })
});

/// How long a program gets to write what it has held back, once its input is closed.
const LAST_WORDS: Duration = Duration::from_millis(400);

pub(super) struct Session {
    words: Vec<String>,
    role: Role,
    /// It is started at the first question, and again after any fault.
    process: Option<Process>,
    /// Whether the present process has answered anything.
    has_answered: bool,
    /// A wrong answer has once been followed by silence, so its lines are known to be answers.
    is_in_step: bool,
}

/// Why there is no answer. Each says what was seen, with any advice that follows from that.
pub(super) enum Fault {
    /// It may be slow, or it may never end.
    Silence(String),
    Other(String),
}

impl Session {
    pub(super) fn new(words: &[String], role: Role) -> Self {
        Self { words: words.to_vec(), role, process: None, has_answered: false, is_in_step: false }
    }

    /// The reply, and how long it took to come.
    pub(super) fn ask(
        &mut self,
        e: &BigUint,
        n: &BigUint,
        patience: Duration,
    ) -> Result<(Reply, Duration), Fault> {
        loop {
            let mut process = self.process.take().map_or_else(|| self.start(), Ok)?;
            let start = Instant::now();
            process.send(format!("{e} {n}"));
            let (line, took) = (process.receive(patience), start.elapsed());
            let line = match line {
                Ok(line) => line,
                Err(_) if process.was_interrupted() => continue,
                Err(instead) => return Err(self.explain(instead, &mut process, patience)),
            };
            let reply = Reply::parse(&line).map_err(Fault::Other)?;
            unasked(&process, Duration::ZERO).map_err(Fault::Other)?;
            (self.process, self.has_answered) = (Some(process), true);
            return Ok((reply, took));
        }
    }

    /// A wrong answer may be a line that was never meant as one. If more lines follow, that is the fault.
    pub(super) fn check_in_step(&mut self) -> Result<(), String> {
        let is_in_step = std::mem::replace(&mut self.is_in_step, true);
        let patience = if is_in_step { Duration::ZERO } else { Duration::from_millis(25) };
        self.process.as_ref().map_or(Ok(()), |process| unasked(process, patience))
    }

    fn start(&mut self) -> Result<Process, Fault> {
        let program = &self.words[0];
        let mut command = std::process::Command::new(program);
        command.args(&self.words[1..]);
        // Python refuses numbers of more than 4300 digits unless this is set.
        command.env("PYTHONINTMAXSTRDIGITS", "0");
        if self.role == Role::Timed {
            command.env("RSALAB_TIMING", "1");
        }
        self.has_answered = false;
        Process::start(command).map_err(|error| {
            let advice = match error.kind() {
                io::ErrorKind::NotFound => "; check its name, and write ./ before a program in this folder",
                io::ErrorKind::PermissionDenied => {
                    "; make it executable, or name the program that runs it, as in 'python3 mine.py'"
                }
                _ => "",
            };
            Fault::Other(format!("{program} cannot be started: {error}{advice}"))
        })
    }

    fn explain(&self, instead: NoLine, process: &mut Process, waited: Duration) -> Fault {
        let waited = rsalab::present::plural(waited.as_secs(), "second");
        Fault::Other(match instead {
            NoLine::Silence => {
                // A program that holds its output in a buffer writes it as it ends.
                process.close_input();
                return match (process.receive(LAST_WORDS), self.has_answered) {
                    (Ok(_), false) => Fault::Other(format!(
                        "it answered only when its input was closed, after {waited}; it must read \
                         one line at a time, end each answer with a newline, and flush its output"
                    )),
                    (_, false) => Fault::Silence(format!(
                        "it gave no answer in {waited} after it was started; if it is only slow, \
                         set RSALAB_PATIENCE to more seconds"
                    )),
                    (_, true) => Fault::Silence(format!(
                        "it gave no answer in {waited}, though it answered earlier pairs; look for a \
                         loop that does not end. If it is only slow, answer `skip`, or set \
                         RSALAB_PATIENCE to more seconds"
                    )),
                };
            }
            NoLine::Closed(Some(status)) if status.success() && self.has_answered => {
                "it ended after its last answer; it must go on reading lines until its input ends"
                    .into()
            }
            NoLine::Closed(Some(status)) => format!("it ended without answering ({status})"),
            NoLine::Closed(None) => "it closed its output without answering".into(),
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
