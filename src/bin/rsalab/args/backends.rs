//! The flags that choose a backend, or several.

use std::sync::Arc;

use rsalab::inverse::Backend;

use super::values::{self, BackendRef};
use crate::failure::Result;
use crate::lineup::Lineup;
use crate::plugin::{Plugin, Role};

#[derive(clap::Args)]
pub(crate) struct OneBackend {
    /// The method that computes d from e [default: fraction]
    #[arg(long, value_name = "NAME", value_parser = values::backend(), conflicts_with = "plugin")]
    backend: Option<BackendRef>,
    /// Use this program as a backend. It sees the totient. For each line `E N` that it reads, it
    /// writes and flushes a line: `D`, `D STEPS`, `none` if there is no inverse, or `skip` to decline
    #[arg(long, value_name = "[NAME=]COMMAND", value_parser = values::plugin())]
    plugin: Option<Arc<Plugin>>,
}

impl OneBackend {
    pub(crate) fn chosen(&self) -> Option<&dyn Backend> {
        self.plugin.as_deref().map(|plugin| plugin as _).or(self.backend)
    }
}

#[derive(clap::Args)]
pub(crate) struct BackendList {
    /// The backends to use. Plug-ins are added to them, unless this list names one [default: all]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', value_parser = values::backend_name())]
    backend: Vec<String>,
    /// Use this program as a backend, called NAME or else `plugin`. Repeat the flag for more. For
    /// each line `E N` that it reads, it writes and flushes a line: `D`, `D STEPS`, `none` if there
    /// is no inverse, or `skip` to decline. To be ranked by time, it ends the line with `ns=T`
    #[arg(long, value_name = "[NAME=]COMMAND", value_parser = values::plugin())]
    plugin: Vec<Arc<Plugin>>,
}

impl BackendList {
    pub(crate) fn lineup(&self, role: Role) -> Result<Lineup> {
        Lineup::new(&self.backend, self.plugin.iter().map(|it| it.in_role(role)).collect())
    }
}
