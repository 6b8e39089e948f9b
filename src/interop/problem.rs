//! Turning a case into one call, together with what the call must give.

use num_bigint::BigUint;

use super::cases::{Case, Input, Rarity};
use super::code::{Call, Function, Operation};
use super::forgery::{self, Forgery};
use super::oddity::{INPUT_ZERO, Oddity};
use super::scheme::Scheme;
use crate::demo;
use crate::error::Result;
use crate::key::PrivateKey;
use crate::prime::Drbg;
use crate::scheme::raw;

/// The most blocks that are tried for one call. A case that needs more is left out.
const MAX_BLOCKS: u32 = 30_000;
/// The same for a forgery, which some keys have no room for.
const MAX_FORGED_BLOCKS: u32 = 100;

pub(super) struct Problem<'a> {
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

impl<'a> Case<'a> {
    /// The call for try number `attempt`. It is the same each time that `chance` is.
    pub(super) fn problem(
        &self,
        function: Function,
        scheme: Scheme,
        attempt: u32,
        chance: &mut Drbg,
    ) -> Result<Option<Problem<'a>>> {
        let (key, operation) = (&self.key.key, function.operation());
        let (public, is_signature) = (key.public_key(), operation.is_signature());
        let forgery = if let Input::Forged(forgery) = self.input { Some(forgery) } else { None };
        for count in 0..forgery.map_or(MAX_BLOCKS, |_| MAX_FORGED_BLOCKS) {
            // A signature may depend on nothing but the message, so there the message must vary.
            let serial = if is_signature { attempt * MAX_BLOCKS + count } else { 0 };
            let mut message = self.message(serial);
            if let Input::TooLong(_) = self.input {
                let call = Call::Bytes(function, key, message);
                return Ok(Some(Problem {
                    call,
                    expected: Expected::Refusal,
                    oddity: self.oddity,
                }));
            }
            message.truncate(scheme.room(public).unwrap_or(0));
            let mut block = match &self.input {
                Input::Number(m) => raw::to_block(public, m).to_vec(),
                _ => scheme.block(public, &message, chance)?,
            };
            forgery.iter().for_each(|forgery| forgery.change(&mut block, scheme, public));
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
            let has_wide_gap = self.key.has_wide_gap(if is_signature { &power } else { &number });
            let is_wanted = match self.rarity {
                _ if function.is_random() => true,
                Some(Rarity::ZeroFirst) => starts_with_zero,
                Some(Rarity::WideGap) => has_wide_gap && !starts_with_zero,
                None => count >= 50 || !(starts_with_zero || has_wide_gap),
            };
            if !is_wanted
                || !forgery
                    .is_none_or(|it| finish(it, key, scheme, &mut message, &mut output, chance))
            {
                continue;
            }
            let (call, expected) = match operation {
                _ if function == Function::EncryptInt => {
                    (Call::Number(function, key, number), Expected::Number(power))
                }
                Operation::Keygen | Operation::Power => {
                    (Call::Number(function, key, power), Expected::Number(number))
                }
                Operation::Encrypt | Operation::Sign => {
                    (Call::Bytes(function, key, message.clone()), Expected::OutputFor(message))
                }
                Operation::Decrypt => {
                    (Call::Bytes(function, key, output), Expected::Message(message))
                }
                Operation::Verify => {
                    (Call::Verify(function, key, message, output), Expected::Valid)
                }
            };

            let (expected, oddity) = match forgery {
                Some(_) if scheme == Scheme::Pkcs1Encryption => {
                    (Expected::NoPartOf(block), self.oddity)
                }
                Some(_) => (Expected::Refusal, self.oddity),
                None if starts_with_zero && operation.reads_output() => {
                    (expected, Some(INPUT_ZERO))
                }
                None => (expected, self.oddity),
            };
            return Ok(Some(Problem { call, expected, oddity }));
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
