//! The code under test: its functions, and what a call to one of them can give.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use num_bigint::{BigInt, BigUint};

use crate::key::PrivateKey;
use crate::solve::Given;

/// What a function of [`Rsa`] returns. An error refuses the case, and `Ok(None)` leaves it out.
pub type Answer<T> = Result<Option<T>, Box<dyn std::error::Error>>;

/// RSA code to test. Implement the functions that you have, and the others are left out.
///
/// Every function gets the private key, and takes the parts that it needs. A panic is a failure.
///
/// # Errors
/// For every function, an error means that your code refuses the case. That is right for a case that is
/// not valid, such as a changed ciphertext, and is otherwise a fault.
#[allow(unused_variables)]
#[expect(clippy::missing_errors_doc, reason = "one section serves for all the functions")]
pub trait Rsa {
    /// Makes a key whose modulus has this many bits.
    fn keygen(&self, bits: u32) -> Answer<NewKey> {
        Ok(None)
    }
    /// Textbook RSA: m^e mod n.
    fn encrypt_int(&self, key: &PrivateKey, m: &BigUint) -> Answer<BigUint> {
        Ok(None)
    }
    /// Textbook RSA: c^d mod n.
    fn decrypt_int(&self, key: &PrivateKey, c: &BigUint) -> Answer<BigUint> {
        Ok(None)
    }
    /// Encrypts with PKCS #1 v1.5 padding.
    fn encrypt_pkcs1(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        Ok(None)
    }
    /// Decrypts with PKCS #1 v1.5 padding.
    fn decrypt_pkcs1(&self, key: &PrivateKey, ciphertext: &[u8]) -> Answer<Vec<u8>> {
        Ok(None)
    }
    /// Encrypts with OAEP and an empty label.
    fn encrypt_oaep(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        Ok(None)
    }
    /// Decrypts with OAEP and an empty label.
    fn decrypt_oaep(&self, key: &PrivateKey, ciphertext: &[u8]) -> Answer<Vec<u8>> {
        Ok(None)
    }
    /// Hashes the message, and signs it with PKCS #1 v1.5 padding.
    fn sign_pkcs1(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        Ok(None)
    }
    /// Says whether a PKCS #1 v1.5 signature is valid.
    fn verify_pkcs1(&self, key: &PrivateKey, message: &[u8], signature: &[u8]) -> Answer<bool> {
        Ok(None)
    }
    /// Hashes the message, and signs it with PSS.
    fn sign_pss(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        Ok(None)
    }
    /// Says whether a PSS signature is valid.
    fn verify_pss(&self, key: &PrivateKey, message: &[u8], signature: &[u8]) -> Answer<bool> {
        Ok(None)
    }

    /// Makes one call, and returns the reply and what the code printed meanwhile. The command line
    /// replaces this function, to call a program.
    #[doc(hidden)]
    fn call(&self, call: &Call<'_>) -> (Reply, String) {
        use Function::*;
        let number =
            |answer: Answer<BigUint>| answer.map(|it| it.map(|it| Reply::Number(it.into())));
        let bytes = |answer: Answer<Vec<u8>>| answer.map(|it| it.map(Reply::Bytes));
        let valid = |answer: Answer<bool>| answer.map(|it| it.map(Reply::Valid));
        let answer = || match *call {
            Call::Keygen(bits) => Ok(self.keygen(bits)?.map(Reply::Key)),
            Call::Number(EncryptInt, key, ref m) => number(self.encrypt_int(key, m)),
            Call::Number(_, key, ref c) => number(self.decrypt_int(key, c)),
            Call::Bytes(EncryptPkcs1, key, ref m) => bytes(self.encrypt_pkcs1(key, m)),
            Call::Bytes(DecryptPkcs1, key, ref c) => bytes(self.decrypt_pkcs1(key, c)),
            Call::Bytes(EncryptOaep, key, ref m) => bytes(self.encrypt_oaep(key, m)),
            Call::Bytes(DecryptOaep, key, ref c) => bytes(self.decrypt_oaep(key, c)),
            Call::Bytes(SignPkcs1, key, ref m) => bytes(self.sign_pkcs1(key, m)),
            Call::Bytes(_, key, ref m) => bytes(self.sign_pss(key, m)),
            Call::Verify(VerifyPkcs1, key, ref m, ref s) => valid(self.verify_pkcs1(key, m, s)),
            Call::Verify(_, key, ref m, ref s) => valid(self.verify_pss(key, m, s)),
        };
        let reply = match catch_unwind(AssertUnwindSafe(answer)) {
            Ok(Ok(reply)) => reply.unwrap_or(Reply::LeftOut),
            Ok(Err(error)) => Reply::Refused(error.to_string()),
            Err(_) => Reply::Crashed("it panicked".into()),
        };
        (reply, String::new())
    }
}

/// A key that the code under test made. It need not be valid.
#[derive(Clone)]
#[non_exhaustive]
pub enum NewKey {
    /// A private key in PEM.
    Pem(String),
    /// n, e and d, with p and q if the code has them.
    Numbers(Box<Given>),
}

/// One of the functions of [`Rsa`]. `Display` gives its name, such as `encrypt_oaep`.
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
}

/// What a function does, whatever its padding is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Keygen,
    Power,
    Encrypt,
    Decrypt,
    Sign,
    Verify,
}

impl Operation {
    /// Whether it takes a ciphertext or a signature as its input.
    pub(super) fn reads_output(self) -> bool {
        matches!(self, Self::Decrypt | Self::Verify)
    }

    pub(super) fn is_signature(self) -> bool {
        matches!(self, Self::Sign | Self::Verify)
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
    ];

    pub(super) fn operation(self) -> Operation {
        match self {
            Self::Keygen => Operation::Keygen,
            Self::EncryptInt | Self::DecryptInt => Operation::Power,
            Self::EncryptPkcs1 | Self::EncryptOaep => Operation::Encrypt,
            Self::DecryptPkcs1 | Self::DecryptOaep => Operation::Decrypt,
            Self::SignPkcs1 | Self::SignPss => Operation::Sign,
            Self::VerifyPkcs1 | Self::VerifyPss => Operation::Verify,
        }
    }

    /// Whether the code chooses part of the block, so that rsalab cannot know the output beforehand.
    pub(super) fn is_random(self) -> bool {
        self.operation() == Operation::Encrypt || self == Self::SignPss
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&lower_case(self, '_'))
    }
}

/// The name of a variant in small letters, with `separator` between its words.
pub(super) fn lower_case(variant: &impl fmt::Debug, separator: char) -> String {
    let letters = |(at, letter): (usize, char)| {
        [(at > 0 && letter.is_uppercase()).then_some(separator), Some(letter.to_ascii_lowercase())]
    };
    format!("{variant:?}").char_indices().flat_map(letters).flatten().collect()
}

/// A function with its arguments.
#[doc(hidden)]
pub enum Call<'a> {
    Keygen(u32),
    Number(Function, &'a PrivateKey, BigUint),
    Bytes(Function, &'a PrivateKey, Vec<u8>),
    /// With the message, and then the signature.
    Verify(Function, &'a PrivateKey, Vec<u8>, Vec<u8>),
}

/// What came of a call.
#[doc(hidden)]
pub enum Reply {
    Number(BigInt),
    Bytes(Vec<u8>),
    Valid(bool),
    Key(NewKey),
    LeftOut,
    /// With the error that the code gave.
    Refused(String),
    /// A result of the wrong type, with a sentence that says so.
    WrongType(String),
    Crashed(String),
    Silent(String),
}
