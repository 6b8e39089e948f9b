//! The flags that show the working.

use rsalab::explain::{Detail, Style, Working};

use super::values;
use crate::io::terminal::{self, SHORT_TABLE};

#[derive(clap::Args)]
#[command(mut_arg("full", |arg| arg.requires("explain")))]
#[command(mut_arg("style", |arg| arg.requires("explain")))]
pub(crate) struct Explain {
    /// Show the working on standard error, private numbers included
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    look: Look,
}

impl Explain {
    pub(crate) fn working(&self) -> Working {
        if self.explain { Working::new(self.look.max_rows()) } else { Working::notices_only() }
    }

    /// Shows the steps, if they were asked for, and then the notices.
    pub(crate) fn show(&self, working: &Working) {
        self.show_steps(working);
        terminal::notices(working);
    }

    pub(crate) fn show_steps(&self, working: &Working) {
        terminal::show(working, self.look.style, self.look.detail());
    }
}

#[derive(clap::Args)]
pub(crate) struct Look {
    /// Do not shorten long numbers or long tables
    #[arg(long)]
    full: bool,
    /// What the working is written in
    #[arg(long, default_value = "text", value_parser = values::style())]
    pub(crate) style: Style,
}

impl Look {
    pub(crate) fn detail(&self) -> Detail {
        if self.full { Detail::Full } else { Detail::Short }
    }

    pub(crate) fn max_rows(&self) -> usize {
        if self.full { usize::MAX } else { SHORT_TABLE }
    }
}
