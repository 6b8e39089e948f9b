use rsalab::format::KeyFile;
use rsalab::present::export::pretty;
use rsalab::present::{keys, summary};
use rsalab::{Report, Totient};
use serde_json::json;

use crate::args::Unlock;
use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::{output, progress};

/// Show a key's format and numbers, and what is wrong or weak in it; exit 1 if it is invalid
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab inspect demo.pem
  rsalab inspect ~/.ssh/id_rsa.pub --json
  rsalab derive -p 61 -q 53 | rsalab inspect - --show-private")]
pub(crate) struct Inspect {
    /// The key, in any supported format
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: Input,
    #[command(flatten)]
    unlock: Unlock,
    /// Also show d, the primes and the CRT values
    #[arg(long)]
    show_private: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Inspect {
    pub(crate) fn run(self) -> Result {
        let source = self.unlock.source(&self.file);
        let file = source.read()?;
        let report = progress::spinner("Checking the key", || file.inspect());
        output::print(if self.json {
            self.as_json(&file, &report)
        } else {
            let facts = summary::facts(&file, &report, self.show_private);
            facts
                .iter()
                .map(|(label, value)| format!("{label:<13}{value}"))
                .collect::<Vec<_>>()
                .join("\n")
        })?;
        if report.is_valid() {
            return Ok(());
        }
        let hints = Vec::from_iter(keys::repair_advice(&file).map(|advice| source.words(&advice)));
        Err(Failure { hints, ..Failure::new("the key is not valid").about(&self.file) })
    }

    fn as_json(&self, file: &KeyFile, report: &Report) -> String {
        let mut fields = json!({
            "format": file.format().to_string(),
            "description": file.description(),
            "encrypted": file.is_encrypted(),
            "private": file.is_private(),
            "bits": file.n().bits(),
            "fingerprint": file.fingerprint(),
            "comment": file.comment(),
            "valid": report.is_valid(),
            "totients": report.totients.iter().map(Totient::to_string).collect::<Vec<_>>(),
            "problems": report.problems,
            "weaknesses": report.weaknesses,
        });
        for (name, number) in summary::numbers(file, self.show_private) {
            fields[name.to_lowercase()] = number.to_string().into();
        }
        pretty(&fields)
    }
}
