use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rsalab::compare::Compare;
use rsalab::inverse::{InverseError, backend};
use rsalab::roundtrip::Status;
use rsalab::{Exponent, Seed};

use crate::support::{assert_fails, custom};

fn small() -> Compare<'static> {
    Compare::new().bits(&[256]).exponents(&[257.into()]).keys(5).seed(Seed::from_text("compare"))
}

#[test]
fn there_is_a_row_for_each_size_exponent_and_backend() {
    let rows = small().bits(&[128, 256]).exponents(&[Exponent::Smallest, 17.into()]).run().unwrap();
    assert_eq!(rows.len(), 40);
    for group in rows.chunks(10) {
        assert!(
            matches!(group[0].status, Status::Skipped(_)) && group[0].agrees.is_none(),
            "naive"
        );
        assert!(
            group[1..].iter().all(|row| (row.agrees, row.round_trip) == (Some(true), Some(true)))
        );
        let measured: Vec<_> =
            group[1..].iter().map(|row| row.measurement.clone().unwrap()).collect();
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
fn bad_options_are_refused() {
    assert_fails(small().keys(0).run(), "at least one key");
    assert_fails(small().bits(&[256, 4]).run(), "8 to 16384");
}
