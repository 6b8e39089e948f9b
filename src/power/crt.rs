//! The working of a power by the Chinese remainder theorem (CRT).

use num_bigint::BigUint;

use super::by_squaring;
use crate::error::Result;
use crate::explain::Working;
use crate::key::PrivateKey;

impl PrivateKey {
    /// Records dP, dQ and qInv.
    pub(crate) fn show_crt_values(&self, working: &mut Working) {
        if !working.is_shown() || self.public_key().has_even_modulus() {
            return;
        }
        let x = self.numbers();
        working.section("The Chinese remainder theorem (CRT), to work modulo p and q separately");
        working.line(format_args!(
            "$dP = d mod (p − 1) = {} mod {} = {}$",
            x.d(),
            x.p() - 1u8,
            x.dp()
        ));
        working.line(format_args!(
            "$dQ = d mod (q − 1) = {} mod {} = {}$",
            x.d(),
            x.q() - 1u8,
            x.dq()
        ));
        working.line(format_args!("$qInv = q⁻¹ mod p = {}⁻¹ mod {} = {}$", x.q(), x.p(), x.qinv()));
    }

    /// Records `base`^d again, from those values.
    pub(crate) fn show_crt(
        &self,
        base: &BigUint,
        [from, to]: [char; 2],
        working: &mut Working,
    ) -> Result<()> {
        if !working.is_shown() || self.public_key().has_even_modulus() {
            return Ok(());
        }
        let x = self.numbers();
        let quiet = &mut Working::notices_only();
        let p = x.p();
        let q = x.q();
        let dp = x.dp();
        let dq = x.dq();
        let qinv = x.qinv();
        let first = by_squaring(&(base % &p), &dp, &p, quiet)?;
        let second = by_squaring(&(base % &q), &dq, &q, quiet)?;
        let h = (&first + &p - &second % &p) * &qinv % &p;
        working.line(format_args!("The CRT gives the same {to}:"));
        working.line(format_args!("${to}1 = {from}^dP mod p = {base}^{dp} mod {p} = {first}$"));
        working.line(format_args!("${to}2 = {from}^dQ mod q = {base}^{dq} mod {q} = {second}$"));
        working.line(format_args!(
            "$h = qInv·({to}1 − {to}2) mod p = {qinv}·({first} − {second}) mod {p} = {h}$"
        ));
        working.line(format_args!(
            "${to} = {to}2 + h·q = {second} + {h}·{q} = {}$",
            &second + &h * &q
        ));
        Ok(())
    }
}
