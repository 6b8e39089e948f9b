//! A calculator for the formulas of the working. It shares no code with the library.

use std::collections::HashMap;

use num_integer::Integer;
use rsalab::BigInt;

pub(crate) type Names = HashMap<String, BigInt>;

/// The value of a formula, or `None` if it has a name with no value. Anything else panics.
pub(crate) fn evaluate(text: &str, names: &Names, modulus: Option<&BigInt>) -> Option<BigInt> {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return text.parse().ok().or_else(|| names.get(text).cloned());
    }
    let value = |text| evaluate(text, names, modulus);
    let plain = |text| evaluate(text, names, None);
    if let Some((left, _, right)) = last_operator(text, &[" mod "]) {
        let modulus = plain(right)?;
        return Some(evaluate(left, names, Some(&modulus))?.mod_floor(&modulus));
    }
    let levels: [&[&str]; 3] = [&[" + ", " − "], &["·", "/"], &["^"]];
    if let Some((left, operator, right)) =
        levels.iter().find_map(|level| last_operator(text, level))
    {
        return Some(match (operator, modulus) {
            (" + ", _) => value(left)? + value(right)?,
            (" − ", _) => value(left)? - value(right)?,
            ("·", _) => value(left)? * value(right)?,
            ("/", _) => {
                let (quotient, rest) = plain(left)?.div_rem(&plain(right)?);
                assert_eq!(rest, BigInt::ZERO, "{text}");
                quotient
            }
            (_, Some(modulus)) => power_mod(&value(left)?, &plain(right)?, modulus),
            (_, None) => value(left)?.pow(plain(right)?.try_into().unwrap()),
        });
    }
    let inside = |start, end| text.strip_prefix(start)?.strip_suffix(end);
    if let Some(pair) = inside("gcd(", ")").or(inside("lcm(", ")")) {
        let (a, b) = pair.split_once(", ").unwrap();
        let (a, b) = (plain(a)?, plain(b)?);
        Some(if text.starts_with("gcd") { a.gcd(&b) } else { a.lcm(&b) })
    } else if let Some(rest) = inside("−", "").or(inside("-", "")) {
        Some(-value(rest)?)
    } else if let Some(rest) = inside("", "⁻¹") {
        Some(value(rest)?.modinv(modulus.unwrap()).unwrap())
    } else if let Some(rest) = inside("", "²") {
        Some(value(rest)?.pow(2))
    } else if let Some(rest) = inside("⌈√", "⌉") {
        Some((plain(rest)? - 1u8).sqrt() + 1)
    } else if let Some(rest) = inside("√", "") {
        Some(plain(rest)?.sqrt()).inspect(|root| assert_eq!(Some(root * root), plain(rest)))
    } else if let Some(rest) = inside("(", ")") {
        value(rest)
    } else {
        assert!(
            text.trim_end_matches("(n)").replace('_', "").chars().all(char::is_alphanumeric),
            "{text:?}"
        );
        text.parse().ok().or_else(|| names.get(text).cloned())
    }
}

/// The last of these operators that is outside all brackets, with what is on each side.
fn last_operator<'a>(text: &'a str, operators: &[&'a str]) -> Option<(&'a str, &'a str, &'a str)> {
    let mut depth = 0;
    text.char_indices().rev().find_map(|(at, c)| {
        depth += i32::from(c == ')') - i32::from(c == '(');
        let operator =
            operators.iter().find(|operator| depth == 0 && text[at..].starts_with(**operator))?;
        Some((&text[..at], *operator, &text[at + operator.len()..]))
    })
}

/// `modpow` is slow to start, and the exhaustive test needs millions of small powers.
pub(crate) fn power_mod(base: &BigInt, exponent: &BigInt, modulus: &BigInt) -> BigInt {
    let [Ok(base), Ok(exponent), Ok(n)] =
        [base, exponent, modulus].map(|x| u32::try_from(x).map(u64::from))
    else {
        return base.modpow(exponent, modulus);
    };
    (0..32).rev().fold(1, |x, bit| x * x % n * base.pow((exponent >> bit & 1) as u32) % n).into()
}
