//! Passphrase-protected PKCS #8 (PBES2, RFC 8018).

use pkcs8::der::asn1::{AnyRef, OctetStringRef};
use pkcs8::der::{Decode, Encode};
use pkcs8::pkcs5::pbes2::{Kdf, PBES2_OID, Parameters, Salt};
use pkcs8::{AlgorithmIdentifierRef, EncryptedPrivateKeyInfoRef, pkcs5};
use zeroize::Zeroizing;

use super::entry::Entry;
use super::refusal::Refusal;
use super::{KeyFile, Secret};
use crate::entropy;
use crate::error::{Error, Result};

/// OWASP's figure for PBKDF2 with SHA-256. OpenSSL's own default is 2048.
const ITERATIONS: u32 = 600_000;
const MAX_ITERATIONS: u32 = 5_000_000;
/// scrypt's N·r·p, which keeps its memory within 256 MiB. OpenSSL's default is 2¹⁷.
const MAX_SCRYPT_COST: u128 = 1 << 21;

/// Reads an EncryptedPrivateKeyInfo, whose contents will go to `read_plain`.
pub(super) fn read(bytes: &[u8], read_plain: fn(&[u8]) -> Result<KeyFile>) -> Option<Entry> {
    let [algorithm, data] = Vec::<AnyRef<'_>>::from_der(bytes).ok()?[..] else { return None };
    let info = EncryptedPrivateKeyInfoRef::from_der(bytes).ok();
    let Some(parameters) = info.and_then(|info| info.encryption_algorithm.pbes2().cloned()) else {
        return Some(Refusal::Encryption(describe(algorithm)?).into());
    };
    if let Err(refusal) = check_cost(&parameters.kdf) {
        return Some(refusal.into());
    }
    let data = data.value().to_vec();
    Some(Entry::locked(bytes, move |passphrase| {
        let mut buffer = Zeroizing::new(data.clone());
        match parameters.decrypt_in_place(passphrase, &mut buffer) {
            Ok(plain) => read_plain(plain),
            Err(pkcs5::Error::DecryptFailed) => Err(Error::WrongPassphrase),
            Err(_) => {
                Err(Refusal::Encryption("PBES2 with parameters that do not fit its cipher".into())
                    .into())
            }
        }
    }))
}

/// Names an encryption that `pkcs5` does not take. `None` if it is not one for passphrases at all.
fn describe(algorithm: AnyRef<'_>) -> Option<String> {
    let AlgorithmIdentifierRef { oid, parameters } = algorithm.decode_as().ok()?;
    let pbes2 = || {
        let [kdf, cipher] = parameters?.decode_as::<Vec<AlgorithmIdentifierRef<'_>>>().ok()?[..]
        else {
            return None;
        };
        let salt = kdf.parameters?.decode_as::<Vec<AnyRef<'_>>>().ok()?.first()?.value().len();
        Some(match salt > Salt::MAX_LEN {
            true => format!("PBES2 and a salt of more than {} bytes", Salt::MAX_LEN),
            false => format!("a form of PBES2 (key derivation {}, cipher {})", kdf.oid, cipher.oid),
        })
    };
    match oid.to_string() {
        _ if oid == PBES2_OID => pbes2().or(Some("an unusual form of PBES2".into())),
        name if name.starts_with("1.2.840.113549.1.12.") => {
            Some("one of PKCS #12's own ciphers".into())
        }
        name if name.starts_with("1.2.840.113549.1.5.") => Some("PBES1".into()),
        // A DigestInfo has the same shape.
        name if name.starts_with("2.16.840.1.101.3.4.2.") || name == "1.3.14.3.2.26" => None,
        name => Some(format!("the algorithm {name}")),
    }
}

fn check_cost(kdf: &Kdf) -> Result<(), Refusal> {
    let (what, cost, limit) = match kdf {
        Kdf::Pbkdf2(pbkdf2) => {
            ("PBKDF2 iterations", pbkdf2.iteration_count.into(), MAX_ITERATIONS.into())
        }
        Kdf::Scrypt(scrypt) => {
            let factors =
                [scrypt.cost_parameter, scrypt.block_size.into(), scrypt.parallelization.into()];
            ("for scrypt's N·r·p", factors.map(u128::from).iter().product(), MAX_SCRYPT_COST)
        }
        _ => return Err(Refusal::Encryption(format!("the key derivation {}", kdf.oid()))),
    };
    match cost {
        0 => Err(Refusal::damaged("encrypted key")),
        cost if cost > limit => Err(too_costly(cost, what, limit).into()),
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
