//! The verdict on a student's d.

use num_traits::One;

use super::marking::Marking;
use crate::answer::WrongD;
use crate::explain::Detail;
use crate::inverse;
use crate::number::{reduce, signed};
use crate::present::summary::is_classroom_exercise;
use crate::solve::Given;
use crate::{BigInt, BigUint, PrivateKey, Totient};

/// The verdict on the student's `answer` to an exercise, or else on a d that was given beside e and a
/// prime. `named` is the totient that was named.
pub fn of_exercise(
    key: &PrivateKey,
    given: &Given,
    answer: Option<&BigInt>,
    named: Option<Totient>,
) -> Option<Marking> {
    let has_primes = given.p.is_some() || given.q.is_some() || given.phi.is_some();
    let own = answer.or(given.d.as_ref().filter(|_| has_primes && given.e.is_some()))?;
    let meant = given.totient(named);
    // The given e may be above n, and the key then has only its remainder.
    let as_d = mark("Your d", key, given.e.as_ref(), own, meant);
    let asks_for_e = given.e.is_none() && given.d.is_some();
    Some(if asks_for_e && !as_d.is_right { missing_e(key, own, meant) } else { as_d })
}

/// `meant` is the totient that the student uses, if that is known.
pub fn private_exponent(key: &PrivateKey, d: &BigInt, meant: Option<Totient>) -> Marking {
    mark("Your d", key, None, d, meant)
}

/// The verdict on `answer`, where the exercise gives d and asks for e.
fn missing_e(key: &PrivateKey, answer: &BigInt, meant: Option<Totient>) -> Marking {
    let x = key.numbers();
    let d = key.numbers().d().into();
    let [usual, lambda] =
        [meant.unwrap_or(Totient::Phi), Totient::Lambda].map(|totient| totient.of(&x.p(), &x.q()));
    let undoes = |modulus| reduce(&(answer * &d), modulus).is_one();
    let modulus = if undoes(&lambda) && !undoes(&usual) { &lambda } else { &usual };
    super::inverse(&d, modulus, &inverse::general(&x.d(), modulus).unwrap_or_default(), answer)
}

/// The verdict on `answer`, where the exercise itself gives a wrong d.
pub fn beside_wrong_d(
    key: &PrivateKey,
    given: &Given,
    answer: &BigInt,
    named: Option<Totient>,
) -> Marking {
    let mark = |name, d| mark(name, key, given.e.as_ref(), d, given.totient(named));
    let mut marking = mark("Your answer", answer);
    marking.lines.extend(given.d.iter().flat_map(|d| mark("The given d", d).lines).take(1));
    marking
}

/// Whether `e` is a right e for the key's d.
pub(in crate::present) fn undoes_d(key: &PrivateKey, e: &BigInt) -> bool {
    let x = key.numbers();
    reduce(&(e * BigInt::from(x.d())), &Totient::Lambda.of(&x.p(), &x.q())).is_one()
}

/// The verdict on an `answer` that is the e of the given d, where another e was given too.
/// `from_e` is the key of that other e, if it has one.
pub(in crate::present) fn right_for_d_alone(
    given: &Given,
    answer: &BigInt,
    from_e: Option<&PrivateKey>,
) -> Marking {
    let e = given.e.clone().unwrap_or_default();
    let d = if is_classroom_exercise(given) {
        format!("d = {}", signed(&given.d.clone().unwrap_or_default()))
    } else {
        "the given d".into()
    };
    let answer = signed(answer);
    let mut lines = vec![
        format!("Your answer {answer} cannot be judged, because e = {e} does not belong with {d}."),
        format!("{answer} is the e for {d}. If your exercise gives d, leave e out."),
    ];
    if let Some(key) = from_e.filter(|key| key.public_key().is_classroom()) {
        let [phi, lambda] =
            [Totient::Phi, Totient::Lambda].map(|totient| key.d_by(totient).unwrap_or_default());
        lines.push(format!(
            "The d for e = {e} is {phi} with φ, and {lambda} with λ. If your exercise \
             gives e, leave d out."
        ));
    }
    Marking { is_right: false, lines: lines.iter().map(|line| Detail::Short.text(line)).collect() }
}

fn mark(
    name: &str,
    key: &PrivateKey,
    e: Option<&BigUint>,
    d: &BigInt,
    meant: Option<Totient>,
) -> Marking {
    use Totient::{Lambda, Phi};
    let e = e.unwrap_or(key.public_key().e());
    let p = key.numbers().p();
    let q = key.numbers().q();
    let inverts =
        |totient: Totient| reduce(&(d * BigInt::from(e.clone())), &totient.of(&p, &q)).is_one();
    if let Some(WrongD { check, help }) =
        (!inverts(Lambda)).then(|| WrongD::new(e, d, [&p, &q], meant)).flatten()
    {
        let own = if key.public_key().is_classroom() {
            format!(" = {}", signed(d))
        } else {
            String::new()
        };
        let verdict = format!("{name}{own} is wrong: it does not undo e, since {check}.");
        let lines = [verdict].into_iter().chain(help).map(|line| Detail::Short.text(line));
        return Marking { is_right: false, lines: lines.collect() };
    }
    let is_from = |totient| key.d_by(totient).is_ok_and(|own| *d == own.into());
    let totient = meant.unwrap_or_default();
    let usual = match key.d_by(totient) {
        Ok(d) if key.public_key().is_classroom() => {
            format!(" With {totient:#}, it is usually written {d}.")
        }
        _ => String::new(),
    };
    let line = if is_from(totient) || (meant.is_none() && is_from(Phi)) {
        format!("{name} is right.")
    } else if is_from(totient.other()) {
        format!(
            "{name} is right, but it belongs to the other totient, {:#}.{usual}",
            totient.other()
        )
    } else if inverts(totient) {
        format!("{name} is right, but not reduced modulo {totient:#}.{usual}")
    } else {
        let inverse = key.d_by(Phi).ok().filter(|_| key.public_key().is_classroom());
        let inverse = inverse.map_or("another number".into(), |d| d.to_string());
        format!(
            "{name} decrypts, since it is right modulo λ. But modulo φ, the inverse is {inverse}."
        )
    };
    Marking { is_right: true, lines: vec![line] }
}
