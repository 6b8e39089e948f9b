//! `--answer`, and numbers as people paste them.

use crate::sandbox::{Run, Sandbox, assert_in_order};

/// Runs `rsalab`, with quotes read as a shell would read them.
fn run(line: &str) -> Run {
    let words = shlex::split(line).unwrap();
    Sandbox::empty().spawn("rsalab", &Vec::from_iter(words.iter().map(String::as_str)), b"")
}

#[test]
fn an_answer_is_marked_and_the_right_result_is_still_written() {
    let encrypt = "encrypt -n 3233 -e 17 --int 65 --answer";
    for (line, code, verdict, result) in [
        ("inverse 17 3120 --answer 2753", 0, "2753 is right.", "2753"),
        ("inverse 17 3120 --answer -367", 0, "usually written 2753", "2753"),
        ("inverse 17 3120 --answer d=367", 1, "−367 gives", "2753"),
        ("power 65 17 3233 --answer 6023", 0, "not reduced", "2790"),
        ("power 65 17 3233 --answer 5", 1, "The right answer is 2790.\n", "2790"),
        (&format!("{encrypt} 887"), 1, "floating point", "2790"),
        (&format!("{encrypt} 1643"), 1, "64-bit integer", "2790"),
        (&format!("{encrypt} 80"), 1, "exclusive or", "2790"),
        (&format!("{encrypt} 1105"), 1, "multiplying", "2790"),
        (&format!("{encrypt} 2790 1"), 1, "wrong in length", "2790"),
        ("sign -n 2537 -d 937 --int 981 --answer 704", 0, "is right", "704"),
        (
            "decrypt -n 2537 -d 937 --int 2081 2182 --answer 1819 7",
            1,
            "Block 1: 1819 is right.\nBlock 2: 7 is wrong",
            "1819 1415",
        ),
        (
            "decrypt -n 2537 -d 937 --int 0981 0461 --alphabet a0 --answer help",
            0,
            "is right",
            "HELP",
        ),
        (
            "decrypt -n 2537 -d 937 --int 0981 0461 --alphabet a0 --answer HELM",
            1,
            "character 4",
            "HELP",
        ),
    ] {
        assert_eq!(run(line).exits(code, verdict).stdout().trim_end(), result, "{line}");
    }
}

#[test]
fn a_d_is_marked_in_the_totient_of_the_student() {
    let wrong = run("derive -p 11 -q 19 -e 7 -d 30 --totient phi").exits(1, "").stderr();
    assert_in_order(&wrong, &["7·30 mod 180 = 30", "modulo n = 209", "d = 103"]);
    assert!(!wrong.contains('λ'), "{wrong}");
    let key = "derive -p 61 -q 53 -e 17 --totient phi";
    let explained = run(&format!("{key} -d 367 --explain")).exits(1, "").stderr();
    assert_in_order(&explained, &["d = 2753", "−367", "right working", "= 2753, after 8 steps"]);
    run(&format!("{key} -d 413")).exits(0, "belongs to the other totient");
    run(&format!("{key} -d 5873")).exits(0, "not reduced");
}

#[test]
fn the_exercise_is_judged_before_the_answer() {
    for (line, code, said, result) in [
        (
            "decrypt -n 91 -e 3 --int 8 --answer 15",
            1,
            "no d; 9 different messages encrypt to 8",
            "",
        ),
        ("decrypt -n 35 -e 3 --int 1 --alphabet a0", 1, "there is no d", ""),
        ("decrypt -n 3*7*(2**127-1)*(2**521-1) -e 3 --int 8", 0, "one solution", "2"),
        (
            "decrypt -n 3233 -e 17 -d 367 --int 2790 --answer 65",
            0,
            "would.\nYour answer 65 is right",
            "65",
        ),
        ("decrypt -n 407 -e 17 -d 24 --int 58 --answer 158", 1, "the d that was given", "104"),
        ("decrypt -n 91 -e 59 -d 11 --int 58 --answer 16", 1, "modulo φ", "11"),
        ("encrypt -n 91 -e 3 --int 2 --answer 8", 0, "no d.\nYour answer 8 is right", "8"),
    ] {
        assert_eq!(run(line).exits(code, said).stdout().trim_end(), result, "{line}");
    }
    let s = Sandbox::empty();
    s.ok("rsalab derive -n 91 -e 3 --public -o k");
    s.run("rsalab decrypt -k k --int 8").exits(1, "there is no d");
}

