//! The third step of making a key: the backend derives the private exponent d.

use num_bigint::BigUint;

use super::round_trip::try_out;
use super::{Generated, KeyGen};
use crate::error::{Error, Quantity, Result};
use crate::explain::Working;
use crate::inverse::Sought;
use crate::key::{self, PrivateKey};

impl KeyGen<'_> {
    /// Derives d for an e that suits these primes, and tries the key.
    pub(crate) fn derive_d(
        &self,
        p: &BigUint,
        q: &BigUint,
        e: BigUint,
        working: &mut Working,
    ) -> Result<Generated> {
        let (totient, name) = (self.totient, self.inverter.backend.name());
        working.section(format_args!("Private exponent: $d = e⁻¹ mod {totient:#}(n)$"));
        let sought = Sought::D(totient.symbol());
        let answer = self.inverter.record(&e.clone().into(), &totient.of(p, q), sought, working);
        let answer = answer.map_err(|cause| Error::backend(name, cause))?;
        key::show_both_inverses(Quantity::D, &e, [p, q], working);
        let key = PrivateKey::assemble(p, q, e, &answer.d)?;
        try_out(&key, working)?;
        Ok(Generated { key, steps: answer.steps })
    }
}
