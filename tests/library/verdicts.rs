//! Every claim in a verdict, checked by brute force, for every small key: sound or not.

use num_integer::Integer;
use rsalab::Totient;
use rsalab::explain::Working;
use rsalab::present::answer::{self, Exercise, Marking};
use rsalab::present::keys;
use rsalab::solve::{Given, Solver};
use rsalab::textbook::{Alphabet, AnyKey, Coding, Half};

use crate::support::big;

fn power(b: u64, x: u64, n: u64) -> u64 {
    (0..x).fold(1 % n, |product, _| product * b % n)
}

fn given(n: u64, e: u64, d: Option<u64>) -> Given {
    let mut given = Given::default();
    (given.n, given.e, given.d) = (Some(n.into()), Some(e.into()), d.map(Into::into));
    given
}

/// The number that follows `words`, if the text has them.
fn after(text: &str, words: &str) -> Option<u64> {
    text.split_once(words)?.1.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

fn decrypt_and_mark(key: &AnyKey, c: u64, answer: u64) -> Marking {
    let (bases, quiet) = (&[c.into()], &mut Working::notices_only());
    let results = &key.decrypt(bases, None, quiet).unwrap().0;
    Exercise { key, half: Half::Private, bases, results, text: None }
        .mark(&[answer.to_string()], quiet)
        .unwrap()
}

#[test]
fn a_decryption_is_judged_truly_for_every_e_and_d() {
    // Products of two primes, and then a prime, three primes, a square and an even number.
    for n in [15, 21, 33, 35, 13, 30, 9, 16] {
        let phi = (1..n).filter(|m: &u64| m.gcd(&n) == 1).count() as u64;
        for (e, d) in (1..=phi + 1).flat_map(|e| (0..=phi + 1).map(move |d| (e, d))) {
            let undoes = |d| (0..n).all(|m| power(power(m, e, n), d, n) == m);
            let quiet = &mut Working::notices_only();
            let key =
                keys::from_numbers(&given(n, e, Some(d)), Half::Private, &Solver::new(), quiet);
            let key = key.unwrap().corrected();
            // With a wrong d, a few ciphertexts are enough: the verdict then rests on e alone.
            for c in (0..n).filter(|c| undoes(d) || (c + d) % 5 == 0) {
                let messages = Vec::from_iter((0..n).filter(|&m| power(m, e, n) == c));
                for answer in messages.iter().copied().chain([power(c, d, n), (c + e) % n]) {
                    let Marking { is_right, lines } = decrypt_and_mark(&key, c, answer);
                    let text = lines.join("\n");
                    let case = format!("n = {n}, e = {e}, d = {d}, c = {c}, {answer}:\n{text}");
                    assert_eq!(is_right, messages == [answer], "{case}");
                    let is_no_message = !messages.contains(&answer);
                    let fits_d_alone = is_no_message && !undoes(d) && answer == power(c, d, n);
                    let is_undecided = text.contains("cannot be judged: it is right for the d");
                    // If a square divides n, d can fail though it belongs with e.
                    assert!(is_undecided == fits_d_alone || fits_d_alone && [9, 16].contains(&n));
                    assert_eq!(text.contains("is wrong"), is_no_message && !is_undecided, "{case}");
                    assert_eq!(lines[0].contains("has a fault"), !undoes(d), "{case}");
                    let is_legal = e.gcd(&phi) == 1;
                    assert_eq!(text.contains("there is no d"), !is_legal, "{case}");
                    let claims = [
                        after(&text, "share a factor, ")
                            .map(|it| it > 1 && e.is_multiple_of(it) && phi.is_multiple_of(it)),
                        after(&text, "and d = ").map(undoes),
                        after(&text, "The right answer is ").map(|right| messages == [right]),
                        text.contains("one of several").then_some(messages.len() > 1),
                        text.contains("the d that was given").then_some(answer == power(c, d, n)),
                    ];
                    assert!(claims.into_iter().flatten().all(|holds| holds), "{case}");
                }
            }
        }
    }
}

#[test]
fn a_root_is_the_message_only_if_no_other_message_gives_it() {
    for (n, e) in (9..400).step_by(2).flat_map(|n| [(n, 3), (n, 5)]) {
        for m in (0..).take_while(|m: &u64| m.pow(e as u32) < n) {
            let (c, notices) = (m.pow(e as u32), &mut Working::notices_only());
            let count = (0..n).filter(|&other| power(other, e, n) == c).count() as u64;
            let key = keys::to_decrypt(
                &given(n, e, None),
                |key| key.roots(&[c.into()]),
                &Solver::new(),
                notices,
            );
            let Ok(key) = key.inspect_err(|refusal| {
                let text = refusal.to_string();
                assert!(
                    text.contains("there is no d")
                        && after(&text, "; ").is_none_or(|it| it == count),
                    "{text}"
                );
            }) else {
                continue;
            };
            assert_eq!(key.decrypt(&[c.into()], None, notices).unwrap().0, [big(m.into())]);
            let is_sure = format!("{:?}", notices.notices()).contains("root is the message");
            assert!(count == 1 || !is_sure, "{n}, {e}, {c}");
            assert_eq!(
                decrypt_and_mark(&key.corrected(), c, m).is_right,
                count == 1,
                "{n}, {e}, {c}"
            );
        }
    }
}

#[test]
fn a_d_is_judged_truly_in_each_totient() {
    for (p, q) in [(3u64, 11u64), (5, 7), (7, 13), (11, 17)] {
        let (phi, lambda) = ((p - 1) * (q - 1), (p - 1).lcm(&(q - 1)));
        for e in (3..phi).filter(|e| e.gcd(&phi) == 1) {
            let key = rsalab::KeyGen::new().exponent(e).derive(&p.into(), &q.into()).unwrap().key;
            for (meant, t) in
                [(None, phi), (Some(Totient::Phi), phi), (Some(Totient::Lambda), lambda)]
            {
                let mut slips = std::collections::HashMap::new();
                for d in 1..2 * phi {
                    let Marking { is_right, lines } =
                        answer::private_exponent(&key, &d.into(), meant);
                    let text = lines.join("\n");
                    let is_inverse = |d: u64, t: u64| d < t && e * d % t == 1;
                    let claims = [
                        Some(is_right == (e * d % lambda == 1) && lines.len() <= 3),
                        text.contains("not reduced modulo φ")
                            .then_some(d > phi && e * d % phi == 1),
                        text.contains("not reduced modulo λ").then_some(d > lambda),
                        text.contains("other totient, φ")
                            .then_some(is_inverse(d, phi) && !is_inverse(d, t)),
                        text.contains("other totient, λ")
                            .then_some(is_inverse(d, lambda) && !is_inverse(d, t)),
                        text.contains("But modulo φ").then_some(e * d % phi != 1),
                        (text == "Your d is right.").then_some(
                            is_inverse(d, t) || meant.is_none() && is_inverse(d, lambda),
                        ),
                        after(&text, "the inverse is ").map(|it| is_inverse(it, phi)),
                        after(&text, "With φ, it is usually written ")
                            .map(|it| is_inverse(it, phi)),
                        after(&text, "With λ, it is usually written ")
                            .map(|it| is_inverse(it, lambda)),
                        after(&text, "With λ, it is ").map(|it| is_inverse(it, lambda)),
                        after(&text, "The right answer is d = ").map(|it| is_inverse(it, t)),
                        after(&text, &format!("{e}·{d} mod {t} = "))
                            .map(|it| it == e * d % t && it != 1),
                    ];
                    assert!(
                        claims.into_iter().flatten().all(|holds| holds),
                        "{p}, {q}, {e}, {d}: {text}"
                    );
                    if let Some((_, slip)) = text.split_once("slip is ").filter(|_| d < t) {
                        *slips
                            .entry(
                                slip[..8].to_owned() + &slip[9..12].replace(char::is_numeric, ""),
                            )
                            .or_insert(0) += 1;
                    }
                }
                assert!(slips.values().all(|count| 10 * count <= t), "{p}, {q}, {e}: {slips:?}");
            }
        }
    }
}

#[test]
fn text_is_compared_as_it_would_be_coded() {
    let quiet = &mut Working::notices_only();
    let key =
        &keys::from_numbers(&given(2537, 13, Some(937)), Half::Private, &Solver::new(), quiet)
            .unwrap();
    for (alphabet, message, answer, verdict) in [
        (Alphabet::A0, "GREETINGS", "greetings", "right, apart from the filler X."),
        (Alphabet::A0, "GREETINGS", "GREETINGSX", "is right."),
        (Alphabet::A0, "HELP", "HE LP ", "is right."),
        (Alphabet::A0, "HELP", "HEL", "is wrong"),
        (Alphabet::A0, "HELP", "HELPX", "is wrong"),
        (Alphabet::A1, "HELP", "HE LP", "is wrong"),
        (Alphabet::A1, "A B", "a b", "is right."),
        (Alphabet::Bytes, "HELP", "help", "is wrong"),
    ] {
        let coding = Coding::new(alphabet);
        let bases = &key.encrypt(rsalab::textbook::Message::Text(message, coding), quiet).unwrap();
        let (results, text) = key.decrypt(bases, Some(&coding), quiet).unwrap();
        let text = text.as_deref().map(|text| (text, &coding));
        let marking = Exercise { key, half: Half::Private, bases, results: &results, text }
            .mark(&[answer.into()], quiet)
            .unwrap();
        assert!(
            marking.lines[0].contains(verdict) && marking.is_right != verdict.contains("wrong"),
            "{answer}"
        );
    }
}

#[test]
fn every_small_exercise_with_the_prime_two_is_solved_and_marked() {
    for q in [3u64, 5, 7, 11, 13, 17, 19, 23] {
        for e in (3..2 * q + 6).filter(|e| e.gcd(&(q - 1)) == 1) {
            let mut given = Given::default();
            (given.p, given.q, given.e) = (Some(big(2)), Some(q.into()), Some(e.into()));
            for answer in 0..q {
                let working = &mut Working::new(30);
                let done =
                    keys::exercise(&Solver::new(), &given, Some(&answer.into()), false, working)
                        .unwrap();
                assert!(!done.fits_a_file());
                assert_eq!(done.marking.unwrap().is_right, e * answer % (q - 1) == 1, "{q} {e}");
                let m = big(answer.into());
                let c = done.solved.key.public_key().encrypt_int(&m).unwrap();
                assert_eq!(c, power(answer, e, 2 * q).into());
                assert_eq!(done.solved.key.decrypt_int(&c).unwrap(), m);
            }
        }
    }
}
