//! Encryption under a passphrase: PBES2 (RFC 8018), and PKCS #12's older ciphers (RFC 7292).

use cbc::cipher::block_padding::Pkcs7;
use cbc::cipher::{BlockCipherDecrypt, BlockModeDecrypt, InnerIvInit, KeyInit};
use pkcs8::der::Encode;
use pkcs8::der::asn1::{AnyRef, OctetStringRef};
use pkcs8::pkcs5::pbes2::{Kdf, PBES2_OID, Parameters, Salt};
use pkcs8::{AlgorithmIdentifierRef, EncryptedPrivateKeyInfoRef, pkcs5};
use zeroize::Zeroizing;

use super::pkcs12_kdf::{self, KeyPurpose};
use crate::entropy;
use crate::error::{Error, Result};
use crate::format::Secret;
use crate::format::refusal::Refusal;

/// OWASP's figure for PBKDF2 with SHA-256. OpenSSL's own default is 2048.
const ITERATIONS: u32 = 600_000;
pub(crate) const MAX_ITERATIONS: u32 = 5_000_000;
/// scrypt's N·r·p, which keeps its memory within 256 MiB. OpenSSL's default is 2¹⁷.
const MAX_SCRYPT_COST: u128 = 1 << 21;

/// Takes the key, the IV and the ciphertext.
pub(crate) type Decrypt = fn(&[u8], &[u8], &[u8]) -> Option<Secret>;

/// An encryption that is read, and whose cost is within the limits.
pub(crate) struct Encryption {
    scheme: Cipher,
    /// In iterations, or for scrypt about as many as would take as long.
    pub(crate) cost: u128,
}

enum Cipher {
    Pbes2(Parameters),
    Pkcs12 { salt: Vec<u8>, iterations: u32, key_len: usize, decrypt: Decrypt },
}

impl Encryption {
    /// `None` if the algorithm is not one for passphrases at all.
    pub(crate) fn new(algorithm: AnyRef<'_>) -> Option<Result<Self, Refusal>> {
        let Some(scheme) = scheme(algorithm.decode_as().ok()?) else {
            return Some(Err(Refusal::Encryption(describe(algorithm)?)));
        };
        let cost = match &scheme {
            Cipher::Pbes2(parameters) => pbes2_cost(&parameters.kdf),
            Cipher::Pkcs12 { iterations, .. } => pkcs12_cost(*iterations),
        };
        Some(cost.map(|cost| Self { scheme, cost }))
    }

    /// Whether a guess at the passphrase takes no time that anyone would notice.
    pub(crate) fn is_quick(&self) -> bool {
        self.cost <= 100_000
    }

    /// What `read` makes of the decrypted data. The passphrase is tried in each of its encodings, for
    /// as long as the answer is [`Error::WrongPassphrase`].
    pub(crate) fn open<T>(
        &self,
        passphrase: &[u8],
        data: &[u8],
        read: impl Fn(&[u8]) -> Result<T>,
    ) -> Result<T> {
        let forms = match self.scheme {
            Cipher::Pbes2(_) => pkcs12_kdf::in_bytes(passphrase),
            Cipher::Pkcs12 { .. } => pkcs12_kdf::in_utf16(passphrase),
        };
        let mut outcomes = forms.iter().map(|form| read(&self.decrypt(form, data)?));
        let outcome = outcomes.find(|outcome| !matches!(outcome, Err(Error::WrongPassphrase)));
        outcome.unwrap_or(Err(Error::WrongPassphrase))
    }

    fn decrypt(&self, passphrase: &[u8], data: &[u8]) -> Result<Secret> {
        match &self.scheme {
            Cipher::Pbes2(parameters) => match parameters.decrypt(passphrase, data) {
                Ok(plain) => Ok(plain.into()),
                Err(pkcs5::Error::DecryptFailed) => Err(Error::WrongPassphrase),
                Err(_) => Err(Refusal::Encryption(
                    "PBES2 with parameters that do not fit its cipher".into(),
                )
                .into()),
            },
            Cipher::Pkcs12 { salt, iterations, key_len, decrypt } => {
                let derive = |purpose, len| {
                    pkcs12_kdf::derive::<sha1::Sha1>(passphrase, salt, *iterations, purpose, len)
                };
                decrypt(&derive(KeyPurpose::Key, *key_len), &derive(KeyPurpose::Iv, 8), data)
                    .ok_or(Error::WrongPassphrase)
            }
        }
    }
}

