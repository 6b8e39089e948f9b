//! Programs as backends. Those here are shell scripts, so that the tests need only Rust.

use crate::sandbox::{Run, Sandbox, assert_in_order, repository};

/// Extended Euclid, for numbers that fit the shell's arithmetic. `ANSWER` is what it prints.
const EUCLID: &str = r#"
while read e n; do
    g=$n u=$e i=0 v=1 steps=0
    while [ $u != 0 ]; do
        q=$((g / u)) t=$((g % u)) g=$u u=$t t=$((i - q * v)) i=$v v=$t steps=$((steps + 1))
    done
    if [ $g = 1 ]; then echo ANSWER; else echo none; fi
done"#;
const RIGHT: &str = "$(((i + n) % n)) $steps";

/// A search for k. Its time rises with the answer, and it never says `skip` for a long e.
const SEARCH: &str = r#"
while read e n; do
    [ ${#n} -lt 19 ] || { echo skip; continue; }
    k=1 f=$((n % e)) && rest=$(((1 + f) % e))
    while [ $rest != 0 ] && [ GO_ON ]; do k=$((k + 1)) rest=$(((rest + f) % e)); done
    if [ $rest = 0 ]; then echo $((k * (n / e) + (k * f + 1) / e)); else echo none; fi
done"#;

/// Euclid's algorithm, which first runs `before` and then skips what the shell cannot hold.
pub(crate) fn euclid_after(before: &str) -> String {
    let start = format!("do\n{before}\n[ ${{#n}} -lt 19 ] || {{ echo skip; continue; }}\n");
    EUCLID.replacen("do\n", &start, 1).replace("ANSWER", RIGHT)
}

/// Silence counts after two seconds here, so that the tests need not wait for ten.
pub(crate) fn with_script(s: &Sandbox, script: &str, line: &str) -> Run {
    s.write("my plugin", format!("echo $$ >> pids\n{script}"));
    let words = ["RSALAB_PATIENCE=2", "rsalab"].into_iter().chain(line.split(' '));
    s.spawn("env", &Vec::from_iter(words.chain(["--plugin", "sh 'my plugin'"])), b"")
}

/// Runs the cases at once, each in its own directory. This is for cases that mostly wait.
pub(crate) fn side_by_side<T: Send, const N: usize>(
    cases: [T; N],
    test: impl Fn(Sandbox, T) + Sync,
) {
    std::thread::scope(|scope| {
        for case in cases {
            scope.spawn(|| test(Sandbox::empty(), case));
        }
    });
}

#[track_caller]
fn assert_ended(s: &Sandbox) {
    // Whoever adopts an orphan may be slow to collect it, so a zombie counts as ended.
    s.shell("for pid in $(cat pids); do while ps -o stat= -p $pid | grep -qv Z; do sleep 0.1; done; done; rm pids").exits(0, "");
}

#[test]
fn a_program_serves_wherever_a_backend_does() {
    let (s, script) = (Sandbox::empty(), EUCLID.replace("ANSWER", RIGHT));
    let run = |line| with_script(&s, &script, line).exits(0, "");
    let answer = run("inverse 7 60 --json").json();
    assert_eq!(
        [&answer["backend"], &answer["inverse"], &answer["steps"].to_string().into()],
        ["plugin", "43", "4"]
    );
    assert_eq!(
        run("keygen --bits 48 --seed x").bytes(),
        s.ok("rsalab keygen --bits 48 --seed x").bytes()
    );
    run("derive -p 61 -q 53 --explain").exits(0, "backend plugin");
    assert_in_order(
        &run("roundtrip --bits 40 --backend euclid").stdout(),
        &["euclid", "plugin   passed"],
    );
    assert_ended(&s);
    let timed = run("compare --bits 48 -e 17 --keys 3 --backend euclid").exits(0, "the pipe");
    assert_in_order(&timed.stdout(), &["euclid", "plugin", "≤ "]);
    assert_eq!(
        s.read("pids").iter().filter(|&&byte| byte == b'\n').count(),
        1,
        "it is started once"
    );
}

#[test]
fn a_wrong_answer_is_named_for_what_it_is() {
    let s = Sandbox::empty();
    for (answer, fault) in [
        ("$i", "\"-17\" is negative"),
        ("$((i + 2 * n))", "not reduced"),
        ("none", "coprime"),
        ("5", "not the d"),
        ("5", "it answered 5, and the inverse is 43"),
        ("-5", "not the d"),
    ] {
        with_script(&s, &EUCLID.replace("ANSWER", answer), "inverse 7 60").exits(1, fault);
    }
    with_script(&s, "read line; echo -1", "inverse 6 60").exits(1, "share a factor; answer `none`");
    let wrong =
        with_script(&s, &EUCLID.replace("ANSWER", "1"), "roundtrip --bits 40 --backend euclid");
    assert_in_order(&wrong.exits(1, "failed").stdout(), &["plugin", "decryption"]);
    let result = with_script(&s, &EUCLID.replace("ANSWER", "$i"), "check --backend euclid --json")
        .exits(1, "")
        .json();
    assert_eq!(
        result["results"][1]["counterexample"],
        serde_json::json!({ "e": "2", "n": "3", "got": "-1", "expected": "2" })
    );
}

#[test]
fn a_program_that_misbehaves_is_reported_and_ended() {
    let cases = [
        (
            "echo oops >&2; exit 3",
            "oops\nerror: plugin: it ended without answering (exit status: 3)",
        ),
        ("sleep 600 & echo $! >> pids; echo 'Enter e:'; wait", "it said \"Enter e:\""),
        ("exec yes 1", "flooded"),
        ("yes | tr -d '\\n'", "flooded"),
        ("trap '' TERM; exec sleep 600", "no answer in 2 seconds after it was started"),
        ("cat > /dev/null; echo 43", "flush"),
    ];
    side_by_side(cases, |s, (script, fault)| {
        let advice = with_script(&s, script, "inverse 7 60").exits(1, fault).stderr();
        assert_eq!(advice.contains("flush"), fault == "flush", "{advice}");
        assert_ended(&s);
    });
    let s = Sandbox::empty();
    s.run("rsalab inverse 7 60 --plugin ./missing").exits(1, "cannot be started");
    s.run("rsalab inverse 7 60 --plugin '").exits(2, "quotes");
}

#[test]
fn a_signal_ends_the_program_too_unless_it_is_ignored() {
    let s = Sandbox::empty();
    s.write(
        "slow",
        "echo $$ >> pids; read line; [ $(wc -l < pids) = 2 ] && echo 43 || exec sleep 600",
    );
    let signalled = |signal| {
        s.shell(&format!(
            "trap '' HUP; rsalab inverse 7 60 --plugin 'sh slow' & until [ -s pids ]; do sleep 0.05; done; sleep 0.2; kill -{signal} $!; wait $!"
        ))
    };
    signalled("TERM").exits(143, "");
    assert_ended(&s);
    assert_eq!(signalled("HUP").exits(0, "").stdout(), "43\n");
    assert_ended(&s);
}

#[test]
#[ignore = "needs python3"]
fn the_python_example_passes_the_check_and_derives_a_real_key() {
    let s = Sandbox::new();
    s.write("plugin.py", std::fs::read(repository("examples/plugin.py")).unwrap());
    let run =
        |line: &str| s.shell(&format!("rsalab {line} --plugin 'python3 plugin.py'")).exits(0, "");
    assert_eq!(run("check --backend euclid --json").json()["results"][1]["status"], "passed");
    assert_eq!(run("keygen -e 65537 --seed rsalab-demo-65537").bytes(), s.read("key.pem"));
}

#[test]
fn a_failure_on_the_spread_shows_its_key_and_a_lost_message() {
    let s = Sandbox::empty();
    let small_only =
        EUCLID.replacen("do\n", "do\n[ ${#n} -lt 9 ] || { echo skip; continue; }\n", 1);
    let run = |answer, flags| {
        let line = format!("roundtrip --backend euclid{flags}");
        with_script(&s, &small_only.replace("ANSWER", answer), &line)
    };
    let passed = run(RIGHT, " --json").exits(0, "").json()["results"][1].take();
    assert!(passed["keys"].as_u64() > Some(100) && passed["declined"].as_u64() > Some(100));
    assert_in_order(
        &run("${i#-}", "").exits(1, "a backend failed").stdout(),
        &[
            "plugin failed on p = 11, q = 13, e = 7, with φ(n) = 120:\n",
            "  it gave d = 17, and the right d is 103\n",
            "  the message 2 encrypts to 128, which its d decrypts to 72\n",
        ],
    );
    let example = run("${i#-}", " --json").json()["results"][1]["counterexample"].take();
    assert_eq!(
        ["p", "q", "e", "totient", "got", "expected"].map(|name| &example[name]),
        ["11", "13", "7", "phi", "17", "103"]
    );
}

#[test]
fn a_failure_on_a_key_file_shows_none_of_its_private_numbers() {
    let (s, script) = (Sandbox::new(), "while read line; do echo 5; done");
    let run = with_script(&s, script, "roundtrip --key key.pem --backend euclid --json");
    assert!(run.exits(1, "weaker").json()["results"][1]["counterexample"].is_null());
}

#[test]
fn a_search_that_is_too_slow_for_a_long_e_has_declined() {
    let (s, script) = (Sandbox::empty(), SEARCH.replace("GO_ON", "$k != $e"));
    let run = |line| with_script(&s, &script, line).exits(0, "");
    let result =
        run("roundtrip --backend plugin --max-steps 300 --json").json()["results"][0].take();
    // It is still given a long e where the search is short.
    assert!(
        result["longest_e_bits"].as_u64() > Some(50) && result["declined"].as_u64() > Some(100)
    );
    let rows =
        run("compare --bits 56 -e 17,2^50+55 --keys 1 --backend plugin --json").json()["rows"]
            .take();
    assert_eq!([&rows[0]["status"], &rows[1]["status"]], ["passed", "skipped"]);
}

#[test]
fn an_endless_loop_fails_with_its_pair() {
    let on_a_long_e = (
        euclid_after("[ $e != 4294967311 ] || exec sleep 600"),
        "roundtrip",
        &["e = 4294967311", "no answer in 2 seconds", "inverse 4294967311 "][..],
    );
    let without_an_inverse = (
        SEARCH.replace("GO_ON", "always"),
        "check",
        &["for e = 2 and n = 4, there is no inverse, but it gave no answer"][..],
    );
    side_by_side([on_a_long_e, without_an_inverse], |s, (script, command, shown)| {
        let run = with_script(&s, &script, &format!("{command} --backend plugin"));
        assert_in_order(&run.exits(1, "failed").stdout(), shown);
    });
}

#[test]
fn a_program_that_answers_too_little_does_not_pass() {
    let s = Sandbox::empty();
    for (condition, code, status) in
        [("$e-$n = 7-120", 1, "skipped"), ("$e = 0", 1, "skipped"), ("$e = 3", 0, "passed")]
    {
        let script = euclid_after(&format!("[ {condition} ] || {{ echo skip; continue; }}"));
        let run = with_script(&s, &script, "roundtrip --backend euclid").exits(code, "Not covered");
        assert_in_order(&run.stdout(), &[&format!("plugin   {status}"), "Declined: "]);
        assert_eq!(run.stderr().contains("run: rsalab check"), code == 0);
    }
}

#[test]
fn the_commands_in_a_report_can_be_run() {
    let s = Sandbox::empty();
    let script = euclid_after("[ $e-$n != 101-259 ] || { echo 5; continue; }");
    let command =
        |text: String| text.split("run: ").nth(1).unwrap().lines().next().unwrap().to_owned();
    let check =
        command(with_script(&s, &script, "roundtrip --backend plugin").exits(0, "").stderr());
    let report =
        s.shell(&format!("{check} --seconds 600 --seed 'a b'")).exits(1, "more pairs").stdout();
    assert_in_order(&report, &["for e = 101 and n = 259, it answered 5", "with --seed 'a b'"]);
    s.shell(&command(report)).exits(1, "it answered 5, and the inverse is 159");
}

#[test]
fn only_a_program_that_times_itself_is_ranked() {
    let s = Sandbox::empty();
    s.write("silent", euclid_after(""));
    s.write("timed", EUCLID.replace("ANSWER", &format!("{RIGHT} ns=0.${{RSALAB_TIMING}}25")));
    let run = |command: &str| {
        let plugins = "--backend euclid,a,b --plugin 'a=sh timed' --plugin 'b=sh silent'";
        s.shell(&format!("rsalab {command} --bits 48 -e 17 {plugins}")).exits(0, "ns=T")
    };
    let compared = run("compare --keys 2 --json --plot p.svg").exits(0, "e = 17: a (0.12 ns*)");
    let rows = compared.json()["rows"].take();
    let fields =
        |row: usize| ["self_timed", "ranked"].map(|name| rows[row][name].as_bool().unwrap());
    assert_eq!([0, 1, 2].map(fields), [[false, true], [true, true], [false, false]]);
    assert!(
        rows[1]["ratio"] == 1.0
            && ["ratio", "median_ns", "pipe_ns"].iter().all(|it| rows[2][it].is_number())
    );
    let plot = String::from_utf8(s.read("p.svg")).unwrap();
    assert!(plot.contains(">a*<") && !plot.contains(">b") && !compared.stderr().contains("(b at"));
    let rows = run("leakage --json").json()["rows"].take();
    assert!(rows[1]["t"] == 0.0 && rows[1]["self_timed"] == true && rows[2]["leaks"].is_null());
}

#[test]
#[ignore = "needs a C compiler, GMP, OpenSSL, Java, Node and Python"]
fn each_example_passes_the_check_and_times_itself() {
    let (s, folder) = (Sandbox::empty(), repository("examples/plugins"));
    s.shell(&format!("mkdir examples; cp -r '{}' examples", folder.display())).exits(0, "");
    for file in ["gmp.c", "openssl.c", "Java.java", "node.js", "python.py"] {
        let source = String::from_utf8(s.read(&format!("examples/plugins/{file}"))).unwrap();
        let command = source.lines().find(|line| line.contains("rsalab check")).unwrap();
        let command = command.trim_start_matches(['/', '#', ' ']);
        assert!(s.shell(command).exits(0, "").stdout().contains("passed"), "{file}");
        let timed = command.replace("check", "compare --bits 256 -e 17 --keys 1 --json");
        assert_eq!(s.shell(&timed).exits(0, "").json()["rows"][0]["self_timed"], true, "{file}");
    }
}

#[test]
fn programs_have_names_and_can_run_alone() {
    let s = Sandbox::empty();
    s.write("x", euclid_after(""));
    s.write("old=style", format!("#!/bin/sh\n{}", euclid_after("")));
    let run = |flags: &str| s.shell(&format!("rsalab roundtrip --bits 24 --json {flags}"));
    for (list, expected) in
        [("euclid", "euclid a plugin"), ("plugin,euclid,A", "plugin euclid a"), ("a", "a")]
    {
        let results =
            run(&format!("--backend {list} --plugin 'a=sh x' --plugin 'sh x k=1'")).json();
        let names =
            results["results"].as_array().unwrap().iter().map(|it| it["backend"].as_str().unwrap());
        assert_eq!(Vec::from_iter(names).join(" "), expected);
    }
    run("--plugin 'sh x' --plugin 'sh x'").exits(2, "two plug-ins are called plugin");
    run("--plugin 'Euclid=sh x'").exits(2, "built-in");
    run("--plugin 'a=sh x' --backend b").exits(2, "joye-paillier, a");
    s.shell("chmod +x old=style; PATH=$PATH:. rsalab inverse 7 60 --plugin old=style")
        .exits(0, "is a file");
}

#[test]
#[ignore = "needs python3 and ../shared/cases"]
fn the_shared_cases_get_their_verdicts() {
    let s = Sandbox::empty();
    s.write("backends.py", std::fs::read(repository("../shared/cases/backends.py")).unwrap());
    for (name, command, code, shown) in [
        ("lehmer-loop", "roundtrip", 1, "no answer in 10 seconds"),
        ("one-key", "check", 1, "skipped"),
        ("nothing", "check", 1, "skipped"),
        ("quotient", "check", 1, "it ended without answering"),
        ("unreduced", "check --seconds 600", 1, "is not reduced"),
        ("plain", "check", 0, "16384 bits"),
        ("search", "roundtrip", 0, "passed"),
        ("search", "check", 0, "passed"),
        ("euler", "roundtrip", 0, "passed"),
        ("subtract", "check", 0, "passed"),
        ("exits", "roundtrip", 1, "it ended without answering"),
        ("stale", "compare -e 17 --seed a", 1, "failed"),
        ("nothing", "compare", 1, "skipped"),
        ("long-operand", "check --all-operands", 1, "n = 7, it answered 5, but the inverse is 3"),
        ("negative-operand", "check --all-operands", 1, "for e = -"),
    ] {
        let line =
            format!("rsalab {command} --backend plugin --plugin 'python3 backends.py {name}'");
        let report = s.shell(&line).exits(code, "").stdout();
        assert!(report.contains(shown), "{name}: {report}");
    }
}

#[test]
#[ignore = "needs python3"]
fn each_faulty_program_fails_the_round_trip_and_the_check() {
    let s = Sandbox::empty();
    s.write("faulty.py", std::fs::read(repository("tests/cli/cases/faulty_backend.py")).unwrap());
    for bug in ["sign", "short-loop", "counter", "float", "prime-e", "buffer"] {
        let run = |command| {
            s.shell(&format!(
                "rsalab {command} --backend euclid --plugin 'python3 faulty.py {bug}'"
            ))
        };
        assert!(
            run("roundtrip").exits(1, "").stdout().contains("which its d decrypts to"),
            "{bug}"
        );
        assert!(run("check").exits(1, "").stdout().contains("it answered"), "{bug}");
    }
}

#[test]
#[ignore = "needs python3"]
fn the_check_catches_a_sample_of_mutants() {
    let script = repository("tests/cli/mutants/score.py");
    let run = Sandbox::empty().spawn("python3", &[script.to_str().unwrap(), "8"], b"").exits(0, "");
    assert_eq!(run.stdout().matches(" 0 survived").count(), 4);
}
