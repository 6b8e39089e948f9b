//! Giving one pair to a plug-in, and reading what it says. Nothing is judged here.

use std::time::Duration;

use num_traits::Signed;
use rsalab::inverse::{Inverse, InverseError};
use rsalab::present::quote;
use rsalab::{BigInt, BigUint};
use serde_json::json;

use super::command::Command;
use super::reply::Reply;
use super::role::Role;
use crate::failure::{Failure, Result};
use crate::foreign::{NoAnswer, PATIENCE, Program, Purpose, Session, Waiting};

pub(super) type Outcome = std::result::Result<Inverse, InverseError>;

/// With the time that it took.
pub(super) type Answer = std::result::Result<(Outcome, Duration), NoAnswer>;

pub(super) struct Channel {
    command: Command,
    pub(super) session: Session,
    is_loaded: bool,
    /// How a function said that there is no inverse, in the last call.
    remark: Option<String>,
    /// The time of its quickest answer, once it has given one.
    pub(super) quickest: Option<Duration>,
}

impl Channel {
    pub(super) fn new(command: Command, role: Role) -> Self {
        let purpose = match role {
            Role::Timed | Role::Compared => Purpose::TimedInverse,
            Role::Used | Role::Tried | Role::Tested => Purpose::Inverse,
        };
        let session = Session::new(command.program.clone(), purpose);
        Self { command, session, is_loaded: false, remark: None, quickest: None }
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
        if let (Program::File(_, path), Some(name)) =
            (&self.command.program, self.command.own_function())
            && !functions.has(name)
        {
            let has = if functions.own.is_empty() { "none".into() } else { functions.own_names() };
            return Err(Failure::new(format_args!("{path} has no function {name}; it has {has}")));
        }
        self.is_loaded = true;
        Ok(())
    }

    /// What the plug-in says about this pair, and how long that took.
    pub(super) fn ask(&mut self, e: &BigInt, n: &BigUint, patience: Duration) -> Answer {
        self.load().map_err(|failure| NoAnswer::Other(failure.message))?;
        let request = match &self.command.function {
            Some(function) => {
                json!({ "function": function, "e": e.to_string(), "n": n.to_string() }).to_string()
            }
            None => format!("{e} {n}"),
        };
        let reply = self.session.ask(&request, patience, self.reader());
        self.translate(e, n, reply)
    }

    /// Goes on waiting for the answer to this pair, with all our patience.
    pub(super) fn wait(&mut self, e: &BigInt, n: &BigUint, waiting: Waiting) -> Answer {
        match self.session.wait(waiting, *PATIENCE, self.reader()) {
            Some(reply) => self.translate(e, n, reply),
            None => self.ask(e, n, *PATIENCE),
        }
    }

    fn reader(&self) -> fn(&str) -> std::result::Result<Reply, String> {
        if self.command.function.is_some() { Reply::of_runner } else { Reply::parse }
    }

    /// Puts a reply into the form that any backend's answer has.
    fn translate(
        &mut self,
        e: &BigInt,
        n: &BigUint,
        reply: std::result::Result<(Reply, Duration), NoAnswer>,
    ) -> Answer {
        let (reply, took) = reply.map_err(|fault| match (fault, self.printed()) {
            (NoAnswer::Other(reason), Some(printed)) => {
                NoAnswer::Other(format!("{reason}; {printed}"))
            }
            (fault, _) => fault,
        })?;
        (self.quickest, self.remark) = (Some(self.quickest.unwrap_or(*PATIENCE).min(took)), None);
        let outcome = match reply {
            Reply::Skip => Err(InverseError::Declined("it answered `skip`".into())),
            Reply::NoInverse(remark) => {
                self.remark = remark;
                // The protocol does not ask for the gcd, so the right one is filled in.
                Err(InverseError::NoInverse { gcd: rsalab::present::gcd(e.magnitude(), n) })
            }
            Reply::Number { d, .. } if d.is_negative() => {
                let (answer, reason) =
                    (d.to_string(), format!("its answer {} is negative", quote(&d.to_string())));
                Err(InverseError::Faulty { answer: Some(answer), reason })
            }
            Reply::Number { d, steps, nanoseconds } => {
                Ok(Inverse::new(d.into_parts().1, steps).timed(nanoseconds))
            }
        };
        Ok((outcome, took))
    }

    /// What a function raised or printed in the last call. It is empty for a command.
    pub(super) fn remarks(&self) -> String {
        Vec::from_iter(self.remark.clone().into_iter().chain(self.printed())).join("; ")
    }

    /// The last lines that a function printed.
    fn printed(&self) -> Option<String> {
        let lines = Vec::from_iter(self.session.printed.lines().map(quote));
        let last = &lines[lines.len().saturating_sub(3)..];
        (!last.is_empty()).then(|| format!("it printed {}", last.join(", ")))
    }
}
