//! The flags that choose a backend, or several.

use std::sync::Arc;

use clap::error::ErrorKind;
use rsalab::explain::escape;
use rsalab::inverse::Backend;

use super::values;
use crate::failure::Result;
use crate::lineup::{Lineup, Member};
use crate::plugin::{Plugin, Role};

/// What `--backend` and `--plugin` say together.
pub(crate) struct OneBackend(Option<Member>);

#[derive(clap::Args)]
struct Flags {
    /// The method that computes d from e [default: fraction]
    #[arg(long, value_name = "NAME", value_parser = values::backend_name())]
    backend: Option<String>,
    /// Use your own code as the backend. It sees the totient. FILE:FUNCTION, such as mine.py:inverse,
    /// is a Python or JavaScript function that takes e and n, and returns d. Anything else is a
    /// command, which answers each line `E N` with a line `D`, `none` or `skip`
    #[arg(long, value_name = "[NAME=]FILE:FUNCTION|COMMAND", value_parser = values::plugin())]
    plugin: Option<Arc<Plugin>>,
}

impl OneBackend {
    pub(crate) fn chosen(&self) -> Option<&dyn Backend> {
        self.0.as_ref().map(Member::backend)
    }
}

impl clap::FromArgMatches for OneBackend {
    fn from_arg_matches(matches: &clap::ArgMatches) -> std::result::Result<Self, clap::Error> {
        let Flags { backend, plugin } = Flags::from_arg_matches(matches)?;
        let refuse = |text: &str| clap::Error::raw(ErrorKind::ValueValidation, escape(text));
        let named = backend.map(|name| Member::called(&name, plugin.as_slice())).transpose();
        match (named.map_err(|failure| refuse(&failure.message))?, plugin) {
            (Some(Member::BuiltIn(_)), Some(plugin)) => Err(refuse(&format!(
                "this command uses one backend, so with --plugin, --backend can name \
                 only the plug-in, which is called {}",
                plugin.name()
            ))),
            (named, plugin) => Ok(Self(named.or(plugin.map(Member::Plugin)))),
        }
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &clap::ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}

impl clap::Args for OneBackend {
    fn augment_args(command: clap::Command) -> clap::Command {
        Flags::augment_args(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Flags::augment_args_for_update(command)
    }
}

#[derive(clap::Args)]
pub(crate) struct BackendList {
    /// The backends to use. Plug-ins are added to them, unless this list names one [default: all]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', value_parser = values::backend_name())]
    backend: Vec<String>,
    /// Use your own code as a backend, called NAME or else `plugin`. Repeat the flag for more.
    /// FILE:FUNCTION, such as mine.py:inverse, is a Python or JavaScript function that takes e and n,
    /// and returns d. Anything else is a command, which answers each line `E N` with a line `D`,
    /// `none` or `skip`. To be ranked by time, a command ends that line with `ns=T`
    #[arg(long, value_name = "[NAME=]FILE:FUNCTION|COMMAND", value_parser = values::plugin())]
    plugin: Vec<Arc<Plugin>>,
}

impl BackendList {
    /// The backends, with each plug-in started.
    pub(crate) fn lineup(&self, role: Role) -> Result<Lineup> {
        let plugins =
            Vec::from_iter(self.plugin.iter().map(|plugin| Arc::new(plugin.in_role(role))));
        Lineup::new(&self.backend, &plugins, role)
    }
}
