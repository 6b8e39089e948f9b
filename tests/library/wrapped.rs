//! Keys inside other things, and files with more than one.

use base64::prelude::{BASE64_STANDARD, Engine};
use rsalab::Error;
use rsalab::format::{Format, KeyFile, KeyReader, KeyWriter};
use serde_json::{Value, json};

use crate::support::*;

fn base64(text: impl AsRef<[u8]>) -> String {
    BASE64_STANDARD.encode(text)
}

fn spki() -> String {
    base64(KeyWriter::default().der(true).public_key(KEY.public_key()).unwrap())
}

fn lines(text: &str, each: impl Fn(&str) -> String, between: &str) -> String {
    text.lines().map(each).collect::<Vec<_>>().join(between)
}

type Wrap = fn(&str) -> String;

pub(crate) const LAYERS: [(&str, Wrap); 11] = [
    ("base64", |text| base64(text)),
    ("percent", |text| {
        text.bytes()
            .map(|byte| {
                if byte.is_ascii_alphanumeric() {
                    char::from(byte).into()
                } else {
                    format!("%{byte:02X}")
                }
            })
            .collect()
    }),
    ("form", |text| {
        format!(
            "a=1&key={}",
            text.replace('%', "%25").replace('+', "%2B").replace('\n', "%0A").replace(' ', "+")
        ) + "%0A"
    }),
    ("JSON", |text| json!({ "id": "it's", "a": [{ "b": text }] }).to_string()),
    ("JSON from .NET", |text| {
        json!({ "key": text }).to_string().replace('+', r"\u002B").replace('/', r"\/")
    }),
    ("YAML", |text| {
        format!("kind: Secret # don't\ndata:\n  tls.key: {}\n  type: Opaque\n", base64(text))
    }),
    ("folded YAML", |text| {
        format!(
            "key: >\n{}\nnext: 1\n",
            base64(text)
                .as_bytes()
                .chunks(60)
                .map(|line| format!("  {}\n", String::from_utf8_lossy(line)))
                .collect::<String>()
        )
    }),
    ("C", |text| {
        format!(
            "#define KEY \\\n{};",
            lines(text, |line| json!(format!("{line}\n")).to_string(), " \\\n")
        )
    }),
    ("Java", |text| {
        format!(
            "// Tom's\nString k = {};",
            lines(text, |line| json!(format!("{line}\n")).to_string(), "\n    + ")
        )
    }),
    ("a list", |text| {
        format!("[{}].join('\\n')", lines(text, |line| json!(line).to_string(), ",\n"))
    }),
    ("shell", |text| format!("export A=1\nexport KEY={}\n", base64(text))),
];

#[test]
fn any_two_layers_come_off() {
    for format in [Format::Pkcs8, Format::Jwk, Format::OpenSsh, Format::Xml] {
        for (text, private) in
            [(private_text(format, &KEY), true), (public_text(format, &KEY), false)]
        {
            for (inner, wrap) in LAYERS {
                for (outer, again) in LAYERS.into_iter().chain([("nothing", str::to_owned as _)]) {
                    let file = KeyFile::read(again(&wrap(&text)).as_bytes());
                    let file = file.unwrap_or_else(|error| {
                        panic!("{format} {private} in {inner} in {outer}: {error}")
                    });
                    assert_eq!((file.n(), file.is_private()), (KEY.public_key().n(), private));
                    assert_eq!(file.warnings(), [""; 0], "{format} in {inner} in {outer}");
                }
            }
        }
    }
}

#[test]
fn a_dns_record_gives_its_key() {
    let whole = spki();
    let (first, second) = whole.split_at(233);
    for record in [
        format!("v=DKIM1; k=rsa; p={whole}"),
        format!("v=DKIM1;p={first} {second}; t=s"),
        format!(
            "mail._domainkey IN TXT ( \"v=DKIM1; k=rsa; \"\n \"p={first}\"\n \"{second}\" ) ; key"
        ),
    ] {
        assert_eq!(KeyFile::read(record.as_bytes()).unwrap().n(), KEY.public_key().n());
    }
}

