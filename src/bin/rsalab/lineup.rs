//! The backends that a command tests or times, and the exit code that their results earn.

use std::sync::Arc;

use rsalab::BigUint;
use rsalab::inverse::{self, Backend};
use rsalab::present::listed;
use rsalab::roundtrip::Status;

use crate::failure::{Failure, Result};
use crate::io::terminal;
use crate::plugin::{Plugin, Role};

#[derive(Clone)]
pub(crate) enum Member {
    BuiltIn(&'static dyn Backend),
    Plugin(Arc<Plugin>),
}

impl Member {
    /// The plug-in or the built-in backend of this name.
    pub(crate) fn called(name: &str, plugins: &[Arc<Plugin>]) -> Result<Self> {
        if let Some(plugin) = plugins.iter().find(|plugin| plugin.is_called(name)) {
            return Ok(Self::Plugin(plugin.clone()));
        }
        if let Ok(backend) = inverse::backend(name) {
            return Ok(Self::BuiltIn(backend));
        }
        let mut names = Vec::from_iter(inverse::backends().iter().map(|backend| backend.name()));
        names.extend(plugins.iter().map(|plugin| plugin.name()));
        let names = names.join(", ");
        Err(Failure::usage(format_args!(
            "--backend: {name:?} is not a backend; choose from {names}"
        )))
    }

    pub(crate) fn backend(&self) -> &dyn Backend {
        match self {
            Self::BuiltIn(backend) => *backend,
            Self::Plugin(plugin) => &**plugin,
        }
    }
}

pub(crate) struct Lineup(Vec<Member>);

impl Lineup {
    /// `asked` is what `--backend` gave. If it names one of `own`, only what it names is run. In a
    /// comparison, each function brings Euclid's algorithm in its language. The plug-ins are started.
    pub(crate) fn new(asked: &[String], own: &[Arc<Plugin>], role: Role) -> Result<Self> {
        for (place, plugin) in own.iter().enumerate() {
            if own[..place].iter().any(|earlier| earlier.is_called(plugin.name())) {
                return Err(Failure::usage(format_args!(
                    "two plug-ins are called {}; give each its own name, with --plugin NAME=COMMAND",
                    plugin.name()
                )));
            }
        }
        let mut euclids = Vec::new();
        if role == Role::Compared {
            for plugin in own {
                euclids.extend(plugin.euclid().map(|euclid| (plugin.name(), Arc::new(euclid))));
            }
        }
        let mut known = own.to_vec();
        known.extend(euclids.iter().map(|(_, euclid)| euclid.clone()));

        let mut lineup = Self(Vec::new());
        for name in asked {
            lineup.0.push(Member::called(name, &known)?);
        }
        if asked.is_empty() {
            lineup.0.extend(inverse::backends().iter().copied().map(Member::BuiltIn));
        }
        let mut left_out = Vec::from_iter(own.iter().map(|plugin| plugin.name()));
        left_out.retain(|name| lineup.plugin(name).is_none());
        if left_out.len() == own.len() {
            lineup.0.extend(own.iter().cloned().map(Member::Plugin));
        } else if !left_out.is_empty() {
            terminal::note(format_args!("--backend leaves out {}", listed(&left_out, "and")));
        }
        for (function, euclid) in euclids {
            if lineup.plugin(function).is_some() && lineup.plugin(euclid.name()).is_none() {
                lineup.0.push(Member::Plugin(euclid));
            }
        }
        for plugin in lineup.plugins() {
            plugin.start()?;
        }
        Ok(lineup)
    }

    /// Runs a test of the backends. If a plug-in turns out to be unable to start, the result is dropped.
    pub(crate) fn run<T>(&self, test: impl FnOnce() -> rsalab::Result<T>) -> Result<T> {
        let result = test()?;
        for plugin in self.plugins() {
            plugin.check_started()?;
        }
        Ok(result)
    }

    pub(crate) fn backends(&self) -> Vec<&dyn Backend> {
        self.0.iter().map(Member::backend).collect()
    }

    pub(crate) fn plugins(&self) -> impl Iterator<Item = &Plugin> {
        self.0.iter().filter_map(|member| {
            if let Member::Plugin(plugin) = member { Some(&**plugin) } else { None }
        })
    }

    /// The plug-in that a result is about. Results have only the backend's name.
    pub(crate) fn plugin(&self, name: &str) -> Option<&Plugin> {
        self.plugins().find(|plugin| plugin.name() == name)
    }

    /// A line with the command that gives one pair to one backend.
    pub(crate) fn repeating(&self, name: &str, e: &BigUint, n: &BigUint) -> String {
        let flag = self.plugin(name).map_or_else(|| format!("--backend {name}"), Plugin::flag);
        format!("to give it this pair alone, run: rsalab inverse {e} {n} {flag}")
    }

    /// Fails if any backend failed `what`, if a plug-in passed nothing, or if no backend passed. Each
    /// result is a backend's name with a status, and a backend may have several.
    pub(crate) fn verdict<'a>(
        &self,
        what: &str,
        results: impl Iterator<Item = (&'a String, &'a Status)>,
    ) -> Result {
        let results: Vec<_> = results.collect();
        let is_unproven = |(name, _): &&(&String, &Status)| {
            self.plugin(name).is_some() && !results.contains(&(name, &Status::Passed))
        };
        if results.iter().any(|(_, status)| matches!(status, Status::Failed(_))) {
            Err(Failure::new(format_args!("a backend failed {what}")))
        } else if let Some((name, _)) = results.iter().find(is_unproven) {
            Err(Failure::new(format_args!(
                "{name} did not pass: it declined too much to be judged"
            )))
        } else if results.iter().any(|(_, status)| **status == Status::Passed) {
            Ok(())
        } else {
            Err(Failure::new("no backend passed: every one was skipped")
                .hint("add a general one, such as --backend euclid, or use a smaller key"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_failure_outweighs_any_passes() {
        let lineup = Lineup::new(&[], &[], Role::Tested).unwrap();
        let names = ["a", "b"].map(String::from);
        let (failed, skipped) = (Status::Failed(String::new()), Status::Skipped(String::new()));
        let verdict = |other| lineup.verdict("", names.iter().zip([&Status::Passed, other]));
        assert!(verdict(&skipped).is_ok() && verdict(&failed).is_err());
    }
}
