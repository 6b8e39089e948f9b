use std::fs;
use std::path::{Path, PathBuf};

use rsalab::explain::{Working, escape};
use rsalab::present::{plural, summary};
use rsalab::{Generated, KeyGen};

use crate::args::{self, KeyOutput, Recipe, SeedFlags};
use crate::failure::{Failure, Result};
use crate::io::output::Existing;
use crate::io::{output, progress, terminal};

/// Generate an RSA key pair
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab keygen -e 65537 -o demo.pem          also writes demo.pub.pem
  rsalab keygen --bits 16 --seed class --explain
  rsalab keygen --format openssh -o id_rsa    also writes id_rsa.pub
  rsalab keygen --count 100 --out-dir keys --seed tests")]
pub(crate) struct Keygen {
    /// The size of the modulus, from 8 to 16384
    #[arg(long, default_value = "2048", value_parser = args::bits())]
    bits: u32,
    #[command(flatten)]
    recipe: Recipe,
    #[command(flatten)]
    seed: SeedFlags,
    /// Use at most N threads; this never changes the key [default: one per core]
    #[arg(long, value_name = "N", value_parser = args::count::<usize>())]
    threads: Option<usize>,
    /// Generate N pairs, named key-0001 and so on
    #[arg(long, value_name = "N", value_parser = args::count::<u64>(), requires = "out_dir")]
    count: Option<u64>,
    /// The directory for those pairs, created if need be
    #[arg(long, value_name = "DIR", conflicts_with_all = ["output", "explain"])]
    out_dir: Option<PathBuf>,
    #[command(flatten)]
    output: KeyOutput,
}

impl Keygen {
    pub(crate) fn run(self) -> Result {
        let keygen = self
            .recipe
            .keygen()
            .bits(self.bits)
            .seed(self.seed.get())
            .threads(self.threads.unwrap_or(0));
        let mut working = self.recipe.explain.working();
        keygen.check()?;
        if let Some(directory) = &self.out_dir {
            return self.batch(&keygen, self.count.unwrap_or(1), directory);
        }
        if let Some(count @ 2..) = self.count {
            terminal::warn(format_args!(
                "making one pair; for {count}, use --out-dir, and neither -o nor --explain"
            ));
        }
        // A seed gives the same bytes again, but a passphrase gets a new salt each time.
        let is_repeatable = self.seed.get().is_some() && !self.output.encrypts();
        let existing = if is_repeatable { Existing::KeepIfSame } else { Existing::Keep };
        let pair = self.output.pair(self.output.output.as_deref(), existing)?;
        let writer = self.output.writer(self.bits)?;
        let Generated { key, steps, .. } =
            progress::spinner("Searching for primes", || keygen.explain(&mut working))?;
        let can_change_e = true;
        summary::cautions(self.bits, key.public_key().e().bits(), can_change_e, &mut working);
        self.recipe.report(&key, &self.recipe.origin(steps), &working);
        pair.write(&writer, &key)?;
        pair.announce();
        Ok(())
    }

    fn batch(&self, keygen: &KeyGen<'_>, count: u64, directory: &Path) -> Result {
        let pair = |number| {
            self.output.pair(Some(&directory.join(self.output.batch_name(number))), Existing::Keep)
        };
        let unwritable = |error| output::unwritable(directory.display(), &error);
        if directory.is_file() {
            return Err(Failure::new("--out-dir must name a directory, and this is a file")
                .about(directory.display()));
        }
        let writer = self.output.writer(self.bits)?;
        fs::create_dir_all(directory).map_err(unwritable)?;
        // One pass over the directory finds any clash, however large the count.
        for entry in fs::read_dir(directory).map_err(unwritable)? {
            let entry = entry.map_err(unwritable)?;
            if !self.output.force && self.output.batch_includes(count, entry.file_name().as_ref()) {
                return Err(
                    output::already_exists("the file already exists").about(entry.path().display())
                );
            }
        }
        pair(1)?;

        progress::bar("Generating keys", count, |bar| {
            keygen.generate_batch(count, |number, Generated { key, .. }| {
                pair(number)?.write(&writer, &key).map(|()| bar.inc(1))
            })
        })?;
        let written = format!(
            "wrote {} of {} bits to {}: e = {}, {}, round trip passed",
            plural(count, "key pair"),
            self.bits,
            directory.display(),
            self.recipe.exponent,
            self.recipe.method()
        );
        terminal::say(escape(&written));
        let mut notices = Working::notices_only();
        summary::remark_on(self.recipe.exponent.fixed(), &mut notices);
        // The smallest e is always short.
        let e_bits = self.recipe.exponent.fixed().map_or(0, |e| e.bits());
        let can_change_e = true;
        summary::cautions(self.bits, e_bits, can_change_e, &mut notices);
        terminal::notices(&notices);
        Ok(())
    }
}
