//! The solver on every classroom key, and on longer keys of the shapes that random samples miss.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use num_integer::Integer;
use num_prime::nt_funcs::{is_prime, next_prime, nprimes, primes};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use rsalab::explain::Working;
use rsalab::format::KeyFile;
use rsalab::solve::{Origin, Solved, Solver};
use rsalab::{BigUint, PrivateKey, Totient};

use crate::audit::audit_new;
use crate::solve::{NAMES, numbers, pick, subsets, suffices, weaknesses};
use crate::support::{big, mersenne};

/// n, e, d, p, q, φ, dP and dQ, by arithmetic that is not the library's.
fn key(p: &BigUint, q: &BigUint, e: &BigUint, totient: Totient) -> Option<[BigUint; 8]> {
    let (a, b) = (p - 1u8, q - 1u8);
    let d = e.modinv(&if totient == Totient::Phi { &a * &b } else { a.lcm(&b) })?;
    Some([p * q, e.clone(), d.clone(), p.clone(), q.clone(), &a * &b, &d % a, d % b])
}

/// Solves from these of the numbers, and holds the key and every line of the working to them.
fn check(all: &[BigUint; 8], names: &[&str], totient: Option<Totient>) -> Solved {
    check_new(all, names, totient, &mut HashSet::new())
}

fn check_new(
    all: &[BigUint; 8],
    names: &[&str],
    totient: Option<Totient>,
    seen: &mut HashSet<u64>,
) -> Solved {
    let (given, mut working) = (pick(all, names), Working::new(12));
    let label = || format!("{names:?} of {all:?} with {totient:?}");
    let solved = Solver::new().totient(totient).solve(&given, &mut working);
    let solved = solved.unwrap_or_else(|error| panic!("{}: {error}", label()));
    let found = numbers(&solved.key);
    let [n, e, d, p, q, _, dp, dq] = &found;
    let lambda = (p - 1u8).lcm(&(q - 1u8));
    let valid = [p, q].iter().all(|prime| all[3..5].contains(prime))
        && (n, e * d % &lambda) == (&(p * q), big(1))
        && [dp, dq] == [&(d % (p - 1u8)), &(d % (q - 1u8))]
        && (big(3)..n.clone()).contains(e)
        && d < n;
    // Naming a totient with only n and d asks for d again.
    let again = totient.is_some() && matches!(names, ["n", "d"] | ["n", "e", "d"]);
    let agrees = |i: usize| match NAMES[i] {
        "d" if again => (e * &all[2] % &lambda) == big(1),
        name => !names.contains(&name) || found[i] == all[i],
    };
    assert!(valid && (0..8).all(agrees), "{}: {found:?}", label());
    let audited =
        catch_unwind(AssertUnwindSafe(|| audit_new(&working, &solved.key, given.d.as_ref(), seen)));
    assert!(audited.is_ok(), "{}", label());
    solved
}

/// Every key gets the subsets that need a search. It gets all the others too if n is below
/// `ALL_BELOW`, and otherwise takes its turn at them.
#[test]
#[ignore = "takes a minute or two"]
fn every_classroom_key() {
    const ALL_BELOW: u64 = 100;
    const SEARCHED: [&[&str]; 3] = [&["n", "e"], &["n", "d"], &["n", "e", "d"]];
    let others: Vec<_> =
        subsets().filter(|names| suffices(names) && !SEARCHED.contains(&&names[..])).collect();
    let odd = &primes(60)[1..];
    let pairs: Vec<_> = odd
        .iter()
        .flat_map(|&p| odd.iter().filter(move |&&q| q < p).map(move |&q| (p, q)))
        .collect();
    assert_eq!(pairs.len(), 120);
    let run = |(p, q): (u64, u64)| {
        let (mut turns, mut seen, mut solved) = (others.iter().cycle(), HashSet::new(), 0);
        for (e, totient) in
            (3..(p - 1) * (q - 1)).flat_map(|e| [(e, Totient::Lambda), (e, Totient::Phi)])
        {
            let (p, q) = if e % 4 == 1 { (p, q) } else { (q, p) };
            let Some(all) = key(&p.into(), &q.into(), &e.into(), totient) else { continue };
            let share = turns.by_ref().take(if p * q < ALL_BELOW { others.len() } else { 1 });
            for names in SEARCHED.into_iter().chain(share.map(Vec::as_slice)) {
                let named = Some(totient).filter(|&totient| totient == Totient::Phi || e % 8 < 4);
                check_new(&all, names, named, &mut seen);
                solved += 1;
            }
        }
        solved
    };
    let solved: usize = std::thread::scope(|scope| {
        let (pairs, run) = (&pairs, &run);
        let halves = [0, 1].map(|i| {
            scope.spawn(move || pairs.iter().skip(i).step_by(2).copied().map(run).sum::<usize>())
        });
        halves.map(|half| half.join().unwrap()).iter().sum()
    });
    println!("solved and audited {solved} problems");
}

