//! Functions and files as people write them. A habit is taken with a note, and a fault is still a fault.

use crate::sandbox::{Run, Sandbox, assert_in_order, repository};

const PYTHON: &str = r#"
import functools, math, sys, time

def _saying(none):
    return lambda e, n: pow(e, -1, n) if math.gcd(e, n) == 1 else none(e, n)

zero, false, nan = _saying(lambda e, n: 0), _saying(lambda e, n: False), _saying(lambda e, n: math.nan)
text = _saying(lambda e, n: f"{e} has no inverse")
exits = _saying(lambda e, n: sys.exit("no inverse"))
two_ways = _saying(lambda e, n: 0 if n < 9 else -1)
one = _saying(lambda e, n: 1)

def gives_up(e, n):
    return pow(e, -1, n) if math.gcd(e, n) == 1 and n != 77 else -1

def typo(e, n):
    return pow(e, -1, floats)

def too_long(e, n):
    return pow(e, -1, n) + (n.bit_length() > 80)

def rounds_quotients(e, n):
    a, b, x, y = n, e, 0, 1
    while b:
        a, b, x, y = b, a % b, y, x - int(a / b) * y
    return x % n if a == 1 else None

def papers(e, n):
    s, f, i = (n + 1) % e / e, n % e / e, 1
    while s and (i - s) / f % 1 and i < 10**4:
        i += 1
    return pow(e, -1, n) if not s or i == 10**4 else (n * (int((i - s) / f) + 1) + 1) // e

def slow(e, n):
    time.sleep(0.3)
    return pow(e, -1, n)

def slow_and_wrong(e, n):
    return slow(e, n) + 1

class Solver:
    def inverse(self, e, n):
        return pow(e, -1, n)

solver = Solver()
"#;

fn report(run: &Run) -> String {
    run.stdout() + &run.stderr()
}

fn with_plugin(s: &Sandbox, command: &str, function: &str) -> Run {
    s.shell(&format!("RSALAB_PATIENCE=3 rsalab {command} --backend plugin --plugin {function}"))
}

#[test]
#[ignore = "needs python3, node and ../shared/cases"]
fn the_shared_cases_of_habits_get_their_verdicts() {
    let s = Sandbox::empty();
    for name in ["habits.py", "plain_numbers.js"] {
        s.write(name, std::fs::read(repository(&format!("../shared/cases/{name}"))).unwrap());
    }
    for (command, function, exit, shown) in [
        ("check", "habits.py:minus_one", 0, "returns -1 when there is no inverse"),
        ("roundtrip", "habits.py:Maths.inverse", 0, "passed"),
        ("check", "plain_numbers.js:inverse", 0, "53 bits"),
        ("roundtrip", "habits.py:swapped", 1, "It takes (n, e)"),
        ("check", "habits.py:recursive", 0, "warning: plugin recurses deeper"),
        ("check", "habits.py:remembers", 1, "wrong only after earlier calls"),
        ("compare --seed 4", "habits.py:unreduced", 1, "is not reduced"),
        ("check", "habits.py:endless", 1, "no answer in"),
        ("inverse 7 120", "habits.py:endless", 1, "no answer in"),
        ("compare -e 65537 --keys 3", "habits.py:cached", 0, "plugin loses to python-euclid"),
    ] {
        let report = report(&with_plugin(&s, command, function).exits(exit, ""));
        assert!(report.contains(shown) && !report.contains("floating"), "{function}: {report}");
    }
}

