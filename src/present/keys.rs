//! Loading a key for use: what is refused, what is warned of, and what would help.

use num_traits::One;

use super::answer::{self, Marking};
use super::summary;
use crate::error::{Advice, Advised, Error, Result};
use crate::explain::{Detail, Notice, Working};
use crate::format::{Contents, KeyFile, KeyReader, Wanted};
use crate::prose::is_classroom;
use crate::solve::{Given, Solved, Solver};
use crate::textbook::{AnyKey, ExerciseFlaw, Half};
use crate::{BigInt, BigUint, PrivateKey, PublicKey, Quantity, Totient, inverse};

/// The one key in `bytes`, or each of them. Their warnings go to `notices`.
pub fn read(
    reader: &KeyReader,
    bytes: &[u8],
    wanted: Wanted,
    notices: &mut Working,
) -> Result<Contents, Advised> {
    let contents = reader.contents(bytes, wanted)?;
    for warning in contents.keys.iter().flat_map(KeyFile::warnings) {
        notices.warn(warning);
    }
    Ok(contents)
}

pub fn private_half(file: &KeyFile) -> Result<PrivateKey, Advised> {
    file.private_key().map_err(|error| match error {
        Error::InvalidKey(_) => error.advising(file.repair_advice()),
        error => error.into(),
    })
}

pub fn repair_advice(file: &KeyFile) -> Option<Advice> {
    file.repair_advice()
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
        notices.remark(warning, file.repair_advice());
    }
    Ok(key)
}

/// [`Solver::solve`]. If only e and φ are given, its refusal also points to the inverse.
pub fn solve(solver: &Solver<'_>, given: &Given, working: &mut Working) -> Result<Solved, Advised> {
    solver.solve(given, working).map_err(|mut refusal| {
        if let (Some(e), Some(phi), 2) = (&given.e, &given.phi, given.quantities().len()) {
            let numbers = (is_classroom(e) && is_classroom(phi)).then(|| [e.clone(), phi.clone()]);
            refusal.advice.push(Advice::FindInverse(numbers));
        }
        refusal
    })
}

/// An exercise about a key, with the verdict on its d.
pub struct Exercise {
    pub solved: Solved,
    pub marking: Option<Marking>,
    /// Whether the answer is right only if e is left out, and so cannot be judged.
    pub is_undecided: bool,
    /// The given e, if it is n or above. The key then has its remainder, and is not the key that was asked for.
    pub large_e: Option<BigUint>,
}

impl Exercise {
    /// Whether a key file can hold the exercise's key.
    pub fn fits_a_file(&self) -> bool {
        self.large_e.is_none() && !self.solved.key.public_key().has_even_modulus()
    }
}

/// Like [`solve`]. Unless a key file is needed, a prime may be 2 and e may be n or above.
/// `answer` is the student's. It is marked even if the given e and d disagree.
pub fn exercise(
    solver: &Solver<'_>,
    given: &Given,
    answer: Option<&BigInt>,
    needs_file: bool,
    working: &mut Working,
) -> Result<Exercise, Advised> {
    let solver = &solver.for_exercise(!needs_file);
    let before = working.clone();
    let refusal = match solve(solver, given, working) {
        Ok(solved) => {
            let marking = answer::of_exercise(&solved.key, given, answer, solver.named_totient());
            let large_e = large_e(given, &solved);
            return Ok(Exercise { solved, marking, is_undecided: false, large_e });
        }
        Err(refusal) => refusal,
    };
    match answer {
        Some(answer) if refusal.quantities.starts_with(&[Quantity::D, Quantity::E]) => {
            *working = before;
            with_e_or_d(solver, given, answer, working).ok_or(refusal)
        }
        _ => Err(refusal),
    }
}

fn large_e(given: &Given, solved: &Solved) -> Option<BigUint> {
    given.e.clone().filter(|e| e >= solved.key.public_key().n())
}

/// For an exercise whose e and d disagree. Each of the two may make a key without the other.
fn with_e_or_d(
    solver: &Solver<'_>,
    given: &Given,
    answer: &BigInt,
    working: &mut Working,
) -> Option<Exercise> {
    let named = solver.named_totient();
    let mut working_from_d = working.clone();
    let from_e = solve(solver, &Given { d: None, ..given.clone() }, working).ok();
    let from_d = solve(solver, &Given { e: None, ..given.clone() }, &mut working_from_d).ok();
    let fits_d = from_d.filter(|solved| answer::undoes_d(&solved.key, answer));

    let Some(solved) = from_e else {
        *working = working_from_d;
        let marking = Some(answer::right_for_d_alone(given, answer, None));
        return Some(Exercise { solved: fits_d?, marking, is_undecided: true, large_e: None });
    };
    let mut marking = answer::beside_wrong_d(&solved.key, given, answer, named);
    let is_undecided = !marking.is_right && fits_d.is_some();
    if is_undecided {
        marking = answer::right_for_d_alone(given, answer, Some(&solved.key));
    }
    let large_e = large_e(given, &solved);
    Some(Exercise { solved, marking: Some(marking), is_undecided, large_e })
}

