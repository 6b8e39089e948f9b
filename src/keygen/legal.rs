//! The values of e that a pair of primes allows.

use std::collections::BTreeSet;
use std::fmt;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use crate::explain::Working;
use crate::inverse::{self, gcd};
use crate::key::Totient;
use crate::prime::prime_factors;
use crate::prose::is_classroom;

const MAX_TABULATED: usize = 1000;

/// The numbers above 1 and below a totient that share no factor with it. `Display` gives a sentence.
pub struct LegalExponents {
    /// The smallest of them.
    pub first: Vec<u32>,
    /// How many there are, for a classroom key.
    pub count: Option<u128>,
    totient: BigUint,
}

impl LegalExponents {
    pub(crate) fn new(p: &BigUint, q: &BigUint, totient: &BigUint, most: usize) -> Self {
        let below = (3..).step_by(2).take_while(|&e: &u32| *totient > e.into());
        let first = below.filter(|&e| gcd(&e.into(), totient).is_one()).take(most).collect();
        // Euler's function of the totient counts them, and also counts 1. It needs the totient's prime
        // factors, which are those of p − 1 and q − 1.
        let count = totient.to_u128().filter(|_| is_classroom(&(p * q))).map(|totient| {
            let orders = [p, q].into_iter().filter_map(|prime| (prime - 1u8).to_u128());
            let primes: BTreeSet<_> = orders.flat_map(prime_factors).collect();
            primes.iter().fold(totient, |count, prime| count / prime * (prime - 1)) - 1
        });
        Self { first, count, totient: totient.clone() }
    }

    /// Records the first few. Where the working has room for a long table, a classroom key also gets one
    /// of every legal e with its d.
    pub(super) fn show(p: &BigUint, q: &BigUint, totient: Totient, working: &mut Working) {
        let t = totient.of(p, q);
        let few = Self::new(p, q, &t, 8);
        working.line(&few);
        let Some(count) = few.count.filter(|_| working.max_rows() >= Some(MAX_TABULATED)) else {
            return;
        };
        let all = Self::new(p, q, &t, MAX_TABULATED).first;
        let limit = if count > MAX_TABULATED as u128 {
            format!(" The table stops at the first {MAX_TABULATED}.")
        } else {
            String::new()
        };
        let legend =
            format!("Each row has one of them, and its inverse d modulo ${totient:#}(n)$.{limit}");
        working.rows(legend, &["e", "d"], all.len() as u64, |i| {
            let e = BigUint::from(all[i as usize]);
            vec![e.to_string(), inverse::general(&e, &t).unwrap_or_default().to_string()]
        });
    }
}

impl fmt::Display for LegalExponents {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = self.first.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
        let more = if self.count == Some(self.first.len() as u128) { "" } else { ", …" };
        match self.count {
            Some(1) => write!(f, "1 value is legal below {}: {list}", self.totient),
            Some(count) => {
                write!(f, "{count} values are legal below {}: {list}{more}", self.totient)
            }
            None => write!(f, "The legal values begin {list}{more}"),
        }
    }
}
