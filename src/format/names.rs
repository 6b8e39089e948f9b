//! The names of the formats.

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

impl Format {
    fn name(self) -> &'static str {
        match self {
            Self::Pkcs8 => "pkcs8",
            Self::Pkcs1 => "pkcs1",
            Self::Jwk => "jwk",
            Self::OpenSsh => "openssh",
            Self::Jwks => "jwks",
            Self::Xml => "xml",
        }
    }
}

/// `pkcs8`, `pkcs1`, `jwk`, `openssh`, `jwks` or `xml`.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose(
            "key format",
            name,
            [Self::Pkcs8, Self::Pkcs1, Self::Jwk, Self::OpenSsh, Self::Jwks, Self::Xml]
                .map(|format| (format.name(), format)),
        )
    }
}
