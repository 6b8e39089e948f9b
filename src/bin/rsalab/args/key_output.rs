//! Where and how a key is written.

use std::path::{Path, PathBuf};

use clap::builder::NonEmptyStringValueParser;
use rsalab::explain::{Working, escape};
use rsalab::format::{Format, KeyUse, KeyWriter};
use rsalab::present::writing;
use rsalab::{PrivateKey, Zeroizing};

use super::values;
use crate::failure::{Failure, Result};
use crate::io::input::Input;
use crate::io::output::{self, Access, Destination, Existing};
use crate::io::{prompt, terminal};

#[derive(clap::Args)]
#[command(next_help_heading = "Key output")]
pub(crate) struct KeyOutput {
    /// The format to write [default: pkcs8]
    #[arg(long, value_parser = values::format())]
    format: Option<Format>,
    /// Write a PEM as one line, with \n for each line break, to put in double quotes in a JSON or .env file
    #[arg(long, conflicts_with = "der")]
    one_line: bool,
    /// Write binary DER instead of PEM
    #[arg(long)]
    der: bool,
    /// Write to FILE instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Replace files that already exist
    #[arg(long)]
    pub(crate) force: bool,
    /// Protect the private key with a passphrase (pkcs8 and openssh)
    #[arg(long)]
    encrypt: bool,
    /// Take that passphrase from the first line of FILE, instead of asking; implies --encrypt
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    new_passphrase_file: Option<Input>,
    /// A JWK's name; `thumbprint` gives it its RFC 7638 thumbprint
    #[arg(
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        value_parser = NonEmptyStringValueParser::new()
    )]
    pub(crate) kid: Option<String>,
    /// A JWK's algorithm, such as RS256 or RSA-OAEP-256
    #[arg(long, value_parser = NonEmptyStringValueParser::new())]
    alg: Option<String>,
    /// Whether a JWK is for signing or for encryption
    #[arg(long = "use", value_name = "USE", ignore_case = true)]
    key_use: Option<UseName>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum UseName {
    Sig,
    Enc,
}

impl KeyOutput {
    pub(crate) fn format(&self) -> Format {
        self.format.unwrap_or_default()
    }

    /// Whether any flag says where or how the key is to be written.
    pub(crate) fn asks_for_a_file(&self) -> bool {
        self.output.is_some()
            || self.format.is_some()
            || self.der
            || self.one_line
            || self.encrypts()
    }

    pub(crate) fn encrypts(&self) -> bool {
        self.encrypt || self.new_passphrase_file.is_some()
    }

    /// The writer for a key of this size. Asks for the passphrase, once all else is in order.
    pub(crate) fn writer(&self, bits: u32) -> Result<KeyWriter> {
        let writer = self.writer_of(self.format(), bits)?;
        let notices = &mut Working::notices_only();
        writing::warn_about_members(&writer, notices);
        terminal::notices(notices);
        Ok(writer)
    }

    pub(crate) fn writer_of(&self, format: Format, bits: u32) -> Result<KeyWriter> {
        let writer =
            self.with_members(KeyWriter::new(format).der(self.der).one_line(self.one_line))?;
        if !self.encrypts() {
            writer.check(bits)?;
            return Ok(writer);
        }
        writer.clone().passphrase(b"any").check(bits)?;
        let writer = writer.passphrase(&self.new_passphrase()?);
        writer.check(bits)?;
        Ok(writer)
    }

    fn with_members(&self, mut writer: KeyWriter) -> Result<KeyWriter> {
        if self.kid.is_some() && !matches!(self.format(), Format::Jwk | Format::Jwks) {
            return Err(Failure::usage("only a JWK has a kid").hint("add --format jwk or jwks"));
        }
        writer = match self.kid.as_deref() {
            Some("thumbprint") => writer.thumbprint(),
            kid => writer.comment(kid.unwrap_or_default()),
        };
        if let Some(alg) = &self.alg {
            writer = writer.algorithm(alg);
        }
        Ok(match self.key_use {
            Some(UseName::Sig) => writer.key_use(KeyUse::Signing),
            Some(UseName::Enc) => writer.key_use(KeyUse::Encryption),
            None => writer,
        })
    }

