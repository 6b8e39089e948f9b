//! What rsalab says about tokens, keys and exercises is true, and nothing private leaves unannounced.

use rand::{Rng, SeedableRng, rngs::StdRng};
use serde_json::{Value, json};

use crate::sandbox::{Run, Sandbox, assert_in_order};

fn sign(s: &Sandbox, header: &Value, claims: &Value) -> Run {
    s.write("header", header.to_string());
    s.write("claims", claims.to_string());
    s.run("rsalab sign --key key.pem --jwt claims --header header")
}

#[test]
fn a_private_key_does_not_get_into_a_token() {
    let s = Sandbox::new();
    let own = s.ok("rsalab convert key.pem --format jwk").json();
    let other = s.ok("rsalab keygen --bits 512 --format jwk").json();
    let pem = s.ok("rsalab keygen --bits 512").stdout();
    let offer = sign(&s, &json!({ "jwk": own }), &json!({})).exits(1, "the public JWK").stderr();
    assert!(
        offer.contains(own["n"].as_str().unwrap()) && !offer.contains(own["d"].as_str().unwrap())
    );
    for secret in [
        json!({ "jwk": other }),
        json!({ "x": [{ "keys": [other] }] }),
        json!({ "x": other.to_string() }),
        json!({ "x": pem }),
        json!({ "kid": own["p"] }),
        json!({ "jwk": { "kty": "EC", "crv": "P-256", "x": "AA", "y": "AA", "d": "AQ" } }),
        json!({ "jwk": { "kty": "oct", "k": "AQID" } }),
    ] {
        assert_eq!(sign(&s, &secret, &json!({})).exits(1, "holds a private key").stdout(), "");
        sign(&s, &json!({}), &secret).exits(0, "warning: the claims hold a private key");
    }
    let public = s.ok("rsalab convert key.pem --format jwk --public").json();
    assert_eq!(sign(&s, &json!({ "jwk": public }), &json!({ "d": 1 })).exits(0, "").stderr(), "");
}

#[test]
fn a_header_that_the_rfcs_forbid_is_refused() {
    let s = Sandbox::new();
    for (header, code, words) in [
        (json!({ "b64": false, "crit": ["b64"] }), 1, "always encoded"),
        (json!({ "b64": true }), 1, "must list"),
        (json!({ "crit": [] }), 1, "is empty"),
        (json!({ "crit": ["exp"] }), 1, "lacks"),
        (json!({ "crit": ["exp", "exp"], "exp": 1 }), 1, "twice"),
        (json!({ "crit": ["typ"] }), 1, "no extension"),
        (json!({ "kid": 5 }), 0, "warning: the header's \"kid\" should be a string"),
        (json!({ "crit": "exp" }), 0, "should be a list of strings"),
        (json!({ "b64": "false" }), 0, "should be true or false"),
        (json!({ "crit": ["exp", "b64"], "exp": 1, "b64": true }), 0, ""),
    ] {
        let said = sign(&s, &header, &json!({})).exits(code, words).stderr();
        assert_eq!(said.is_empty(), words.is_empty(), "{said}");
    }
}

#[test]
#[ignore = "needs openssl"]
fn a_mac_is_not_encryption() {
    let s = Sandbox::new();
    s.write("pw", "secret");
    for (flags, is_encrypted) in [("-keypbe NONE -certpbe NONE", false), ("-certpbe NONE", true)] {
        s.ok(&format!(
            "openssl pkcs12 -export -nocerts -inkey key.pem -passout file:pw -out k.p12 {flags}"
        ));
        assert_eq!(
            s.ok("rsalab inspect k.p12 --passphrase-file pw --json").json()["encrypted"],
            is_encrypted
        );
        let converted = s.ok(
            "rsalab convert k.p12 --passphrase-file pw --new-passphrase-file pw -o k.p12 --force",
        );
        assert_eq!(converted.stderr().contains("holds the key unencrypted"), !is_encrypted);
    }
}

