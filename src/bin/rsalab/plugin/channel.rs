//! Giving one pair to a plug-in, and reading what it says. Nothing is judged here.

use std::time::Duration;

use num_traits::One;
use rsalab::inverse::{Afresh, Inverse, InverseError, LastCall};
use rsalab::present::{gcd, quote};
use rsalab::{BigInt, BigUint};

use super::command::Command;
use super::habits::{self, Habits, NUMBER_BITS};
use super::reply::{Answer, Number, Sentinel};
use super::role::Role;
use crate::failure::{Failure, Result};
use crate::foreign::{NoAnswer, PATIENCE, Program, Session, Waiting};
use crate::io::terminal;

/// A backend's answer, not yet checked.
pub(super) type Attempt = std::result::Result<Inverse, InverseError>;

/// With the time that it took.
pub(super) type Timed<T> = std::result::Result<(T, Duration), NoAnswer>;

pub(super) struct Channel {
    command: Command,
    role: Role,
    pub(super) session: Session,
    is_loaded: bool,
    habits: Habits,
    pub(super) last_call: LastCall,
    /// The time of its quickest answer, once it has given one.
    pub(super) quickest: Option<Duration>,
}

impl Channel {
    pub(super) fn new(command: Command, role: Role) -> Self {
        Self {
            session: Session::new(command.program.clone(), role.purpose()),
            command,
            role,
            is_loaded: false,
            habits: Habits::default(),
            last_call: LastCall::default(),
            quickest: None,
        }
    }

    /// Starts the program, unless that has been done. A file must have the function that was named.
    pub(super) fn load(&mut self) -> Result {
        if self.is_loaded {
            return Ok(());
        }
        let functions = self.session.start().map_err(|reason| match self.command.advice() {
            Some(advice) => Failure::new(advice),
            None => self.session.failure(reason),
        })?;
        if let Program::File(_, path) = &self.command.program
            && let Some(name) = self.command.own_function()
        {
            if !functions.has(name) {
                let has =
                    if functions.own.is_empty() { "none".into() } else { functions.own_names() };
                return Err(Failure::new(format_args!(
                    "{path} has no function {name}; it has {has}"
                )));
            }
            self.habits = Habits::find(&self.command, self.role.purpose());
        }
        self.is_loaded = true;
        Ok(())
    }

    /// What the plug-in says about this pair, and how long that took.
    pub(super) fn ask(&mut self, e: &BigInt, n: &BigUint, patience: Duration) -> Timed<Attempt> {
        self.load().map_err(|failure| NoAnswer::Other(failure.message))?;
        if self.habits.takes_numbers && n.bits().max(e.bits()) > NUMBER_BITS {
            let reason = format!("it takes JavaScript Numbers, which hold only {NUMBER_BITS} bits");
            return Ok((Err(InverseError::Declined(reason)), Duration::ZERO));
        }
        let answer = self.send(e, n, patience);
        if self.habits.takes_numbers
            && n.bits() == NUMBER_BITS
            && let Ok((answer, took)) = &answer
            && !is_right(answer, e, n)
        {
            return Ok((Err(self.habits.excuse_overflow(&self.command.name)), *took));
        }
        self.translate(e, n, answer)
    }

    /// Goes on waiting for the answer to this pair, for the whole of [`PATIENCE`].
    pub(super) fn wait(&mut self, e: &BigInt, n: &BigUint, waiting: Waiting) -> Timed<Attempt> {
        match self.session.wait(waiting, *PATIENCE, self.command.reader()) {
            Some(answer) => self.translate(e, n, answer),
            None => self.ask(e, n, *PATIENCE),
        }
    }

    /// Asks in a new process. The process that is being tested is not touched.
    pub(super) fn ask_afresh(&self, first: &BigUint, second: &BigUint) -> Afresh {
        let request =
            self.command.request(&first.clone().into(), second, self.habits.takes_numbers);
        match habits::ask_once(&self.command, &request, self.command.reader()) {
            Ok(Answer::Number(number)) if Sentinel::of_number(&number.d).is_none() => {
                Afresh::Number(number.d)
            }
            Ok(Answer::Skip | Answer::WrongType { .. }) => Afresh::Other,
            Ok(_) => Afresh::NoInverse,
            Err(NoAnswer::Silence(_)) => Afresh::Silent,
            Err(_) => Afresh::Other,
        }
    }

    fn send(&mut self, e: &BigInt, n: &BigUint, patience: Duration) -> Timed<Answer> {
        let request = self.command.request(e, n, self.habits.takes_numbers);
        self.session.ask(&request, patience, self.command.reader())
    }

