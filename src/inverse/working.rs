//! Showing the steps of an inverse, from the backend's trace.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed};

use super::by_hand::ByHand;
use super::{Inverse, InverseError, InverseResult, Inverter, Trace};
use crate::error::Advice;
use crate::explain::{Notice, Part, Table, Working};
use crate::number::{bracketed, reduce, signed};
use crate::prose::plural;

/// A search that takes more rows than this gets a note.
const MAX_ROWS_BY_HAND: u64 = 20;

/// What an inverse is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sought {
    /// The user asked for this inverse, and for the backend's table of steps.
    Table,
    /// The user asked for this inverse, worked as it would be by hand.
    Alone,
    /// A key's d, modulo the totient with this symbol.
    D(char),
    /// A key's e, modulo the totient with this symbol.
    E(char),
    /// The base of a negative power.
    Base,
}

impl Sought {
    /// A backend writes d for the inverse of e modulo n. This puts the key's own names in their
    /// place, because in a key's working n is the key's modulus.
    fn rename(self, text: &str) -> String {
        let in_name = |c: &char| c.is_alphanumeric() || *c == '_';
        let letter = |name: char| match (self, name) {
            (Self::D(totient) | Self::E(totient), 'n') => totient,
            (Self::E(_), 'e') => 'd',
            (Self::E(_), 'd') => 'e',
            _ => name,
        };
        let chars: Vec<char> = text.chars().collect();
        let word = |word: &[char]| match *word {
            [name] => letter(name).to_string(),
            _ => String::from_iter(word),
        };
        chars.chunk_by(|a, b| in_name(a) && in_name(b)).map(word).collect()
    }
}

impl Inverter<'_> {
    /// Like [`invert`](Self::invert), for an e of either sign, and records the working: the
    /// backend's table, the check and Bézout's identity. The table is there even if no inverse is.
    ///
    /// # Errors
    /// As for [`invert`](Self::invert).
    pub fn explain(&self, e: &BigInt, n: &BigUint, working: &mut Working) -> InverseResult {
        let answer = self.record(e, n, Sought::Table, working)?;
        if working.is_shown() {
            let [x, y] = answer.bezout(e, n);
            working.line(format_args!(
                "Bézout's identity: ${}·{x} + {n}·{} = 1$",
                bracketed(e),
                bracketed(&y)
            ));
        }
        Ok(answer)
    }

    /// Like [`explain`](Self::explain), but `euclid` is shown as a student would write it: division
    /// lines, and then back-substitution. Where there is no inverse, the divisions show the gcd.
    ///
    /// ```
    /// use rsalab::explain::{Detail, Style, Working};
    /// use rsalab::inverse::{Inverter, backend};
    ///
    /// let mut working = Working::new(50);
    /// Inverter::new(backend("euclid")?).by_hand(&7.into(), &60u32.into(), &mut working)?;
    /// assert!(working.render(Style::Text, Detail::Short).contains("60 = 8·7 + 4"));
    /// # Ok::<(), rsalab::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`invert`](Self::invert).
    pub fn by_hand(&self, e: &BigInt, n: &BigUint, working: &mut Working) -> InverseResult {
        self.record(e, n, Sought::Alone, working)
    }

    /// Inverts x. An inverse that is part of something larger adds its steps to the open section.
    pub(crate) fn record(
        &self,
        x: &BigInt,
        n: &BigUint,
        sought: Sought,
        working: &mut Working,
    ) -> InverseResult {
        if n.bits() < 2 {
            return Err(InverseError::ModulusTooSmall);
        }
        let e = reduce(x, n);
        let name = self.backend.name();
        // A positive x goes on as it is, so that a refusal can name both x and its remainder.
        let operand = if x.is_negative() { &e } else { x.magnitude() };
        let Some(max_rows) = working.max_rows() else { return self.invert(operand, n) };
        let (outcome, trace) = self.trace(operand, n, max_rows);
        let by_hand = sought != Sought::Table && !trace.quotients.is_empty();
        let is_reduced = x.is_negative() || e != *operand;

        match sought {
            Sought::Alone if by_hand && is_reduced => working.section("Reduce"),
            Sought::Alone if by_hand => {}
            Sought::Table | Sought::Alone => {
                working.section(format_args!(
                    "{name}: the inverse of $e = {}$ modulo $n = {n}$",
                    signed(x)
                ));
            }
            _ => {}
        }
        if is_reduced {
            working.line(format_args!(
                "The steps use the remainder of {0}: ${0} mod {n} = {e}$",
                signed(x)
            ));
        }
        if let Sought::D(totient) | Sought::E(totient) = sought
            && !by_hand
        {
            working.line(format_args!(
                "By {name}. In its steps, {totient} is short for ${totient}(n) = {n}$."
            ));
        }
        let is_d = !matches!(sought, Sought::E(_) | Sought::Base);
        let heading: fn(&mut Working, String) =
            if sought == Sought::Alone { Working::section } else { Working::line };
        let steps = ByHand {
            e: &e,
            n,
            quotients: &trace.quotients,
            is_beside_steps: matches!(sought, Sought::D(_)),
            heading,
        };
        if !by_hand {
            show_table(&trace, outcome.as_ref().ok(), sought, working);
        } else if outcome.is_ok() {
            steps.show_inverse(if is_d { Some("d") } else { None }, working);
        } else {
            steps.show_gcd(working);
        }
        let rows = trace.rows();
        // The paper's searches take up to e rows, where Euclid's algorithm takes about one for each bit.
        let grows_with_e = !self.backend.always_finishes() && e.bits() < rows && e >= rows.into();
        if rows > MAX_ROWS_BY_HAND && grows_with_e {
            let note = format!(
                "{name} needs {rows} rows here, which is more than anyone would write by hand"
            );
            working.remark(Notice::Note(note), Some(Advice::UseEuclid));
        }
        match &outcome {
            Ok(_) if by_hand && sought == Sought::Alone => {}
            Ok(Inverse { d, .. }) => {
                working.line(format_args!("check: ${operand}·{d} mod {n} = {}$", operand * d % n))
            }
            Err(InverseError::NoInverse { gcd }) => {
                working.line(format_args!(
                    "$gcd({e}, {n}) = {gcd}$, which is not 1, so there is no inverse."
                ));
                if matches!(sought, Sought::Alone | Sought::Table) {
                    show_bezout_for_gcd(x, n, working);
                }
            }
            Err(_) => working.line("The backend stopped here, without an inverse."),
        }
        outcome
    }
}

