//! The user's own code as a backend: a Python or JavaScript function, or any program that reads
//! `E N` and answers with one line. The library judges its answers, as it does any backend's.

mod channel;
mod command;
mod habits;
mod pace;
mod patience;
mod reply;
mod role;

use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use rsalab::inverse::{Afresh, Backend, External, InverseError, Language, LastCall, Problem};
use rsalab::present::setup::PluginSetup;
use rsalab::{BigInt, BigUint, Error, present};

use crate::failure::{Failure, Result};
use crate::foreign::{self, NoAnswer, PATIENCE};
use crate::io::lock::lock;
use channel::{Attempt, Channel};
use command::Command;
use patience::Limits;
pub(crate) use role::Role;

/// Every method solves this pair (e, n) in no time.
const TRIVIAL: [u8; 2] = [3, 7];

pub(crate) struct Plugin {
    command: Command,
    role: Role,
    channel: Mutex<Channel>,
    limits: Mutex<Limits>,
    /// Why it broke down. After that it is asked nothing more.
    fault: OnceLock<String>,
    /// What was wrong with its answer to the trivial pair that measures the pipe.
    trivial_mistake: OnceLock<String>,
}

enum ProbeFault {
    Wrong(String),
    Broken(String),
}

impl Plugin {
    pub(crate) fn parse(text: &str) -> std::result::Result<Self, Error> {
        Ok(Self::new(Command::parse(text)?, Role::Used))
    }

    pub(crate) fn in_role(&self, role: Role) -> Self {
        Self::new(self.command.clone(), role)
    }

    /// For a function: Euclid's algorithm in the same language, to compare it with.
    pub(crate) fn euclid(&self) -> Option<Self> {
        Some(Self::new(self.command.euclid()?, self.role))
    }

    fn new(command: Command, role: Role) -> Self {
        let channel = Channel::new(command.clone(), role).into();
        Self {
            command,
            role,
            channel,
            limits: Mutex::default(),
            fault: OnceLock::new(),
            trivial_mistake: OnceLock::new(),
        }
    }

