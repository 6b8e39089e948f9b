//! Any sufficient numbers give the key, and weak public keys give way.

use num_integer::Integer;
use num_prime::nt_funcs::next_prime;
use proptest::prelude::*;
use rsalab::explain::Working;
use rsalab::format::KeyFile;
use rsalab::solve::{Given, Origin, Solved, Solver, Unsolved};
use rsalab::{Advice, BigUint, Exponent, KeyGen, PrivateKey, Quantity, Totient, inverse};

use crate::support::*;

pub(crate) const NAMES: [&str; 8] = ["n", "e", "d", "p", "q", "φ", "dP", "dQ"];

pub(crate) fn numbers(key: &PrivateKey) -> [BigUint; 8] {
    let (public, x) = (key.public_key(), key.numbers());
    let phi = (x.p() - 1u8) * (x.q() - 1u8);
    [public.n().clone(), public.e().clone(), x.d(), x.p(), x.q(), phi, x.dp(), x.dq()]
}

pub(crate) fn pick(numbers: &[BigUint; 8], names: &[&str]) -> Given {
    let [n, e, d, p, q, phi, dp, dq] =
        std::array::from_fn(|i| names.contains(&NAMES[i]).then(|| numbers[i].clone()));
    let mut given = Given::default();
    (given.n, given.e, given.d, given.p) = (n, e, d.map(Into::into), p);
    (given.q, given.phi, given.dp, given.dq) = (q, phi, dp, dq);
    given
}

pub(crate) fn part_of(key: &PrivateKey, names: &[&str]) -> Given {
    pick(&numbers(key), names)
}

pub(crate) fn subsets() -> impl Iterator<Item = Vec<&'static str>> {
    (0..256).map(|set| (0..8).filter(|i| set >> i & 1 == 1).map(|i| NAMES[i]).collect())
}

/// For a modulus short enough to factor.
pub(crate) fn suffices(names: &[&str]) -> bool {
    names.contains(&"n") || names.iter().filter(|name| ["p", "q", "φ"].contains(name)).count() >= 2
}

/// Primes in either order, either totient, and an e that is anywhere below it.
pub(crate) fn toy_key() -> impl Strategy<Value = PrivateKey> {
    (2..400u32, 2..400u32, any::<u32>(), any::<bool>()).prop_filter_map(
        "no key",
        |(p, q, e, phi)| {
            let [p, q] = [p, q].map(|from| BigUint::from(next_prime(&from, None).unwrap()));
            let totient = if phi { Totient::Phi } else { Totient::Lambda };
            let e = Exponent::Fixed((e % totient.of(&p, &q)) | big(1));
            Some(KeyGen::new().exponent(e).totient(totient).derive(&p, &q).ok()?.key)
        },
    )
}

fn solve(given: &Given) -> Result<Solved, Unsolved> {
    Solver::new().solve(given, &mut Working::notices_only())
}

