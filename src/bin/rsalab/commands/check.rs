use rsalab::check::Conformance;
use rsalab::present::{check as report, verdicts};

use crate::args::{self, BackendList, SeedFlags};
use crate::failure::Result;
use crate::io::{output, progress, terminal};
use crate::lineup::Lineup;
use crate::plugin::Role;
use crate::render::{aligned, with_notes};

/// Test backends on thousands of edge cases, and find the smallest pair that each gets wrong
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab check
  rsalab check --backend plugin --plugin mine.py:inverse
  rsalab check --backend plugin --plugin mine.js:inverse --all-operands
  rsalab check --backend mine --plugin mine=./mine --seconds 60")]
#[command(mut_arg("seed", |arg| arg.help("Decide the pairs that --seconds adds, to repeat a run")))]
pub(crate) struct Check {
    #[command(flatten)]
    backends: BackendList,
    /// After the fixed cases, go on for N seconds with more pairs, to find rare bugs
    #[arg(long, value_name = "N", value_parser = args::small())]
    seconds: Option<u32>,
    /// Also give an e that is negative, 0, 1, or n and above. Without this, a backend gets only 2 ≤ e < n
    #[arg(long)]
    all_operands: bool,
    #[command(flatten)]
    seed: SeedFlags,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Check {
    pub(crate) fn run(self) -> Result {
        let lineup = self.backends.lineup(Role::Tested)?;
        let seconds = self.seconds.unwrap_or(0);
        let check = rsalab::check::Check::new()
            .backends(&lineup.backends())
            .seconds(seconds.into())
            .all_operands(self.all_operands)
            .seed(self.seed.get());
        let results = lineup.run(|| {
            progress::counted("Checking pairs", |counter| {
                let mut is_in_extra_time = false;
                check.run_counting(&mut |pairs, fixed, spent| {
                    if pairs <= fixed {
                        return counter.count(pairs, fixed);
                    }
                    if !is_in_extra_time {
                        is_in_extra_time = true;
                        counter.restart(format!("Checking for {seconds} s more"));
                    }
                    counter.count(spent.as_secs() as usize, seconds as usize);
                })
            })
        })?;
        if self.json {
            output::print(report::json(&results))?;
        } else {
            let mut notes = Vec::new();
            if results.iter().any(|result| result.declined > 0) {
                notes.push(verdicts::DECLINED.to_owned());
            }
            notes.extend(results.iter().filter_map(|result| self.note(result, &lineup)));
            output::print(with_notes(aligned(&report::table(&results)), notes))?;
        }
        terminal::say("");
        if let Some(most) =
            results.iter().max_by_key(|result| result.extra_cases).filter(|_| seconds > 0)
        {
            let seed =
                self.seed_flag(most).map(|flag| format!(", with {flag}")).unwrap_or_default();
            terminal::prose(format_args!(
                "After the fixed cases, {} more pairs were tried{seed}.",
                most.extra_cases
            ));
        }
        let more = if seconds == 0 { " To try more, add --seconds 60." } else { "" };
        let operands = " Nor was any e outside 2 ≤ e < n given; for those, add --all-operands.";
        let operands = if self.all_operands { "" } else { operands };
        terminal::prose(report::not_covered(&results) + more + operands);
        lineup.verdict("the check", results.iter().map(|result| (&result.backend, &result.status)))
    }

    /// Why a backend did not pass, and how to see that again.
    fn note(&self, result: &Conformance, lineup: &Lineup) -> Option<String> {
        let mut lines = vec![report::note(result)?];
        if let Some(example) = &result.counterexample {
            lines.extend(self.seed_flag(result).map(|flag| {
                format!("it was found after {} more pairs, with {flag}", result.extra_cases)
            }));
            // `inverse` reduces e first, so it cannot repeat every pair.
            let is_reduced = example.operand == example.e.clone().into() && example.e.bits() >= 2;
            lines.push(if is_reduced {
                lineup.repeating(&result.backend, &example.e, &example.n)
            } else {
                "this e is outside 2 ≤ e < n; to take it, first reduce e modulo n, to \
                 between 0 and n − 1"
                    .into()
            });
        }
        Some(lines.join("\n  "))
    }

    /// The flag that repeats the pairs after the fixed cases, if there were any.
    fn seed_flag(&self, result: &Conformance) -> Option<String> {
        let chosen = result.seed.as_ref().map(|seed| format!("--seed {seed}"));
        chosen.or_else(|| self.seed.flag()).filter(|_| result.extra_cases > 0)
    }
}
