use rsalab::explain::escape;
use rsalab::format::KeyFile;
use rsalab::{BigUint, Report, Totient};
use serde_json::json;

use crate::args::Unlock;
use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::{output, progress};
use crate::render::{json, totient_name};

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
            self.as_text(&file, &report)
        })?;
        let failure = Failure::new("the key is not valid").about(&self.file);
        match (report.is_valid(), file.private_numbers()) {
            (true, _) => Ok(()),
            (false, Some(_)) => Err(failure.hint(source.repair_hint())),
            (false, None) => Err(failure),
        }
    }

    fn numbers(&self, file: &KeyFile) -> Vec<(&'static str, BigUint)> {
        let mut numbers = vec![("n", file.n().clone()), ("e", file.e().clone())];
        if let Some(x) = file.private_numbers().filter(|_| self.show_private) {
            numbers.extend([
                ("d", x.d()),
                ("p", x.p()),
                ("q", x.q()),
                ("dP", x.dp()),
                ("dQ", x.dq()),
                ("qInv", x.qinv()),
            ]);
        }
        numbers
    }

    fn as_text(&self, file: &KeyFile, report: &Report) -> String {
        let mut lines = vec![("format", file.description()), ("bits", file.n().bits().to_string())];
        lines.extend(file.fingerprint().map(|fingerprint| ("fingerprint", fingerprint)));
        lines.extend(file.comment().map(|comment| ("comment", escape(comment))));
        lines.extend(
            self.numbers(file).into_iter().map(|(name, number)| (name, number.to_string())),
        );
        if file.private_numbers().is_some() && report.is_valid() {
            let totient = match report.totients[..] {
                [] => "neither λ nor φ: d works, but is not reduced by either".to_owned(),
                [totient] => format!("d was made with {}", totient_name(totient)),
                _ => "lambda (λ) and phi (φ) both give this d".to_owned(),
            };
            lines.push(("totient", totient));
        }
        lines.push(("valid", if report.is_valid() { "yes" } else { "no" }.to_owned()));
        lines.extend(report.problems.iter().map(|problem| ("problem", problem.clone())));
        lines.extend(report.weaknesses.iter().map(|weakness| ("weakness", weakness.clone())));
        lines
            .iter()
            .map(|(label, value)| format!("{label:<13}{value}"))
            .collect::<Vec<_>>()
            .join("\n")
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
        for (name, number) in self.numbers(file) {
            fields[name.to_lowercase()] = number.to_string().into();
        }
        json::pretty(&fields)
    }
}
