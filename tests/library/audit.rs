//! Holding every equation and table row of a working to the key that it led to.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use num_integer::Integer;
use rsalab::explain::{Part, Section, Span, Table, Working};
use rsalab::{BigInt, PrivateKey};

use crate::calculator::{Names, evaluate, power_mod};

pub(crate) fn text_of(spans: &[Span]) -> String {
    spans.iter().map(|(Span::Words(text) | Span::Maths(text))| text.as_str()).collect()
}

/// Checks the working of `key`, and returns the titles of its sections.
pub(crate) fn audit(working: &Working, key: &PrivateKey, given_d: Option<&BigInt>) -> Vec<String> {
    audit_new(working, key, given_d, &mut HashSet::new())
}

/// Like [`audit`], but passes over the sections that `seen` shows to have passed with this same key.
pub(crate) fn audit_new(
    working: &Working,
    key: &PrivateKey,
    given_d: Option<&BigInt>,
    seen: &mut HashSet<u64>,
) -> Vec<String> {
    let (public, x) = (key.public_key(), key.numbers());
    let (p, q) = (x.p() - 1u8, x.q() - 1u8);
    let truth = [
        ("n", public.n().clone()),
        ("e", public.e().clone()),
        ("d", x.d()),
        ("p", x.p()),
        ("q", x.q()),
        ("φ(n)", &p * &q),
        ("λ(n)", p.lcm(&q)),
        ("dP", x.dp()),
        ("dQ", x.dq()),
        ("qInv", x.qinv()),
    ];
    let truth: Names = truth.map(|(name, value)| (name.to_owned(), value.into())).into();
    let mut titles = Vec::new();
    let mut of_key = DefaultHasher::new();
    (public.e(), x.d(), x.p(), x.q(), given_d.filter(|d| **d != x.d().into())).hash(&mut of_key);
    for section in
        working.sections().iter().filter(|section| seen.insert(digest(section, of_key.clone())))
    {
        let (title, mut names) = (text_of(&section.title), truth.clone());
        if title.starts_with("Finding") || title.contains("from d") {
            names.extend(given_d.map(|d| ("d".to_owned(), d.clone())));
        }
        if title.starts_with("Round trip") {
            audit_line(&section.title, &mut names, &truth);
        }
        // A backend's steps use the exponent that they invert, reduced, and φ or λ for the totient.
        let symbol = if title.contains('φ') { "φ" } else { "λ" };
        let (inverted, totient) =
            (if title.contains("from d") { "d" } else { "e" }, &truth[&format!("{symbol}(n)")]);
        let operand = names[inverted].mod_floor(totient);
        let own = [(inverted.into(), operand.clone()), (symbol.into(), totient.clone())];
        let mut backend =
            (title.contains("⁻¹") || title.contains("from d")).then(|| Names::from(own));
        audit_steps(&section.parts);
        for part in &section.parts {
            match (part, &mut backend) {
                (Part::Equations(_), _) => {}
                (Part::Table(table), _) if headings(table) == SQUARING => {}
                (Part::Line(spans), _) if text_of(spans).contains(" legal ") => {
                    audit_legal(&text_of(spans), &truth)
                }
                (Part::Line(spans), _) if text_of(spans).starts_with("λ ") => {
                    audit_both_inverses(spans, &names)
                }
                (Part::Line(spans), Some(_)) if text_of(spans).starts_with("Why it works") => {}
                (Part::Line(spans), Some(own)) if text_of(spans).contains("_f = (") => {
                    audit_fraction(&text_of(spans), own)
                }
                (Part::Line(spans), Some(own)) if !text_of(spans).contains("(n)") => {
                    let line = text_of(spans);
                    let mut words = line.split(|c: char| !c.is_alphanumeric());
                    assert!(words.all(|word| word != "n"), "{line}");
                    audit_claims(spans, &truth);
                    audit_equations(spans, &mut own.clone(), false);
                }
                (Part::Line(spans), _) => audit_line(spans, &mut names, &truth),
                (Part::Table(table), Some(_)) => audit_backend(table, &operand, totient),
                (Part::Table(table), None) => audit_table(table, &names),
                _ => panic!("a part of an unknown kind"),
            }
        }
        titles.push(title);
    }
    titles
}

fn digest(section: &Section, mut hasher: DefaultHasher) -> u64 {
    text_of(&section.title).hash(&mut hasher);
    for part in &section.parts {
        match part {
            Part::Line(spans) => spans
                .iter()
                .for_each(|(Span::Words(text) | Span::Maths(text))| text.hash(&mut hasher)),
            Part::Table(table) | Part::Equations(table) => table.rows().hash(&mut hasher),
            _ => panic!("a part of an unknown kind"),
        }
    }
    hasher.finish()
}

const SQUARING: [&str; 4] = ["bit", "j", "x² mod n", "x mod n"];

