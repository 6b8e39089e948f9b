//! Each kind of advice, followed as it is worded.

use crate::sandbox::Sandbox;

#[test]
fn a_hint_works_when_it_is_followed() {
    let s = Sandbox::new();
    s.ok("rsalab convert key.pem other.pem --format jwks -o set");
    s.ok("rsalab convert key.pem --new-passphrase-file pass -o locked");
    s.ok("rsalab encrypt --key key.pem --padding pkcs1 -i message -o old");
    s.ok("rsalab keygen --bits 521 -o 521.pem");
    s.ok("rsalab keygen --bits 522 -o 522.pem");
    // As hex this is odd, and as base64url it is no modulus.
    let n = "c1".repeat(63) + "cb" + "1b";
    s.write("hex.jwk", format!(r#"{{"kty":"RSA","e":"AQAB","n":"{n}"}}"#));
    let numbers = format!("derive -n 0x{n} -e 65537 --public");
    for (call, hint, followed) in [
        ("keygen --bits 8 -e 3", "try -e smallest", "keygen --bits 8 -e smallest"),
        ("keygen --bits 256", "use -e 65537", "keygen --bits 256 -e 65537"),
        ("derive -p 61 -q 53 -e 3", "-e 7 works", "derive -p 61 -q 53 -e 7"),
        ("derive -e 17", "give -n, or two of -p, -q and --phi", "derive -e 17 -p 61 --phi 3120"),
        ("derive -p 61", "add one of -q, -n or --phi", "derive -p 61 -n 3233"),
        (
            "inverse 9 100 --backend joye-paillier",
            "--backend euclid",
            "inverse 9 100 --backend euclid",
        ),
        (
            "inverse 7 60 --backend naive --max-steps 4",
            "raise --max-steps",
            "inverse 7 60 --backend naive --max-steps 50",
        ),
        ("sign --key 521.pem -i message", "522 bits or more", "sign --key 522.pem -i message"),
        ("sign --key toy.pem -i message", "--int NUMBER", "sign --key toy.pem --int 5"),
        (
            "decrypt --key key.pem -i old",
            "--padding pkcs1",
            "decrypt --key key.pem -i old --padding pkcs1",
        ),
        ("sign --key key.pub.pem -i message", "without .pub", "sign --key key.pem -i message"),
        ("inspect locked", "--passphrase-file FILE", "inspect locked --passphrase-file pass"),
        ("inspect set", "--select", "inspect set --select 2"),
        ("inspect hex.jwk", "rsalab derive as -n 0x…, with -e and --public", &numbers),
    ] {
        let said = s.run(&format!("rsalab {call}")).stderr();
        assert!(said.contains(hint), "{call}: {said}");
        assert!(!s.ok(&format!("rsalab {followed}")).stderr().contains(hint), "{followed}");
    }
}

#[test]
fn the_working_and_the_notes_say_what_was_done_with_e_and_d() {
    let s = Sandbox::empty();
    for (numbers, code, said, unsaid) in [
        ("-p 7 -q 13 -e 17 --explain", 0, "17 mod 12 = 5", "error"),
        ("-p 61 -q 53 -e 829 --backend joye-paillier", 1, "829 was first reduced to 49", "BEGIN"),
        ("-n 85 -d 1 --explain", 0, "e = 17", "e = 1 "),
        ("-p 11 -q 13 -e 7 -d 43 --totient phi", 0, "φ gives 103", "error"),
        ("-n 21 -e 25 -d 1 --format pkcs8", 1, "-e 7 works", "-e 5"),
        ("-n 299 -e 25 --explain", 0, "d = 37", "D/g"),
        ("-n 391 -d 45 --explain", 0, "e = 133", "D/g"),
        (
            "-n 291876300143249385532764217523367515521 --dp 12135547081926081483",
            0,
            "e = 65537",
            "error",
        ),
        (
            "-n 14077289645787958452387449817421 -e 8203548744631672989040261861 --explain",
            0,
            "D/g = 13",
            "error",
        ),
    ] {
        let run = s.run(&format!("rsalab derive {numbers}")).exits(code, said);
        assert!(!run.stderr().contains(unsaid), "{numbers}");
    }
}
