//! Signing JSON Web Tokens.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use serde_json::{Value, json};

use crate::sandbox::{Run, Sandbox};

const ALGORITHMS: [&str; 6] = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512"];
/// Its spaces, its order and its long number would not survive being parsed and printed again.
const CLAIMS: &str = "{ \"sub\": \"Zoë\",\r\n  \"big\": 123456789012345678901234567890 }\n";

fn part(token: &Run, index: usize) -> Vec<u8> {
    BASE64_URL_SAFE_NO_PAD.decode(token.stdout().trim().split('.').nth(index).unwrap()).unwrap()
}

fn header(token: &Run) -> Value {
    serde_json::from_slice(&part(token, 0)).unwrap()
}

fn with_key_set() -> Sandbox {
    let s = Sandbox::new();
    s.write("claims", CLAIMS);
    s.ok("rsalab convert key.pem --format jwk --kid one -o key.jwk");
    s.ok("rsalab convert other.pem key.jwk --public --format jwks -o set");
    s
}

#[test]
fn a_token_carries_the_claims_as_given_and_the_keys_own_header() {
    let s = with_key_set();
    let token = s.ok("rsalab sign --key key.jwk --jwt claims");
    assert_eq!(header(&token), json!({ "alg": "RS256", "typ": "JWT", "kid": "one" }));
    assert_eq!((part(&token, 1), token.stderr()), (CLAIMS.into(), String::new()));
    s.pipe(token.bytes(), "rsalab verify --key set --jwt -").exits(0, "");

    let with_mark = format!("\u{feff}{CLAIMS}");
    assert_eq!(
        s.pipe(with_mark.as_bytes(), "rsalab sign --key key.jwk --jwt -").bytes(),
        token.bytes()
    );
    let bare = s.ok("rsalab sign --key key.pem --jwt {}");
    assert_eq!(
        (header(&bare), part(&bare, 1)),
        (json!({ "alg": "RS256", "typ": "JWT" }), "{}".into())
    );

    let jwk = s.ok("rsalab convert key.pem --format jwk --alg PS384 --kid thumbprint");
    s.write("ps.jwk", jwk.bytes());
    assert_eq!(header(&s.ok("rsalab sign --key ps.jwk --jwt claims"))["alg"], "PS384");
    let named = s.ok("rsalab sign --key key.pem --jwt claims --kid thumbprint");
    assert_eq!(header(&named)["kid"], jwk.json()["kid"]);
    let overruled = s.run("rsalab sign --key ps.jwk --jwt claims --alg rs512");
    assert_eq!(header(&overruled.exits(0, "the key's own is \"PS384\""))["alg"], "RS512");
}

#[test]
fn what_cannot_be_a_token_is_refused() {
    let s = with_key_set();
    s.write("list", "[1]");
    s.ok("rsalab convert key.pem --format jwk --alg RSA-OAEP -o enc.jwk");
    for (arguments, code, cause) in [
        ("--key key.pem --jwt list", 1, "must be a JSON object"),
        ("--key key.pem --jwt message", 1, "not JSON"),
        ("--key key.pem --jwt claims --alg HS256", 2, "choose from RS256"),
        ("--key enc.jwk --jwt claims", 1, "\"RSA-OAEP\" does not sign"),
        ("--key key.pub.pem --jwt claims", 1, "private one is needed"),
        ("--key key.pem --jwt claims -o claims", 1, "would replace"),
        ("--key key.pem --alg RS256 -i claims", 2, "--jwt"),
        ("-n 3233 -d 413 --jwt claims", 2, "--key"),
    ] {
        assert_eq!(s.run(&format!("rsalab sign {arguments}")).exits(code, cause).stdout(), "");
    }
}

#[test]
#[ignore = "needs PyJWT, for the system's python3"]
fn pyjwt_accepts_all_six_algorithms() {
    const VERIFY: &str = "import jwt, json, sys
token = sys.stdin.read().strip()
kid = jwt.get_unverified_header(token)['kid']
member = next(key for key in json.load(open('set'))['keys'] if key.get('kid') == kid)
print(jwt.decode(token, jwt.PyJWK(member).key, algorithms=[sys.argv[1]])['big'])";
    let s = with_key_set();
    for alg in ALGORITHMS {
        let verify = |key| {
            let token =
                s.ok(&format!("rsalab sign --key {key} --jwt claims --alg {alg} --kid one"));
            s.spawn("/usr/bin/python3", &["-c", VERIFY, alg], token.bytes())
        };
        assert_eq!(
            verify("key.pem").exits(0, "").stdout().trim(),
            "123456789012345678901234567890"
        );
        verify("other.pem").exits(1, "InvalidSignatureError");
    }
}

