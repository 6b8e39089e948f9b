//! Passphrase-protected PKCS #8 (PBES2, RFC 8018).

use pkcs8::EncryptedPrivateKeyInfoRef;
use pkcs8::der::asn1::{AnyRef, OctetStringRef};
use pkcs8::der::{Decode, Encode};
use pkcs8::pkcs5::pbes2::{Kdf, Parameters};
use zeroize::Zeroizing;

use super::refusal::Refusal;
use super::{KeyFile, Secret};
use crate::entropy;
use crate::error::{Error, Result};

/// OWASP's figure for PBKDF2 with SHA-256. OpenSSL's own default is 2048.
const ITERATIONS: u32 = 600_000;
const MAX_ITERATIONS: u32 = 5_000_000;
/// scrypt's N·r·p, which keeps its memory within 256 MiB. OpenSSL's default is 2¹⁷.
const MAX_SCRYPT_COST: u128 = 1 << 21;

/// Decrypts an EncryptedPrivateKeyInfo and gives its contents to `read`.
pub(super) fn decrypt(
    bytes: &[u8],
    passphrase: Option<&[u8]>,
    read: impl FnOnce(&[u8]) -> Result<KeyFile>,
) -> Result<KeyFile> {
    let info =
        EncryptedPrivateKeyInfoRef::from_der(bytes).map_err(|_| Refusal::UnknownEncryption)?;
    let parameters = info.encryption_algorithm.pbes2().ok_or(Refusal::UnknownEncryption)?;
    check_cost(&parameters.kdf)?;
    let passphrase = passphrase.ok_or(Error::PassphraseRequired)?;

    let mut buffer = Zeroizing::new(info.encrypted_data.as_bytes().to_vec());
    let plain =
        parameters.decrypt_in_place(passphrase, &mut buffer).map_err(|_| Error::WrongPassphrase)?;
    // One wrong passphrase in 256 leaves valid padding behind.
    AnyRef::from_der(plain).map_err(|_| Error::WrongPassphrase)?;
    Ok(KeyFile { encrypted: true, ..read(plain)? })
}

fn check_cost(kdf: &Kdf) -> Result<()> {
    let (what, cost, limit) = match kdf {
        Kdf::Pbkdf2(pbkdf2) => {
            ("PBKDF2 iterations", pbkdf2.iteration_count.into(), MAX_ITERATIONS.into())
        }
        Kdf::Scrypt(scrypt) => {
            let factors =
                [scrypt.cost_parameter, scrypt.block_size.into(), scrypt.parallelization.into()];
            ("for scrypt's N·r·p", factors.map(u128::from).iter().product(), MAX_SCRYPT_COST)
        }
        _ => return Err(Refusal::UnknownEncryption.into()),
    };
    match cost {
        0 => Err(Refusal::Damaged("encrypted key").into()),
        cost if cost > limit => Err(too_costly(cost, what, limit)),
        _ => Ok(()),
    }
}

pub(super) fn too_costly(cost: u128, what: &str, limit: u128) -> Error {
    Error::TooLarge(format!(
        "the key's passphrase protection asks {cost} {what}, and the limit is {limit}; \
         if you trust the file, protect it afresh with the tool that made it"
    ))
}

/// Encrypts a PrivateKeyInfo with PBKDF2-HMAC-SHA-256 and AES-256-CBC, as OpenSSL 3 does.
pub(super) fn encrypt(plain: &[u8], passphrase: &[u8]) -> Result<Secret> {
    let (mut salt, mut iv) = ([0; 16], [0; 16]);
    entropy::fill(&mut salt)?;
    entropy::fill(&mut iv)?;
    let failed = |error| Error::Unwritable(format!("cannot encrypt the key: {error}"));
    let parameters =
        Parameters::generate_pbkdf2_sha256_aes256cbc(ITERATIONS, &salt, iv).map_err(failed)?;
    let data = parameters.encrypt(passphrase, plain).map_err(failed)?;
    let encoded = OctetStringRef::new(&data).and_then(|encrypted_data| {
        EncryptedPrivateKeyInfoRef { encryption_algorithm: parameters.into(), encrypted_data }
            .to_der()
    });
    encoded
        .map(Zeroizing::new)
        .map_err(|error| Error::Unwritable(format!("cannot encode the key: {error}")))
}
