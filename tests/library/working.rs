//! Every claim in the working holds, by a calculator that shares no code with the library.

use std::collections::{BTreeSet, HashMap};

use num_integer::Integer;
use proptest::prelude::*;
use rsalab::explain::{Detail, Part, Span, Style, Table, Working};
use rsalab::inverse::{Inverter, backends};
use rsalab::solve::Solver;
use rsalab::textbook::{self, Alphabet, Coding, Message};
use rsalab::{BigInt, KeyGen, PrivateKey, Seed, Totient};

use crate::solve::{general, part_of, subsets, suffices, toy_key, with_close_primes, with_small_d};
use crate::support::*;

type Names = HashMap<String, BigInt>;

/// The value of a formula, or `None` if it has a name with no value. Anything else panics.
fn evaluate(text: &str, names: &Names, modulus: Option<&BigInt>) -> Option<BigInt> {
    let value = |text| evaluate(text, names, modulus);
    let plain = |text| evaluate(text, names, None);
    if let Some((left, _, right)) = last_operator(text, &[" mod "]) {
        let modulus = plain(right)?;
        return Some(evaluate(left, names, Some(&modulus))?.mod_floor(&modulus));
    }
    let levels: [&[&str]; 3] = [&[" + ", " − "], &["·", "/"], &["^"]];
    if let Some((left, operator, right)) =
        levels.iter().find_map(|level| last_operator(text, level))
    {
        return Some(match (operator, modulus) {
            (" + ", _) => value(left)? + value(right)?,
            (" − ", _) => value(left)? - value(right)?,
            ("·", _) => value(left)? * value(right)?,
            ("/", _) => {
                let (quotient, rest) = plain(left)?.div_rem(&plain(right)?);
                assert_eq!(rest, BigInt::ZERO, "{text}");
                quotient
            }
            (_, Some(modulus)) => value(left)?.modpow(&plain(right)?, modulus),
            (_, None) => value(left)?.pow(plain(right)?.try_into().unwrap()),
        });
    }
    let inside = |start, end| text.strip_prefix(start)?.strip_suffix(end);
    if let Some(pair) = inside("gcd(", ")").or(inside("lcm(", ")")) {
        let (a, b) = pair.split_once(", ").unwrap();
        let (a, b) = (plain(a)?, plain(b)?);
        Some(if text.starts_with("gcd") { a.gcd(&b) } else { a.lcm(&b) })
    } else if let Some(rest) = inside("−", "").or(inside("-", "")) {
        Some(-value(rest)?)
    } else if let Some(rest) = inside("", "⁻¹") {
        Some(value(rest)?.modinv(modulus.unwrap()).unwrap())
    } else if let Some(rest) = inside("", "²") {
        Some(value(rest)?.pow(2))
    } else if let Some(rest) = inside("⌈√", "⌉") {
        Some((plain(rest)? - 1u8).sqrt() + 1)
    } else if let Some(rest) = inside("√", "") {
        Some(plain(rest)?.sqrt()).inspect(|root| assert_eq!(Some(root * root), plain(rest)))
    } else if let Some(rest) = inside("(", ")") {
        value(rest)
    } else {
        assert!(
            text.trim_end_matches("(n)").replace('_', "").chars().all(char::is_alphanumeric),
            "{text:?}"
        );
        text.parse().ok().or_else(|| names.get(text).cloned())
    }
}

fn last_operator<'a>(text: &'a str, operators: &[&'a str]) -> Option<(&'a str, &'a str, &'a str)> {
    let outside = |at: usize| text[..at].matches('(').count() == text[..at].matches(')').count();
    let places = operators.iter().flat_map(|&operator| text.match_indices(operator));
    let (at, operator) = places.filter(|&(at, _)| outside(at)).max()?;
    Some((&text[..at], operator, &text[at + operator.len()..]))
}

fn text_of(spans: &[Span]) -> String {
    spans.iter().map(|(Span::Words(text) | Span::Maths(text))| text.as_str()).collect()
}

