use rsalab::present::export::pretty;
use rsalab::present::{answer, power};
use rsalab::{BigInt, BigUint, textbook};
use serde_json::json;

use crate::args::{self, Explain, OneAnswer};
use crate::failure::Result;
use crate::io::{output, progress, terminal};

/// Compute B to the power X, modulo any N
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  rsalab power 3 200 53
  rsalab power 7 560 561 --explain
  rsalab power 65 17 3233 --explain --squares --answer 887
  rsalab power 5 -3 26 --json"
)]
pub(crate) struct Power {
    /// The base, which may be negative
    #[arg(value_parser = args::signed(), allow_hyphen_values = true)]
    b: BigInt,
    /// The exponent; a negative one raises the inverse of B
    #[arg(value_parser = args::signed(), allow_hyphen_values = true)]
    x: BigInt,
    /// The modulus
    #[arg(value_parser = args::number())]
    n: BigUint,
    #[command(flatten)]
    answer: OneAnswer,
    #[command(flatten)]
    explain: Explain,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Power {
    pub(crate) fn run(self) -> Result {
        let Self { b, x, n, .. } = &self;
        let (power, verdict) = self.explain.around(|working| {
            let power = match power::warning(x, n) {
                None => progress::spinner("Squaring", || textbook::power(b, x, n, working))?,
                Some(warning) => {
                    terminal::note(format_args!("{warning}; Ctrl-C stops it"));
                    progress::bar("Squaring", x.bits(), |bar| {
                        power::watched(b, x, n, working, &|| bar.inc(1))
                    })?
                }
            };
            let verdict = self.answer.mark(|own| answer::power(b, x, n, &power, own));
            Result::Ok((power, verdict))
        })?;
        output::print(if self.json {
            pretty(&json!({
                "base": b.to_string(),
                "exponent": x.to_string(),
                "n": n.to_string(),
                "power": power.to_string(),
            }))
        } else {
            power.to_string()
        })?;
        verdict.exit()
    }
}
