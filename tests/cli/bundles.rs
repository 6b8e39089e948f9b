//! PKCS #12, as OpenSSL and Java write it, and the containers that are only named.

use crate::sandbox::Sandbox;

const LEGACY: &str = "-provider legacy -provider default";

fn with_certificates() -> Sandbox {
    let s = Sandbox::new();
    s.ok("openssl req -x509 -key other.pem -subj /CN=issuer -out issuer");
    s.ok("openssl req -x509 -key key.pem -subj /CN=leaf -CA issuer -CAkey other.pem -out leaf");
    s.write("pass", "pässword 🔑\n");
    s
}

#[test]
#[ignore = "needs openssl"]
fn its_bundles_open() {
    let s = with_certificates();
    let export = format!(
        "openssl pkcs12 -export -in leaf -certfile issuer -inkey key.pem -name Mine -out p12 {LEGACY}"
    );
    for options in [
        "",
        "-legacy",
        "-keypbe PBE-SHA1-2DES -certpbe PBE-SHA1-RC2-128 -macalg sha512",
        "-keypbe NONE -certpbe NONE",
        "-nomac -certpbe aes-128-cbc",
        "-nocerts",
    ] {
        s.ok(&format!("{export} {options} -passout file:pass"));
        assert_eq!(
            s.ok("rsalab convert p12 --passphrase-file pass --select Mine").bytes(),
            s.read("key.pem"),
            "{options}"
        );
        s.run("rsalab convert p12 --passphrase-file message").exits(1, "wrong passphrase");
        s.run("rsalab convert p12").exits(1, "needs a passphrase");
        s.ok(&format!("{export} {options} -passout pass:"));
        assert_eq!(s.ok("rsalab convert p12").bytes(), s.read("key.pem"), "{options}");
    }
    s.ok(&format!("{export} -nokeys -passout pass:"));
    assert_eq!(s.run("rsalab convert p12").exits(0, "not verified").bytes(), s.read("key.pub.pem"));
    s.ok("openssl pkcs8 -topk8 -in key.pem -v1 PBE-SHA1-3DES -passout file:pass -out p8");
    assert_eq!(s.ok("rsalab convert p8 --passphrase-file pass").bytes(), s.read("key.pem"));
}

#[test]
#[ignore = "needs openssl"]
fn a_bundle_is_held_to_its_mac_and_the_limits() {
    let s = with_certificates();
    let export = "openssl pkcs12 -export -in leaf -inkey key.pem -keypbe NONE -certpbe NONE -passout pass: -out p12";
    s.ok(export);
    s.run("rsalab convert p12 -o p12 --force").exits(0, "kept as p12.bak");
    let mut bytes = s.read("p12.bak");
    bytes[500] ^= 1;
    s.pipe(&bytes, "rsalab convert - --passphrase-file pass").exits(1, "damaged");
    // The MAC's count of iterations is the last thing in the file.
    s.ok(&format!("{export} -iter 40000"));
    let mut bytes = s.read("p12");
    let at = bytes.len() - 3;
    bytes[at] = 0x7f;
    s.pipe(&bytes, "rsalab convert -").exits(1, "limit is 5000000");
}

#[test]
#[ignore = "needs openssl"]
fn a_protection_that_is_not_read_is_named() {
    let s = with_certificates();
    for (options, code, name) in [
        ("-certpbe PBE-SHA1-RC4-128", 0, "RC4"),
        ("-keypbe PBE-SHA1-RC4-40", 1, "RC4"),
        ("-keypbe PBE-MD5-DES", 1, "PBES1"),
        ("-macalg md5", 0, "MD5"),
        ("-macalg sha3-256", 0, "MAC by the algorithm 2.16.840.1.101.3.4.2.8"),
    ] {
        s.ok(&format!("openssl pkcs12 -export -in leaf -inkey key.pem -out p12 -passout file:pass {LEGACY} {options}"));
        let run = s.run("rsalab convert p12 --passphrase-file pass").exits(code, name);
        assert!(
            !run.stderr().contains("damaged") && (code == 1 || run.bytes() == s.read("key.pem"))
        );
    }
}

#[test]
#[ignore = "needs keytool and openssl"]
fn javas_stores_open_or_get_a_command_that_works() {
    let s = with_certificates();
    s.write("secret", "changeit\n");
    let add = |alias, kind| {
        format!(
            "keytool -genkeypair -keyalg RSA -keysize 1024 -dname CN={alias} -alias {alias} -keystore {kind} -storetype {kind} -storepass changeit -keypass changeit"
        )
    };
    s.ok(&add("First", "pkcs12"));
    s.ok(&add("second", "pkcs12"));
    s.run("rsalab inspect pkcs12 --passphrase-file secret")
        .exits(1, "1 \"first\" (1024 bits, private), 2 \"second\"");
    let fields =
        s.ok("rsalab inspect pkcs12 --passphrase-file secret --select First --json").json();
    assert_eq!(
        [&fields["comment"], &fields["description"]],
        ["first", "encrypted PKCS #12 private key, DER"]
    );
    for (kind, name) in [("jks", "(JKS)"), ("jceks", "(JCEKS)")] {
        s.ok(&add("a", kind));
        s.follow_advice(kind, name, "-srcstorepass changeit -deststorepass changeit");
        assert_eq!(
            s.ok("rsalab inspect new.p12 --passphrase-file secret --json").json()["private"],
            true
        );
    }
}

#[test]
#[ignore = "needs openssl"]
fn a_pkcs7_bundle_gets_a_command_that_works() {
    let s = with_certificates();
    for form in ["PEM", "DER"] {
        s.ok(&format!(
            "openssl crl2pkcs7 -nocrl -certfile leaf -certfile issuer -outform {form} -out p7b"
        ));
        s.follow_advice("p7b", "PKCS #7", "");
        assert_eq!(s.ok("rsalab convert new.pem").bytes(), s.read("key.pub.pem"));
    }
}

#[test]
#[ignore = "needs openssl"]
fn no_damaged_byte_of_a_bundle_gives_another_key() {
    let s = Sandbox::new();
    s.ok("rsalab keygen --bits 512 -e 65537 --seed damage -o k.pem");
    s.ok("openssl req -x509 -key k.pem -subj /CN=k -out k.crt");
    let key = rsalab::format::KeyFile::read(&s.read("k.pem")).unwrap().private_key().unwrap();
    // With no MAC, the damage reaches every parser.
    for pbe in ["NONE", "PBE-SHA1-3DES"] {
        let export = format!(
            "openssl pkcs12 -export -inkey k.pem -in k.crt -name k -passout pass:x -iter 1 -nomac -keypbe {pbe} -certpbe {pbe}"
        );
        let whole = s.ok(&export).bytes().to_vec();
        let read = |bytes: &[u8]| {
            rsalab::format::KeyFile::read_with_passphrase(bytes, b"x")?.private_key()
        };
        assert_eq!(read(&whole).unwrap(), key);
        for (at, flip) in (0..whole.len()).flat_map(|at| [(at, 1), (at, 0x80)]) {
            let mut bytes = whole.clone();
            bytes[at] ^= flip;
            assert!(read(&bytes).ok().is_none_or(|read| read == key), "{pbe}, byte {at}");
        }
    }
}
