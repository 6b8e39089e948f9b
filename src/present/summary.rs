//! The sentences that describe a key.

use crate::error::Advice;
use crate::explain::{Detail, Notice, Working, escape};
use crate::format::KeyFile;
use crate::inverse::Backend;
use crate::keygen::LegalExponents;
use crate::prose::{MAX_SHOWN_BITS, plural};
use crate::solve::{Given, Origin, Report};
use crate::{BigUint, Exponent, PrivateKey, PublicKey, Totient};

/// `lambda (λ)` or `phi (φ)`: its name, and its symbol in the working.
pub fn totient_name(totient: Totient) -> String {
    format!("{totient} ({totient:#})")
}

pub fn key(key: &PublicKey) -> String {
    format!("{}-bit RSA key: e = {}", key.bits(), Detail::Short.text(key.e()))
}

/// Whether the key is so small that its private numbers may be shown.
pub fn is_classroom(key: &PublicKey) -> bool {
    key.is_classroom()
}

/// The first line about a key that was just made. No key is made without its round trip.
pub fn made(key: &PrivateKey, e: Option<&BigUint>, origin: &Origin) -> String {
    let bits = key.public_key().bits();
    let e = Detail::Short.text(e.unwrap_or(key.public_key().e()));
    format!("{bits}-bit RSA key: e = {e}, {}, round trip passed", source_of_d(key, origin))
}

pub fn method(totient: Totient, backend: &str) -> String {
    format!("totient {}, backend {backend}", totient_name(totient))
}

fn steps(steps: Option<u64>) -> String {
    steps.map_or("steps not counted".to_owned(), |steps| plural(steps, "step"))
}

/// Notes on a key's size and its e. `can_change_e` says that 65537 would work as things are.
pub fn cautions(bits: u32, e_bits: u64, can_change_e: bool, notices: &mut Working) {
    if u64::from(bits) <= MAX_SHOWN_BITS {
        return notices.note("a toy key, for learning only");
    }
    if bits < 2048 {
        notices.note("a key below 2048 bits is a toy: use it only to learn or to test");
    }
    if let Some(refusal) = Report::openssl_refusal(bits.into(), e_bits) {
        notices.warn(refusal);
    }
    if e_bits <= 16 {
        let note = Notice::Note("some software insists on e = 65537".into());
        notices.remark(note, if can_change_e { Some(Advice::UseUsualExponent) } else { None });
    }
}

/// [`cautions`] for a key that was solved. Even where another e could be given, a private exponent
/// ties it.
pub fn cautions_for(key: &PrivateKey, given: &Given, can_give_e: bool, notices: &mut Working) {
    let e_is_free = can_give_e && given.secrets().is_empty();
    let public = key.public_key();
    let x = key.numbers();
    let suits = Totient::Phi.of(&x.p(), &x.q()) % 65537u32 != BigUint::ZERO;
    cautions(public.bits(), public.e().bits(), e_is_free && suits, notices);
}

/// Notes an e that is more likely to be a slip than a choice, where no key is made to do so.
pub fn remark_on(e: Option<&BigUint>, notices: &mut Working) {
    Exponent::remark(e, notices);
}

/// Every number of a key, each with its symbol and its name in JSON. `e` is as for [`answer`].
pub fn solution(
    key: &PrivateKey,
    e: Option<&BigUint>,
) -> Vec<(&'static str, &'static str, BigUint)> {
    let public = key.public_key();
    let x = key.numbers();
    let d_by = |totient| key.d_by(totient).unwrap_or_default();
    vec![
        ("n", "n", public.n().clone()),
        ("e", "e", e.unwrap_or(public.e()).clone()),
        ("d", "d", x.d()),
        ("p", "p", x.p()),
        ("q", "q", x.q()),
        ("φ", "phi", Totient::Phi.of(&x.p(), &x.q())),
        ("λ", "lambda", Totient::Lambda.of(&x.p(), &x.q())),
        ("d by φ", "d_phi", d_by(Totient::Phi)),
        ("d by λ", "d_lambda", d_by(Totient::Lambda)),
        ("dP", "dp", x.dp()),
        ("dQ", "dq", x.dq()),
        ("qInv", "qinv", x.qinv()),
    ]
}

