//! The trial of one d on one key.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Status;
use crate::arith::{Kernel, Power};
use crate::entropy;
use crate::error::Result;
use crate::inverse::{self, Inverse, InverseError};
use crate::key::{PrivateKey, PrivateNumbers, Totient};
use crate::scheme::{Padding, raw};

/// Messages encrypted to one key, waiting for a d.
pub(crate) struct Trial<'a> {
    key: &'a PrivateKey,
    pub(crate) totient: BigUint,
    pub(super) messages: Vec<BigUint>,
    ciphertexts: Vec<BigUint>,
    /// OAEP messages with their ciphertexts.
    pub(super) padded: Vec<(Vec<u8>, Vec<u8>)>,
    /// The same d decrypts the same way whichever backend found it, so each is tried once.
    tried: Vec<(BigUint, Status)>,
}

impl<'a> Trial<'a> {
    pub(crate) fn new(key: &'a PrivateKey, totient: Totient) -> Result<Self> {
        let (public, p, q) = (key.public_key(), key.numbers().p(), key.numbers().q());
        let n = public.n();
        let messages: Vec<BigUint> = match n.to_u16() {
            Some(n) => (0..n).map(Into::into).collect(),
            None => {
                let edges = [
                    0u8.into(),
                    1u8.into(),
                    2u8.into(),
                    n - 1u8,
                    p.clone(),
                    n - &p,
                    q.clone(),
                    n - &q,
                ];
                let random = (0..4).map(|_| entropy::nontrivial_residue(n));
                edges.into_iter().map(Ok).chain(random).collect::<Result<_>>()?
            }
        };
        let mut padded = Vec::new();
        if let Ok(longest) = Padding::default().max_message_len(public) {
            for mut message in [vec![], vec![0; longest]] {
                entropy::fill(&mut message)?;
                let ciphertext = public.encrypt(&Padding::default(), &message)?;
                padded.push((message, ciphertext));
            }
        }
        let ciphertexts = powers(&messages, public.e(), n)?;
        Ok(Self {
            key,
            totient: totient.of(&p, &q),
            messages,
            ciphertexts,
            padded,
            tried: Vec::new(),
        })
    }

    pub(crate) fn judge(&mut self, answer: &Result<Inverse, InverseError>) -> Result<Status> {
        let d = match answer {
            Ok(answer) => &answer.d,
            Err(error) => return Ok(Status::unanswered(error)),
        };
        if let Some((_, status)) = self.tried.iter().find(|(tried, _)| tried == d) {
            return Ok(status.clone());
        }
        let status = self.fault(d)?.map_or(Status::Passed, Status::Failed);
        self.tried.push((d.clone(), status.clone()));
        Ok(status)
    }

    /// The first thing that goes wrong with this d.
    fn fault(&self, d: &BigUint) -> Result<Option<String>> {
        let (public, numbers) = (self.key.public_key(), self.key.numbers());
        // Bare numbers, since a `PrivateKey` would refuse a wrong d before it could be tried.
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
        // Any d + k·λ decrypts, but only one of them is the inverse that was asked for.
        let exact = inverse::is_inverse(d, public.e(), &self.totient);
        Ok((!exact)
            .then(|| "its d decrypts, but is not the inverse of e below the totient".to_owned()))
    }
}

fn powers(bases: &[BigUint], exponent: &BigUint, modulus: &BigUint) -> Result<Vec<BigUint>> {
    Ok(Kernel::active()?
        .pow(&bases.iter().map(|base| Power { base, exponent, modulus }).collect::<Vec<_>>()))
}
