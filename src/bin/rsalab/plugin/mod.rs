//! Any program as a backend. It is sent `E N` in decimal, and answers with one line.

mod command;
mod reply;
mod role;
mod search;

use std::sync::Mutex;

use num_integer::Integer;
use num_traits::{One, Signed};
use rsalab::inverse::{Backend, Inverse, InverseError, Problem};
use rsalab::{BigInt, Error};

use crate::foreign::{Fault, PATIENCE, Session, quote};
use crate::io::lock::lock;
use command::Command;
use reply::{Reply, ask};
pub(crate) use role::Role;
use search::Search;

/// No search is slow for a modulus of up to this many bits.
const SMALL_BITS: u64 = 16;

pub(crate) struct Plugin {
    command: Command,
    role: Role,
    state: Mutex<State>,
}

struct State {
    session: Session,
    pace: Pace,
    /// After a fault, nothing more that it says can be trusted.
    fault: Option<String>,
}

enum Pace {
    NotMeasured,
    NotASearch,
    Search(Search),
}

impl Plugin {
    pub(crate) fn parse(text: &str) -> Result<Self, Error> {
        Ok(Self::new(Command::parse(text)?, Role::Used))
    }

    pub(crate) fn in_role(&self, role: Role) -> Self {
        Self::new(self.command.clone(), role)
    }

    fn new(command: Command, role: Role) -> Self {
        let session = Session::new(command.program.clone(), role == Role::Timed);
        Self {
            command,
            role,
            state: State { session, pace: Pace::NotMeasured, fault: None }.into(),
        }
    }

    /// `--plugin` and its value, ready to be pasted into a shell.
    pub(crate) fn flag(&self) -> String {
        self.command.flag()
    }

    /// The median time of a problem so small that the trip through the pipes is all there is to it.
    pub(crate) fn pipe_nanoseconds(&self) -> Option<f64> {
        let mut state = Some(lock(&self.state)).filter(|state| state.fault.is_none())?;
        let trip = |_| Some(ask(&mut state.session, &2u8.into(), &3u8.into(), *PATIENCE).ok()?.1);
        let mut times: Vec<_> = (0..201).map(trip).collect::<Option<_>>()?;
        times.sort();
        Some(times[times.len() / 2].as_secs_f64() * 1e9)
    }
}

impl State {
    /// What is known of the program as a search, if it is one. It is measured the first time.
    fn search(&mut self) -> Option<&mut Search> {
        if let Pace::NotMeasured = self.pace {
            self.pace = Search::detect(&mut self.session).map_or(Pace::NotASearch, Pace::Search);
        }
        if let Pace::Search(search) = &mut self.pace { Some(search) } else { None }
    }

    fn ask(&mut self, problem: &Problem<'_>, role: Role) -> Result<Reply, InverseError> {
        let (e, n) = (problem.e(), problem.n());
        let too_slow = || InverseError::Declined("it is a search, and would take too long".into());
        if let Some(reason) = self.fault.clone() {
            return Err(self.broken(reason));
        }
        let may_be_slow = role != Role::Used && n.bits() > SMALL_BITS;
        if may_be_slow
            && role == Role::Tested
            && self.search().is_some_and(|search| !search.admits(e, n, problem.budget(1)))
        {
            return Err(too_slow());
        }
        match ask(&mut self.session, e, n, *PATIENCE) {
            Ok((reply, _)) => Ok(reply),
            Err(Fault::Silence(_))
                if may_be_slow && self.search().is_some_and(|it| it.is_too_slow_for(e, n)) =>
            {
                Err(too_slow())
            }
            Err(Fault::Silence(reason) | Fault::Other(reason)) => Err(self.broken(reason)),
        }
    }

    fn broken(&mut self, reason: String) -> InverseError {
        self.fault = Some(reason.clone());
        InverseError::Faulty { answer: None, reason }
    }
}

impl Backend for Plugin {
    fn name(&self) -> &str {
        &self.command.name
    }

    fn invert(&self, problem: &Problem<'_>) -> Result<Inverse, InverseError> {
        let (e, n, mut state) = (problem.e(), problem.n(), lock(&self.state));
        let wrong = |said: String, flaw: &str| {
            let reason = format!("its answer {} {flaw}", quote(&said));
            Err(InverseError::Faulty { answer: Some(said), reason })
        };
        let outcome = match state.ask(problem, self.role)? {
            Reply::Skip => return Err(InverseError::Declined("it answered `skip`".into())),
            Reply::NoInverse => match problem.gcd() {
                gcd if gcd.is_one() => wrong("none".into(), "is wrong, since E and N are coprime"),
                gcd => return Err(InverseError::NoInverse { gcd }),
            },
            Reply::Number { d, steps, nanoseconds } => {
                let answer = Inverse::new(d.magnitude().clone(), steps).timed(nanoseconds);
                let product = (&d * BigInt::from(e.clone())).mod_floor(&n.clone().into());
                match (product.is_one(), d.is_negative()) {
                    (true, false) if answer.d < *n => return Ok(answer),
                    (true, true) if answer.d < *n => {
                        wrong(d.to_string(), "is negative; add N to it")
                    }
                    (true, _) => {
                        wrong(d.to_string(), "is not reduced; take it modulo N, from 1 to N − 1")
                    }
                    _ if !problem.gcd().is_one() => wrong(
                        d.to_string(),
                        "is wrong, since E and N share a factor; answer `none`",
                    ),
                    // It goes on to be judged, by decrypting or by comparing, as any backend's would be.
                    (false, false) if self.role != Role::Used => Ok(answer),
                    _ => wrong(d.to_string(), "is not the d in 1..N with E·d mod N = 1"),
                }
            }
        };
        state.session.check_in_step().map_err(|reason| state.broken(reason)).and(outcome)
    }
}
