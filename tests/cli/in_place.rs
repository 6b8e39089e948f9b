//! `convert X -o X --force` loses nothing.

use base64::prelude::{BASE64_STANDARD, Engine};
use rand::{RngExt, SeedableRng, rngs::StdRng};

use crate::sandbox::{Run, Sandbox};

const FORMATS: [&str; 6] = ["pkcs8", "pkcs1", "jwk", "jwks", "openssh", "xml"];

fn in_place(s: &Sandbox, saved: impl AsRef<[u8]>, flags: &str) -> Run {
    let _ = std::fs::remove_file(s.path("x.bak"));
    s.write("x", saved);
    s.run(&format!("rsalab convert x -o x --force {flags}"))
}

#[track_caller]
fn assert_kept(s: &Sandbox, saved: impl AsRef<[u8]>, flags: &str) {
    let said =
        in_place(s, &saved, flags).exits(0, "more than the key").exits(0, "kept as x.bak").stderr();
    assert!(s.read("x.bak") == saved.as_ref() && !said.contains("hunter2"), "{said}");
}

fn text_of(s: &Sandbox, file: &str, format: &str) -> String {
    s.ok(&format!("rsalab convert {file} --format {format}")).stdout()
}

#[test]
fn a_plain_key_converts_in_any_format_and_with_any_line_ending() {
    let s = Sandbox::new();
    for file in ["key.pem", "key.pub.pem"] {
        let der = s.ok(&format!("rsalab convert {file} --der")).bytes().to_vec();
        let mut wrapped: Vec<Vec<u8>> =
            vec![BASE64_STANDARD.encode(&der).into(), hex::encode(&der).into()];
        let mut forms = vec![der];
        for text in FORMATS.map(|format| text_of(&s, file, format)) {
            forms.extend(["\n", "\r\n", "\r"].map(|end| text.replace('\n', end).into()));
            forms.push(format!("\u{feff}{text}").into());
            wrapped.push(
                format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            );
        }
        wrapped.push(format!("<?xml version=\"1.0\"?>\n{}", text_of(&s, file, "xml")).into());
        wrapped.push(text_of(&s, file, "pkcs8").replace('\n', "\\n").into());
        for saved in forms {
            assert_eq!(in_place(&s, saved, "").exits(0, "").stderr(), "");
            assert!(s.read("x") == s.read(file) && !s.path("x.bak").exists());
        }
        for saved in wrapped {
            assert_kept(&s, saved, "");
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
                ["DB_PASSWORD=hunter2", "# hunter2", ".", tunnel, &format!("OLD {second_key}")]
            {
                assert_kept(&s, format!("{other}\n{key}"), "--select 1");
                assert_kept(&s, format!("{key}{other}\n"), "--select 1");
            }
        }
    }
}

#[test]
fn whatever_else_is_inside_the_key_is_kept_and_never_printed() {
    let s = Sandbox::new();
    let [pem, jwk, set, xml] =
        ["pkcs8", "jwk", "jwks", "xml"].map(|format| text_of(&s, "key.pem", format));
    let (line, quoted) = (text_of(&s, "key.pub.pem", "openssh"), serde_json::json!(pem));
    for saved in [
        format!("{{\"client_email\": \"hunter2\", \"private_key\": {quoted}}}"),
        format!("{pem}# {}", text_of(&s, "toy.pub.pem", "xml")),
        pem.replacen('\n', "\nComment: hunter2\n", 1),
        jwk.replacen('{', "{\"kid\": \"hunter2\",", 1),
        jwk.replacen('{', "{\"d\": \"hunter2\",", 1),
        set.replacen('{', "{\"pin\": \"hunter2\",", 1),
        xml.replace("<D>", "<Pin>hunter2</Pin><D>"),
        xml.replace("<D>", "<D pin='hunter2'>"),
        format!("command=\"hunter2\" {line}"),
        format!("{line}{}", line.replace('\n', " hunter2\n")),
    ] {
        assert_kept(&s, saved, "");
    }
    assert_kept(&s, [s.ok("rsalab convert key.pem --der").bytes(), b"hunter2"].concat(), "");
}

#[test]
fn a_file_that_does_not_change_needs_no_backup() {
    let s = Sandbox::new();
    let line = text_of(&s, "key.pub.pem", "openssh").replace('\n', " my laptop\n");
    assert_eq!(in_place(&s, &line, "--format openssh").exits(0, "").stderr(), "");
    assert!(s.read("x") == line.as_bytes() && !s.path("x.bak").exists());
}

