//! PKCS #1 v1.5 (RFC 8017, §7.2 and §9.2). A block is 00 ‖ type ‖ filler ‖ 00 ‖ payload, with at
//! least eight bytes of filler: random for encryption (type 2), and FF for signatures (type 1).

use ctutils::Choice;
use pkcs8::AlgorithmIdentifierRef;
use pkcs8::der::asn1::{AnyRef, OctetStringRef};
use pkcs8::der::{self, Encode, Tag};
use zeroize::Zeroizing;

use super::padding::{self, find_end};
use super::{Hash, Secret};
use crate::error::Result;
use crate::key::PublicKey;

const MIN_FILLER: usize = 8;
const OVERHEAD: usize = MIN_FILLER + 3;

pub(super) fn room(key: &PublicKey) -> Result<usize> {
    padding::room(key, OVERHEAD, || "PKCS #1 v1.5 padding".to_owned())
}

pub(super) fn encode(
    message: &[u8],
    len: usize,
    mut random: impl FnMut(&mut [u8]) -> Result<()>,
) -> Result<Secret> {
    let mut block = frame(2, message, len);
    let filler = &mut block[2..len - message.len() - 1];
    random(filler)?;
    for byte in filler {
        while *byte == 0 {
            random(std::slice::from_mut(byte))?;
        }
    }
    Ok(block)
}

/// Where the message starts in an encryption block.
pub(super) fn decode(block: &[u8]) -> Option<usize> {
    let (ended, filler, _) = find_end(&block[2..], |byte| Choice::from_u8_eq(byte, 0));
    let valid = Choice::from_u8_eq(block[0], 0)
        & Choice::from_u8_eq(block[1], 2)
        & ended
        & Choice::from_u32_le(MIN_FILLER as u32, filler);
    if bool::from(valid) { Some(3 + filler as usize) } else { None }
}

/// Refuses a key too small to sign a digest of this kind.
pub(crate) fn check_signing_key(key: &PublicKey, hash: Hash) -> Result<()> {
    let overhead = OVERHEAD + digest_info(hash, &vec![0; hash.len()]).len();
    padding::room(key, overhead, || format!("a PKCS #1 v1.5 signature with {hash}")).map(drop)
}

/// The one block that signs `digest`. Verifying compares with this, and parses nothing.
pub(crate) fn signature_block(hash: Hash, digest: &[u8], len: usize) -> Secret {
    frame(1, &digest_info(hash, digest), len)
}

/// What follows the padding in a signature block. It is for explaining a failure, and no more.
pub(crate) fn signed_payload(block: &[u8]) -> Option<&[u8]> {
    let rest = block.strip_prefix(&[0, 1])?;
    let filler = rest.iter().take_while(|&&byte| byte == 0xff).count();
    rest[filler..].strip_prefix(&[0]).filter(|_| filler >= MIN_FILLER)
}

fn frame(block_type: u8, payload: &[u8], len: usize) -> Secret {
    Zeroizing::new(
        [&[0, block_type], &vec![0xff; len - payload.len() - 3][..], &[0], payload].concat(),
    )
}

pub(super) fn digest_info(hash: Hash, digest: &[u8]) -> Vec<u8> {
    let encode = || -> der::Result<Vec<u8>> {
        let algorithm = AlgorithmIdentifierRef { oid: hash.oid(), parameters: Some(AnyRef::NULL) };
        let fields = [algorithm.to_der()?, OctetStringRef::new(digest)?.to_der()?].concat();
        AnyRef::new(Tag::Sequence, &fields)?.to_der()
    };
    encode().expect("DER fails only on lengths far beyond a digest's")
}
