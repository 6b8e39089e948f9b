//! Nothing is lost, and nothing private is left readable.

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
fn no_key_is_replaced_without_force() {
    let s = Sandbox::new();
    std::fs::remove_file(s.path("other.pem")).unwrap();
    let (names, key, public) = (s.list("."), s.read("key.pem"), s.read("other.pub.pem"));
    // No 8-bit key has e = 3, so a check that came after the search would never be reached.
    s.run("rsalab keygen --bits 8 -e 3 -o new.pem").exits(1, "no key of 8 bits");
    for line in [
        "keygen --bits 8 -e 3 -o key.pem",
        "keygen --bits 8 -e 3 -o other.pem",
        "derive -p 61 -q 53 -o key.pem",
        "convert toy.pem -o key.pem",
        "convert key.pem --format jwk -o key.pem",
        "encrypt --key toy.pem --int 5 -o key.pem",
        "sign --key key.pem -i message -o other.pub.pem",
        "compare --plot key.pem",
    ] {
        s.run(&format!("rsalab {line}")).exits(1, "choose another name");
    }
    s.run("rsalab keygen --bits 8 -e 3 -o nowhere/key.pem").exits(1, "directory does not exist");
    s.run("rsalab keygen --bits 8 -e 3 -o . --force").exits(1, "directory");
    assert_eq!(
        (s.list("."), s.read("key.pem"), s.read("other.pub.pem")),
        (names, key.clone(), public)
    );
    s.ok("rsalab keygen -o key.pem --force");
    assert_ne!(s.read("key.pem"), key);
}

#[test]
fn no_command_destroys_its_own_key() {
    let s = Sandbox::new();
    symlink("key.pem", s.path("link")).unwrap();
    let key = s.read("key.pem");
    for line in [
        "sign --key key.pem -i message -o link",
        "encrypt --key link -i message -o ./key.pem",
        "convert key.pem --public -o key.pem",
    ] {
        s.run(&format!("rsalab {line} --force")).exits(1, "own key");
    }
    s.shell("rsalab sign --key - -i message -o key.pem --force < key.pem").exits(1, "own key");
    s.run("rsalab sign --key key.pem -i message -o message").exits(1, "replace the message");
    assert_eq!(s.read("key.pem"), key);

    s.ok("rsalab convert key.pem --format jwk -o link --force");
    assert!(s.path("link").is_symlink() && s.read("key.pem").starts_with(b"{"));
}

#[test]
fn a_count_without_a_directory_says_that_it_makes_one_pair() {
    let s = Sandbox::empty();
    s.run("rsalab keygen --bits 256 --count 3 -o k.pem").exits(0, "for 3, use --out-dir");
    assert_eq!(s.list("."), ["k.pem", "k.pub.pem"]);
}

#[test]
fn a_batch_checks_every_name_first() {
    let s = Sandbox::empty();
    s.ok("rsalab keygen --bits 256 --seed x --count 3 --out-dir a/b --threads 1");
    s.ok("rsalab keygen --bits 256 --seed x --count 2 --out-dir c --threads 5");
    assert_eq!(
        s.list("c"),
        ["key-0001.pem", "key-0001.pub.pem", "key-0002.pem", "key-0002.pub.pem"]
    );
    assert_eq!(s.read("a/b/key-0002.pem"), s.read("c/key-0002.pem"));
    s.write("key-0009.pub.pem", "mine");
    s.run("rsalab keygen --bits 256 --count 9 --out-dir .").exits(1, "key-0009.pub.pem");
    assert_eq!(s.list("."), ["a", "c", "key-0009.pub.pem"]);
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
fn whatever_may_be_a_key_is_kept_and_plain_text_is_not() {
    let s = Sandbox::new();
    let jwk = s.ok("rsalab convert other.pem --format jwk").stdout();
    s.write("nested", format!("{{\"client\": {{\"keys\": [{jwk}]}}}}"));
    s.write("python", jwk.replace('"', "'"));
    s.write("late", "a log line\n".repeat(150_000) + &jwk);
    for name in ["nested", "python", "late"] {
        s.run(&format!("rsalab sign --key key.pem -i message -o {name}")).exits(1, "holds a key");
    }
    s.write("notes", "MIGRATION notes\n");
    s.ok("rsalab sign --key key.pem -i message -o notes");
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
fn the_kernel_can_be_forced_but_not_misspelled() {
    let s = Sandbox::new();
    assert_eq!(
        s.shell("RSALAB_KERNEL=portable rsalab keygen --seed rsalab-demo").bytes(),
        s.read("other.pem")
    );
    s.shell("RSALAB_KERNEL=fast rsalab keygen").exits(2, "portable");
}

#[test]
fn the_public_half_never_lands_on_an_input() {
    let s = Sandbox::new();
    let before = s.read("toy.pub.pem");
    s.run("rsalab derive --key toy.pub.pem -o toy.pem --force").exits(1, "own key");
    s.write("x.pub", "open sesame\n");
    s.run("rsalab derive --key toy.pub.pem --passphrase-file x.pub -o x --force")
        .exits(1, "own key or passphrase");
    s.run("rsalab keygen --new-passphrase-file x.pub -o x --force").exits(2, "own passphrase");
    assert_eq!((s.read("toy.pub.pem"), s.read("x.pub")), (before, b"open sesame\n".into()));
}

#[test]
fn private_numbers_that_were_shown_are_kept_like_a_key() {
    let s = Sandbox::new();
    for call in [
        "inspect toy.pem --show-private",
        "inspect key.pem --show-private --json",
        "derive -p 5 -q 7 --json",
    ] {
        s.write("shown", s.ok(&format!("rsalab {call}")).bytes());
        s.run("rsalab sign --key key.pem -i message -o shown").exits(1, "holds a key");
    }
    s.write("shown", s.ok("rsalab inspect key.pem").bytes());
    s.ok("rsalab sign --key key.pem -i message -o shown");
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
