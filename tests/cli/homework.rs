//! The problems that learners bring.

use crate::sandbox::{Sandbox, assert_in_order};

#[test]
fn lists_of_blocks() {
    let s = Sandbox::empty();
    for (key, call, answer) in [
        ("-p 7 -q 11 -e 13", "decrypt --int '7 5'", "28 47"),
        ("-p 1063 -q 1447 -e 67", "encrypt --int '72 69 76'", "1074585 856525 1128571"),
        ("-p 43 -q 59 -e 13", "encrypt --int 0120 2001 0311", "286 798 425"),
        ("-p 43 -q 59 -e 13", "encrypt --int '0120 2001 0311'", "286 798 425"),
        ("-p 43 -q 59 -e 13", "encrypt --text BUUBDL --alphabet a0", "286 798 425"),
        ("-p 17 -q 31 -e 37", "decrypt --int '443, 240, 328'", "18 15 20"),
        ("-p 7 -q 13 -e 5", "sign --int 35", "42"),
        ("-p 7 -q 13 -e 5", "verify --int 35 2 --signature 42 32", "the signature is valid"),
    ] {
        let run = s.shell(&format!("rsalab derive {key} | rsalab {call} --key -"));
        assert_eq!(run.exits(0, "").stdout(), format!("{answer}\n"), "{call}");
    }
}

#[test]
fn keys_from_whichever_numbers() {
    let s = Sandbox::empty();
    let fermat = "-n 255211775190703847597530955573827171109*255211775190703847597530955573826171001 -e 65537";
    s.ok(&format!("rsalab derive {fermat} --public -o fermat"));
    for (arguments, expected, said) in [
        ("-n 403 -d 7 --totient phi --explain", "e=43 d=67", "-e 103 keeps d = 7"),
        ("-n 403 -d 7 --totient phi -e 103", "e=103 d=7", ""),
        ("-p 13 -q 31 -d 7 --totient phi", "e=103 d=7 p=13", ""),
        ("-n 3233 -d 2753 --backend euclid --explain", "e=17 d=413", "17 was found from d"),
        ("-n 403 -d 7 --explain", "e=43 d=7", "φ gives e = 103"),
        ("-p 3 -q 11 -d 7", "e=3 d=7", ""),
        ("-n 3233 -p 61 -e 17", "q=53", ""),
        ("-n 14647 --phi 14400", "p=151 q=97", "totient phi"),
        ("-n 2447482909 -d 209", "d=209", ""),
        ("-n 3233 -e 17 -d -367", "d=413", ""),
        ("-n 3233 -e 17 -d -367 --totient phi", "d=2753", ""),
        ("-n 3233 -e 17 --dp 49", "p=53 q=61", ""),
        ("-p 5 -q 7 -e 13", "d=1", "warning: d = 1, so encrypting changes nothing"),
        ("--key fermat --explain", "p=255211775190703847597530955573827171109", "Fermat"),
    ] {
        let run = s.run(&format!("rsalab derive {arguments}")).exits(0, said);
        assert!(!run.stderr().contains("smallest"), "{arguments}");
        let fields = s.pipe(run.bytes(), "rsalab inspect - --json --show-private").json();
        for (name, value) in expected.split(' ').filter_map(|pair| pair.split_once('=')) {
            assert_eq!(fields[name], value, "{arguments}");
        }
    }
}

#[test]
fn a_suggested_exponent_works() {
    let s = Sandbox::empty();
    for (numbers, e, code, suggestion) in [
        ("-p 61 -q 53", "4", 2, "-e 7"),
        ("-n 3233 -d 2753", "1", 2, "-e 17"),
        ("-p 61 -q 53", "65537", 1, "-e 17"),
    ] {
        let run = s.run(&format!("rsalab derive {numbers} -e {e}")).exits(code, suggestion);
        assert!(!run.stderr().contains("65537"));
        s.ok(&format!("rsalab derive {numbers} {suggestion}"));
    }
    // 65537 divides p − 1.
    assert!(!s.ok("rsalab derive -p 917519 -q 53").stderr().contains("use -e 65537"));
    s.run("rsalab derive -p 917519 -q 53 -e 65537").exits(1, "share a factor");
}

#[test]
fn mistakes_are_named() {
    let s = Sandbox::new();
    for (arguments, code, advice) in [
        ("derive -e 17 -d 413", 2, "e and d do not fix a key; give -n"),
        ("derive -p 61 -q 53 -n 3239", 1, "n does not agree with p and q"),
        ("derive --key toy.pem -e 7", 1, "-e does not agree"),
        ("derive --key toy.pem -o toy.pem --force", 1, "own key"),
        ("derive -n 3233 --public", 2, "add -e"),
        ("encrypt --key toy.pem --int 1 3233", 1, "block 2 is 3233"),
        ("encrypt --key toy.pem --int -5", 2, "negative"),
        ("encrypt --key toy.pem --int 5 --alphabet a0", 2, "--alphabet"),
        ("encrypt --key toy.pem", 1, "--text"),
        ("sign --key toy.pem", 1, "--int"),
        ("verify --key toy.pem --int 65 --signature 589", 1, "does not match in block 1"),
        ("verify --key toy.pem --int 65 66 --signature 588", 1, "2 blocks"),
        ("inverse --trac 7 60", 2, "unknown flag"),
    ] {
        assert_eq!(s.run(&format!("rsalab {arguments}")).exits(code, advice).stdout(), "");
    }
    s.run("rsalab encrypt --key toy.pem --int 65 3232").exits(0, "changes nothing in block 2");
}

#[test]
fn inverses_as_typed() {
    let s = Sandbox::empty();
    assert_eq!(s.ok("rsalab inverse -11 26").stdout(), "7\n");
    assert_eq!(s.ok("rsalab inverse 7 10^9+7").stdout(), "142857144\n");
    assert_eq!(
        s.ok("rsalab inverse -0xb 26 --json").json()["bezout"],
        serde_json::json!(["7", "3"])
    );
    assert_in_order(
        &s.ok("rsalab inverse -11 26 --trace").stdout(),
        &["−11 mod 26 = 15", "(−11)·7 + 26·3 = 1\n"],
    );
}

#[test]
fn the_working_comes_in_each_style() {
    let s = Sandbox::empty();
    let markdown = s.ok("rsalab inverse 7 60 --trace --style markdown").stdout();
    assert_in_order(&markdown, &["### euclid", "| g | u |", "| --: |", "| 60 | 7 |"]);
    let latex = s.ok("rsalab derive -p 61 -q 53 --explain --style latex").stderr();
    assert_in_order(
        &latex,
        &[r"\subsection*{1. Primes", r"\varphi (n)", r"\begin{tabular}", "\n% 12-bit"],
    );
    assert!(latex.lines().all(|line| line.is_ascii() || line.starts_with('%')));
}
