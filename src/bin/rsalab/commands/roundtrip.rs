use rsalab::explain::Detail;
use rsalab::present::summary::totient_name;
use rsalab::present::tables;
use rsalab::roundtrip::{Outcome, RoundTrip};
use rsalab::{Exponent, KeyGen, PrivateKey, Totient, inverse};
use serde_json::json;

use crate::args::{self, BackendList, Budget, SeedFlags, Unlock};
use crate::failure::{Result, verdict};
use crate::io::input::Input;
use crate::io::{output, progress, terminal};
use crate::render::{aligned, json};

/// Validate backends by encrypting and decrypting with the d that each derives
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab roundtrip
  rsalab roundtrip --bits 16 --seed class      tries every message
  rsalab roundtrip --key demo.pem --backend euclid,fraction --json")]
pub(crate) struct Roundtrip {
    /// Take the primes and e from this private key, instead of generating them
    #[arg(
        short,
        long,
        value_name = "FILE",
        value_hint = clap::ValueHint::FilePath,
        conflicts_with_all = ["bits", "exponent", "seed", "seed_hex"]
    )]
    key: Option<Input>,
    #[command(flatten)]
    unlock: Unlock,
    /// The size of the key to generate
    #[arg(long, default_value = "2048", value_parser = args::bits())]
    bits: u32,
    /// Its public exponent: `smallest`, or an odd number
    #[arg(
        short,
        long,
        value_name = "E",
        default_value = "smallest",
        value_parser = args::exponent()
    )]
    exponent: Exponent,
    #[command(flatten)]
    seed: SeedFlags,
    #[command(flatten)]
    backends: BackendList,
    /// The modulus in which d inverts e
    #[arg(long, default_value = "lambda", value_parser = args::totient())]
    totient: Totient,
    #[command(flatten)]
    budget: Budget,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Roundtrip {
    pub(crate) fn run(self) -> Result {
        let key = self.key()?;
        let trip = RoundTrip::new()
            .backends(&self.backends.get())
            .totient(self.totient)
            .max_steps(self.budget.max_steps);
        let outcomes = progress::spinner("Encrypting and decrypting", || trip.run(&key))?;

        let (bits, e) = (key.public_key().bits(), key.public_key().e());
        if self.json {
            let result = |outcome: &Outcome| {
                json!({
                    "backend": outcome.backend,
                    "status": outcome.status.to_string(),
                    "reason": outcome.status.reason(),
                    "steps": outcome.steps,
                    "messages": outcome.messages,
                })
            };
            let results: Vec<_> = outcomes.iter().map(result).collect();
            output::print(json::pretty(&json!({
                "bits": bits,
                "e": e.to_string(),
                "totient": self.totient.to_string(),
                "results": results,
            })))?;
        } else {
            terminal::say(format_args!(
                "{bits}-bit RSA key: e = {}, totient {}",
                Detail::Short.text(e),
                totient_name(self.totient)
            ));
            output::print(aligned(&tables::round_trip(&outcomes)))?;
        }
        verdict("the round trip", outcomes.iter().map(|outcome| &outcome.status))
    }

    fn key(&self) -> Result<PrivateKey> {
        if let Some(file) = &self.key {
            return self.unlock.source(file).private_key();
        }
        // Only the primes and e are used, so any backend that always finishes will do.
        let keygen = KeyGen::new()
            .bits(self.bits)
            .exponent(self.exponent.clone())
            .seed(self.seed.get())
            .backend(inverse::backend("lehmer")?);
        Ok(progress::spinner("Searching for primes", || keygen.generate())?.key)
    }
}
