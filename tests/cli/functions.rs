//! A Python or JavaScript function as a backend.

use crate::sandbox::{Sandbox, assert_in_order, repository};

const PYTHON: &str = r#"
import sys

def exact(e, n):
    print("working on", e)
    return pow(e, -1, n)

def recursive(e, n):
    def bezout(a, b):
        if b == 0:
            return a, 1, 0
        g, x, y = bezout(b, a % b)
        return g, y, x - a // b * y
    g, x, _ = bezout(e, n)
    return x % n if g == 1 else None

def stops(e, n):
    return None if (n + 1) % e == 0 else pow(e, -1, n)

def rounds(e, n):
    return int((1 + -pow(n, -1, e) % e * n) / e)

def misses(e, n):
    s, f, i = (n + 1) / e % 1, n / e % 1, 1
    while s and (i - s) / f % 1:
        i += 1
    return pow(e, -1, n)

def divides(e, n):
    return pow(e, -1, n) / 1

def forgets(e, n, seen=set()):
    is_new = (e, n) not in seen
    seen.add((e, n))
    return pow(e, -1, n) if is_new else 1

def leaves(e, n):
    print("the last words")
    sys.exit(4)

def talks(e, n):
    print("e is", e)
    return 1

if __name__ == "__main__":
    input()
"#;

const JAVASCRIPT: &str = "
function bezout(a, b) {
  if (b === 0n) return [a, 1n, 0n];
  const [g, x, y] = bezout(b, a % b);
  return [g, y, x - (a / b) * y];
}
const exact = (e, n) => {
  console.log('working on', e);
  const [g, x] = bezout(e, n);
  if (g === 1n) return ((x % n) + n) % n;
};
async function later(e, n) { return exact(e, n); }
function rounds(e, n) { return Number(exact(e, n)); }
";

fn sandbox() -> Sandbox {
    let s = Sandbox::new();
    s.write("mine.py", PYTHON);
    s.write("mine.js", JAVASCRIPT);
    s
}

#[test]
#[ignore = "needs python3 and node"]
fn a_function_serves_in_every_command() {
    let s = sandbox();
    for (function, euclid) in [("mine.py:exact", "python-euclid"), ("mine.js:later", "js-euclid")] {
        let run = |line: &str| s.ok(&format!("rsalab {line} --backend my --plugin my={function}"));
        let inverse = run("inverse 7 60");
        assert_eq!([inverse.stdout(), inverse.stderr()], ["43\n", ""]);
        assert_eq!(run("keygen -e 65537 --seed rsalab-demo-65537").bytes(), s.read("key.pem"));
        run("derive -p 61 -q 53").exits(0, "backend my");
        assert_eq!(run("roundtrip --json").json()["results"][0]["declined"], 0);
        let compared = run("compare --bits 256 -e 17 --keys 2 --json").exits(0, "At 256 bits, my ");
        let rows = compared.json()["rows"].take();
        assert_eq!([&rows[0]["backend"], &rows[1]["backend"]], ["my", euclid]);
        assert!(rows[0]["self_timed"] == true && rows[1]["ranked"] == true && rows[2].is_null());
    }
    for function in ["mine.py:recursive", "mine.js:exact"] {
        let check = s.ok(&format!("rsalab check --backend plugin --plugin {function} --json"));
        assert_eq!(check.json()["results"][0]["largest_bits"], 16384);
    }
    s.run("rsalab inverse 7 60 --backend euclid --plugin mine.py:exact").exits(2, "called plugin");
}

#[test]
#[ignore = "needs python3 and node"]
fn a_mistake_in_a_function_is_named() {
    let s = sandbox();
    for (function, words) in [
        ("mine.py:stops", "s_f = 0"),
        ("mine.py:rounds", "points to floating point"),
        ("mine.py:divides", "points to floating point"),
        ("mine.js:rounds", "points to floating point"),
        ("mine.py:forgets", " 1"),
        ("mine.py:leaves", "(exit status: 4); it printed \"the last words\""),
        ("mine.py:talks", "it printed \"e is "),
    ] {
        for command in ["roundtrip", "check", "compare -e 3 --bits 256 --seed a"] {
            let run = s.run(&format!("rsalab {command} --backend plugin --plugin {function}"));
            let report = run.exits(1, "a backend failed").stdout();
            // Printing is switched off while a function is timed.
            let is_muted = command.starts_with("compare") && words.contains("printed");
            assert!(report.contains(words) || is_muted, "{function}, {command}: {report}");
            assert_eq!(report.contains("floating"), words.contains("floating"), "{report}");
        }
    }
    s.shell("RSALAB_PATIENCE=1 rsalab inverse 7 120 --plugin mine.py:misses")
        .exits(1, "If it uses floating point");
}

#[test]
#[ignore = "needs python3 and node"]
fn a_file_that_cannot_serve_says_what_to_write() {
    let s = sandbox();
    s.write("typo.py", "def inverse(e, n)\n");
    for (value, words) in [
        ("mine.py", &["defines exact, recursive, ", "mine.py:exact", "'python3 mine.py'"][..]),
        ("mine.js", &["defines bezout, exact, later and rounds", "'node mine.js'"]),
        ("mine.py:inverse", &["has no function inverse; it has exact, "]),
        ("typo.py:inverse", &["cannot be loaded: SyntaxError", "line 1"]),
        ("other.py:inverse", &["there is no file other.py"]),
    ] {
        for command in ["inverse 7 60", "roundtrip"] {
            let run = s.run(&format!("rsalab {command} --plugin {value}")).exits(1, "");
            assert_in_order(&run.stderr(), words);
            assert_eq!(run.stdout(), "");
        }
    }
}

#[test]
#[ignore = "needs python3"]
fn a_python_command_need_not_flush() {
    let s = Sandbox::empty();
    s.write("lines.py", "while True: input(); print(43)");
    s.shell("env -u PYTHONUNBUFFERED rsalab inverse 7 60 --plugin 'python3 lines.py'").exits(0, "");
}

#[test]
#[ignore = "needs python3"]
fn the_example_function_passes() {
    let s = Sandbox::empty();
    s.write("fraction.py", std::fs::read(repository("examples/fraction.py")).unwrap());
    s.ok("rsalab check --backend plugin --plugin fraction.py:inverse");
}
