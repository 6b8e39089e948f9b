//! Running the user's own code in another process: a command, or a file of Python or JavaScript
//! functions. Plug-ins and `interop` both use it.

mod program;
mod rsa;
mod session;

pub(crate) use program::{Language, Program, split};
pub(crate) use rsa::ForeignRsa;
pub(crate) use session::{Fault, PATIENCE, Session, Waiting};
