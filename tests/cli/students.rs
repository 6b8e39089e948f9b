//! `rsalab interop` on programs with their own keys and their own way to encrypt a text.

use crate::sandbox::{Run, Sandbox, assert_in_order, repository};

fn report(run: &Run) -> String {
    run.stdout() + &run.stderr()
}

#[test]
#[ignore = "needs python3 and ../shared/cases"]
fn the_shared_cases_of_students_get_their_verdicts() {
    let s = Sandbox::empty();
    s.write("code.py", std::fs::read(repository("../shared/cases/students.py")).unwrap());
    for (student, exit, shown) in [
        ("letters", 0, &["an emoji", "n is too small for the code of one of its characters"][..]),
        ("fixed", 0, &["the key never changes"]),
        ("whole", 0, &["it changes a long text in silence", "as one number"]),
        ("slow", 0, &["it is slow", "got only as far as"]),
        ("twins", 1, &["bad-key", "p = q in ", " keys"]),
        ("one", 1, &["bad-key", "e = 1 in "]),
        ("no-gcd", 1, &["bad-key", " keys, it gave an error: ValueError"]),
        ("stray-zero", 1, &["message-bytes", "\"é\"", "\"\\0é\""]),
        ("floats", 1, &["floating-point"]),
    ] {
        let run = s.shell(&format!("STUDENT={student} rsalab interop code.py")).exits(exit, "");
        let report = report(&run);
        assert_in_order(&report, shown);
        for word in ["pkcs1", "padding", "MGF1", "OAEP"] {
            assert!(!report.contains(word), "{report}");
        }
    }
}

#[test]
#[ignore = "needs python3"]
fn the_example_shows_its_bug_and_passes_without_it() {
    let s = Sandbox::empty();
    let source = std::fs::read_to_string(repository("examples/interop/textbook.py")).unwrap();
    s.write("bug.py", &source);
    let results = s.run("rsalab interop bug.py --json").exits(1, "").json()["results"].take();
    assert_eq!(results.as_array().unwrap().len(), 13);
    assert!(results[0]["faults"][0]["details"][0].as_str().unwrap().starts_with("p = q in "));

    let two_choices = "random.choice(PRIMES), random.choice(PRIMES)";
    s.write("mended.py", source.replace(two_choices, "random.sample(PRIMES, 2)"));
    s.ok("rsalab interop mended.py");
}

const PYTHON: &str = "
def generate_keys(p, q): return (17, p * q), (pow(17, -1, (p - 1) * (q - 1)), p * q)
def encrypt(message, e, n): return [pow(ord(c), e, n) for c in message]
def decrypt(private_key, codes): return ''.join(chr(pow(c, *private_key)) for c in codes)
";

const JAVASCRIPT: &str = "
function power(m, e, n) { let r = 1; for (; e; e >>= 1, m = m * m % n) if (e & 1) r = r * m % n; return r; }
const makeKeys = () => [[17, 3233], [413, 3233]];
const encrypt = (text, [e, n]) => [...text].map((c) => power(c.codePointAt(0), e, n));
function decrypt(codes, d, n) { return String.fromCodePoint(...codes.map((c) => power(c, d, n))); }
";

#[test]
#[ignore = "needs python3 and node"]
fn the_lines_that_the_error_prints_make_a_file_pass() {
    let s = Sandbox::empty();
    for (name, source) in [("a.py", PYTHON), ("a.js", JAVASCRIPT)] {
        s.write(name, source);
        let error = s.run(&format!("rsalab interop {name}")).exits(1, "add these lines").stderr();
        let lines = Vec::from_iter(error.lines().skip(2));
        assert_eq!(lines.len(), 3, "{error}");
        s.write(name, format!("{source}{}\n", lines.join("\n")));
        let table = s.ok(&format!("rsalab interop {name}")).stdout();
        assert_eq!(table.matches(" passed ").count(), 3, "{table}");
    }
}