#[track_caller]
fn assert_agrees(key: &PrivateKey, names: &[&str]) {
    let found =
        solve(&part_of(key, names)).unwrap_or_else(|error| panic!("{names:?}: {error}")).key;
    for (name, (found, given)) in NAMES.iter().zip(numbers(&found).iter().zip(&numbers(key))) {
        assert!(found == given || !(*name == "n" || names.contains(name)), "{name} from {names:?}");
    }
    assert_eq!(load(found.to_pem().as_bytes()), found);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_sufficient_subset_gives_the_key(key in toy_key()) {
        for names in subsets() {
            if suffices(&names) {
                assert_agrees(&key, &names);
            } else {
                let advice = solve(&part_of(&key, &names)).unwrap_err().advice;
                let gives_n = |more: &[Quantity]| more.contains(&Quantity::N);
                prop_assert!(advice == [Advice::GiveModulusOrFactors] || matches!(&advice[..], [Advice::AddOneOf(more)] if gives_n(more)));
            }
        }
    }

    #[test]
    fn one_wrong_redundant_number_is_refused_by_name(key in toy_key(), step in 1..50u32) {
        let right = numbers(&key);
        let lambda = Totient::Lambda.of(&right[3], &right[4]);
        for names in subsets() {
            for (i, name) in NAMES.into_iter().enumerate().filter(|(_, name)| names.contains(name)) {
                let others: Vec<_> = names.iter().copied().filter(|&other| other != name).collect();
                let has = |name| others.contains(&name);
                let both_parts = has("dP") && has("dQ");
                // Unnamed primes may change places, so dP alone could be right for the other one.
                let ordered = has("p") || has("q");
                let redundant = suffices(&others) && match name {
                    "e" => has("d") || both_parts && ordered,
                    "d" => has("e") || both_parts && ordered,
                    "dP" | "dQ" => ordered && (has("e") || has("d")),
                    _ => true,
                };
                let mut wrong = right.clone();
                wrong[i] += 2 * step;
                let still_right = match name {
                    "e" | "d" => big(2 * u128::from(step)).is_multiple_of(&lambda),
                    "p" | "q" => wrong[i] == right[7 - i] && !has(NAMES[7 - i]),
                    _ => false,
                };
                if redundant && !still_right {
                    let refusal = solve(&pick(&wrong, &names)).err();
                    prop_assert!(refusal.is_some_and(|refusal| refusal.numbers.contains(&name)), "{name} in {names:?}");
                }
            }
        }
    }
}

#[test]
fn real_sizes_need_no_factoring() {
    for names in [
        "n p",
        "n q e",
        "n φ e",
        "p φ e",
        "p q d",
        "n e dP",
        "n e dQ",
        "n d dQ",
        "n dP dQ",
        "p q dP dQ",
    ] {
        assert_agrees(&KEY, &names.split(' ').collect::<Vec<_>>());
    }
    let mut given = part_of(&OTHER_KEY, &["n", "d"]);
    let lambda = Totient::Lambda.of(&OTHER_KEY.numbers().p(), &OTHER_KEY.numbers().q());
    given.d = given.d.map(|d| d - rsalab::BigInt::from(lambda));
    assert_eq!(solve(&given).unwrap().key.numbers().d(), OTHER_KEY.numbers().d());

    let mut given = part_of(&KEY, &["n", "e", "dP"]);
    given.dp = given.dp.map(|dp| dp + 2u8);
    let refusal = solve(&given).unwrap_err();
    assert_eq!(refusal.numbers[0], "dP");
    assert!(!refusal.to_string().contains(char::is_numeric), "{refusal}");
}

pub(crate) fn general(p: &BigUint, q: &BigUint, e: BigUint) -> PrivateKey {
    let keygen = KeyGen::new().backend(inverse::backend("lehmer").unwrap());
    keygen.exponent(Exponent::Fixed(e)).derive(p, q).unwrap().key
}

/// A key whose d is the first from `least` that works with this totient.
pub(crate) fn with_small_d(
    key: &PrivateKey,
    least: u128,
    totient: Totient,
) -> (PrivateKey, BigUint) {
    let (p, q) = (key.numbers().p(), key.numbers().q());
    let modulus = totient.of(&p, &q);
    let (d, e) = (least..).find_map(|d| Some((big(d), big(d).modinv(&modulus)?))).unwrap();
    (general(&p, &q, e), d)
}

/// A key that Fermat's method takes about `steps` steps to break.
pub(crate) fn with_close_primes(steps: u32) -> PrivateKey {
    let p = mersenne(127);
    let q = next_prime(&(&p + (&p * 8u8 * steps).sqrt()), None).unwrap();
    general(&q, &p, big(65537))
}

pub(crate) fn weaknesses(key: &PrivateKey) -> String {
    KeyFile::read(key.public_key().to_pem().as_bytes()).unwrap().inspect().weaknesses.join(" ")
}

