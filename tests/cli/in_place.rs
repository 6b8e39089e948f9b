//! `convert X -o X --force` loses nothing.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::sandbox::{Run, Sandbox};

const FORMATS: [&str; 6] = ["pkcs8", "pkcs1", "jwk", "jwks", "openssh", "xml"];

fn in_place(s: &Sandbox, saved: impl AsRef<[u8]>, flags: &str) -> Run {
    s.write("x", saved);
    s.run(&format!("rsalab convert x -o x --force {flags}"))
}

#[track_caller]
fn assert_kept(s: &Sandbox, saved: impl AsRef<[u8]>, cause: &str) {
    let said = in_place(s, &saved, "").exits(1, cause).exits(1, "choose another name").stderr();
    assert!(s.read("x") == saved.as_ref() && !said.contains("hunter2"), "{said}");
}

fn text_of(s: &Sandbox, file: &str, format: &str) -> String {
    s.ok(&format!("rsalab convert {file} --format {format}")).stdout()
}

#[test]
fn a_plain_key_converts_in_any_format_and_with_any_line_ending() {
    let s = Sandbox::new();
    for file in ["key.pem", "key.pub.pem"] {
        let der = s.ok(&format!("rsalab convert {file} --der")).bytes().to_vec();
        let mut forms = vec![BASE64_STANDARD.encode(&der).into(), hex::encode(&der).into(), der];
        for text in FORMATS.map(|format| text_of(&s, file, format)) {
            forms.extend(["\n", "\r\n", "\r"].map(|end| text.replace('\n', end).into()));
            forms.push(
                format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            );
        }
        forms.push(format!("<?xml version=\"1.0\"?>\n{}", text_of(&s, file, "xml")).into());
        forms.push(text_of(&s, file, "pkcs8").replace('\n', "\\n").into());
        for saved in forms {
            assert_eq!(in_place(&s, saved, "").exits(0, "").stderr(), "");
            assert_eq!(s.read("x"), s.read(file));
        }
    }
}

#[test]
fn any_other_text_before_or_after_the_key_is_kept() {
    let s = Sandbox::new();
    let second_key = hex::encode(s.ok("rsalab convert toy.pem --der").bytes());
    let tunnel = "<tls-auth>\n-----BEGIN OpenVPN Static key V1-----\nabcd\n-----END OpenVPN Static key V1-----\n</tls-auth>";
    for file in ["key.pem", "key.pub.pem"] {
        for key in FORMATS.map(|format| text_of(&s, file, format)) {
            for other in
                ["DB_PASSWORD=hunter2", "hunter2", ".", tunnel, &format!("OLD {second_key}")]
            {
                assert_kept(&s, format!("{other}\n{key}"), "would be lost");
                assert_kept(&s, format!("{key}{other}\n"), "would be lost");
            }
        }
    }
}

#[test]
fn the_refusal_says_what_else_is_there() {
    let s = Sandbox::new();
    let [pem, jwk, set, xml] =
        ["pkcs8", "jwk", "jwks", "xml"].map(|format| text_of(&s, "key.pem", format));
    let (line, quoted) = (text_of(&s, "key.pub.pem", "openssh"), serde_json::json!(pem));
    for (saved, cause) in [
        (format!("DB_PASSWORD=hunter2\nJWT_KEY={quoted}\n"), "DB_PASSWORD and JWT_KEY"),
        (format!("{{\"client_email\": \"hunter2\", \"private_key\": {quoted}}}"), "client_email"),
        (format!("{pem}\nhunter2\n"), "from line 30"),
        (format!("{pem}# {}", text_of(&s, "toy.pub.pem", "xml")), "commented out"),
        (format!("# {}\n{pem}", "hunter2 ".repeat(50)), "bytes of comments"),
        (jwk.replacen('{', "{\"pin\": \"hunter2\",", 1), "member \"pin\""),
        (jwk.replacen('{', "{\"d\": \"hunter2\",", 1), "repeated"),
        (set.replacen('{', "{\"pin\": \"hunter2\",", 1), "pin"),
        (xml.replace("<D>", "<Pin>hunter2</Pin><D>"), "other XML"),
        (format!("command=\"hunter2\" {line}"), "options"),
    ] {
        assert_kept(&s, saved, cause);
    }
    let der = s.ok("rsalab convert key.pem --der");
    assert_kept(&s, [der.bytes(), b"hunter2"].concat(), "after the end of the key");
}

#[test]
fn a_comment_is_kept_or_repeated_in_a_note() {
    let s = Sandbox::new();
    let pem = text_of(&s, "key.pub.pem", "pkcs8");
    let line = text_of(&s, "key.pub.pem", "openssh").replace('\n', " my laptop\n");
    let jwk = text_of(&s, "key.pem", "jwk").replacen('{', "{\"kid\": \"my laptop\",", 1);
    for saved in [
        &format!("# my laptop\n{pem}"),
        &pem.replacen('\n', "\nComment: my laptop\n", 1),
        &line,
        &jwk,
    ] {
        in_place(&s, saved, "").exits(0, "my laptop");
    }
    for (saved, format) in [(line, "openssh"), (jwk.replace("kid", "owner"), "jwk")] {
        assert_eq!(in_place(&s, saved, &format!("--format {format}")).exits(0, "").stderr(), "");
        assert!(String::from_utf8(s.read("x")).unwrap().contains("my laptop"));
    }
}
