//! The flags that decide which key is made, and the summary that is printed afterwards.

use rsalab::explain::Working;
use rsalab::inverse::Backend;
use rsalab::present::setup::SeedSource;
use rsalab::present::{DEFAULT, summary};
use rsalab::solve::{Origin, Solver};
use rsalab::{Advice, Exponent, KeyGen, PrivateKey, Seed, Totient};

use super::{Explain, OneBackend, values};
use crate::io::terminal;

#[derive(clap::Args)]
pub(crate) struct Recipe {
    /// The public exponent: `smallest`, or an odd number
    #[arg(
        short,
        long,
        value_name = "E",
        default_value = "smallest",
        value_parser = values::exponent(),
        allow_negative_numbers = true
    )]
    pub(crate) exponent: Exponent,
    #[command(flatten)]
    backend: OneBackend,
    /// The totient modulo which d is the inverse of e [default: lambda]
    #[arg(long, value_parser = values::totient())]
    pub(crate) totient: Option<Totient>,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    pub(crate) explain: Explain,
}

impl Recipe {
    pub(crate) fn keygen(&self) -> KeyGen<'_> {
        KeyGen::new()
            .exponent(self.exponent.clone())
            .backend(self.backend())
            .totient(self.totient.unwrap_or_default())
            .max_steps(self.budget.max_steps)
    }

    pub(crate) fn solver(&self) -> Solver<'_> {
        Solver::new()
            .backend(self.backend.chosen())
            .totient(self.totient)
            .max_steps(self.budget.max_steps)
    }

    /// The totient and the backend that `keygen` uses, for a summary.
    pub(crate) fn method(&self) -> String {
        summary::method(self.totient.unwrap_or_default(), self.backend().name())
    }

    /// Prints the working if it was asked for, the summary, and the notices.
    pub(crate) fn report(&self, key: &PrivateKey, origin: &Origin, working: &Working) {
        self.explain.show_steps(working);
        terminal::say(summary::made(key, self.exponent.fixed(), origin));
        let (backend, totient) = match origin {
            Origin::Derived { backend, totient, .. } => (Some(&**backend), Some(*totient)),
            _ => (None, self.totient),
        };
        for line in summary::answer(key, self.exponent.fixed(), totient) {
            terminal::say(line);
        }
        let names_euclid =
            working.advised_notices().any(|(_, advice)| advice == Some(&Advice::UseEuclid));
        if self.explain.is_on()
            && !names_euclid
            && self.backend.chosen().is_none()
            && backend == Some(DEFAULT.name())
        {
            terminal::note(
                "for d by the textbook's method, with division lines, add --backend euclid",
            );
        }
        terminal::notices(working);
    }

    /// Where the d of a generated key came from.
    pub(crate) fn origin(&self, steps: Option<u64>) -> Origin {
        summary::derived(self.backend(), self.totient.unwrap_or_default(), steps)
    }

    fn backend(&self) -> &dyn Backend {
        self.backend.chosen().unwrap_or(DEFAULT)
    }
}

#[derive(clap::Args)]
pub(crate) struct Budget {
    /// Stop a backend that searches after N steps [default: about one second of work]
    #[arg(long, value_name = "N", value_parser = values::steps())]
    pub(crate) max_steps: Option<u64>,
}

#[derive(clap::Args)]
pub(crate) struct SeedFlags {
    /// Make the result reproducible from this text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    seed: Option<String>,
    /// Like --seed, but from 16 or more bytes in hex
    #[arg(long, value_name = "HEX", value_parser = values::hex_seed(), conflicts_with = "seed")]
    seed_hex: Option<values::HexSeed>,
}

impl SeedFlags {
    fn warn_if_empty(&self) {
        if self.seed.as_deref() == Some("") {
            terminal::warn(
                "the seed is empty, which is what an unset variable gives; everyone who \
                 uses the empty seed gets the same result",
            );
        }
    }

    pub(crate) fn get(&self) -> Option<Seed> {
        self.warn_if_empty();
        match (&self.seed, &self.seed_hex) {
            (Some(text), _) => Some(Seed::from_text(text)),
            (None, Some(hex)) => Some(hex.seed.clone()),
            (None, None) => None,
        }
    }

    /// The seed that was given, or else a new one. An export names it, so that its run can be repeated.
    pub(crate) fn or_random(&self) -> rsalab::Result<SeedSource> {
        self.warn_if_empty();
        match (&self.seed, &self.seed_hex) {
            (Some(text), _) => Ok(SeedSource::Text(text.clone())),
            (None, Some(hex)) => Ok(SeedSource::Hex(hex.digits.to_string())),
            (None, None) => SeedSource::random(),
        }
    }

    /// How to give this seed again.
    pub(crate) fn flag(&self) -> Option<String> {
        match (&self.seed, &self.seed_hex) {
            (Some(text), _) => Some(format!("--seed {}", terminal::quoted(text))),
            (None, Some(hex)) => Some(format!("--seed-hex {}", *hex.digits)),
            (None, None) => None,
        }
    }
}
