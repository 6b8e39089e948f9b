//! Keys that a front end makes from typed numbers.

use num_bigint::BigUint;

use super::key::AnyKey;
use super::power::by_squaring;
use crate::error::{Error, Result};
use crate::explain::Working;
use crate::key::{Exponent, PrivateKey, check_size};

impl AnyKey {
    /// Takes the numbers as they are, and warns of what is plainly amiss with them.
    pub(crate) fn of_numbers(
        n: &BigUint,
        e: Option<&BigUint>,
        d: Option<&BigUint>,
        working: &mut Working,
    ) -> Result<Self> {
        for (name, number) in [("n", Some(n)), ("e", e), ("d", d)] {
            number.map_or(Ok(()), |number| check_size(name, number))?;
        }
        if n.bits() < 2 {
            return Err(Error::InvalidOption("the modulus n must be 2 or more".into()));
        }
        Exponent::remark(e, working);
        if let Some(fault) = e.and_then(Exponent::fault) {
            working.warn(format_args!("this is no RSA key: {fault}"));
        } else if let (Some(e), Some(d)) = (e, d) {
            let quiet = &mut Working::notices_only();
            for m in [2u8, 3, 5, 7].map(|m| BigUint::from(m) % n) {
                if by_squaring(&m, &(e * d), n, quiet)? != m {
                    working.warn(format_args!("d does not undo e: {m}^(e·d) mod n is not {m}"));
                    break;
                }
            }
        }
        Ok(Self { n: n.clone(), e: e.cloned(), d: d.cloned(), whole: None, is_introduced: false })
    }

    /// For a key whose making is in the working.
    pub(crate) fn introduced(key: PrivateKey) -> Self {
        Self { is_introduced: true, ..key.into() }
    }
}
