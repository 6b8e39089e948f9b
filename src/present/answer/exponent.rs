//! The verdict on a student's d.

use num_traits::One;

use super::marking::Marking;
use crate::answer::WrongD;
use crate::explain::Detail;
use crate::inverse;
use crate::number::{reduce, signed};
use crate::solve::Given;
use crate::{BigInt, PrivateKey, Totient};

/// For a d that was given beside e and a prime. `named` is the totient that was named.
pub fn given_d(key: &PrivateKey, given: &Given, named: Option<Totient>) -> Option<Marking> {
    let has_primes = given.p.is_some() || given.q.is_some() || given.phi.is_some();
    let d = given.d.as_ref().filter(|_| has_primes && given.e.is_some())?;
    Some(private_exponent(key, d, given.totient(named)))
}

/// `meant` is the totient that the student uses, if that is known.
pub fn private_exponent(key: &PrivateKey, d: &BigInt, meant: Option<Totient>) -> Marking {
    mark("Your d", key, d, meant)
}

/// The verdict on `answer`, where the exercise gives d and asks for e.
pub fn missing_e(key: &PrivateKey, answer: &BigInt, meant: Option<Totient>) -> Marking {
    let (x, d) = (key.numbers(), key.numbers().d().into());
    let [usual, lambda] =
        [meant.unwrap_or(Totient::Phi), Totient::Lambda].map(|it| it.of(&x.p(), &x.q()));
    let undoes = |modulus| reduce(&(answer * &d), modulus).is_one();
    let modulus = if undoes(&lambda) && !undoes(&usual) { &lambda } else { &usual };
    super::inverse(&d, modulus, &inverse::general(&x.d(), modulus).unwrap_or_default(), answer)
}

/// The verdict on `answer`, where the exercise itself gives a `wrong` d.
pub fn beside_wrong_d(
    key: &PrivateKey,
    answer: &BigInt,
    wrong: &BigInt,
    meant: Option<Totient>,
) -> Marking {
    let mut marking = mark("Your answer", key, answer, meant);
    marking.lines.extend(mark("The given d", key, wrong, meant).lines.into_iter().take(1));
    marking
}

fn mark(name: &str, key: &PrivateKey, d: &BigInt, meant: Option<Totient>) -> Marking {
    use Totient::{Lambda, Phi};
    let (e, p, q) = (key.public_key().e(), key.numbers().p(), key.numbers().q());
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
