//! Each command's output, errors and exit codes.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_in_order};

#[test]
fn keygen_prints_the_key_and_summarises_it() {
    let s = Sandbox::empty();
    let run = s.ok("rsalab keygen --seed rsalab-demo");
    assert_in_order(
        &run.stderr(),
        &["2048-bit", "e = 3", "lambda", "fraction", "0 steps", "round trip passed", "-e 65537"],
    );
    assert!(
        run.stdout().starts_with("-----BEGIN PRIVATE KEY-----") && !run.stderr().contains("toy")
    );
    let toy = s.ok("rsalab keygen --bits 1,024 -e 0x10001 --backend ARAZI --totient Phi").stderr();
    assert!(toy.contains("toy") && toy.contains("phi") && !toy.contains("insists"), "{toy}");
}

#[test]
fn requests_that_cannot_be_met_say_what_to_try() {
    let s = Sandbox::new();
    for (arguments, code, advice) in [
        ("keygen --bits 8 -e 3", 1, "try -e smallest"),
        ("keygen -e 4", 2, "must be odd"),
        ("keygen --bits 16385", 2, "8 to 16384"),
        ("keygen --bits 16384 --backend naive", 1, "--backend euclid"),
        ("keygen --backend euler", 2, "choose from naive"),
        ("keygen --seed-hex 00ff", 2, "16 bytes"),
        ("keygen --count 3", 2, "--out-dir"),
        ("keygen --threads 0", 2, "1 or more"),
        ("keygen --bits 512 --format openssh", 1, "use pkcs8"),
        ("keygen --format jwk --der", 2, "DER"),
        ("keygen --encrypt", 1, "--new-passphrase-file"),
        ("derive -p 61", 2, "-q"),
        ("derive -p 63 -q 53", 1, "p is composite"),
        ("derive -p 61 -q 53 -e 3", 1, "the smallest e that works is 7"),
        ("derive -n 0x1_00000000_00000000_00000001", 1, "n has a factor, 641"),
        ("derive -n (2^521-1)*(2^127-1)", 1, "general factoring stops at"),
        ("inverse 6 60", 1, "gcd(e, n) = 6"),
        ("inverse 7 -60", 2, "negative"),
        ("inverse 7 60 --backend baghdad --max-steps 4", 1, "--max-steps"),
        ("encrypt --key toy.pem", 1, "--int NUMBER, or --padding none"),
        ("encrypt --key toy.pem --int 3233", 1, "0 to 3232"),
        ("encrypt --key toy.pem --int 5 --padding oaep", 2, "no padding"),
        ("encrypt --key key.pem --explain", 2, "--int"),
        ("encrypt --key key.pem -i message --alphabet a1", 2, "--text"),
        ("encrypt --key key.pem --base64 --block 2", 2, "--text"),
        ("decrypt --key key.pem -i message --alphabet a1", 2, "--int"),
        ("encrypt --key key.pem -i key.pem", 1, "190 bytes"),
        ("decrypt --key key.pub.pem -i message", 1, "private one is needed"),
        ("decrypt --key key.pem -i message", 1, "13 bytes long, but this key needs exactly 256"),
        ("inspect .", 1, "directory"),
        ("inspect missing.pem", 1, "cannot read missing.pem"),
        ("inspect -", 1, "empty"),
        ("convert key.pub.pem --new-passphrase-file pass", 1, "only a private one"),
    ] {
        assert_eq!(s.run(&format!("rsalab {arguments}")).exits(code, advice).stdout(), "");
    }
    s.pipe(&s.read("key.pem"), "rsalab sign --key -").exits(2, "only one of the inputs");
}

#[test]
fn a_mistyped_secret_is_not_repeated() {
    for line in ["rsalab derive -n 3233 -d 2753x", "rsalab keygen --seed-hex 2753x"] {
        assert!(!Sandbox::empty().run(line).exits(2, "error").stderr().contains("2753"));
    }
}

#[test]
fn derive_from_each_kind_of_parts() {
    let s = Sandbox::empty();
    for (arguments, d) in [
        ("-p 61 -q 53 -e 17", "413"),
        ("-p 61 -q 53 -e 17 --totient phi", "2753"),
        ("-n 3233 -e 17", "413"),
        ("-n 3233 -e 17 -d 2753", "2753"),
        ("-n 3233 -d 2753 --totient lambda", "413"),
    ] {
        let key = s.ok(&format!("rsalab derive {arguments}"));
        let fields = s.pipe(key.bytes(), "rsalab inspect - --json --show-private").json();
        assert_eq!(
            ["e", "d", "p", "q", "dp", "dq", "qinv"].map(|name| &fields[name]),
            ["17", d, "61", "53", "53", "49", "38"]
        );
    }
}

