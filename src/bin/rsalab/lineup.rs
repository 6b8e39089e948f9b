//! The backends that a command tests or times, and the exit code that their results earn.

use rsalab::BigUint;
use rsalab::inverse::{self, Backend};
use rsalab::present::listed;
use rsalab::roundtrip::Status;

use crate::failure::{Failure, Result};
use crate::io::terminal;
use crate::plugin::Plugin;

pub(crate) struct Lineup {
    /// Each is the name of a built-in backend or of one of `plugins`.
    names: Vec<String>,
    plugins: Vec<Plugin>,
}

impl Lineup {
    /// `asked` is what `--backend` gave. If it names a plug-in, only what it names is run. Each of
    /// `euclids` runs if it is named, or if a function in its language runs.
    pub(crate) fn new(
        asked: &[String],
        mut plugins: Vec<Plugin>,
        euclids: Vec<Plugin>,
    ) -> Result<Self> {
        let own: Vec<_> = plugins.iter().map(|plugin| plugin.name().to_owned()).collect();
        for euclid in euclids {
            if !plugins.iter().any(|it| it.is_called(euclid.name())) {
                plugins.push(euclid);
            }
        }
        let find_own = |name: &str| plugins.iter().position(|it| it.is_called(name));
        if let Some((_, name)) = own.iter().enumerate().find(|(i, name)| find_own(name) != Some(*i))
        {
            return Err(Failure::usage(format_args!(
                "two plug-ins are called {name}; give each its own name, with --plugin NAME=COMMAND"
            )));
        }
        let built_in = || inverse::backends().iter().map(|backend| backend.name().to_owned());
        let resolve = |name: &String| match (find_own(name), inverse::backend(name)) {
            (Some(i), _) => Ok(plugins[i].name().to_owned()),
            (_, Ok(backend)) => Ok(backend.name().to_owned()),
            _ => Err(Failure::usage(format_args!(
                "--backend: {name:?} is not a backend; choose from {}",
                Vec::from_iter(built_in().chain(own.clone())).join(", ")
            ))),
        };
        let mut names: Vec<_> = asked.iter().map(resolve).collect::<Result<_>>()?;
        if names.is_empty() {
            names.extend(built_in());
        }
        if !names.iter().any(|name| own.contains(name)) {
            names.extend(own.clone());
        }
        let left_out = Vec::from_iter(own.iter().filter(|name| !names.contains(name)));
        if !left_out.is_empty() {
            terminal::note(format_args!("--backend leaves out {}", listed(&left_out, "and")));
        }
        for plugin in &plugins {
            let runs =
                |names: &[String], plugin: &Plugin| names.iter().any(|name| name == plugin.name());
            if let Some(euclid) = plugin.euclid().filter(|it| {
                runs(&names, plugin) && !runs(&names, it) && find_own(it.name()).is_some()
            }) {
                names.push(euclid.name().to_owned());
            }
        }
        plugins.retain(|plugin| names.iter().any(|name| name == plugin.name()));
        Ok(Self { names, plugins })
    }

    pub(crate) fn started(self) -> Result<Self> {
        self.plugins.iter().try_for_each(Plugin::start).map(|()| self)
    }

    /// Runs a test of the backends. If a plug-in turns out to be unable to start, the result is dropped.
    pub(crate) fn run<T>(&self, test: impl FnOnce() -> rsalab::Result<T>) -> Result<T> {
        let result = test()?;
        self.plugins.iter().try_for_each(Plugin::check_started).map(|()| result)
    }

    pub(crate) fn backends(&self) -> Vec<&dyn Backend> {
        let find =
            |name: &String| self.plugin(name).map(|it| it as _).or(inverse::backend(name).ok());
        self.names.iter().filter_map(find).collect()
    }

    pub(crate) fn plugins(&self) -> &[Plugin] {
        &self.plugins
    }

    pub(crate) fn plugin(&self, name: &str) -> Option<&Plugin> {
        self.plugins.iter().find(|plugin| plugin.name() == name)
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
        let lineup = Lineup::new(&[], vec![], vec![]).unwrap();
        let (failed, skipped) = (Status::Failed(String::new()), Status::Skipped(String::new()));
        let verdict = |other| lineup.verdict("", lineup.names.iter().zip([&Status::Passed, other]));
        assert!(verdict(&skipped).is_ok() && verdict(&failed).is_err());
    }
}
