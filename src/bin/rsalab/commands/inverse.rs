use rsalab::inverse::Inverter;
use rsalab::{BigUint, Error};
use serde_json::json;

use crate::args::{self, BackendRef, Budget};
use crate::failure::{Failure, Result};
use crate::io::{output, progress};
use crate::render::{Detail, json, plural, trace};

/// Compute the inverse of E modulo N
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  rsalab inverse 7 60
  rsalab inverse 7 60 --backend stein --trace
  rsalab inverse 65537 0xffff_ffff_ffff_fffe --backend fraction --json"
)]
pub(crate) struct Inverse {
    /// The number to invert
    #[arg(value_parser = args::number())]
    e: BigUint,
    /// The modulus
    #[arg(value_parser = args::number())]
    n: BigUint,
    /// The method
    #[arg(long, value_name = "NAME", default_value = "euclid", value_parser = args::backend())]
    backend: BackendRef,
    /// Show the method's table of steps
    #[arg(long)]
    trace: bool,
    /// Do not shorten long numbers or long traces
    #[arg(long, requires = "trace")]
    full: bool,
    #[command(flatten)]
    budget: Budget,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Inverse {
    pub(crate) fn run(self) -> Result {
        let (e, n, name, detail) = (&self.e, &self.n, self.backend.name(), Detail::new(self.full));
        let inverter = Inverter::new(self.backend).max_steps(self.budget.max_steps);
        let (outcome, working) = progress::spinner("Searching", || match self.trace {
            true => {
                let (outcome, working) = inverter.trace(e, n, detail.max_rows());
                (outcome, Some(working))
            }
            false => (inverter.invert(e, n), None),
        });
        // The table shows how far a method got, even if that was not to an inverse.
        if let Some(working) = working
            .as_ref()
            .filter(|working| !self.json && (outcome.is_ok() || !working.head().is_empty()))
        {
            output::print(trace::table(working, name, e, n, detail))?;
        }
        let answer = outcome.map_err(|cause| Failure::from(Error::Inverse(cause)).about(name))?;

        if self.json {
            let mut fields = json!({
                "backend": name,
                "e": e.to_string(),
                "n": n.to_string(),
                "inverse": answer.d.to_string(),
                "steps": answer.steps,
            });
            if let Some(working) = &working {
                fields["trace"] = trace::json(working);
            }
            return output::print(json::pretty(&fields));
        }
        match working {
            None => output::print(answer.d),
            Some(working) => {
                let steps = answer
                    .steps
                    .map(|steps| format!("\n{}", plural(steps, "step")))
                    .unwrap_or_default();
                output::print(format_args!(
                    "\n{}{steps}",
                    trace::conclusion(&working, e, &answer.d, n, detail)
                ))
            }
        }
    }
}
