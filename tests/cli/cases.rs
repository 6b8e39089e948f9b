//! Files of the kinds that people report trouble with. They are in `cases/`, and each was made for
//! this project. `k.pem` is `keygen -e 65537 --bits 1024 --seed reports`.

use crate::sandbox::{Sandbox, assert_in_order, repository};

fn with_cases() -> Sandbox {
    let s = Sandbox::empty();
    for entry in std::fs::read_dir(repository("tests/cli/cases")).unwrap().map(Result::unwrap) {
        s.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    s.write("pass", "test");
    s
}

#[test]
fn a_bundles_fault_is_reported_for_what_it_is() {
    let s = with_cases();
    for (file, passphrase, code, said) in [
        ("flipped-bit", "secret1", 0, "its MAC failed, so the file may be damaged"),
        ("ber", "secret1", 0, "has no passphrase"),
        ("ber", "wrong", 1, "wrong passphrase"),
        ("rc4-certificate", "secret", 0, "encrypted with RC4"),
        ("ec-with-rsa-ca", "changeit", 1, "own key is EC"),
    ] {
        let line = format!("rsalab convert key-{file}.p12 --passphrase-file -");
        let run = s.pipe(passphrase.as_bytes(), &line).exits(code, said);
        assert_eq!(run.stdout().contains("PRIVATE KEY"), code == 0);
        assert_eq!(run.stderr().contains("MAC"), file == "flipped-bit");
    }
}

#[test]
fn reported_keys_signatures_and_ciphertexts() {
    let s = with_cases();
    let public = s.ok("rsalab convert k.pem --public").stdout();
    for (file, said) in [
        ("negative-n.pem", "sign byte"),
        ("oaep-oid.pem", "OAEP only"),
        ("json-unicode-escapes.json", ""),
        ("c-string.txt", ""),
        ("urlenc.txt", ""),
        ("base64-of-pem.txt", ""),
        ("dkim.txt", ""),
        ("xml-private.xml", ""),
        ("zero-crt.pem", "--repair"),
        ("swapped-pq.pem", "--repair"),
        ("jwks-two.json --select old", ""),
        ("jwks-no-kty.json --select 1", "no \"kty\""),
        ("modern.p12 --passphrase-file pass", ""),
        ("legacy.p12 --passphrase-file pass", ""),
    ] {
        assert_eq!(
            s.run(&format!("rsalab convert key-{file} --public")).exits(0, said).stdout(),
            public
        );
    }
    for file in ["zero-crt", "swapped-pq"] {
        let repaired =
            s.run(&format!("rsalab convert key-{file}.pem --repair")).exits(0, "changed");
        s.pipe(repaired.bytes(), "rsalab inspect -").exits(0, "");
    }
    let jwk = s.ok("rsalab convert key-jwk-alg.json --format jwk").json();
    assert_eq!([&jwk["alg"], &jwk["use"]], ["RS256", "sig"]);
    let half =
        s.run("rsalab convert key-jwk-misnamed.json --public --format jwk").exits(0, "\"qInv\"");
    assert!(
        !["dP", "dQ", "qInv"].iter().any(|name| half.stdout().contains(&format!("\"{name}\"")))
    );
    let set = s.ok("rsalab convert key-jwks-mixed.json --format jwks").json();
    assert_eq!([0, 1, 2].map(|i| &set["keys"][i]["kid"]), ["a", "b", "c"]);
    s.run("rsalab verify --key k.pem --padding pkcs1 -i msg.txt -s sig-base64-of-hex.txt")
        .exits(0, "base64 of hex");
    s.ok("rsalab verify --key k.pem --jwt jwt-whole.txt");
    let wiener = s.ok("rsalab derive --key key-wiener.json");
    assert_eq!(
        s.pipe(wiener.bytes(), "rsalab inspect - --json --show-private").json()["d"],
        "1267650600228229401496703205653"
    );

    let (verify, decrypt) =
        ("verify --key k.pem --padding pkcs1 -i", "decrypt --key k.pem --padding pkcs1 -i");
    for (line, code, said) in [
        ("inspect key-jwks-two.json".to_owned(), 1, "\"old\" (1024 bits, public), 2 \"new\""),
        ("inspect key-jwk-hexn.json".to_owned(), 1, "looks like hex"),
        (format!("{verify} msg.txt -s sig-sha1.bin"), 1, "holds with --hash sha1"),
        (format!("{verify} msg.txt -s sig-no-null.bin"), 1, "NULL"),
        (format!("{verify} msg.txt -s sig-reversed.bin"), 1, "reversed"),
        (format!("{verify} msg-short.txt -s sig-short.bin"), 1, "holds with a zero byte in front"),
        (
            "verify --key k.pem -i jwt-input.txt -s jwt-sig.txt".to_owned(),
            1,
            "holds with --padding pkcs1",
        ),
        (format!("{verify} msg.txt -s sig-sha3-pss.bin"), 1, "the form of PSS"),
        (format!("{verify} msg.txt -s sig-hashed-twice.bin"), 1, "hashed twice"),
        (format!("{verify} msg.txt -s jwt-whole.txt"), 1, "JWT"),
        ("inspect key-env-two.txt".to_owned(), 1, "1 (1024 bits, public), 2 (1024 bits, private)"),
        (
            "convert key-env-two.txt --select 1 -o key-env-two.txt --force".to_owned(),
            0,
            "kept as key-env-two.txt.bak",
        ),
        (
            "convert key-with-cert.pem -o key-with-cert.pem --force".to_owned(),
            0,
            "more than the key",
        ),
        (format!("{decrypt} ct-short.b64"), 0, "leading zero"),
        (format!("{decrypt} ct-plus-space.txt"), 0, "spaces"),
        (format!("{decrypt} ct-two-blocks.bin"), 1, "two blocks"),
    ] {
        assert_eq!(
            s.run(&format!("rsalab {line}")).exits(code, said).stdout(),
            if line.contains("decrypt") && code == 0 { "hello" } else { "" }
        );
    }
}

#[test]
fn a_bundle_opens_with_a_latin_1_password_or_with_its_keys_own() {
    let s = with_cases();
    let convert = |file: &str, passphrase: &[u8]| {
        s.pipe(passphrase, &format!("rsalab convert key-{file}.p12 --passphrase-file -"))
    };
    for passphrase in [&s.read("pass-latin1.txt"), "päss".as_bytes()] {
        assert_eq!(convert("latin1", passphrase).exits(0, "").bytes(), s.read("k.pem"));
    }
    convert("two-passwords", b"store")
        .exits(1, "a private key in it has its own, separate password");
    let opened = convert("two-passwords", b"inner").exits(0, "integrity was not checked");
    assert_eq!(opened.bytes(), s.read("k.pem"));
    for file in ["latin1", "two-passwords"] {
        convert(file, b"neither").exits(1, "wrong passphrase");
    }
}

#[test]
fn a_key_that_other_software_would_refuse_gets_a_warning() {
    let s = with_cases();
    for (line, said) in [
        ("sign -i msg.txt --key key-wrong-cert.pem", "is for another key"),
        ("verify --key key-jwks-sig-enc.json --jwt jwt-no-kid.txt", "1024 bits"),
        ("verify --key k.pem --jwt jwt-in-response.json", "taken from \"access_token\""),
        ("convert key-jwk-swapped-e-d.json --public", "must be kept secret"),
        ("convert k.pem --format jwk --alg RS256 --use enc", "contradict"),
        ("convert key-jwk-alg.json --format jwk --use enc", "contradict"),
        ("keygen --bits 64 --format jwk --alg RSA-OAEP --use sig", "contradict"),
        ("convert k.pem --format jwk --alg ES256", "not a registered RSA algorithm"),
    ] {
        s.run(&format!("rsalab {line}")).exits(0, said);
    }
    for line in [
        "sign -i msg.txt --key key-with-cert.pem",
        "sign -i msg.txt --key key-jwk-oth-null.json",
        "convert k.pem --public --format jwk --alg PS256 --use sig",
    ] {
        assert_eq!(s.ok(&format!("rsalab {line}")).stderr(), "", "{line}");
    }
    s.write("enc", s.ok("rsalab convert k.pem --format jwk --use enc").bytes());
    s.run("rsalab verify --key enc --jwt jwt-whole.txt").exits(0, "marked for encryption");

    let empty = s.spawn("rsalab", &["keygen", "--seed", ""], b"").exits(0, "the seed is empty");
    let key = rsalab::KeyGen::new().seed(rsalab::Seed::from_text("")).generate().unwrap().key;
    assert_eq!(empty.stdout(), *key.to_pem());
}

#[test]
fn an_x5c_must_have_a_certificate_for_its_key() {
    let s = with_cases();
    let certificate = |file| {
        let text = String::from_utf8(s.read(file)).unwrap();
        text.split("CERTIFICATE-----")
            .nth(1)
            .unwrap()
            .replace("-----END", "")
            .replace([' ', '\n'], "")
    };
    let (own, other) = (certificate("key-with-cert.pem"), certificate("key-wrong-cert.pem"));
    for (file, chain, is_wrong) in [
        ("key-with-cert.pem", vec![&other, &own], false),
        ("key-wrong-cert.pem", vec![&other], true),
    ] {
        let mut jwk = s.ok(&format!("rsalab convert {file} --format jwk")).json();
        jwk["x5c"] = serde_json::json!(chain);
        let said = s.pipe(jwk.to_string().as_bytes(), "rsalab convert -").exits(0, "").stderr();
        assert_eq!(said.contains("for another key"), is_wrong, "{said}");
    }
}

#[test]
fn what_is_not_a_usual_key_or_token_is_read_or_named() {
    let s = with_cases();
    let mut jwk = s.ok("rsalab convert k.pem --format jwk").json();
    jwk["oth"] = serde_json::json!([]);
    jwk.as_object_mut().unwrap().remove("kty");
    let read = s.pipe(jwk.to_string().as_bytes(), "rsalab convert -").exits(0, "no \"kty\"");
    assert_eq!(read.bytes(), s.read("k.pem"));
    s.pipe(br#"{"n": "3233", "e": "17"}"#, "rsalab inspect -").exits(1, "found no key");

    let [a, b] =
        ["jwt-whole.txt", "jwt-kid-a.txt"].map(|name| String::from_utf8(s.read(name)).unwrap());
    let both = format!("https://example.test/#id_token={}&access_token={}", a.trim(), b.trim());
    s.pipe(both.as_bytes(), "rsalab verify --key k.pem --jwt -")
        .exits(1, "\"id_token\" and \"access_token\"");
}

#[test]
#[ignore = "needs openssl"]
fn a_microsoft_key_is_named_with_a_command_that_converts_it() {
    let s = with_cases();
    for form in ["MSBLOB -pubout", "MSBLOB", "PVK -pvk-none"] {
        s.ok(&format!("openssl rsa -in k.pem -out blob -outform {form}"));
        s.follow_advice("blob", "Microsoft", "");
        s.ok("rsalab verify --key new.pem --jwt jwt-whole.txt");
        s.pipe(s.ok("openssl base64 -in blob").bytes(), "rsalab inspect -").exits(1, "Microsoft");
    }
}

#[test]
fn a_digest_that_names_another_hash_is_refused() {
    let s = with_cases();
    let sign = |name: &str| {
        s.pipe(
            format!("{name}= {}\n", "ab".repeat(32)).as_bytes(),
            "rsalab sign --key k.pem --prehashed",
        )
    };
    for name in ["SHA3-256(msg.txt)", "SHA2-512/256(stdin)", "BLAKE2s (a b) ", "HMAC-SHA256(x)"] {
        let hash = name.split(['(', ' ']).next().unwrap();
        assert_in_order(&sign(name).exits(1, "").stderr(), &[hash, "in use is SHA-256"]);
    }
    for name in ["SHA2-256(stdin)", "SHA256 (a (1).txt) ", "(stdin)", "RSA-SHA256(x)"] {
        sign(name).exits(0, "");
    }
}

#[test]
fn only_the_key_that_is_used_is_completed() {
    let s = with_cases();
    let set: serde_json::Value = serde_json::from_slice(&s.read("key-jwks-slow.json")).unwrap();
    let (own, slow) = set["keys"].as_array().unwrap().split_first().unwrap();
    // Factoring each of these would take hours in all, so the sandbox's timeout would end the test.
    let members: Vec<_> = slow.iter().cycle().take(9_999).chain([own]).collect();
    s.write("set", serde_json::json!({ "keys": members }).to_string());
    s.ok("rsalab verify --key set --jwt jwt-kid-a.txt");
    s.ok("rsalab inspect set --select a");
    s.ok("rsalab convert set --format jwks --public");
    s.run("rsalab convert set --format jwks").exits(1, "d does not undo e");
    s.run("rsalab convert set --format jwks --repair").exits(1, "at most 100");
    assert!(
        s.run("rsalab inspect set --select 1")
            .exits(1, "")
            .stdout()
            .contains("cannot be recovered")
    );
}

#[test]
fn a_slow_power_says_so_first() {
    // A base of 1 keeps every step short.
    let power = Sandbox::empty().run("rsalab power 1 2^65535 2^65535+1");
    assert_eq!(power.exits(0, "may take minutes").stdout().trim(), "1");
}
