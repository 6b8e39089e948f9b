//! Unix's own features: modes, links, devices, pipes and signals.

use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

use crate::sandbox::{BINARY, Sandbox};

fn mode(s: &Sandbox, name: &str) -> u32 {
    s.path(name).metadata().unwrap().permissions().mode() & 0o777
}

#[test]
fn secrets_are_for_their_owner_alone() {
    let s = Sandbox::new();
    s.shell("umask 022; rsalab keygen -o a.pem; rsalab keygen --format openssh -o id_rsa; rsalab convert a.pem -o b.pem
             rsalab encrypt --key a.pem -i message -o c; touch m; rsalab decrypt --key a.pem -i c -o m").exits(0, "");
    assert_eq!(["a.pem", "id_rsa", "b.pem", "m"].map(|name| mode(&s, name)), [0o600; 4]);
    assert_eq!(["a.pub.pem", "id_rsa.pub", "c"].map(|name| mode(&s, name)), [0o644; 3]);
}

#[test]
fn no_link_lets_a_command_destroy_its_own_key() {
    let s = Sandbox::new();
    symlink("key.pem", s.path("link")).unwrap();
    let key = s.read("key.pem");
    for line in
        ["sign --key key.pem -i message -o link", "encrypt --key link -i message -o ./key.pem"]
    {
        s.run(&format!("rsalab {line} --force")).exits(1, "own key");
    }
    s.shell("rsalab sign --key - -i message -o key.pem --force < key.pem").exits(1, "own key");
    assert_eq!(s.read("key.pem"), key);

    s.ok("rsalab convert key.pem --format jwk -o link --force");
    assert!(s.path("link").is_symlink() && s.read("key.pem").starts_with(b"{"));
}

#[test]
fn a_failed_write_leaves_the_old_pair() {
    let s = Sandbox::new();
    let before = (s.list("."), s.read("key.pem"), s.read("key.pub.pem"));
    // The limit lets the public half through and stops the private one, as a full disk might.
    s.shell("ulimit -f 1; rsalab keygen -o key.pem --force").exits(1, "cannot write key.pem");
    assert_eq!((s.list("."), s.read("key.pem"), s.read("key.pub.pem")), before);
}

#[test]
fn an_interrupted_batch_leaves_only_whole_pairs() {
    for signal in ["-INT", "-TERM", "-HUP"].repeat(4) {
        let s = Sandbox::empty();
        // At this size, nearly all the time goes on writing.
        let arguments = ["keygen", "--bits", "32", "--count", "100000", "--out-dir", "."];
        let mut child = std::process::Command::new(BINARY)
            .args(arguments)
            .current_dir(s.path("."))
            .spawn()
            .unwrap();
        while !s.path("key-0005.pem").exists() {
            assert!(child.try_wait().unwrap().is_none());
        }
        s.shell(&format!("kill {signal} {}", child.id())).exits(0, "");
        assert_eq!(child.wait().unwrap().code(), None);
        for pair in s.list(".").chunks(2) {
            assert_eq!(pair, [pair[0].clone(), pair[0].replace(".pem", ".pub.pem")]);
            assert!(pair.iter().all(|name| s.read(name).ends_with(b"KEY-----\n")));
        }
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let s = Sandbox::empty();
    s.shell(
        "trap '' INT HUP; rsalab keygen --bits 32 --count 300 --out-dir keys & pid=$!
         until [ -e keys/key-0001.pem ]; do kill -0 $pid; done; kill -INT $pid; kill -HUP $pid; wait $pid",
    )
    .exits(0, "wrote 300");
}

#[test]
#[ignore = "needs strace"]
fn a_directory_is_synced_once_after_its_renames() {
    let s = Sandbox::empty();
    s.ok("strace -fy -e fsync,/rename -o log rsalab keygen --bits 32 --count 5 --out-dir keys");
    let log = String::from_utf8(s.read("log")).unwrap();
    let (_, after) = log.split_once("/keys>").unwrap();
    assert!(
        log.contains("rename") && !after.contains("rename") && !after.contains("/keys>"),
        "{log}"
    );
}

#[test]
fn devices_and_pipes_are_written_and_never_replaced() {
    let s = Sandbox::empty();
    let key = s.ok("rsalab derive -p 61 -q 53").stdout();
    assert_eq!(s.ok("rsalab derive -p 61 -q 53 -o /dev/stdout").stdout(), key);
    s.shell("echo first > log; rsalab derive -p 61 -q 53 -o /dev/stdout >> log; rsalab derive -p 61 -q 53 -o /dev/fd/3 3>> log").exits(0, "");
    assert_eq!(s.read("log"), format!("first\n{key}{key}").as_bytes());
    assert_eq!(
        s.shell("mkfifo pipe; cat pipe & rsalab derive -p 61 -q 53 -o pipe --force; wait").stdout(),
        key
    );
    assert!(s.path("pipe").metadata().unwrap().file_type().is_fifo());
    s.ok("rsalab derive -p 61 -q 53 -o /dev/null");
    assert!(std::fs::metadata("/dev/null").unwrap().file_type().is_char_device());
    assert_eq!(s.list("."), ["log", "pipe"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let run = Sandbox::empty().shell(
        "{ rsalab inverse 2 100001 --backend naive --trace --full; echo $? >&2; } | head -n 1",
    );
    assert_eq!(run.stderr(), "0\n");
}

#[test]
fn endless_input_is_refused() {
    let s = Sandbox::new();
    s.shell("yes | rsalab inspect -").exits(1, "1 MiB");
    s.shell("yes | rsalab decrypt --key key.pem").exits(1, "1 MiB");
    s.shell("yes | rsalab encrypt --key key.pem").exits(1, "190 bytes");
}

#[test]
fn a_passphrase_in_a_pipe_serves_every_key() {
    let s = Sandbox::new();
    for name in ["key", "other"] {
        s.ok(&format!(
            "rsalab convert {name}.pem --format openssh --new-passphrase-file pass -o {name}"
        ));
    }
    for pipe in ["-", "/dev/stdin"] {
        let run = s.pipe(
            &s.read("pass"),
            &format!("rsalab convert key other --format jwks --passphrase-file {pipe}"),
        );
        assert_eq!(run.exits(0, "").json()["keys"].as_array().unwrap().len(), 2);
    }
}
