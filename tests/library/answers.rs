//! Marking an answer. Each slip is worked out again here, in machine integers.

use std::collections::BTreeSet;

use num_integer::Integer;
use rsalab::Totient;
use rsalab::explain::Working;
use rsalab::present::answer;
use rsalab::solve::{Given, Solver};
use rsalab::textbook::Half;

use crate::support::*;

const PRIMES: [i64; 7] = [3, 5, 7, 11, 13, 17, 19];

/// Every p, q, e and d with these primes, and with e and d below φ.
fn small_keys() -> impl Iterator<Item = [i64; 4]> {
    let pairs = PRIMES.into_iter().flat_map(|p| PRIMES.map(|q| (p, q))).filter(|(p, q)| p < q);
    pairs.flat_map(|(p, q)| {
        let phi = (p - 1) * (q - 1);
        (3..phi).filter_map(move |e| Some([p, q, e, inverse(e, phi)?]))
    })
}

fn inverse(e: i64, t: i64) -> Option<i64> {
    (1..t).find(|d| e * d % t == 1)
}

fn power(b: i64, x: i64, n: i64) -> i64 {
    (0..x).fold(1, |product, _| product * b % n)
}

fn given([p, q, e, d]: [i64; 4]) -> Given {
    let mut given = Given::default();
    [given.p, given.q, given.e] = [p, q, e].map(|number| Some(big(number as u128)));
    given.d = Some(d.into());
    given
}

/// The words that name each slip, and the numbers that it gives.
type Slips = Vec<(&'static str, Vec<i64>)>;

/// The verdict names one slip exactly if a slip gives the answer and few others. It is one of those
/// that give the fewest. Returns the slip that is named.
fn named(verdict: &str, answer: i64, modulus: i64, slips: &Slips) -> Option<&'static str> {
    let count = |values: &[i64]| {
        let possible = values.iter().filter(|&&it| it == answer || (0..modulus).contains(&it));
        BTreeSet::from_iter(possible).len() as i64
    };
    let matching = slips
        .iter()
        .filter(|(_, values)| values.contains(&answer) && 10 * count(values) <= modulus);
    let expected = matching.min_by_key(|(_, values)| count(values)).map(|(words, _)| *words);
    let found = slips.iter().map(|(words, _)| *words).filter(|words| verdict.contains(words));
    assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "{verdict}");
    assert_eq!(verdict.matches("slip is").count(), usize::from(expected.is_some()), "{verdict}");
    expected
}

#[test]
fn each_slip_in_d_is_named_exactly_when_it_gives_the_answer() {
    let mut seen = BTreeSet::new();
    for [p, q, e, d] in small_keys().filter(|[p, q, ..]| p * q < 150) {
        let (n, t) = (p * q, (p - 1) * (q - 1));
        let x = i64::extended_gcd(&e, &t).x;
        let ks = [x, d].map(|x| (e * x - 1) / t);
        let rounded = (1..e.min(11)).map(|k| 1 + k * t).filter(|above| above % e != 0);
        let moduli = [n, n - 1, (p - 1) * q, p * (q - 1)];
        let slips = vec![
            ("minus sign", Vec::from_iter((x < 0).then_some(-x))),
            ("flipping the sign", if x > 0 { vec![-x, t - x] } else { vec![] }),
            (
                "other coefficient",
                ks.map(|k| [k, -k, k.mod_floor(&t), (-k).mod_floor(&t)]).concat(),
            ),
            ("in place of the totient", moduli.iter().filter_map(|&m| inverse(e, m)).collect()),
            ("rounding", rounded.flat_map(|above| [above / e, above / e + 1]).collect()),
        ];
        for answer in 2..n {
            let solver = Solver::new().totient(Totient::Phi);
            let outcome = solver.solve(&given([p, q, e, answer]), &mut Working::notices_only());
            assert_eq!(outcome.is_ok(), e * answer % (p - 1).lcm(&(q - 1)) == 1);
            let Err(verdict) = outcome.map_err(|error| error.to_string()) else { continue };
            let check = format!("{e}·{answer} mod {t} = {}", e * answer % t);
            assert!(
                verdict.contains(&check) && verdict.contains(&format!("d = {d} ")),
                "{verdict}"
            );
            seen.extend(named(&verdict, answer, t, &slips));
        }
    }
    assert_eq!(seen.len(), 5);
}

#[test]
fn each_slip_in_a_power_is_named_exactly_when_it_gives_the_answer() {
    let mut seen = BTreeSet::new();
    for numbers @ [p, q, e, d] in small_keys().filter(|[p, q, e, _]| p * q < 80 && *e < 24) {
        let (n, phi) = (p * q, (p - 1) * (q - 1));
        let working = &mut Working::notices_only();
        let solved = Solver::new().solve(&given(numbers), working).unwrap();
        let key = rsalab::textbook::AnyKey::from(solved.key);
        for b in 0..n {
            let (c, low) = (power(b, e, n), b.wrapping_pow(e as u32));
            let float = big(b as u128).pow(e as u32).to_string().parse::<f64>().unwrap();
            let unsigned = [low as u64, u64::from(low as u32)].map(|x| (x % n as u64) as i64);
            let signed = [low, i64::from(low as i32)].map(|x| x.rem_euclid(n));
            let slips = vec![
                ("floating point", vec![(float % n as f64) as i64]),
                ("overflow", [unsigned, signed].concat()),
                ("exclusive or", vec![(b ^ e) % n, b ^ (e % n)]),
                ("multiplying", vec![b * e % n]),
                ("swapping", vec![power(e, b, n)]),
                ("other exponent", vec![power(b, d, n)]),
                ("modulo φ(n)", vec![power(b, e, phi), c % phi]),
            ];
            for answer in 0..n {
                let [bases, results] = [b, c].map(|number| [big(number as u128)]);
                let marking =
                    answer::blocks(&key, Half::Public, &bases, &results, &[answer.into()]);
                assert_eq!(marking.is_right, answer == c);
                if !marking.is_right {
                    assert!(marking.lines[0].contains(&format!("{b}^{e} mod {n} = {c}.")));
                    seen.extend(named(&marking.lines.join(" "), answer, n, &slips));
                }
            }
        }
    }
    assert_eq!(seen.len(), 7);
}

#[test]
fn a_wrong_d_of_a_real_key_does_not_reveal_the_right_one() {
    let mut given = crate::solve::part_of(&KEY, &["p", "q", "e"]);
    given.d = Some(12345.into());
    let verdict = Solver::new().solve(&given, &mut Working::notices_only()).unwrap_err();
    let longest = verdict.to_string().split(|c: char| !c.is_ascii_digit()).map(str::len).max();
    assert!(longest <= Some(5), "{verdict}");
}
