use rsalab::present::setup::{PluginSetup, Setup};
use rsalab::present::{compare as report, conclusion, plot};
use rsalab::{Exponent, Totient};

use crate::args::{self, BackendList, Budget, PlotFile, SeedFlags};
use crate::failure::Result;
use crate::io::{output, progress, terminal};
use crate::plugin::{Plugin, Role};
use crate::render::{aligned, with_notes};

/// Time the backends against each other on real keys
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab compare
  rsalab compare -e 3,17,257,65537 --backend euclid,fraction,arazi --plot time.svg
  rsalab compare --bits 512,1024,2048 -e smallest --markdown
  rsalab compare --backend fraction,mine --plugin mine=mine.py:inverse
  rsalab compare --backend arazi,old,new --plugin old=./old --plugin 'new=python3 new.py'")]
#[command(mut_arg("plot", |arg| arg.help("Also draw time against e, or against size if there is \
                                          only one e")))]
pub(crate) struct Compare {
    /// The key sizes
    #[arg(
        long,
        value_name = "A,B,…",
        default_value = "2048",
        value_delimiter = ',',
        value_parser = args::bits()
    )]
    bits: Vec<u32>,
    /// The public exponents: odd numbers, or `smallest`
    #[arg(
        short,
        long,
        value_name = "A,B,…",
        default_value = "3,17,257,65537",
        value_delimiter = ',',
        value_parser = args::exponent()
    )]
    exponent: Vec<Exponent>,
    #[command(flatten)]
    backends: BackendList,
    /// How many keys to generate for each size and e
    #[arg(long, value_name = "N", default_value = "15", value_parser = args::count::<u32>())]
    keys: u32,
    #[command(flatten)]
    seed: SeedFlags,
    /// The totient modulo which d is the inverse of e
    #[arg(long, default_value = "lambda", value_parser = args::totient())]
    totient: Totient,
    #[command(flatten)]
    budget: Budget,
    /// Print JSON
    #[arg(long, group = "style")]
    json: bool,
    /// Print CSV
    #[arg(long, group = "style")]
    csv: bool,
    /// Print a Markdown table
    #[arg(long, group = "style")]
    markdown: bool,
    #[command(flatten)]
    plot: PlotFile,
}

impl Compare {
    pub(crate) fn run(self) -> Result {
        let lineup = self.backends.lineup(Role::Compared)?;
        let plot_file = self.plot.open()?;
        let seed = self.seed.or_random()?;
        let compare = rsalab::compare::Compare::new()
            .bits(&self.bits)
            .exponents(&self.exponent)
            .backends(&lineup.backends())
            .keys(self.keys)
            .seed(seed.seed()?)
            .totient(self.totient)
            .max_steps(self.budget.max_steps);
        let with_pipe =
            |plugin: &Plugin| PluginSetup { pipe_ns: plugin.pipe_nanoseconds(), ..plugin.setup() };
        let (plugins, rows) = lineup.run(|| {
            progress::counted("Timing the backends", |counter| {
                let plugins = lineup.plugins().map(with_pipe).collect();
                Ok((plugins, compare.run_counting(&mut |done, total| counter.count(done, total))?))
            })
        })?;
        let setup = Setup { seed: Some(seed), max_steps: self.budget.max_steps, plugins };

        terminal::prose(report::heading(&rows, self.keys, self.totient));
        output::print(if self.json {
            report::json(&rows, self.keys, self.totient, &setup)
        } else if self.csv {
            report::csv(&rows, &setup)
        } else if self.markdown {
            report::markdown(&rows, self.keys, self.totient, &setup)
        } else {
            with_notes(aligned(&report::table(&rows)), report::notes(&rows))
        })?;
        for note in report::unranked(&rows) {
            terminal::note(note);
        }
        terminal::say("");
        for sentence in conclusion::sentences(&rows, &setup) {
            terminal::prose(sentence);
        }
        plot_file.write(|| plot::times(&rows))?;
        lineup.verdict("the comparison", rows.iter().map(|row| (&row.backend, &row.status)))?;
        for plugin in lineup.plugins() {
            plugin.check_trivial_pair()?;
        }
        Ok(())
    }
}
