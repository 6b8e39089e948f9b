//! Taking apart the ASN.1 structures of a bundle.

use pkcs8::ObjectIdentifier;
use pkcs8::der::asn1::AnyRef;
use pkcs8::der::{Decode, Reader, SliceReader};

use crate::format::refusal::Refusal;

pub(super) const CONVERT: &str =
    "openssl pkcs12 -provider legacy -provider default -in FILE -out new.pem";

/// Whatever does not decode is left to OpenSSL.
pub(super) const ODD: Refusal =
    Refusal::Foreign("a PKCS #12 bundle that is damaged, or whose structure is not read", CONVERT);

pub(super) fn odd<T, E>(outcome: Result<T, E>) -> Result<T, Refusal> {
    outcome.map_err(|_| ODD)
}

/// The fields of a SEQUENCE or a SET, or the one value inside an explicit tag. They are decoded one
/// at a time, so a huge number of them takes no memory.
pub(super) fn fields(outer: AnyRef<'_>) -> impl Iterator<Item = Result<AnyRef<'_>, Refusal>> {
    let mut reader = SliceReader::new(outer.value()).ok();
    std::iter::from_fn(move || {
        let mut rest = reader.take().filter(|rest| !rest.is_finished())?;
        let field = odd(AnyRef::decode(&mut rest));
        reader = if field.is_ok() { Some(rest) } else { None };
        Some(field)
    })
}

/// The first `N` of those.
pub(super) fn first<const N: usize>(outer: AnyRef<'_>) -> Result<[AnyRef<'_>; N], Refusal> {
    odd(fields(outer).take(N).collect::<Result<Vec<_>, _>>()?.try_into())
}

/// The third field, which several structures may leave out.
pub(super) fn third(outer: AnyRef<'_>) -> Result<Option<AnyRef<'_>>, Refusal> {
    fields(outer).nth(2).transpose()
}

/// Many structures are an object identifier, and then a value inside a tag.
pub(super) fn typed(outer: AnyRef<'_>) -> Result<(String, AnyRef<'_>), Refusal> {
    let [kind, tagged] = first(outer)?;
    Ok((odd(kind.decode_as::<ObjectIdentifier>())?.to_string(), first::<1>(tagged)?[0]))
}
