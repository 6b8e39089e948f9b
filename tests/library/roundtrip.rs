use rsalab::inverse::{Backend, InverseError};
use rsalab::roundtrip::{RoundTrip, Status};
use rsalab::{PrivateKey, Totient};

use crate::support::{CLASSROOM, KEY, big, custom};

fn status(backend: &dyn Backend, key: &PrivateKey) -> Status {
    RoundTrip::new().backends(&[backend]).run(key).unwrap().remove(0).status
}

#[test]
fn a_toy_key_is_tried_on_every_message() {
    for totient in [Totient::Lambda, Totient::Phi] {
        let outcomes = RoundTrip::new().totient(totient).run(&CLASSROOM).unwrap();
        assert_eq!(outcomes.len(), rsalab::inverse::backends().len());
        assert!(
            outcomes
                .iter()
                .all(|outcome| outcome.status == Status::Passed && outcome.messages == 3233)
        );
    }
}

#[test]
fn a_backend_that_declines_is_skipped() {
    for outcome in RoundTrip::new().run(&KEY).unwrap() {
        match outcome.status {
            Status::Skipped(reason) => {
                assert!(outcome.backend == "naive" && reason.contains("budget"))
            }
            status => assert_eq!((status, outcome.messages), (Status::Passed, 14)),
        }
    }
    let declines = custom(|_, _| Err(InverseError::Declined("not today".into())));
    assert_eq!(status(&declines, &KEY), Status::Skipped("not today".into()));
}

#[test]
fn decryption_itself_catches_a_wrong_d() {
    let nearly = custom(|d, _| Ok(d + 2u8));
    let right_modulo_p_alone = custom(|d, _| Ok(d + KEY.numbers().p() - 1u8));
    let zero = custom(|_, _| Ok(big(0)));
    for (backend, key) in [
        (&nearly as &dyn Backend, &KEY),
        (&nearly, &CLASSROOM),
        (&right_modulo_p_alone, &KEY),
        (&zero, &KEY),
    ] {
        let status = status(backend, key);
        assert!(
            matches!(&status, Status::Failed(reason) if reason.starts_with("decryption by c^d mod n")),
            "{status:?}"
        );
    }
}

#[test]
fn an_earlier_pass_does_not_cover_for_a_wrong_backend() {
    let (right, wrong) = (custom(|d, _| Ok(d)), custom(|d, _| Ok(d + 2u8)));
    let outcomes = RoundTrip::new().backends(&[&right, &wrong, &right]).run(&KEY).unwrap();
    assert_eq!(
        outcomes.iter().map(|outcome| outcome.status.to_string()).collect::<Vec<_>>(),
        ["passed", "failed", "passed"]
    );
}

#[test]
fn other_wrong_answers_fail_too() {
    let unreduced = custom(|d, problem| Ok(d + problem.n()));
    let denies = custom(|_, _| Err(InverseError::NoInverse { gcd: big(3) }));
    assert!(
        matches!(status(&unreduced, &KEY), Status::Failed(reason) if reason.contains("not the inverse"))
    );
    assert!(
        matches!(status(&denies, &KEY), Status::Failed(reason) if reason.contains("an inverse exists"))
    );
}
