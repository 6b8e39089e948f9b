//! What is said of a key that has just been made.

use rsalab::explain::Detail;
use rsalab::{PublicKey, Totient};

use super::{plural, totient_name};

pub(crate) fn key(key: &PublicKey, source_of_d: &str) -> String {
    format!("{}-bit RSA key: e = {}, {source_of_d}", key.bits(), Detail::Short.text(key.e()))
}

pub(crate) fn method(totient: Totient, backend: &str) -> String {
    format!("totient {}, backend {backend}", totient_name(totient))
}

pub(crate) fn steps(steps: Option<u64>) -> String {
    steps.map_or("steps not counted".to_owned(), |steps| plural(steps, "step"))
}

/// Notes on a key's size and its e. `can_change_e` says that `-e 65537` would work as things are.
pub(crate) fn cautions(
    bits: u32,
    small_e: bool,
    can_change_e: bool,
) -> impl Iterator<Item = String> {
    let advice = match (bits, can_change_e) {
        (..=16, _) => "; for that, use -e 65537 with a larger key",
        (_, true) => "; for that, use -e 65537",
        (_, false) => "",
    };
    let toy = (bits < 2048)
        .then(|| "a key below 2048 bits is a toy: use it only to learn or to test".to_owned());
    toy.into_iter().chain(small_e.then(|| format!("some software insists on e = 65537{advice}")))
}