#[test]
fn the_old_bytes_can_always_be_had_again() {
    let (s, rng) = (Sandbox::empty(), &mut StdRng::seed_from_u64(1));
    s.ok("rsalab keygen --bits 1024 --seed old -o key.pem");
    let squeezed =
        |bytes: &[u8]| Vec::from_iter(bytes.iter().copied().filter(|it| !it.is_ascii_whitespace()));
    let mut fates = [0; 3];
    for flags in
        FORMATS.into_iter().chain(["pkcs8 --der", "pkcs1 --der"]).map(|it| format!("--format {it}"))
    {
        for file in ["key.pem", "key.pub.pem"] {
            let whole = s.ok(&format!("rsalab convert {file} {flags}")).bytes().to_vec();
            for _ in 0..16 {
                let at = [0, whole.len(), rng.random_range(0..whole.len())][rng.random_range(0..3)];
                let pieces: [&[u8]; 6] = [b" ", b"\n", b"A", b"\0", b"\n# x\n", &whole];
                let removed = usize::from(rng.random_ratio(1, 4)).min(whole.len() - at);
                let old =
                    [&whole[..at], pieces[rng.random_range(0..6)], &whole[at + removed..]].concat();
                let is_converted = in_place(&s, &old, "--format xml").output.status.success();
                let fate = match std::fs::read(s.path("x.bak")) {
                    Ok(backup) => (backup == old).then_some(0),
                    Err(_) if !is_converted || s.read("x") == old => {
                        (s.read("x") == old).then_some(1)
                    }
                    Err(_) => (squeezed(s.ok(&format!("rsalab convert x {flags}")).bytes())
                        == squeezed(&old))
                    .then_some(2),
                };
                fates[fate.unwrap_or_else(|| panic!("lost: {}", old.escape_ascii()))] += 1;
            }
        }
    }
    assert!(fates.iter().all(|&count| count > 20), "{fates:?}");
}

#[test]
fn a_new_kid_and_an_unencrypted_backup_are_pointed_out() {
    let s = Sandbox::new();
    s.ok("rsalab convert key.pem --format jwks --kid old -o set");
    let before = s.read("set");
    s.write("set.bak", "an earlier backup");
    s.run("rsalab convert set other.pem --format jwks --kid thumbprint -o set --force")
        .exits(0, "the kid \"old\" is replaced")
        .exits(0, "kept as set.bak2");
    assert_eq!(
        [s.read("set.bak"), s.read("set.bak2")],
        [b"an earlier backup".to_vec(), before.clone()]
    );
    in_place(&s, before, "--new-passphrase-file pass").exits(0, "x.bak holds the key unencrypted");
}

#[test]
#[cfg(unix)]
fn a_backup_has_the_originals_mode_or_nothing_changes() {
    use std::os::unix::fs::PermissionsExt;
    let s = Sandbox::new();
    let saved = [&b"# mine\n"[..], &s.read("key.pem")].concat();
    s.write("x", &saved);
    s.shell("chmod 640 x; rsalab convert x -o x --force").exits(0, "kept as");
    assert_eq!(std::fs::metadata(s.path("x.bak")).unwrap().permissions().mode() & 0o777, 0o640);
    // With `.bak`, this name is too long for a file.
    let name = "x".repeat(254);
    s.write(&name, &saved);
    let before = s.list(".");
    s.run(&format!("rsalab convert {name} -o {name} --force")).exits(1, "cannot write a backup");
    assert_eq!((s.read(&name), s.list(".")), (saved, before));
}

/// The list that `setfacl -m u:1234:r` gives a file of mode 0600, in the form in which Linux stores it.
#[cfg(target_os = "linux")]
fn list_with_one_reader() -> Vec<u8> {
    const NOBODY: u32 = u32::MAX;
    let mut list = 2u32.to_le_bytes().to_vec();
    // The owner, user 1234, the group, the mask and all others.
    for (tag, permissions, id) in
        [(1u16, 6u16, NOBODY), (2, 4, 1234), (4, 0, NOBODY), (16, 4, NOBODY), (32, 0, NOBODY)]
    {
        list.extend(
            [&tag.to_le_bytes()[..], &permissions.to_le_bytes(), &id.to_le_bytes()].concat(),
        );
    }
    list
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs a file system with access control lists"]
fn an_access_control_list_gives_nobody_new_the_key() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    use rustix::fs::{XattrFlags, getxattr, setxattr};

    const OWN: &str = "system.posix_acl_access";
    let s = Sandbox::new();
    let list = list_with_one_reader();
    let set = |name, kind| setxattr(s.path(name), kind, &list, XattrFlags::empty()).unwrap();
    let list_of = |name| {
        let mut bytes = [0; 99];
        getxattr(s.path(name), OWN, &mut bytes[..]).ok().map(|len| bytes[..len].to_vec())
    };

    s.write("x", [b"# a comment\n", &s.read("key.pem")[..]].concat());
    set("x", OWN);
    s.ok("rsalab convert x -o x --force --format pkcs1");
    assert_eq!([list_of("x"), list_of("x.bak")], [Some(list.clone()), Some(list.clone())]);

    s.run("rsalab keygen --bits 512 -o x --force").exits(0, "its access control list is gone");
    assert_eq!((list_of("x"), s.path("x").metadata().unwrap().mode() & 0o777), (None, 0o600));

    // A new file gets its directory's default list, which the old file did not have.
    std::fs::set_permissions(s.path("x"), PermissionsExt::from_mode(0o640)).unwrap();
    set(".", "system.posix_acl_default");
    s.ok("rsalab convert x -o x --force --format pkcs1");
    assert_eq!(list_of("x"), None);
}
