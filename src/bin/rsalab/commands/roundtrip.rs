use rsalab::explain::Detail;
use rsalab::present::setup::Setup;
use rsalab::present::{GENERAL, roundtrip as report, summary, verdicts};
use rsalab::roundtrip::{Counterexample, Outcome, RoundTrip, Status};
use rsalab::{Exponent, KeyGen, PrivateKey, Seed, Totient};

use crate::args::{self, BackendList, Budget, SeedFlags, Unlock};
use crate::failure::Result;
use crate::io::input::Input;
use crate::io::{output, progress, terminal};
use crate::lineup::Lineup;
use crate::plugin::{Plugin, Role};
use crate::render::{aligned, with_notes};

/// Test backends by encrypting and decrypting with the d that each computes
///
/// By default each backend is tried on about a thousand keys, which are chosen so that the usual
/// bugs must show. With --key, --bits or -e it is tried on one key, which is a weaker test.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab roundtrip
  rsalab roundtrip --backend plugin --plugin mine.py:inverse
  rsalab roundtrip --bits 16 --seed class      one key, and every message
  rsalab roundtrip --key demo.pem --backend euclid,fraction --json")]
pub(crate) struct Roundtrip {
    /// Try only the primes and e of this private key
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
    /// Try only one key, of this size [default with -e: 2048]
    #[arg(long, value_parser = args::bits())]
    bits: Option<u32>,
    /// Try only one key, with this e: `smallest`, or an odd number [default with --bits: smallest]
    #[arg(short, long, value_name = "E", value_parser = args::exponent())]
    exponent: Option<Exponent>,
    #[command(flatten)]
    seed: SeedFlags,
    #[command(flatten)]
    backends: BackendList,
    /// The totient modulo which d is the inverse of e. With many keys, both are tried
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
}

impl Roundtrip {
    pub(crate) fn run(self) -> Result {
        const DOING: &str = "Encrypting and decrypting";
        let is_one_key = self.key.is_some() || self.bits.is_some() || self.exponent.is_some();
        let lineup = self.backends.lineup(if is_one_key { Role::Tried } else { Role::Tested })?;
        let trip = RoundTrip::new()
            .backends(&lineup.backends())
            .totient(self.totient)
            .max_steps(self.budget.max_steps);
        let source = self.seed.or_random()?;
        let seed = source.seed()?;
        let setup = Setup {
            seed: if self.key.is_some() { None } else { Some(source) },
            max_steps: self.budget.max_steps,
            plugins: lineup.plugins().map(Plugin::setup).collect(),
        };
        let (key, heading, table, markdown, outcomes) = if is_one_key {
            let key = self.one_key(seed)?;
            let mut outcomes = lineup.run(|| progress::spinner(DOING, || trip.run(&key)))?;
            let key = key.public_key().clone();
            if self.key.is_some() && !summary::is_classroom(&key) {
                // It would give away the private numbers of someone's own key.
                for outcome in outcomes.iter_mut() {
                    outcome.counterexample = None;
                }
            }
            let totient = summary::totient_name(self.totient);
            let heading = format!("{}, totient {totient}", summary::key(&key));
            let markdown = report::one_key_markdown(&heading, &outcomes, &setup);
            (key, heading, report::one_key(&outcomes), markdown, outcomes)
        } else {
            let trip = trip.seed(seed);
            let spread = lineup.run(|| {
                progress::counted(DOING, |counter| {
                    trip.run_spread_counting(&mut |done, total| counter.count(done, total))
                })
            })?;
            let heading = report::keys_of(&spread);
            let table = report::spread(&spread.outcomes);
            let markdown = report::spread_markdown(&spread, &setup);
            (spread.key, heading, table, markdown, spread.outcomes)
        };
        if self.json {
            output::print(report::json(&key, self.totient, &outcomes, &setup))?;
        } else if self.csv {
            output::print(report::csv(&outcomes))?;
        } else if self.markdown {
            output::print(markdown)?;
        } else {
            terminal::say(heading);
            let mut notes = Vec::new();
            if !is_one_key && outcomes.iter().any(|outcome| outcome.declined > 0) {
                notes.push(verdicts::DECLINED.to_owned());
            }
            for outcome in outcomes.iter().filter(|outcome| outcome.status != Status::Passed) {
                notes.push(note(outcome, &lineup));
            }
            output::print(with_notes(aligned(&table), notes))?;
        }
        terminal::say("");
        terminal::prose(if is_one_key {
            format!("{} To try many, leave out --key, --bits and -e.", report::NOT_IN_ONE_KEY)
        } else {
            report::NOT_IN_SPREAD.to_owned()
        });
        for Outcome { backend, .. } in
            outcomes.iter().filter(|outcome| outcome.status == Status::Passed)
        {
            if let Some(plugin) = lineup.plugin(backend) {
                terminal::say(format_args!(
                    "Next, run: rsalab check --backend {backend} {}",
                    plugin.flag()
                ));
            }
        }
        lineup.verdict(
            "the round trip",
            outcomes.iter().map(|outcome| (&outcome.backend, &outcome.status)),
        )
    }

    fn one_key(&self, seed: Seed) -> Result<PrivateKey> {
        if let Some(file) = &self.key {
            return self.unlock.source(file).private_key();
        }
        // Only the primes and e are used, so any backend that always finishes will do.
        let keygen = KeyGen::new()
            .bits(self.bits.unwrap_or(2048))
            .exponent(self.exponent.clone().unwrap_or_default())
            .seed(seed)
            .backend(GENERAL);
        Ok(progress::spinner("Searching for primes", || keygen.generate())?.key)
    }
}

/// Why a backend did not pass, and how to see that again.
fn note(outcome: &Outcome, lineup: &Lineup) -> String {
    let mut lines = report::note(outcome, Detail::Short);
    if let Some(Counterexample { p, q, e, totient, .. }) = &outcome.counterexample {
        lines.push(lineup.repeating(&outcome.backend, e, &totient.of(p, q)));
    }
    lines.join("\n  ")
}
