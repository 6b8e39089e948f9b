//! The habits of a function that rsalab adapts to. Each is found once, kept to, and said in one line.

use std::collections::HashMap;
use std::time::Duration;

use rsalab::inverse::InverseError;
use rsalab::{BigInt, BigUint};
use serde_json::{Value, json};

use super::command::Command;
use super::reply::{Answer, Sentinel};
use crate::foreign::{Language, NoAnswer, PATIENCE, Purpose, Session};
use crate::io::terminal;

/// A JavaScript Number holds a whole number of up to this many bits exactly.
pub(super) const NUMBER_BITS: u64 = 53;

/// Every method solves this pair (e, n) at once. Its inverse is 43.
const EASY: (u8, u8) = (7, 60);

#[derive(Default)]
pub(super) struct Habits {
    /// It takes JavaScript Numbers, and not BigInts.
    pub(super) takes_numbers: bool,
    /// It remembers its answers. So only the first call with each pair shows the time of its method.
    pub(super) keeps_answers: bool,
    /// The value with which it says that there is no inverse, once it has used one.
    sentinel: Option<Sentinel>,
    /// It has been wrong on a pair that fills a Number.
    has_overflowed: bool,
    /// The time of the first call with each pair, if it keeps its answers.
    first_times: HashMap<(BigInt, BigUint), f64>,
}

impl Habits {
    /// Asks a few easy pairs. Each goes to a new process, so the one that is tested stays untouched.
    pub(super) fn find(command: &Command, purpose: Purpose) -> Self {
        let mut habits = Self::default();
        let name = &command.name;
        if command.language() == Some(Language::JavaScript) && takes_numbers(command) {
            habits.takes_numbers = true;
            terminal::note(format_args!(
                "{name} takes Numbers, and not BigInts. So it is given Numbers, and no \
                 pair of over {NUMBER_BITS} bits"
            ));
        }
        if purpose == Purpose::TimedInverse && keeps_answers(command, habits.takes_numbers) {
            habits.keeps_answers = true;
            terminal::note(format_args!(
                "{name} keeps its answers, so the time of a repeated call is not used"
            ));
        }
        habits
    }

    /// For a pair with no inverse: whether this value is the function's way to say so.
    pub(super) fn accepts(&mut self, name: &str, sentinel: Sentinel) -> bool {
        if self.sentinel.is_none() {
            terminal::note(format_args!(
                "{name} returns {sentinel} when there is no inverse, so that is taken as none"
            ));
            self.sentinel = Some(sentinel);
        }
        self.sentinel == Some(sentinel)
    }

    /// For a wrong answer to a pair of exactly 53 bits. Even a sum of two such Numbers is not exact, as
    /// in `(x % n + n) % n`. So that is where the type ends, and not a fault of the method.
    pub(super) fn excuse_overflow(&mut self, name: &str) -> InverseError {
        if !self.has_overflowed {
            self.has_overflowed = true;
            terminal::warn(format_args!(
                "{name} is wrong on some pairs of {NUMBER_BITS} bits, where a sum of two Numbers is no \
                 longer exact. Those pairs count as declined"
            ));
        }
        InverseError::Declined("the pair is too long for a sum of JavaScript Numbers".into())
    }

    /// The time that the first call with this pair took. `time` is that of the present call.
    pub(super) fn first_time(&mut self, e: &BigInt, n: &BigUint, time: f64) -> f64 {
        *self.first_times.entry((e.clone(), n.clone())).or_insert(time)
    }
}

/// How long a call in a new process may take.
pub(super) fn short_patience() -> Duration {
    PATIENCE.min(Duration::from_secs(2))
}

/// Sends one request to a new process, whose errors are not shown.
pub(super) fn ask_once<T>(
    command: &Command,
    request: &str,
    read: impl Fn(&str) -> Result<T, String>,
) -> Result<T, NoAnswer> {
    let mut session = Session::new(command.program.clone(), Purpose::Inverse).quiet();
    match session.ask(request, short_patience(), read) {
        Ok((reply, _)) => Ok(reply),
        Err(NoAnswer::NotYet(waiting)) => {
            waiting.give_up();
            Err(NoAnswer::Silence(String::new()))
        }
        Err(other) => Err(other),
    }
}

fn takes_numbers(command: &Command) -> bool {
    let ask = |as_numbers| {
        let request = command.request(&EASY.0.into(), &EASY.1.into(), as_numbers);
        ask_once(command, &request, Answer::of_runner).ok()
    };
    let is_right =
        |answer: &Answer| matches!(answer, Answer::Number(number) if number.d == 43.into());
    let [as_big_ints, as_numbers] = [false, true];
    let mixes_types = match ask(as_big_ints) {
        Some(Answer::Number(number)) if !number.is_js_number => return false,
        Some(Answer::Raised(error)) => error.kind == "TypeError",
        _ => false,
    };
    match ask(as_numbers) {
        // A wrong function shows what it takes by raising a TypeError for the other type only.
        Some(Answer::Raised(error)) if error.kind == "TypeError" => false,
        Some(answer) => is_right(&answer) || mixes_types,
        None => false,
    }
}

/// Whether a second call with the same pair is far quicker than the first.
fn keeps_answers(command: &Command, as_numbers: bool) -> bool {
    let request = json!({ "function": command.function, "speed_up": true, "numbers": as_numbers });
    let read = |line: &str| serde_json::from_str::<Value>(line).map_err(|error| error.to_string());
    let reply = ask_once(command, &request.to_string(), read).unwrap_or_default();
    reply["speed_up"].as_f64().is_some_and(|ratio| ratio > 2.0)
}
