//! Files, the standard streams and the terminal.

pub(crate) mod input;
mod interrupt;
pub(crate) mod output;
pub(crate) mod progress;
pub(crate) mod terminal;
