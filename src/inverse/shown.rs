//! An inverse with its working.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed};

use super::{Inverse, InverseError, Inverter, Trace};
use crate::explain::{Align, Part, Table, Working, plural};
use crate::number::{reduce, signed};

/// Which exponent of a key an inverse is for. A backend's own names are always d, e and n.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sought {
    D,
    E,
}

impl Inverter<'_> {
    /// Like [`invert`](Self::invert), for an e of either sign, and records the working: the
    /// backend's table, the check and Bézout's identity. The table is there even if no inverse is.
    pub fn explain(
        &self,
        e: &BigInt,
        n: &BigUint,
        working: &mut Working,
    ) -> Result<Inverse, InverseError> {
        if n.bits() < 2 {
            return Err(InverseError::ModulusTooSmall);
        }
        let name = self.backend.name();
        working
            .section(format_args!("{name}: the inverse of $e = {}$ modulo $n = {n}$", signed(e)));
        let answer = self.show_table(&show_reduction("e", e, n, working), n, Sought::D, working)?;
        if working.is_shown() {
            let [x, y] = answer.bezout(e, n);
            let [e, y] = [e, &y].map(|number| match signed(number) {
                text if number.is_negative() => format!("({text})"),
                text => text,
            });
            working.line(format_args!("Bézout's identity: ${e}·{x} + {n}·{y} = 1$"));
        }
        Ok(answer)
    }

    /// Inverts one exponent of a key modulo its totient, and adds the steps to the open section.
    pub(crate) fn record(
        &self,
        x: &BigUint,
        totient: &BigUint,
        sought: Sought,
        working: &mut Working,
    ) -> Result<Inverse, InverseError> {
        if !working.is_shown() {
            return self.invert(x, totient);
        }
        let (name, aside) = match sought {
            Sought::D => ("e", "n stands for the totient"),
            Sought::E => ("d", "n stands for the totient, e for our d, and d for our e"),
        };
        let x = show_reduction(name, &x.clone().into(), totient, working);
        working.line(format_args!("By {}, in whose steps {aside}.", self.backend.name()));
        self.show_table(&x, totient, sought, working)
    }

    fn show_table(
        &self,
        e: &BigUint,
        n: &BigUint,
        sought: Sought,
        working: &mut Working,
    ) -> Result<Inverse, InverseError> {
        let Some(max_rows) = working.max_rows() else { return self.invert(e, n) };
        let (outcome, trace) = self.trace(e, n, max_rows);
        let has_rows = !trace.head().is_empty() || trace.omitted() > 0;
        if has_rows {
            trace.remark.into_iter().for_each(|remark| working.line(remark));
            working.add(|| Part::Table(table(&trace)));
        }
        let answer = outcome?;
        let d = &answer.d;
        match trace.closing() {
            _ if has_rows => {}
            Some(_) => working.line("No search is needed."),
            None if d.is_one() => working.line("1 is its own inverse, so no steps are needed."),
            None => working.line("This backend has no steps of its own to show."),
        }
        let closing = match (sought, &trace.formulas[..]) {
            (Sought::E, _) => format!("The inverse is {d}"),
            (Sought::D, []) => format!("$d = {d}$"),
            (Sought::D, formulas) => format!("${}$", formulas.join("$, so $")),
        };
        let steps = answer.steps.map(|steps| format!(", after {}", plural(steps, "step")));
        working.line(format_args!("{closing}{}", steps.unwrap_or_default()));
        working.line(format_args!("check: ${e}·{d} mod {n} = {}$", e * d % n));
        Ok(answer)
    }
}

/// Records that a backend will see x modulo n, if that is another number. Gives x back where it
/// can, so that a backend's refusal can name both.
fn show_reduction(name: &str, x: &BigInt, n: &BigUint, working: &mut Working) -> BigUint {
    if x.is_negative() || x.magnitude() >= n {
        let (rest, x) = (reduce(x, n), signed(x));
        working.line(format_args!(
            "First {name} is reduced, and the steps use what is left: ${x} mod {n} = {rest}$"
        ));
    }
    x.to_biguint().unwrap_or_else(|| reduce(x, n))
}

impl Inverse {
    /// x and y with e·x + n·y = 1, where x is this inverse of `e` modulo `n`.
    ///
    /// # Panics
    /// If n is 0, which has no inverses.
    pub fn bezout(&self, e: &BigInt, n: &BigUint) -> [BigInt; 2] {
        let x = BigInt::from(self.d.clone());
        let y = (1 - e * &x) / BigInt::from(n.clone());
        [x, y]
    }
}

fn table(trace: &Trace) -> Table {
    let mut table = Table::new(trace.columns().iter().map(|name| (name.as_str(), Align::Right)));
    trace.head().iter().for_each(|row| table.row(row));
    table.omit(trace.omitted());
    trace.tail().iter().for_each(|row| table.row(row));
    table
}