    pub(crate) fn destination(&self) -> Result<Destination> {
        self.checked(self.output.as_deref(), Existing::Keep)
    }

    /// The places for a private key at `path` and, if that is a file, its public half.
    pub(crate) fn pair(&self, path: Option<&Path>, existing: Existing) -> Result<KeyPairFiles> {
        let private = self.checked(path, existing)?;
        let public = match (&private, path) {
            (Destination::File { .. } | Destination::Unchanged(_), Some(path)) => {
                Some(self.checked(Some(&public_name(path)), existing)?)
            }
            _ => None,
        };
        Ok(KeyPairFiles { private, public })
    }

    /// The file name of key `number` in a batch.
    pub(crate) fn batch_name(&self, number: u64) -> PathBuf {
        let extension = if self.der { ".der" } else { self.format().extension() };
        format!("key-{number:04}{extension}").into()
    }

    /// Whether a batch of `count` keys would write a file of this name.
    pub(crate) fn batch_includes(&self, count: u64, name: &Path) -> bool {
        let number = name
            .to_str()
            .and_then(|name| name.strip_prefix("key-")?.split('.').next()?.parse().ok());
        let private = number
            .filter(|number| (1..=count).contains(number))
            .map(|number| self.batch_name(number));
        private.is_some_and(|private| private == name || public_name(&private) == name)
    }

    fn checked(&self, path: Option<&Path>, existing: Existing) -> Result<Destination> {
        let destination = Destination::new(path, existing.unless_forced(self.force))?;
        if self.der && destination.is_terminal() {
            return Err(Failure::usage("DER is binary, and would garble the terminal")
                .hint("add -o FILE, or leave out --der"));
        }
        if path.zip(self.new_passphrase_file.as_ref()).is_some_and(|(path, file)| file.is(path)) {
            return Err(Failure::usage("the key would be written over its own passphrase")
                .hint("choose another name for -o"));
        }
        Ok(destination)
    }

    fn new_passphrase(&self) -> Result<Zeroizing<Vec<u8>>> {
        if let Some(file) = &self.new_passphrase_file {
            return file.read_passphrase();
        }
        if !prompt::is_possible() {
            return Err(Failure::new(
                "--encrypt needs a passphrase, and there is no terminal to ask on",
            )
            .hint("give it with --new-passphrase-file FILE"));
        }
        let passphrase = prompt::passphrase("New passphrase: ")?;
        if passphrase != prompt::passphrase("The same again: ")? {
            return Err(Failure::new("the two passphrases differ, so nothing was written"));
        }
        Ok(passphrase)
    }
}

pub(crate) struct KeyPairFiles {
    private: Destination,
    public: Option<Destination>,
}

impl KeyPairFiles {
    pub(crate) fn write(&self, writer: &KeyWriter, key: &PrivateKey) -> Result {
        let private = writer.private_key(key)?;
        let public = writer.public_key(key.public_key())?;
        // The private key goes last: should anything fail between the two, the old one survives.
        let public = self.public.iter().map(|place| (place, &public[..], Access::Anyone));
        output::write_together(
            &public.chain([(&self.private, &private[..], Access::Owner)]).collect::<Vec<_>>(),
        )
    }

    pub(crate) fn public_path(&self) -> Option<&Path> {
        match &self.public {
            Some(Destination::File { path, .. }) => Some(path),
            _ => None,
        }
    }

    pub(crate) fn announce(&self) {
        let private = &self.private;
        let Some(public) = &self.public else { return };
        let line = match (private, public) {
            (Destination::Unchanged(_), Destination::Unchanged(_)) => {
                format!("{private} and {public} already hold this key")
            }
            (Destination::Unchanged(_), _) => {
                format!("wrote {public}; {private} already holds this key")
            }
            (_, Destination::Unchanged(_)) => {
                format!("wrote {private}; {public} already holds its public half")
            }
            _ => format!("wrote {private} and {public}"),
        };
        terminal::say(escape(&line));
    }
}

/// `demo.pem` gives `demo.pub.pem`, and `id_rsa` gives `id_rsa.pub`.
fn public_name(private: &Path) -> PathBuf {
    let public = private.with_extension("pub");
    private.extension().map_or(public.clone(), |extension| public.with_added_extension(extension))
}
