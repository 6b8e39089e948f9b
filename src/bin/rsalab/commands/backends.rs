use rsalab::explain::{Align::Left, Table};

use crate::failure::Result;
use crate::io::output;
use crate::render::aligned;

/// List the backends, which are methods of computing a modular inverse
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab backends
  rsalab keygen --backend arazi      uses one of them")]
pub(crate) struct Backends {}

impl Backends {
    pub(crate) fn run(self) -> Result {
        let mut table = Table::new([("backend", Left), ("method", Left)]);
        for backend in rsalab::inverse::backends() {
            table.row([backend.name(), backend.description()]);
        }
        output::print(aligned(&table))
    }
}
