//! Every claim in the working holds, by a calculator that shares no code with the library.

use std::collections::BTreeSet;

use num_integer::Integer;
use proptest::prelude::*;
use rsalab::explain::{Detail, Part, Style, Working};
use rsalab::inverse::{Backend, Inverter, backend, backends};
use rsalab::solve::Solver;
use rsalab::textbook::{self, Alphabet, Coding, Message};
use rsalab::{KeyGen, Seed, Totient};

use crate::audit::{audit, audit_steps};
use crate::calculator::{Names, evaluate};
use crate::solve::{general, part_of, subsets, suffices, toy_key, with_close_primes, with_small_d};
use crate::support::*;

fn audit_solving(solver: &Solver<'_>, given: &rsalab::solve::Given) -> Vec<String> {
    let mut working = Working::new(50);
    let key = solver.solve(given, &mut working).unwrap().key;
    audit(&working, &key, given.d.as_ref())
}

fn all_but(name: &str) -> Vec<&'static dyn Backend> {
    backends().iter().copied().filter(|backend| backend.name() != name).collect()
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn derive_shows_true_working(key in toy_key(), backend in prop::sample::select(all_but("joye-paillier"))) {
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
            for backend in if bits > 20 { all_but("naive") } else { backends().to_vec() } {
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

fn rendered(working: &Working) -> String {
    working.sections().iter().for_each(|section| audit_steps(&section.parts));
    working.render(Style::Text, Detail::Full)
}

#[test]
fn every_small_inverse_by_hand_ends_in_its_answer_or_its_gcd() {
    for (e, n) in (2..90i32).flat_map(|n| (-n..2 * n).map(move |e| (e, n))) {
        let mut working = Working::new(50);
        let answer = Inverter::new(backend("euclid").unwrap()).by_hand(
            &e.into(),
            &big(n as u128),
            &mut working,
        );
        let text = rendered(&working);
        match (1..n).find(|d| (e * d).rem_euclid(n) == 1) {
            Some(d) => {
                assert!(answer.is_ok() && (d == 1 || text.ends_with(&format!("= {d}"))), "{text}")
            }
            None => assert!(text.contains(&format!(") = {}, which is not 1", e.gcd(&n))), "{text}"),
        }
    }
    let mut working = Working::new(7);
    Inverter::new(backend("euclid").unwrap())
        .by_hand(&KEY.numbers().p().into(), &KEY.numbers().q(), &mut working)
        .unwrap();
    assert!(rendered(&working).contains("omitted"));
}

#[test]
fn every_small_power_is_right_with_and_without_its_working() {
    for (n, base) in (1..36i64).flat_map(|n| (-3..n + 3).map(move |base| (n, base))) {
        for exponent in -9..18i64 {
            let repeated =
                |base: i64| (0..exponent.abs()).fold(1 % n, |x, _| (x * base).rem_euclid(n));
            let inverse = (0..n).find(|x| (x * base).rem_euclid(n) == 1 % n);
            let expected = if exponent < 0 { inverse.map(repeated) } else { Some(repeated(base)) };
            for mut working in
                [Working::notices_only(), Working::new(50), Working::new(50).by_squares(true)]
            {
                let power =
                    textbook::power(&base.into(), &exponent.into(), &big(n as u128), &mut working);
                assert_eq!(
                    power.ok(),
                    expected.map(|x| big(x as u128)),
                    "{base}^{exponent} mod {n}"
                );
                rendered(&working);
            }
        }
    }
}

#[test]
fn every_backend_says_what_its_table_is() {
    for &backend in backends() {
        let mut working = Working::new(50);
        Inverter::new(backend).explain(&7.into(), &big(60), &mut working).unwrap();
        let mut parts = working.sections().iter().flat_map(|section| &section.parts);
        let has_table =
            parts.any(|part| matches!(part, Part::Table(table) if !table.rows().is_empty()));
        assert_eq!(has_table, backend.name() != "num-bigint", "{backend:?}");
        rendered(&working);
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
