//! Powers modulo any number, by squaring and multiplying.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

use crate::arith::{Kernel, Power};
use crate::error::{Error, InverseError, MAX_OPERAND_BITS, Result, brief};
use crate::explain::{Part, Table, Working};
use crate::inverse::{self, Inverter, Sought};
use crate::key::MAX_BITS;
use crate::number::{bracketed, reduce, signed};

/// base^exponent mod n, for any n from 1 up. A negative exponent raises the inverse of the base.
///
/// ```
/// # let working = &mut rsalab::explain::Working::notices_only();
/// assert_eq!(rsalab::textbook::power(&3.into(), &200.into(), &53u32.into(), working)?, 24u32.into());
/// # Ok::<(), rsalab::Error>(())
/// ```
pub fn power(
    base: &BigInt,
    exponent: &BigInt,
    n: &BigUint,
    working: &mut Working,
) -> Result<BigUint> {
    if [base.bits(), exponent.bits(), n.bits()].iter().any(|&bits| bits > MAX_OPERAND_BITS) {
        return Err(InverseError::OperandTooLarge.into());
    } else if n.is_zero() {
        return Err(Error::InvalidOption("the modulus n must be 1 or more".into()));
    }
    let whole = format!("{}^{} mod {n}", bracketed(base), bracketed(exponent));
    let mut b = reduce(base, n);
    if exponent.is_negative() && !n.is_one() {
        working.section(format_args!("Invert the base: ${}⁻¹ mod {n}$", bracketed(base)));
        let inverter =
            Inverter::new(if working.is_shown() { inverse::TEXTBOOK } else { inverse::GENERAL });
        let inverse = inverter.record(base, n, Sought::Base, working);
        b = inverse.map(|answer| answer.d).map_err(|error| match error {
            InverseError::NoInverse { gcd } => Error::Textbook(format!(
                "a negative power needs the inverse of the base, and there is none: \
                 gcd(base, n) = {}",
                brief(&gcd)
            )),
            error => error.into(),
        })?;
    }
    working.section(format_args!("Square and multiply: ${whole}$"));
    if !exponent.is_negative() && base.to_biguint().as_ref() != Some(&b) {
        working.line(format_args!(
            "The steps use the remainder of the base: ${} mod {n} = {b}$",
            signed(base)
        ));
    }
    let result = by_squaring(&b, exponent.magnitude(), n, working)?;
    working.line(format_args!("${whole} = {result}$"));
    Ok(result)
}

/// The power. If the working is wanted, it comes from the very steps that the table shows.
pub(super) fn by_squaring(
    base: &BigUint,
    exponent: &BigUint,
    n: &BigUint,
    working: &mut Working,
) -> Result<BigUint> {
    let mut x = BigUint::one() % n;
    if exponent.is_zero() {
        return Ok(x);
    } else if !working.is_shown() {
        let suits_kernel = n.bit(0) && (2..=MAX_BITS.into()).contains(&n.bits());
        return Ok(match suits_kernel {
            true => Kernel::active()?.pow(&[Power { base, exponent, modulus: n }]).remove(0),
            false => base.modpow(exponent, n),
        });
    }
    let mut rows = working.ends(Table::of_numbers(&["bit", "j", "x²", "x"]), exponent.bits());
    for (bit, i) in (0..exponent.bits()).rev().zip(0..) {
        let square = &x * &x % n;
        x = if exponent.bit(bit) { &square * base % n } else { square.clone() };
        rows.offer(i, || {
            [&exponent.bit(bit).into(), &(exponent >> bit), &square, &x]
                .map(BigUint::to_string)
                .into()
        });
    }
    working.line(format_args!(
        "Each row takes the next bit of {exponent}, squares x (at first 1), and multiplies by \
         {base} if the bit is 1. So x is ${base}^j mod {n}$, where j is the bits so far."
    ));
    working.add(|| Part::Table(rows.finish()));
    Ok(x)
}
