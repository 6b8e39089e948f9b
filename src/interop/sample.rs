//! Finding a message, a block and an output that suit a case.

use num_bigint::BigUint;

use super::ask::Tested;
use super::call::Reply;
use super::cases::{Case, CaseInput, Rarity};
use super::forgery::{self, Forgery};
use super::function::{Function, Operation};
use super::keys::has_wide_gap;
use super::scheme::Scheme;
use super::spot::Spot;
use crate::error::Result;
use crate::prime::Drbg;
use crate::scheme::raw;

/// The most blocks that are tried for a case with a rarity. A case that needs more is left out.
const MAX_BLOCKS: u32 = 30_000;
/// Another case tries this many blocks to find one that has no rarity, and then takes any.
const PLAIN_BLOCKS: u32 = 100;

/// A message on its way through RSA.
#[derive(Default)]
pub(super) struct Sample {
    pub(super) message: Vec<u8>,
    /// The message with its padding.
    pub(super) block: Vec<u8>,
    /// The ciphertext or the signature.
    pub(super) output: Vec<u8>,
}

impl Case<'_> {
    /// The sample for try number `attempt`. It is the same each time that `chance` is.
    pub(super) fn sample(
        &self,
        tested: Tested<'_>,
        scheme: Scheme,
        attempt: u32,
        chance: &mut Drbg,
    ) -> Result<Option<Sample>> {
        if let CaseInput::TooLong(message) = &self.input {
            return Ok(Some(Sample { message: message.clone(), ..Sample::default() }));
        }
        let most_blocks = if self.rarity.is_some() { MAX_BLOCKS } else { 2 * PLAIN_BLOCKS };
        for count in 0..most_blocks {
            let message = self.message(scheme, attempt * MAX_BLOCKS + count);
            let takes_any =
                self.rarity.is_none() && (count >= PLAIN_BLOCKS || self.is_fixed(scheme));
            let sample = match scheme {
                Scheme::Unidentified(pair) if tested.function == pair.reader => {
                    let Some(sample) = self.made_by_partner(tested, pair.maker, message) else {
                        return Ok(None);
                    };
                    Some(sample)
                }
                Scheme::Unidentified(_) => Some(Sample { message, ..Sample::default() }),
                _ => self.made_here(tested.function, scheme, message, takes_any, chance)?,
            };
            let Some(mut sample) = sample else { continue };
            if self
                .forgery()
                .is_none_or(|forgery| forgery.finish(&mut sample, &self.key.key, scheme, chance))
            {
                return Ok(Some(sample));
            }
        }
        Ok(None)
    }

    fn forgery(&self) -> Option<Forgery> {
        if let CaseInput::Forged(forgery) = self.input { Some(forgery) } else { None }
    }

    /// Whether every try would give the same block.
    fn is_fixed(&self, scheme: Scheme) -> bool {
        let has_salt = scheme.salt_len(self.key.key.public_key()) > Some(0);
        match self.input {
            CaseInput::Number(_) => true,
            CaseInput::Message(_) => scheme.is_signature() && !has_salt,
            _ => false,
        }
    }

    fn message(&self, scheme: Scheme, serial: u32) -> Vec<u8> {
        let mut message = match &self.input {
            CaseInput::Message(message) | CaseInput::TooLong(message) => return message.clone(),
            CaseInput::Forged(_) => forgery::MESSAGE.to_vec(),
            CaseInput::Any | CaseInput::Number(_) => b"hello".to_vec(),
        };
        // A signature may depend on nothing but the message, so there the message must vary.
        if scheme.is_signature() && serial > 0 {
            message.extend(format!(" {serial}").bytes());
        }
        message.truncate(scheme.room(self.key.key.public_key()).unwrap_or(0));
        message
    }

    /// For a scheme that rsalab lacks, the code's own `maker` must make the output.
    fn made_by_partner(
        &self,
        tested: Tested<'_>,
        maker: Function,
        message: Vec<u8>,
    ) -> Option<Sample> {
        let input = Sample { message: message.clone(), ..Sample::default() };
        let (call, _) = input.call(maker, &self.key.key)?;
        match tested.code.call(&call) {
            (Reply::Bytes(output), _) => Some(Sample { message, output, ..Sample::default() }),
            _ => None,
        }
    }

    /// One try. The sample must have the rarity that the case asks for, and no other, unless it `takes_any`.
    fn made_here(
        &self,
        function: Function,
        scheme: Scheme,
        message: Vec<u8>,
        takes_any: bool,
        chance: &mut Drbg,
    ) -> Result<Option<Sample>> {
        let key = &self.key.key;
        let operation = function.operation();
        let public = key.public_key();
        let mut block = match &self.input {
            CaseInput::Number(m) => raw::to_block(public, m).to_vec(),
            _ => scheme.block(public, &message, chance)?,
        };

        let mut zeros = Spot::zeros(scheme, public, &message, &block);
        if function.is_random() {
            // The code makes its own block, so only the message is ours to choose.
            zeros.retain(|spot| spot.is_in_message_hash());
        }
        let has_wanted_zeros = match self.rarity {
            Some(Rarity::Zero(spot)) => zeros == [spot],
            _ => zeros.is_empty(),
        };
        if !has_wanted_zeros && !takes_any {
            return Ok(None);
        }
        if function.is_random() {
            return Ok(Some(Sample { message, ..Sample::default() }));
        }

        if let Some(forgery) = self.forgery() {
            forgery.change(&mut block, scheme, public);
        }
        let number = BigUint::from_bytes_be(&block);
        if number >= *public.n() {
            return Ok(None);
        }
        let (power, private_result) = if operation.is_signature() {
            let signature = key.decrypt_int(&number)?;
            (signature.clone(), signature)
        } else {
            (public.encrypt_int(&number)?, number)
        };
        let output = raw::to_block(public, &power).to_vec();

        let starts_with_zero = output[0] == 0 && operation != Operation::Power;
        let has_zero_inside = operation.reads_output() && output[1..].contains(&0);
        let has_wide_gap = has_wide_gap(key, &private_result);
        let is_wanted = match self.rarity {
            Some(Rarity::ZeroFirst) => starts_with_zero,
            Some(Rarity::ZeroLast) => output.ends_with(&[0]) && !starts_with_zero,
            Some(Rarity::ZeroInside) => {
                has_zero_inside && !output.ends_with(&[0]) && !starts_with_zero
            }
            Some(Rarity::WideGap) => has_wide_gap && !starts_with_zero && !has_zero_inside,
            _ if self.forgery().is_some() => !starts_with_zero,
            _ => !starts_with_zero && !has_zero_inside && !has_wide_gap,
        };
        if is_wanted || takes_any { Ok(Some(Sample { message, block, output })) } else { Ok(None) }
    }
}
