//! OpenSSH private keys and public lines.

use num_bigint::BigUint;
use rand::rngs::SysRng;
use ssh_key::private::{RsaKeypair, RsaPrivateKey};
use ssh_key::public::{KeyData, RsaPublicKey};
use ssh_key::{Algorithm, Comment, HashAlg, Kdf, Mpint};

use super::refusal::Refusal;
use super::{Format, KeyFile, Secret, pbes2, text};
use crate::arith::Nat;
use crate::error::{Error, Result};
use crate::key::{PrivateKey, PrivateNumbers, PublicKey};

/// OpenSSH refuses to load anything smaller.
pub(super) const MIN_BITS: u32 = 1024;
/// `ssh-keygen` uses 16 or 24, and guides commonly suggest 100.
const MAX_BCRYPT_ROUNDS: u32 = 1024;

/// Reads the binary form of a private or a public key. `None` means that it is neither.
pub(super) fn read(bytes: &[u8], passphrase: Option<&[u8]>) -> Option<Result<KeyFile>> {
    if bytes.starts_with(b"openssh-key-v1\0") {
        Some(read_private(bytes, passphrase))
    } else {
        let name = bytes.strip_prefix(&[0, 0, 0])?.get(1..)?;
        is_key_type(name).then(|| read_public(bytes))
    }
}

/// Every public line in `text`, as in `.pub`, `authorized_keys` and `known_hosts` files.
pub(super) fn read_lines(text: &str) -> Result<Vec<KeyFile>> {
    let mut files = Vec::new();
    let mut rest = text;
    while let Some((word, after)) = next_word(rest) {
        rest = after;
        // A key type may follow an assignment or an opening quote.
        let key_type = word.rsplit(['=', '"', '\'']).next().unwrap_or(word);
        if is_key_type(key_type.as_bytes()) && rest.trim_start().starts_with("AAAA") {
            if key_type.contains("-cert-") {
                return Err(Refusal::SshCertificate.into());
            }
            let (file, after) = read_wrapped(rest)?;
            let (comment, after) = after.split_once('\n').unwrap_or((after, ""));
            files.push(KeyFile {
                comment: Some(comment.trim().to_owned()).filter(|text| !text.is_empty()),
                ..file
            });
            rest = after;
        }
    }
    Ok(files)
}

/// Joins words until they make a whole key, since mail programs wrap long lines.
fn read_wrapped(text: &str) -> Result<(KeyFile, &str)> {
    let mut rest = text;
    // Enough for the longest key wrapped at 40 columns.
    for _ in 0..150 {
        let Some((_, after)) = next_word(rest) else { break };
        rest = after;
        let joined = text[..text.len() - rest.len()].trim_end_matches(['"', '\'']);
        match text::base64(joined)
            .map(|bytes| (read_public(&bytes), ssh_key::PublicKey::from_bytes(&bytes).is_ok()))
        {
            Some((file, true) | (file @ Err(Error::TooLarge(_)), _)) => return Ok((file?, rest)),
            _ if joined.len() > 8192 => break,
            _ => {}
        }
    }
    Err(Refusal::Damaged("OpenSSH public key").into())
}

fn next_word(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    (!text.is_empty()).then(|| text.split_at(text.find(char::is_whitespace).unwrap_or(text.len())))
}

fn is_key_type(name: &[u8]) -> bool {
    [&b"ssh-"[..], b"ecdsa-", b"sk-"].iter().any(|prefix| name.starts_with(prefix))
}

fn read_public(bytes: &[u8]) -> Result<KeyFile> {
    let key = ssh_key::PublicKey::from_bytes(bytes)
        .map_err(|_| undecodable(bytes, "OpenSSH public key"))?;
    let rsa = rsa_part(key.key_data())?;
    KeyFile::new(Format::OpenSsh, rsa.n().as_bytes(), rsa.e().as_bytes(), None)
}

fn read_private(bytes: &[u8], passphrase: Option<&[u8]>) -> Result<KeyFile> {
    let mut key = ssh_key::PrivateKey::from_bytes(bytes)
        .map_err(|_| undecodable(bytes, "OpenSSH private key"))?;
    rsa_part(key.public_key().key_data())?;
    let encrypted = key.is_encrypted();
    if encrypted {
        if let &Kdf::Bcrypt { rounds, .. } = key.kdf()
            && rounds > MAX_BCRYPT_ROUNDS
        {
            return Err(pbes2::too_costly(
                rounds.into(),
                "bcrypt rounds",
                MAX_BCRYPT_ROUNDS.into(),
            ));
        }
        key = key
            .decrypt(passphrase.ok_or(Error::PassphraseRequired)?)
            .map_err(|_| Error::WrongPassphrase)?;
    }
    let pair = key.key_data().rsa().ok_or(Refusal::Damaged("OpenSSH private key"))?;
    let (public, private) = (pair.public(), pair.private());
    // The format has no dP or dQ. Its qInv is kept, so that a wrong one is noticed.
    let [d, p, q] =
        [private.d(), private.p(), private.q()].map(|x| BigUint::from_bytes_be(x.as_bytes()));
    let numbers = PrivateNumbers {
        qinv: Nat::from_be_bytes(private.iqmp().as_bytes()),
        ..PrivateNumbers::complete(&d, &p, &q)
    };
    let file =
        KeyFile::new(Format::OpenSsh, public.n().as_bytes(), public.e().as_bytes(), Some(numbers))?;
    let comment = (!key.comment().is_empty())
        .then(|| String::from_utf8_lossy(key.comment().as_bytes()).into_owned());
    Ok(KeyFile { encrypted, comment, ..file })
}