#[test]
fn a_wrong_d_gets_three_short_lines() {
    for flag in ["-d", "--answer"] {
        let said = run(&format!("derive -p 61 -q 53 -e 17 {flag} 367")).exits(1, "").stderr();
        let lines = Vec::from_iter(said.lines().take(3));
        for (line, words) in lines.iter().zip(["is wrong", "minus sign", "−367 + 3120 = 2753"]) {
            assert!(line.contains(words) && line.chars().count() < 120, "{said}");
        }
    }
    run("derive -p 61 -q 53 -e 17 --answer 413").exits(0, "Your d is right.");
    run("derive -p 11 -q 17 -e 7 -d 103 --totient phi").exits(0, "modulo φ, the inverse is 23");
    run("derive --phi 3120 -e 17").exits(2, "run: rsalab inverse 17 3120");
}

#[test]
fn a_verdict_is_visible_in_latex() {
    for call in
        ["inverse 7 60 --answer 17", "power 3 9 53 --answer 1", "derive -p 5 -q 11 -e 3 -d 2"]
    {
        let latex = run(&format!("{call} --explain --style latex")).exits(1, "").stderr();
        assert!(
            latex.lines().any(|line| line.starts_with("Your") && line.contains("is wrong")),
            "{latex}"
        );
    }
}

#[test]
fn a_pair_with_no_inverse_still_gets_bezouts_coefficients() {
    run("inverse 9412 2880 --explain").exits(1, "9412·97 + 2880·(−317) = 4");
    run("inverse -12 6 --explain").exits(1, "(−12)·0 + 6·1 = 6");
}

#[test]
fn verify_names_every_signature_that_fails() {
    let verdict =
        run("verify -n 2773 -e 17 --int 99 100 101 --signature 1,1605,2").exits(1, "").stderr();
    assert_in_order(&verdict, &["block 1", "block 3"]);
    assert!(!verdict.contains("block 2"));
}

#[test]
fn remarks_on_a_toy_key_pair_each_e_with_its_d() {
    run("decrypt -n 2537 -e 5 --int 504").exits(0, "d = 731; φ(n) = 2436 gives d = 1949");
    run("derive -p 13 -q 31 -d 7").exits(0, "(43, 67) and (103, 7)");
    run("derive -p 7 -q 11 -e 67 --totient phi").exits(0, "above φ(n) = 60, so it acts as 7");
    run("derive -p 41 -q 31 -e 857 --totient phi --explain").exits(0, "by hand; --backend euclid");

    let working = run("derive -p 11 -q 13 --totient phi --explain --full").stderr();
    let pair = |line: &str| {
        let (e, d) = line.trim().split_once(' ')?;
        Some((e.parse::<u32>().ok()?, d.trim().parse::<u32>().ok()?))
    };
    let pairs: Vec<_> = working.lines().filter_map(pair).collect();
    assert!(pairs.len() == 31 && pairs.iter().all(|(e, d)| e * d % 120 == 1), "{working}");
}

#[test]
fn an_exact_power_is_decrypted_by_its_root() {
    let root = run("decrypt -n 2**2047+1919 -e 3 --int (2**200+1)**3").exits(0, "e-th root");
    assert_eq!(root.stdout().trim_end(), ((rsalab::BigUint::from(1u8) << 200u8) + 1u8).to_string());
}

#[test]
fn a_small_factor_is_tried_before_a_given_d() {
    run("derive -n 3*(2**4094+7) -d 5**1763+1").exits(1, "n has a factor, 3");
}

#[test]
fn a_number_with_two_readings_gets_a_note() {
    for (line, note, result) in [
        ("decrypt -n 2537 -d 937 --int '2,081 2,182'", "2081, 2182", "1819 1415"),
        ("encrypt -n '3233 17' -e 17 --int 65", "one number, 323317", "46510"),
        ("encrypt -n 14351 -e 17 --int 12:34", "4660", "3709"),
        ("encrypt -n 2**61-1 -e 1 --int '39 25736 57380'", "list of 3 numbers", "39 25736 57380"),
        ("power 1,000 1 7777", "one number, 1000", "1000"),
    ] {
        assert_eq!(run(line).exits(0, note).stdout().trim_end(), result, "{line}");
    }
}