#[test]
#[ignore = "needs python3 and node"]
fn each_kind_of_program_gets_a_true_report() {
    let s = Sandbox::empty();
    let python = |rest: &str| ("a.py", format!("import os, random\n{PYTHON}{rest}"));
    let fixed = "def keygen(): return generate_keys(1009, 1013)\n";
    let encrypts = "def encrypt_text(key, text): return encrypt(text, *key[0])\n";
    let decrypts = "def decrypt_text(key, codes): return decrypt(key[1], codes)\n";
    let global_n = "def keygen():\n global n\n (e, n), (d, _) = generate_keys(*random.sample([1009, 1013, 1019], 2))\n return e, d\n\
        def encrypt_text(key, text): return encrypt(text, key[0], n)\n\
        def decrypt_text(key, codes): return decrypt((key[1], n), codes)";
    let huge_d = "def keygen(): return generate_keys(1000003, 1000033)\n\
        def decrypt_text(key, codes): return ''.join(chr(c ** key[1][0] % key[1][1]) for c in codes)\n";
    let endless = "def keygen(): return generate_keys(1000003, 1000033)\n\
        def decrypt_text(key, codes):\n while True: pass\n";
    let sized = "primes = [x for x in range(2**16 - 5000, 2**16) if x % 17 > 1 and all(x % k for k in range(2, 256))]\n\
        def keygen(bits):\n if bits == 32: return generate_keys(*random.sample(primes, 2))\n";
    let math_pow = "const keygen = makeKeys;\n\
        const encrypt_text = ([[e, n]], text) => [...text].map((c) => Math.pow(c.codePointAt(0), e) % n);\n\
        const decrypt_text = (key, codes) => decrypt(codes, ...key[1]);";
    for ((name, source), exit, shown) in [
        (python(global_n), 0, "cannot read the numbers"),
        (
            python(&format!("{fixed}def encrypt_text(key, text): print(text)")),
            0,
            "it is defined, but",
        ),
        (python(&format!("{huge_d}{encrypts}")), 1, "unreduced-power"),
        (python(&format!("{endless}{encrypts}")), 1, "unknown, in"),
        (python(&format!("{sized}{encrypts}{decrypts}")), 0, "decrypt_text  passed"),
        (python("p = input('p? ')"), 1, "input() as it loads (a.py, line 6: p = input('p? '))"),
        (("a.js", format!("{JAVASCRIPT}{math_pow}")), 1, "floating-point"),
    ] {
        s.write(name, &source);
        let run = s.shell(&format!("RSALAB_PATIENCE=2 rsalab interop {name}"));
        let report = report(&run);
        assert!(
            run.output.status.code() == Some(exit) && report.contains(shown),
            "{source}\n{report}"
        );
    }
}

#[test]
#[ignore = "needs python3"]
fn a_command_gets_its_own_values_back_and_need_not_know_the_round_trip() {
    let s = Sandbox::empty();
    let serve = |body: &str| {
        let start = "import json, sys\np, q = 2**127 - 1, 2**107 - 1\n";
        let end = "for line in sys.stdin: print(json.dumps(answer(json.loads(line))))";
        s.write(
            "code",
            format!("{start}def answer(request):\n name = request['function']\n{body}\n{end}"),
        );
        s.shell("rsalab interop 'python3 code'").exits(0, "")
    };
    let own = serve(
        " if name == 'keygen' and 'bits' not in request: return {'key': [[65537, p * q], [pow(65537, -1, (p - 1) * (q - 1)), p * q]]}
 if name == 'encrypt_text': return {'output': [pow(ord(c), *request['key'][0]) for c in request['input']]}
 if name == 'decrypt_text': return {'output': ''.join(chr(pow(c, *request['key'][1])) for c in request['input'])}
 return {'skip': True}",
    );
    assert_eq!(own.stdout().matches(" passed ").count(), 3, "{}", own.stdout());

    // This one crashes on `keygen` with no size, and on any function that it does not know.
    let older = serve(
        " if name == 'keygen': return {'skip': request['bits'] > 0}
 key = request['key']
 return {'output': str(pow(int(request['input']), int(key['e']), int(key['n'])))} if name == 'encrypt_int' else {'skip': key['bits'] > 0}",
    );
    assert!(!report(&older).contains("Traceback"), "{}", report(&older));
}
