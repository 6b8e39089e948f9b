//! Ciphertexts and signatures that the code must refuse. Each is a right one, changed in one way.

use num_bigint::BigUint;

use super::sample::Sample;
use super::scheme::Scheme;
use crate::demo;
use crate::key::{PrivateKey, PublicKey};
use crate::prime::Drbg;
use crate::scheme::raw;

/// The message of every forgery. It is too long to come out of a decryption by chance.
pub(super) const MESSAGE: &[u8] = b"pay 100 to Alice";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Forgery {
    /// These bits of this byte of the block are flipped. In OAEP that comes before the masking.
    Flip(usize, u8),
    /// This byte of the block is given this value.
    Set(usize, u8),
    /// The first byte of an OAEP block is 01.
    OaepFirstByte,
    /// An encrypted block has a signature's type and filler.
    SignatureBlock,
    /// The filler of a signature is cut short, and other bytes follow the hash.
    BytesAfterHash,
    ChangedMessage,
    /// The last bit of the ciphertext or signature is flipped.
    ChangedOutput,
    OtherKey,
    Empty,
    /// n is added to the ciphertext or signature.
    PlusN,
    /// A zero byte is put in front of it.
    ExtraZero,
    /// The top bit of a PSS block is set.
    TopBit,
}

impl Forgery {
    /// Whether it is a right input that is written in another way, such as c + n in place of c.
    /// RFC 8017 says to refuse it. But accepting it gives no wrong result, so that earns only a warning.
    pub(super) fn is_harmless(self) -> bool {
        matches!(self, Self::PlusN | Self::ExtraZero | Self::TopBit)
    }

    /// Makes its change to a block, if that is where it has one.
    pub(super) fn change(self, block: &mut [u8], scheme: Scheme, key: &PublicKey) {
        let oaep = scheme.oaep();
        if let Some(oaep) = &oaep {
            oaep.decode(block);
        }
        match self {
            Self::Flip(at, bits) => block[at] ^= bits,
            Self::Set(at, value) => block[at] = value,
            Self::OaepFirstByte => block[0] = 1,
            Self::TopBit => block[0] |= 1 << ((key.bits() - 1) % 8),
            Self::SignatureBlock => {
                let end = block.len() - MESSAGE.len() - 1;
                block[1..end].fill(0xff);
                block[1] = 1;
            }
            Self::BytesAfterHash => {
                let spare = block[10..].iter().take_while(|&&byte| byte == 0xff).count();
                block[10..].rotate_left(spare);
            }
            _ => {}
        }
        if let Some(oaep) = &oaep {
            oaep.mask(block);
        }
    }

    /// Makes its change to the finished message or output. It returns false if this output has no
    /// room for the change.
    pub(super) fn finish(
        self,
        sample: &mut Sample,
        key: &PrivateKey,
        scheme: Scheme,
        chance: &mut Drbg,
    ) -> bool {
        let Sample { message, output, .. } = sample;
        match self {
            Self::ChangedMessage => flip_last_bit(message),
            Self::ChangedOutput => flip_last_bit(output),
            Self::Empty => output.clear(),
            Self::ExtraZero => output.insert(0, 0),
            Self::PlusN => {
                *output = (BigUint::from_bytes_be(output) + key.public_key().n()).to_bytes_be();
                return output.len() == key.public_key().block_len();
            }
            Self::OtherKey => {
                let other = if key == demo::key() { demo::other_key() } else { demo::key() };
                let Ok(block) = scheme.block(other.public_key(), message, chance) else {
                    return false;
                };
                let Ok(signature) = other.decrypt_int(&BigUint::from_bytes_be(&block)) else {
                    return false;
                };
                *output = raw::to_block(other.public_key(), &signature).to_vec();
            }
            _ => {}
        }
        true
    }
}

fn flip_last_bit(bytes: &mut [u8]) {
    if let Some(last) = bytes.last_mut() {
        *last ^= 1;
    }
}