#[test]
fn pasted_numbers_are_read_in_silence_where_they_have_one_reading() {
    for list in ["{65, 66}", "[65 66]", "(65,66)", "65;66", "65，66", "m=65, 66"] {
        let run = run(&format!("encrypt -n 3233 -e e=17 --int '{list}'")).exits(0, "");
        assert_eq!((run.stdout().trim_end(), &*run.stderr()), ("2790 524", ""), "{list}");
    }
    assert_eq!(run("inverse –11 26").stdout().trim_end(), "7");
    assert_eq!(run("power 2¹⁶+1 1 99999").stdout().trim_end(), "65537");
}

#[test]
fn a_refusal_names_the_item_and_the_character() {
    run("encrypt -n 3233 -e 65.537 --int 65").exits(2, "the character '.'");
    run("encrypt -n 3233 -e d=17 --int 65").exits(2, "labelled \"d=\"");
    let refusal = run("encrypt -n 3233 -e 17 --int '65 6x6'").exits(2, "").stderr();
    assert_in_order(&refusal, &["item 2", "6x6", "'x'"]);
}

#[test]
fn an_answer_that_is_right_for_only_some_of_the_numbers_cannot_be_judged() {
    for line in [
        "decrypt -n 2537 -e 79 -d 937 --int 2081 --answer 1819",
        "decrypt -n 2537 -e 3 -d 937 --int 2081 --answer 1819",
        "decrypt -n 2537 -e 79 -d 937 --int 0981 0461 --alphabet a0 --answer HELP",
        "sign -n 2537 -e 79 -d 937 --int 981 --answer 704",
        "encrypt -n 2537 -e 79 -d 937 --int 1819 --answer 2081",
        "derive -p 13 -q 31 -e 17 -d 7 --answer 103",
        "derive -p 13 -q 31 -e 3 -d 7 --answer 103",
    ] {
        let said = run(line).exits(1, "cannot be judged").stderr();
        assert!(said.contains("leave e out") && !said.contains("is wrong"), "{line}: {said}");
    }
    run("decrypt -n 2537 -e 79 -d 937 --int 2081 --answer 1820").exits(1, "1820 is wrong");
    run("derive -p 13 -q 31 -e 17 -d 7 --answer 104").exits(1, "104 is wrong");
}

#[test]
fn text_is_compared_as_text_and_an_unreadable_answer_keeps_the_result() {
    let hello = "decrypt -n 3233 -d 413 --int 3000 1313 745 745 2185 --answer";
    for (answer, code, said) in [
        ("Hello", 0, "\"Hello\" is right"),
        ("Hallo", 1, "at character 2"),
        ("72x", 2, "not a usable number"),
    ] {
        let run = run(&format!("{hello} {answer}")).exits(code, said);
        assert_eq!(run.stdout(), "72 101 108 108 111\n");
    }
    run("decrypt -n 2537 -d 937 --int 0981 0461 --answer HELP").exits(0, "with A = 00");
    let run = run("encrypt -n 3233 -e 17 --int 65 --answer x").exits(2, "not a usable number");
    assert_eq!(run.stdout(), "2790\n");
}

#[test]
fn a_prime_may_be_two_except_in_a_key_file() {
    for (line, result) in [
        ("derive -p 2 -q 7 -e 5 --explain", "5\n"),
        ("derive -n 14 -e 5", "5\n"),
        ("encrypt -p 2 -q 7 -e 5 --int 2", "4\n"),
        ("decrypt -n 14 -e 5 --int 4 --explain", "2\n"),
    ] {
        assert_eq!(run(line).exits(0, "one prime is 2").stdout(), result, "{line}");
    }
    for flags in ["-o key.pem", "--public", "--format jwk"] {
        run(&format!("derive -p 2 -q 7 -e 5 {flags}")).exits(1, "a key file needs odd primes");
    }
}
