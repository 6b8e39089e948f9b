//! Files, the standard streams and the terminal.

mod access;
#[cfg(unix)]
mod access_list;
mod backup;
mod guard;
pub(crate) mod input;
pub(crate) mod interrupt;
pub(crate) mod lock;
pub(crate) mod output;
pub(crate) mod process;
pub(crate) mod progress;
pub(crate) mod prompt;
pub(crate) mod replaced;
pub(crate) mod terminal;
