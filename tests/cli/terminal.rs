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

#[test]
#[ignore = "needs script, from util-linux"]
fn a_passphrase_is_asked_for() {
    let s = Sandbox::new();
    // Each answer waits for its prompt to appear in the log.
    let typed = |prompts: &str, line: &str| {
        let answers = format!(
            "for prompt in {prompts}; do until grep -qs $prompt log; do sleep 0.1; done; sleep 0.2; echo 'open sesame'; done"
        );
        s.shell(&format!("rm -f log; {answers} | script -qfec '{line}' log")).exits(0, "").stdout()
    };
    typed("New again", "rsalab convert key.pem --encrypt -o locked");
    s.ok("rsalab inspect locked --passphrase-file pass");
    assert_in_order(
        &typed("Passphrase", "rsalab inspect locked"),
        &["Passphrase for locked", "encrypted PKCS #8"],
    );
}
