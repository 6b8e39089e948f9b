//! The risk of a small e. If m^e is below n, reducing modulo n changes nothing, so the ciphertext is
//! exactly m^e. Anyone can then take its e-th root, whatever the size of the key.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::key::{AnyKey, Half};
use crate::error::Result;
use crate::explain::Working;

impl AnyKey {
    /// The e-th root of each block, if every block is below n and is an exact e-th power.
    pub fn roots(&self, blocks: &[BigUint]) -> Option<Vec<BigUint>> {
        let e = self.exponent(Half::Public).ok()?.to_u32().filter(|&e| e >= 3 && e % 2 == 1)?;
        let root = |c: &BigUint| Some(c.nth_root(e)).filter(|m| c < self.n() && m.pow(e) == *c);
        blocks.iter().map(root).collect()
    }

    /// Whether a ciphertext is known to come from one message only. A key with a d is taken at its word.
    pub(crate) fn has_one_root(&self) -> bool {
        self.has_legal_e || self.d.is_some() || self.whole.is_some()
    }

    pub(crate) fn note_roots(&self, working: &mut Working) {
        let root = if self.has_one_root() {
            "the message, and no d is needed"
        } else {
            "one solution. It is the message if e has an inverse, which is not known for this n"
        };
        working.note(format_args!(
            "the ciphertext is an exact e-th power, so its e-th root is {root}. This works because m^e is \
             below n, so taking it modulo n hid nothing. That is the risk of a small e without padding"
        ));
    }

    pub(super) fn show_roots(&self, roots: &[BigUint], working: &mut Working) -> Result<()> {
        let e = self.exponent(Half::Public)?;
        working.line("If $m^e$ is below n, then c is exactly $m^e$, and m is the e-th root of c.");
        for m in roots.iter().take(working.max_rows().unwrap_or(0)) {
            let c = m.modpow(&e, self.n());
            working.line(format_args!("$c = {c} = {m}^{e}$, so $m = {m}$"));
        }
        self.note_roots(working);
        Ok(())
    }
}
