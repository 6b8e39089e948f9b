//! Behaviour on a terminal, which `script` provides.

use crate::sandbox::{Sandbox, assert_in_order};

fn on_terminal(s: &Sandbox, line: &str) -> String {
    s.spawn("script", &["-qec", line, "/dev/null"], b"").stdout()
}

#[test]
#[ignore = "needs script, from util-linux"]
fn binary_is_never_dumped() {
    let s = Sandbox::new();
    for line in [
        "rsalab encrypt --key key.pem -i message",
        "rsalab encrypt --key key.pem -i message -o /dev/tty",
    ] {
        s.write("shown", on_terminal(&s, line));
        assert!(s.read("shown").is_ascii());
        assert_eq!(s.ok("rsalab decrypt --key key.pem -i shown").bytes(), s.read("message"));
    }
    assert_in_order(
        &on_terminal(&s, "rsalab decrypt --key key.pem -i shown"),
        &["binary", "AABuYcOvdmUgzrsNCg=="],
    );
    assert_in_order(&on_terminal(&s, "rsalab keygen --der"), &["DER is binary"]);
}

/// Runs `line`, and types `keys`, as `printf` reads them, once each prompt has appeared.
fn typed(s: &Sandbox, prompts: &str, keys: &str, line: &str) -> String {
    let answers = format!(
        "for prompt in {prompts}; do until grep -qs $prompt log; do sleep 0.1; done; printf '{keys}'; done; sleep 1"
    );
    s.shell(&format!("rm -f log; ({answers}) | script -qfec '{line}' log")).exits(0, "").stdout()
}

#[test]
#[ignore = "needs script, from util-linux"]
fn a_passphrase_is_asked_for_and_taken_as_typed() {
    let s = Sandbox::new();
    s.write("tabbed", "open\tsesame\n");
    let shown =
        typed(&s, "New again", r"open\tsesame\n", "rsalab convert key.pem --encrypt -o locked");
    assert!(!shown.contains("sesame"));
    s.ok("rsalab inspect locked --passphrase-file tabbed");
    s.write("dropped", "opensesame\n");
    s.ok("rsalab convert key.pem --new-passphrase-file dropped -o older");
    for file in ["locked", "older"] {
        assert_in_order(
            &typed(&s, "Passphrase", r"open\tsesame\n", &format!("rsalab inspect {file}")),
            &[&format!("Passphrase for {file}"), "encrypted PKCS #8"],
        );
    }
}

#[test]
#[ignore = "needs script, from util-linux"]
fn a_signal_at_the_prompt_turns_echo_back_on() {
    let line = "trap : INT; rsalab convert key.pem --encrypt; echo status $?; stty -a";
    assert_in_order(&typed(&Sandbox::new(), "New", r"\003", line), &["status 130", " echo "]);
}

#[test]
#[ignore = "needs script, from util-linux, and bash"]
fn a_passphrase_is_not_echoed_after_a_stop() {
    let s = Sandbox::new();
    s.ok("rsalab convert key.pem --new-passphrase-file pass -o locked");
    let keys = r"after() { until grep -qs $1 log; do sleep 0.1; done; sleep 0.5; printf $2; }
        echo rsalab inspect locked; after Passphrase '\032'; after Stopped 'fg\n'; sleep 1
        echo open sesame; after fingerprint 'exit\n'";
    let shown =
        s.shell(&format!("({keys}) | script -qfec 'bash --norc -i' log")).exits(0, "").stdout();
    assert!(shown.contains("encrypted PKCS #8") && !shown.contains("sesame"), "{shown}");
}

#[test]
#[ignore = "needs script, from util-linux"]
fn prose_is_wrapped_to_the_terminal() {
    let line = "stty cols 60 rows 24; rsalab derive -p 61 -q 53 -e 17 -d 367 --explain";
    let shown = on_terminal(&Sandbox::empty(), line);
    assert!(shown.contains("Why it works"), "{shown}");
    assert!(shown.lines().all(|line| line.chars().count() <= 60), "{shown}");
}
