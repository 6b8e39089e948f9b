//! BER, the looser form of DER that RFC 7292 allows and Bouncy Castle writes. In it, a value may end
//! with two zero bytes in place of having a length, and a string of bytes may come in pieces.

use crate::format::Secret;

/// A PKCS #12 bundle needs about 12 levels.
const MAX_DEPTH: usize = 32;
const CONSTRUCTED: u8 = 0x20;
const OCTET_STRING: u8 = 0x04;

/// The value that `bytes` start with, as DER, and the bytes that follow it.
pub(super) fn to_der(bytes: &[u8]) -> Option<(Secret, &[u8])> {
    let (tag, content, rest) = value(bytes, 0)?;
    Some(([&header(tag, content.len())[..], &content].concat().into(), rest))
}

/// The tag, the content as DER, and the bytes that follow.
fn value(bytes: &[u8], depth: usize) -> Option<(u8, Secret, &[u8])> {
    let ([tag, first], rest) =
        bytes.split_first_chunk().filter(|_| depth < MAX_DEPTH).map(|(two, rest)| (*two, rest))?;
    let (mut inside, after) = match first {
        0x80 if tag & CONSTRUCTED != 0 => (rest, None),
        ..0x80 => {
            rest.split_at_checked(first.into()).map(|(inside, after)| (inside, Some(after)))?
        }
        0x81..=0x84 => {
            let (digits, rest) = rest.split_at_checked(usize::from(first - 0x80))?;
            let len = digits.iter().fold(0, |len, &digit| len << 8 | usize::from(digit));
            rest.split_at_checked(len).map(|(inside, after)| (inside, Some(after)))?
        }
        _ => return None,
    };
    if tag & CONSTRUCTED == 0 {
        return Some((tag, inside.to_vec().into(), after?));
    }
    let mut content = Secret::default();
    let in_pieces = tag == CONSTRUCTED | OCTET_STRING;
    let after = loop {
        match (inside, after) {
            ([], Some(after)) | ([0, 0, after @ ..], None) => break after,
            _ => {}
        }
        let (own_tag, own, rest) = value(inside, depth + 1)?;
        let header = if in_pieces { Vec::new() } else { header(own_tag, own.len()) };
        append(&mut content, [&header, &own]);
        inside = rest;
    };
    Some((if in_pieces { OCTET_STRING } else { tag }, content, after))
}

/// A `Vec` that grew by itself would leave a copy of a key behind.
fn append(content: &mut Secret, parts: [&[u8]; 2]) {
    let len = content.len() + parts[0].len() + parts[1].len();
    if len > content.capacity() {
        let mut larger = Secret::new(Vec::with_capacity(2 * len));
        larger.extend_from_slice(content);
        *content = larger;
    }
    for part in parts.iter() {
        content.extend_from_slice(part);
    }
}

fn header(tag: u8, len: usize) -> Vec<u8> {
    let bytes = len.to_be_bytes();
    match &bytes[len.leading_zeros() as usize / 8..] {
        _ if len < 0x80 => vec![tag, len as u8],
        digits => [&[tag, 0x80 + digits.len() as u8], digits].concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn open_ends_pieces_and_long_lengths_become_der() {
        let ber = b"\x30\x80\x02\x81\x01\x03\x24\x80\x04\x01a\x24\x03\x04\x01b\0\0\0\0rest";
        let (der, rest) = to_der(ber).unwrap();
        assert_eq!((&der[..], rest), (&b"\x30\x07\x02\x01\x03\x04\x02ab"[..], &b"rest"[..]));
        assert!((0..ber.len() - 4).all(|len| to_der(&ber[..len]).is_none()));
        assert!(to_der(&b"\x30\x80".repeat(100_000)).is_none());
    }
}
