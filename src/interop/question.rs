//! Turning a case into one call, together with what the call must give.

use num_bigint::BigUint;

use super::call::{Call, Signed};
use super::cases::{Case, Input, Rarity};
use super::forgery::{self, Forgery};
use super::function::{Function, Operation};
use super::keys::has_wide_gap;
use super::oddity::{INPUT_ZERO, Oddity};
use super::scheme::Scheme;
use crate::demo;
use crate::error::Result;
use crate::key::{PrivateKey, PublicKey};
use crate::prime::Drbg;
use crate::scheme::raw;

/// The most blocks that are tried for one call. A case that needs more is left out.
const MAX_BLOCKS: u32 = 30_000;
/// The same for a forgery, which some keys have no room for.
const MAX_FORGED_BLOCKS: u32 = 100;

pub(super) struct Question<'a> {
    pub(super) call: Call<'a>,
    pub(super) expected: Expected,
    /// The case's own oddity, unless the call has another by chance.
    pub(super) oddity: Option<Oddity>,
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

/// A message on its way through RSA.
#[derive(Default)]
struct Sample {
    message: Vec<u8>,
    /// The message with its padding.
    block: Vec<u8>,
    /// The ciphertext or the signature.
    output: Vec<u8>,
}

impl Sample {
    /// The call that gives a function its part of the sample, and the right result of that call.
    /// `None` for a function that takes no key of rsalab's.
    fn call(self, function: Function, key: &PrivateKey) -> Option<(Call<'_>, Expected)> {
        let Self { message, block, output } = self;
        let (m, c) = (BigUint::from_bytes_be(&block), BigUint::from_bytes_be(&output));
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
        function: Function,
        scheme: Scheme,
        attempt: u32,
        chance: &mut Drbg,
    ) -> Result<Option<Question<'a>>> {
        let Some(sample) = self.sample(function, scheme, attempt, chance)? else { return Ok(None) };
        let refusal = match self.input {
            Input::Forged(_) if scheme == Scheme::Pkcs1Encryption => {
                Some(Expected::NoPartOf(sample.block.clone()))
            }
            Input::Forged(_) | Input::TooLong(_) => Some(Expected::Refusal),
            _ => None,
        };
        let mut oddity = self.oddity;
        if refusal.is_none() && function.operation().reads_output() && sample.output[0] == 0 {
            oddity = Some(INPUT_ZERO);
        }
        let Some((call, result)) = sample.call(function, &self.key.key) else { return Ok(None) };
        Ok(Some(Question { call, expected: refusal.unwrap_or(result), oddity }))
    }

    /// Tries blocks until one suits the case.
    fn sample(
        &self,
        function: Function,
        scheme: Scheme,
        attempt: u32,
        chance: &mut Drbg,
    ) -> Result<Option<Sample>> {
        let (key, operation) = (&self.key.key, function.operation());
        let (public, is_signature) = (key.public_key(), operation.is_signature());
        let (forgery, most_blocks) = match &self.input {
            Input::TooLong(message) => {
                return Ok(Some(Sample { message: message.clone(), ..Sample::default() }));
            }
            Input::Forged(forgery) => (Some(*forgery), MAX_FORGED_BLOCKS),
            _ => (None, MAX_BLOCKS),
        };
        for count in 0..most_blocks {
            // A signature may depend on nothing but the message, so there the message must vary.
            let serial = if is_signature { attempt * MAX_BLOCKS + count } else { 0 };
            let mut message = self.message(serial);
            message.truncate(scheme.room(public).unwrap_or(0));
            let mut block = match &self.input {
                Input::Number(m) => raw::to_block(public, m).to_vec(),
                _ => scheme.block(public, &message, chance)?,
            };
            if let Some(forgery) = forgery {
                forgery.change(&mut block, scheme, public);
            }
            let number = BigUint::from_bytes_be(&block);
            if number >= *public.n() {
                continue;
            }
            let power = if is_signature {
                key.decrypt_int(&number)?
            } else {
                public.encrypt_int(&number)?
            };
            let mut output = raw::to_block(public, &power).to_vec();

            // The call must have the rarity that the case asks for, and if possible no other.
            let starts_with_zero = output[0] == 0 && operation != Operation::Power;
            let has_wide_gap = has_wide_gap(key, if is_signature { &power } else { &number });
            let is_wanted = match self.rarity {
                _ if function.is_random() => true,
                Some(Rarity::ZeroFirst) => starts_with_zero,
                Some(Rarity::WideGap) => has_wide_gap && !starts_with_zero,
                None => count >= 50 || !(starts_with_zero || has_wide_gap),
            };
            if !is_wanted {
                continue;
            }
            if let Some(forgery) = forgery
                && !finish(forgery, key, scheme, &mut message, &mut output, chance)
            {
                continue;
            }
            return Ok(Some(Sample { message, block, output }));
        }
        Ok(None)
    }

    fn message(&self, serial: u32) -> Vec<u8> {
        let text = match &self.input {
            Input::Message(message) | Input::TooLong(message) => return message.clone(),
            Input::Forged(_) => forgery::MESSAGE,
            Input::Any | Input::Number(_) => b"hello",
        };
        [text, if serial == 0 { String::new() } else { format!(" {serial}") }.as_bytes()].concat()
    }
}

/// Makes a forgery's change to the finished message or output. It is false if this output has no
/// room for the change.
fn finish(
    forgery: Forgery,
    key: &PrivateKey,
    scheme: Scheme,
    message: &mut [u8],
    output: &mut Vec<u8>,
    chance: &mut Drbg,
) -> bool {
    let flip_last_bit = |bytes: &mut [u8]| bytes.last_mut().into_iter().for_each(|byte| *byte ^= 1);
    match forgery {
        Forgery::ChangedMessage => flip_last_bit(message),
        Forgery::ChangedOutput => flip_last_bit(output),
        Forgery::Empty => output.clear(),
        Forgery::ExtraZero => output.insert(0, 0),
        Forgery::PlusN => {
            *output = (BigUint::from_bytes_be(output) + key.public_key().n()).to_bytes_be();
            return output.len() == key.public_key().block_len();
        }
        Forgery::OtherKey => {
            let other = if key == demo::key() { demo::other_key() } else { demo::key() };
            let block = scheme.block(other.public_key(), message, chance);
            let signature =
                block.and_then(|block| other.decrypt_int(&BigUint::from_bytes_be(&block)));
            return signature
                .map(|it| *output = raw::to_block(other.public_key(), &it).to_vec())
                .is_ok();
        }
        _ => {}
    }
    true
}