/// What an exercise asks for, and then each other d. A key that is not of classroom size gets no lines.
/// `e` is the one that was given, which may be above n.
pub fn answer(key: &PrivateKey, e: Option<&BigUint>, meant: Option<Totient>) -> Vec<String> {
    let n = key.public_key().n();
    let e = Detail::Short.text(e.unwrap_or(key.public_key().e()));
    let x = key.numbers();
    if !is_classroom(key.public_key()) {
        return Vec::new();
    }
    let p = x.p();
    let q = x.q();
    let d = x.d();
    let own = key.totient(meant);
    let named = |totient: Totient| format!("{totient:#}(n) = {}", totient.of(&p, &q));
    let other = |totient| {
        let other = key.d_by(totient).ok().filter(|other| *other != d)?;
        Some(format!("{} gives d = {other}, which works too with e = {e}", named(totient)))
    };
    let first = format!("p = {p}, q = {q}, n = {n}, {}, e = {e}, d = {d}", named(own));
    [first].into_iter().chain([own, own.other()].into_iter().filter_map(other)).collect()
}

/// Whether each of n, p and q that was given is short, so that solving takes no time.
pub fn is_classroom_exercise(given: &Given) -> bool {
    [&given.n, &given.p, &given.q].into_iter().flatten().all(crate::prose::is_classroom)
}

/// The first `most` legal values of e for this key's primes.
pub fn legal_exponents(key: &PrivateKey, totient: Totient, most: usize) -> LegalExponents {
    let p = key.numbers().p();
    let q = key.numbers().q();
    LegalExponents::new(&p, &q, &totient.of(&p, &q), most)
}

pub fn derived(backend: &dyn Backend, totient: Totient, steps: Option<u64>) -> Origin {
    Origin::Derived { backend: backend.name().into(), totient, steps }
}

fn source_of_d(key: &PrivateKey, origin: &Origin) -> String {
    let totient = match &key.totients()[..] {
        [] => "reduced by neither totient".to_owned(),
        &[totient] => format!("totient {}", totient_name(totient)),
        _ => "totients lambda (λ) and phi (φ)".to_owned(),
    };
    match origin {
        Origin::Derived { backend, totient, steps: count } => {
            format!("{}, {}", method(*totient, backend), steps(*count))
        }
        Origin::Reduced(totient) => format!("d reduced by totient {}", totient_name(*totient)),
        Origin::Wiener => format!("d from Wiener's continued fractions, {totient}"),
        Origin::Given => format!("d as given, {totient}"),
    }
}

pub fn numbers(file: &KeyFile, show_private: bool) -> Vec<(&'static str, BigUint)> {
    let mut numbers = vec![("n", file.n().clone()), ("e", file.e().clone())];
    if let Some(x) = file.private_numbers().filter(|_| show_private) {
        numbers.extend([
            ("d", x.d()),
            ("p", x.p()),
            ("q", x.q()),
            ("dP", x.dp()),
            ("dQ", x.dq()),
            ("qInv", x.qinv()),
        ]);
    }
    numbers
}

/// Labelled facts about a key file.
pub fn facts(file: &KeyFile, report: &Report, show_private: bool) -> Vec<(&'static str, String)> {
    let mut lines = vec![("format", file.description()), ("bits", file.n().bits().to_string())];
    lines.extend(file.fingerprint().map(|fingerprint| ("fingerprint", fingerprint)));
    lines.extend(file.comment().map(|comment| ("comment", escape(comment))));
    lines.extend(
        numbers(file, show_private).into_iter().map(|(name, number)| (name, number.to_string())),
    );
    if file.private_numbers().is_some() && report.is_valid() {
        let totient = match report.totients[..] {
            [] => "neither λ nor φ: d works, but is not reduced by either".to_owned(),
            [totient] => format!("d was made with {}", totient_name(totient)),
            _ => "lambda (λ) and phi (φ) both give this d".to_owned(),
        };
        lines.push(("totient", totient));
    }
    lines.push(("valid", if report.is_valid() { "yes" } else { "no" }.to_owned()));
    lines.extend(report.problems.iter().map(|problem| ("problem", problem.clone())));
    lines.extend(report.weaknesses.iter().map(|weakness| ("weakness", weakness.clone())));
    lines
}