#[test]
#[ignore = "needs python3"]
fn one_way_to_say_none_is_taken_and_a_fault_is_named_in_the_users_language() {
    let s = Sandbox::empty();
    s.write("a.py", PYTHON);
    for function in ["zero", "false", "nan", "text", "exits"] {
        with_plugin(&s, "inverse 6 60", &format!("a.py:{function}")).exits(1, "no inverse exists");
    }
    for (function, shown) in [
        ("two_ways", "share a factor; return None"),
        ("one", "share a factor; return None"),
        ("gives_up", "n = 77"),
        ("typo", "n = 3, it raised NameError"),
        ("too_long", "is not the d"),
    ] {
        let report = with_plugin(&s, "check", &format!("a.py:{function}")).exits(1, "").stdout();
        assert!(report.contains(shown) && !report.contains("floating"), "{report}");
        assert!(report.matches("NameError").count() <= 1 && !report.contains("`none`"), "{report}");
    }
    let advice = |function| with_plugin(&s, "roundtrip", function).exits(1, "").stdout();
    let (euclid, papers) = (advice("a.py:rounds_quotients"), advice("a.py:papers"));
    assert!(euclid.contains("divide with //") && !euclid.contains("mod f"), "{euclid}");
    assert!(papers.contains("floating point") && papers.contains("mod f"), "{papers}");
}

#[test]
#[ignore = "needs python3 and node"]
#[cfg(unix)]
fn a_file_that_runs_by_itself_loads() {
    let s = Sandbox::empty();
    s.shell("mkdir package plain elsewhere; touch package/__init__.py").exits(0, "");
    let python = "def inverse(e, n): return pow(e, -1, n)\n";
    let js = "inverse(e, n) { let d = 1n; while (e * d % n !== 1n) d++; return d; }";
    for (name, text) in [
        ("token.py", "raise SystemExit('the wrong token.py ran')".to_owned()),
        ("a.py", PYTHON.into()),
        ("package/helper.py", python.into()),
        ("package/a.py", "from .helper import inverse".into()),
        ("package/b.py", "from package.helper import inverse".into()),
        ("plain/token.py", python.into()),
        ("plain/a.py", "from token import inverse".into()),
        ("plain/UPPER.PY", python.into()),
        (
            "plain/detaches.py",
            format!("import io, sys\nsys.stdout = io.TextIOWrapper(sys.stdout.detach())\n{python}"),
        ),
        (
            "plain/wraps.py",
            format!("import io, sys\nsys.stdout = io.TextIOWrapper(sys.stdout.buffer)\n{python}"),
        ),
        (
            "guard.mjs",
            format!(
                "import {{ pathToFileURL }} from 'url';\nif (import.meta.url === pathToFileURL(process.argv[1]).href) throw 1;\nexport function {js}"
            ),
        ),
        ("class.js", format!("module.exports = class Maths {{ static {js} }}")),
        ("instance.js", format!("class Maths {{ {js} }}\nmodule.exports = new Maths();")),
        ("class.mjs", format!("export class Maths {{ {js} }}\nexport const maths = new Maths();")),
        ("UPPER.JS", format!("function {js}")),
    ] {
        s.write(name, text);
    }
    s.shell("ln -s ../plain/a.py elsewhere/link.py").exits(0, "");
    for function in [
        "a.py:Solver.inverse",
        "a.py:solver.inverse",
        "package/a.py:inverse",
        "package/b.py:inverse",
        "elsewhere/link.py:inverse",
        "plain/UPPER.PY:inverse",
        "plain/detaches.py:inverse",
        "plain/wraps.py:inverse",
        "guard.mjs:inverse",
        "class.js:inverse",
        "class.js:Maths.inverse",
        "instance.js:inverse",
        "class.mjs:Maths.inverse",
        "class.mjs:maths.inverse",
        "UPPER.JS:inverse",
    ] {
        assert_eq!(s.ok(&format!("rsalab inverse 7 60 --plugin {function}")).stdout(), "43\n");
    }
}

