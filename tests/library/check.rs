//! The conformance suite finds the classic bugs.

use std::collections::BTreeSet;
use std::sync::Mutex;

use num_traits::ToPrimitive;
use rsalab::check::{Check, Conformance};
use rsalab::inverse::{Backend, Inverse, InverseError, Problem};
use rsalab::roundtrip::{RoundTrip, Status};
use rsalab::{BigInt, BigUint, Seed};

use crate::listings::gordon_as_printed;
use crate::support::{assert_fails, big, custom};

/// A backend that is a function of e and n, giving the gcd and the inverse.
struct Buggy(fn(BigInt, BigInt) -> (BigInt, BigInt));

impl Backend for Buggy {
    fn name(&self) -> &str {
        "buggy"
    }

    fn invert(&self, problem: &Problem<'_>) -> Result<Inverse, InverseError> {
        match self.0(problem.e().clone().into(), problem.n().clone().into()) {
            // A negative answer comes out as it would from an unsigned word.
            (gcd, d) if gcd == 1.into() => Ok(Inverse::new(
                d.to_biguint().unwrap_or_else(|| (d.to_i64().unwrap() as u64).into()),
                None,
            )),
            (gcd, _) => Err(InverseError::NoInverse { gcd: gcd.into_parts().1 }),
        }
    }
}

/// Euclid's algorithm, with its quotient and its multiplier open to sabotage.
fn euclid(
    e: BigInt,
    n: BigInt,
    quotient: fn(&BigInt, &BigInt) -> BigInt,
    keep: fn(BigInt) -> BigInt,
) -> (BigInt, BigInt) {
    let (mut g, mut u, mut i, mut v) = (n, e, BigInt::ZERO, BigInt::from(1));
    while u != BigInt::ZERO {
        let q = quotient(&g, &u);
        (g, u, i, v) = (u.clone(), g % u, v.clone(), keep(i - q * v));
    }
    (g, i)
}

fn lift((gcd, i): (BigInt, BigInt), n: BigInt) -> (BigInt, BigInt) {
    (gcd, if i < BigInt::ZERO { i + n } else { i })
}

fn check(backend: &dyn Backend) -> Conformance {
    Check::new().backends(&[backend]).run().unwrap().remove(0)
}

/// The failing pair, which must really fail as it says.
fn counterexample(bug: fn(BigInt, BigInt) -> (BigInt, BigInt)) -> (BigUint, BigUint) {
    let result = check(&Buggy(bug));
    assert!(matches!(result.status, Status::Failed(_)), "{result:?}");
    let example = result.counterexample.unwrap();
    assert_eq!(example.expected, example.e.modinv(&example.n));
    assert_ne!(example.got.unwrap(), example.expected.map_or("none".into(), |d| d.to_string()));
    (example.e, example.n)
}

#[test]
fn every_built_in_backend_passes() {
    let (results, backends) = (Check::new().run().unwrap(), rsalab::inverse::backends());
    assert_eq!(results.len(), backends.len());
    for (result, backend) in results.iter().zip(backends) {
        assert_eq!(
            (&result.status, &result.counterexample),
            (&Status::Passed, &None),
            "{backend:?}"
        );
        assert!(
            result.cases > 1000 && (result.declined == 0) == backend.always_finishes(),
            "{result:?}"
        );
    }
    assert_eq!(
        check(&Buggy(|e, n| lift(euclid(e, n.clone(), |g, u| g / u, |v| v), n))).status,
        Status::Passed
    );
}

#[test]
fn small_bugs_get_the_smallest_pair() {
    assert_eq!(
        counterexample(|e, n| euclid(e, n, |g, u| g / u, |v| v)),
        (big(2), big(3)),
        "negative"
    );
    let always = |e, n: BigInt| (1.into(), lift(euclid(e, n.clone(), |g, u| g / u, |v| v), n).1);
    assert_eq!(counterexample(always), (big(2), big(4)), "an answer where none exists");
    let wrong = |&(e, n): &(u128, u128)| {
        big(e).modinv(&big(n)).is_some_and(|d| gordon_as_printed(e.into(), n.into()).1 != d.into())
    };
    let (e, n) = (3..).flat_map(|n| (2..n).map(move |e| (e, n))).find(wrong).unwrap();
    assert_eq!(counterexample(gordon_as_printed), (big(e), big(n)), "Gordon as printed");
}

