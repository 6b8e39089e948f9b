//! The reported inputs in `../shared/cases`.

use crate::sandbox::{Sandbox, repository};

#[test]
#[ignore = "needs ../shared/cases"]
fn reported_keys_signatures_and_ciphertexts() {
    let s = Sandbox::empty();
    for entry in std::fs::read_dir(repository("../shared/cases")).unwrap().map(Result::unwrap) {
        s.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    s.write("pass", "test");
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
            1,
            "would be lost",
        ),
        ("convert key-with-cert.pem -o key-with-cert.pem --force".to_owned(), 1, "would be lost"),
        (format!("{decrypt} ct-short.b64"), 0, "leading zero"),
        (format!("{decrypt} ct-plus-space.txt"), 0, "spaces"),
        (format!("{decrypt} ct-two-blocks.bin"), 1, "two blocks"),
    ] {
        assert_eq!(
            s.run(&format!("rsalab {line}")).exits(code, said).stdout(),
            if code == 0 { "hello" } else { "" }
        );
    }
}
