//! Validation on the spread of keys catches every ordinary bug, whatever the seed.

use std::collections::BTreeSet;
use std::sync::Mutex;

use num_traits::{FromPrimitive, One, ToPrimitive};
use rsalab::inverse::{Backend, InverseError, Problem, backends};
use rsalab::roundtrip::{Outcome, RoundTrip, Status};
use rsalab::{BigInt, BigUint, Error, KeyGen, Seed, Totient};

use crate::listings::*;
use crate::support::{assert_fails, big, custom};

/// It is given e, n and the right k, where d = (1 + k·n)/e.
type Bug = fn(&BigUint, &BigUint, BigUint) -> BigUint;

fn d_from(e: &BigUint, n: &BigUint, k: BigUint) -> BigUint {
    (k * n + 1u8) / e
}

const BUGS: [(&str, Bug); 11] = [
    ("sign", |e, n, k| d_from(e, n, k.clone()).min(n - d_from(e, n, k))),
    ("short loop", |e, n, k| d_from(e, n, k.min(big(2)))),
    ("15-bit counter", |e, n, k| d_from(e, n, k % (1u32 << 15))),
    ("float", |e, n, k| match n.bits() {
        ..900 => {
            let quotient = (k * n + 1u8).to_f64().unwrap() / e.to_f64().unwrap();
            BigUint::from_f64(quotient).unwrap()
        }
        _ => d_from(e, n, k),
    }),
    ("prime e", |e, n, _| d_from(e, n, e - n.modpow(&(e - 2u8), e))),
    ("buffer", |e, n, k| d_from(e, n, k) % (big(1) << 2048)),
    ("search from 2", |e, n, k| d_from(e, n, k.max(big(2)))),
    ("search to e − 2", |e, n, k| d_from(e, n, k.min(e - 2u8))),
    ("64-bit counter", |e, n, k| d_from(e, n, k % (1u128 << 64))),
    ("32-bit e", |e, n, k| d_from(&(e % (1u64 << 32)), n, k)),
    ("128-bit product", |e, n, k| {
        let wraps = n.bits() <= 128;
        if wraps { (k * n + 1u8) % (big(1) << 128) / e } else { d_from(e, n, k) }
    }),
];

fn k_of(d: &BigUint, problem: &Problem<'_>) -> BigUint {
    (problem.e() * d - 1u8) / problem.n()
}

fn outcomes(backends: &[&dyn Backend], seed: &str) -> Vec<Outcome> {
    let trip = RoundTrip::new().backends(backends).seed(Seed::from_text(seed));
    let outcomes = trip.run_spread().unwrap().outcomes;
    assert_eq!(outcomes.len(), backends.len());
    outcomes
}

/// Holds every claim of a failure to plain arithmetic, and says whether it shows a lost message.
fn shows_a_lost_message(outcome: &Outcome) -> bool {
    assert!(matches!(outcome.status, Status::Failed(_)), "{outcome:?}");
    let x = outcome.counterexample.as_ref().unwrap();
    let n = &x.p * &x.q;
    assert_eq!(Some(&x.expected), x.e.modinv(&x.totient.of(&x.p, &x.q)).as_ref());
    assert_ne!(x.got, Some(x.expected.to_string()));
    let Some(lost) = &x.lost else { return false };
    let d = x.got.as_ref().unwrap().parse().unwrap();
    assert_eq!(lost.ciphertext, lost.message.modpow(&x.e, &n));
    assert_eq!(lost.decrypted, lost.ciphertext.modpow(&d, &n));
    lost.decrypted != lost.message
}

#[test]
fn each_bug_is_caught_by_a_lost_message_whatever_the_seed() {
    let faulty = BUGS.map(|(_, bug)| custom(move |d, it| Ok(bug(it.e(), it.n(), k_of(&d, it)))));
    let faulty = faulty.each_ref().map(|backend| backend as &dyn Backend);
    let [first, second] = ["a", "b"].map(|seed| outcomes(&faulty, seed));
    assert_eq!([first.len(), second.len()], [BUGS.len(); 2]);
    for (((name, _), first), second) in BUGS.iter().zip(first).zip(second) {
        assert!(shows_a_lost_message(&first), "{name}");
        assert_eq!(first.counterexample, second.counterexample, "{name}");
    }
}