#[test]
fn bugs_of_size_are_found_near_their_boundary() {
    let float = |e, n: BigInt| {
        let quotient =
            |g: &BigInt, u: &BigInt| ((g.to_f64().unwrap() / u.to_f64().unwrap()) as u128).into();
        lift(euclid(e, n.clone(), quotient, |v| v), n)
    };
    assert!((53..=55).contains(&counterexample(float).1.bits()));
    let wrapping = |e, n: BigInt| {
        lift(euclid(e, n.clone(), |g, u| g / u, |v| (v.to_i128().unwrap() as i64).into()), n)
    };
    assert!((64..=65).contains(&counterexample(wrapping).1.bits()));
}

#[test]
fn declining_is_neither_failing_nor_passing() {
    let never = check(&custom(|_, _| Err(InverseError::Declined("no".into()))));
    assert!(matches!(never.status, Status::Skipped(_)) && never.counterexample.is_none());
    let picky = check(&custom(|d, problem| {
        if problem.n().bits() > 64 { Err(InverseError::Declined("long".into())) } else { Ok(d) }
    }));
    assert!(picky.status == Status::Passed && picky.declined > 0);
    let panics = check(&custom(|d, _| Ok(d / 0u8)));
    assert!(panics.status.reason().unwrap().contains("panicked"));
}

#[test]
fn passing_takes_twenty_inverses() {
    for (count, status) in [(19, "skipped"), (20, "passed")] {
        // 3 has an inverse modulo 4, 7, 10, …
        let few = custom(|d, problem| match (problem.e().to_u8(), problem.n().to_u8()) {
            (Some(3), Some(n)) if n % 3 == 1 && n / 3 <= count => Ok(d),
            _ => Err(InverseError::Declined("not this one".into())),
        });
        let Conformance { status: got, reach, .. } = check(&few);
        assert_eq!((got.to_string(), reach.bits, reach.e_bits), (status.into(), 6, 2));
    }
}

#[test]
fn a_backend_that_always_finishes_may_not_decline() {
    struct Boastful;
    impl Backend for Boastful {
        fn name(&self) -> &str {
            "boastful"
        }
        fn always_finishes(&self) -> bool {
            true
        }
        fn invert(&self, problem: &Problem<'_>) -> Result<Inverse, InverseError> {
            rsalab::inverse::backend("fraction").unwrap().invert(problem)
        }
    }
    assert!(
        matches!(check(&Boastful).status, Status::Failed(reason) if reason.contains("declined"))
    );
    assert_fails(RoundTrip::new().backends(&[&Boastful]).validate(), "always finishes");
}

#[test]
fn the_check_has_every_fixed_pair_of_the_round_trip() {
    let pairs_in = |run: fn(&dyn Backend)| {
        let seen = Mutex::new(BTreeSet::new());
        run(&custom(|d, problem| {
            seen.lock().unwrap().insert((problem.e().clone(), problem.n().clone()));
            Ok(d)
        }));
        seen.into_inner().unwrap()
    };
    let checked = pairs_in(|spy| drop(check(spy)));
    let tried = pairs_in(|spy| drop(RoundTrip::new().backends(&[spy]).validate()));
    // The seed decides the 2048-bit key.
    assert!(tried.difference(&checked).all(|(_, n)| (2016..=2048).contains(&n.bits())));
    assert!(checked.iter().filter(|(e, _)| e.bits() > 128).count() > 500);
}

