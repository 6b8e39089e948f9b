//! Making a key, from top to bottom. Start reading here.

use num_bigint::BigUint;

use super::round_trip::{show_round_trip, try_out};
use super::{Generated, KeyGen};
use crate::arith::Kernel;
use crate::error::{Error, Quantity, Result};
use crate::explain::Working;
use crate::inverse::{Inverse, Sought};
use crate::key::{self, PrivateKey};

impl KeyGen<'_> {
    /// Makes one key, and writes its steps to `working`. The options have been checked already.
    pub(super) fn make_key(
        &self,
        given: Option<[BigUint; 2]>,
        working: &mut Working,
    ) -> Result<Generated> {
        // 1. Generate two primes, unless they are given. The modulus is n = p·q.
        let [p, q] = match given {
            Some(primes) => primes,
            None => self.find_primes(Kernel::active()?)?,
        };
        key::show_primes(&p, &q, working);

        // 2. Pick the public exponent e. It must share no factor with the totient, or it has no inverse.
        let e = self.exponent.resolve(&p, &q, self.totient, working)?;

        // 3. Derive the private exponent d, the inverse of e. This is the only step that uses the backend.
        let Inverse { d, steps, .. } = self.derive_d(&p, &q, &e, working)?;
        let key = PrivateKey::assemble(&p, &q, e, &d)?;

        // 4. Check the key by a round trip: encrypt a message, and decrypt it again.
        try_out(&key, working)?;
        show_round_trip(&key, working)?;
        Ok(Generated { key, steps })
    }

    /// Asks the backend for the inverse of e modulo the totient. If it fails, no other is tried.
    pub(crate) fn derive_d(
        &self,
        p: &BigUint,
        q: &BigUint,
        e: &BigUint,
        working: &mut Working,
    ) -> Result<Inverse> {
        let (totient, modulus) = (self.totient, self.totient.of(p, q));
        working.section(format_args!("Private exponent: $d = e⁻¹ mod {totient:#}(n)$"));
        let outcome = if working.is_shown() {
            self.inverter.record(&e.clone().into(), &modulus, Sought::D(totient.symbol()), working)
        } else {
            self.inverter.invert(e, &modulus)
        };
        let answer =
            outcome.map_err(|cause| Error::backend(self.inverter.backend.name(), cause))?;
        key::show_both_inverses(Quantity::D, e, [p, q], working);
        Ok(answer)
    }
}
