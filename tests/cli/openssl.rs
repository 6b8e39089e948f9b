//! Keys, messages and signatures cross in both directions with OpenSSL 3.

use crate::sandbox::Sandbox;

const LEGACY: &str = "-provider legacy -provider default";
const HASHES: [&str; 4] = ["sha1", "sha256", "sha384", "sha512"];

#[test]
#[ignore = "needs openssl"]
fn it_accepts_generated_keys() {
    let s = Sandbox::empty();
    for bits in [1024, 2048, 2049, 3072] {
        for options in ["-e 3", "-e 65537", "-e smallest", "-e 65537 --totient phi"] {
            let key = s.ok(&format!("rsalab keygen --bits {bits} {options}"));
            let verdict =
                s.pipe(key.bytes(), "openssl pkey -check -text -noout").exits(0, "").stdout();
            assert!(verdict.contains("Key is valid") && verdict.contains(&format!("({bits} bit")));
        }
    }
}

#[test]
#[ignore = "needs openssl"]
fn it_writes_the_same_bytes_in_each_format() {
    let s = Sandbox::new();
    s.ok("openssl genpkey -algorithm RSA -out theirs");
    for (theirs, ours) in [
        ("pkcs8 -topk8 -nocrypt", ""),
        ("rsa -traditional", "--format pkcs1"),
        ("pkey -pubout", "--public"),
        ("rsa -RSAPublicKey_out", "--public --format pkcs1"),
    ] {
        for (their_form, our_form) in [("", ""), ("-outform DER", "--der")] {
            let expected = s.ok(&format!("openssl {theirs} -in theirs {their_form}"));
            assert_eq!(
                s.ok(&format!("rsalab convert theirs {ours} {our_form}")).bytes(),
                expected.bytes()
            );
            assert_eq!(
                s.pipe(expected.bytes(), &format!("rsalab convert - {ours} {our_form}")).bytes(),
                expected.bytes()
            );
        }
    }
}

#[test]
#[ignore = "needs openssl"]
fn encrypted_keys_cross() {
    let s = Sandbox::new();
    for options in [
        "",
        "-outform DER",
        "-v2 aes-128-cbc -v2prf hmacWithSHA1",
        "-v2 des3",
        "-scrypt",
        "-v2prf hmacWithSHA512",
    ] {
        s.ok(&format!("openssl pkcs8 -topk8 -in key.pem -passout file:pass -out locked {options}"));
        assert_eq!(s.ok("rsalab convert locked --passphrase-file pass").bytes(), s.read("key.pem"));
        s.run("rsalab convert locked --passphrase-file message").exits(1, "wrong passphrase");
    }
    let ours = s.ok("rsalab convert key.pem --new-passphrase-file pass");
    assert_eq!(s.pipe(ours.bytes(), "openssl pkey -passin file:pass").bytes(), s.read("key.pem"));
}

#[test]
#[ignore = "needs openssl"]
fn messages_cross() {
    let s = Sandbox::new();
    s.ok("rsalab keygen --bits 2049 -e 3 -o odd.pem");
    let mut schemes =
        vec![("--padding pkcs1".to_owned(), "-pkeyopt rsa_padding_mode:pkcs1".to_owned())];
    for (hash, mask) in HASHES.map(|hash| (hash, hash)).into_iter().chain([("sha256", "sha1")]) {
        let theirs = format!(
            "-pkeyopt rsa_padding_mode:oaep -pkeyopt rsa_oaep_md:{hash} -pkeyopt rsa_mgf1_md:{mask}"
        );
        schemes.push((
            format!("--hash {hash} --mgf1-hash {mask} --label hi"),
            format!("{theirs} -pkeyopt rsa_oaep_label:6869"),
        ));
        schemes.push((format!("--hash {hash} --mgf1-hash {mask}"), theirs));
    }
    let cross = |key: &str, ours: &str, theirs: &str, message: &[u8]| {
        let (rsalab, openssl) = (
            |verb| format!("rsalab {verb} --key {key} {ours}"),
            |verb| format!("openssl pkeyutl -{verb} -inkey {key} {theirs}"),
        );
        for (encrypt, decrypt) in
            [(rsalab("encrypt"), openssl("decrypt")), (openssl("encrypt"), rsalab("decrypt"))]
        {
            assert_eq!(
                s.pipe(s.pipe(message, &encrypt).bytes(), &decrypt).exits(0, "").bytes(),
                message
            );
        }
    };
    for (ours, theirs) in schemes {
        ["key.pem", "odd.pem"]
            .iter()
            .for_each(|key| cross(key, &ours, &theirs, &s.read("message")));
    }
    cross(
        "key.pem",
        "--padding none",
        "-pkeyopt rsa_padding_mode:none",
        &(0..=255).collect::<Vec<u8>>(),
    );
}

