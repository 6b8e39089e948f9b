use rsalab::format::KeyFile;

use crate::args::{KeyOutput, Unlock};
use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::output::Access;
use crate::io::terminal;

/// Write a key in another format, changing none of its numbers
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab convert demo.pem --format jwk
  rsalab convert demo.pem --public --format openssh
  rsalab convert id_rsa --encrypt -o locked.pem")]
pub(crate) struct Convert {
    /// The key, in any supported format
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: Input,
    #[command(flatten)]
    unlock: Unlock,
    /// Write only the public half
    #[arg(long, conflicts_with_all = ["encrypt", "new_passphrase_file"])]
    public: bool,
    #[command(flatten)]
    output: KeyOutput,
}

impl Convert {
    pub(crate) fn run(self) -> Result {
        let source = self.unlock.source(&self.file);
        // Converting in place is fine with --force, unless it would discard the private half.
        let in_place = self.output.output.as_deref().is_some_and(|path| self.file.is(path));
        let destination = self.output.destination()?;
        let file = source.read()?;
        let private = file.private_numbers().is_some();
        if !in_place || (self.public && private) {
            source.protect(self.output.output.as_deref())?;
        }
        if self.output.encrypts() && !private {
            return Err(Failure::new(
                "this is a public key, and only a private one can be encrypted",
            )
            .about(&self.file));
        }

        // A comment and a `kid` mean different things, so each stays within its own format.
        let comment =
            file.comment().filter(|_| file.format() == self.output.format).unwrap_or_default();
        let writer = |bits| self.output.writer(bits).map(|writer| writer.comment(comment));
        if self.public || !private {
            let key = source.check(&file, KeyFile::public_key)?;
            return destination.write(&writer(key.bits())?.public_key(&key)?, Access::Anyone);
        }
        let key = source.check(&file, KeyFile::private_key)?;
        destination.write(&writer(key.public_key().bits())?.private_key(&key)?, Access::Owner)?;
        if file.is_encrypted() && !self.output.encrypts() {
            terminal::note("the converted key has no passphrase; add --encrypt to give it one");
        }
        Ok(())
    }
}
