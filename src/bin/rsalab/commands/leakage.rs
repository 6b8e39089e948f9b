use rsalab::Exponent;
use rsalab::explain::Align::{Left, Right};
use rsalab::explain::{Detail, Style, Table};
use rsalab::inverse::Clock;
use rsalab::leakage::{Row, Timing};
use rsalab::present::export::pretty;
use rsalab::present::{plot, summary, tables};
use serde_json::json;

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
        let (lineup, plot_file) = (self.backends.lineup(Role::Timed)?, self.plot.open()?);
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
            self.as_json(&rows)
        } else {
            table(&rows).render(style, Detail::Full)
        })?;
        for row in &rows {
            match row.timing.as_ref().map(|timing| timing.clock) {
                Some(Clock::Own) => {
                    terminal::note(format_args!("{} was timed by its own clock", row.backend))
                }
                Some(Clock::UpperLimit) => {
                    terminal::note(tables::not_timed(&row.backend, "judged"))
                }
                _ => {}
            }
        }
        plot_file.write(|| plot::distributions(&rows, first))?;
        lineup
            .verdict("to give the right inverses", rows.iter().map(|it| (&it.backend, &it.status)))
    }

    fn as_json(&self, rows: &[Row]) -> String {
        let fields = |row: &Row| {
            let timing = row.timing.as_ref();
            let judged = timing.filter(|timing| timing.clock != Clock::UpperLimit);
            json!({
                "backend": row.backend,
                "status": row.status.to_string(),
                "reason": row.status.reason(),
                "t": timing.map(|timing| (timing.t * 100.0).round() / 100.0),
                "leaks": judged.map(|timing| timing.leaks),
                "distinct_steps": timing.and_then(|timing| timing.distinct_steps),
                "samples": timing.map(Timing::samples),
                "too_few_samples": timing.map(Timing::has_too_few_samples),
                "self_timed": timing.is_some_and(|timing| timing.clock == Clock::Own),
            })
        };
        let rows: Vec<_> = rows.iter().map(fields).collect();
        pretty(&json!({ "bits": self.bits, "e": self.exponent.to_string(), "rows": rows }))
    }
}

fn table(rows: &[Row]) -> Table {
    let mut table =
        Table::new([("backend", Left), ("t", Right), ("step counts", Right), ("verdict", Left)]);
    for Row { backend, status, timing, .. } in rows {
        let Some(timing) = timing else {
            table.row([
                backend,
                "-",
                "-",
                &format!("{status}: {}", status.reason().unwrap_or_default()),
            ]);
            continue;
        };
        let steps = timing.distinct_steps.map_or("-".into(), |count| count.to_string());
        let t =
            if timing.clock == Clock::UpperLimit { "-".into() } else { format!("{:.1}", timing.t) };
        table.row([backend, &t, &steps, &summary::leak(timing)]);
    }
    table
}
