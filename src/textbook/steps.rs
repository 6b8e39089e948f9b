//! One power, step by step.

use num_bigint::BigUint;
use num_traits::One;

use crate::entropy;
use crate::error::{Error, Result};
use crate::explain::Working;
use crate::key::{PrivateKey, PublicKey};

/// Records `base`^e mod n, by squaring and multiplying. `names` are those of the base and result.
pub(super) fn show_public_power(
    key: &PublicKey,
    base: &BigUint,
    [from, to]: [char; 2],
    working: &mut Working,
) {
    if !working.is_shown() {
        return;
    }
    let (n, e) = (key.n(), key.e());
    working.line(format_args!("${from} = {base}$"));
    working.line(format_args!(
        "Start x at 1. For each bit of e, from the top: square x, and multiply by {from} if the bit is 1."
    ));
    let (mut x, mut steps) = (BigUint::one(), Vec::new());
    for bit in (0..e.bits()).rev() {
        let square = &x * &x % n;
        x = if e.bit(bit) { &square * base % n } else { square.clone() };
        steps.push((bit, square, x.clone()));
    }
    working.rows(&["bit", "x² mod n", "x", &format!("x is {from} to the")], e.bits(), |i| {
        let (bit, square, x) = &steps[i as usize];
        [&e.bit(*bit).into(), square, x, &(e >> bit)].map(BigUint::to_string).into()
    });
    working.line(format_args!("${to} = {base}^{e} mod {n} = {x}$"));
}

/// Records `base`^d mod n, through the CRT. `names` are those of the base and result.
pub(super) fn show_private_power(
    key: &PrivateKey,
    base: &BigUint,
    [from, to]: [char; 2],
    working: &mut Working,
) {
    if !working.is_shown() {
        return;
    }
    let (public, x) = (key.public_key(), key.numbers());
    let (p, q, n) = (x.p(), x.q(), public.n());
    let (first, second) = (base.modpow(&x.dp(), &p), base.modpow(&x.dq(), &q));
    let h = (&first + &p - &second % &p) * x.qinv() % &p;
    let result = &second + &h * &q;
    working.line(format_args!("${to}1 = {from}^dP mod p = {first}$"));
    working.line(format_args!("${to}2 = {from}^dQ mod q = {second}$"));
    working.line(format_args!("$h = qInv·({to}1 − {to}2) mod p = {h}$"));
    working.line(format_args!("${to} = {to}2 + h·q = {result}$"));
    working.line(format_args!("and directly, ${from}^d mod n = {}$", base.modpow(&x.d(), n)));
    working.line(format_args!(
        "check: ${result}^{} mod {n} = {}$",
        public.e(),
        result.modpow(public.e(), n)
    ));
}

/// The last stage of making a key: encrypts and decrypts, and warns if that changes nothing.
pub(crate) fn try_out(key: &PrivateKey, working: &mut Working) -> Result<()> {
    let (public, x) = (key.public_key(), key.numbers());
    let message = entropy::nontrivial_residue(public.n())?;
    if key.decrypt_int(&public.encrypt_int(&message)?)? != message {
        return Err(Error::Fault);
    }
    if x.dp.is_one() && x.dq.is_one() {
        let cause = if x.d.is_one() { "d = 1" } else { "e mod λ(n) = 1" };
        working
            .warn(format_args!("{cause}, so encrypting changes nothing; choose other exponents"));
    }
    Ok(())
}

/// Records a message going there and back.
pub(crate) fn show_round_trip(key: &PrivateKey, working: &mut Working) -> Result<()> {
    let public = key.public_key();
    if working.is_shown() {
        key.show_crt_values(working);
        // The letter A or the next that will do. A toy key leaves many messages unchanged.
        let changes = |m: &BigUint| public.encrypt_int(m).is_ok_and(|c| c != *m);
        let m = (65..128u8).chain(2..65).map(BigUint::from).find(changes).unwrap_or(2u8.into());
        let c = public.encrypt_int(&m)?;
        working.section(format_args!("Round trip, with $m = {m}$"));
        working.line(format_args!("$c = m^e mod n = {c}$"));
        show_private_power(key, &c, ['c', 'm'], working);
    }
    Ok(())
}
