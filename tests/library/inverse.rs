use num_integer::Integer;
use proptest::prelude::*;
use rsalab::BigUint;
use rsalab::inverse::{InverseError, Inverter, backend, backends};

use crate::support::{assert_fails, big, custom, mersenne, seeded};

/// The paper's searches, which have tests of their own.
const LINEAR: [&str; 4] = ["naive", "baghdad", "fraction", "fraction-float"];

/// The backends that must answer every problem.
fn general() -> impl Iterator<Item = &'static str> {
    backends().iter().filter(|it| it.always_finishes()).map(|it| it.name())
}

fn inverter(name: &str) -> Inverter<'static> {
    Inverter::new(backend(name).unwrap())
}

fn agrees_with_reference(name: &str, e: &BigUint, n: &BigUint) {
    let expected = e.modinv(n).ok_or_else(|| InverseError::NoInverse { gcd: e.gcd(n) });
    assert_eq!(inverter(name).invert(e, n).map(|answer| answer.d), expected, "{name}: {e}, {n}");
}

#[test]
fn every_backend_is_right_on_every_small_pair() {
    for n in 2..=300 {
        for e in 0..=n + 2 {
            let expected = (1..n)
                .find(|d| e * d % n == 1)
                .map(big)
                .ok_or(InverseError::NoInverse { gcd: big(e.gcd(&n)) });
            for &backend in backends() {
                let answer = Inverter::new(backend).invert(&big(e), &big(n));
                let declines = backend.name() == "joye-paillier"
                    && expected.is_ok()
                    && (2..e % n).any(|k| e % n % k == 0);
                let expected = if declines {
                    Err(InverseError::Declined("needs a prime e".into()))
                } else {
                    expected.clone()
                };
                assert_eq!(answer.map(|answer| answer.d), expected, "{backend:?}: {e}, {n}");
            }
        }
    }
}

#[test]
fn step_counts_for_7_and_60() {
    let expected = [
        ("naive", 43),
        ("euclid", 4),
        ("stein", 4),
        ("gordon", 4),
        ("baghdad", 5),
        ("fraction", 3),
        ("fraction-float", 3),
    ];
    for (name, steps) in expected {
        assert_eq!(inverter(name).invert(&big(7), &big(60)).unwrap().steps, Some(steps), "{name}");
    }
    assert_eq!(inverter("num-bigint").invert(&big(7), &big(60)).unwrap().steps, None);
    assert_eq!(inverter("fraction").invert(&big(3), &big(20)).unwrap().steps, Some(0), "s_f = 0");
}

#[test]
fn edge_cases_are_the_same_for_all() {
    for &backend in backends() {
        let invert = |e, n| Inverter::new(backend).invert(&e, &n);
        assert_eq!(invert(big(3), big(0)), Err(InverseError::ModulusTooSmall));
        assert_eq!(invert(big(3), big(1)), Err(InverseError::ModulusTooSmall));
        assert_eq!(invert(big(61), big(60)).unwrap().steps, backend.counts_steps().then_some(0));
        assert_eq!(invert(big(6007), big(60)), invert(big(7), big(60)));
        assert_eq!(invert(big(3), mersenne(65537)), Err(InverseError::OperandTooLarge));
    }
}

#[test]
fn a_linear_search_stops_exactly_at_its_budget() {
    for name in LINEAR {
        let invert = |max_steps: u64| inverter(name).max_steps(max_steps).invert(&big(7), &big(60));
        let needed = invert(u64::MAX).unwrap().steps.unwrap();
        assert!(invert(needed).is_ok(), "{name}");
        assert_eq!(
            invert(needed - 1),
            Err(InverseError::BudgetSpent { max_steps: needed - 1 }),
            "{name}"
        );
    }
}

#[test]
fn a_shared_factor_is_reported_even_when_the_budget_runs_out() {
    let (e, n) = (mersenne(89) * 3u8, mersenne(127) * 3u8);
    for name in LINEAR {
        assert_eq!(
            inverter(name).max_steps(10).invert(&e, &n),
            Err(InverseError::NoInverse { gcd: big(3) }),
            "{name}"
        );
    }
}

#[test]
fn the_default_budget_covers_the_worst_case_for_65537() {
    // n ≡ 1 makes k as large as it can be for Baghdad, and n ≡ −2 makes i large for Fraction.
    for rest in [1u32, 65535] {
        let n = mersenne(16360) * 65537u32 + rest;
        LINEAR[1..].iter().for_each(|name| agrees_with_reference(name, &big(65537), &n));
    }
}

#[test]
fn floating_point_admits_to_lost_precision() {
    assert_eq!(
        inverter("fraction-float").invert(&mersenne(61), &mersenne(127)),
        Err(InverseError::PrecisionLost)
    );
    // Here the search itself runs, and stops at an r that only looks whole.
    let (e, n) = (big((1 << 50) + 1), big((1 << 50) + 1 + 999_983));
    let outcomes: Vec<_> = (0..20u8)
        .map(|k| inverter("fraction-float").invert(&(&e + 2 * k), &(&n + 2 * k)))
        .collect();
    assert!(
        outcomes.contains(&Err(InverseError::PrecisionLost))
            && !outcomes.contains(&Err(InverseError::WrongAnswer))
    );
}