    /// A function first runs with its language's own limit on recursion. If it reaches that limit, it
    /// is asked again with a higher one, which it then keeps.
    fn retry_if_too_deep(
        &mut self,
        e: &BigInt,
        n: &BigUint,
        answer: Timed<Answer>,
    ) -> Timed<Answer> {
        let is_too_deep = |answer: &Timed<Answer>| match answer {
            Ok((Answer::Raised(error), _)) => error.is_from_deep_recursion(),
            _ => false,
        };
        if !is_too_deep(&answer) || !self.session.allow_deep_recursion() {
            return answer;
        }
        let again = self.send(e, n, *PATIENCE);
        if !is_too_deep(&again) {
            terminal::warn(format_args!(
                "{} recurses deeper than its language allows by default. Outside rsalab it would crash \
                 on a pair of {} bits, and perhaps on shorter ones. rsalab has raised the limit",
                self.command.name,
                n.bits()
            ));
        }
        again
    }

    /// Puts an answer into the form that any backend's answer has.
    fn translate(&mut self, e: &BigInt, n: &BigUint, answer: Timed<Answer>) -> Timed<Attempt> {
        let answer = self.retry_if_too_deep(e, n, answer);
        self.last_call = LastCall {
            printed: self.printed(),
            was_silent: matches!(answer, Err(NoAnswer::Silence(_))),
            ..LastCall::default()
        };
        let (answer, took) = match answer {
            Ok(answered) => answered,
            Err(NoAnswer::Other(reason)) => return Err(self.breakdown(reason)),
            Err(other) => return Err(other),
        };
        self.quickest = Some(self.quickest.unwrap_or(*PATIENCE).min(took));

        let has_inverse = || gcd(e.magnitude(), n).is_one();
        let said_none = match answer {
            Answer::Skip => {
                return Ok((Err(InverseError::Declined("it answered `skip`".into())), took));
            }
            Answer::Number(number) => match Sentinel::of_number(&number.d) {
                Some(sentinel)
                    if self.command.function.is_some()
                        && !has_inverse()
                        && self.habits.accepts(&self.command.name, sentinel) =>
                {
                    Some(format!("it returned {sentinel}"))
                }
                _ => return Ok((Ok(self.inverse(e, n, number)), took)),
            },
            Answer::Sentinel(sentinel, shown) => {
                if !has_inverse() && !self.habits.accepts(&self.command.name, sentinel) {
                    return Err(self.breakdown(format!(
                        "it returned {shown}, but before that it said none in another \
                         way. Keep to one way"
                    )));
                }
                Some(format!("it returned {shown}"))
            }
            Answer::Raised(error) => {
                self.last_call.shows_float = error.is_from_floating_point();
                Some(error.as_sentence())
            }
            Answer::WrongType { sentence, is_float } => {
                self.last_call.shows_float = is_float;
                return Err(self.breakdown(sentence));
            }
            Answer::Nothing => Some("it returned nothing".into()),
            Answer::None => None,
        };
        self.last_call.said_none = said_none;
        // The protocol does not ask for the gcd, so the right one is filled in.
        Ok((Err(InverseError::NoInverse { gcd: gcd(e.magnitude(), n) }), took))
    }

    fn inverse(&mut self, e: &BigInt, n: &BigUint, number: Number) -> Inverse {
        let nanoseconds = match number.first_call_ns {
            // A leakage test repeats one pair. For a function that keeps its answers, that would time
            // only the look-up.
            _ if self.habits.keeps_answers && self.role == Role::Timed => None,
            Some(time) if self.habits.keeps_answers => Some(self.habits.first_time(e, n, time)),
            _ => number.nanoseconds,
        };
        Inverse::signed(number.d, number.steps).timed(nanoseconds)
    }

    fn breakdown(&self, reason: String) -> NoAnswer {
        match &self.last_call.printed {
            Some(printed) => NoAnswer::Other(format!("{reason}; {printed}")),
            None => NoAnswer::Other(reason),
        }
    }

    /// The last lines that a function printed.
    fn printed(&self) -> Option<String> {
        let lines = Vec::from_iter(self.session.printed.lines().map(quote));
        let last = &lines[lines.len().saturating_sub(3)..];
        if last.is_empty() { None } else { Some(format!("it printed {}", last.join(", "))) }
    }
}

/// Whether it is the inverse. Where there is none, any answer counts here, and is left to the judge.
fn is_right(answer: &Answer, e: &BigInt, n: &BigUint) -> bool {
    match (e.modinv(&n.clone().into()), answer) {
        (Some(d), Answer::Number(number)) => number.d == d,
        (Some(_), other) => matches!(other, Answer::Skip),
        (None, _) => true,
    }
}