#[test]
fn a_small_d_is_found_and_kept() {
    for totient in [Totient::Lambda, Totient::Phi] {
        for least in [3, 12, 100, 1000, 1 << 40, 1 << 126] {
            let (key, d) = with_small_d(&KEY, least, totient);
            let solved = solve(&part_of(&key, &["n", "e"])).unwrap();
            assert_eq!((solved.key.numbers().d(), solved.origin), (d, Origin::Wiener));
            assert!(weaknesses(&key).contains("Wiener"));
        }
    }
}

#[test]
fn a_small_d_is_reported_before_a_small_factor() {
    let unbalanced = general(&mersenne(1279), &big(65521), big(65537));
    assert!(weaknesses(&with_small_d(&unbalanced, 3, Totient::Phi).0).contains("Wiener"));
}

#[test]
fn close_primes_and_small_factors_are_found() {
    let unbalanced = |small| general(&mersenne(1279), &big(small), big(65537));
    for (key, weakness) in [
        (with_close_primes(1), "Fermat"),
        (with_close_primes(60_000), "Fermat"),
        (with_close_primes(3_000_000), ""),
        (unbalanced(65521), "65521 divides n"),
        (unbalanced(15_485_863), ""),
    ] {
        assert_eq!(solve(&part_of(&key, &["n", "e"])).unwrap().key, key);
        assert!(weaknesses(&key).contains(weakness));
    }
}

#[test]
fn a_sound_key_is_given_up_with_what_was_tried() {
    let message = solve(&part_of(&KEY, &["n", "e"])).unwrap_err().to_string();
    assert!(
        [
            if cfg!(feature = "sieve") { "stops at 272" } else { "stops at 96" },
            "2^24",
            "Fermat",
            "Wiener"
        ]
        .iter()
        .all(|part| message.contains(part))
    );
    assert_eq!(weaknesses(&KEY), "");
}

#[test]
fn exponents_that_others_refuse_are_reported() {
    let (p, q) = (mersenne(1279), mersenne(2203));
    let by_size = |bits| weaknesses(&general(&p, &q, next_prime(&mersenne(bits), None).unwrap()));
    let refusals =
        [63, 64, 256].map(by_size).map(|text| ["OpenSSL", "FIPS"].map(|by| text.contains(by)));
    assert_eq!(refusals, [[false, false], [true, false], [true, true]]);
}

#[test]
#[cfg(feature = "sieve")]
fn any_toy_key_falls_to_the_sieve() {
    for bits in [97, 128, 150] {
        let key =
            KeyGen::new().bits(bits).seed(rsalab::Seed::from_text("sieve")).generate().unwrap().key;
        let seen = std::sync::Mutex::new(Vec::new());
        let watch = |bits, done| seen.lock().unwrap().push((bits, done));
        let solved = Solver::new()
            .on_sieving(&watch)
            .solve(&part_of(&key, &["n", "e"]), &mut Working::notices_only());
        assert_eq!(solved.unwrap().key.numbers().d(), key.numbers().d());
        assert_eq!(seen.into_inner().unwrap()[0], (bits.into(), 0.0));
        assert!(!weaknesses(&key).contains("factor"));
    }
}

/// With its usual parameters, the sieve fails on both of these.
#[test]
#[cfg(feature = "sieve")]
fn the_sieve_tries_again_with_other_parameters() {
    for n in [13128275008844129136594533323876421, 8296095609598300706693246813834663] {
        let mut given = Given::default();
        given.n = Some(big(n));
        let key = solve(&given).unwrap().key;
        assert_eq!(key.numbers().p() * key.numbers().q(), big(n));
    }
}

#[test]
#[cfg(feature = "sieve")]
fn a_short_factor_is_found_without_sieving() {
    let (mut given, mut working) = (Given::default(), Working::new(9));
    given.n = Some(mersenne(31) * next_prime(&(big(1) << 200u32), None).unwrap());
    let key = Solver::new().solve(&given, &mut working).unwrap().key;
    assert_eq!(key.numbers().q(), mersenne(31));
    assert!(crate::audit::audit(&working, &key, None)[0].contains("short factor"));
}
