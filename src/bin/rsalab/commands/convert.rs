use std::collections::HashSet;

use rsalab::format::{Format, KeyFile, KeyReader, Wanted, jwk_set};
use rsalab::present::{keys, writing};
use rsalab::{Error, PublicKey, Zeroizing};

use crate::args::{KeyOutput, KeySource, Unlock};
use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::output::Access;
use crate::io::replaced::Replaced;
use crate::io::terminal;

const MAX_REPAIRED: usize = 100;

/// Write a key in another format, or repair a damaged one
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rsalab convert demo.pem --format jwk --kid thumbprint --alg RS256 --use sig
  rsalab convert demo.pem --public --format openssh
  rsalab convert old.pem new.pem --public --format jwks --kid thumbprint
  rsalab convert id_rsa --encrypt -o locked.pem
  rsalab convert damaged.pem --repair -o whole.pem")]
pub(crate) struct Convert {
    /// The key, in any supported format; with --format jwks, any number of them
    #[arg(value_name = "FILE", required = true, value_hint = clap::ValueHint::FilePath)]
    files: Vec<Input>,
    #[command(flatten)]
    unlock: Unlock,
    /// Write only the public half
    #[arg(long, conflicts_with_all = ["encrypt", "new_passphrase_file"])]
    public: bool,
    /// Rebuild an invalid private key from whichever of its numbers agree
    #[arg(long)]
    repair: bool,
    #[command(flatten)]
    output: KeyOutput,
}

impl Convert {
    pub(crate) fn run(self) -> Result {
        let as_set = self.output.format() == Format::Jwks;
        if self.files.len() > 1 && !as_set {
            return Err(Failure::usage("only a JWK set holds several keys")
                .hint("add --format jwks, or name the output with -o"));
        }
        let destination = self.output.destination()?;
        let mut keys = Vec::new();
        let mut access = Access::Anyone;
        let mut kids = HashSet::new();
        let mut replaced = Replaced::at(&destination);
        for input in &self.files {
            let source = self.unlock.source(input);
            let contents = source.read_keys(if as_set { Wanted::All } else { Wanted::One })?;
            let mut members = Vec::new();
            if self.repair && contents.keys.len() > MAX_REPAIRED {
                return Err(Failure::new(format!(
                    "--repair takes at most {MAX_REPAIRED} keys from one file, since \
                     each may take a second"
                ))
                .about(input)
                .hint("choose one key with --select"));
            }
            for file in contents.keys {
                let path = self.output.output.as_deref();
                let writes_private = file.is_private() && !self.public;
                // A key may replace its own file, unless a private key would become a public one.
                if !path.is_some_and(|path| input.is(path)) || file.is_private() != writes_private {
                    source.protect_by_name(path)?;
                }
                match replaced.as_mut().and_then(|replaced| replaced.receive(&file, writes_private))
                {
                    _ if !writes_private || access == Access::Owner => {}
                    Some(old)
                        if old.is_private() && (self.output.encrypts() || !old.is_encrypted()) =>
                    {
                        access = Access::AsBefore
                    }
                    _ => access = Access::Owner,
                }
                let kid = self
                    .output
                    .kid
                    .clone()
                    .or(file.comment().filter(|_| file.format() == Format::Jwk).map(Into::into));
                if kid.is_some_and(|kid| kid != "thumbprint" && !kids.insert(kid)) {
                    source.warn(
                        "another key in the set has the same kid; --kid thumbprint gives each its \
                         own",
                    );
                }
                members.push((Some(file.choice().number), self.convert(&source, &file, as_set)?));
            }
            for other in contents.others.iter().filter(|_| as_set) {
                if let Some((jwk, is_secret)) =
                    source.step("Copying", |notices| other.to_jwk(self.public, notices))
                {
                    access = if is_secret { Access::Owner } else { access };
                    members.push((other.number(), jwk));
                }
            }
            members.sort_by_key(|(number, _)| *number);
            keys.extend(members.into_iter().map(|(_, jwk)| jwk));
        }
        let converted = if as_set { jwk_set(&keys)? } else { keys.remove(0) };
        if let Some(replaced) = replaced {
            replaced.protect(&converted, self.output.encrypts())?;
        }
        destination.write(&converted, access)?;
        if let Some(Err(error @ Error::TooLarge(_))) =
            as_set.then(|| KeyReader::new().read_all(&converted))
        {
            terminal::warn(format_args!(
                "rsalab cannot read the set that it has just written: {error}"
            ));
        }
        Ok(())
    }

    fn convert(
        &self,
        source: &KeySource<'_>,
        file: &KeyFile,
        as_member: bool,
    ) -> Result<Zeroizing<Vec<u8>>> {
        if self.output.encrypts() && !file.is_private() {
            return Err(source.failure(Error::Unwritable(
                "this is a public key, and only a private one can be encrypted".into(),
            )));
        }
        let format = if as_member { Format::Jwk } else { self.output.format() };
        let writer = |key: &PublicKey| {
            let writer = self.output.writer_of(format, key.bits())?.keeping(file);
            source.step("Converting", |notices| {
                writing::warn_about_members(&writer, notices);
                writing::note_new_kid(&writer, (file, key), notices);
                if self.public {
                    writing::warn_if_swapped(key, file.given_d(), notices);
                }
            });
            Result::Ok(writer)
        };
        if self.public || !file.is_private() {
            source.step("Converting", |notices| writing::note_unpublished(file, format, notices));
        }
        let key = match (self.repair, self.public || !file.is_private()) {
            (true, _) => source
                .step("Repairing the key", |notices| keys::repair(file, notices))
                .map_err(|error| source.failure(error))?,
            (false, false) => source.private_half(file)?,
            (false, true) => {
                let key = source.public_half(file)?;
                return Ok(writer(&key)?.public_key(&key)?.into());
            }
        };
        let writer = writer(key.public_key())?;
        if self.public {
            return Ok(writer.public_key(key.public_key())?.into());
        }
        if file.is_encrypted() && !self.output.encrypts() {
            terminal::note("the converted key has no passphrase; add --encrypt to give it one");
        }
        Ok(writer.private_key(&key)?)
    }
}