#[test]
fn an_exercise_may_have_an_e_above_n() {
    let s = Sandbox::empty();
    let decrypted =
        s.run("rsalab decrypt -n 23449 -e 65537 --int 8065").exits(0, "acts as e mod λ = 7687");
    assert_eq!(decrypted.stdout(), "11\n");
    // The last two are 1 modulo λ and modulo φ.
    for e in [65537u64, 23449, 23449 + 2 * 23140, 1 + 3 * 11570, 1 + 2 * 23140] {
        let line = format!("rsalab derive -p 131 -q 179 -e {e}");
        let inverse = |totient| (1..totient).find(|d| e * d % totient == 1).unwrap().to_string();
        assert_eq!(s.ok(&format!("{line} --explain")).stdout().trim(), inverse(11570));
        let numbers = s.ok(&format!("{line} --totient phi --json")).json();
        assert_eq!([&numbers["e"], &numbers["d"]], [&e.to_string(), &inverse(23140)]);
        for flags in ["-o k.pem", "--format pkcs8", "--public"] {
            s.run(&format!("{line} {flags}")).exits(1, "e must be smaller than n");
        }
    }
    s.run("rsalab derive -p 131 -q 179 -e 65537 --answer 5").exits(1, "65537·5 mod 23140 = 3725");
    s.run("rsalab derive -p 131 -q 179 -e 65535").exits(1, "share a factor");
    assert!(s.list(".").is_empty());
}

