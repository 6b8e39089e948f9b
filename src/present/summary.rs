//! What is said of a key.

use crate::explain::{Detail, escape};
use crate::format::KeyFile;
use crate::solve::{Origin, Report};
use crate::{BigUint, PrivateKey, PublicKey, Totient};

pub fn plural(count: u64, noun: &str) -> String {
    crate::explain::plural(count, noun)
}

/// `lambda (λ)` or `phi (φ)`: the name that `--totient` takes, and the symbol in the working.
pub fn totient_name(totient: Totient) -> String {
    format!("{totient} ({totient:#})")
}

pub fn key(key: &PublicKey, source_of_d: &str) -> String {
    format!("{}-bit RSA key: e = {}, {source_of_d}", key.bits(), Detail::Short.text(key.e()))
}

pub fn method(totient: Totient, backend: &str) -> String {
    format!("totient {}, backend {backend}", totient_name(totient))
}

pub fn steps(steps: Option<u64>) -> String {
    steps.map_or("steps not counted".to_owned(), |steps| plural(steps, "step"))
}

/// Notes on a key's size and its e. `can_change_e` says that `-e 65537` would work as things are.
pub fn cautions(bits: u32, small_e: bool, can_change_e: bool) -> impl Iterator<Item = String> {
    let advice = match (bits, can_change_e) {
        (..=16, _) => "; for that, use -e 65537 with a larger key",
        (_, true) => "; for that, use -e 65537",
        (_, false) => "",
    };
    let toy = (bits < 2048)
        .then(|| "a key below 2048 bits is a toy: use it only to learn or to test".to_owned());
    toy.into_iter().chain(small_e.then(|| format!("some software insists on e = 65537{advice}")))
}

pub fn source_of_d(key: &PrivateKey, origin: &Origin) -> String {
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