#[test]
fn depth_and_work_are_bounded() {
    let nested = |depth| (0..depth).fold(KEY.public_key().to_pem(), |text, _| base64(text));
    assert!(KeyFile::read(nested(8).as_bytes()).is_ok());
    assert_fails(KeyFile::read(nested(9).as_bytes()), "8 layers");
    // Each of these would take minutes if any reader were quadratic.
    for unit in [
        "\\\"",
        "'\n",
        "%25",
        "{\"",
        "{ ",
        "ssh-rsa AAAA ",
        "-----BEGIN ",
        "<RSAKeyValue>",
        "RSAKeyValue",
        "\"+%41\\\\ ",
    ] {
        assert!(KeyFile::read(unit.repeat((1 << 20) / unit.len()).as_bytes()).is_err(), "{unit}");
    }
    let deep = format!("<RSAKeyValue>{}</RSAKeyValue>", "<a>".repeat(300_000));
    assert_fails(KeyFile::read(deep.as_bytes()), "XML");
}

#[test]
fn text_is_read_as_saved_first() {
    let line = public_text(Format::OpenSsh, &KEY);
    for comment in [r"CORP\tom@pc", r"CORP\nancy", "100%25 \"mine\"", "'quoted'"] {
        let saved = format!("{} {comment}\n", line.trim_end());
        for saved in [json!({ "key": saved }).to_string(), saved] {
            assert_eq!(KeyFile::read(saved.as_bytes()).unwrap().comment(), Some(comment));
        }
    }
}

#[test]
fn authorized_keys_and_rfc_4716() {
    let [key, other] = [&KEY, &OTHER_KEY].map(|key| public_text(Format::OpenSsh, key));
    let curve = format!(
        "ssh-ed25519 {} me\n",
        base64([&b"\0\0\0\x0bssh-ed25519\0\0\0\x20"[..], &[7; 32]].concat())
    );
    let blob = key.split(' ').nth(1).unwrap();
    for text in [
        format!("# {other}  #{other}{key}"),
        format!("{curve}{key}{curve}"),
        format!("command=\"echo {}\" {key}", other.trim_end()),
        format!(
            "---- BEGIN SSH2 PUBLIC KEY ----\r\nComment: one \\\r\ntwo \\\r\nthree\r\n{blob}---- END SSH2 PUBLIC KEY ----\r\n"
        ),
    ] {
        assert_eq!(KeyFile::read(text.as_bytes()).unwrap().n(), KEY.public_key().n(), "{text}");
    }
    assert_fails(KeyFile::read(format!("# {key}").as_bytes()), "comments out");
    assert_fails(KeyFile::read(format!("# {key}{curve}").as_bytes()), "Ed25519");
}

#[test]
fn several_keys_are_listed_and_can_be_selected() {
    let named = |key, kid: &str| {
        let mut jwk: Value = serde_json::from_str(&public_text(Format::Jwk, key)).unwrap();
        jwk["kid"] = kid.into();
        jwk
    };
    let incomplete = json!({ "kty": "RSA", "kid": "next" });
    let set =
        json!({ "keys": [named(&KEY, "old"), incomplete, named(&OTHER_KEY, "new")] }).to_string();
    assert_fails(KeyFile::read(set.as_bytes()), "1 \"old\" (2048 bits, public), 3 \"new\"");
    let select = |text: &str, name| KeyReader::new().select(name).read(text.as_bytes());
    for (name, key) in [("old", &KEY), ("new", &OTHER_KEY), ("1", &KEY), ("3", &OTHER_KEY)] {
        assert_eq!(select(&set, name).unwrap().n(), key.public_key().n());
    }
    ["0", "4", "next"].into_iter().for_each(|name| assert_fails(select(&set, name), "no key has"));
    assert_fails(select(&set, "2"), "has no \"n\"");
    let one = KeyFile::read(json!([incomplete, named(&KEY, "a")]).to_string().as_bytes()).unwrap();
    assert!(one.warnings()[0].contains("skipped") && !one.is_alone());

    // Keys that are wrapped in different ways are still two.
    let mixed = json!({ "a": OTHER_KEY.public_key().to_pem(), "b": spki() }).to_string();
    assert_fails(KeyFile::read(mixed.as_bytes()), "several different keys");
    assert!(matches!(KeyFile::read(mixed.as_bytes()), Err(Error::UnreadableKey(_))));
    assert_eq!(select(&mixed, "2").unwrap().n(), KEY.public_key().n());
}