/// Each row of a table of powers, of either layout, against the power that its legend names.
fn audit_powers(table: &Table, legend: &[Span]) {
    let power = formulas(legend).find_map(|text| text.split_once("^j mod "));
    let raised = |j: &BigInt| power_mod(&number(power.unwrap().0), j, &number(power.unwrap().1));
    let mut sum = BigInt::ZERO;
    for row in table.rows() {
        let cell = |i: usize| number(&row[i]);
        let holds = match headings(table)[..] {
            ["j", "b^j mod n", "bit"] => cell(1) == raised(&cell(0)),
            ["j", "b^j mod n", "product mod n"] => {
                sum += cell(0);
                cell(1) == raised(&cell(0)) && cell(2) == raised(&sum)
            }
            ref all if all == SQUARING => {
                let (bit, j) = (cell(0), cell(1));
                &j % 2 == bit && cell(2) == raised(&(&j - bit)) && cell(3) == raised(&j)
            }
            _ => return,
        };
        assert!(holds, "{row:?}");
    }
}

/// These say how a method works, in letters, and so have no numbers to check.
const GENERAL_CONGRUENCES: [&str; 1] = ["x² ≡ y²"];

/// What can be checked without knowing a key: division lines, congruences and squarings. Also that
/// each table follows a line that names its columns.
pub(crate) fn audit_steps(parts: &[Part]) {
    let value = |text: &str| evaluate(text, &Names::new(), None);
    let mut legend: &[Span] = &[];
    for part in parts {
        match part {
            Part::Line(spans) => {
                for (sides, n) in
                    formulas(spans).filter_map(|text| text.strip_suffix(')')?.split_once(" (mod "))
                {
                    let (left, right) = sides.split_once(" ≡ ").unwrap();
                    let [left, right, n] = [left, right, n].map(value);
                    match (left, right, n) {
                        (Some(left), Some(right), Some(n)) => {
                            assert!((left - right).is_multiple_of(&n), "{sides}")
                        }
                        _ => {
                            assert!(GENERAL_CONGRUENCES.contains(&sides), "cannot evaluate {sides}")
                        }
                    }
                }
                if let Some(claim) = text_of(spans).strip_prefix("In binary, ") {
                    let (x, bits) = claim.trim_end_matches('.').split_once(" is ").unwrap();
                    assert_eq!(number(x).to_str_radix(2), bits.replace(' ', ""));
                }
                legend = spans;
            }
            Part::Equations(table) => {
                for row in table.rows() {
                    let left = if row[0].is_empty() { "1" } else { &row[0] };
                    assert!(
                        row[1].split(" = ").all(|side| value(side) == Some(number(left))),
                        "{row:?}"
                    );
                }
            }
            Part::Table(table) => {
                let words = text_of(legend);
                assert!(words.contains("row") || words.contains("pass"), "{words}");
                audit_powers(table, legend);
            }
            _ => panic!("a part of an unknown kind"),
        }
    }
}

/// It divides first, since the gcd of a long number and a short one is slow in `num-bigint`.
fn is_legal(e: u32, truth: &Names) -> bool {
    u32::try_from(&truth["λ(n)"] % e).unwrap().gcd(&e) == 1
}

/// The list is the first of the legal values, and for a classroom key the count is all of them.
fn audit_legal(line: &str, truth: &Names) {
    let (head, list) = line.split_once(": ").or(line.split_once("begin ")).unwrap();
    let legal = || (2u32..).filter(|&e| is_legal(e, truth));
    assert!(
        list.trim_end_matches(", …")
            .split(", ")
            .zip(legal())
            .all(|(shown, e)| shown == e.to_string()),
        "{line}"
    );
    if let Some(totient) = head.rsplit(' ').next().and_then(|last| last.parse::<u16>().ok()) {
        let count = legal().take_while(|&e| e < totient.into()).count();
        assert!(head.starts_with(&format!("{count} value")), "{line}");
    }
}

fn formulas(spans: &[Span]) -> impl Iterator<Item = &str> {
    spans.iter().filter_map(|span| match span {
        Span::Maths(formula) => Some(formula.as_str()),
        Span::Words(_) => None,
    })
}

fn audit_line(spans: &[Span], names: &mut Names, truth: &Names) {
    let line = text_of(spans);
    if line.contains("rejected") || line.contains("smallest") {
        let e: u32 = line.split(' ').nth(2).unwrap().parse().unwrap();
        let shared = |e: u32| !is_legal(e, truth);
        assert!((3..e).step_by(2).all(shared) && shared(e) == line.contains("rejected"), "{line}");
        assert!(line.contains("rejected") || truth["e"] == e.into(), "{line}");
        names.remove("e");
    } else {
        audit_claims(spans, truth);
    }
    if line.contains("= D/g") {
        // It is λ's, which need not be the one that the key ends with.
        names.remove(&line[..1]);
    }
    audit_equations(spans, names, true);
}

