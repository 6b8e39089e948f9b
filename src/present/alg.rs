//! A JWK's `alg`, which names the one padding and hash that its key is meant for.

use crate::explain::Working;
use crate::format::{KeyFile, jwt};
use crate::{Hash, Oaep, Padding, SignaturePadding};

/// What a registered `alg` stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    /// OAEP with this hash, or else PKCS #1 v1.5.
    Encryption(Option<Hash>),
    Signature(SignaturePadding, Hash),
}

impl Meaning {
    pub(super) fn of_alg(alg: &str) -> Option<Self> {
        Some(match alg {
            "RSA1_5" => Self::Encryption(None),
            "RSA-OAEP" => Self::Encryption(Some(Hash::Sha1)),
            "RSA-OAEP-256" => Self::Encryption(Some(Hash::Sha256)),
            "RSA-OAEP-384" => Self::Encryption(Some(Hash::Sha384)),
            "RSA-OAEP-512" => Self::Encryption(Some(Hash::Sha512)),
            "RS1" => Self::Signature(SignaturePadding::Pkcs1, Hash::Sha1),
            _ => jwt::scheme(alg).map(|(padding, hash)| Self::Signature(padding, hash))?,
        })
    }

    pub fn hash(&self) -> Option<Hash> {
        match *self {
            Self::Encryption(hash) => hash,
            Self::Signature(_, hash) => Some(hash),
        }
    }
}

/// The `alg` of a key file, if it has a registered one.
#[derive(Default)]
pub struct OwnAlg(Option<(String, Meaning)>);

/// Says how to choose a scheme.
type Words = fn(&Meaning) -> String;

impl OwnAlg {
    pub fn of(file: &KeyFile) -> Self {
        Self(file.member("alg").and_then(|alg| Meaning::of_alg(&alg).map(|scheme| (alg, scheme))))
    }

    /// For encrypting or decrypting with `padding`.
    pub fn warn_unless_it_is(&self, padding: &Padding, words: Words, notices: &mut Working) {
        let fits = |scheme| match (scheme, padding) {
            // An `alg` does not fix the label.
            (Meaning::Encryption(Some(hash)), Padding::Oaep(oaep)) => {
                Some(oaep.clone().label("") == Oaep::new(hash))
            }
            (Meaning::Encryption(hash), _) => Some(hash.is_none() && *padding == Padding::Pkcs1),
            (Meaning::Signature(..), _) => None,
        };
        self.warn(fits, words, notices);
    }

    /// For signing or verifying.
    pub fn warn_unless_it_signs(
        &self,
        (padding, hash): (SignaturePadding, Hash),
        words: Words,
        notices: &mut Working,
    ) {
        let fits = |scheme| {
            matches!(scheme, Meaning::Signature(..))
                .then(|| scheme == Meaning::Signature(padding, hash))
        };
        self.warn(fits, words, notices);
    }

    /// `fits` gives `None` if the scheme is for another operation altogether.
    fn warn(&self, fits: impl Fn(Meaning) -> Option<bool>, words: Words, notices: &mut Working) {
        let Some((alg, scheme)) = &self.0 else { return };
        match (fits(*scheme), scheme) {
            (Some(true), _) => {}
            (Some(false), _) => notices.warn(format_args!(
                "the key's \"alg\" is {alg}, but another padding or hash is in use, which \
                 software that has this JWK will not accept; to match it, use {}",
                words(scheme)
            )),
            (None, Meaning::Encryption(_)) => {
                notices.warn(format_args!(
                    "the key's \"alg\" is {alg}, which is for encryption, not signatures"
                ));
            }
            (None, Meaning::Signature(..)) => {
                notices.warn(format_args!(
                    "the key's \"alg\" is {alg}, which is for signatures, not encryption"
                ));
            }
        }
    }
}