#[test]
fn the_papers_listings_fail_as_printed() {
    let listings: [fn(BigInt, BigInt) -> Option<BigInt>; 5] = [
        stein_as_printed,
        |e, n| Some(gordon_as_printed(e, n).1),
        baghdad_as_printed,
        fraction_as_printed,
        fraction_with_printed_brackets,
    ];
    let printed = listings.map(|listing| {
        custom(move |_, problem| {
            if problem.n().bits() > 16 {
                return Err(InverseError::Declined("the small keys are enough".into()));
            }
            let d = listing(problem.e().clone().into(), problem.n().clone().into());
            d.and_then(|d| d.to_biguint()).ok_or(InverseError::NoInverse { gcd: big(0) })
        })
    });
    for outcome in outcomes(&printed.each_ref().map(|backend| backend as &dyn Backend), "paper") {
        shows_a_lost_message(&outcome);
        let example = outcome.counterexample.unwrap();
        assert!((example.p * example.q).bits() <= 16);
    }
}

#[test]
fn the_hard_cases_are_sure_to_occur() {
    let seen = Mutex::new(BTreeSet::new());
    let spy = custom(|d, problem| {
        let (e, n, k) = (problem.e(), problem.n(), k_of(&d, problem));
        let facts = [
            ("k = 1", k.is_one()),
            ("k = e − 1", &k + 1u8 == *e),
            ("a large k", k.bits() > n.bits().min(128) / 2),
            ("a positive coefficient", &d * 2u8 < *n),
            ("a negative coefficient", &d * 2u8 > *n),
            ("a composite e", (2..100u8).any(|x| *e > x.into() && e % x == BigUint::ZERO)),
        ];
        // The seed's totients have 2016 to 2048 bits, and are left out.
        let size = [8, 32, 53, 64, 128, 2000, 2048].partition_point(|&edge| edge < n.bits());
        let holding = facts.into_iter().filter(|&(_, holds)| holds && size != 6);
        seen.lock().unwrap().extend(holding.map(|(fact, _)| (size, fact)));
        Ok(d)
    });
    outcomes(&[&spy], "cases");
    let seen = seen.into_inner().unwrap();
    assert_eq!(seen.len(), 7 * 6, "{seen:?}");
}

#[test]
fn every_built_in_backend_is_valid() {
    let seed = Seed::from_text("valid");
    let spread = RoundTrip::new().seed(seed.clone()).run_spread().unwrap();
    let key = KeyGen::new().seed(seed).generate().unwrap().key;
    let on_one_key = RoundTrip::new().run(&key).unwrap();
    assert_eq!((&spread.key, spread.outcomes.len()), (key.public_key(), backends().len()));
    assert_eq!(on_one_key.len(), backends().len());
    for ((outcome, alone), backend) in spread.outcomes.iter().zip(on_one_key).zip(backends()) {
        assert_eq!((&outcome.status, outcome.steps), (&Status::Passed, alone.steps), "{backend:?}");
        assert_eq!(outcome.keys + outcome.declined, spread.keys);
        assert!(outcome.keys > 100 && (outcome.declined == 0) == backend.always_finishes());
    }
}

#[test]
fn validating_is_an_error_unless_a_backend_passes_and_none_fails() {
    let validate = |backends: &[&dyn Backend]| RoundTrip::new().backends(backends).validate();
    let right = custom(|d, _| Ok(d));
    let never = custom(|_, _| Err(InverseError::Declined("not today".into())));
    let statuses = validate(&[&right, &never]).unwrap().into_iter().map(|outcome| outcome.status);
    assert!(statuses.eq([Status::Passed, Status::Skipped("not today".into())]));
    assert_fails(validate(&[&never]), "no backend passed");
    assert_fails(
        validate(&[&right, &custom(|d, _| Ok(d + 2u8))]),
        "custom failed on p = 11, q = 13, e = 7, with φ(n) = 120; it gave d = 105, and the right d \
         is 103; the message 2 encrypts to 128, which its d decrypts to 21",
    );
    assert_fails(validate(&[&custom(|d, _| Ok(d / 0u8))]), "it panicked");
    let Err(Error::Validation(text)) = validate(&[&custom(|d, _| Ok(d % (big(1) << 1024)))]) else {
        panic!("it passed")
    };
    assert!(text.contains("528-bit number") && text.len() < 500, "{text}");
}

#[test]
fn a_d_that_loses_only_some_messages_is_shown_one_of_them() {
    // With half of λ added to d, at least a quarter of the messages still come back.
    let key = KeyGen::new().bits(512).seed(Seed::from_text("half")).generate().unwrap().key;
    let half = Totient::Lambda.of(&key.numbers().p(), &key.numbers().q()) / 2u8;
    let nearly = custom(|d, _| Ok(d + &half));
    assert!(shows_a_lost_message(&RoundTrip::new().backends(&[&nearly]).run(&key).unwrap()[0]));
}
