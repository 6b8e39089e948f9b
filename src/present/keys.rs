//! Loading a key for use: what is refused, what is warned of, and what would help.

use super::summary;
use crate::error::{Advice, Advised, Error, Result};
use crate::explain::{Detail, Notice, Working};
use crate::format::{Contents, KeyFile, KeyReader};
use crate::prose::MAX_SHOWN_BITS;
use crate::solve::{Given, Solver};
use crate::textbook::{AnyKey, Half};
use crate::{BigInt, BigUint, PrivateKey, PublicKey, Quantity};

/// The one key in `bytes`, or with `all` each of them. Their warnings go to `notices`.
pub fn read(
    reader: &KeyReader,
    bytes: &[u8],
    all: bool,
    notices: &mut Working,
) -> Result<Contents, Advised> {
    let contents = reader.contents(bytes, all)?;
    contents.keys.iter().flat_map(KeyFile::warnings).for_each(|warning| notices.warn(warning));
    Ok(contents)
}

pub fn private_half(file: &KeyFile) -> Result<PrivateKey, Advised> {
    file.private_key().map_err(|error| match error {
        Error::InvalidKey(_) => error.advising([Advice::Repair]),
        error => error.into(),
    })
}

/// The key that the numbers which agree make, with a note of what that changed.
pub fn repair(file: &KeyFile, notices: &mut Working) -> Result<PrivateKey> {
    let (key, changed) = file.repair()?;
    match &changed[..] {
        [] => notices.note("the key was valid, so nothing was changed"),
        names => notices.note(format_args!("repaired: changed {}", names.join(", "))),
    }
    if (key.public_key().n(), key.public_key().e()) != (file.n(), file.e()) {
        notices.warn("the repaired key has another public half than the file gave");
    }
    Ok(key)
}

/// n and e, even if the private numbers beside them are wrong.
pub fn public_half(file: &KeyFile, notices: &mut Working) -> Result<PublicKey> {
    let key = PublicKey::new(file.n().clone(), file.e().clone())?;
    if let Err(error) = file.check_quickly() {
        let warning = Notice::Warning(format!("{error}; only n and e are used"));
        notices.remark(warning, Some(Advice::Repair));
    }
    Ok(key)
}

/// A key for one operation. n and the exponent that it needs are used as they are. Anything else
/// goes to `solver`, whose working is then part of the operation's.
pub fn from_numbers(
    given: &Given,
    half: Half,
    solver: &Solver<'_>,
    working: &mut Working,
) -> Result<AnyKey, Advised> {
    if let Some((n, d)) = bare(given, half) {
        return Ok(AnyKey::of_numbers(n, given.e.as_ref(), d.as_ref(), working)?);
    }
    let key = solver.find_key(given, working)?.key;
    let factored = if given.p.is_none() && given.q.is_none() { "n was factored, and " } else { "" };
    let numbers = match summary::answer(&key, solver.named_totient()) {
        lines if lines.is_empty() => format!("e = {}", Detail::Short.text(key.public_key().e())),
        lines => lines.join("; "),
    };
    working.note(format_args!("{factored}the key was completed: {numbers}"));
    Ok(AnyKey::introduced(key))
}

/// Like [`from_numbers`], to decrypt. If only n and e are given and `has_roots` holds for them, the
/// ciphertext can be read without d. A toy key is still completed, since its working is the exercise.
pub fn to_decrypt(
    given: &Given,
    has_roots: impl Fn(&AnyKey) -> bool,
    solver: &Solver<'_>,
    working: &mut Working,
) -> Result<AnyKey, Advised> {
    let attempt = &mut working.clone();
    let public = (given.quantities() == [Quantity::N, Quantity::E])
        .then(|| from_numbers(given, Half::Public, solver, attempt).ok());
    let Some(public) = public.flatten().filter(has_roots) else {
        return from_numbers(given, Half::Private, solver, working);
    };
    let is_toy = public.n().bits() <= MAX_SHOWN_BITS;
    let whole = is_toy.then(|| from_numbers(given, Half::Private, solver, attempt).ok()).flatten();
    let Some(whole) = whole else { return from_numbers(given, Half::Public, solver, working) };
    *working = attempt.clone();
    public.note_roots(working);
    Ok(whole)
}

/// n and any d, if the operation needs nothing to be solved.
fn bare(given: &Given, half: Half) -> Option<(&BigUint, Option<BigUint>)> {
    let d = given.d.as_ref().and_then(BigInt::to_biguint);
    let is_bare =
        given.quantities().iter().all(|it| [Quantity::N, Quantity::E, Quantity::D].contains(it));
    let has_exponent = if half == Half::Public { given.e.is_some() } else { d.is_some() };
    Some((given.n.as_ref().filter(|_| is_bare && has_exponent)?, d))
}
