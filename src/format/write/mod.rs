//! Writing keys, with one file for each format.

pub(super) mod der;
pub(super) mod formats;
pub(super) mod jwk;
pub(super) mod openssh;
pub(super) mod publish;
pub(super) mod xml;

use std::fmt;

use zeroize::Zeroizing;

use crate::error::{Error, Result};
use crate::format::json::Members;
use crate::format::locks::pbe;
use crate::format::{Format, KeyFile, Secret, pem};
use crate::key::{PrivateKey, PrivateNumbers, PublicKey};
use publish::Secrets;

/// Which half of a key a file holds.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Private,
    Public,
}

/// Options for writing a key. The default is PKCS #8 in PEM. No number is ever changed.
#[derive(Clone, Default)]
pub struct KeyWriter {
    format: Format,
    der: bool,
    one_line: bool,
    passphrase: Option<Secret>,
    comment: String,
    thumbprint: bool,
    /// The members of a JWK that were chosen here.
    members: Members,
    /// What is kept of a file: for a private key, and for a public one.
    kept: [Kept; 2],
}

#[derive(Clone, Default)]
struct Kept {
    members: Members,
    comment: String,
}

/// What a JWK says that its key is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyUse {
    /// `sig`
    Signing,
    /// `enc`
    Encryption,
}

impl KeyWriter {
    /// Writes this format, as text, with no passphrase.
    pub fn new(format: Format) -> Self {
        Self { format, ..Self::default() }
    }

    /// Writes binary DER instead of PEM. For PKCS #8 and PKCS #1.
    #[must_use]
    pub fn der(mut self, der: bool) -> Self {
        self.der = der;
        self
    }

    /// Writes a PEM as one line, with `\n` for each line break, as a JSON string or a `.env` file needs
    /// it. It has no quotes round it.
    #[must_use]
    pub fn one_line(mut self, one_line: bool) -> Self {
        self.one_line = one_line;
        self
    }

    /// Encrypts private keys. For PKCS #8 and OpenSSH.
    #[must_use]
    pub fn passphrase(mut self, passphrase: &[u8]) -> Self {
        self.passphrase = Some(Zeroizing::new(passphrase.to_vec()));
        self
    }

    /// The OpenSSH comment or the JWK `kid`. The other formats have no place for it.
    #[must_use]
    pub fn comment(mut self, comment: &str) -> Self {
        comment.clone_into(&mut self.comment);
        self
    }

    /// Makes a JWK's `kid` its RFC 7638 thumbprint.
    #[must_use]
    pub fn thumbprint(mut self) -> Self {
        self.thumbprint = true;
        self
    }

    /// A JWK's `alg`, such as `RS256`.
    #[must_use]
    pub fn algorithm(mut self, algorithm: &str) -> Self {
        self.members.set("alg", algorithm);
        self
    }

    /// A JWK's `use`.
    #[must_use]
    pub fn key_use(mut self, key_use: KeyUse) -> Self {
        self.members.set("use", if key_use == KeyUse::Signing { "sig" } else { "enc" });
        self
    }

    /// Keeps what `file` says besides its numbers, where the format has the same place for it and
    /// no option here says otherwise: an OpenSSH comment, or a JWK's `kid` and other members.
    ///
    /// A public key keeps only the members that RFC 7517 registers as public, `ext`, and those that
    /// cannot hold a number. Nothing is kept in it that spells one of the file's private numbers.
    #[must_use]
    pub fn keeping(mut self, file: &KeyFile) -> Self {
        let [private, public] = &mut self.kept;
        match (file.format, self.format) {
            (Format::Jwk, Format::Jwk | Format::Jwks) => {
                (private.members, public.members) =
                    (file.members.clone(), file.published().members);
            }
            (Format::OpenSsh, Format::OpenSsh) => {
                private.comment = file.comment.clone().unwrap_or_default();
                if !Secrets::new(&file.members, file.private.as_ref()).show_in(&private.comment) {
                    public.comment.clone_from(&private.comment);
                }
            }
            _ => {}
        }
        self
    }

    /// The `alg` and `use` that a JWK will have, if it has an `alg` and either was chosen here.
    pub(crate) fn algorithm_and_use(&self) -> Option<(String, Option<String>)> {
        let member = |name| {
            self.members.text(name).or(self.kept[0].members.text(name)).map(|text| text.to_string())
        };
        Some((member("alg").filter(|_| !self.members.is_empty())?, member("use")))
    }

    fn comment_for(&self, holds: Holds) -> &str {
        if self.comment.is_empty() {
            &self.kept[usize::from(holds == Holds::Public)].comment
        } else {
            &self.comment
        }
    }