/// What an exercise leaves out: e if it gives only d, the primes if it gives both exponents and no prime,
/// and otherwise d. Each number has its name, and words that say what it goes with.
pub fn sought(key: &PrivateKey, given: &Given) -> [(char, BigUint, String); 2] {
    let p = key.numbers().p();
    let q = key.numbers().q();
    let d = key.numbers().d();
    let by = |name, known: &BigUint| {
        [(Totient::Phi, "as in textbooks"), (Totient::Lambda, "the smallest")].map(
            |(totient, remark)| {
                let modulus = totient.of(&p, &q);
                let inverse = inverse::general(known, &modulus).unwrap_or_default();
                let value =
                    if name == 'e' && inverse.is_one() { inverse + &modulus } else { inverse };
                (name, value, format!("with {totient:#} = {modulus}, {remark}"))
            },
        )
    };
    match (&given.e, &given.d) {
        (None, Some(given)) => by('e', &given.to_biguint().unwrap_or(d)),
        (Some(_), Some(_)) if given.p.is_none() && given.q.is_none() => {
            [('p', p.clone(), "a prime of n".into()), ('q', q.clone(), "the other prime".into())]
        }
        _ => by('d', key.public_key().e()),
    }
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
    let is_exercise = true;
    let key = solver.for_exercise(is_exercise).find_key(given, working)?.key;
    let factored = if given.p.is_none() && given.q.is_none() { "n was factored, and " } else { "" };
    let numbers = match summary::answer(&key, given.e.as_ref(), solver.named_totient()) {
        lines if lines.is_empty() => format!("e = {}", Detail::Short.text(key.public_key().e())),
        lines => lines.join("; "),
    };
    working.note(format_args!("{factored}the key was completed: {numbers}"));
    Ok(AnyKey::introduced(key))
}

/// Like [`from_numbers`], to decrypt. If only n and e are given and `roots` finds the e-th roots, the
/// ciphertext can be read without d. A classroom key is still completed, since its working is the exercise.
pub fn to_decrypt(
    given: &Given,
    roots: impl Fn(&AnyKey) -> Option<Vec<BigUint>>,
    solver: &Solver<'_>,
    working: &mut Working,
) -> Result<AnyKey, Advised> {
    let attempt = &mut working.clone();
    let public = (given.quantities() == [Quantity::N, Quantity::E])
        .then(|| from_numbers(given, Half::Public, solver, attempt).ok());
    let Some((roots, public)) = public.flatten().and_then(|key| Some((roots(&key)?, key))) else {
        return from_numbers(given, Half::Private, solver, working);
    };
    let public = for_roots(public, &roots)?;
    let before = attempt.clone();
    match is_classroom(public.n()).then(|| from_numbers(given, Half::Private, solver, attempt)) {
        Some(Ok(whole)) => {
            *working = attempt.clone();
            public.note_roots(working);
            Ok(whole)
        }
        _ => {
            *working = before;
            Ok(public)
        }
    }
}

/// A public key whose ciphertext has these e-th roots. They are the message only if e has an inverse,
/// so n is factored if that is quick, and an e that has none is refused.
pub fn for_roots(key: AnyKey, roots: &[BigUint]) -> Result<AnyKey> {
    /// Sieving a longer n takes more than a second.
    const QUICK_BITS: u64 = 192;
    let n = key.n();
    let e = key.exponent(Half::Public)?;
    let refuse = |flaw: ExerciseFlaw, more: String| Err(Error::Textbook(format!("{flaw}{more}")));
    if let Some(factors) = &key.judgement().factors {
        let count = |m: &BigUint| {
            let count = factors.count_alike(m, &e).filter(|count| !count.is_one())?;
            Some(format!("; {count} different messages encrypt to {}", m.modpow(&e, n)))
        };
        return match key.judgement().flaw.clone() {
            Some(flaw @ ExerciseFlaw::NoInverse(_)) => {
                refuse(flaw, roots.iter().find_map(count).unwrap_or_default())
            }
            Some(_) => Ok(key),
            None => Ok(key.with_legal_e()),
        };
    }
    let solver = if n.bits() <= QUICK_BITS { Solver::new() } else { Solver::new().quick() };
    let given = Given { n: Some(n.clone()), e: Some(e), ..Given::default() };
    match solver.find_key(&given, &mut Working::notices_only()).map_err(Error::from) {
        Ok(_) => Ok(key.with_legal_e()),
        Err(Error::SharedFactor { factor, .. }) => {
            refuse(ExerciseFlaw::NoInverse(factor), String::new())
        }
        Err(_) => Ok(key),
    }
}

/// n and any d, if the operation needs nothing to be solved.
fn bare(given: &Given, half: Half) -> Option<(&BigUint, Option<BigUint>)> {
    let d = given.d.as_ref().and_then(BigInt::to_biguint);
    let is_bare = given
        .quantities()
        .iter()
        .all(|quantity| [Quantity::N, Quantity::E, Quantity::D].contains(quantity));
    let has_exponent = if half == Half::Public { given.e.is_some() } else { d.is_some() };
    Some((given.n.as_ref().filter(|_| is_bare && has_exponent)?, d))
}
