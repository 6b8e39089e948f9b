//! Testing one d on one key, by decrypting messages with it.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive};

use super::counterexample::{Counterexample, LostMessage};
use crate::arith::{Kernel, Power};
use crate::entropy;
use crate::error::Result;
use crate::inverse::Judgement;
use crate::key::{PrivateKey, PrivateNumbers, Totient};
use crate::scheme::{Padding, raw};

/// How many messages a trial sends.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Messages {
    /// As [`RoundTrip::run`](crate::roundtrip::RoundTrip::run) describes.
    Many,
    /// For one key among many: three messages, or one if the key has more than 256 bits.
    Few,
}

/// Messages encrypted to one key, waiting for a d.
pub(crate) struct Trial<'a> {
    pub(crate) key: &'a PrivateKey,
    totient: Totient,
    /// The value of the totient.
    pub(crate) modulus: BigUint,
    messages: Vec<BigUint>,
    ciphertexts: Vec<BigUint>,
    /// OAEP messages with their ciphertexts.
    padded: Vec<(Vec<u8>, Vec<u8>)>,
    /// The same d decrypts the same way whichever backend found it, so each is tried once.
    tried: BTreeMap<BigUint, Option<String>>,
}

impl<'a> Trial<'a> {
    pub(crate) fn new(key: &'a PrivateKey, totient: Totient, amount: Messages) -> Result<Self> {
        let public = key.public_key();
        let p = key.numbers().p();
        let q = key.numbers().q();
        let n = public.n();
        let with_random = |mut messages: Vec<BigUint>, count| -> Result<Vec<BigUint>> {
            for _ in 0..count {
                messages.push(entropy::nontrivial_residue(n)?);
            }
            Ok(messages)
        };
        let messages = match (amount, n.to_u16()) {
            (Messages::Few, _) if n.bits() > 256 => with_random(vec![], 1)?,
            (Messages::Few, _) => with_random(vec![2u8.into(), p.clone()], 1)?,
            (Messages::Many, Some(n)) => (0..n).map(Into::into).collect(),
            (Messages::Many, None) => {
                let [zero, one, two] = [0u8, 1, 2].map(BigUint::from);
                with_random(vec![zero, one, two, n - 1u8, p.clone(), n - &p, q.clone(), n - &q], 4)?
            }
        };
        let mut padded = Vec::new();
        if let (Messages::Many, Ok(longest)) = (amount, Padding::default().max_message_len(public))
        {
            for mut message in [vec![], vec![0; longest]] {
                entropy::fill(&mut message)?;
                let ciphertext = public.encrypt(&Padding::default(), &message)?;
                padded.push((message, ciphertext));
            }
        }
        let ciphertexts = powers(&messages, public.e(), n)?;
        Ok(Self {
            key,
            totient,
            modulus: totient.of(&p, &q),
            messages,
            ciphertexts,
            padded,
            tried: BTreeMap::new(),
        })
    }

    pub(crate) fn message_count(&self) -> usize {
        self.messages.len() + self.padded.len()
    }

    /// Why a backend has failed on this key, if it has. Any d that it gave is used to decrypt, because
    /// a message that does not come back is the plainest reason.
    pub(crate) fn failure(&mut self, judgement: &Judgement) -> Result<Option<String>> {
        let Some(d) = d_of(judgement) else { return Ok(judgement.failure()) };
        if !self.tried.contains_key(&d) {
            let fault = self.fault(&d)?;
            self.tried.insert(d.clone(), fault);
        }
        Ok(match (self.tried[&d].clone(), judgement) {
            (Some(fault), Judgement::Wrong(mistake)) => Some(mistake.with_remarks(fault)),
            (fault, _) => fault.or_else(|| judgement.failure()),
        })
    }

    /// Whether the backend gave a d, and every message came back. Call [`failure`](Self::failure) first.
    pub(crate) fn has_decrypted(&self, judgement: &Judgement) -> bool {
        d_of(judgement).is_some_and(|d| self.tried.get(&d) == Some(&None))
    }

    /// The first thing that goes wrong with this d.
    fn fault(&self, d: &BigUint) -> Result<Option<String>> {
        let public = self.key.public_key();
        let numbers = self.key.numbers();
        // We do not build a `PrivateKey`, because that would refuse a wrong d before it could be tried.
        let on_trial = PrivateNumbers::complete(d, &numbers.p(), &numbers.q());
        for (route, decrypted) in [
            ("c^d mod n", powers(&self.ciphertexts, d, public.n())?),
            ("the CRT", raw::crt(&on_trial, &self.ciphertexts)?),
        ] {
            let wrong =
                decrypted.iter().zip(&self.messages).filter(|(back, sent)| back != sent).count();
            if wrong > 0 {
                return Ok(Some(format!(
                    "decryption by {route} gave the wrong message for {wrong} of {}",
                    self.messages.len()
                )));
            }
        }
        for (message, ciphertext) in &self.padded {
            let power = |c: &BigUint| Ok(raw::crt(&on_trial, std::slice::from_ref(c))?.remove(0));
            let back = Padding::default().decrypt(public, ciphertext, power);
            if !back.is_ok_and(|back| *back == *message) {
                return Ok(Some(format!(
                    "OAEP decryption lost a message of {} bytes",
                    message.len()
                )));
            }
        }
        Ok(self.lost_message(d)?.map(|_| "decryption by c^d mod n gave the wrong message".into()))
    }

    /// The smallest message that this d does not bring back, if there is one.
    ///
    /// Every message comes back exactly when e·d ≡ 1 (mod λ). Otherwise, those that come back and
    /// are coprime to n form a proper subgroup. That is at most half of them, so the search is short.
    fn lost_message(&self, d: &BigUint) -> Result<Option<LostMessage>> {
        let public = self.key.public_key();
        let x = self.key.numbers();
        if (public.e() * d % Totient::Lambda.of(&x.p(), &x.q())).is_one() {
            return Ok(None);
        }
        for message in (2u32..).map(BigUint::from) {
            let ciphertext = public.encrypt_int(&message)?;
            let decrypted = powers(std::slice::from_ref(&ciphertext), d, public.n())?.remove(0);
            if decrypted != message {
                return Ok(Some(LostMessage { message, ciphertext, decrypted }));
            }
        }
        Ok(None)
    }

    /// For an answer that has failed.
    pub(crate) fn counterexample(&self, judgement: &Judgement) -> Result<Counterexample> {
        let e = self.key.public_key().e();
        let x = self.key.numbers();
        let d = d_of(judgement);
        let lost = match d {
            Some(d) => self.lost_message(&d)?,
            None => None,
        };
        let got = judgement.got();
        let number = number_of(judgement);
        let (totient, expected) = (self.totient, self.key.d_by(self.totient)?);
        Ok(Counterexample {
            p: x.p(),
            q: x.q(),
            e: e.clone(),
            totient,
            got,
            number,
            expected,
            lost,
        })
    }
}

/// The d that the backend gave, if it is a number that can be used to decrypt.
fn d_of(judgement: &Judgement) -> Option<BigUint> {
    number_of(judgement)?.to_biguint()
}

fn number_of(judgement: &Judgement) -> Option<BigInt> {
    match judgement {
        Judgement::Right(Ok(answer)) => Some(answer.d.clone().into()),
        Judgement::Wrong(mistake) => mistake.got.clone(),
        _ => None,
    }
}

fn powers(bases: &[BigUint], exponent: &BigUint, modulus: &BigUint) -> Result<Vec<BigUint>> {
    Ok(Kernel::active()?
        .pow(&bases.iter().map(|base| Power { base, exponent, modulus }).collect::<Vec<_>>()))
}
