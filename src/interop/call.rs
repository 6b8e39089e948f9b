//! One call to the code under test, and its reply. The command line sends these to a program.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use num_bigint::{BigInt, BigUint};

use super::code::{Answer, NewKey, Rsa};
use super::function::Function;
use super::raised::Raised;
use crate::key::PrivateKey;

/// A function with its arguments.
#[doc(hidden)]
pub enum Call<'a> {
    Keygen {
        bits: u32,
    },
    OwnKeygen,
    /// With the key and the text.
    EncryptText(&'a Opaque, &'a str),
    /// With the key and the ciphertext.
    DecryptText(&'a Opaque, &'a Opaque),
    EncryptInt(&'a PrivateKey, BigUint),
    DecryptInt(&'a PrivateKey, BigUint),
    EncryptPkcs1(&'a PrivateKey, Vec<u8>),
    DecryptPkcs1(&'a PrivateKey, Vec<u8>),
    EncryptOaep(&'a PrivateKey, Vec<u8>),
    DecryptOaep(&'a PrivateKey, Vec<u8>),
    SignPkcs1(&'a PrivateKey, Vec<u8>),
    VerifyPkcs1(&'a PrivateKey, Signed),
    SignPss(&'a PrivateKey, Vec<u8>),
    VerifyPss(&'a PrivateKey, Signed),
}

/// A key or a ciphertext in the code's own form. rsalab only hands it back.
#[doc(hidden)]
pub struct Opaque {
    pub value: Box<dyn Any>,
    /// The start of a ciphertext as the code's language writes it, if that is known.
    pub shown: String,
}

impl Opaque {
    pub fn new(value: Box<dyn Any>) -> Self {
        Self { value, shown: String::new() }
    }
}

#[doc(hidden)]
pub struct Signed {
    pub message: Vec<u8>,
    pub signature: Vec<u8>,
}

/// The arguments of a call, whichever function gets them.
#[doc(hidden)]
pub enum Arguments<'a> {
    None,
    Bits(u32),
    Text { key: &'a Opaque, text: &'a str },
    Ciphertext { key: &'a Opaque, ciphertext: &'a Opaque },
    Number(&'a PrivateKey, &'a BigUint),
    Bytes(&'a PrivateKey, &'a [u8]),
    Signed(&'a PrivateKey, &'a Signed),
}

/// What came of a call.
#[doc(hidden)]
pub enum Reply {
    Number(BigInt),
    Bytes(Vec<u8>),
    Valid(bool),
    /// With its numbers, if they can be read.
    Key(Opaque, Option<NewKey>),
    Ciphertext(Opaque),
    Text(String),
    LeftOut,
    Refused(Raised),
    /// A result of the wrong type, with a sentence that says so.
    WrongType(String),
    /// The same, where the wrong type is a floating-point number.
    Float(String),
    Crashed(String),
    Silent(String),
}

impl Reply {
    /// How a report shows it. Numbers are in decimal, and bytes are in hex.
    pub(super) fn describe(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Bytes(bytes) => hex::encode(bytes),
            Self::Valid(valid) => valid.to_string(),
            Self::Key(..) => "a key".into(),
            Self::Ciphertext(ciphertext) => ciphertext.shown.clone(),
            Self::LeftOut => "nothing".into(),
            Self::Refused(error) => format!("an error: {error}"),
            Self::Text(text)
            | Self::WrongType(text)
            | Self::Float(text)
            | Self::Crashed(text)
            | Self::Silent(text) => text.clone(),
        }
    }
}

impl Call<'_> {
    pub fn parts(&self) -> (Function, Arguments<'_>) {
        use Arguments::{Bits, Bytes, Number, Signed};
        match self {
            Self::Keygen { bits } => (Function::Keygen, Bits(*bits)),
            Self::OwnKeygen => (Function::Keygen, Arguments::None),
            Self::EncryptText(key, text) => (Function::EncryptText, Arguments::Text { key, text }),
            Self::DecryptText(key, ciphertext) => {
                (Function::DecryptText, Arguments::Ciphertext { key, ciphertext })
            }
            Self::EncryptInt(key, m) => (Function::EncryptInt, Number(key, m)),
            Self::DecryptInt(key, c) => (Function::DecryptInt, Number(key, c)),
            Self::EncryptPkcs1(key, m) => (Function::EncryptPkcs1, Bytes(key, m)),
            Self::DecryptPkcs1(key, c) => (Function::DecryptPkcs1, Bytes(key, c)),
            Self::EncryptOaep(key, m) => (Function::EncryptOaep, Bytes(key, m)),
            Self::DecryptOaep(key, c) => (Function::DecryptOaep, Bytes(key, c)),
            Self::SignPkcs1(key, m) => (Function::SignPkcs1, Bytes(key, m)),
            Self::VerifyPkcs1(key, signed) => (Function::VerifyPkcs1, Signed(key, signed)),
            Self::SignPss(key, m) => (Function::SignPss, Bytes(key, m)),
            Self::VerifyPss(key, signed) => (Function::VerifyPss, Signed(key, signed)),
        }
    }

    /// Makes this call to Rust code.
    pub(super) fn make(&self, code: &(impl Rsa + ?Sized)) -> Reply {
        match catch_unwind(AssertUnwindSafe(|| self.dispatch(code))) {
            Ok(Ok(Some(reply))) => reply,
            Ok(Ok(None)) => Reply::LeftOut,
            Ok(Err(error)) => Reply::Refused(Raised::message(error)),
            Err(_) => Reply::Crashed("it panicked".into()),
        }
    }

    fn dispatch(&self, code: &(impl Rsa + ?Sized)) -> Answer<Reply> {
        let number = |number: BigUint| Reply::Number(number.into());
        Ok(match self {
            Self::Keygen { bits } => code
                .keygen(*bits)?
                .map(|key| Reply::Key(Opaque::new(Box::new(key.clone())), Some(key))),
            Self::OwnKeygen => code.own_keygen()?.map(|key| {
                let numbers = code.read_key(&*key);
                Reply::Key(Opaque::new(key), numbers)
            }),
            Self::EncryptText(key, text) => {
                code.encrypt_text(&*key.value, text)?.map(Opaque::new).map(Reply::Ciphertext)
            }
            Self::DecryptText(key, ciphertext) => {
                code.decrypt_text(&*key.value, &*ciphertext.value)?.map(Reply::Text)
            }
            Self::EncryptInt(key, m) => code.encrypt_int(key, m)?.map(number),
            Self::DecryptInt(key, c) => code.decrypt_int(key, c)?.map(number),
            Self::EncryptPkcs1(key, m) => code.encrypt_pkcs1(key, m)?.map(Reply::Bytes),
            Self::DecryptPkcs1(key, c) => code.decrypt_pkcs1(key, c)?.map(Reply::Bytes),
            Self::EncryptOaep(key, m) => code.encrypt_oaep(key, m)?.map(Reply::Bytes),
            Self::DecryptOaep(key, c) => code.decrypt_oaep(key, c)?.map(Reply::Bytes),
            Self::SignPkcs1(key, m) => code.sign_pkcs1(key, m)?.map(Reply::Bytes),
            Self::VerifyPkcs1(key, Signed { message, signature }) => {
                code.verify_pkcs1(key, message, signature)?.map(Reply::Valid)
            }
            Self::SignPss(key, m) => code.sign_pss(key, m)?.map(Reply::Bytes),
            Self::VerifyPss(key, Signed { message, signature }) => {
                code.verify_pss(key, message, signature)?.map(Reply::Valid)
            }
        })
    }
}
