use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rsalab::compare::Compare;
use rsalab::inverse::{Backend, Inverse, InverseError, Problem, backend, backends};
use rsalab::roundtrip::Status;
use rsalab::{Exponent, Seed};

use crate::support::{assert_fails, custom};

fn small() -> Compare<'static> {
    Compare::new().bits(&[256]).exponents(&[257.into()]).keys(5).seed(Seed::from_text("compare"))
}

#[test]
fn there_is_a_row_for_each_size_exponent_and_backend() {
    let rows = small().bits(&[128, 256]).exponents(&[Exponent::Smallest, 17.into()]).run().unwrap();
    assert_eq!(rows.len(), 4 * backends().len());
    for group in rows.chunks(backends().len()) {
        let (naive, others): (Vec<_>, Vec<_>) =
            group.iter().partition(|row| row.backend == "naive");
        assert!(matches!(naive[0].status, Status::Skipped(_)) && naive[0].agrees.is_none());
        assert!(others.iter().all(|row| (row.agrees, row.round_trip) == (Some(true), Some(true))));
        let measured: Vec<_> = others.iter().map(|row| row.measurement.clone().unwrap()).collect();
        assert_eq!(measured.iter().map(|x| x.ratio).reduce(f64::min), Some(1.0));
        assert!(
            measured
                .iter()
                .all(|x| x.q1_ns <= x.median_ns && x.median_ns <= x.q3_ns && x.keygen_share > 0.0)
        );
    }
}

#[test]
fn a_seed_fixes_the_steps() {
    let steps = || {
        small().backends(&[backend("baghdad").unwrap()]).run().unwrap()[0]
            .measurement
            .as_ref()
            .unwrap()
            .mean_steps
    };
    assert!(steps().is_some() && steps() == steps());
}

#[test]
fn the_searches_steps_are_steady_between_seeds() {
    let steps = |seed: u8| {
        let compare = Compare::new().bits(&[128]).exponents(&[65537.into()]);
        let compare = compare
            .backends(&[backend("fraction").unwrap()])
            .seed(Seed::from_text(&seed.to_string()));
        compare.run().unwrap()[0].measurement.as_ref().unwrap().mean_steps.unwrap()
    };
    // Over all totients the mean is e/4.
    assert!((0..10).map(steps).all(|steps| (steps / 16384.0 - 1.0).abs() < 0.1));
}

#[test]
fn every_backend_gets_the_same_totients() {
    let seen = [Mutex::new(BTreeSet::new()), Mutex::new(BTreeSet::new())];
    let [first, second] = seen.each_ref().map(|seen| {
        custom(move |d, problem| {
            seen.lock().unwrap().insert(problem.n().clone());
            Ok(d)
        })
    });
    small().backends(&[&first, &second]).run().unwrap();
    let [first, second] = seen.map(|seen| seen.into_inner().unwrap());
    assert!(first.len() == 5 && first == second);
}

#[test]
fn a_backend_that_gives_up_is_asked_once() {
    let calls = AtomicU32::new(0);
    let gives_up = custom(|_, _| {
        Err(InverseError::BudgetSpent { max_steps: calls.fetch_add(1, Relaxed).into() })
    });
    let rows = small().backends(&[&gives_up, &custom(|d, _| Ok(d + 2u8))]).run().unwrap();
    assert_eq!(calls.into_inner(), 1);
    assert!(matches!(rows[0].status, Status::Skipped(_)));
    assert_eq!(
        (rows[1].agrees, rows[1].round_trip, &rows[1].measurement),
        (Some(false), Some(false), &None)
    );
}

#[test]
fn a_backend_that_panics_has_failed() {
    let panics = custom(|d, _| Ok(d / 0u8));
    let rows = small().backends(&[&panics, backend("euclid").unwrap()]).run().unwrap();
    assert_eq!(
        [&rows[0].status, &rows[1].status],
        [&Status::Failed("it panicked".into()), &Status::Passed]
    );
}

#[test]
fn every_exponent_has_its_turn_at_each_key() {
    let seen = Mutex::new(Vec::new());
    let spy = custom(|d, problem| {
        seen.lock().unwrap().push(problem.e().to_string());
        Ok(d)
    });
    let mut reports = Vec::new();
    let compare = small().exponents(&[3.into(), 17.into()]).keys(2).backends(&[&spy]);
    compare.run_reporting(|done, rows| reports.push((done, rows.len()))).unwrap();
    let mut seen = seen.into_inner().unwrap();
    seen.dedup();
    assert_eq!(
        (seen.join(" "), reports),
        ("3 17 3 17".into(), vec![(0.25, 1), (0.5, 2), (0.75, 2), (1.0, 2)])
    );
}

