use num_integer::Integer;
use rsalab::explain::Working;
use rsalab::inverse::{InverseError, Inverter, Trace};
use rsalab::present::export::pretty;
use rsalab::present::{TEXTBOOK, answer};
use rsalab::{BigInt, BigUint, Error};
use serde_json::{Value, json};

use crate::args::{self, Budget, LookFlags, OneAnswer, OneBackend};
use crate::failure::{Failure, Result};
use crate::io::{output, progress, terminal};

/// The rows that a trace keeps in JSON without `--full`.
const JSON_ROWS: usize = 50;

/// Compute the inverse of E modulo N
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  rsalab inverse 7 60
  rsalab inverse 17 3120 --explain
  rsalab inverse 17 3120 --answer 367
  rsalab inverse 7 60 --backend stein --trace
  rsalab inverse -11 2^61-1 --trace --style latex
  rsalab inverse 65537 0xffff_ffff_ffff_fffe --backend fraction --json"
)]
#[command(group(clap::ArgGroup::new("steps").args(["trace", "explain"]).multiple(true)))]
#[command(mut_arg("full", |arg| arg.requires("steps")))]
#[command(mut_arg("style", |arg| arg.requires("steps")))]
#[command(mut_arg("backend", |arg| arg.help("The method [default: euclid]")))]
pub(crate) struct Inverse {
    /// The number to invert, which may be negative
    #[arg(value_parser = args::signed(), allow_hyphen_values = true)]
    e: BigInt,
    /// The modulus
    #[arg(value_parser = args::number())]
    n: BigUint,
    #[command(flatten)]
    backend: OneBackend,
    #[command(flatten)]
    answer: OneAnswer,
    /// Show the working on standard error; Euclid's is division lines and back-substitution
    #[arg(long)]
    explain: bool,
    /// Show the method's table of steps
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    look: LookFlags,
    #[command(flatten)]
    budget: Budget,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Inverse {
    pub(crate) fn run(self) -> Result {
        let backend = self.backend.chosen().unwrap_or(TEXTBOOK);
        let e = &self.e;
        let n = &self.n;
        let name = backend.name();
        let inverter = Inverter::new(backend).max_steps(self.budget.max_steps);
        let shown = self.trace && !self.json;
        let mut by_hand = self.look.working(self.explain);
        let mut table = Working::new(self.look.max_rows());
        let outcome = progress::spinner("Searching", || {
            let explained = (self.explain || !shown).then(|| inverter.by_hand(e, n, &mut by_hand));
            explained.filter(|_| !shown).unwrap_or_else(|| inverter.explain(e, n, &mut table))
        });
        let mark = |right: &rsalab::inverse::Inverse| {
            self.answer.mark(|own| answer::inverse(e, n, &right.d, own))
        };
        let verdict = outcome.as_ref().map(mark).unwrap_or_default();
        // The steps show how far a method got, even if that was not to an inverse.
        terminal::show(&by_hand, self.look.style, self.look.detail());
        if !table.sections().is_empty() {
            let width = terminal::width_of(std::io::stdout());
            output::print(table.render_within(width, self.look.style, self.look.detail()))?;
        }
        terminal::notices(if shown { &table } else { &by_hand });
        let answer = outcome.map_err(|cause| self.failure(cause).about(name))?;
        if !self.json {
            return if shown { Ok(()) } else { output::print(answer.d) }.and(verdict.exit());
        }

        let mut fields = json!({
            "backend": name,
            "e": e.to_string(),
            "n": n.to_string(),
            "inverse": answer.d.to_string(),
            "steps": answer.steps,
            "bezout": answer.bezout(e, n).map(|number| number.to_string()),
        });
        if self.trace {
            let reduced = e.mod_floor(&n.clone().into());
            fields["trace"] = trace_json(
                &inverter.trace(reduced.magnitude(), n, self.look.max_rows().max(JSON_ROWS)).1,
            );
        }
        output::print(pretty(&fields)).and(verdict.exit())
    }

    /// A wrong answer is shown whole, beside the right one. The user typed E and N, so neither is a secret.
    fn failure(&self, cause: InverseError) -> Failure {
        let failure = Failure::from(Error::Inverse(cause.clone()));
        let InverseError::Faulty { answer: Some(said), .. } = cause else { return failure };
        failure.hint(match self.e.modinv(&self.n.clone().into()) {
            Some(d) => format!("it answered {said}, and the inverse is {d}"),
            None => format!("it answered {said}, and there is no inverse"),
        })
    }
}

fn trace_json(trace: &Trace) -> Value {
    let rows: Vec<_> = trace.head().iter().chain(trace.tail()).collect();
    json!({
        "columns": trace.columns(),
        "rows": rows,
        "omitted": trace.omitted(),
        "omitted_after": if trace.omitted() > 0 { Some(trace.head().len()) } else { None },
        "closing": trace.closing(),
    })
}
