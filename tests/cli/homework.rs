//! The problems that learners bring.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_in_order};

#[test]
fn lists_of_blocks() {
    let s = Sandbox::empty();
    for (key, call, answer) in [
        ("-p 7 -q 11 -e 13", "decrypt --int \"7 5\"", "28 47"),
        ("-p 1063 -q 1447 -e 67", "encrypt --int \"72 69 76\"", "1074585 856525 1128571"),
        ("-p 43 -q 59 -e 13", "encrypt --int 0120 2001 0311", "286 798 425"),
        ("-p 43 -q 59 -e 13", "encrypt --int \"0120 2001 0311\"", "286 798 425"),
        ("-p 43 -q 59 -e 13", "encrypt --text BUUBDL --alphabet a0", "286 798 425"),
        ("-p 17 -q 31 -e 37", "decrypt --int \"443, 240, 328\"", "18 15 20"),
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
        ("-p 61 -q 53 --format pkcs8", "65537", 1, "-e 17"),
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

#[test]
fn one_command_gives_the_answer() {
    let (s, abc) = (Sandbox::empty(), "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    for (call, answer, said) in [
        ("encrypt -n 391 -e 5 --int 15", "53", ""),
        ("decrypt -n 391 -d 141 --int 53", "15", ""),
        ("decrypt -n 3233 -e 17 --int 2790", "65", "n was factored"),
        ("decrypt -n 3233 -e 17 -d 415 --int 1", "1", "d does not undo e"),
        ("decrypt -n 105 -d 5 --int 32", "2", ""),
        ("encrypt -n (2^521-1)*(2^607-1) -e 3 --int 2", "8", ""),
        ("encrypt -n 14017 -e 10001 --int 0", "0", "0x10001"),
        ("sign -n 2537 -d 937 --text HELP --alphabet a0", "465 1923", ""),
        (
            "verify -n 2537 -e 13 --text HELP --alphabet a0 -s 465 1923",
            "the signature is valid",
            "",
        ),
        ("power 3 200 53", "24", ""),
        ("power -3 -1 26", "17", ""),
        (
            "decrypt -p 47 -q 61 -e 7 --int 714 2049 172 172 2515 --alphabet a0",
            "AHAEALALAO",
            "--block 1 gives HELLO",
        ),
        (
            "decrypt -p 47 -q 61 -e 7 --int 714 2049 172 172 2515 --alphabet a0 --block 1",
            "HELLO",
            "",
        ),
        ("encrypt -n 2537 -e 13 --text STO --alphabet a0", "2081 1774", "filled with X"),
        (
            "encrypt -p 7 -q 11 -e 13 --text AÑO --letters ABCDEFGHIJKLMNÑOPQRSTUVWXYZ",
            "0 49 64",
            "",
        ),
        (&format!("encrypt -p 131 -q 137 -e 3 --text DOG --letters {abc} --radix 26"), "16971", ""),
        (&format!("encrypt -p 61 -q 67 -e 7 --text OK --letters {abc} --first 10"), "454", ""),
        ("encrypt -p 1063 -q 1447 -e 67 --text Hi --alphabet ascii", "1056195", ""),
    ] {
        assert_eq!(
            s.run(&format!("rsalab {call}")).exits(0, said).stdout(),
            format!("{answer}\n"),
            "{call}"
        );
    }
    s.run("rsalab decrypt -p 47 -q 61 -e 7 --int 2081-1182").exits(0, "subtraction, giving 899");
    let failing =
        ["decrypt", "-p", "71", "-q", "19", "-e", "187", "--int", "1 199", "--alphabet", "a0"];
    s.spawn("rsalab", &failing, b"").exits(1, "read as one number");
    assert_eq!(
        s.ok("rsalab power 2 -1 9 --json").json(),
        json!({ "base": "2", "exponent": "-1", "n": "9", "power": "5" })
    );
    s.run("rsalab power 3 -1 9").exits(1, "gcd(base, n) = 3");
}

#[test]
fn a_toy_key_shows_its_numbers_and_a_longer_one_does_not() {
    let s = Sandbox::empty();
    let said = s.ok("rsalab derive -p 19 -q 23 -e 7").stderr();
    assert_in_order(
        &said,
        &["p = 19, q = 23, n = 437, λ(n) = 198, e = 7, d = 85", "φ(n) = 396 gives d = 283", "toy"],
    );
    assert!(!said.contains("65537") && said.lines().count() == 4);
    let shows_d = |bits| s.ok(&format!("rsalab keygen --bits {bits}")).stderr().contains(" d = ");
    assert_eq!([96, 97].map(shows_d), [true, false]);
    assert_eq!(
        s.ok("rsalab derive -p 19 -q 23 -e 7 --json").json(),
        json!({
            "n": "437", "e": "7", "d": "85", "p": "19", "q": "23", "phi": "396", "lambda": "198",
            "d_phi": "283", "d_lambda": "85", "dp": "13", "dq": "19", "qinv": "5",
        })
    );
}

#[test]
fn the_working_is_what_a_student_would_write() {
    let s = Sandbox::new();
    assert_eq!(
        s.ok("rsalab inverse 17 3120 --explain").stderr(),
        "1. Divide until the remainder is 1
   3120 = 183·17 + 9
     17 = 1·9 + 8
      9 = 1·8 + 1

2. Substitute back
   1 = 9 − 1·8
     = 9 − 1·(17 − 1·9) = 2·9 − 1·17
     = 2·(3120 − 183·17) − 1·17 = 2·3120 − 367·17

3. So −367·17 ≡ 1 (mod 3120), and d = −367 + 3120 = 2753

"
    );
    s.ok("rsalab derive -p 61 -q 53 -e 17 --totient phi -o phi.pem");
    for (call, steps) in [
        (
            "derive -p 61 -q 53 -e 17 --totient phi --backend euclid",
            &["3120 = 183·17 + 9", "= 2753"][..],
        ),
        (
            "derive -p 11 -q 13 --totient phi",
            &[
                "31 values are legal below 120: 7, 11, 13, 17,",
                "Fast Fraction-Integer",
                "--backend euclid",
            ],
        ),
        ("derive -n 3233 -e 17 -d 2753", &["g^j mod n", "No factor comes from 2", "gcd(x − 1, n)"]),
        ("inverse 24 60", &["60 = 2·24 + 12", "24 = 2·12 + 0", "gcd(24, 60) = 12"]),
        (
            "encrypt -n 2537 -e 13 --text PUBL --alphabet a0",
            &["1520^13 mod 2537 = 0095", "0111^13"],
        ),
        ("encrypt -n 2537 -e 13 --int 1520 0111", &["= 0095"]),
        ("decrypt --key phi.pem --int 2790", &["e·d mod φ(n)", "2790^j mod 3233", "= 65", "CRT"]),
    ] {
        assert_in_order(&s.run(&format!("rsalab {call} --explain")).stderr(), steps);
    }
    assert!(!s.ok("rsalab decrypt -n 391 -d 141 --int 53 --explain").stderr().contains("CRT"));
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn the_latex_compiles_and_shows_a_failed_check() {
    let s = Sandbox::new();
    s.write("odd.jwk", r#"{"kty":"rsa","n":"DKE","e":"EQ","kid":"$_%"}"#);
    let backends = rsalab::inverse::backends()
        .iter()
        .map(|backend| format!("inverse 7 60 --backend {}", backend.name()));
    let calls = [
        "encrypt -k odd.jwk --int 5",
        "encrypt -n 3233 -e 17 --text AÑ$ --letters Ñ$A_%{",
        "verify -n 3233 -e 17 --int 65 --signature 589",
        "decrypt -n 2537 -e 13 --int 0981 0461 --alphabet a0",
        "derive -n 3233 -e 17 -d -367",
        "derive -n 90581 -e 17993 --backend euclid",
        "derive -n 14647 --phi 14400",
        "derive -n (2^127+29)*(2^127-1) -e 65537",
        "derive -n (2^61-1)*(2^47-115) -e 65537",
        "keygen --bits 512 --backend euclid",
        "inverse 3^200 2^400",
        "inverse 24 60",
        "inverse 0 60",
        "power -3 -5 26",
        "inverse 7 60 --answer 17",
        "inverse 7 600 --answer 172",
        "decrypt -n 45 -e 5 -d 5 --int 9 --answer 9",
        "decrypt -n 2537 -d 937 --int 0981 0461 --alphabet a0 --answer $_",
        "derive -p 61 -q 53 -e 17 -d 367",
    ];
    let body: String = (calls.map(String::from).into_iter().chain(backends))
        .map(|call| s.run(&format!("rsalab {call} --explain --style latex")).stderr())
        .collect();
    s.write(
        "a.tex",
        format!("\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n"),
    );
    let log = s.run("pdflatex -halt-on-error -interaction=nonstopmode a.tex");
    assert!(log.output.status.success(), "{}", log.stdout());
    let text = s.ok("pdftotext a.pdf -").stdout();
    assert_in_order(&text, &["does not match in block 1", "there is no inverse", "17 is wrong"]);
    assert!(!text.contains("warning") && !text.contains("U+"), "{text}");
}

#[test]
#[ignore = "needs pdflatex"]
fn the_latex_of_a_toy_key_stays_inside_the_margin() {
    let s = Sandbox::empty();
    let calls = [
        "derive -p 61 -q 53 -e 17",
        "derive -n 90581 -e 17993 --backend euclid",
        "keygen --bits 32 --seed a -e 65537 --backend euclid",
        "keygen --bits 64 --seed a",
        "keygen --bits 96 --seed a -e 65537 --backend euclid",
        "decrypt -n 2537 -e 13 --int 0981 0461 --alphabet a0 --squares",
        "power 3^40 5^30 2^89-1 --squares",
    ];
    let body =
        calls.map(|call| s.ok(&format!("rsalab {call} --explain --style latex")).stderr()).concat();
    s.write(
        "a.tex",
        format!("\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n"),
    );
    let log = s.ok("pdflatex -halt-on-error -interaction=nonstopmode a.tex").stdout();
    assert!(!log.contains("Overfull \\hbox"), "{log}");
}
