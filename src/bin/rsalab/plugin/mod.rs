//! The user's own code as a backend: a Python or JavaScript function, or any program that reads
//! `E N` and answers with one line. The library judges its answers, as it does any backend's.

mod channel;
mod command;
mod pace;
mod patience;
mod reply;
mod role;

use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use rsalab::inverse::{Backend, Inverse, InverseError, Problem};
use rsalab::{BigInt, BigUint, Error, present};

use crate::failure::{Failure, Result};
use crate::foreign::{NoAnswer, PATIENCE};
use crate::io::lock::lock;
use channel::{Channel, Outcome};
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
        Self { command, role, channel, limits: Mutex::default(), fault: OnceLock::new() }
    }

    pub(crate) fn is_called(&self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name.trim())
    }

    /// `--plugin` and its value, ready to be pasted into a shell.
    pub(crate) fn flag(&self) -> String {
        self.command.flag()
    }

    pub(crate) fn start(&self) -> Result {
        lock(&self.channel).load().map_err(|failure| failure.about(self.name()))
    }

    /// Fails if it has answered nothing, and ends even when it is asked nothing. A command with a
    /// syntax error does that. No pair is to blame then.
    pub(crate) fn check_started(&self) -> Result {
        let channel = lock(&self.channel);
        let suspected = self.fault.get().is_some() && channel.quickest.is_none();
        match suspected.then(|| channel.session.ends_unasked()).flatten() {
            Some(status) => Err(Failure::new(format_args!(
                "{}: it cannot start: it ended without answering, before it read a line ({status})",
                self.name()
            ))
            .hint("run its command alone. It must wait for a line `E N`, and answer each line that it reads")),
            None => Ok(()),
        }
    }

    /// The median time of a trivial problem, which is what the trip through the pipes costs.
    pub(crate) fn pipe_nanoseconds(&self) -> Option<f64> {
        let ([e, n], start) = (TRIVIAL.map(BigUint::from), Instant::now());
        let trips = (0..201).take_while(|&count| count < 3 || start.elapsed() < *PATIENCE / 10);
        let mut times: Vec<_> =
            trips.map(|_| self.probe(&e, &n, *PATIENCE).ok()).collect::<Option<_>>()?;
        times.sort();
        Some(times[times.len() / 2].as_secs_f64() * 1e9)
    }

    /// Asks a pair of our own choice, and gives the time that it took. Its answer is judged like any
    /// other. Silence is a fault only if we waited with all our patience.
    fn probe(
        &self,
        e: &BigUint,
        n: &BigUint,
        patience: Duration,
    ) -> std::result::Result<Duration, InverseError> {
        let answer = lock(&self.channel).ask(&e.clone().into(), n, patience);
        let failure = match answer {
            Ok((outcome, took)) => match present::failure(self, e, n, outcome) {
                Some(failure) => failure,
                None => return Ok(took),
            },
            Err(NoAnswer::NotYet(waiting)) => {
                waiting.give_up();
                return Ok(patience);
            }
            Err(NoAnswer::Silence(reason) | NoAnswer::Other(reason)) => reason,
        };
        Err(self.broken(format!(
            "when it was asked e = {e} and n = {n} to measure its speed, {failure}"
        )))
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

    fn invert(&self, problem: &Problem<'_>) -> std::result::Result<Inverse, InverseError> {
        self.ask_patiently(&problem.e().clone().into(), problem.n())
    }

    fn invert_unreduced(&self, e: &BigInt, n: &BigUint) -> Outcome {
        self.ask_patiently(e, n)
    }

    fn after_wrong_answer(&self) -> Option<std::result::Result<String, String>> {
        let mut channel = lock(&self.channel);
        let in_step = channel.session.check_in_step();
        Some(
            in_step
                .map(|()| channel.remarks())
                .inspect_err(|reason| _ = self.fault.set(reason.clone())),
        )
    }
}
