//! A program as the RSA code that `interop` tests. Each call is one JSON line, and so is its answer.

use std::cell::{Cell, OnceCell, RefCell};
use std::time::Duration;

use rsalab::interop::{Call, Function, Reply, Rsa};

use super::program::{Program, Purpose};
use super::session::{Functions, NoAnswer, PATIENCE, Session};
use super::{lines, names};
use crate::failure::Result;

pub(crate) struct ForeignRsa {
    program: Program,
    session: RefCell<Session>,
    functions: Functions,
    /// The longest time that `keygen()` has taken.
    slowest_key: Cell<Option<Duration>>,
    /// The last size that `keygen` was given. `None` after a call with no size.
    last_size: Cell<Option<u32>>,
    knows_own_keygen: OnceCell<bool>,
    knows_text: OnceCell<bool>,
}

impl ForeignRsa {
    /// Starts the program, and makes sure that it can answer at all.
    pub(crate) fn start(program: Program) -> Result<Self> {
        let mut session = Session::new(program.clone(), Purpose::Rsa);
        let functions = session.start().map_err(|reason| session.failure(reason))?;
        if let Program::File(language, path) = &program {
            names::check(&functions, *language).map_err(|failure| failure.about(path))?;
        }
        Ok(Self {
            program,
            session: session.into(),
            functions,
            slowest_key: Cell::default(),
            last_size: Cell::default(),
            knows_own_keygen: OnceCell::new(),
            knows_text: OnceCell::new(),
        })
    }

    /// The search for two long primes takes far longer than any other call.
    fn patience(&self, call: &Call<'_>) -> Duration {
        let factor = match (call, self.slowest_key.get()) {
            (Call::Keygen { bits: 1024.. }, _) => 6,
            (Call::OwnKeygen, Some(slowest)) if 20 * slowest < *PATIENCE => 1,
            (Call::OwnKeygen, _) => 3,
            _ => 1,
        };
        factor * *PATIENCE
    }

    /// A command need not expect `keygen` without a size, or `encrypt_text`, and may crash on them. So
    /// each is first tried in a second process, whose errors are not shown.
    fn can_take(&self, call: &Call<'_>) -> bool {
        if matches!(self.program, Program::File(..)) {
            return true;
        }
        let quiet = || Session::new(self.program.clone(), Purpose::Rsa).quiet();
        match (call, self.last_size.get()) {
            (Call::OwnKeygen, _) => *self
                .knows_own_keygen
                .get_or_init(|| matches!(self.first_key(&mut quiet(), call), Reply::Key(..))),
            (Call::EncryptText(_, text), Some(bits)) => *self.knows_text.get_or_init(|| {
                let mut session = quiet();
                let Reply::Key(key, _) = self.first_key(&mut session, &Call::Keygen { bits })
                else {
                    return false;
                };
                matches!(
                    self.ask(&mut session, &Call::EncryptText(&key, text)),
                    Reply::Ciphertext(_)
                )
            }),
            _ => true,
        }
    }

    /// A `keygen` may raise an error in some calls, so this asks several times.
    fn first_key(&self, session: &mut Session, call: &Call<'_>) -> Reply {
        for _ in 0..50 {
            match self.ask(session, call) {
                Reply::Refused(_) => {}
                reply => return reply,
            }
        }
        Reply::LeftOut
    }

    fn ask(&self, session: &mut Session, call: &Call<'_>) -> Reply {
        let read = |line: &str| lines::read(call, line);
        match session.ask(&lines::request(call), self.patience(call), read) {
            Ok((reply, took)) => {
                if matches!((call, &reply), (Call::OwnKeygen, Reply::Key(..))) {
                    self.slowest_key.set(self.slowest_key.get().max(Some(took)));
                }
                reply
            }
            Err(NoAnswer::Silence(reason)) => Reply::Silent(reason),
            Err(NoAnswer::NotYet(_)) => Reply::Silent("it gave no answer".into()),
            Err(NoAnswer::Other(reason)) => Reply::Crashed(reason),
        }
    }
}

impl Rsa for ForeignRsa {
    fn call(&self, call: &Call<'_>) -> (Reply, String) {
        if !self.can_take(call) {
            return (Reply::LeftOut, String::new());
        }
        match call {
            Call::Keygen { bits } => self.last_size.set(Some(*bits)),
            Call::OwnKeygen => self.last_size.set(None),
            _ => {}
        }
        let mut session = self.session.borrow_mut();
        let reply = self.ask(&mut session, call);
        (reply, std::mem::take(&mut session.printed))
    }

    fn defines(&self, function: Function) -> bool {
        self.functions.has(&function.to_string())
    }
}