    /// Whether a key of this size can be written, for asking before it is generated.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if an option does not belong to the format, or if the passphrase is
    /// empty. [`Error::Unwritable`] if the key is too short for OpenSSH.
    pub fn check(&self, bits: u32) -> Result<()> {
        let invalid = |message: &str| Err(Error::InvalidOption(message.to_owned()));
        match (self.format, self.passphrase.as_deref()) {
            (format, _) if self.der && !format.traits().has_der => {
                invalid("only the pkcs8 and pkcs1 formats have a DER form")
            }
            (format, _)
                if self.one_line
                    && (self.der || matches!(format, Format::Jwk | Format::Jwks | Format::Xml)) =>
            {
                invalid(
                    "only a PEM has a one-line form, so choose pkcs8, pkcs1 or openssh, and not DER",
                )
            }
            (format, Some(_)) if !format.traits().can_be_encrypted => {
                invalid("only the pkcs8 and openssh formats can be encrypted")
            }
            (format, _)
                if (self.thumbprint || !self.members.is_empty())
                    && !matches!(format, Format::Jwk | Format::Jwks) =>
            {
                invalid("only the jwk and jwks formats have a kid, an alg and a use")
            }
            (_, Some(passphrase)) if passphrase.is_empty() => {
                invalid("the new passphrase is empty")
            }
            (Format::OpenSsh, _) if bits < openssh::MIN_BITS => Err(Error::Unwritable(format!(
                "OpenSSH refuses keys below {} bits, and this one has {bits}; use pkcs8, \
                 pkcs1 or jwk",
                openssh::MIN_BITS
            ))),
            _ => Ok(()),
        }
    }

    /// The contents of a private key file.
    ///
    /// # Errors
    /// As for [`check`](Self::check). Also [`Error::Unwritable`] if a number is too long for its place
    /// in XML.
    pub fn private_key(&self, key: &PrivateKey) -> Result<Zeroizing<Vec<u8>>> {
        self.check(key.public_key().bits())?;
        let passphrase = self.passphrase.as_deref().map(Vec::as_slice);
        let bytes = match (self.format, passphrase) {
            (Format::Pkcs8, None) => der::write_pkcs8(key)?,
            (Format::Pkcs8, Some(passphrase)) => pbe::encrypt(&der::write_pkcs8(key)?, passphrase)?,
            (Format::Pkcs1, _) => der::write_pkcs1_private(key)?,
            (Format::OpenSsh, _) => {
                openssh::write_private(key, self.comment_for(Holds::Private), passphrase)?
            }
            (Format::Jwk | Format::Jwks, _) => {
                return Ok(self.jwk(key.public_key(), Some(key.numbers())));
            }
            (Format::Xml, _) => return xml::write(key.public_key(), Some(key.numbers())),
        };
        Ok(self.armour(bytes, Holds::Private))
    }

    /// The contents of a public key file.
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn public_key(&self, key: &PublicKey) -> Result<Vec<u8>> {
        self.check(key.bits())?;
        let bytes = match self.format {
            Format::Pkcs8 => self.armour(der::write_spki(key)?, Holds::Public),
            Format::Pkcs1 => self.armour(der::write_pkcs1_public(key)?, Holds::Public),
            Format::OpenSsh => openssh::write_public(key, self.comment_for(Holds::Public))?,
            Format::Jwk | Format::Jwks => self.jwk(key, None),
            Format::Xml => xml::write(key, None)?,
        };
        Ok(bytes.to_vec())
    }

    /// The `kid` that the options give a JWK, which is empty if they give none.
    pub(crate) fn chosen_kid(&self, key: &PublicKey) -> String {
        if self.thumbprint { jwk::thumbprint(key) } else { self.comment.clone() }
    }

    fn jwk(&self, key: &PublicKey, private: Option<&PrivateNumbers>) -> Secret {
        let kid = self.chosen_kid(key);
        let kept = &self.kept[usize::from(private.is_none())].members;
        let mut members = Members::default();
        // First, so that the kid leads, and last, so that it outranks the file's.
        let name = |members: &mut Members| (!kid.is_empty()).then(|| members.set("kid", &kid));
        name(&mut members);
        for (name, json) in kept.iter().chain(self.members.iter()) {
            members.set_json(name, json.into());
        }
        name(&mut members);
        if self.members.text("use").is_some_and(|new| Some(new) != kept.text("use")) {
            // It would contradict the new use.
            members.remove("key_ops");
        }
        jwk::write(key, private, &members, self.format == Format::Jwks)
    }

    fn armour(&self, bytes: Secret, holds: Holds) -> Secret {
        let private = holds == Holds::Private;
        let columns = if self.format == Format::OpenSsh { 70 } else { 64 };
        if self.der {
            return bytes;
        }
        let pem = pem::encode(
            pem::label(self.format, private, self.passphrase.is_some()),
            &bytes,
            columns,
        );
        if !self.one_line {
            return pem;
        }
        let mut line = Secret::new(Vec::with_capacity(2 * pem.len()));
        line.extend(
            pem.iter()
                .flat_map(|byte| if *byte == b'\n' { b"\\n" } else { std::slice::from_ref(byte) }),
        );
        line.push(b'\n');
        line
    }
}

impl fmt::Debug for KeyWriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyWriter")
            .field("format", &self.format)
            .field("der", &self.der)
            .finish_non_exhaustive()
    }
}