#[test]
fn a_header_takes_more_members_but_no_contradiction() {
    let s = with_key_set();
    let sign = |flags: &str| s.run(&format!("rsalab sign --key key.jwk --jwt claims {flags}"));
    let token = sign(r#"--header {"x":[1e999,{"x":1}],"typ":"at+jwt","alg":"RS256","kid":"two"}"#)
        .exits(0, "");
    assert_eq!(
        part(&token, 0),
        br#"{"alg":"RS256","typ":"at+jwt","kid":"two","x":[1e999,{"x":1}]}"#
    );
    for (flags, cause) in [
        (r#"--header {"alg":"none"}"#, r#"the token's is "RS256""#),
        (r#"--header {"kid":"a"} --kid b"#, r#"the token's is "b""#),
        (r#"--header {"a":1,"\u0061":2}"#, r#""a" twice"#),
        (r#"--header {"jwk":{"n":"}","n":2}}"#, r#""n" twice"#),
        ("--header [1]", "the header must be a JSON object"),
    ] {
        sign(flags).exits(1, cause);
    }
    s.run(r#"rsalab sign --key key.jwk --jwt {"sub":1,"sub":2}"#).exits(0, r#""sub" twice"#);
    let jwk = String::from_utf8(s.read("key.jwk")).unwrap();
    s.write("key.jwk", jwk.replacen('{', r#"{"key_ops": ["verify"],"#, 1));
    sign("").exits(0, r#"lacks "sign""#);
}

#[test]
fn a_kid_chooses_the_key_from_a_set() {
    let s = with_key_set();
    s.ok("rsalab convert other.pem key.jwk --format jwks -o private");
    let sign =
        |key: &str, kid: &str| s.run(&format!("rsalab sign --key {key} --jwt claims --kid {kid}"));
    assert_eq!(sign("private", "one").exits(0, "").bytes(), sign("key.pem", "one").bytes());
    sign("private", "1").exits(1, "several different keys");
}

#[test]
fn a_jwks_alg_gives_a_warning_with_flags_that_match() {
    let s = Sandbox::new();
    for (alg, make, undo, flags) in [
        ("RSA-OAEP", "encrypt", "decrypt -i out", "--padding oaep --hash sha1"),
        ("RSA1_5", "encrypt", "decrypt -i out", "--padding pkcs1"),
        ("RS256", "sign", "verify -i message -s out", "--padding pkcs1 --hash sha256"),
        ("PS384", "sign", "verify -i message -s out", "--padding pss --hash sha384"),
    ] {
        s.ok(&format!("rsalab convert key.pem --format jwk --alg {alg} -o k --force"));
        let make = format!("rsalab {make} --key k -i message -o out");
        s.run(&make).exits(0, &format!("use {flags}\n"));
        s.run(&format!("rsalab {undo} --key k")).exits(0, &format!("use {flags}\n"));
        // The default has not changed.
        s.ok(&format!("rsalab {undo} --key key.pem"));
        assert_eq!(s.ok(&format!("{make} {flags}")).stderr(), "");
        assert_eq!(s.ok(&format!("rsalab {undo} --key k {flags}")).stderr(), "");
    }
    s.run("rsalab encrypt --key k -i message").exits(0, "for signatures, not encryption");
}

#[test]
fn a_key_from_inside_a_token_never_vouches_for_it_in_silence() {
    let s = Sandbox::new();
    let jwk = s.ok("rsalab convert key.pem --public --format jwk").stdout();
    s.write("header", format!(r#"{{"jwk":{jwk}}}"#));
    let token = s.ok("rsalab sign --key key.pem --jwt {} --header header").stdout();
    s.write("token", &token);
    s.write("response", format!(r#"{{"id_token":"{}"}}"#, token.trim()));
    s.write("cut", &token[..token.len() - 9]);
    for key in ["token", "response", "cut"] {
        s.run(&format!("rsalab verify -k {key} --jwt token")).exits(0, "is a token's own");
    }
    // Nothing shows where this file came from, so the note says what the check depends on.
    let run = s.run("rsalab verify -k header --jwt token").exits(0, "carries a copy of this key");
    assert!(!run.stderr().contains("is a token's own"));
}