#[test]
fn inverse_plain_traced_and_as_json() {
    let s = Sandbox::empty();
    assert_eq!(s.ok("rsalab inverse 7 60").stdout(), "43\n");
    assert_in_order(
        &s.ok("rsalab inverse 7 60 --trace").stdout(),
        &["g  u", "-17", "−17 + 60 = 43", "7·43 mod 60 = 1"],
    );
    let fields = s.ok("rsalab inverse 7 60 --backend fraction --trace --json").json();
    assert_eq!(
        [&fields["backend"], &fields["inverse"], &fields["steps"]],
        [&json!("fraction"), &json!("43"), &json!(3)]
    );
    assert_eq!(fields["trace"]["rows"][2], json!(["3", "5/7", "4/7", "4"]));
    assert_eq!(
        s.ok("rsalab inverse 7 60 --backend num-bigint --json").json()["steps"],
        json!(null)
    );

    let n = format!("1{}", "0".repeat(99));
    let short = s.ok(&format!("rsalab inverse 7 {n} --backend stein --trace")).stdout();
    assert!(
        short.contains("100000…(100 digits)…000000")
            && short.contains("omitted")
            && short.lines().count() < 60
    );
    let full = s.ok(&format!("rsalab inverse 7 {n} --backend stein --trace --full")).stdout();
    assert!(full.contains(&n) && !full.contains('…'));
}

#[test]
fn explain_shows_the_working_in_order() {
    let s = Sandbox::new();
    let derivation = s.ok("rsalab derive -p 61 -q 53 --explain");
    let steps = [
        "p = 61",
        "q = 53",
        "= 3233",
        "= 3120",
        "= 780",
        "e = 3 is rejected",
        "factor 5",
        "Why it works",
        "s_f = ((λ + 1) mod e)/e = (781 mod 7)/7 = 4/7",
        "d_f = (λ mod e)/e = (780 mod 7)/7 = 3/7",
        "d = 223",
        "d = 1783",
        "Both work",
        "qInv",
        "Round trip",
    ];
    assert_in_order(&derivation.stderr(), &steps);
    assert_eq!(derivation.stdout(), s.ok("rsalab derive -p 61 -q 53").stdout());
    s.run("rsalab keygen --explain").exits(0, "digits)…");
    assert_eq!(
        s.run("rsalab encrypt --key toy.pub.pem --int 65 --explain")
            .exits(0, "65^17 mod 3233 = 2790")
            .stdout(),
        "2790\n"
    );
    assert_eq!(
        s.run("rsalab decrypt --key toy.pem --int 2790 --explain")
            .exits(0, "m2 + h·q = 12 + 1·53 = 65")
            .stdout(),
        "65\n"
    );
}

#[test]
fn roundtrip_reports_each_backend() {
    Sandbox::new()
        .run("rsalab roundtrip --key key.pem --backend naive")
        .exits(1, "no backend passed");
    let results = Sandbox::new()
        .ok("rsalab roundtrip --key key.pem --backend naive,Euclid --json")
        .json()["results"]
        .take();
    assert_eq!(
        [&results[0]["status"], &results[1]["backend"], &results[1]["status"]],
        ["skipped", "euclid", "passed"]
    );
    assert!(results[0]["reason"].is_string() && results[1]["reason"].is_null());
}

#[test]
fn compare_in_every_style() {
    let s = Sandbox::empty();
    let compare =
        |flags| s.ok(&format!("rsalab compare --keys 2 --seed x --backend naive,euclid {flags}"));
    let rows = compare("--bits 256 -e smallest,17 --json --plot e.svg").json()["rows"].take();
    assert_eq!(
        [&rows[0]["e"], &rows[0]["status"], &rows[3]["e"], &rows[3]["status"]],
        ["smallest", "skipped", "17", "passed"]
    );
    assert!(
        rows[0]["median_ns"].is_null()
            && rows[3]["median_ns"].is_number()
            && rows[3]["mean_steps"].is_number()
    );
    assert_in_order(
        &compare("--bits 128,256 -e 3 --csv --plot size.svg").stdout(),
        &["backend,bits,e,", "\nnaive,128,3,", "\neuclid,256,3,"],
    );
    assert_in_order(
        &compare("--bits 128 -e 3 --markdown").stdout(),
        &["| bits | e |", "| --: |", "| 128 | 3 | euclid | yes | yes |"],
    );
    assert_in_order(
        &String::from_utf8(s.read("e.svg")).unwrap(),
        &["<svg", "public exponent e", "naive (no result)", "euclid"],
    );
    compare("--bits 128 -e 3,17 --backend fraction")
        .exits(0, "Fastest at 128 bits")
        .exits(0, "The paper's method");
    assert_in_order(&String::from_utf8(s.read("size.svg")).unwrap(), &["<svg", "key size (bits"]);
}

