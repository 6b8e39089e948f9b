//! Keys and ciphertexts, as people save them.

use base64::prelude::{BASE64_STANDARD, Engine};
use rsalab::format::{Format, KeyFile, KeyWriter, decode_block, decode_passphrase};

use crate::support::*;

/// What can happen to any text.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let crlf = text.replace('\n', "\r\n");
    let utf16 = |mark: &str, unit: fn(u16) -> [u8; 2]| {
        format!("{mark}{crlf}").encode_utf16().flat_map(unit).collect()
    };
    let each_line =
        |change: fn(&str) -> String| text.lines().map(change).collect::<String>().into_bytes();
    vec![
        ("CRLF", crlf.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("UTF-8 mark", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf16("\u{feff}", u16::to_le_bytes)),
        ("UTF-16BE", utf16("\u{feff}", u16::to_be_bytes)),
        ("UTF-16LE with no mark", utf16("", u16::to_le_bytes)),
        ("blank lines", each_line(|line| format!("\n{line}\n\n"))),
        ("indented, with trailing spaces", each_line(|line| format!("  \t{line}  \n"))),
        ("spaces for newlines", text.replace('\n', " ").into()),
        ("one line", text.replace('\n', "").into()),
        ("literal \\n", text.replace('\n', "\\n").into()),
        ("in single quotes", format!("'{}'\n", text.replace('\n', "\\r\\n")).into()),
        ("as a JSON string", serde_json::to_vec(text).unwrap()),
    ]
}

#[track_caller]
fn assert_loads(saved: &[u8], private: bool, how: &str) {
    let file = KeyFile::read(saved).unwrap_or_else(|error| panic!("{how}: {error}"));
    assert_eq!(
        (file.n(), file.private_numbers()),
        (KEY.public_key().n(), private.then(|| KEY.numbers())),
        "{how}"
    );
}

fn wrap(text: &str, columns: usize) -> String {
    text.as_bytes()
        .chunks(columns)
        .map(|line| format!("{}\n", String::from_utf8_lossy(line)))
        .collect()
}

#[test]
fn every_text_format_survives_every_saving() {
    for format in FORMATS {
        for (text, private) in
            [(private_text(format, &KEY), true), (public_text(format, &KEY), false)]
        {
            for (how, saved) in savings(&text) {
                assert_loads(&saved, private, &format!("{format}, {how}"));
            }
            let framed = format!(
                "Bag Attributes\n    friendlyName: {{my}} key\n{text}\nSent from my phone\n"
            );
            assert_loads(framed.as_bytes(), private, &format!("{format}, with text around"));
            assert_loads(
                format!("KEY=\"{}\"\n", text.trim_end().replace('\n', "\\n")).as_bytes(),
                private,
                &format!("{format}, in .env"),
            );
        }
    }
}

#[test]
fn base64_may_be_wrapped_anyhow_or_bare() {
    for format in [Format::Pkcs8, Format::Pkcs1, Format::OpenSsh] {
        let text = private_text(format, &KEY);
        let lines: Vec<_> = text.lines().collect();
        let [begin, body @ .., end] = &lines[..] else { panic!("not PEM") };
        for columns in [76, usize::MAX] {
            let body = wrap(&body.concat(), columns);
            assert_loads(format!("{begin}\n{body}{end}\n").as_bytes(), true, "rewrapped");
            savings(&body).iter().for_each(|(how, saved)| assert_loads(saved, true, how));
        }
    }
    let line = public_text(Format::OpenSsh, &KEY);
    assert_loads(wrap(&line, 76).as_bytes(), false, "a wrapped line");
    assert_loads(
        format!("# mine\nno-pty,command=\"a b\" {line}").as_bytes(),
        false,
        "authorized_keys",
    );
}

#[test]
fn a_wrong_label_is_a_warning() {
    let relabelled = [
        KEY.to_pem().replace(" PRIVATE", " RSA PRIVATE"),
        private_text(Format::Pkcs1, &KEY).replace(" RSA PRIVATE", " PRIVATE"),
    ];
    for text in relabelled {
        assert_loads(text.as_bytes(), true, "relabelled");
        assert!(KeyFile::read(text.as_bytes()).unwrap().warnings()[0].contains("label"));
    }
}

#[test]
fn one_key_may_stand_twice_but_two_keys_may_not() {
    for format in FORMATS {
        let (private, public) = (private_text(format, &KEY), public_text(format, &KEY));
        assert_loads(format!("{public}{private}").as_bytes(), true, "a pair");
        assert_fails(
            KeyFile::read(format!("{public}{}", public_text(format, &OTHER_KEY)).as_bytes()),
            "several different keys",
        );
    }
}

#[test]
fn a_cut_off_file_is_called_that() {
    let der = KeyWriter::default().der(true).private_key(&KEY).unwrap().to_vec();
    let texts = FORMATS
        .into_iter()
        .flat_map(|format| [private_text(format, &KEY), public_text(format, &KEY)]);
    for whole in texts.map(String::into_bytes).chain([der]) {
        (20..whole.len() - 40)
            .step_by(7)
            .for_each(|len| assert_fails(KeyFile::read(&whole[..len]), "cut off"));
    }
    assert_fails(KeyFile::read(b"\xef\xbb\xbf \r\n"), "empty");
    assert_fails(KeyFile::read(b"hello, world"), "found no key");
}

#[test]
fn ciphertexts_get_the_same_tolerance() {
    let block: Vec<u8> = (0..=255).collect();
    let with_colons = block.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(":");
    for text in [BASE64_STANDARD.encode(&block), hex::encode(&block), with_colons] {
        for (how, saved) in savings(&wrap(&text, 76)) {
            assert_eq!(decode_block(&saved, 256), block, "{how}");
        }
    }
    assert_eq!(decode_block(&block, 256), block);
    assert_eq!(decode_block(BASE64_STANDARD.encode(&block[..128]).as_bytes(), 256).len(), 128);
}

#[test]
fn a_passphrase_is_the_first_line() {
    for saved in [&b" a b \r\nmore"[..], b"\xef\xbb\xbf a b \n", b"\xff\xfe \0a\0 \0b\0 \0\r\0\n\0"]
    {
        assert_eq!(*decode_passphrase(saved), b" a b ");
    }
}

#[test]
fn pem_with_no_end_line_loads_if_its_content_is_whole() {
    for format in [Format::Pkcs8, Format::Pkcs1, Format::OpenSsh] {
        let text = private_text(format, &KEY);
        let (body, _) = text.split_once("-----END").unwrap();
        for text in
            [body.to_owned(), format!("{body}-----EN"), format!("{body}\nSent from my phone\n")]
        {
            savings(&text)
                .iter()
                .filter(|(how, _)| *how != "one line")
                .for_each(|(how, saved)| assert_loads(saved, true, how));
            assert!(KeyFile::read(text.as_bytes()).unwrap().warnings()[0].contains("no END line"));
        }
    }
}
