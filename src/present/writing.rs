//! Writing a key: what would be lost, what could escape, and what other software will refuse.

use super::alg::Meaning;
use crate::explain::Working;
use crate::format::{Format, KeyFile, KeyWriter};
use crate::prose::listed;
use crate::{BigUint, PublicKey};

/// Names what the public half of `file` loses in this format, though never its value.
pub fn note_unpublished(file: &KeyFile, format: Format, notices: &mut Working) {
    let names = file.unpublished();
    if matches!(format, Format::Jwk | Format::Jwks) && !names.is_empty() {
        notices.note(format_args!(
            "left out of the public key, as it could hold a private number: {}",
            listed(&names, "and")
        ));
    }
}

/// Names the `kid` of `file`, if `writer` gives its key another.
pub fn note_new_kid(
    writer: &KeyWriter,
    (file, key): (&KeyFile, &PublicKey),
    notices: &mut Working,
) {
    let new = writer.chosen_kid(key);
    if let Some(old) =
        (!new.is_empty()).then(|| file.public_kid()).flatten().filter(|old| *old != new)
    {
        notices.note(format_args!(
            "the kid \"{old:.60}\" is replaced by \"{new:.60}\", so tokens with the old \
             kid will not find this key"
        ));
    }
}

/// Warns before publishing an e that looks like d, because a short exponent undoes it.
pub fn warn_if_swapped(key: &PublicKey, d: Option<BigUint>, notices: &mut Working) {
    let n = key.n();
    let e = key.e();
    let two = BigUint::from(2u8);
    if e.bits() <= 64 || 2 * e.bits() <= n.bits() {
        return;
    }
    let usual = [3u32, 17, 65537].map(BigUint::from);
    let c = two.modpow(e, n);
    if let Some(d) = d.into_iter().chain(usual).find(|d| d.bits() <= 32 && c.modpow(d, n) == two) {
        notices.warn(format_args!(
            "e and d seem to be swapped: e is long, and the d that undoes it has only \
             {} bits. If they are, this output holds the private exponent, and must be kept \
             secret",
            d.bits()
        ));
    }
}

/// Warns of an `alg` or a `use` that was chosen for a JWK, and that other software will refuse.
pub fn warn_about_members(writer: &KeyWriter, notices: &mut Working) {
    let Some((alg, key_use)) = writer.algorithm_and_use() else { return };
    let needed = match Meaning::of_alg(&alg) {
        Some(Meaning::Encryption(_)) => "enc",
        Some(Meaning::Signature(..)) => "sig",
        None => {
            return notices.warn(format_args!(
                "\"{alg:.20}\" is not a registered RSA algorithm, such as RS256, PS256 or \
             RSA-OAEP-256, so other software will not use this key"
            ));
        }
    };
    if let Some(own) = key_use.filter(|own| own != needed) {
        notices.warn(format_args!(
            "the alg {alg} and the use \"{own:.20}\" contradict each other, since {alg} \
             needs \"{needed}\"; other software may refuse this key"
        ));
    }
}
