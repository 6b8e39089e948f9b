//! Inverses, against GMP and crypto-bigint. rsalab's times include the check of its answer.

use crypto_bigint::{NonZero, U2048};
use rand::{Rng, SeedableRng, rngs::StdRng};
use rsalab::BigUint;
use rsalab::inverse::{Inverter, backend};
use rug::Integer;
use rug::integer::Order;

use crate::Result;
use crate::turns::race;

pub fn run() -> Result<()> {
    println!("\ninverses, modulo even numbers");
    // Far more operands than a branch predictor can learn.
    for (name, bits, short_e, count) in [
        ("arazi", 2048, Some(65537), 20_000),
        ("arazi", 2048, Some(65539), 20_000),
        ("lehmer", 2048, None, 500),
        ("lehmer", 16384, None, 30),
    ] {
        let inverter = Inverter::new(backend(name)?);
        let gmp = |x: &BigUint| Integer::from_digits(&x.to_u64_digits(), Order::Lsf);
        let pairs: Vec<_> = pairs(bits, short_e, count)
            .into_iter()
            .map(|(e, n)| (gmp(&e), gmp(&n), e, n))
            .collect();
        race(
            &format!(
                "{name}, e {} and n of {bits} bits",
                short_e.map_or("long".into(), |e| format!("= {e}"))
            ),
            &pairs,
            |(.., e, n)| inverter.invert(e, n).expect("they are coprime"),
            "GMP",
            |(e, n, ..)| Integer::from(e.invert_ref(n).expect("they are coprime")),
        );
    }

    let safegcd = Inverter::new(backend("safegcd")?);
    let fixed = |x: &BigUint| U2048::from_be_hex(&format!("{x:0512x}"));
    let long = pairs(2048, None, 50)
        .into_iter()
        .map(|(e, n)| (fixed(&e), NonZero::new(fixed(&n)).expect("n is not 0"), e, n));
    race(
        "safegcd, e long and n of 2048 bits",
        &long.collect::<Vec<_>>(),
        |(.., e, n)| safegcd.invert(e, n).expect("they are coprime"),
        "crypto-bigint",
        |(e, n, ..)| e.invert_mod(n).expect("they are coprime"),
    );

    let (arazi, short) = (Inverter::new(backend("arazi")?), pairs(2048, Some(65537), 20_000));
    for name in ["safegcd", "joye-paillier"] {
        let inverter = Inverter::new(backend(name)?);
        race(
            &format!("{name}, e = 65537 and n of 2048 bits"),
            &short,
            |(e, n)| inverter.invert(e, n).expect("they are coprime"),
            "arazi",
            |(e, n)| arazi.invert(e, n).expect("they are coprime"),
        );
    }
    Ok(())
}

fn pairs(bits: usize, short_e: Option<u32>, count: usize) -> Vec<(BigUint, BigUint)> {
    let mut rng = StdRng::seed_from_u64(1);
    let mut even = || {
        let mut bytes = vec![0; bits / 8];
        rng.fill_bytes(&mut bytes);
        bytes[0] |= 0x80;
        BigUint::from_bytes_be(&bytes) >> 1 << 1
    };
    let draw = || (short_e.map_or_else(|| even() + 1u8, BigUint::from), even());
    std::iter::repeat_with(draw)
        .filter(|(e, n): &(BigUint, BigUint)| e < n && e.modinv(n).is_some())
        .take(count)
        .collect()
}
