//! Searching for a key of each shape.

use rsalab::inverse::backend;
use rsalab::{BigUint, KeyGen, PrivateKey, Result, Seed, Totient};

/// The lengths in bytes of d, dP, dQ and qInv, when each fills its field in a 2048-bit key.
const FULL: [u64; 4] = [256, 128, 128, 128];

/// Each key with its name. Apart from its own shape, a key is as ordinary as it can be: e is 65537,
/// p is above q, and every number fills its field. So a test that fails on it has one cause.
pub(crate) fn all() -> Result<Vec<(&'static str, PrivateKey)>> {
    let usual = KeyGen::new().exponent(65537).backend(backend("euclid")?);
    let mut keys = Vec::new();
    let mut add =
        |name, options: &KeyGen<'_>, build: &dyn Fn([BigUint; 2]) -> Option<PrivateKey>| {
            let mut found = None;
            for attempt in 1.. {
                found = build(primes(options, &format!("{name} {attempt}"))?);
                if found.is_some() {
                    break;
                }
            }
            keys.extend(found.map(|key| (name, key)));
            Result::<()>::Ok(())
        };
    let derive =
        |options: &KeyGen<'_>, [p, q]: [BigUint; 2]| Some(options.derive(&p, &q).ok()?.key);
    let ordinary =
        |options: &KeyGen<'_>, pair| derive(options, pair).filter(|key| lengths(key) == FULL);

    for (place, name) in ["short-d", "short-dp", "short-dq", "short-qinv"].into_iter().enumerate() {
        let mut wanted = FULL;
        wanted[place] -= 1;
        add(name, &usual, &|pair| derive(&usual, pair).filter(|key| lengths(key) == wanted))?;
    }
    add("p-below-q", &usual, &|[p, q]| ordinary(&usual, [q, p]))?;
    add("p-above-q", &usual, &|pair| ordinary(&usual, pair))?;
    let [short, _] = primes(&usual.clone().bits(1920), "unequal-primes")?;
    add("unequal-primes", &usual.clone().bits(2176), &|[long, _]| {
        derive(&usual, [long, short.clone()])
    })?;

    // For an n just above some target, q is the first prime above target/p.
    for (name, first_byte) in [("n-starts-with-ff", 0xffu8), ("n-just-above-power-of-two", 0x80)] {
        add(name, &usual, &|[p, _]| {
            let least =
                Some((BigUint::from(first_byte) << 2040u32) / &p + 1u8).filter(|q| *q < p)?;
            (0u32..).find_map(|step| ordinary(&usual, [p.clone(), &least + step]))
        })?;
    }
    for (name, bits) in [("2047-bits", 2047), ("2049-bits", 2049)] {
        add(name, &usual.clone().bits(bits), &|pair| derive(&usual, pair))?;
    }
    for (name, e) in [("e-3", 3), ("e-over-32-bits", (1 << 32) + 15)] {
        let options = usual.clone().exponent(e);
        add(name, &options, &|pair| ordinary(&options, pair))?;
    }
    let by_phi = usual.clone().totient(Totient::Phi);
    add("d-above-lambda", &by_phi, &|pair| {
        ordinary(&by_phi, pair).filter(|key| key.totients() == [Totient::Phi])
    })?;
    Ok(keys)
}

/// The two primes that a seed gives, the larger first.
fn primes(options: &KeyGen<'_>, seed: &str) -> Result<[BigUint; 2]> {
    let key = options.clone().seed(Seed::from_text(seed)).generate()?.key;
    let (p, q) = (key.numbers().p(), key.numbers().q());
    Ok(if p > q { [p, q] } else { [q, p] })
}

fn lengths(key: &PrivateKey) -> [u64; 4] {
    let x = key.numbers();
    [x.d(), x.dp(), x.dq(), x.qinv()].map(|number| number.bits().div_ceil(8))
}
