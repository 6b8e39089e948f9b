use rsalab::Hash;
use rsalab::explain::Detail;
use rsalab::interop::NONE_PASSED;
use rsalab::present::interop as report;
use rsalab::roundtrip::Status;

use crate::args::{self, SeedFlags, Unlock};
use crate::failure::{Failure, Result};
use crate::foreign::{ForeignRsa, Language, Program};
use crate::io::input::Input;
use crate::io::{output, progress, terminal};
use crate::render::{aligned, with_notes};

/// Test your own RSA code, and name the cause of each fault
///
/// Write keygen(), encrypt_text(key, text) and decrypt_text(key, ciphertext) in a Python or JavaScript
/// file. rsalab checks many of its keys, and sends texts through it. The key and the ciphertext may have
/// any form.
///
/// A library can also be tested against rsalab's own RSA, with any of these functions: keygen(bits),
/// encrypt_int, decrypt_int, encrypt_pkcs1, decrypt_pkcs1, encrypt_oaep, decrypt_oaep, sign_pkcs1,
/// verify_pkcs1, sign_pss and verify_pss.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab interop --template python > mine.py
  rsalab interop mine.py
  rsalab interop mine.js --hash sha256 --json
  rsalab interop 'java Mine.java'      any other language, over JSON lines")]
#[command(mut_arg("seed", |arg| arg.help("Change the random bytes in rsalab's inputs")))]
pub(crate) struct Interop {
    /// A file that ends in .py, .js, .cjs or .mjs, or a command that answers JSON lines
    #[arg(value_name = "FILE|COMMAND", required_unless_present = "template", value_hint = clap::ValueHint::FilePath)]
    code: Option<String>,
    /// Print a file to start from
    #[arg(long, value_name = "LANGUAGE", ignore_case = true, exclusive = true)]
    template: Option<Language>,
    /// Demand this hash in OAEP and in signatures [default: find out which one the code uses]
    #[arg(long, value_parser = args::hash())]
    hash: Option<Hash>,
    /// Demand this hash in MGF1, the mask of OAEP and PSS [default: find out]
    #[arg(long, value_name = "HASH", value_parser = args::hash())]
    mgf1_hash: Option<Hash>,
    /// Use only this private key, which is a weaker test
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    key: Option<Input>,
    #[command(flatten)]
    unlock: Unlock,
    /// Run only this function, or only this case of it, and show every byte
    #[arg(long, value_name = "FUNCTION[:CASE]")]
    case: Option<String>,
    #[command(flatten)]
    seed: SeedFlags,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Interop {
    pub(crate) fn run(self) -> Result {
        let Some(code) = &self.code else {
            return output::print(self.template.map_or("", Language::template).trim_end());
        };
        let key =
            self.key.as_ref().map(|file| self.unlock.source(file).private_key()).transpose()?;
        let mut test = rsalab::interop::Interop::new()
            .hash(self.hash)
            .mgf1_hash(self.mgf1_hash)
            .key(key)
            .seed(self.seed.get());
        if let Some(name) = &self.case {
            test = test.case(name);
        }
        let program = match Program::file(code) {
            Some(program) => program,
            None => Program::command(code)?,
        };
        let foreign = ForeignRsa::start(program)?;
        let rows = progress::part_done(|show| {
            test.run_reporting(&foreign, |function, done| show(format!("Testing {function}"), done))
        })?;

        let repeating = |case: &str| self.repeating(case);
        if self.json {
            output::print(report::json(&rows, &repeating))?;
        } else {
            let detail = if self.case.is_some() { Detail::Full } else { Detail::Short };
            let width = terminal::width_of(std::io::stdout());
            let paragraphs = report::paragraphs(&rows, detail, width, &repeating);
            output::print(with_notes(aligned(&report::table(&rows)), paragraphs))?;
        }
        terminal::say("");
        terminal::prose(report::not_covered(&rows, self.key.is_some()));
        if rows.iter().any(|row| matches!(row.status, Status::Failed(_))) {
            Err(Failure::reported())
        } else if rows.iter().all(|row| row.status != Status::Passed) {
            Err(Failure::new(NONE_PASSED)
                .hint("a function that returns nothing is left out, so make one return its result"))
        } else {
            Ok(())
        }
    }

    /// The command that runs one case again.
    fn repeating(&self, case: &str) -> String {
        let flags = [
            self.code.as_deref().map(terminal::quoted),
            self.hash.map(|hash| format!("--hash {}", hash.name())),
            self.mgf1_hash.map(|hash| format!("--mgf1-hash {}", hash.name())),
            self.key.as_ref().map(|key| format!("--key {}", key.argument())),
            self.unlock.flags(),
            self.seed.flag(),
        ];
        format!(
            "rsalab interop {} --case {case}",
            Vec::from_iter(flags.into_iter().flatten()).join(" ")
        )
    }
}