#[test]
fn a_wrong_answer_never_gets_out() {
    let off_by_one = custom(|d, _| Ok(d + 1u8));
    let unreduced = custom(|d, problem| Ok(d + problem.n()));
    assert_eq!(
        Inverter::new(&off_by_one).invert(&big(7), &big(60)),
        Err(InverseError::WrongAnswer)
    );
    assert_eq!(Inverter::new(&unreduced).invert(&big(7), &big(60)), Err(InverseError::WrongAnswer));
}

#[test]
fn no_method_allocates_per_step() {
    let n = mersenne(2203);
    let (long_e, short_e) = (big(3).pow(1300), big(65537));
    let counted = general().filter(|name| backend(name).unwrap().counts_steps());
    let long = counted.chain(["baghdad", "fraction"]).map(|name| (name, &long_e));
    // `naive` refuses at once unless n/e is within its budget.
    let nearly_n = &n - big(3).pow(1300);
    let searches = LINEAR[1..].iter().map(|&name| (name, &short_e)).chain([("naive", &nearly_n)]);
    for (name, e) in long.chain(searches) {
        let (inverter, mut outcome) = (inverter(name).max_steps(50_000), None);
        let usage = allocation_counter::measure(|| outcome = Some(inverter.invert(e, &n)));
        assert!(usage.count_total < 32, "{name} allocated {} times", usage.count_total);
        let stepped = match outcome.unwrap() {
            Ok(answer) => answer.steps > Some(32),
            Err(_) => inverter.trace(e, &n, 0).1.omitted() == 50_000,
        };
        assert!(stepped, "{name} took too few steps to tell");
    }
}

#[test]
fn fixed_time_methods_take_steps_that_depend_only_on_e() {
    for e in [big(3), big(65537), mersenne(61), mersenne(521)] {
        for name in ["safegcd", "joye-paillier"] {
            let steps = |n: BigUint| inverter(name).invert(&e, &n).unwrap().steps;
            let counts =
                [&e * mersenne(500) + 1u8, &e * mersenne(500) + 2u8, big(1) << 2000].map(steps);
            assert_eq!(counts, [counts[0]; 3], "{name}");
        }
    }
    agrees_with_reference("safegcd", &big(3).pow(41_000), &(mersenne(65536) - 1u8));
    // A Carmichael number, for which the formula would happen to work.
    assert!(inverter("joye-paillier").invert(&big(561), &big(1024)).unwrap_err().is_refusal());
}

#[test]
fn names_ignore_case_and_mistakes_list_the_choices() {
    assert_eq!(backend("Fraction-FLOAT").unwrap().name(), "fraction-float");
    assert_fails(backend("euler"), "choose from naive, euclid");
}

/// Long runs of equal bits make carries ripple and quotients extreme.
fn number(max_bytes: usize) -> impl Strategy<Value = BigUint> {
    let random = prop::collection::vec(any::<u8>(), 1..=max_bytes);
    let runs = prop::collection::vec(
        prop_oneof![Just([0; 8]), Just([255; 8]), any::<[u8; 8]>()],
        1..=max_bytes / 8,
    );
    prop_oneof![random, runs.prop_map(|runs| runs.concat())]
        .prop_map(|bytes| BigUint::from_bytes_le(&bytes))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn general_methods_agree_up_to_4096_bits(e in prop_oneof![number(16), number(512)], n in prop_oneof![number(24), number(512)]) {
        general().for_each(|name| agrees_with_reference(name, &e, &(&n + 2u8)));
    }

    #[test]
    fn every_other_backend_agrees_or_refuses(e in prop_oneof![(0..2000u128).prop_map(big), number(16)], n in prop_oneof![number(8), number(256)]) {
        let n = n + 2u8;
        let expected = e.modinv(&n).ok_or_else(|| InverseError::NoInverse { gcd: e.gcd(&n) });
        for &backend in backends().iter().filter(|it| !it.always_finishes()) {
            let answer = Inverter::new(backend).max_steps(2000).invert(&e, &n).map(|it| it.d);
            let refuses = answer.as_ref().is_err_and(InverseError::is_refusal);
            prop_assert!(answer == expected || refuses, "{backend:?}: {answer:?}");
        }
    }

    #[test]
    fn joye_paillier_agrees_for_a_prime_e(e in prop_oneof![number(8), number(24)], n in number(300)) {
        let e = num_prime::nt_funcs::next_prime(&e, None).unwrap();
        agrees_with_reference("joye-paillier", &e, &(&e + n + 1u8));
    }

    #[test]
    fn the_check_refuses_a_d_with_any_one_bit_wrong(e in number(12), n in number(64), bit in 0..600u64) {
        let flipped = custom(|d, problem| Ok(d ^ (big(1) << (bit % problem.n().bits()))));
        let n = n + &e + 3u8;
        prop_assert!(Inverter::new(&flipped).invert(&(e + 2u8), &n).is_err());
    }

    #[test]
    fn searches_agree_for_a_short_e(e in 0..20_000u128, n in number(512)) {
        LINEAR[1..].iter().for_each(|name| agrees_with_reference(name, &big(e), &(&n + 2u8)));
    }

    #[test]
    fn searches_agree_for_long_operands_with_a_short_answer(d in 2..2000u32, e in number(64)) {
        // With n = e·d − 1 the inverse is d, and k is 1.
        let e = e + 2u8;
        let n = &e * d - 1u8;
        ["naive", "baghdad", "fraction"].iter().for_each(|name| agrees_with_reference(name, &e, &n));
        // With n = e + f the search for i ends by f.
        agrees_with_reference("fraction", &e, &(&e + d));
    }
}
