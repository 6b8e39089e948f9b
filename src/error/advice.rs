//! Suggestions for fixing an error, as values. The command line shows them as flags, and the page
//! as buttons.

use std::fmt;

use num_bigint::BigUint;

use super::{Error, InverseError, Quantity};
use crate::prose::listed;

/// Something to do differently. `Display` says it without naming any flag or field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// This e has been tried with the other numbers, and gives a key.
    UseExponent(BigUint),
    /// Let e be the smallest that works.
    UseSmallestExponent,
    /// Use e = 65537, which suits this key's size and primes.
    UseUsualExponent,
    /// With this e, deriving d again gives the d that was given.
    #[non_exhaustive]
    ExponentKeepsD {
        /// The e to give.
        e: BigUint,
        /// That d, if it is short enough to show.
        d: Option<BigUint>,
    },
    /// With no backend or totient named, the given d is kept.
    DefaultsKeepD,
    /// Leave this number out, and it is found from the others.
    LeaveOut(Quantity),
    /// Give any one of these numbers too.
    AddOneOf(Vec<Quantity>),
    /// Give n, or two of p, q and φ.
    GiveModulusOrFactors,
    /// Use a backend that [always finishes](crate::inverse::Backend::always_finishes).
    UseGeneralBackend,
    /// Allow the search more steps.
    AllowMoreSteps,
    /// Use a key of at least this many bits.
    UseLargerKey(u32),
    /// Use textbook RSA on numbers, which needs no room for a padding.
    UseTextbookRsa,
    /// Encrypt a symmetric key with RSA, and the data with that.
    UseHybridEncryption,
    /// Check that the key, padding, hashes and label are the sender's.
    MatchTheSender,
    /// Give the private key.
    GivePrivateKey,
    /// Give the key's passphrase.
    GivePassphrase,
    /// Choose one of the file's keys.
    SelectKey,
    /// [Repair](crate::format::KeyFile::repair) the key.
    Repair,
    /// Make a new RSA key.
    GenerateKey,
    /// Give n and e as numbers in this radix, in place of the file.
    GiveNumbers(u32),
    /// Factor an n of this many bits with another program, and give one of its primes.
    FactorElsewhere(u64),
    /// Read each block as one letter, which gives this text.
    ReadSingleLetters(String),
    /// Sign with PKCS #1 v1.5, which this key has room for.
    SignWithPkcs1,
    /// Check the input as a whole token, and not as a bare signature.
    VerifyAsToken,
    /// Use Euclid's algorithm, whose working is short.
    UseEuclid,
    /// Find d alone, as the inverse of e modulo φ. With those two, if they are short enough to show.
    FindInverse(Option<[BigUint; 2]>),
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Self::UseExponent(e) => format!("with these numbers, e = {e} works"),
            Self::UseSmallestExponent => "let e be the smallest that works".into(),
            Self::UseUsualExponent => "for that, use e = 65537".into(),
            Self::ExponentKeepsD { e, d: Some(d) } => format!("e = {e} keeps d = {d}"),
            Self::ExponentKeepsD { e, d: None } => format!("e = {e} keeps the given d"),
            Self::DefaultsKeepD => "the default backend and totient keep the given d".into(),
            Self::LeaveOut(quantity) => {
                format!("leave out {quantity}, and it is found from the other numbers")
            }
            Self::AddOneOf(more) if more.len() == 1 => format!("add {}", more[0]),
            Self::AddOneOf(more) => format!("add one of {}", listed(more, "or")),
            Self::GiveModulusOrFactors => "give n, or two of p, q and φ".into(),
            Self::UseGeneralBackend => "use a backend that always finishes, such as euclid".into(),
            Self::AllowMoreSteps => "allow it more steps".into(),
            Self::UseLargerKey(bits) => format!("use a key of {bits} bits or more"),
            Self::UseTextbookRsa => "use textbook RSA, which has no padding".into(),
            Self::UseHybridEncryption => {
                "RSA is for short messages: encrypt a symmetric key with it, and the data with that"
                    .into()
            }
            Self::MatchTheSender => {
                "check that the key, the padding and the hash are the sender's; by default OpenSSL \
                 pads with PKCS #1 v1.5, and its OAEP uses SHA-1"
                    .into()
            }
            Self::GivePrivateKey => "use the private key".into(),
            Self::GivePassphrase => "give its passphrase".into(),
            Self::SelectKey => "choose one by its name or number".into(),
            Self::Repair => "a repair rebuilds it from the numbers that agree".into(),
            Self::GenerateKey => "generate an RSA key".into(),
            Self::FactorElsewhere(..=350) => {
                "YAFU or CADO-NFS can factor an n of this size in hours at most, and then its p \
                 will do"
                    .into()
            }
            Self::FactorElsewhere(..=829) => {
                "CADO-NFS can factor an n of this size, given days to years of computing, and then \
                 its p will do"
                    .into()
            }
            Self::FactorElsewhere(_) => {
                "the tool for longer moduli is CADO-NFS, but do not expect it to finish on one of \
                 this size"
                    .into()
            }
            Self::ReadSingleLetters(text) => format!("blocks of 1 give {text:.200}"),
            Self::SignWithPkcs1 => "use PKCS #1 v1.5 padding, which fits this key".into(),
            Self::UseEuclid => "Euclid's algorithm takes only a few lines".into(),
            Self::FindInverse(_) => "d alone is the inverse of e modulo φ".into(),
            Self::VerifyAsToken => "check it as a token".into(),
            Self::GiveNumbers(16) => "give n and e as numbers, with 0x in front of hex".into(),
            Self::GiveNumbers(_) => "give n and e as numbers".into(),
        })
    }
}

impl Error {
    /// What would help, as far as the error alone can tell. Each piece is an alternative.
    pub fn advice(&self) -> Vec<Advice> {
        use Advice::*;
        match self {
            Self::Backend { cause, .. } | Self::Inverse(cause) => match cause {
                InverseError::BudgetSpent { .. } => vec![UseGeneralBackend, AllowMoreSteps],
                _ if cause.is_refusal() => vec![UseGeneralBackend],
                _ => vec![],
            },
            Self::NoSuchKey { .. } => vec![UseSmallestExponent],
            Self::SharedFactor { smallest, .. } => vec![UseExponent((*smallest).into())],
            Self::KeyTooSmall { needed, .. } => vec![UseLargerKey(*needed), UseTextbookRsa],
            Self::MessageTooLong { .. } => vec![UseHybridEncryption],
            Self::Decryption => vec![MatchTheSender],
            Self::PrivateKeyRequired => vec![GivePrivateKey],
            Self::PassphraseRequired => vec![GivePassphrase],
            Self::SeveralKeys { .. } => vec![SelectKey],
            _ => vec![],
        }
    }
}