/// Checks the working of `key` line by line, and returns the titles of its sections.
fn audit(working: &Working, key: &PrivateKey, given_d: Option<&BigInt>) -> Vec<String> {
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
    for section in working.sections() {
        let (title, mut names) = (text_of(&section.title), truth.clone());
        if title.starts_with("Finding") || title.contains("from d") {
            names.extend(given_d.map(|d| ("d".to_owned(), d.clone())));
        }
        if title.starts_with("Round trip") {
            audit_line(&section.title, &mut names, &truth);
        }
        for part in &section.parts {
            match part {
                Part::Line(spans)
                    if text_of(spans).contains("give") && text_of(spans).starts_with('λ') =>
                {
                    audit_both_inverses(spans, &names);
                }
                // A backend's table has names of its own, so only its figures can be checked.
                Part::Line(spans) if title.contains("⁻¹") => {
                    let own = |name: &String| name.len() > 1;
                    let mut few = names.clone().into_iter().filter(|(name, _)| own(name)).collect();
                    audit_line(spans, &mut few, &truth);
                }
                Part::Line(spans) => audit_line(spans, &mut names, &truth),
                Part::Table(table) if title.starts_with("Finding") => audit_table(table, &names),
                _ => {}
            }
        }
        titles.push(title);
    }
    titles
}

fn audit_line(spans: &[Span], names: &mut Names, truth: &Names) {
    let line = text_of(spans);
    if line.contains("rejected") || line.contains("smallest") {
        let e: u32 = line.split(' ').nth(2).unwrap().parse().unwrap();
        let shared = |e: u32| truth["λ(n)"].gcd(&e.into()) != 1.into();
        assert!((3..e).step_by(2).all(shared) && shared(e) == line.contains("rejected"), "{line}");
        names.remove("e");
        assert!(line.contains("rejected") || truth["e"] == e.into(), "{line}");
    }
    assert!(
        !line.contains("was found") || line.contains(&format!("e = {} ", truth["e"])),
        "{line}"
    );
    for span in spans {
        let Span::Maths(formula) = span else { continue };
        let sides: Vec<_> = formula.split(" = ").collect();
        if sides.len() > 1 {
            let values: Vec<_> =
                sides.iter().filter_map(|side| evaluate(side, names, None)).collect();
            assert!(values.iter().all(|value| *value == values[0]), "{line}");
            if names.contains_key("n") {
                let defines = usize::from(sides[0].chars().all(char::is_alphanumeric));
                assert!(values.len() + defines >= sides.len(), "{line} uses a name with no value");
                names.insert(sides[0].to_owned(), values[0].clone());
            }
        }
    }
}

fn audit_both_inverses(spans: &[Span], names: &Names) {
    let claims = spans.iter().filter_map(|span| match span {
        Span::Maths(formula) => formula.split_once(" = "),
        Span::Words(_) => None,
    });
    let claims: Vec<_> = claims.collect();
    for (totient, (name, value)) in [("λ(n)", claims[0]), ("φ(n)", claims[claims.len() - 1])] {
        let other = &names[if name == "d" { "e" } else { "d" }];
        assert_eq!(other.modinv(&names[totient]), value.parse().ok(), "{}", text_of(spans));
    }
}

/// A column that is headed by a formula holds its value, given the columns before it.
fn audit_table(table: &Table, names: &Names) {
    for row in table.rows() {
        let mut names = names.clone();
        for ((heading, _), cell) in
            table.columns().iter().zip(row).filter(|(_, cell)| !cell.is_empty())
        {
            let cell: BigInt = cell.parse().unwrap();
            assert!(
                !heading.contains(' ') || evaluate(heading, &names, None) == Some(cell.clone())
            );
            names.insert(heading.clone(), cell);
        }
    }
}