    pub(crate) fn is_called(&self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name.trim())
    }

    /// `--plugin` and its value, ready to be pasted into a shell.
    pub(crate) fn flag(&self) -> String {
        self.command.flag()
    }

    /// How an export names it.
    pub(crate) fn setup(&self) -> PluginSetup {
        let is_runners_euclid =
            self.command.function.is_some() && self.command.own_function().is_none();
        let (source, euclid) = if is_runners_euclid {
            ("the extended Euclidean algorithm, in the language of the plug-in".into(), None)
        } else {
            (self.command.source(), self.command.euclid().map(|euclid| euclid.name))
        };
        PluginSetup { name: self.command.name.clone(), source, euclid, pipe_ns: None }
    }

    pub(crate) fn start(&self) -> Result {
        lock(&self.channel).load().map_err(|failure| failure.about(self.name()))
    }

    /// Fails if the program cannot start, such as a command with a syntax error. We know that when it has
    /// answered nothing, and also ends when it is given no input. So the report blames no pair.
    pub(crate) fn check_started(&self) -> Result {
        let channel = lock(&self.channel);
        let suspected = self.fault.get().is_some() && channel.quickest.is_none();
        if !suspected {
            return Ok(());
        }
        match channel.session.ends_unasked() {
            Some(status) => Err(Failure::new(format_args!(
                "{}: it cannot start: it ended without answering, before it read a line ({status})",
                self.name()
            ))
            .hint(
                "run its command alone. It must wait for a line `E N`, and answer each \
                 line that it reads",
            )),
            None => Ok(()),
        }
    }

    /// The median time of a trivial problem, which is what the trip through the pipes costs.
    pub(crate) fn pipe_nanoseconds(&self) -> Option<f64> {
        let [e, n] = TRIVIAL.map(BigUint::from);
        let start = Instant::now();
        let mut times = Vec::new();
        while times.len() < 3 || (times.len() < 201 && start.elapsed() < *PATIENCE / 10) {
            match self.try_probe(&e, &n, *PATIENCE) {
                Ok(time) => times.push(time),
                // It stays in the comparison, which then shows whether its d decrypts.
                Err(ProbeFault::Wrong(reason)) => {
                    self.trivial_mistake.get_or_init(|| reason);
                    return None;
                }
                Err(ProbeFault::Broken(reason)) => {
                    self.broken(reason);
                    return None;
                }
            }
        }
        times.sort();
        Some(times[times.len() / 2].as_secs_f64() * 1e9)
    }

    /// Fails if it gave a wrong answer while its pipe was measured.
    pub(crate) fn check_trivial_pair(&self) -> Result {
        match self.trivial_mistake.get() {
            Some(reason) => Err(Failure::new(format_args!("{} failed: {reason}", self.name()))),
            None => Ok(()),
        }
    }

    /// Like [`try_probe`](Self::try_probe), but any fault ends the plug-in's test.
    fn probe(
        &self,
        e: &BigUint,
        n: &BigUint,
        patience: Duration,
    ) -> std::result::Result<Duration, InverseError> {
        self.try_probe(e, n, patience)
            .map_err(|(ProbeFault::Wrong(reason) | ProbeFault::Broken(reason))| self.broken(reason))
    }

    /// Asks a pair of our own choice, and gives the time that it took. Its answer is judged like any
    /// other. Silence is a fault only if we waited for the whole of [`PATIENCE`].
    fn try_probe(
        &self,
        e: &BigUint,
        n: &BigUint,
        patience: Duration,
    ) -> std::result::Result<Duration, ProbeFault> {
        let explain =
            |fault| format!("when it was asked e = {e} and n = {n} to measure its speed, {fault}");
        let answer = lock(&self.channel).ask(&e.clone().into(), n, patience);
        match answer {
            Ok((attempt, took)) => match present::failure(self, e, n, attempt) {
                Some(fault) => Err(ProbeFault::Wrong(explain(fault))),
                None => Ok(took),
            },
            Err(NoAnswer::NotYet(waiting)) => {
                waiting.give_up();
                Ok(patience)
            }
            Err(NoAnswer::Silence(fault) | NoAnswer::Other(fault)) => {
                Err(ProbeFault::Broken(explain(fault)))
            }
        }
    }

    fn check_sound(&self) -> std::result::Result<(), InverseError> {
        self.fault.get().map_or(Ok(()), |reason| Err(self.broken(reason.clone())))
    }

    fn broken(&self, reason: String) -> InverseError {
        InverseError::Faulty { answer: None, reason: self.fault.get_or_init(|| reason).clone() }
    }
}

impl Backend for Plugin {
    fn name(&self) -> &str {
        &self.command.name
    }

    fn invert(&self, problem: &Problem<'_>) -> Attempt {
        self.ask_patiently(&problem.e().clone().into(), problem.n())
    }

    fn invert_unreduced(&self, e: &BigInt, n: &BigUint) -> Attempt {
        self.ask_patiently(e, n)
    }

    fn external(&self) -> Option<&dyn External> {
        Some(self)
    }
}

impl External for Plugin {
    fn language(&self) -> Language {
        match self.command.language() {
            None => Language::Lines,
            Some(foreign::Language::Python) => Language::Python,
            Some(foreign::Language::JavaScript) => Language::JavaScript,
        }
    }

    fn last_call(&self) -> LastCall {
        lock(&self.channel).last_call.clone()
    }

    fn protocol_fault(&self) -> Option<String> {
        let reason = lock(&self.channel).session.check_in_step().err()?;
        Some(self.fault.get_or_init(|| reason).clone())
    }

    fn ask_afresh(&self, first: &BigUint, second: &BigUint) -> Afresh {
        lock(&self.channel).ask_afresh(first, second)
    }
}