#[test]
fn what_may_be_a_key_is_told_from_plain_text() {
    let is_plain = |bytes: &[u8]| matches!(KeyFile::read(bytes), Err(Error::NotAKey(_)));
    for text in [
        "MIGRATION notes",
        "MIIB is how keys start. Keep your private key safe; a JWK has a kty.",
        "see <RSAKeyValue> in the manual",
        "-----BEGIN PGP SIGNATURE-----\n=abcd\n-----END PGP SIGNATURE-----",
        "{\"name\": \"x\", \"sha\": \"da39a3ee5e6b4b0d3255bfef95601890afd80709\"}",
        &base64([0xa5; 256]),
    ] {
        assert!(is_plain(text.as_bytes()), "{text}");
    }
    let python = private_text(Format::Jwk, &KEY).replace('"', "'");
    for bytes in [
        python.as_bytes(),
        b"-----BEGIN PGP PRIVATE KEY BLOCK-----\n\nlQ==\n-----END PGP PRIVATE KEY BLOCK-----",
        b"AGE-SECRET-KEY-1QQQQ",
        b"\xfe\xed\xfe\xed\0\0\0\x02",
        b"\x07\x02\0\0\0\xa4\0\0RSA2",
        &KEY.to_pem().as_bytes()[100..],
    ] {
        assert!(
            !is_plain(bytes) && !is_plain(base64(bytes).as_bytes()),
            "{}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn a_wrapped_key_beside_a_plain_one_is_found() {
    for format in [Format::Pkcs8, Format::Jwk, Format::OpenSsh, Format::Xml] {
        let (plain, hidden) = (public_text(format, &KEY), private_text(format, &OTHER_KEY));
        assert!(KeyFile::read(plain.as_bytes()).unwrap().is_alone());
        for (layer, wrap) in LAYERS {
            assert!(
                !KeyFile::read(wrap(&hidden).as_bytes()).unwrap().is_alone(),
                "{format} in {layer}"
            );
            for text in
                [format!("{plain}\n{}\n", wrap(&hidden)), format!("{}\n\n{plain}", wrap(&hidden))]
            {
                let files = KeyReader::new().read_all(text.as_bytes()).unwrap();
                assert!(files.len() == 2 && !files[0].is_alone(), "{format} in {layer}");
            }
        }
    }
}

#[test]
fn a_commented_out_key_is_never_chosen_and_never_erased() {
    let comments: [Wrap; 5] = [
        |text| lines(text, |line| format!("# {line}"), "\n"),
        |text| lines(text, |line| format!("  // {line}"), "\n"),
        |text| lines(text, |line| format!(";{line}"), "\n"),
        |text| format!("/* was:\n{text} */"),
        |text| format!("<a><!-- {text} --></a>"),
    ];
    let live = KEY.public_key().to_pem();
    for format in [Format::Pkcs8, Format::Jwk, Format::OpenSsh, Format::Xml] {
        let old = public_text(format, &OTHER_KEY);
        for comment in comments {
            for old in
                [comment(&old), comment(&format!("OLD={}", json!(old))), comment(&base64(&old))]
            {
                assert_fails(KeyFile::read(old.as_bytes()), "comments out");
                let both = format!("{old}\n{live}");
                for text in [json!({ "file": both }).to_string(), both] {
                    let file = KeyFile::read(text.as_bytes())
                        .unwrap_or_else(|error| panic!("{error}: {text}"));
                    assert!(file.n() == KEY.public_key().n() && !file.is_alone(), "{text}");
                }
            }
        }
    }
}

#[test]
fn text_inside_a_string_or_a_key_is_not_a_comment() {
    for text in ["keep /* this */ too", "a <!-- b --> c", "a \" /* b */"] {
        let jwk = public_text(Format::Jwk, &KEY).replacen(
            '{',
            &format!("{{\"kid\": {},", json!(text)),
            1,
        );
        let line = public_text(Format::OpenSsh, &KEY).replace('\n', &format!(" {text}\n"));
        let between = format!("{{\"a\": \"x /* y\", \"key\": {jwk}, \"b\": \"z */\"}}");
        for saved in [format!("/* old */ {jwk}"), jwk, line, between] {
            assert_eq!(KeyFile::read(saved.as_bytes()).unwrap().comment(), Some(text), "{saved}");
        }
    }
}

#[test]
fn a_key_is_not_alone_beside_anything_else_of_value() {
    let other = OTHER_KEY.to_pem();
    let certificate = base64(crate::odd_keys::certificate());
    let own = private_text(Format::Pkcs1, &KEY);
    for beside in [
        format!("-----BEGIN CERTIFICATE-----\n{certificate}\n-----END CERTIFICATE-----"),
        format!("CERT={certificate}"),
        other.replacen("MII", "M!I", 1),
        other[..900].to_owned(),
        other[100..].to_owned(),
        json!({ "kty": "oct", "k": "c2VjcmV0" }).to_string(),
        format!("K={}", base64(json!({ "kty": "EC", "crv": "P-256" }).to_string())),
        "AGE-SECRET-KEY-1QQQQ".to_owned(),
    ] {
        for text in [format!("{own}{beside}\n"), format!("OURS={}\n\n{beside}\n", base64(&own))] {
            assert!(!KeyFile::read(text.as_bytes()).unwrap().is_alone(), "{text}");
        }
    }
}

#[test]
fn any_file_under_the_size_limit_takes_little_memory() {
    let jwk = private_text(Format::Jwk, &KEY);
    let with = |member: String| jwk.replacen('{', &format!("{{\"x\": {member},"), 1);
    let filled = |unit: &str| unit.repeat(1_000_000 / unit.len());
    let set = |member: &str| format!("{{\"keys\":[{}{member}]}}", filled(&format!("{member},")));
    for text in [
        with(format!("{}{}0{}", "[".repeat(120), filled("0,"), "]".repeat(120))),
        with(format!("[{}0]", filled("[[[[{}]]]],"))),
        set(r#"{"kty":"RSA","n":"DKE","e":"EQ"}"#),
        set(&format!(
            r#"{{"kty":"RSA","n":"DKE","e":"EQ"{}}}"#,
            (0..200)
                .map(|i| format!(r#","{i}":[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]"#))
                .collect::<String>()
        )),
        set(&format!(
            r#"{{"kty":"RSA","n":"DKE","e":"EQ"{}}}"#,
            (0..200).map(|i| format!(r#","{i}":0"#)).collect::<String>()
        )),
        filled("0\x06\x02\x01\x0f\x02\x01\x03"),
        filled("----BEGIN KEY--"),
        filled("ssh-rsa AAAA\n"),
        filled("\"a\"x"),
        filled("<!---->"),
        filled(" /* \"\\\""),
    ] {
        let usage = allocation_counter::measure(|| {
            let files = KeyReader::new().read_all(text.as_bytes()).unwrap_or_default();
            let write = |file: &KeyFile| {
                let writer = KeyWriter::new(Format::Jwk).keeping(file);
                writer.private_key(&CLASSROOM).unwrap()
            };
            rsalab::format::jwk_set(&Vec::from_iter(files.iter().map(write))).unwrap();
        });
        assert!(usage.bytes_max < 56 << 20, "{} MB for {:.80}", usage.bytes_max >> 20, text);
    }
}
