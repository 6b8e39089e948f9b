//! Euclid's algorithm as a student writes it: division lines, and then back-substitution.

use std::mem::replace;

use num_bigint::BigUint;
use num_traits::One;

use crate::explain::{Part, Table, Working};
use crate::prose::plural;

/// The divisions of n by e, for 2 ≤ e < n, with the quotients that Euclid's loop recorded.
pub(super) struct ByHand<'a> {
    pub(super) e: &'a BigUint,
    pub(super) n: &'a BigUint,
    pub(super) quotients: &'a [BigUint],
    /// Whether the reader also sees the backend's count of steps.
    pub(super) is_beside_steps: bool,
    /// Opens each stage: as a section, or as a line inside one.
    pub(super) heading: fn(&mut Working, String),
}

/// coefficient·number
struct Term {
    coefficient: BigUint,
    number: BigUint,
}

impl ByHand<'_> {
    /// For when the gcd is not 1.
    pub(super) fn show_gcd(&self, working: &mut Working) {
        (self.heading)(working, "Divide until the remainder is 0".into());
        self.divide(self.quotients, working);
    }

    /// `name` is the inverse's, if it has one.
    pub(super) fn show_inverse(&self, name: Option<&str>, working: &mut Working) {
        let Some((_, quotients @ [.., last])) = self.quotients.split_last() else { return };
        (self.heading)(working, "Divide until the remainder is 1".into());
        let divisor = self.divide(quotients, working);
        if self.is_beside_steps {
            working.line(format_args!(
                "That is {}. The backend does one more, to reach the remainder 0, so it \
                 counts {} steps.",
                plural(quotients.len() as u64, "division"),
                self.quotients.len()
            ));
        }

        // 1 = plus − minus throughout. Each step replaces the smaller number by its division line.
        (self.heading)(working, "Substitute back".into());
        let mut plus = Term { coefficient: BigUint::one(), number: last * &divisor + 1u8 };
        let mut minus = Term { coefficient: last.clone(), number: divisor };
        let mut rows = working.ends(Table::of_numbers(&["", ""]), quotients.len() as u64);
        let tidy = |plus: &Term, minus: &Term| difference(plus, &plus.number, minus, &minus.number);
        rows.offer(0, || vec!["1".into(), tidy(&plus, &minus)]);
        for (quotient, i) in quotients.iter().rev().skip(1).zip(1..) {
            let plus_is_smaller = plus.number < minus.number;
            let (small, large) =
                if plus_is_smaller { (&mut plus, &mut minus) } else { (&mut minus, &mut plus) };
            let dividend = quotient * &large.number + &small.number;
            let before =
                Term { coefficient: large.coefficient.clone(), number: large.number.clone() };
            large.coefficient += quotient * &small.coefficient;
            small.number = dividend;
            rows.offer(i, || {
                let line =
                    |small: &Term| format!("({} − {quotient}·{})", small.number, before.number);
                let substituted = if plus_is_smaller {
                    difference(&plus, &line(&plus), &before, &before.number)
                } else {
                    difference(&before, &before.number, &minus, &line(&minus))
                };
                vec![String::new(), format!("{substituted} = {}", tidy(&plus, &minus))]
            });
        }
        working.add(|| Part::Equations(rows.finish()));

        let e = self.e;
        let n = self.n;
        let (x, value) = if plus.number == *e {
            (plus.coefficient.to_string(), plus.coefficient.to_string())
        } else {
            let x = &minus.coefficient;
            (format!("−{x}"), format!("−{x} + {n} = {}", n - x))
        };
        let named =
            name.map_or(format!("the inverse is ${value}$"), |name| format!("${name} = {value}$"));
        (self.heading)(working, format!("So ${x}·{e} ≡ 1 (mod {n})$, and {named}"));
    }

    /// It returns the last divisor, which is the gcd.
    fn divide(&self, quotients: &[BigUint], working: &mut Working) -> BigUint {
        let mut rows = working.ends(Table::of_numbers(&["", ""]), quotients.len() as u64);
        let mut dividend = self.n.clone();
        let mut divisor = self.e.clone();
        for (quotient, i) in quotients.iter().zip(0..) {
            let rest = &dividend - quotient * &divisor;
            rows.offer(i, || vec![dividend.to_string(), format!("{quotient}·{divisor} + {rest}")]);
            dividend = replace(&mut divisor, rest);
        }
        working.add(|| Part::Equations(rows.finish()));
        dividend
    }
}

/// The two terms, each with this in the place of its number.
fn difference(plus: &Term, first: &impl ToString, minus: &Term, second: &impl ToString) -> String {
    let times =
        if plus.coefficient.is_one() { String::new() } else { format!("{}·", plus.coefficient) };
    format!("{times}{} − {}·{}", first.to_string(), minus.coefficient, second.to_string())
}
