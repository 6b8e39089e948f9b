//! Any program as a backend. It is sent `E N` in decimal, and answers `D`, `D STEPS` or `none`.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use num_integer::Integer;
use num_traits::{One, Signed};
use rsalab::inverse::{Backend, Inverse, InverseError, Problem};
use rsalab::{BigInt, BigUint, Error};

use crate::io::lock::lock;
use crate::io::process::{NoLine, Process};

pub(crate) const NAME: &str = "plugin";
const PATIENCE: Duration = Duration::from_secs(10);
const PROTOCOL: &str = "it must answer each line `E N` with one line, `D`, `D STEPS` or `none`, \
                        and then flush its output";

#[derive(Clone)]
pub(crate) struct Plugin {
    words: Vec<String>,
    state: Arc<Mutex<State>>,
}

enum State {
    Unstarted,
    Running(Process),
    /// Once it has lost step with us, nothing more that it says can be trusted.
    Broken(String),
}

/// Words, as a Unix shell would cut them. On Windows a backslash is part of a path and escapes
/// nothing, so there it is hidden as a NUL, which no argument can hold.
fn split(command: &str) -> Option<Vec<String>> {
    let stand_in = if cfg!(windows) { "\0" } else { "\\" };
    let words = shlex::split(&command.replace('\\', stand_in))?;
    Some(words.iter().map(|word| word.replace(stand_in, "\\")).collect())
}

impl Plugin {
    pub(crate) fn new(command: &str) -> Result<Self, Error> {
        let words = split(command).filter(|words| !words.is_empty()).ok_or_else(|| {
            Error::InvalidOption(
                "give a command whose quotes are closed, such as 'python3 mine.py'".into(),
            )
        })?;
        Ok(Self { words, state: Arc::new(Mutex::new(State::Unstarted)) })
    }

    /// The median time of a problem so small that the trip through the pipes is all there is to it.
    pub(crate) fn pipe_nanoseconds(&self) -> Option<f64> {
        let trip = |_| {
            let start = Instant::now();
            self.ask(&2u8.into(), &3u8.into()).ok().map(|_| start.elapsed())
        };
        let mut times: Vec<_> = (0..201).map(trip).collect::<Option<_>>()?;
        times.sort();
        Some(times[times.len() / 2].as_secs_f64() * 1e9)
    }

    /// Its answer and its steps. `None` stands for `none`.
    fn ask(&self, e: &BigUint, n: &BigUint) -> Result<Option<(BigInt, Option<u64>)>, String> {
        let mut state = lock(&self.state);
        loop {
            *state = match &*state {
                State::Broken(reason) => return Err(reason.clone()),
                State::Unstarted => match Process::start(&self.words[0], &self.words[1..]) {
                    Ok(process) => State::Running(process),
                    Err(error) => {
                        State::Broken(format!("{} cannot be started: {error}", self.words[0]))
                    }
                },
                State::Running(process) => match exchange(process, e, n) {
                    Ok(answer) => return Ok(answer),
                    Err(_) if process.was_interrupted() => State::Unstarted,
                    Err(fault) => State::Broken(format!("{fault}; {PROTOCOL}")),
                },
            };
        }
    }

    /// A wrong answer may be a line that was never meant as one. If more follow, that is the fault.
    fn surplus(&self) -> Option<String> {
        let mut state = lock(&self.state);
        let State::Running(process) = &*state else { return None };
        let reason = format!("{}; {PROTOCOL}", unasked(process, Duration::from_millis(25)).err()?);
        *state = State::Broken(reason.clone());
        Some(reason)
    }
}

fn exchange(
    process: &Process,
    e: &BigUint,
    n: &BigUint,
) -> Result<Option<(BigInt, Option<u64>)>, String> {
    process.send(format!("{e} {n}"));
    let line = process.receive(PATIENCE).map_err(|instead| match instead {
        NoLine::Silence => format!("it wrote no whole line in {} seconds", PATIENCE.as_secs()),
        NoLine::Closed(Some(status)) => format!("it ended without answering ({status})"),
        NoLine::Closed(None) => "it closed its output without answering".to_owned(),
        NoLine::Endless(start) => format!("it flooded its output with {}", quote(&start)),
    })?;
    let answer = match line.split_whitespace().collect::<Vec<_>>()[..] {
        [word] if word.eq_ignore_ascii_case("none") => Some(None),
        [d] => d.parse().ok().map(|d| Some((d, None))),
        [d, steps] => {
            d.parse().ok().zip(steps.parse().ok()).map(|(d, steps)| Some((d, Some(steps))))
        }
        _ => None,
    };
    let answer = answer.ok_or_else(|| format!("it said {}", quote(&line)))?;
    unasked(process, Duration::ZERO).map(|()| answer)
}

fn unasked(process: &Process, patience: Duration) -> Result<(), String> {
    match process.receive(patience) {
        Ok(line) | Err(NoLine::Endless(line)) => {
            Err(format!("it flooded its output, going on with {}", quote(&line)))
        }
        Err(_) => Ok(()),
    }
}

/// The start of a line, which is too little to give a private exponent away.
fn quote(line: &str) -> String {
    format!("\"{line:.48}{}\"", if line.chars().nth(48).is_some() { "…" } else { "" })
}

impl Backend for Plugin {
    fn name(&self) -> &str {
        NAME
    }

    fn invert(&self, problem: &Problem<'_>) -> Result<Inverse, InverseError> {
        let (e, n) = (problem.e(), problem.n());
        let broken = |reason| InverseError::Faulty { answer: None, reason };
        let (said, flaw) = match self.ask(e, n).map_err(broken)? {
            Some((d, _)) if d.is_negative() => (d.to_string(), "is negative; add N to it"),
            Some((d, _)) if d.magnitude() >= n => {
                (d.to_string(), "is not reduced; take it modulo N")
            }
            Some((d, steps)) if (e * d.magnitude() % n).is_one() => {
                return Ok(Inverse::new(d.into_parts().1, steps));
            }
            // It goes on to be judged, by multiplying or by decrypting, as any backend's would be.
            Some((d, steps)) => {
                return self
                    .surplus()
                    .map_or(Ok(Inverse::new(d.into_parts().1, steps)), |reason| {
                        Err(broken(reason))
                    });
            }
            None => match e.gcd(&(n % e)) {
                gcd if gcd.is_one() => ("none".to_owned(), "is wrong, since E and N are coprime"),
                gcd => return Err(InverseError::NoInverse { gcd }),
            },
        };
        let reason = format!("its answer {} {flaw}", quote(&said));
        Err(self
            .surplus()
            .map_or(InverseError::Faulty { answer: Some(format!("{said:.48}")), reason }, broken))
    }
}
