//! `rsalab interop` on commands and on files of functions. The library's tests cover the causes.

use crate::sandbox::{Run, Sandbox, assert_in_order, repository};

fn causes(run: &Run) -> Vec<String> {
    let results = run.json()["results"].take();
    let faults =
        results.as_array().unwrap().iter().flat_map(|row| row["faults"].as_array().unwrap());
    let mut causes = Vec::from_iter(faults.map(|it| it["cause"].as_str().unwrap().to_owned()));
    causes.dedup();
    causes
}

/// Writes a file, and tests one of its functions.
fn with_file(s: &Sandbox, name: &str, text: &str, flags: &str) -> Run {
    s.write(name, text);
    s.shell(&format!("RSALAB_PATIENCE=2 rsalab interop {name} {flags}"))
}

#[test]
#[cfg(unix)]
fn a_command_that_breaks_the_protocol_is_told_how() {
    let s = Sandbox::empty();
    for (answer, shown) in [
        ("echo Ready", "it said \"Ready\", which is not a JSON object"),
        (r#"echo '{"output": "xyz"}'"#, "and must say {\"output\": \"HEX\"}"),
        (r#"echo '{"error": "no"}'"#, "It refuses a valid case, with an error: no"),
        ("exit 3", "it ended without answering (exit status: 3)"),
    ] {
        s.write("code", format!("while read line; do {answer}; done"));
        let report = s
            .shell("rsalab interop 'sh code' --case sign_pkcs1")
            .exits(1, "no security audit")
            .stdout();
        assert_in_order(
            &report,
            &["sign_pkcs1  failed", shown, "interop 'sh code' --case sign_pkcs1:ordinary"],
        );
        assert_eq!(report.matches("To run it again").count(), 1, "{report}");
    }
    s.write("code", r#"while read line; do echo '{"skip": true}'; done"#);
    s.shell("rsalab interop 'sh code'").exits(1, "no function passed");
    s.shell("rsalab interop 'sh code' --case sign_pss:none").exits(2, "choose from ordinary");
    s.run("rsalab interop ./missing").exits(1, "cannot be started");
    s.run("rsalab interop missing.py").exits(1, "there is no file missing.py");
    s.write("mine.js", "");
    let bare = format!("PATH=/nowhere '{}' interop mine.js", crate::sandbox::BINARY);
    s.shell(&bare).exits(1, "mine.js needs node, which is not on the path");
}

#[test]
#[cfg(unix)]
fn the_program_ends_even_if_rsalab_is_killed() {
    let s = Sandbox::empty();
    s.write("code", "sleep 600 & echo $! $$ > pids; wait");
    s.shell("rsalab interop 'sh code' & until [ -s pids ]; do sleep 0.05; done; sleep 0.2; kill -KILL $!").exits(0, "");
    s.shell("for pid in $(cat pids); do n=0; while ps -o stat= -p $pid | grep -qv Z; do sleep 0.1; n=$((n + 1)); [ $n -lt 300 ]; done; done").exits(0, "");
}

#[test]
#[ignore = "needs python3 and node"]
fn a_file_that_cannot_be_used_is_told_why() {
    let s = Sandbox::empty();
    for (name, text, shown) in [
        (
            "a.py",
            "import math\nimport no_such_package",
            "No module named 'no_such_package' (a.py, line 2",
        ),
        ("a.py", "def f(:", "SyntaxError"),
        ("a.py", "p = input()", "if __name__"),
        ("a.py", "def encrypt_pcks1(key, m): pass", "call it encrypt_pkcs1"),
        ("a.py", "def sign(key, m): pass", "call it sign_pkcs1 or sign_pss"),
        (
            "a.js",
            "require('no-such-package')",
            "Cannot find module 'no-such-package' (a.js, line 1",
        ),
        ("a.js", "function encryptInt(key, m) {}", "call it encrypt_int"),
        ("a.mjs", "function encrypt_int(key, m) {}", "an ES module must export them"),
    ] {
        assert!(with_file(&s, name, text, "").exits(1, shown).bytes().is_empty());
    }
    for (language, name) in [("python", "t.py"), ("js", "t.js")] {
        let template = s.ok(&format!("rsalab interop --template {language}")).stdout();
        let run = with_file(&s, name, &template, "--json").exits(1, "no function passed");
        for row in run.json()["results"].as_array().unwrap() {
            assert!(template.contains(&format!(" {}(", row["function"].as_str().unwrap())));
        }
    }
}

#[test]
#[ignore = "needs python3 and node"]
fn a_file_may_print_read_and_import_as_it_likes() {
    let s = Sandbox::empty();
    s.shell("mkdir 'my code'").exits(0, "");
    s.write("my code/helper.py", "power = pow");
    s.write("my code/helper.cjs", "exports.power = (m, e, n) => { let r = 1n; for (; e; e >>= 1n, m = m * m % n) if (e & 1n) r = r * m % n; return r }");
    let python = "import os, sys\nfrom helper import power\nprint('loading')\n\
        def encrypt_int(key, m):\n print('m is', m); os.write(1, b'raw'); assert not sys.stdin.read()\n \
        return power(m, key.e, key.n) + (m == BAD)\nif __name__ == '__main__': sys.exit(1)";
    let body = "{ console.log('m is', String(m)); fs.writeSync(1, 'raw'); if (fs.readFileSync(0).length) throw 1;\n\
        return power(m, key.e, key.n) + BigInt(m == BAD) }";
    let required = "const fs = require('fs'), { power } = require('./helper.cjs');\nif (require.main === module) throw 1;";
    let imported = "import fs from 'fs'; import { power } from './helper.cjs'; await null;";
    for (name, text) in [
        ("a.py", python.to_owned()),
        ("a.js", format!("{required}\nfunction encrypt_int(key, m) {body}")),
        ("a.cjs", format!("{required}\nexports.encrypt_int = async (key, m) => {body}")),
        ("a.mjs", format!("{imported}\nexport async function encrypt_int(key, m) {body}")),
    ] {
        let run = |bad| {
            s.write(&format!("my code/{name}"), text.replace("BAD", bad));
            s.shell(&format!("rsalab interop 'my code/{name}' --case encrypt_int 2>&1"))
        };
        let quiet = run("-1").exits(0, "").stdout();
        assert!(
            quiet.contains("passed") && !quiet.contains("m is") && !quiet.contains("loading"),
            "{quiet}"
        );
        let report = run("0").exits(1, "").stdout();
        assert_in_order(&report, &["the message is 0", "printed    m is 0\n", "printed    raw\n"]);
        assert_eq!(report.matches("m is").count(), 1, "{report}");
        let again = report.split("again: ").nth(1).unwrap().lines().next().unwrap();
        assert!(s.shell(again).exits(1, "").stdout().contains("the message is 0"));
    }
}

#[test]
#[ignore = "needs python3 and node"]
fn the_usual_mistakes_in_a_power_are_named() {
    let s = Sandbox::empty();
    let python =
        |body: &str| ("a.py", format!("import math\ndef decrypt_int(key, c):\n    {body}"));
    let js = |body: &str| ("a.js", format!("function decrypt_int(key, c) {{ {body} }}"));
    let halving = "r, d = 1, key.d\n    while d: r, c, d = r * c ** (d % 2) % key.n, c * c % key.n, int(d / 2)\n    return r";
    for ((name, text), cause, shown) in [
        (python("return int(math.pow(c, key.d)) % key.n"), "floating-point", "53 bits"),
        (python("return math.pow(c, key.d) % key.n"), "floating-point", "53 bits"),
        (python(halving), "floating-point", "53 bits"),
        (
            js("return Math.pow(Number(c), Number(key.d)) % Number(key.n)"),
            "floating-point",
            "BigInt",
        ),
        (python("return c ** key.d % key.n"), "unreduced-power", "no answer in 2 seconds"),
        (js("return c ** key.d % key.n"), "unreduced-power", "whole power"),
        (python("return str(pow(c, key.d, key.n))"), "unknown", "it returned the str"),
        (python("return pow(c, key.D, key.n)"), "unknown", "a.py, line 3: return pow(c, key.D"),
        (js("\nreturn c % 0n"), "unknown", "a.js, line 2: return c % 0n"),
        (python("print('here', flush=True)\n    while True: pass"), "unknown", "here"),
    ] {
        let run = with_file(&s, name, &text, "--case decrypt_int --json").exits(1, "");
        assert!(
            causes(&run) == [cause] && run.stdout().contains(shown),
            "{text}\n{}",
            run.stdout()
        );
    }
}

#[test]
#[ignore = "needs python3 and ../shared/cases"]
fn the_shared_cases_of_rsa_code_get_their_causes() {
    let s = Sandbox::empty();
    s.write("code.py", std::fs::read(repository("../shared/cases/rsa_code.py")).unwrap());
    s.ok("rsalab interop code.py");
    for (fault, function) in [
        ("short-output", "encrypt_pkcs1"),
        ("zero-in-filler", "encrypt_pkcs1"),
        ("block-type", "encrypt_pkcs1"),
        ("not-random", "encrypt_pkcs1"),
        ("message-length", "encrypt_pkcs1"),
        ("message-bytes", "decrypt_pkcs1"),
        ("input-zero", "decrypt_pkcs1"),
        ("key-shape", "decrypt_pkcs1"),
        ("key-shape", "sign_pkcs1"),
        ("accepts-invalid", "verify_pkcs1"),
        ("bad-key", "keygen"),
    ] {
        let run =
            s.shell(&format!("FAULT={fault} rsalab interop code.py --json --case {function}"));
        assert_eq!(causes(&run.exits(1, "")), [fault]);
    }
}

#[test]
#[ignore = "needs Python's cryptography, Node and Java"]
fn each_example_of_rsa_code_passes() {
    let (s, folder) = (Sandbox::empty(), repository("examples/interop"));
    s.shell(&format!("mkdir examples; cp -r '{}' examples", folder.display())).exits(0, "");
    for (file, functions) in
        [("pyca.py", 9), ("node.cjs", 8), ("webcrypto.mjs", 7), ("Jdk.java", 9)]
    {
        let source = String::from_utf8(s.read(&format!("examples/interop/{file}"))).unwrap();
        let command =
            source.lines().next().unwrap().split(":  ").nth(1).unwrap().trim_end_matches('"');
        // Debian's own Python is the one that has Debian's packages.
        let report = s
            .shell(&format!("PATH=$(dirname $(command -v rsalab)):/usr/bin:$PATH {command}"))
            .exits(0, "")
            .stdout();
        assert!(report.matches(" passed ").count() >= functions, "{report}");
    }
}

#[test]
#[ignore = "needs python3"]
fn a_sample_of_mutants_of_rsa_code_is_caught() {
    let script = repository("tests/cli/mutants/score_interop.py");
    let run = Sandbox::empty().spawn("python3", &[script.to_str().unwrap(), "6"], b"").exits(0, "");
    assert!(run.stdout().contains(" 0 survived"));
}

#[test]
#[ignore = "needs python3 and ../shared/cases"]
fn the_shared_cases_of_padded_code_get_their_verdicts() {
    let s = Sandbox::empty();
    s.write("code.py", std::fs::read(repository("../shared/cases/padded_code.py")).unwrap());
    for (setting, case, exit, shown) in [
        ("FAULT=long-key", "encrypt_oaep:4096-bits", 1, "n has 4096 bits"),
        ("FAULT=second-zero", "decrypt_oaep", 1, "second byte"),
        ("FAULT=spare-bits", "sign_pss:2050-bits", 1, "n has 2050 bits"),
        ("FAULT=first-byte", "decrypt_oaep:first-byte", 0, "draft-irtf-cfrg-rsa-guidance"),
        ("HASH=sha3_256", "decrypt_oaep", 0, "only against each other"),
        ("HASH=sha512_256", "sign_pss:empty", 1, "skipped"),
    ] {
        let run = s.shell(&format!("{setting} rsalab interop code.py --case {case}"));
        let report = run.exits(exit, "").stdout();
        assert!(report.contains(shown), "{report}");
    }
}

#[test]
#[ignore = "needs python3 and node"]
fn a_cause_comes_from_the_exception_and_not_from_where_it_was_raised() {
    let s = Sandbox::empty();
    let typo = "def encrypt_int(key, m): return pow(m, key.e, floats)  # no float here";
    let run = with_file(&s, "no_floats.py", typo, "--json").exits(1, "");
    assert_eq!(causes(&run), ["unknown"]);

    let python = "import sys\ndef encrypt_int(key, m):\n if key.bits < 64: sys.exit('too small')\n return pow(m, key.e, key.n)";
    let js = "function encrypt_int(key, m) { if (key.e > 17n || key.bits > 16) process.exit(1); return m ** key.e % key.n }";
    for (name, text) in [("a.py", python), ("a.js", js)] {
        let report = with_file(&s, name, text, "").exits(0, "").stdout();
        assert!(report.contains("Limit in encrypt_int: it refuses a key when n has"), "{report}");
    }
}

#[test]
#[cfg(unix)]
fn the_repeat_command_has_the_raw_seed_and_advice_fits_the_protocol() {
    let s = Sandbox::empty();
    s.write("code", r#"read line; echo '{"error": "no"}'; sleep 600"#);
    let seed = "ab".repeat(16);
    let command = format!(
        "RSALAB_PATIENCE=1 rsalab interop 'sh code' --case encrypt_pkcs1 --seed-hex {seed} --json"
    );
    let run = s.shell(&command).exits(1, "");
    let repeat = run.json()["results"][0]["faults"][0]["repeat"].take();
    assert!(repeat.as_str().unwrap().contains(&format!("--seed-hex {seed} --case")), "{repeat}");

    s.write("code", r#"read line; echo '{"skip": true}'; sleep 600"#);
    let report =
        s.shell("RSALAB_PATIENCE=1 rsalab interop 'sh code' --case keygen").exits(1, "").stdout();
    assert!(report.contains("answered earlier requests") && !report.contains("`skip`"), "{report}");
}
