//! Every kind of misbehaviour, against every command that uses a backend. They must agree.

use crate::plugin::{euclid_after, side_by_side, with_script};

/// Each command, and whether it asks for only one inverse.
const COMMANDS: [(&str, bool); 8] = [
    ("inverse 7 60", true),
    ("keygen --bits 32 --seed a", true),
    ("derive -p 61 -q 53 -e 17", true),
    ("roundtrip --bits 32 --seed a", true),
    ("roundtrip --seed a", false),
    ("check", false),
    ("compare --bits 32 -e 17 --keys 2 --seed a", false),
    ("leakage --bits 32 -e 17 --seed a", false),
];

#[test]
fn every_command_gives_the_same_verdict() {
    let answering = |answer: &str| euclid_after("").replace("$(((i + n) % n))", answer);
    let skip_long = |script: String| script.replace("-lt 19", "-lt 18");
    let stale = answering("$(((i + n) % n + again))").replace(
        "\n    g=$n",
        "\n again=0; [ \"$e $n\" != \"$last\" ] || again=1; last=\"$e $n\"; g=$n",
    );
    // The plug-in, what is said of it, and whether one answer is enough to show the fault.
    let cases = [
        (answering("$(((i + n) % n - 1))"), &["is not the d", "gave the wrong message"][..], true),
        (answering("$(((i + n) % n - n))"), &["is negative"], true),
        (skip_long(answering("$(((i + n) % n + n))")), &["is not reduced"], true),
        (euclid_after("echo none; continue"), &["coprime"], true),
        (euclid_after("echo 4.0; continue"), &["does not belong"], true),
        (euclid_after("exit 3"), &["ended without answering (exit status: 3)"], true),
        (euclid_after("exec sleep 600"), &["no answer in 2 seconds"], true),
        (euclid_after("echo skip; continue"), &["answered `skip`"], true),
        ("exit 3".into(), &["ended without answering"], true),
        (stale, &["is not the d", "gave the wrong message"], false),
    ];
    side_by_side(cases, |s, (script, words, shows_at_once)| {
        for (command, asks_once) in COMMANDS {
            let run = with_script(&s, &script, &format!("{command} --backend plugin"));
            let (fails, said) = (shows_at_once || !asks_once, run.stdout() + &run.stderr());
            assert_eq!(
                words.iter().any(|it| said.contains(it)),
                fails,
                "{command}: {script}\n{said}"
            );
            assert!(!fails || !said.contains("Fastest"), "{said}");
            run.exits(fails.into(), "");
        }
    });
}

#[test]
fn a_program_that_cannot_start_is_reported_once_and_before_any_table() {
    side_by_side(["roundtrip", "check", "compare --bits 32", "leakage --bits 32"], |s, command| {
        let line = format!("{command} --backend plugin");
        let broken = with_script(&s, "echo oops >&2; exit 2", &line).exits(1, "cannot start");
        assert_eq!((broken.stdout().len(), broken.stderr().matches("oops").count()), (0, 1));
        let missing =
            s.run(&format!("rsalab {line} --plugin ./missing")).exits(1, "cannot be started");
        assert_eq!((missing.stdout().len(), missing.stderr().lines().count()), (0, 1));
        // This one did start, and its first pair is to blame.
        assert!(
            with_script(&s, "read line; exit 2", &line).exits(1, "").stdout().contains("failed")
        );
    });
}

#[test]
fn a_fault_on_a_probe_is_a_failure() {
    // It is slow on one pair of the spread. Only a probe has an odd n there.
    let script = |fault| {
        euclid_after(&format!(
            "[ $e != 4294967311 ] || sleep 0.2; case $n in ???*[13579]) {fault};; esac"
        ))
    };
    side_by_side(
        [("exit 3", "ended without"), ("echo 1; continue", "is not the d")],
        |s, (fault, words)| {
            let report =
                with_script(&s, &script(fault), "roundtrip --backend plugin").exits(1, "").stdout();
            assert!(report.contains("to measure its speed") && report.contains(words), "{report}");
        },
    );
}

#[test]
fn a_backend_that_fails_at_one_e_is_not_the_fastest_at_another() {
    let script = euclid_after("[ $e != 17 ] || { echo 1; continue; }").replace("$steps;", "ns=1;");
    let s = crate::sandbox::Sandbox::empty();
    let said = with_script(&s, &script, "compare --bits 32 -e 5,17 --backend plugin,euclid")
        .exits(1, "e = 5: euclid");
    assert!(!said.stderr().contains("plugin"), "{}", said.stderr());
}

#[test]
fn other_operands_are_given_only_on_request() {
    let s = crate::sandbox::Sandbox::empty();
    let script = euclid_after("e=${e#-}; [ ${#e} -lt 19 ] || { echo skip; continue; }");
    with_script(&s, &script, "check --backend plugin").exits(0, "add --all-operands");
    let run = with_script(&s, &script, "check --backend plugin --all-operands --json").exits(1, "");
    assert!(!run.stderr().contains("--all-operands"));
    let expected = serde_json::json!({ "e": "-1", "n": "3", "got": "1", "expected": "2" });
    assert_eq!(run.json()["results"][0]["counterexample"], expected);
}

#[test]
fn a_loop_that_depends_on_earlier_pairs_still_fails() {
    // A fresh process would answer the pair on which this one stops.
    let script = euclid_after("count=$((count + 1)); [ $count != 500 ] || exec sleep 600");
    let run = with_script(&crate::sandbox::Sandbox::empty(), &script, "roundtrip --backend plugin");
    assert!(run.exits(1, "failed").stdout().contains("points to a loop"));
}