#[test]
#[ignore = "needs python3"]
#[cfg(unix)]
fn a_long_run_says_so_early_and_a_failed_one_stops() {
    let s = Sandbox::empty();
    s.write("a.py", PYTHON);
    s.shell(
        "rsalab check --backend plugin --plugin a.py:slow 2> said & \
         until grep -q 'this run will be long' said; do kill -0 $!; sleep 0.2; done; kill $!",
    )
    .exits(0, "");
    let run = with_plugin(&s, "roundtrip --json", "a.py:slow_and_wrong").exits(1, "");
    assert!(!run.stderr().contains("will be long"), "{}", run.stderr());
}

#[test]
#[ignore = "needs python3"]
fn a_d_that_is_not_reduced_disagrees_but_decrypts() {
    let s = Sandbox::empty();
    s.write("a.py", "def large(e, n): return pow(e, -1, n) + n\ndef wrong(e, n): return 1");
    for (function, decrypts) in [("a.py:large", true), ("a.py:wrong", false)] {
        let run = with_plugin(&s, "compare --bits 64 -e 17 --json", function).exits(1, "");
        let row = run.json()["rows"][0].take();
        assert!(row["agrees"] == false && row["round_trip"] == decrypts, "{row}");
    }
}

#[test]
fn an_export_can_be_run_again_from_what_it_says() {
    let s = Sandbox::empty();
    let compare = "rsalab compare --bits 64 -e 257 --keys 3 --backend euclid,fraction";
    let first = s.ok(&format!("{compare} --json")).json();
    let again =
        s.ok(&format!("{compare} --json --seed {}", first["seed"].as_str().unwrap())).json();
    assert_eq!(first["rows"][1]["mean_steps"], again["rows"][1]["mean_steps"]);
    assert_eq!(first["setup"]["version"], env!("CARGO_PKG_VERSION"));

    let markdown = s.ok(&format!("{compare} --markdown --seed a")).stdout();
    assert_in_order(&markdown, &["| euclid", "Fastest at 64 bits", "3 keys", "The seed is \"a\""]);
    let markdown = s.ok("rsalab roundtrip --bits 64 --backend euclid --markdown --seed a").stdout();
    assert_in_order(&markdown, &["| euclid", "Passed: euclid.", "64-bit", "The seed is \"a\""]);
}

#[test]
fn a_plot_keeps_the_break_even_apart_and_refuses_the_name_of_another_format() {
    let s = Sandbox::empty();
    let compare = "rsalab compare --bits 64 -e 3,257,263 --keys 2 --backend euclid,fraction,arazi";
    s.run(&format!("{compare} --plot x.PNG")).exits(2, "use the name x.svg");
    assert!(s.list(".").is_empty());

    s.ok(&format!("{compare} --plot x.svg"));
    let svg = String::from_utf8(s.read("x.svg")).unwrap();
    let (table, break_even) = svg.split_once("<g transform='translate(0 480)'>").unwrap();
    let lines = table.split("<polyline points='").skip(1);
    let points = Vec::from_iter(
        lines.map(|line| line.split('\'').next().unwrap().split_whitespace().count()),
    );
    // Each line has the three values of e, and its sample in the legend has two ends.
    assert_eq!(points, [3, 2].repeat(3));
    assert_in_order(table, &[">3<", ">10<", ">257<", ">263<"]);
    assert!(break_even.contains("Break-even of fraction and euclid"));
}

#[test]
#[ignore = "needs node"]
fn numbers_may_run_out_at_53_bits_but_not_before() {
    let s = Sandbox::empty();
    let source = "function bezout(a, b) { if (!b) return [a, 1, 0]; const [g, x, y] = bezout(b, a % b); return [g, y, x - Math.floor(a / b) * y]; }
        function usual(e, n) { const [g, x] = bezout(e, n); return g === 1 ? (x % n + n) % n : NaN; }
        function early(e, n) { return usual(e, n) + (n > 2 ** 40); }";
    s.write("a.js", source);
    with_plugin(&s, "check", "a.js:usual").exits(0, "wrong on some pairs of 53 bits");
    with_plugin(&s, "check", "a.js:early").exits(1, "takes Numbers");
}