#[test]
fn equal_primes_are_pointed_out() {
    let s = Sandbox::empty();
    let run = s.run("rsalab decrypt -n 169 -d 29 --int 32").exits(0, "n = 13², so p = q");
    assert_in_order(&run.stderr(), &["warning", "156", "144"]);
    assert_eq!(run.stdout(), "93\n");
    s.run("rsalab decrypt -n (2^89-1)^2 -d 29 --int 32").exits(0, "p = q");
    s.run("rsalab derive -n 169 -e 5").exits(1, "p·(p − 1)");
    s.run("rsalab decrypt -n 169 -d 29 --int 32 --answer 2").exits(1, "cannot be judged without e");
    // n = 169, e = 5, d = 29 and p = q = 13.
    s.write("k", r#"{"kty":"RSA","n":"qQ","e":"BQ","d":"HQ","p":"DQ","q":"DQ"}"#);
    for (line, code) in [("inspect k", 1), ("convert k", 1), ("convert k --public", 0)] {
        let run = s.run(&format!("rsalab {line}")).exits(code, "");
        assert!(!run.stderr().contains("--repair"), "{line}");
    }
    assert!(s.run("rsalab inspect k").stdout().contains("p·(p − 1)"));
}

#[test]
fn an_answer_is_read_and_judged_as_it_was_meant() {
    let s = Sandbox::empty();
    let encrypt = |messages: &[&str], answer: &[&str]| {
        let start = ["encrypt", "-n", "3233", "-e", "17", "--int"];
        s.spawn("rsalab", &[&start, messages, &["--answer"], answer].concat(), b"")
    };
    encrypt(&["1", "66"], &["1 524"]).exits(0, "read as 2 numbers");
    encrypt(&["1", "66"], &["1,525"]).exits(1, "Block 2: 525 is wrong");
    encrypt(&["65"], &["2", "790"]).exits(0, "read as 1 number");
    let derive =
        |answer| s.run(&format!("rsalab derive -p 61 -q 53 -e 17 -d 367 --answer {answer}"));
    derive(2753).exits(0, "Your answer is right.\nThe given d = 367 is wrong");
    derive(2754).exits(1, "Your answer = 2754 is wrong");
    let run = s.run("rsalab decrypt -n 175 -e 7 -d 31 --int 128 --answer 2");
    assert_in_order(
        &run.exits(0, "").stderr(),
        &["2 is right", "72", "not the solution", "5² divides n"],
    );
}

#[test]
fn a_pem_can_be_one_line() {
    let s = Sandbox::new();
    for line in [
        "convert key.pem",
        "convert key.pem --public",
        "keygen --bits 64 --seed a --format pkcs1",
        "derive -p 61 -q 53",
    ] {
        let [pem, one] =
            ["", " --one-line"].map(|flag| s.ok(&format!("rsalab {line}{flag}")).stdout());
        assert_eq!(one, pem.replace('\n', "\\n") + "\n");
        s.write("one", one);
        s.ok("rsalab inspect one");
    }
    s.run("rsalab convert key.pem --one-line --format jwk").exits(2, "only a PEM");
}

#[test]
fn stored_text_keeps_its_invisible_characters() {
    let s = Sandbox::new();
    let (mut jwk, name) =
        (s.ok("rsalab convert key.pem --format jwk").json(), "a\u{a0}b\u{200b}c\u{feff}");
    (jwk["kid"], jwk["note"]) = (name.into(), json!([name]));
    // Outside the stored text, they are still damage.
    let damaged = jwk.to_string().replace(",\"", ",\u{a0}\"").replace("AQAB", "AQ\u{200b}AB");
    s.write("k", damaged);
    assert_eq!(s.ok("rsalab convert k --format jwk").json(), jwk);
    let line = s.ok("rsalab convert key.pem --public --format openssh").stdout();
    s.write("k", format!("{} {name}x\n", line.trim()));
    assert_eq!(s.ok("rsalab inspect k --json").json()["comment"], format!("{name}x"));
}

#[test]
fn random_bytes_hold_no_key() {
    let (mut random, mut bytes) = (StdRng::seed_from_u64(1), vec![0; 300_000]);
    for _ in 0..6 {
        random.fill_bytes(&mut bytes);
        bytes[..3].copy_from_slice(b"{\"\x01");
        let error = rsalab::format::KeyFile::read(&bytes).unwrap_err();
        assert!(matches!(error, rsalab::Error::NotAKey(_)), "{error}");
    }
}

#[test]
fn a_set_that_is_too_large_to_read_gets_a_warning() {
    let s = Sandbox::new();
    let mut jwk = s.ok("rsalab convert key.pem --format jwk").json();
    jwk["note"] = "a ".repeat(300_000).into();
    s.write("k", jwk.to_string());
    assert!(!s.ok("rsalab convert k --format jwks").stderr().contains("cannot read"));
    s.ok("rsalab convert k k --format jwks -o set").exits(0, "warning: rsalab cannot read the set");
}

#[cfg(unix)]
#[test]
fn a_key_from_a_pipe_is_as_safe_as_one_from_its_file() {
    let s = Sandbox::new();
    let commented = [b"my notes\n", &s.read("key.pem")[..]].concat();
    for (line, backup) in [
        ("cat k | rsalab convert - -o k --force", "k.bak"),
        ("tail -n +2 k | rsalab convert - -o k --force", "k.bak2"),
        ("cat k | rsalab convert - --public -o k --force", "k.bak3"),
    ] {
        s.write("k", &commented);
        s.shell(line).exits(0, "the original is kept");
        assert_eq!(s.read(backup), commented);
    }
    s.write("k", &commented);
    s.shell("cat k | rsalab sign --key - -i key.pem -o k --force").exits(1, "would destroy");
    s.shell(
        "cat key.pem | rsalab convert - --format pkcs1 -o key.pem --force; [ ! -e key.pem.bak ]",
    )
    .exits(0, "");
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_mode_or_says_why_not() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    let s = Sandbox::new();
    s.write("pw", "secret");
    let locked = s.ok("rsalab convert key.pem --new-passphrase-file pw").stdout().into_bytes();
    for (old, line, mode) in [
        (s.read("key.pem"), "convert k --format pkcs1", 0o640),
        (s.read("key.pem"), "convert key.pem --public", 0o640),
        (locked, "convert k --passphrase-file pw", 0o600),
        (b"no key".to_vec(), "convert key.pem", 0o600),
        (s.read("key.pem"), "keygen --bits 64", 0o600),
    ] {
        s.write("k", old);
        std::fs::set_permissions(s.path("k"), PermissionsExt::from_mode(0o640)).unwrap();
        // Only root can do this. Anyone else tests that the file stays their own.
        let _ = chown(s.path("k"), Some(1234), Some(5678));
        let before = s.path("k").metadata().unwrap();
        let said = s.ok(&format!("rsalab {line} -o k --force")).stderr();
        let after = s.path("k").metadata().unwrap();
        assert_eq!(
            (after.uid(), after.gid(), after.mode() & 0o777),
            (before.uid(), before.gid(), mode),
            "{line}"
        );
        assert_eq!(said.contains("its mode is 0600, and was 0640"), mode == 0o600, "{line}");
    }
}