/// A prime of about `bits` bits that is 1 modulo `step`.
fn prime(rng: &mut StdRng, bits: u64, step: &BigUint) -> BigUint {
    let random = BigUint::from_bytes_be(&rng.random::<[u8; 32]>().repeat(2));
    let first = (random % (big(1) << (bits - 2)) + (big(3) << (bits - 2))) / step * step + 1u8;
    std::iter::successors(Some(first), |x| Some(x + step))
        .find(|x| is_prime(x, None).probably())
        .unwrap()
}

fn family(count: u64, mut each: impl FnMut(&mut StdRng, u64)) {
    (0..count).for_each(|i| each(&mut StdRng::seed_from_u64(i), i));
}

fn exponents(key: &PrivateKey) -> [BigUint; 2] {
    [key.public_key().e().clone(), key.numbers().d()]
}

#[test]
fn e_is_one_more_than_a_part_of_phi() {
    family(24, |rng, i| {
        let g = [3u8, 5, 7, 11][i as usize % 4];
        let (p, q) = (prime(rng, 64, &big(2 * u128::from(g))), prime(rng, 64, &big(2)));
        let e = (&p - 1u8) * (&q - 1u8) / g + 1u8;
        for totient in [Totient::Lambda, Totient::Phi] {
            let Some(all) = key(&p, &q, &e, totient).filter(|all| all[2] != big(1)) else {
                continue;
            };
            let found = check(&all, &["n", "e"], Some(totient)).key;
            assert!(found.numbers().d() == all[2] || found.numbers().d() == big(1));
            assert_eq!(weaknesses(&found).contains("small d"), found.numbers().d() == big(1));
            check(&all, &["n", "d"], None);
        }
    });
}

/// The bounds are those of docs/keys.md.
#[test]
fn a_small_d_falls_whatever_the_primes_share() {
    family(42, |rng, i| {
        let shared =
            big([2, 132, 5040, 65_498, 1 << 20, 2 * 1_000_000_007, 3 << 60][i as usize % 7]);
        let (p, q) = (prime(rng, 160, &shared), prime(rng, 160, &shared));
        let shared = (&p - 1u8).gcd(&(&q - 1u8));
        let root = if shared.bits() > 16 { shared.sqrt() + 1u8 } else { big(1) };
        let top = (&p * &q).nth_root(4) / 3u8 / root;
        for totient in [Totient::Lambda, Totient::Phi] {
            for from in [big(3 + u128::from(i)), &top >> (i / 2 + 1), &top - 200u8] {
                let swapped =
                    (0..200u8).find_map(|step| key(&p, &q, &(&from + step), totient)).unwrap();
                let all = key(&p, &q, &swapped[2], totient).unwrap();
                let solved = check(&all, &["n", "e"], None);
                assert_eq!(
                    (solved.key.numbers().d(), solved.origin),
                    (all[2].clone(), Origin::Wiener)
                );
                assert!(weaknesses(&solved.key).contains("small d"));
            }
        }
    });
}

#[test]
fn primes_that_agree_modulo_many_small_primes_are_recovered() {
    let step: BigUint = nprimes(64).iter().product::<BigUint>() * 4u8;
    family(4, |rng, i| {
        let p = if i == 0 { mersenne(127) } else { prime(rng, 200, &big(2)) };
        let p = std::iter::successors(Some(p), |p| next_prime(p, None))
            .find(|p| p % 4u8 == big(3))
            .unwrap();
        let q = (1..).map(|k: u32| &p + &step * k).find(|q| is_prime(q, None).probably()).unwrap();
        let all = key(&p, &q, &big(65537), Totient::Lambda).unwrap();
        assert_eq!(check(&all, &["n", "e", "d"], None).key.numbers().q(), p);
        assert_eq!(check(&all, &["n", "d"], None).key.public_key().e(), &all[1]);

        let text = |x: &BigUint| {
            base64::Engine::encode(&base64::prelude::BASE64_URL_SAFE_NO_PAD, x.to_bytes_be())
        };
        let jwk = serde_json::json!({ "kty": "RSA", "n": text(&all[0]), "e": "AQAB", "d": text(&all[2]) });
        let report = KeyFile::read(jwk.to_string().as_bytes()).unwrap().inspect();
        assert!(report.is_valid() && !report.weaknesses.concat().contains("close"));
    });
}

#[test]
fn dp_goes_to_its_own_prime_however_unequal_they_are() {
    family(24, |rng, i| {
        let (p, q) =
            (prime(rng, [18, 24, 40, 64][i as usize % 4], &big(2)), prime(rng, 100, &big(2)));
        let Some(all) = key(&p, &q, &big([65537, 17, 257][i as usize % 3]), Totient::Lambda) else {
            return;
        };
        for names in [["n", "dP"], ["n", "dQ"], ["n", "d"]] {
            assert_eq!(
                exponents(&check(&all, &names, None).key),
                all[1..3],
                "{names:?} of {all:?}"
            );
            let shown = || {
                let mut working = Working::new(50);
                Solver::new().solve(&pick(&all, &names), &mut working).unwrap();
                working.render(Default::default(), rsalab::explain::Detail::Full)
            };
            assert_eq!(shown(), shown());
        }
    });
}
