//! The trait that the code under test implements.

use std::any::Any;

use num_bigint::BigUint;

use super::call::{Call, Reply};
use super::function::Function;
use crate::key::PrivateKey;
use crate::solve::Given;

/// What a function of [`Rsa`] returns. An error refuses the case, and `Ok(None)` leaves it out.
pub type Answer<T> = Result<Option<T>, Box<dyn std::error::Error>>;

/// RSA code to test. Implement the functions that you have, and the others are left out.
///
/// A program with its own keys and its own way to encrypt a text needs only the first four functions.
/// The others get one of rsalab's private keys, and take the parts that they need. A panic is a failure.
///
/// # Errors
/// For every function, an error means that your code refuses the case. That is right for a case that is
/// not valid, such as a changed ciphertext, and is otherwise a fault.
#[allow(unused_variables)]
#[expect(clippy::missing_errors_doc, reason = "one section serves for all the functions")]
pub trait Rsa {
    /// Makes a key of any size, in any form. It stands for `keygen()` in other languages, and is used
    /// if [`keygen`](Self::keygen) is left out.
    fn own_keygen(&self) -> Answer<Box<dyn Any>> {
        Ok(None)
    }
    /// The numbers of a key from [`own_keygen`](Self::own_keygen), so that rsalab can check them.
    /// Without this, only the text is tested.
    fn read_key(&self, key: &dyn Any) -> Option<NewKey> {
        key.downcast_ref().cloned()
    }
    /// Encrypts a text, to a ciphertext in any form. `key` is what `own_keygen` or `keygen` returned.
    fn encrypt_text(&self, key: &dyn Any, text: &str) -> Answer<Box<dyn Any>> {
        Ok(None)
    }
    /// Decrypts what [`encrypt_text`](Self::encrypt_text) returned, under the same key.
    fn decrypt_text(&self, key: &dyn Any, ciphertext: &dyn Any) -> Answer<String> {
        Ok(None)
    }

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
        (call.make(self), String::new())
    }

    /// Whether the code is known to have this function. That is known only for a file of functions.
    #[doc(hidden)]
    fn defines(&self, function: Function) -> bool {
        false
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
