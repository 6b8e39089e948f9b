//! Turning a case into one call, together with what the call must give.

use num_bigint::BigUint;

use super::ask::Tested;
use super::call::{Call, Signed};
use super::cases::{Case, CaseInput};
use super::function::Function;
use super::oddity::{INPUT_ZERO, Oddity};
use super::sample::Sample;
use super::scheme::Scheme;
use crate::error::Result;
use crate::key::{PrivateKey, PublicKey};
use crate::prime::Drbg;

pub(super) struct Question<'a> {
    pub(super) call: Call<'a>,
    pub(super) expected: Expected,
    /// The case's own oddity, unless the call has another by chance.
    pub(super) oddity: Option<Oddity>,
    /// Whether the function gets a ciphertext or a signature that has a zero byte.
    pub(super) input_has_zero: bool,
}

pub(super) enum Expected {
    Number(BigUint),
    Message(Vec<u8>),
    /// A ciphertext or a signature of this message.
    OutputFor(Vec<u8>),
    Valid,
    Refusal,
    /// Anything but the end of this block, which is not valid. To hide that from an attacker, code
    /// may decrypt a bad PKCS #1 v1.5 block to a random message.
    NoPartOf(Vec<u8>),
}

impl Expected {
    /// Whether the function must take the input.
    pub(super) fn is_valid(&self) -> bool {
        !matches!(self, Self::Refusal | Self::NoPartOf(_))
    }

    pub(super) fn describe(&self, key: &PublicKey) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Message(message) => hex::encode(message),
            Self::OutputFor(_) => format!("a valid output of {} bytes", key.block_len()),
            Self::Valid => "true".into(),
            Self::Refusal | Self::NoPartOf(_) => "a refusal".into(),
        }
    }
}

impl Sample {
    /// The call that gives a function its part of the sample, and the right result of that call.
    /// `None` for a function that takes no key of rsalab's.
    pub(super) fn call(self, function: Function, key: &PrivateKey) -> Option<(Call<'_>, Expected)> {
        let Self { message, block, output } = self;
        let m = BigUint::from_bytes_be(&block);
        let c = BigUint::from_bytes_be(&output);
        let an_output = Expected::OutputFor(message.clone());
        let the_message = Expected::Message(message.clone());
        let signed = |message, signature| Signed { message, signature };
        Some(match function {
            Function::Keygen | Function::EncryptText | Function::DecryptText => return None,
            Function::EncryptInt => (Call::EncryptInt(key, m), Expected::Number(c)),
            Function::DecryptInt => (Call::DecryptInt(key, c), Expected::Number(m)),
            Function::EncryptPkcs1 => (Call::EncryptPkcs1(key, message), an_output),
            Function::DecryptPkcs1 => (Call::DecryptPkcs1(key, output), the_message),
            Function::EncryptOaep => (Call::EncryptOaep(key, message), an_output),
            Function::DecryptOaep => (Call::DecryptOaep(key, output), the_message),
            Function::SignPkcs1 => (Call::SignPkcs1(key, message), an_output),
            Function::VerifyPkcs1 => {
                (Call::VerifyPkcs1(key, signed(message, output)), Expected::Valid)
            }
            Function::SignPss => (Call::SignPss(key, message), an_output),
            Function::VerifyPss => (Call::VerifyPss(key, signed(message, output)), Expected::Valid),
        })
    }
}

impl<'a> Case<'a> {
    /// The call for try number `attempt`. It is the same each time that `chance` is.
    pub(super) fn question(
        &self,
        tested: Tested<'_>,
        scheme: Scheme,
        attempt: u32,
        chance: &mut Drbg,
    ) -> Result<Option<Question<'a>>> {
        let Some(sample) = self.sample(tested, scheme, attempt, chance)? else { return Ok(None) };
        let refusal = match self.input {
            CaseInput::Forged(_) if scheme == Scheme::Pkcs1Encryption => {
                Some(Expected::NoPartOf(sample.block.clone()))
            }
            CaseInput::Forged(_) | CaseInput::TooLong(_) => Some(Expected::Refusal),
            _ => None,
        };
        let reads_valid_output = refusal.is_none() && tested.function.operation().reads_output();
        let input_has_zero = reads_valid_output && sample.output.contains(&0);
        let mut oddity = self.oddity;
        if reads_valid_output && sample.output.starts_with(&[0]) {
            oddity = Some(INPUT_ZERO);
        }
        let Some((call, result)) = sample.call(tested.function, &self.key.key) else {
            return Ok(None);
        };
        Ok(Some(Question { call, expected: refusal.unwrap_or(result), oddity, input_has_zero }))
    }
}