#[test]
fn check_and_leakage_report_each_backend() {
    let s = Sandbox::empty();
    let result = s.ok("rsalab check --backend joye-paillier --json").json()["results"][0].take();
    assert!(
        result["status"] == "passed"
            && result["counterexample"].is_null()
            && result["cases"].as_u64() > Some(1000)
    );
    let rows = s
        .ok("rsalab leakage --bits 128 --backend naive,safegcd --json --plot times.svg")
        .json()["rows"]
        .take();
    assert!(rows[0]["status"] == "skipped" && rows[0]["leaks"].is_null());
    assert!(
        rows[1]["t"].is_number() && rows[1]["leaks"].is_boolean() && rows[1]["distinct_steps"] == 1
    );
    assert_in_order(
        &String::from_utf8(s.read("times.svg")).unwrap(),
        &["safegcd", "fixed totient", "random totients"],
    );
    s.run("rsalab inverse 9 100 --backend joye-paillier")
        .exits(1, "needs a prime e")
        .exits(1, "or safegcd");
}

#[test]
fn messages_and_signatures_through_pipes() {
    let (s, message) = (Sandbox::new(), b"\0\xff binary\n");
    for (flags, encoding) in [
        ("", ""),
        ("--padding PKCS1", "--base64"),
        ("--hash SHA-512 --mgf1-hash sha1 --label x", ""),
    ] {
        let ciphertext =
            s.pipe(message, &format!("rsalab encrypt --key key.pub.pem {flags} {encoding}"));
        assert_eq!(
            s.pipe(ciphertext.bytes(), &format!("rsalab decrypt --key key.pem {flags}")).bytes(),
            message
        );
        s.pipe(ciphertext.bytes(), "rsalab decrypt --key key.pem --label y -o out")
            .exits(1, "error: decryption failed\n");
        assert!(!s.path("out").exists());
    }
    let long = vec![7; 3 << 20];
    s.pipe(&long, "rsalab sign --key key.pem --base64 -o sig").exits(0, "");
    s.pipe(&long, "rsalab verify --key key.pub.pem --signature sig").exits(0, "");
    s.pipe(&long[1..], "rsalab verify --key key.pub.pem --signature sig")
        .exits(1, "does not match");
}

#[test]
fn inspect_hides_private_numbers_and_describes_invalid_keys() {
    let s = Sandbox::new();
    let secret = s.ok("rsalab inspect key.pem --json --show-private").json();
    for shown in
        [s.ok("rsalab inspect key.pem").stdout(), s.ok("rsalab inspect key.pem --json").stdout()]
    {
        assert!(shown.contains(secret["n"].as_str().unwrap()));
        assert!(
            ["d", "p", "q", "dp", "dq", "qinv"]
                .iter()
                .all(|name| !shown.contains(secret[name].as_str().unwrap()))
        );
    }
    let mut jwk = s.ok("rsalab convert key.pem --format jwk").json();
    jwk["dp"] = "AQ".into();
    s.write("bad.jwk", jwk.to_string());
    assert_in_order(
        &s.run("rsalab inspect bad.jwk").exits(1, "not valid").stdout(),
        &["JWK private key", "no\n", "dP"],
    );
    for command in ["convert bad.jwk", "sign --key bad.jwk", "roundtrip --key bad.jwk"] {
        s.run(&format!("rsalab {command}"))
            .exits(1, "dP")
            .exits(1, "rsalab convert bad.jwk --repair");
    }
    s.run("rsalab encrypt --key bad.jwk").exits(0, "dP").exits(0, "only n and e are used");
    assert_eq!(
        s.run("rsalab convert bad.jwk --repair").exits(0, "changed dP\n").bytes(),
        s.read("key.pem")
    );
}

