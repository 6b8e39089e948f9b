//! The functions that can be tested, and what each one does.

use std::fmt;

/// One of the functions of [`Rsa`](super::Rsa). `Display` gives its name, such as `encrypt_oaep`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Function {
    Keygen,
    EncryptInt,
    DecryptInt,
    EncryptPkcs1,
    DecryptPkcs1,
    EncryptOaep,
    DecryptOaep,
    SignPkcs1,
    VerifyPkcs1,
    SignPss,
    VerifyPss,
    EncryptText,
    DecryptText,
}

/// What a function does, whatever its padding is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operation {
    Keygen,
    Power,
    Encrypt,
    Decrypt,
    Sign,
    Verify,
    /// A half of the code's own round trip.
    Text,
}

impl Operation {
    /// Whether it takes a padded ciphertext or a signature as its input.
    pub(super) fn reads_output(self) -> bool {
        matches!(self, Self::Decrypt | Self::Verify)
    }

    pub(super) fn is_signature(self) -> bool {
        matches!(self, Self::Sign | Self::Verify)
    }

    pub(crate) fn is_padded(self) -> bool {
        matches!(self, Self::Encrypt | Self::Decrypt | Self::Sign | Self::Verify)
    }
}

impl Function {
    /// Every function. One that reads an output comes directly after the one that makes it.
    pub const ALL: &[Self] = &[
        Self::Keygen,
        Self::EncryptInt,
        Self::DecryptInt,
        Self::EncryptPkcs1,
        Self::DecryptPkcs1,
        Self::EncryptOaep,
        Self::DecryptOaep,
        Self::SignPkcs1,
        Self::VerifyPkcs1,
        Self::SignPss,
        Self::VerifyPss,
        Self::EncryptText,
        Self::DecryptText,
    ];

    pub(crate) fn operation(self) -> Operation {
        match self {
            Self::Keygen => Operation::Keygen,
            Self::EncryptInt | Self::DecryptInt => Operation::Power,
            Self::EncryptPkcs1 | Self::EncryptOaep => Operation::Encrypt,
            Self::DecryptPkcs1 | Self::DecryptOaep => Operation::Decrypt,
            Self::SignPkcs1 | Self::SignPss => Operation::Sign,
            Self::VerifyPkcs1 | Self::VerifyPss => Operation::Verify,
            Self::EncryptText | Self::DecryptText => Operation::Text,
        }
    }

    /// Whether it does a private operation, for which it may use p and q.
    pub(super) fn uses_primes(self) -> bool {
        matches!(self.operation(), Operation::Decrypt | Operation::Sign) || self == Self::DecryptInt
    }

    /// Whether the code chooses part of the block, so that rsalab cannot know the output beforehand.
    pub(super) fn is_random(self) -> bool {
        self.operation() == Operation::Encrypt || self == Self::SignPss
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Keygen => "keygen",
            Self::EncryptInt => "encrypt_int",
            Self::DecryptInt => "decrypt_int",
            Self::EncryptPkcs1 => "encrypt_pkcs1",
            Self::DecryptPkcs1 => "decrypt_pkcs1",
            Self::EncryptOaep => "encrypt_oaep",
            Self::DecryptOaep => "decrypt_oaep",
            Self::SignPkcs1 => "sign_pkcs1",
            Self::VerifyPkcs1 => "verify_pkcs1",
            Self::SignPss => "sign_pss",
            Self::VerifyPss => "verify_pss",
            Self::EncryptText => "encrypt_text",
            Self::DecryptText => "decrypt_text",
        })
    }
}

/// Two functions that undo each other. The *maker* encrypts or signs, and the *reader* decrypts or
/// verifies. Each is the other's *partner*.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pair {
    pub(super) maker: Function,
    pub(super) reader: Function,
}

impl Pair {
    /// The pairs that are tested under rsalab's keys.
    pub(super) const ALL: [Self; 5] = [
        Self { maker: Function::EncryptInt, reader: Function::DecryptInt },
        Self { maker: Function::EncryptPkcs1, reader: Function::DecryptPkcs1 },
        Self { maker: Function::EncryptOaep, reader: Function::DecryptOaep },
        Self { maker: Function::SignPkcs1, reader: Function::VerifyPkcs1 },
        Self { maker: Function::SignPss, reader: Function::VerifyPss },
    ];

    /// Whether its padding uses MGF1.
    pub(super) fn has_mask(self) -> bool {
        matches!(self.maker, Function::EncryptOaep | Function::SignPss)
    }
}
