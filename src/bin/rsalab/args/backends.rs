//! The flags that choose a backend, or several.

use rsalab::inverse::{self, Backend};

use super::values::{self, BackendRef};
use crate::plugin::Plugin;

#[derive(clap::Args)]
pub(crate) struct PluginFlag {
    /// Use this program as a backend. It sees the totient. For each line `E N` that it reads, it
    /// writes and flushes a line: `D`, `D STEPS`, `none` if there is no inverse, or `skip` to decline
    #[arg(long, value_name = "COMMAND", value_parser = values::plugin())]
    plugin: Option<Plugin>,
}

#[derive(clap::Args)]
pub(crate) struct OneBackend {
    /// The method that computes d from e [default: fraction]
    #[arg(long, value_name = "NAME", value_parser = values::backend(), conflicts_with = "plugin")]
    backend: Option<BackendRef>,
    #[command(flatten)]
    flag: PluginFlag,
}

impl OneBackend {
    pub(crate) fn chosen(&self) -> Option<&dyn Backend> {
        self.flag.plugin.as_ref().map(|plugin| plugin as _).or(self.backend)
    }

    pub(crate) fn or(&self, default: &str) -> rsalab::Result<&dyn Backend> {
        self.chosen().map_or_else(|| inverse::backend(default), Ok)
    }
}

#[derive(clap::Args)]
pub(crate) struct BackendList {
    /// The backends to use. A --plugin is added to them [default: all]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', value_parser = values::backend())]
    backend: Vec<BackendRef>,
    #[command(flatten)]
    flag: PluginFlag,
}

impl BackendList {
    pub(crate) fn get(&self) -> Vec<&dyn Backend> {
        let named = if self.backend.is_empty() { inverse::backends() } else { &self.backend };
        named.iter().copied().chain(self.plugin().map(|plugin| plugin as _)).collect()
    }

    pub(crate) fn plugin(&self) -> Option<&Plugin> {
        self.flag.plugin.as_ref()
    }
}
