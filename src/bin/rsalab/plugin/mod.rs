//! Any program as a backend. It is sent `E N` in decimal, and answers `D`, `D STEPS`, `none` or
//! `skip`.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use num_integer::Integer;
use num_traits::{One, Signed};
use rsalab::inverse::{Backend, Inverse, InverseError, Problem};
use rsalab::{BigInt, BigUint, Error};

use crate::io::lock::lock;
use crate::io::process::{NoLine, Process};
use crate::io::terminal;

pub(crate) const NAME: &str = "plugin";
const PATIENCE: Duration = Duration::from_secs(10);
const PROTOCOL: &str = "it must answer each line `E N` with one line, `D`, `D STEPS`, `none` or \
                        `skip`, and then flush its output";
/// A correct search, such as the paper's, may not finish in time on a longer e than this.
const SEARCHABLE_BITS: u64 = 20;

#[derive(Clone)]
pub(crate) struct Plugin {
    words: Vec<String>,
    session: Arc<Mutex<Session>>,
}

#[derive(Default)]
struct Session {
    state: State,
    has_answered: bool,
    /// It once ran out of time on a long e, so it is given no more of those.
    is_a_search: bool,
    /// A wrong answer has once been followed by silence, so its lines are known to be answers.
    is_in_step: bool,
}

#[derive(Default)]
enum State {
    #[default]
    Unstarted,
    Running(Process),
    /// Once it has lost step with us, nothing more that it says can be trusted.
    Broken(String),
}

enum Reply {
    Number(BigInt, Option<u64>),
    NoInverse,
    Declined(&'static str),
}

enum Fault {
    Silence,
    Other(String),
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
        Ok(Self { words, session: Arc::default() })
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

    fn ask(&self, e: &BigUint, n: &BigUint) -> Result<Reply, String> {
        let (mut session, is_long) = (lock(&self.session), e.bits() > SEARCHABLE_BITS);
        loop {
            session.state = match &session.state {
                State::Broken(reason) => return Err(reason.clone()),
                _ if session.is_a_search && is_long => {
                    return Ok(Reply::Declined("it is too slow for an e of this length"));
                }
                State::Unstarted => match Process::start(&self.words[0], &self.words[1..]) {
                    Ok(process) => State::Running(process),
                    Err(error) => {
                        State::Broken(format!("{} cannot be started: {error}", self.words[0]))
                    }
                },
                State::Running(process) => match exchange(process, e, n) {
                    Ok(reply) => {
                        session.has_answered = true;
                        return Ok(reply);
                    }
                    Err(_) if process.was_interrupted() => State::Unstarted,
                    Err(Fault::Silence) if session.has_answered && is_long => {
                        terminal::warn(format_args!(
                            "the plug-in gave no answer in {} seconds for an e of {} bits. A search \
                             may need that long, so every e of more than {SEARCHABLE_BITS} bits \
                             now counts as declined. To decline at once, answer `skip`",
                            PATIENCE.as_secs(),
                            e.bits()
                        ));
                        session.is_a_search = true;
                        State::Unstarted
                    }
                    Err(Fault::Silence) => State::Broken(format!(
                        "it wrote no whole line in {} seconds; {PROTOCOL}",
                        PATIENCE.as_secs()
                    )),
                    Err(Fault::Other(fault)) => State::Broken(format!("{fault}; {PROTOCOL}")),
                },
            };
        }
    }

    /// A wrong answer may be a line that was never meant as one. If more follow, that is the fault.
    fn surplus(&self) -> Option<String> {
        let mut session = lock(&self.session);
        let is_in_step = std::mem::replace(&mut session.is_in_step, true);
        let State::Running(process) = &session.state else { return None };
        let patience = if is_in_step { Duration::ZERO } else { Duration::from_millis(25) };
        let reason = format!("{}; {PROTOCOL}", unasked(process, patience).err()?);
        session.state = State::Broken(reason.clone());
        Some(reason)
    }
}

fn exchange(process: &Process, e: &BigUint, n: &BigUint) -> Result<Reply, Fault> {
    process.send(format!("{e} {n}"));
    let line = process.receive(PATIENCE).map_err(|instead| {
        Fault::Other(match instead {
            NoLine::Silence => return Fault::Silence,
            NoLine::Closed(Some(status)) => format!("it ended without answering ({status})"),
            NoLine::Closed(None) => "it closed its output without answering".to_owned(),
            NoLine::Endless(start) => format!("it flooded its output with {}", quote(&start)),
        })
    })?;
    let reply = match line.split_whitespace().collect::<Vec<_>>()[..] {
        [word] if word.eq_ignore_ascii_case("none") => Some(Reply::NoInverse),
        [word] if word.eq_ignore_ascii_case("skip") => Some(Reply::Declined("it answered `skip`")),
        [d] => d.parse().ok().map(|d| Reply::Number(d, None)),
        [d, steps] => {
            d.parse().ok().zip(steps.parse().ok()).map(|(d, steps)| Reply::Number(d, Some(steps)))
        }
        _ => None,
    };
    let reply = reply.ok_or_else(|| Fault::Other(format!("it said {}", quote(&line))))?;
    unasked(process, Duration::ZERO).map(|()| reply).map_err(Fault::Other)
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
            Reply::Declined(reason) => return Err(InverseError::Declined(reason.into())),
            Reply::Number(d, _) if d.is_negative() => (d.to_string(), "is negative; add N to it"),
            Reply::Number(d, steps) if (e * d.magnitude() % n).is_one() => {
                if d.magnitude() < n {
                    return Ok(Inverse::new(d.into_parts().1, steps));
                }
                (d.to_string(), "is not reduced; take it modulo N")
            }
            // It goes on to be judged, by multiplying or by decrypting, as any backend's would be.
            Reply::Number(d, steps) => {
                return self
                    .surplus()
                    .map_or(Ok(Inverse::new(d.into_parts().1, steps)), |reason| {
                        Err(broken(reason))
                    });
            }
            Reply::NoInverse => match e.gcd(&(n % e)) {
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
