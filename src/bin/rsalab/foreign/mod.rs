//! Running the user's own code in another process: a command, or a file of Python or JavaScript
//! functions. Plug-ins and `interop` both use it.

mod lines;
mod names;
mod own_key;
mod program;
mod rsa;
mod session;

pub(crate) use lines::raised;
pub(crate) use program::{Language, Program, Purpose, split};
pub(crate) use rsa::ForeignRsa;
pub(crate) use session::{NoAnswer, PATIENCE, Session, Waiting};