#[test]
fn leakage_counts_the_different_step_counts() {
    let wrong = custom(|d, _| Ok(d + 2u8));
    let [naive, fraction, safegcd] =
        ["naive", "fraction", "safegcd"].map(|name| backend(name).unwrap());
    let rows = rsalab::leakage::Leakage::new()
        .bits(128)
        .exponent(17)
        .backends(&[naive, &wrong, fraction, safegcd])
        .run()
        .unwrap();
    let summary = |row: &rsalab::leakage::Row| {
        (
            row.status.to_string(),
            row.timing.as_ref().and_then(|timing| timing.distinct_steps).map(|count| count > 1),
        )
    };
    let expected =
        [("skipped", None), ("failed", None), ("passed", Some(true)), ("passed", Some(false))];
    assert_eq!(
        rows.iter().map(summary).collect::<Vec<_>>(),
        expected.map(|(status, varies)| (status.to_owned(), varies))
    );
}

#[test]
fn bad_options_are_refused() {
    assert_fails(small().keys(0).run(), "at least one key");
    assert_fails(small().bits(&[256, 4]).run(), "8 to 16384");
}

#[test]
fn a_seed_fixes_every_input_of_the_leakage_test() {
    let run = |seed| {
        let seen = Mutex::new(Vec::new());
        // It is slow enough to be stopped by the clock, long before 10,000 samples.
        let spy = custom(|d, problem| {
            seen.lock().unwrap().push(problem.n().clone());
            std::thread::sleep(std::time::Duration::from_micros(300));
            Ok(d)
        });
        let leakage = rsalab::leakage::Leakage::new().bits(128).seed(Seed::from_text(seed));
        let timing =
            leakage.control(true).backends(&[&spy]).run().unwrap().remove(0).timing.unwrap();
        assert!(timing.samples() < 10_000 && timing.has_too_few_samples() != timing.leaks);
        seen.into_inner().unwrap()[..1000].to_vec()
    };
    let [first, same, other] = std::thread::scope(|scope| {
        ["a", "a", "b"].map(|seed| scope.spawn(move || run(seed))).map(|it| it.join().unwrap())
    });
    assert!(first == same && first != other);
}

#[test]
fn rows_of_one_size_share_a_keygen_time_and_a_break_even_point() {
    let both = ["euclid", "fraction"].map(|name| backend(name).unwrap());
    let compare = small().bits(&[128, 256]).exponents(&[3.into(), 17.into()]);
    let rows = compare.clone().backends(&both).run().unwrap();
    assert_eq!(rows.len(), 8);
    for size in rows.chunks(4) {
        for row in size {
            let measured = row.measurement.as_ref().unwrap();
            assert_eq!(row.break_even_e, size[0].break_even_e);
            assert_eq!(
                measured.keygen_share,
                measured.median_ns / (size[0].keygen_ns + measured.median_ns)
            );
        }
    }
    let alone = compare.backends(&both[1..]).run().unwrap();
    assert!(alone.iter().map(|row| row.break_even_e).eq([None; 4]));
}

/// A built-in backend under another clock, which reports the time that `nanoseconds` gives for e and n.
struct Clocked(&'static str, fn(&rsalab::BigUint, &rsalab::BigUint) -> f64);

impl Backend for Clocked {
    fn name(&self) -> &str {
        self.0
    }

    fn invert(&self, problem: &Problem<'_>) -> Result<Inverse, InverseError> {
        let (e, n) = (problem.e(), problem.n());
        let answer = backend("arazi").unwrap().invert(problem)?;
        Ok(answer.timed(Some(self.1(e, n))))
    }
}

#[test]
fn a_time_that_depends_on_the_totient_is_a_leak() {
    let leaky = Clocked("leaky", |_, n| 100.0 + n.count_ones() as f64);
    let steady = Clocked("steady", |_, _| 100.0);
    let leaks = |control| {
        let test = rsalab::leakage::Leakage::new().bits(128).seed(Seed::from_text("leak"));
        let rows = test.backends(&[&leaky, &steady]).control(control).run().unwrap();
        Vec::from_iter(rows.into_iter().map(|row| row.timing.unwrap().leaks))
    };
    assert_eq!([leaks(false), leaks(true)], [[true, false], [false, false]]);
}

#[test]
fn the_break_even_e_is_where_the_times_cross() {
    use num_traits::ToPrimitive;
    let euclid = Clocked("euclid", |_, _| 1000.0);
    let near = Clocked("fraction", |e, _| 300.0 + 0.7 * e.to_f64().unwrap() / 4.0);
    // This one crosses beyond the values of e that are always measured.
    let far = Clocked("fraction", |e, _| 300.0 + 0.7 * e.to_f64().unwrap() / 90.0);
    for (fraction, crossing) in [(near, 4000), (far, 90_000)] {
        let compare =
            small().exponents(&[3.into(), 1_000_003.into()]).backends(&[&euclid, &fraction]);
        let row = compare.run().unwrap().remove(0);
        let [low, high] = row.break_even_range.unwrap();
        assert!(low < crossing && crossing < high && high < 2 * low, "{low} to {high}");
        assert!((low..high).contains(&row.break_even_e.unwrap()));
    }
}
