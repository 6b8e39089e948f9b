//! Explaining a d that does not undo e.

use num_bigint::{BigInt, BigUint};

use super::questions::InverseQuestion;
use crate::inverse;
use crate::key::Totient;

/// Why a d does not undo e. Only for a classroom key does it show numbers.
pub(crate) struct WrongD {
    /// In words that follow "since".
    pub(crate) check: String,
    /// Sentences: the likeliest slip, and the right d.
    pub(crate) help: Vec<String>,
}

impl WrongD {
    /// In terms of `totient`, or of φ and then λ if none was named. `None` if e has no inverse.
    pub(crate) fn new(
        e: &BigUint,
        d: &BigInt,
        primes: [&BigUint; 2],
        totient: Option<Totient>,
    ) -> Option<Self> {
        let totients = totient.map_or(vec![Totient::Phi, Totient::Lambda], |own| vec![own]);
        let solve = |totient: &Totient| {
            let t = totient.of(primes[0], primes[1]);
            Some((inverse::general(e, &t).ok()?, t))
        };
        let solved = totients.iter().map(solve).collect::<Option<Vec<_>>>()?;
        let e = &e.clone().into();
        let questions = Vec::from_iter(solved.iter().map(|(d, t)| InverseQuestion {
            e,
            t,
            d,
            primes: Some(primes),
        }));
        // Every line speaks of one totient: the one in which the slip was made.
        let (slip, place) = InverseQuestion::slip(&questions, d).unzip();
        let place = place.unwrap_or(0);
        let mut help = Vec::from_iter(slip);
        let first = &questions[place];
        let name = totients[place];
        if !first.is_classroom() {
            return Some(Self { check: format!("e·d mod {name:#}(n) is not 1"), help });
        }
        let other = questions.get(1 - place).filter(|other| other.d != first.d);
        let other = other
            .map(|other| format!(" With {:#}, it is {}.", name.other(), other.d))
            .unwrap_or_default();
        let right = first.d;
        let step = first.last_step();
        help.push(match place {
            0 => format!("The right answer is d = {right} with {name:#}: {step}.{other}"),
            _ => format!("With {name:#}, the right answer is d = {right}: {step}.{other}"),
        });
        Some(Self {
            check: format!("{}, and not 1, where {} is {name:#}(n)", first.check(d), first.t),
            help,
        })
    }
}