fn scheme(
    AlgorithmIdentifierRef { oid, parameters }: AlgorithmIdentifierRef<'_>,
) -> Option<Cipher> {
    if oid == PBES2_OID {
        return Parameters::try_from(parameters?).ok().map(Cipher::Pbes2);
    }
    // RFC 7292, appendix C.
    let (key_len, decrypt): (_, Decrypt) =
        match oid.to_string().strip_prefix("1.2.840.113549.1.12.1.")? {
            "3" => (24, decrypt_cbc::<des::TdesEde3>),
            "4" => (16, decrypt_cbc::<des::TdesEde2>),
            "5" => (16, decrypt_cbc::<rc2::Rc2>),
            "6" => (5, decrypt_cbc::<rc2::Rc2>),
            _ => return None,
        };
    let [salt, iterations] = parameters?.decode_as::<Vec<AnyRef<'_>>>().ok()?[..] else {
        return None;
    };
    let salt = salt.value().to_vec();
    let iterations = iterations.decode_as().ok()?;
    Some(Cipher::Pkcs12 { salt, iterations, key_len, decrypt })
}

/// `None` if the padding is wrong, as it nearly always is under a wrong key.
pub(crate) fn decrypt_cbc<C: BlockCipherDecrypt + KeyInit>(
    key: &[u8],
    iv: &[u8],
    data: &[u8],
) -> Option<Secret> {
    let mut buffer = Zeroizing::new(data.to_vec());
    let len = cbc::Decryptor::inner_iv_slice_init(C::new_from_slice(key).ok()?, iv)
        .ok()?
        .decrypt_padded::<Pkcs7>(&mut buffer)
        .ok()?
        .len();
    buffer.truncate(len);
    Some(buffer)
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
        Some(if salt > Salt::MAX_LEN {
            format!("PBES2 and a salt of more than {} bytes", Salt::MAX_LEN)
        } else {
            format!("a form of PBES2 (key derivation {}, cipher {})", kdf.oid, cipher.oid)
        })
    };
    match oid.to_string() {
        _ if oid == PBES2_OID => pbes2().or(Some("an unusual form of PBES2".into())),
        name if ["1.2.840.113549.1.12.1.1", "1.2.840.113549.1.12.1.2"].contains(&&*name) => {
            Some("RC4, one of PKCS #12's own ciphers".into())
        }
        name if name.starts_with("1.2.840.113549.1.12.") => {
            Some("an odd form of one of PKCS #12's own ciphers".into())
        }
        name if name.starts_with("1.2.840.113549.1.5.") => Some("PBES1".into()),
        // A DigestInfo has the same shape.
        name if name.starts_with("2.16.840.1.101.3.4.2.") || name == "1.3.14.3.2.26" => None,
        name => Some(format!("the algorithm {name}")),
    }
}

pub(crate) fn pkcs12_cost(iterations: u32) -> Result<u128, Refusal> {
    within("PKCS #12 iterations", iterations.into(), MAX_ITERATIONS.into())
}

fn pbes2_cost(kdf: &Kdf) -> Result<u128, Refusal> {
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
    within(what, cost, limit)
}

pub(crate) fn within(what: &str, cost: u128, limit: u128) -> Result<u128, Refusal> {
    match cost {
        0 => Err(Refusal::damaged("encrypted key")),
        cost if cost > limit => Err(Error::TooLarge(format!(
            "the key's passphrase protection asks {cost} {what}, and the limit is {limit}; \
             if you trust the file, protect it afresh with the tool that made it"
        ))
        .into()),
        cost => Ok(cost),
    }
}

/// Encrypts a PrivateKeyInfo with PBKDF2-HMAC-SHA-256 and AES-256-CBC, as OpenSSL 3 does.
pub(crate) fn encrypt(plain: &[u8], passphrase: &[u8]) -> Result<Secret> {
    let mut salt = [0; 16];
    let mut iv = [0; 16];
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
