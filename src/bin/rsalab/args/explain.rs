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
    /// Show a power as b, b², b⁴, … and their product, in place of square-and-multiply
    #[arg(long, requires = "explain")]
    squares: bool,
    #[command(flatten)]
    look: LookFlags,
}

impl Explain {
    pub(crate) fn is_on(&self) -> bool {
        self.explain
    }

    /// Call it before anything is said, since in LaTeX every notice must be a comment.
    pub(crate) fn working(&self) -> Working {
        self.look.working(self.explain).by_squares(self.squares)
    }

    /// Runs `work`, and then shows its steps and its notices, whether or not it succeeded.
    pub(crate) fn around<T>(&self, work: impl FnOnce(&mut Working) -> T) -> T {
        let mut working = self.working();
        let outcome = work(&mut working);
        self.show_steps(&working);
        terminal::notices(&working);
        outcome
    }

    pub(crate) fn show_steps(&self, working: &Working) {
        terminal::show(working, self.look.style, self.look.detail());
    }
}

#[derive(clap::Args)]
pub(crate) struct LookFlags {
    /// Do not shorten long numbers or long tables
    #[arg(long)]
    full: bool,
    /// The format of the working
    #[arg(long, default_value = "text", value_parser = values::style())]
    pub(crate) style: Style,
}

impl LookFlags {
    pub(crate) fn detail(&self) -> Detail {
        if self.full { Detail::Full } else { Detail::Short }
    }

    /// For steps that go to standard error.
    pub(crate) fn working(&self, shown: bool) -> Working {
        if shown && self.style == Style::Latex {
            terminal::comment_out_lines();
        }
        if shown { Working::new(self.max_rows()) } else { Working::notices_only() }
    }

    pub(crate) fn max_rows(&self) -> usize {
        if self.full { usize::MAX } else { SHORT_TABLE }
    }
}
