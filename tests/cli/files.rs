//! Nothing is lost.

use crate::sandbox::Sandbox;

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
fn no_command_destroys_its_own_input() {
    let s = Sandbox::new();
    let key = s.read("key.pem");
    for line in
        ["encrypt --key key.pem -i message -o ./key.pem", "convert key.pem --public -o key.pem"]
    {
        s.run(&format!("rsalab {line} --force")).exits(1, "own key");
    }
    s.run("rsalab sign --key key.pem -i message -o message").exits(1, "replace the message");
    assert_eq!(s.read("key.pem"), key);
}

#[test]
fn the_kernel_can_be_forced_but_not_misspelled() {
    let s = Sandbox::new();
    let set = if cfg!(windows) { "set" } else { "export" };
    let on = |kernel| {
        s.shell(&format!("{set} RSALAB_KERNEL={kernel}&& rsalab keygen --seed rsalab-demo"))
    };
    assert_eq!(on("portable").bytes(), s.read("other.pem"));
    on("fast").exits(2, "portable");
}

#[test]
fn a_seeded_key_may_be_written_again_only_if_nothing_would_change() {
    let s = Sandbox::empty();
    for format in ["pkcs8", "jwk", "openssh"] {
        let keygen = format!("rsalab keygen --bits 1024 --format {format} -o {format} --seed");
        let public = format!("{format}.pub");
        s.ok(&format!("{keygen} a"));
        let first = [s.read(format), s.read(&public)];
        s.run(&format!("{keygen} a")).exits(0, "already hold this key");
        s.run(&format!("{keygen} b")).exits(1, "holds something else");

        std::fs::remove_file(s.path(&public)).unwrap();
        s.run(&format!("{keygen} b")).exits(1, "holds something else");
        assert!(!s.path(&public).exists());
        s.run(&format!("{keygen} a")).exits(0, &format!("wrote {public};"));
        assert_eq!([s.read(format), s.read(&public)], first);
    }
}
