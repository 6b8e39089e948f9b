//! Windows's own features: its paths and its batch files.

use crate::sandbox::Sandbox;

#[test]
fn a_plugin_keeps_the_backslashes_of_its_path() {
    let s = Sandbox::empty();
    std::fs::create_dir(s.path("tools")).unwrap();
    let with_answer = |answer: &str, quote: &str| {
        s.write(r"tools\my.bat", format!("@echo off\r\nset /p line=\r\necho {answer}\r\n"));
        let command = format!("{quote}{}{quote}", s.path(r"tools\my.bat").display());
        s.spawn("rsalab", &["inverse", "7", "60", "--plugin", &command], b"")
    };
    for quote in ["\"", "'"] {
        assert_eq!(with_answer("43", quote).exits(0, "").stdout(), "43\n");
    }
    s.ok(r"rsalab inverse 7 60 --plugin .\tools\my.bat");
    with_answer("5", "\"").exits(1, "not the d");
    with_answer("Enter e:", "\"").exits(1, "it said \"Enter e:\"");
}

#[test]
fn advice_quotes_a_name_as_cmd_does() {
    let s = Sandbox::empty();
    // qi should be 38.
    let damaged = r#"{"kty":"RSA","n":"DKE","e":"EQ","d":"AZ0","p":"PQ","q":"NQ","qi":"AQ"}"#;
    s.write("my key.jwk", damaged);
    s.spawn("rsalab", &["inspect", "my key.jwk"], b"")
        .exits(1, r#"rsalab convert "my key.jwk" --repair"#);
}