fn audit_solving(solver: &Solver<'_>, given: &rsalab::solve::Given) -> Vec<String> {
    let mut working = Working::new(50);
    let key = solver.solve(given, &mut working).unwrap().key;
    audit(&working, &key, given.d.as_ref())
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn derive_shows_true_working(key in toy_key(), backend in prop::sample::select(&backends()[..11])) {
        let solvers = [Solver::new(), Solver::new().totient(Totient::Phi), Solver::new().backend(backend)];
        for names in subsets().filter(|names| suffices(names)) {
            for solver in &solvers {
                audit_solving(solver, &part_of(&key, &names));
            }
        }
    }

    #[test]
    fn keygen_shows_true_working(bits in 12..200u32, seed in any::<u8>(), fixed in any::<bool>()) {
        for totient in [Totient::Lambda, Totient::Phi] {
            for &backend in &backends()[usize::from(bits > 20)..] {
                let keygen = KeyGen::new().bits(bits).seed(Seed::from_text(&seed.to_string()));
                let keygen = if fixed { keygen.exponent(17) } else { keygen };
                let mut working = Working::new(50);
                let key = keygen.backend(backend).totient(totient).explain(&mut working).unwrap().key;
                prop_assert_eq!(audit(&working, &key, None).len(), 6);
            }
        }
    }
}

#[test]
fn every_route_to_the_primes_shows_true_working() {
    let sized =
        |bits| KeyGen::new().bits(bits).seed(Seed::from_text("routes")).generate().unwrap().key;
    let (long, middling) = (sized(256), sized(64));
    let mut negative = part_of(&CLASSROOM, &["n", "e"]);
    negative.d = Some((-367).into());
    let routes = [
        part_of(&CLASSROOM, &["n"]),
        part_of(&middling, &["n", "e"]),
        part_of(&with_close_primes(900), &["n", "e"]),
        part_of(&with_small_d(&long, 3, Totient::Lambda).0, &["n", "e"]),
        part_of(&with_small_d(&long, 1 << 50, Totient::Phi).0, &["n", "e"]),
        part_of(&general(&long.numbers().p(), &long.numbers().q(), mersenne(31)), &["n", "d"]),
        part_of(&long, &["n", "d"]),
        part_of(&long, &["n", "dQ"]),
        part_of(&long, &["n", "φ"]),
        part_of(&long, &["q", "φ"]),
    ];
    let first_title = |given| audit_solving(&Solver::new(), given).remove(0);
    assert_eq!(routes.iter().map(first_title).collect::<BTreeSet<_>>().len(), 8);

    let mut working = Working::new(50);
    Solver::new().solve(&negative, &mut working).unwrap();
    let text = working.render(Style::Text, Detail::Short);
    assert!(text.contains("−367 mod φ(n) = 2753") && text.contains("−367 mod λ(n) = 413"));
}

#[test]
#[should_panic(expected = "p = 61")]
fn the_audit_notices_working_that_belongs_to_another_key() {
    let mut working = Working::new(50);
    Solver::new().solve(&part_of(&CLASSROOM, &["p", "q"]), &mut working).unwrap();
    audit(&working, &KEY, None);
}

#[test]
fn a_traced_inverse_ends_with_bezouts_identity() {
    for &backend in backends() {
        for (e, n) in [(7, 60), (-9, 26), (67, 60), (1, 2), (-1, 3)] {
            let mut working = Working::new(9);
            Inverter::new(backend).explain(&e.into(), &big(n), &mut working).unwrap();
            let text = working.render(Style::Text, Detail::Short);
            let identity = text.rsplit_once("Bézout's identity: ").unwrap().1;
            assert_eq!(
                evaluate(identity.strip_suffix(" = 1").unwrap(), &Names::new(), None),
                Some(1.into())
            );
        }
    }
}

#[test]
fn a_message_cannot_become_markup() {
    let (mut working, text) = (Working::new(50), "\\end{x}$_^%|<b>鍵\x1b");
    let message = Message::Text(text, Coding::new(Alphabet::Bytes).block(30));
    textbook::encrypt(KEY.public_key(), message, &mut working).unwrap();
    let [plain, markdown, latex] = [Style::Text, Style::Markdown, Style::Latex]
        .map(|style| working.render(style, Detail::Short));
    assert!(plain.contains(r"\end{x}$_^%|<b>鍵\u{1b}"), "{plain}");
    assert!(markdown.contains(r"| \\end{x}\$\_^%\|&lt;b&gt;鍵"), "{markdown}");
    assert!(latex.is_ascii() && latex.contains(r"\texttt{\char92}end\{x\}\$\_"), "{latex}");
}