#[test]
#[ignore = "needs openssl"]
fn signatures_cross() {
    let s = Sandbox::new();
    s.ok("rsalab keygen --bits 2049 -o odd.pem");
    let pss = |salt| format!("-sigopt rsa_padding_mode:pss -sigopt rsa_pss_saltlen:{salt}");
    for (key, hash) in ["key", "odd"].into_iter().flat_map(|key| HASHES.map(|hash| (key, hash))) {
        for (padding, theirs) in [("pkcs1", String::new()), ("pss", pss("digest"))] {
            s.ok(&format!(
                "rsalab sign --key {key}.pem --padding {padding} --hash {hash} -i message -o sig"
            ));
            s.ok(&format!(
                "openssl dgst -{hash} {theirs} -verify {key}.pub.pem -signature sig message"
            ));
        }
        for (padding, theirs) in [("pkcs1", String::new()), ("pss", pss("0")), ("pss", pss("max"))]
        {
            s.ok(&format!("openssl dgst -{hash} {theirs} -sign {key}.pem -out sig message"));
            s.ok(&format!("rsalab verify --key {key}.pub.pem --padding {padding} --hash {hash} -i message --signature sig"));
        }
    }
}

#[test]
#[ignore = "needs openssl"]
fn keys_are_found_among_its_other_output() {
    let s = Sandbox::new();
    s.shell("openssl req -x509 -key key.pem -subj /CN=test -text -out certificate
             cat certificate key.pem > both
             openssl rsa -in key.pem -text -out with-text
             openssl pkcs12 -export -in both -passout pass: | openssl pkcs12 -passin pass: -nodes -out with-bags").exits(0, "");
    for file in ["both", "with-text", "with-bags"] {
        assert_eq!(s.ok(&format!("rsalab convert {file}")).bytes(), s.read("key.pem"));
    }
    s.ok("openssl genpkey -algorithm RSA-PSS -out pss");
    s.run("rsalab inspect pss").exits(0, "PSS only");
}

#[test]
#[ignore = "needs openssl"]
fn old_encryption_opens() {
    let s = Sandbox::new();
    // OpenSSL keeps the CR as part of the passphrase.
    s.write("crlf", "open sesame\r\n");
    let traditional = ["aes128", "aes192", "aes256", "des3", "des"]
        .map(|cipher| format!("rsa -traditional -{cipher}"));
    for command in traditional.iter().map(String::as_str).chain(["pkcs8 -topk8 -v2 des-cbc"]) {
        s.ok(&format!("openssl {command} {LEGACY} -in key.pem -passout file:crlf -out locked"));
        assert_eq!(s.ok("rsalab convert locked --passphrase-file crlf").bytes(), s.read("key.pem"));
        s.run("rsalab convert locked --passphrase-file message").exits(1, "wrong passphrase");
    }
}

#[test]
#[ignore = "needs openssl"]
fn certificates_requests_and_many_primes_give_their_public_key() {
    let s = Sandbox::new();
    s.shell(
        "openssl req -x509 -key key.pem -subj /CN=test -out leaf; openssl x509 -in leaf -outform DER -out leaf.der
         openssl req -new -key key.pem -subj /CN=test -out request; openssl req -in request -outform DER -out request.der
         openssl x509 -in leaf -addtrust serverAuth -trustout -out trusted
         openssl req -x509 -key other.pem -subj /CN=issuer -out issuer; cat leaf issuer > unrelated
         issue() { openssl x509 -req -CA issuer -CAkey other.pem | cat - issuer; }; issue < request > chain
         openssl req -new -newkey ed25519 -nodes -keyout curve -subj /CN=curve | issue > curve-chain
         cat issuer key.pem > mixed; openssl genrsa -primes 3 -out three 2048",
    )
    .exits(0, "");
    for file in ["leaf", "leaf.der", "request", "request.der", "trusted", "chain"] {
        assert_eq!(
            s.run(&format!("rsalab convert {file}")).exits(0, "not verified").bytes(),
            s.read("key.pub.pem")
        );
    }
    assert_eq!(s.ok("rsalab convert chain --select 2").bytes(), s.read("other.pub.pem"));
    assert_eq!(s.ok("rsalab convert mixed").bytes(), s.read("key.pem"));
    s.run("rsalab inspect unrelated").exits(1, "several different keys");
    s.run("rsalab convert mixed -o mixed --force").exits(0, "kept as mixed.bak");
    s.run("rsalab inspect curve-chain").exits(1, "Ed25519");
    s.run("rsalab convert leaf -o leaf --force").exits(0, "kept as leaf.bak");

    assert_eq!(
        s.ok("rsalab convert three --public").bytes(),
        s.ok("openssl pkey -in three -pubout").bytes()
    );
    s.run("rsalab convert three").exits(1, "more than two primes");
    s.run("rsalab convert three --public -o three --force").exits(1, "own key");
}

#[test]
#[ignore = "needs openssl"]
fn its_other_keys_are_named() {
    let s = Sandbox::new();
    for (command, advice) in [
        ("genpkey -algorithm ed25519", "Ed25519, not RSA"),
        ("genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256", "EC (elliptic curve)"),
        ("ecparam -name prime256v1 -genkey", "EC (elliptic curve)"),
    ] {
        s.write("theirs", s.ok(&format!("openssl {command}")).bytes());
        s.follow_advice("theirs", advice, "--force");
    }
}

#[test]
#[ignore = "needs openssl"]
fn the_commands_that_refusals_suggest_work() {
    let s = Sandbox::new();
    s.ok("openssl req -x509 -key key.pem -subj /CN=test -out certificate");
    for (command, cause) in [
        ("pkcs8 -topk8 -in key.pem -v1 PBE-SHA1-RC4-128 -outform DER", "PKCS #12's own"),
        ("pkcs8 -topk8 -in key.pem -v1 PBE-MD5-DES", "PBES1"),
        ("pkcs8 -topk8 -in key.pem -v2 camellia-128-cbc -outform DER", "form of PBES2"),
        ("rsa -in key.pem -traditional -camellia128", "CAMELLIA-128-CBC"),
        ("pkcs12 -export -in certificate -inkey key.pem -keypbe PBE-SHA1-RC4-40", "openssl pkcs12"),
    ] {
        s.ok(&format!("openssl {command} {LEGACY} -passout file:pass -out theirs"));
        s.follow_advice("theirs", cause, "-passin pass:'open sesame' -passout file:pass");
        assert_eq!(
            s.ok("rsalab convert new.pem --passphrase-file pass").bytes(),
            s.read("key.pem")
        );
    }
}

#[test]
#[ignore = "needs openssl"]
fn its_signatures_are_diagnosed() {
    let s = Sandbox::new();
    let pss = "-sigopt rsa_padding_mode:pss";
    for (theirs, finding) in [
        ("-sha256".to_owned(), "holds with --padding pkcs1"),
        (format!("-sha384 {pss} -sigopt rsa_pss_saltlen:max"), "holds with --hash sha384"),
        (format!("-sha256 {pss} -sigopt rsa_mgf1_md:sha1"), "mask uses SHA-1"),
        ("-sha224".to_owned(), "SHA-224"),
    ] {
        s.ok(&format!("openssl dgst {theirs} -sign key.pem -out sig message"));
        s.run("rsalab verify --key key.pub.pem -i message --signature sig").exits(1, finding);
    }
}

#[test]
#[ignore = "needs openssl"]
fn it_accepts_the_awkward_keys_and_their_vectors() {
    let (s, folder) = (Sandbox::empty(), crate::sandbox::repository("keys/awkward"));
    for (name, _) in rsalab::demo::awkward_keys() {
        s.write(&format!("{name}.pem"), std::fs::read(folder.join(format!("{name}.pem"))).unwrap());
        assert!(
            s.ok(&format!("openssl pkey -check -noout -in {name}.pem"))
                .stdout()
                .contains("is valid")
        );
    }
    let vectors = std::fs::read(folder.join("vectors.json")).unwrap();
    for vector in serde_json::from_slice::<Vec<serde_json::Value>>(&vectors).unwrap() {
        let [key, operation, padding, message, output] =
            ["key", "operation", "padding", "message", "output"]
                .map(|name| vector[name].as_str().unwrap());
        s.write("message", hex::decode(message).unwrap());
        s.write("output", hex::decode(output).unwrap());
        let mode = format!("rsa_padding_mode:{padding}");
        if operation == "sign" {
            s.ok(&format!(
                "openssl dgst -sha256 -prverify {key} -sigopt {mode} -signature output message"
            ));
        } else {
            let hash = if padding == "oaep" { "-pkeyopt rsa_oaep_md:sha256" } else { "" };
            let back = s.ok(&format!(
                "openssl pkeyutl -decrypt -inkey {key} -in output -pkeyopt {mode} {hash}"
            ));
            assert_eq!(back.bytes(), s.read("message"), "{vector}");
        }
    }
}

#[test]
#[ignore = "needs openssl"]
fn keygen_warns_exactly_when_it_refuses_a_long_e() {
    let s = Sandbox::new();
    for (bits, e) in [(3072, "2^64+13"), (3074, "2^64-59"), (3074, "2^64+13")] {
        let made = s.ok(&format!(
            "rsalab keygen --bits {bits} -e {e} --backend lehmer --seed e -o k --force"
        ));
        let used = s.run("openssl pkeyutl -encrypt -inkey k -in message");
        assert_eq!(made.stderr().contains("warning: large e"), !used.output.status.success());
    }
}
