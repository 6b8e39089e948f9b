use rsalab::Exponent;
use rsalab::explain::{Detail, Style};
use rsalab::present::{leakage as report, plot};

use crate::args::{self, BackendList, PlotFile, SeedFlags};
use crate::failure::Result;
use crate::io::{output, progress, terminal};
use crate::plugin::Role;

/// Measure whether a backend's time depends on the secret totient
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab leakage
  rsalab leakage --backend fraction,safegcd --plot times.svg
  rsalab leakage --control      random against random, which should show nothing")]
#[command(mut_arg("seed", |arg| arg.help("Make the inputs reproducible from this text. The timings still vary")))]
pub(crate) struct Leakage {
    /// The size of the key whose totient is the fixed input
    #[arg(long, value_name = "N", default_value = "2048", value_parser = args::bits())]
    bits: u32,
    /// The public exponent: an odd number, or `smallest`
    #[arg(short, long, value_name = "E", default_value = "65537", value_parser = args::exponent())]
    exponent: Exponent,
    #[command(flatten)]
    backends: BackendList,
    #[command(flatten)]
    seed: SeedFlags,
    /// Make both sets of totients random. No leak should then be found
    #[arg(long)]
    control: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print a Markdown table
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
    #[command(flatten)]
    plot: PlotFile,
}

impl Leakage {
    pub(crate) fn run(self) -> Result {
        let lineup = self.backends.lineup(Role::Timed)?;
        let plot_file = self.plot.open()?;
        let leakage = rsalab::leakage::Leakage::new()
            .bits(self.bits)
            .exponent(self.exponent.clone())
            .seed(self.seed.get())
            .backends(&lineup.backends())
            .control(self.control);
        let rows = lineup.run(|| progress::spinner("Timing the backends", || leakage.run()))?;

        let first = if self.control { "random totients" } else { "one fixed totient" };
        terminal::say(format_args!(
            "{first} against random ones, {} bits, e = {}; a t above 10 is a leak",
            self.bits,
            Detail::Short.text(&self.exponent)
        ));
        let style = if self.markdown { Style::Markdown } else { Style::Text };
        output::print(if self.json {
            report::json(&rows, self.bits, &self.exponent)
        } else {
            report::table(&rows).render(style, Detail::Full)
        })?;
        for note in report::notes(&rows) {
            terminal::note(note);
        }
        plot_file.write(|| plot::distributions(&rows, first))?;
        lineup.verdict(
            "to give the right inverses",
            rows.iter().map(|row| (&row.backend, &row.status)),
        )
    }
}