/// Shows x and y with e·x + n·y = gcd. They are those of e/gcd and n/gcd, which do have an inverse.
fn show_bezout_for_gcd(e: &BigInt, n: &BigUint, working: &mut Working) {
    let gcd = super::gcd(e.magnitude(), n);
    let modulus = n / &gcd;
    let whole = BigInt::from(gcd.clone());
    let x = super::general(&reduce(&(e / &whole), &modulus), &modulus).unwrap_or_default();
    let x = if &x * 2u8 > modulus { BigInt::from(x) - BigInt::from(modulus) } else { x.into() };
    let y = (whole - e * &x) / BigInt::from(n.clone());
    let [e, x, y] = [e, &x, &y].map(bracketed);
    working
        .line(format_args!("Bézout's identity still gives the gcd: ${e}·{x} + {n}·{y} = {gcd}$"));
}

fn show_table(trace: &Trace, answer: Option<&Inverse>, sought: Sought, working: &mut Working) {
    let has_rows = !trace.head().is_empty() || trace.omitted() > 0;
    for line in trace.opening.lines() {
        working.line(sought.rename(line));
    }
    // The legend explains the letters. The closing step uses them too, so with no rows the legend is
    // still needed, unless the opening lines have explained them.
    if let Some(legend) = trace.legend.filter(|_| has_rows || trace.opening.is_empty()) {
        working.line(sought.rename(legend));
    }
    if has_rows {
        working.add(|| Part::Table(table(trace, sought)));
    }
    let Some(Inverse { d, steps, .. }) = answer else { return };
    match trace.closing() {
        _ if has_rows => {}
        Some(_) => working.line("No search is needed."),
        None if d.is_one() => working.line("1 is its own inverse, so no steps are needed."),
        None => working.line("This backend has no steps of its own to show."),
    }
    let closing = match &trace.formulas[..] {
        _ if matches!(sought, Sought::E(_) | Sought::Base) => format!("The inverse is {d}"),
        [] => format!("$d = {d}$"),
        formulas => sought.rename(&format!("${}$", formulas.join("$, so $"))),
    };
    let after = steps.map(|steps| format!(", after {}", plural(steps, "step"))).unwrap_or_default();
    let differs = has_rows && *steps != Some(trace.rows());
    let counts = trace.step.filter(|_| differs).map(|step| {
        format!(". The table has {}. One step is {step}.", plural(trace.rows(), "row"))
    });
    working.line(format_args!("{closing}{after}{}", counts.unwrap_or_default()));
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

fn table(trace: &Trace, sought: Sought) -> Table {
    let columns: Vec<_> = trace.columns().iter().map(|name| sought.rename(name)).collect();
    let mut table = Table::of_numbers(&Vec::from_iter(columns.iter().map(String::as_str)));
    for row in trace.head() {
        table.row(row);
    }
    table.omit(trace.omitted());
    for row in trace.tail() {
        table.row(row);
    }
    table
}
