use clap_complete::Shell;

use crate::failure::Result;
use crate::io::output::{Access, Destination};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(rsalab completions bash)
  rsalab completions fish > ~/.config/fish/completions/rsalab.fish")]
pub(crate) struct Completions {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self, mut cli: clap::Command) -> Result {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut cli, "rsalab", &mut script);
        Destination::Stdout.write(&script, Access::Anyone)
    }
}