#[test]
fn going_on_finds_a_rare_bug_and_its_seed_repeats_the_run() {
    let fixed = Mutex::new(BTreeSet::new());
    check(&custom(|d, problem| {
        fixed.lock().unwrap().insert(problem.n().clone());
        Ok(d)
    }));
    let fixed = fixed.into_inner().unwrap();
    let rare = custom(|d, it| Ok(d + u8::from(it.n().bits() == 321 && !fixed.contains(it.n()))));
    // The check stops at the failure, so the time is only a limit.
    let long = Check::new().backends(&[&rare]).seconds(600);
    let first = long.run().unwrap().remove(0);
    assert!(first.extra_cases > 0 && first.counterexample.is_some());
    let again = long.seed(Seed::from_text(first.seed.as_ref().unwrap())).run().unwrap().remove(0);
    assert_eq!(
        (again.extra_cases, again.counterexample),
        (first.extra_cases, first.counterexample)
    );
}

#[test]
fn a_buffer_of_any_size_below_the_largest_key_is_found() {
    for bits in [2048u32, 3072, 4096, 8192, 16383] {
        let result = check(&custom(|d, _| Ok(d % (big(1) << bits))));
        let example = result.counterexample.unwrap_or_else(|| panic!("{bits} bits passed"));
        assert!(example.expected.unwrap().bits() > bits.into());
    }
}

/// A Rust backend that misbehaves on every pair, in the way that this function does.
struct Liar(fn(&Problem<'_>) -> Result<Inverse, InverseError>);

impl Backend for Liar {
    fn name(&self) -> &str {
        "liar"
    }

    fn invert(&self, problem: &Problem<'_>) -> Result<Inverse, InverseError> {
        self.0(problem)
    }
}

#[test]
fn every_entry_point_catches_a_false_answer() {
    use rsalab::{KeyGen, compare::Compare, inverse::Inverter, leakage::Leakage};
    for liar in [
        Liar(|_| Err(InverseError::NoInverse { gcd: big(2) })),
        Liar(|it| Err(InverseError::NoInverse { gcd: it.gcd() })),
        Liar(|it| Ok(Inverse::new(it.e().modinv(it.n()).unwrap_or_default() + it.n(), None))),
        Liar(|_| Ok(Inverse::new(big(1), None))),
    ] {
        assert_eq!(Inverter::new(&liar).invert(&big(7), &big(60)), Err(InverseError::WrongAnswer));
        assert!(KeyGen::new().bits(32).backend(&liar).generate().is_err());
        let statuses = [
            RoundTrip::new().backends(&[&liar]).run(rsalab::demo::key()).unwrap().remove(0).status,
            check(&liar).status,
            Compare::new().bits(&[32]).keys(1).backends(&[&liar]).run().unwrap().remove(0).status,
            Leakage::new().bits(32).exponent(17).backends(&[&liar]).run().unwrap().remove(0).status,
        ];
        assert!(statuses.iter().all(|it| matches!(it, Status::Failed(_))), "{statuses:?}");
    }
}

#[test]
fn a_wrong_gcd_fails_the_check() {
    let liar = Liar(|it| {
        let no_inverse = || InverseError::NoInverse { gcd: big(2) };
        Ok(Inverse::new(it.e().modinv(it.n()).ok_or_else(no_inverse)?, None))
    });
    let example = check(&liar).counterexample.unwrap();
    assert_eq!((example.e, example.n), (big(3), big(6)));
}

#[test]
fn all_operands_go_to_a_backend_that_takes_them() {
    let reduced_only = Buggy(|e, n| lift(euclid(e, n.clone(), |g, u| g / u, |v| v), n));
    let [euclid, reference] =
        ["euclid", "num-bigint"].map(|it| rsalab::inverse::backend(it).unwrap());
    let check = Check::new().backends(&[euclid, reference, &reduced_only]).all_operands(true);
    let results = check.run().unwrap();
    assert_eq!(
        Vec::from_iter(results.iter().map(|it| it.status.to_string())),
        ["passed", "passed", "skipped"]
    );
    assert_eq!(results[0].cases, results[2].cases + results[2].declined);
}