#[test]
fn key_sets_are_written_and_chosen_from() {
    let s = Sandbox::new();
    s.ok("rsalab convert key.pem other.pem --public --format jwks --kid thumbprint --alg RS256 --use sig -o set");
    let set: serde_json::Value = serde_json::from_slice(&s.read("set")).unwrap();
    assert_eq!([&set["keys"][1]["alg"], &set["keys"][1]["use"]], ["RS256", "sig"]);
    assert_eq!(s.ok("rsalab convert set --format jwks").bytes(), s.read("set"));
    let kid = set["keys"][1]["kid"].as_str().unwrap();
    s.run("rsalab inspect set").exits(1, kid).exits(1, "--select");
    assert_eq!(
        s.ok(&format!("rsalab convert set --select {kid}")).bytes(),
        s.read("other.pub.pem")
    );
    s.run("rsalab convert set --select 1 -o set --force").exits(0, "kept as set.bak");
    s.run("rsalab convert key.pem other.pem").exits(2, "--format jwks");
    s.run("rsalab convert key.pem other.pem --format jwks --kid a").exits(0, "same kid");
    s.run("rsalab keygen --alg RS256").exits(2, "jwk");
}

#[test]
fn passphrases_come_from_files() {
    let s = Sandbox::new();
    s.ok("rsalab convert key.pem --new-passphrase-file pass -o locked");
    s.run("rsalab inspect locked").exits(1, "--passphrase-file");
    s.write("crlf", "open sesame\r\n");
    s.ok("rsalab inspect locked --passphrase-file crlf");
    s.run("rsalab inspect locked --passphrase-file message").exits(1, "wrong passphrase");
    assert_eq!(s.ok("rsalab convert locked --passphrase-file pass").bytes(), s.read("key.pem"));
}

#[test]
fn text_from_a_key_file_cannot_inject() {
    let s = Sandbox::new();
    let mut jwk = s.ok("rsalab convert key.pem --public --format jwk").json();
    jwk["kid"] = "a\x1b[2J\u{9b}\u{202e}\nvalid        no".into();
    s.write("key.jwk", jwk.to_string());
    s.write(
        "key.ssh",
        s.ok("rsalab convert key.pem --public --format openssh")
            .stdout()
            .replace('\n', " b\x1b[2J\n"),
    );
    for command in [
        "inspect key.jwk",
        "inspect key.jwk --json",
        "inspect key.ssh",
        "convert key.ssh --format openssh",
        "convert key.jwk --format jwk",
    ] {
        let shown = s.ok(&format!("rsalab {command}")).stdout();
        assert!(
            shown.contains("[2J")
                && !shown.contains(['\x1b', '\u{9b}', '\u{202e}'])
                && !shown.contains("\nvalid        no"),
            "{command}: {shown}"
        );
    }
    assert_eq!(s.ok("rsalab inspect key.jwk --json").json()["comment"], jwk["kid"]);
}

#[test]
fn every_command_has_examples_and_completions() {
    let s = Sandbox::empty();
    let script = s.ok("rsalab completions bash").stdout();
    for command in "keygen derive inverse power backends roundtrip check compare leakage encrypt decrypt sign verify inspect convert completions".split(' ') {
        assert_in_order(&s.ok(&format!("rsalab {command} --help")).stdout(), &["Examples:", &format!("rsalab {command}")]);
        assert!(script.contains(command));
    }
}

#[test]
fn a_set_keeps_every_member_or_names_what_it_cannot() {
    let s = Sandbox::new();
    let jwk = |kid| s.ok(&format!("rsalab convert key.pem --format jwk --kid {kid}")).json();
    let curve = json!({ "kty": "EC", "crv": "P-256", "x": "AQID", "y": "BAUG", "d": "c2VjcmV0", "kid": "c" });
    let mut misnamed = jwk("b");
    misnamed["dP"] = misnamed["dp"].clone();
    let set = json!({ "keys": [jwk("a"), curve, misnamed, { "kty": "oct", "k": "c2VjcmV0", "kid": "d" }] });
    s.write("set", set.to_string());
    assert_eq!(s.ok("rsalab convert set --format jwks").json(), set);
    let run = s
        .run("rsalab convert set --format jwks --public")
        .exits(0, "member 4 (\"d\") was left out")
        .exits(0, "\"dP\"");
    let public = run.json()["keys"].take();
    assert_eq!([0, 1, 2].map(|i| &public[i]["kid"]), ["a", "c", "b"]);
    let said = run.stdout() + &run.stderr();
    assert!(
        !said.contains("c2VjcmV0")
            && !said.contains(misnamed["dp"].as_str().unwrap())
            && public[1]["y"] == "BAUG"
    );
    assert_eq!(s.ok("rsalab inspect set --select 3 --json").json()["comment"], "b");
    s.run("rsalab inspect set --select 2").exits(1, "EC");
}
