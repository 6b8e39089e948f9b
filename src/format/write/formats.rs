//! The formats that are written, and what each can do.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, choose};

/// A family of key formats, each with a private and a public form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// PKCS #8, whose public form is SubjectPublicKeyInfo.
    #[default]
    Pkcs8,
    /// PKCS #1, OpenSSL's "traditional" format.
    Pkcs1,
    /// JSON Web Key.
    Jwk,
    /// OpenSSH private keys and public lines.
    OpenSsh,
    /// A JWK set. A key that is read from one is a [`Jwk`](Self::Jwk).
    Jwks,
    /// .NET's `RSAKeyValue`.
    Xml,
}

/// One row of [`TABLE`].
pub(crate) struct Traits {
    format: Format,
    name: &'static str,
    pub(crate) title: &'static str,
    extension: &'static str,
    pub(crate) has_der: bool,
    pub(crate) can_be_encrypted: bool,
}

/// In the order of the enum.
#[rustfmt::skip]
const TABLE: [Traits; 6] = [
    Traits { format: Format::Pkcs8,   name: "pkcs8",   title: "PKCS #8", extension: ".pem",  has_der: true,  can_be_encrypted: true },
    Traits { format: Format::Pkcs1,   name: "pkcs1",   title: "PKCS #1", extension: ".pem",  has_der: true,  can_be_encrypted: false },
    Traits { format: Format::Jwk,     name: "jwk",     title: "JWK",     extension: ".jwk",  has_der: false, can_be_encrypted: false },
    Traits { format: Format::OpenSsh, name: "openssh", title: "OpenSSH", extension: "",      has_der: false, can_be_encrypted: true },
    Traits { format: Format::Jwks,    name: "jwks",    title: "JWK set", extension: ".jwks", has_der: false, can_be_encrypted: false },
    Traits { format: Format::Xml,     name: "xml",     title: "XML",     extension: ".xml",  has_der: false, can_be_encrypted: false },
];

impl Format {
    pub(crate) fn traits(self) -> &'static Traits {
        &TABLE[self as usize]
    }

    /// Each format's name, and its name in prose.
    #[doc(hidden)]
    pub fn names() -> impl Iterator<Item = (&'static str, &'static str)> {
        TABLE.iter().map(|row| (row.name, row.title))
    }

    /// The usual ending of a file's name, with its dot.
    #[doc(hidden)]
    pub fn extension(self) -> &'static str {
        self.traits().extension
    }
}

/// `pkcs8`, `pkcs1`, `jwk`, `openssh`, `jwks` or `xml`.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.traits().name)
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose("key format", name, TABLE.iter().map(|row| (row.name, row.format)))
    }
}