/// `ssh-key` reports numbers and bcrypt costs beyond its own limits as it does damage.
fn undecodable(bytes: &[u8], what: &str) -> Error {
    let field = |bytes: &[u8]| Some(u32::from_be_bytes(*bytes.first_chunk()?));
    let after = |name: &[u8]| {
        bytes
            .windows(name.len())
            .position(|window| window == name)
            .map(|at| &bytes[at + name.len()..])
    };
    let skip = |bytes: &[u8]| bytes.get((field(bytes)? as usize).checked_add(4)?..).and_then(field);
    // The rounds follow the salt, inside the options; n follows e.
    let rounds = after(b"bcrypt").and_then(|options| skip(options.get(4..)?));
    let modulus_len = after(b"ssh-rsa").and_then(skip);
    match (rounds, modulus_len) {
        (Some(rounds), _) if rounds > MAX_BCRYPT_ROUNDS => {
            pbes2::too_costly(rounds.into(), "bcrypt rounds", MAX_BCRYPT_ROUNDS.into())
        }
        (_, Some(2049..)) if bytes.len() > 2049 => Error::TooLarge(format!(
            "the {what} is damaged, or its modulus is beyond the limit of 16384 bits"
        )),
        _ => Refusal::Damaged(what).into(),
    }
}

fn rsa_part(key: &KeyData) -> Result<&RsaPublicKey> {
    key.rsa().ok_or_else(|| {
        Refusal::Algorithm(match key.algorithm() {
            Algorithm::Ed25519 | Algorithm::SkEd25519 => "Ed25519",
            Algorithm::Ecdsa { .. } | Algorithm::SkEcdsaSha2NistP256 => "ECDSA (elliptic curve)",
            Algorithm::Dsa => "DSA",
            _ => "for another SSH algorithm",
        })
        .into()
    })
}

impl KeyFile {
    /// The SHA-256 fingerprint as `ssh-keygen -l` prints it. `None` if n or e is zero.
    pub fn fingerprint(&self) -> Option<String> {
        Some(KeyData::Rsa(to_ssh(&self.n, &self.e).ok()?).fingerprint(HashAlg::Sha256).to_string())
    }
}

/// The binary form of a private key. A passphrase gets bcrypt and AES-256-CTR, as in `ssh-keygen`.
pub(super) fn write_private(
    key: &PrivateKey,
    comment: &str,
    passphrase: Option<&[u8]>,
) -> Result<Secret> {
    let numbers = key.numbers();
    let mpint = |number: &Nat| Mpint::from_bytes(&number.to_be_bytes());
    let write = || {
        let private = RsaPrivateKey::new(
            mpint(&numbers.d)?,
            mpint(&numbers.qinv)?,
            mpint(&numbers.p)?,
            mpint(&numbers.q)?,
        )?;
        let pair = RsaKeypair::new(to_ssh(key.public_key().n(), key.public_key().e())?, private)?;
        let key = ssh_key::PrivateKey::new(pair.into(), one_line(comment))?;
        match passphrase {
            Some(passphrase) => key.encrypt(&mut SysRng, passphrase)?.to_bytes(),
            None => key.to_bytes(),
        }
    };
    write().map_err(unwritable)
}

pub(super) fn write_public(key: &PublicKey, comment: &str) -> Result<Secret> {
    let line = to_ssh(key.n(), key.e())
        .and_then(|key| ssh_key::PublicKey::new(key.into(), one_line(comment)).to_openssh());
    Ok((line.map_err(unwritable)? + "\n").into_bytes().into())
}

/// A line break in a comment would add a line to someone's `authorized_keys`.
fn one_line(comment: &str) -> Comment {
    comment.replace(|c: char| c.is_control() || c.is_whitespace(), " ").into()
}

fn to_ssh(n: &BigUint, e: &BigUint) -> ssh_key::Result<RsaPublicKey> {
    RsaPublicKey::new(Mpint::from_bytes(&e.to_bytes_be())?, Mpint::from_bytes(&n.to_bytes_be())?)
}

fn unwritable(error: ssh_key::Error) -> Error {
    Error::Unwritable(format!("cannot write the key for OpenSSH: {error}"))
}
