//! Powers modulo any number, by squaring and multiplying.

mod crt;

use std::fmt::Display;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

use crate::arith::{Kernel, Power};
use crate::error::{Error, InverseError, MAX_OPERAND_BITS, Result};
use crate::explain::{Part, Table, Working};
use crate::inverse::{self, Inverter, Sought};
use crate::key::MAX_BITS;
use crate::number::{bracketed, reduce, signed};
use crate::prose::{MAX_SHOWN_BITS, brief};

/// base^exponent mod n, for any n from 1 up. A negative exponent raises the inverse of the base.
///
/// ```
/// # let working = &mut rsalab::explain::Working::notices_only();
/// assert_eq!(rsalab::textbook::power(&3.into(), &200.into(), &53u32.into(), working)?, 24u32.into());
/// # Ok::<(), rsalab::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidOption`] if n is 0. [`Error::Textbook`] if the exponent is negative and the base has
/// no inverse. [`Error::Inverse`] if a number has more than 65536 bits.
pub fn power(
    base: &BigInt,
    exponent: &BigInt,
    n: &BigUint,
    working: &mut Working,
) -> Result<BigUint> {
    watched_power(base, exponent, n, working, &|| ())
}

/// Whether a power takes many seconds. The time grows as the exponent's length times the square of n's.
pub(crate) fn is_slow(exponent: &BigUint, n: &BigUint) -> bool {
    u128::from(exponent.bits()) * u128::from(n.bits()).pow(2) > 4 * u128::from(MAX_BITS).pow(3)
}

/// Like [`power`]. If the power [`is_slow`], `tick` is called for each bit of the exponent.
pub(crate) fn watched_power(
    base: &BigInt,
    exponent: &BigInt,
    n: &BigUint,
    working: &mut Working,
    tick: &dyn Fn(),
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
    let method = if working.by_squares { "Repeated squaring" } else { "Square and multiply" };
    working.section(format_args!("{method}: ${whole}$"));
    if !exponent.is_negative() && base.to_biguint().as_ref() != Some(&b) {
        working.line(format_args!(
            "The steps use the remainder of the base: ${} mod {n} = {b}$",
            signed(base)
        ));
    }
    let result = watched_squaring(&b, exponent.magnitude(), n, working, tick)?;
    working.line(format_args!("${whole} = {result}$"));
    Ok(result)
}

/// The power. If the working is wanted, it comes from the very steps that the table shows.
pub(crate) fn by_squaring(
    base: &BigUint,
    exponent: &BigUint,
    n: &BigUint,
    working: &mut Working,
) -> Result<BigUint> {
    watched_squaring(base, exponent, n, working, &|| ())
}

/// The power, with a last line such as c = mᵉ mod n. `from` and `to` name the base and the result,
/// and `write` writes the one when given 0 and the other when given 1.
pub(crate) fn show_power<T: Display>(
    base: &BigUint,
    (name, exponent): (char, &BigUint),
    n: &BigUint,
    [from, to]: [char; 2],
    write: impl Fn(usize, &BigUint) -> T,
    working: &mut Working,
) -> Result<BigUint> {
    let result = by_squaring(base, exponent, n, working)?;
    working.line(format_args!(
        "${to} = {from}^{name} mod n = {}^{exponent} mod {n} = {}$",
        write(0, base),
        write(1, &result)
    ));
    Ok(result)
}

fn watched_squaring(
    base: &BigUint,
    exponent: &BigUint,
    n: &BigUint,
    working: &mut Working,
    tick: &dyn Fn(),
) -> Result<BigUint> {
    if exponent.is_zero() {
        return Ok(BigUint::one() % n);
    } else if !working.is_shown() && !is_slow(exponent, n) {
        let suits_kernel = n.bit(0) && (2..=MAX_BITS.into()).contains(&n.bits());
        return Ok(if suits_kernel {
            Kernel::active()?.pow(&[Power { base, exponent, modulus: n }]).remove(0)
        } else {
            base.modpow(exponent, n)
        });
    }
    working.line(format_args!("In binary, {exponent} is {}.", binary(exponent)));
    let layout = if working.by_squares { from_the_right } else { from_the_left };
    Ok(layout(base, exponent, n, working, tick))
}

/// The bits of a classroom exponent come in groups, so that they are not shortened like a long number.
fn binary(exponent: &BigUint) -> String {
    let bits = exponent.to_str_radix(2);
    let group = if (17..=MAX_SHOWN_BITS).contains(&exponent.bits()) { 4 } else { bits.len() };
    Vec::from_iter(bits.as_bytes().rchunks(group).rev().map(String::from_utf8_lossy)).join(" ")
}

/// Square-and-multiply, from the exponent's highest bit down.
fn from_the_left(
    base: &BigUint,
    exponent: &BigUint,
    n: &BigUint,
    working: &mut Working,
    tick: &dyn Fn(),
) -> BigUint {
    let mut x = BigUint::one() % n;
    let columns = ["bit", "j", "x² mod n", "x mod n"];
    let mut rows = working.ends(Table::of_numbers(&columns), exponent.bits());
    for (bit, i) in (0..exponent.bits()).rev().zip(0..) {
        tick();
        let square = &x * &x % n;
        x = if exponent.bit(bit) { &square * base % n } else { square.clone() };
        rows.offer(i, || cells([&exponent.bit(bit).into(), &(exponent >> bit), &square, &x]));
    }
    working.line(format_args!(
        "Each row takes the next bit from the left, squares x (at first 1), and multiplies by {base} \
         if the bit is 1. So x is ${base}^j mod {n}$, where j is the number that the bits so far make."
    ));
    working.add(|| Part::Table(rows.finish()));
    x
}

/// The squares b, b², b⁴, …, and then the product of those whose bit is set.
fn from_the_right(
    base: &BigUint,
    exponent: &BigUint,
    n: &BigUint,
    working: &mut Working,
    tick: &dyn Fn(),
) -> BigUint {
    let mut square = base % n;
    let mut product = BigUint::one() % n;
    let mut used = 0;
    let mut squares = working.ends(Table::of_numbers(&["j", "b^j mod n", "bit"]), exponent.bits());
    let columns = ["j", "b^j mod n", "product mod n"];
    let mut products = working.ends(Table::of_numbers(&columns), exponent.count_ones());
    for bit in 0..exponent.bits() {
        tick();
        let j = || BigUint::one() << bit;
        squares.offer(bit, || cells([&j(), &square, &exponent.bit(bit).into()]));
        if exponent.bit(bit) {
            product = product * &square % n;
            products.offer(used, || cells([&j(), &square, &product]));
            used += 1;
        }
        square = &square * &square % n;
    }
    working.line(format_args!(
        "Write b for {base}. Each row doubles j and squares the power above it, which gives \
         ${base}^j mod {n}$. The last column has the exponent's bits, from the right."
    ));
    working.add(|| Part::Table(squares.finish()));
    if (2..=12).contains(&used) {
        let set = (0..exponent.bits()).filter(|&bit| exponent.bit(bit));
        let terms: Vec<_> = set.map(|bit| (BigUint::one() << bit).to_string()).collect();
        working.line(format_args!("${exponent} = {}$", terms.join(" + ")));
    }
    working.line(format_args!(
        "Only the powers whose bit is 1 are needed. Each row multiplies the product by the next of \
         them, ${base}^j mod {n}$."
    ));
    working.add(|| Part::Table(products.finish()));
    product
}

fn cells<const N: usize>(numbers: [&BigUint; N]) -> Vec<String> {
    numbers.map(BigUint::to_string).into()
}
