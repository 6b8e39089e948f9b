//! The flags that decide which key is made, and how its making is reported.

use rsalab::inverse::{self, Inverter};
use rsalab::{Exponent, Generated, KeyGen, PublicKey, Seed, Totient};

use super::{BackendRef, values};
use crate::failure::Result;
use crate::io::terminal;
use crate::render::{Detail, explain, plural, totient_name};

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
    /// The method that derives d [default: fraction]
    #[arg(long, value_name = "NAME", value_parser = values::backend())]
    backend: Option<BackendRef>,
    /// The modulus in which d inverts e [default: lambda]
    #[arg(long, value_parser = values::totient())]
    totient: Option<Totient>,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    pub(crate) explain: Explain,
}

impl Recipe {
    pub(crate) fn keygen(&self) -> Result<KeyGen<'static>> {
        Ok(KeyGen::new()
            .exponent(self.exponent.clone())
            .backend(self.backend()?)
            .totient(self.totient())
            .max_steps(self.budget.max_steps))
    }

    /// Whether the user said anything about how d is to be derived.
    pub(crate) fn chooses_d(&self) -> bool {
        self.backend.is_some() || self.totient.is_some()
    }

    /// Prints the working, if it was asked for, and the summary.
    pub(crate) fn report(&self, generated: &Generated) -> Result {
        if let Some(detail) = self.explain.detail() {
            let inverter = Inverter::new(self.backend()?).max_steps(self.budget.max_steps);
            terminal::say(explain::derivation(
                &generated.key,
                &self.exponent,
                self.totient(),
                (self.backend()?.name(), inverter),
                detail,
            )?);
        }
        let steps =
            generated.steps.map_or("steps not counted".to_owned(), |steps| plural(steps, "step"));
        Self::summarise(generated.key.public_key(), &format!("{}, {steps}", self.method()?));
        Ok(())
    }

    /// The totient and the backend, for a summary.
    pub(crate) fn method(&self) -> Result<String> {
        Ok(format!("totient {}, backend {}", totient_name(self.totient()), self.backend()?.name()))
    }

    pub(crate) fn summarise(key: &PublicKey, source_of_d: &str) {
        terminal::say(format_args!(
            "{}-bit RSA key: e = {}, {source_of_d}",
            key.bits(),
            Detail::Short.text(key.e())
        ));
        Self::caution(key.bits(), key.e().bits() <= 16);
    }

    pub(crate) fn caution(bits: u32, small_e: bool) {
        if bits < 2048 {
            terminal::note("a key below 2048 bits is a toy: use it only to learn or to test");
        }
        if small_e {
            let size = if bits <= 16 { " with a larger key" } else { "" };
            terminal::note(format_args!(
                "some software insists on e = 65537; for that, use -e 65537{size}"
            ));
        }
    }

    fn backend(&self) -> Result<BackendRef> {
        Ok(self.backend.map_or_else(|| inverse::backend("fraction"), Ok)?)
    }

    fn totient(&self) -> Totient {
        self.totient.unwrap_or_default()
    }
}

#[derive(clap::Args)]
pub(crate) struct Budget {
    /// Stop a linear search after N steps [default: about a second's worth]
    #[arg(long, value_name = "N", value_parser = values::steps())]
    pub(crate) max_steps: Option<u64>,
}

#[derive(clap::Args)]
pub(crate) struct Explain {
    /// Show the working on standard error, private numbers included
    #[arg(long)]
    explain: bool,
    /// Do not shorten long numbers or long traces
    #[arg(long, requires = "explain")]
    full: bool,
}

impl Explain {
    pub(crate) fn detail(&self) -> Option<Detail> {
        self.explain.then_some(Detail::new(self.full))
    }
}

#[derive(clap::Args)]
pub(crate) struct SeedFlags {
    /// Make the result reproducible from this text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    seed: Option<String>,
    /// The same, from 16 or more raw bytes
    #[arg(long, value_name = "HEX", value_parser = values::hex_seed(), conflicts_with = "seed")]
    seed_hex: Option<Seed>,
}

impl SeedFlags {
    pub(crate) fn get(&self) -> Option<Seed> {
        self.seed.as_deref().map(Seed::from_text).or(self.seed_hex.clone())
    }
}