/// Each forgery with the name of its case, and with words for what it is.
pub(super) fn all(scheme: Scheme, key: &PublicKey) -> Vec<(&'static str, &'static str, Forgery)> {
    use Forgery::*;
    if scheme.room(key) <= Some(MESSAGE.len()) {
        return Vec::new();
    }
    let (len, hash_len) = (key.block_len(), scheme.hash().map_or(0, |hash| hash.len()));
    let before_message = len - MESSAGE.len() - 1;
    let first_byte = ("first-byte", "a block whose first byte is not 00", Flip(0, 1));
    let changed_ciphertext =
        ("changed-ciphertext", "a ciphertext with one bit changed", ChangedOutput);
    let of_any_signature = [
        (
            "changed-message",
            "a signature of a message that differs in its last byte",
            ChangedMessage,
        ),
        ("changed-signature", "a signature with one bit changed", ChangedOutput),
        ("other-key", "a signature that another key made", OtherKey),
        ("empty-signature", "an empty signature", Empty),
    ];
    let mut all = match scheme {
        Scheme::Textbook => Vec::new(),
        // These need no block of rsalab's, because they change what the code's own maker gave.
        Scheme::Unidentified(_) if scheme.is_signature() => {
            return of_any_signature.into_iter().filter(|case| case.2 != OtherKey).collect();
        }
        Scheme::Unidentified(_) => return vec![changed_ciphertext],
        Scheme::Pkcs1Encryption => vec![
            ("type-1", "a block of type 01, as in a signature", SignatureBlock),
            ("type-3", "a block of type 03", Set(1, 3)),
            first_byte,
            ("short-filler", "a block with only seven bytes of filler", Set(9, 0)),
            ("no-filler", "a block with no filler", Set(2, 0)),
            ("no-separator", "a block with no 00 before the message", Set(before_message, 0xff)),
        ],
        Scheme::Oaep(_) => vec![
            changed_ciphertext,
            ("first-byte", first_byte.1, OaepFirstByte),
            ("label-start", "a block with the wrong hash of the label", Flip(1 + hash_len, 1)),
            ("label-end", "a block with the wrong hash of the label", Flip(2 * hash_len, 1)),
            ("no-separator", "a block with no 01 before the message", Set(before_message, 2)),
            (
                "not-zeros",
                "a block with other bytes than 00 before its 01",
                Set(2 * hash_len + 1, 2),
            ),
        ],
        Scheme::Pkcs1Signature(_) => {
            let (hash, other_hash) = (len - hash_len, "a block that holds another hash");
            let of_block = [
                ("type-2", "a block of type 02, as in a ciphertext", Set(1, 2)),
                first_byte,
                ("filler", "a block whose filler is not all FF", Flip(9, 1)),
                ("digest-info", "a block that names another hash function", Flip(hash - 5, 0x40)),
                ("hash-start", other_hash, Flip(hash, 1)),
                ("hash-end", other_hash, Flip(len - 1, 1)),
                ("after-hash", "a block with more bytes after the hash", BytesAfterHash),
            ];
            [&of_any_signature[..], &of_block].concat()
        }
        Scheme::Pss(..) => {
            let separator = len - hash_len - scheme.salt_len(key).unwrap_or(0) - 2;
            let of_block = [
                ("trailer", "a block that does not end with BC", Flip(len - 1, 1)),
                ("not-zeros", "a block with other bytes than 00 before its 01", Flip(1, 2)),
                ("no-separator", "a block with no 01 before the salt", Flip(separator, 2)),
                ("salt", "a block whose salt was changed", Flip(len - hash_len - 2, 2)),
                ("top-bit", "a PSS block whose top bit is set", TopBit),
            ];
            [&of_any_signature[..], &of_block].concat()
        }
    };
    all.push(("plus-n", "an input that is not below n", PlusN));
    all.push(("extra-zero", "an input with an extra zero byte in front", ExtraZero));
    all
}
