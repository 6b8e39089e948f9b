use rsalab::{BigUint, Exponent, KeyGen, PrivateKey, Seed, Totient, factor_modulus};

use crate::support::{KEY, OTHER_KEY, assert_fails, big, mersenne};

fn derive(p: u128, q: u128, e: u64) -> rsalab::Result<PrivateKey> {
    Ok(KeyGen::new().exponent(e).derive(&big(p), &big(q))?.key)
}

#[test]
fn the_classroom_key() {
    let key = derive(61, 53, 17).unwrap();
    let x = key.numbers();
    assert_eq!([x.d(), x.p(), x.q(), x.dp(), x.dq(), x.qinv()], [413, 61, 53, 53, 49, 38].map(big));
    let by_phi = KeyGen::new().exponent(17).totient(Totient::Phi).derive(&big(61), &big(53));
    assert_eq!(by_phi.unwrap().key.numbers().d(), big(2753));
    assert_eq!(derive(53, 61, 17).unwrap().numbers().p(), big(53));
    assert_eq!(derive(3, 5, 3).unwrap().decrypt_int(&big(8)).unwrap(), big(2));
}

#[test]
fn bad_parts_are_named() {
    assert_fails(derive(561, 53, 17), "p is composite");
    assert_fails(derive(61, 55, 17), "q is composite");
    assert_fails(derive(61, 61, 17), "equal");
    assert_fails(derive(0, 1, 3), "not prime");
    assert_fails(derive(2, 53, 3), "odd primes");
    assert_fails(
        derive(61, 53, 15),
        "share a factor, 15, so there is no d; the smallest e that works is 7",
    );
    assert_fails(derive(61, 53, 65537), "smaller than n");
    // A strong pseudoprime to every prime base up to 41.
    assert_fails(derive(3_317_044_064_679_887_385_961_981, 53, 17), "p is composite");
    assert_fails(KeyGen::new().derive(&mersenne(9689), &mersenne(9941)), "limit is 16384");
}

#[test]
fn primes_are_recovered_from_the_exponents() {
    for key in [&*KEY, &*OTHER_KEY, &derive(61, 53, 17).unwrap()] {
        let (public, x) = (key.public_key(), key.numbers());
        for e in [Exponent::Fixed(public.e().clone()), Exponent::Smallest] {
            let recovered = PrivateKey::from_exponents(public.n(), &e, &x.d()).unwrap();
            assert_eq!((recovered.public_key(), recovered.numbers().d()), (public, x.d()));
            assert_eq!(recovered.numbers().p(), x.p().max(x.q()));
        }
    }
}

#[test]
fn exponents_that_are_no_key_are_refused() {
    let recover = |n: &BigUint, d: &BigUint| PrivateKey::from_exponents(n, &65537.into(), d);
    let with_order = |n: BigUint, order: BigUint| recover(&n, &big(65537).modinv(&order).unwrap());
    let (p, q, r) = (mersenne(127), mersenne(89), mersenne(107));
    assert_fails(recover(KEY.public_key().n(), &(KEY.numbers().d() + 2u8)), "does not undo");
    assert_fails(recover(KEY.public_key().n(), &big(0)), "does not undo");
    assert_fails(recover(&(&p * 2u8), &big(5)), "even");
    assert_fails(with_order(p.clone(), &p - 1u8), "n is prime");
    assert_fails(with_order(&p * &p, &p * (&p - 1u8)), "equal");
    assert_fails(with_order(&p * &q * &r, (p - 1u8) * (q - 1u8) * (r - 1u8)), "composite");
    assert_fails(PrivateKey::from_exponents(&big(3233), &17.into(), &big(415)), "does not undo");
}

#[test]
fn classroom_moduli_are_factored() {
    for bits in (8..=96).step_by(4) {
        let key = KeyGen::new().bits(bits).seed(Seed::from_text("factor")).generate().unwrap().key;
        let (p, q) = (key.numbers().p(), key.numbers().q());
        assert_eq!(
            factor_modulus(key.public_key().n()).unwrap(),
            [p.clone().max(q.clone()), p.min(q)]
        );
    }
    assert_fails(factor_modulus(&mersenne(97)), "stops at 96");
    assert_fails(factor_modulus(&mersenne(89)), "is prime");
    assert_fails(factor_modulus(&big(105)), "3·5·7");
    for n in [0, 1, 2, 14, 49, 281_474_976_710_597 * 281_474_976_710_597, 4_294_967_291u128.pow(3)]
    {
        assert_fails(factor_modulus(&big(n)), "two different odd primes");
    }
}