/// Whatever is called d or e works as one.
fn audit_claims(spans: &[Span], truth: &Names) {
    for formula in formulas(spans) {
        let Some((name @ ("d" | "e"), _)) = formula.split_once(" = ") else { continue };
        let value: BigInt = formula.rsplit(" = ").next().unwrap().parse().unwrap();
        let is_true = (&value - &truth[name]).is_multiple_of(&truth["λ(n)"]);
        assert!(is_true && (name == "d" || value > 1.into()), "{}", text_of(spans));
    }
    let line = text_of(spans);
    assert!(
        !line.contains("was found") || line.contains(&format!("e = {} ", truth["e"])),
        "{line}"
    );
}

/// With `strict`, every name must have a value, but for one that the equation defines.
fn audit_equations(spans: &[Span], names: &mut Names, strict: bool) {
    for formula in formulas(spans) {
        let sides: Vec<_> = formula.split(" = ").collect();
        if sides.len() > 1 && (strict || !text_of(spans).contains("was found")) {
            let values: Vec<_> =
                sides.iter().filter_map(|side| evaluate(side, names, None)).collect();
            assert!(values.iter().all(|value| *value == values[0]), "{}", text_of(spans));
            let defines = usize::from(sides[0].chars().all(char::is_alphanumeric));
            assert!(
                !strict || values.len() + defines >= sides.len(),
                "{formula} uses a name with no value"
            );
            names.extend(values.first().map(|value| (sides[0].to_owned(), value.clone())));
        }
    }
}

/// After the name, each side has the same numerator and the same denominator.
fn audit_fraction(line: &str, names: &Names) {
    let parts = |side: &str| {
        let (above, below) = side.rsplit_once('/').unwrap();
        [above, below].map(|part| evaluate(part, names, None).unwrap())
    };
    let sides: Vec<_> = line.split(" = ").skip(1).map(parts).collect();
    assert!(sides.len() == 3 && sides.iter().all(|side| *side == sides[0]), "{line}");
}

fn audit_both_inverses(spans: &[Span], names: &Names) {
    let claims: Vec<_> = formulas(spans).filter_map(|formula| formula.split_once(" = ")).collect();
    for (totient, (name, value)) in [("λ(n)", claims[0]), ("φ(n)", claims[claims.len() - 1])] {
        let inverse = names[if name == "d" { "e" } else { "d" }].modinv(&names[totient]).unwrap();
        let least =
            if name == "e" && inverse == 1.into() { inverse + &names[totient] } else { inverse };
        assert_eq!(Ok(least), value.parse(), "{}", text_of(spans));
    }
}

fn headings(table: &Table) -> Vec<&str> {
    table.columns().iter().map(|(heading, _)| heading.as_str()).collect()
}

fn number(cell: &str) -> BigInt {
    cell.parse().unwrap()
}

/// A column that is headed by a formula holds its value, given the columns before it.
fn audit_table(table: &Table, names: &Names) {
    let (mut names, headings) = (names.clone(), headings(table));
    for (i, row) in table.rows().iter().enumerate() {
        let follows = |back| {
            i >= back && table.gap().is_none_or(|(place, _)| !(place..place + back).contains(&i))
        };
        if headings[0] == "quotient" && follows(2) {
            let above = |back: usize, column: usize| number(&table.rows()[i - back][column]);
            assert!(
                [1, 2].iter().all(|&c| above(0, c) == above(0, 0) * above(1, c) + above(2, c)),
                "{row:?}"
            );
        }
        for (heading, cell) in headings.iter().zip(row).filter(|(_, cell)| !cell.is_empty()) {
            assert!(
                !heading.contains(' ') || evaluate(heading, &names, None) == Some(number(cell)),
                "{heading}: {row:?}"
            );
            names.insert((*heading).to_owned(), number(cell));
        }
        assert!(
            headings[0] != "a" || row[2].is_empty() || number(&row[2]).pow(2) == number(&row[1])
        );
    }
}

/// The tables of the two default backends. `traces.rs` holds the others to the paper.
fn audit_backend(table: &Table, e: &BigInt, n: &BigInt) {
    assert!(headings(table).iter().all(|heading| !heading.ends_with(" n") && *heading != "n"));
    for row in table.rows() {
        match headings(table)[..] {
            ["g", "u", "i", "v", "q", "t"] => {
                let holds =
                    |x: usize| (number(&row[x + 2]) * e - number(&row[x])).is_multiple_of(n);
                assert!(holds(0) && holds(1), "{row:?}");
            }
            ["i", "s_f", "d_f", "r"] if row[1].contains('/') => {
                let (s, f) = ((n + 1u8) % e, n % e);
                assert_eq!([&row[1], &row[2]], [&format!("{s}/{e}"), &format!("{f}/{e}")]);
                let (whole, places) =
                    row[3].trim_end_matches('…').split_once('.').unwrap_or((&row[3], ""));
                let (r, rest) = ((number(&row[0]) * e - s) * 100_000u32).div_rem(&f);
                assert_eq!(
                    (number(&format!("{whole}{places:0<5}")), row[3].ends_with('…')),
                    (r, rest != 0.into())
                );
            }
            _ => {}
        }
    }
}
