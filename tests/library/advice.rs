//! The solver's advice works when it is followed. `tests/cli/advice.rs` follows the other kinds.

use rsalab::explain::Working;
use rsalab::solve::{Given, Solver};
use rsalab::{Advice, Error, Quantity, Totient};

use crate::solve::part_of;
use crate::support::*;

fn toy(n: u32, e: Option<u32>, d: Option<u32>, dp: Option<u32>) -> Given {
    let mut given = Given::default();
    (given.n, given.e) = (Some(n.into()), e.map(Into::into));
    (given.d, given.dp) = (d.map(Into::into), dp.map(Into::into));
    given
}

#[test]
fn every_e_that_is_suggested_for_a_small_key_works() {
    let mut followed = 0;
    for (n, totient) in [21, 35, 91].into_iter().flat_map(|n| [(n, None), (n, Some(Totient::Phi))])
    {
        let secrets =
            (0..14).flat_map(|x| [(Some(x), None), (None, Some(x))]).chain([(None, None)]);
        for ((d, dp), e) in secrets.flat_map(|secret| (0..n + 20).map(move |e| (secret, e))) {
            let solve = |given: &Given| {
                Solver::new().totient(totient).solve(given, &mut Working::notices_only())
            };
            let mut given = toy(n, Some(e), d, dp);
            let Err(refusal) = solve(&given) else { continue };
            let named = if let Error::SharedFactor { smallest, .. } = refusal.error {
                Some(smallest.into())
            } else {
                None
            };
            let advised = refusal.advice.into_iter().map(|advice| match advice {
                Advice::UseExponent(e) => e,
                other => panic!("{other}"),
            });
            for e in advised.chain(named) {
                given.e = Some(e);
                assert!(
                    solve(&given).is_ok(),
                    "n = {n}, e = {:?}, d = {d:?}, dP = {dp:?}",
                    given.e
                );
                followed += 1;
            }
        }
    }
    assert!(followed > 1000);
}

#[test]
fn advice_that_keeps_d_keeps_it() {
    let mut followed = [0, 0];
    for (e, d) in (1..403).flat_map(|d| [(None, d), (Some(43), d)]) {
        let (solver, mut working) = (Solver::new().totient(Totient::Phi), Working::notices_only());
        let _ = solver.solve(&toy(403, e, Some(d), None), &mut working);
        for advice in working.advised_notices().filter_map(|(_, advice)| advice) {
            let (kind, solver, e) = match advice {
                Advice::ExponentKeepsD { e, .. } => {
                    (0, solver.clone(), Some(e.try_into().unwrap()))
                }
                Advice::DefaultsKeepD => (1, Solver::new(), e),
                other => panic!("{other}"),
            };
            let key = solver
                .solve(&toy(403, e, Some(d), None), &mut Working::notices_only())
                .unwrap()
                .key;
            assert_eq!(key.numbers().d(), d.into());
            followed[kind] += 1;
        }
    }
    assert!(followed.iter().all(|&count| count > 0));
}

#[test]
fn each_number_that_is_asked_for_is_enough() {
    for names in [&["p"][..], &["q", "e"], &["φ"], &["n", "e"], &["n"]] {
        let solve = |names: &[&str]| {
            Solver::new().solve(&part_of(&KEY, names), &mut Working::notices_only())
        };
        let [Advice::AddOneOf(more), ..] = &solve(names).unwrap_err().advice[..] else {
            panic!("{names:?}")
        };
        more.iter().for_each(|one| {
            assert!(solve(&[names, &[&one.to_string()]].concat()).is_ok(), "{names:?}, {one}")
        });
    }
}

#[test]
fn an_e_too_long_to_suggest_can_be_left_out() {
    let mut given = part_of(&KEY, &["p", "q"]);
    (given.e, given.d) = (Some(big(4)), Some(65537.into()));
    let solve = |given: &Given| Solver::new().solve(given, &mut Working::notices_only());
    assert_eq!(solve(&given).unwrap_err().advice, [Advice::LeaveOut(Quantity::E)]);
    given.e = None;
    assert_eq!(solve(&given).unwrap().key.public_key().e(), &KEY.numbers().d());
}

#[test]
fn a_prime_modulus_is_invalid_and_not_too_large() {
    let mut given = Given::default();
    given.n = Some(mersenne(521));
    let refusal = Solver::new().solve(&given, &mut Working::notices_only()).unwrap_err();
    assert!(matches!(refusal.error, Error::InvalidKey(_)) && refusal.advice.is_empty());
}
