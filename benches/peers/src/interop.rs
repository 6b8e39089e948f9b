//! The `rsa` crate and aws-lc-rs, tested through `rsalab::interop`.

use aws_lc_rs::encoding::AsDer;
use aws_lc_rs::rsa as aws;
use aws_lc_rs::signature as schemes;
use rsa::pkcs8::{DecodePrivateKey, DecodePublicKey, EncodePrivateKey};
use rsa::sha2::{Digest, Sha256};
use rsalab::format::{Format, KeyFile, KeyWriter};
use rsalab::interop::{Answer, Interop, NewKey, Rsa};
use rsalab::{PrivateKey, Zeroizing};

use crate::Result;

pub fn run() -> Result<()> {
    for (name, code) in [("rsa", &RustCrypto as &dyn Rsa), ("aws-lc-rs", &Aws)] {
        let start = std::time::Instant::now();
        let rows = Interop::new().run(code)?;
        println!("{name}, in {:.1?}", start.elapsed());
        for row in rows {
            println!("  {} {}", row.function, row.status);
            row.faults.iter().for_each(|fault| println!("    {fault:?}"));
            row.limits.iter().for_each(|limit| println!("    refuses a key when {limit}"));
            row.warnings.iter().for_each(|warning| println!("    {warning}"));
        }
    }
    Ok(())
}

fn private_der(key: &PrivateKey) -> Result<Zeroizing<Vec<u8>>> {
    Ok(KeyWriter::new(Format::Pkcs8).der(true).private_key(key)?)
}

fn public_der(key: &PrivateKey) -> Result<Vec<u8>> {
    Ok(KeyWriter::new(Format::Pkcs8).der(true).public_key(key.public_key())?)
}

fn new_key(der: &[u8]) -> Answer<NewKey> {
    Ok(Some(NewKey::Pem(KeyFile::read(der)?.private_key()?.to_pem().to_string())))
}

struct RustCrypto;

impl RustCrypto {
    fn private(key: &PrivateKey) -> Result<rsa::PrivateKey> {
        Ok(rsa::PrivateKey::from_pkcs8_der(&private_der(key)?)?)
    }

    fn public(key: &PrivateKey) -> Result<rsa::PublicKey> {
        Ok(rsa::PublicKey::from_public_key_der(&public_der(key)?)?)
    }
}

impl Rsa for RustCrypto {
    fn keygen(&self, bits: u32) -> Answer<NewKey> {
        new_key(rsa::PrivateKey::new(&mut rand::rng(), bits as usize)?.to_pkcs8_der()?.as_bytes())
    }
    fn encrypt_pkcs1(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        Ok(Some(Self::public(key)?.encrypt(&mut rand::rng(), rsa::Pkcs1v15Encrypt, message)?))
    }
    fn decrypt_pkcs1(&self, key: &PrivateKey, ciphertext: &[u8]) -> Answer<Vec<u8>> {
        Ok(Some(Self::private(key)?.decrypt(rsa::Pkcs1v15Encrypt, ciphertext)?))
    }
    fn encrypt_oaep(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        Ok(Some(Self::public(key)?.encrypt(
            &mut rand::rng(),
            rsa::Oaep::<Sha256>::new(),
            message,
        )?))
    }
    fn decrypt_oaep(&self, key: &PrivateKey, ciphertext: &[u8]) -> Answer<Vec<u8>> {
        Ok(Some(Self::private(key)?.decrypt(rsa::Oaep::<Sha256>::new(), ciphertext)?))
    }
    fn sign_pkcs1(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        let (padding, digest) = (rsa::Pkcs1v15Sign::new::<Sha256>(), Sha256::digest(message));
        Ok(Some(Self::private(key)?.sign_with_rng(&mut rand::rng(), padding, &digest)?))
    }
    fn verify_pkcs1(&self, key: &PrivateKey, message: &[u8], signature: &[u8]) -> Answer<bool> {
        let (padding, digest) = (rsa::Pkcs1v15Sign::new::<Sha256>(), Sha256::digest(message));
        Ok(Some(Self::public(key)?.verify(padding, &digest, signature).is_ok()))
    }
    fn sign_pss(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        let (padding, digest) = (rsa::Pss::<Sha256>::new(), Sha256::digest(message));
        Ok(Some(Self::private(key)?.sign_with_rng(&mut rand::rng(), padding, &digest)?))
    }
    fn verify_pss(&self, key: &PrivateKey, message: &[u8], signature: &[u8]) -> Answer<bool> {
        let (padding, digest) = (rsa::Pss::<Sha256>::new(), Sha256::digest(message));
        Ok(Some(Self::public(key)?.verify(padding, &digest, signature).is_ok()))
    }
}

struct Aws;

impl Aws {
    fn private(key: &PrivateKey) -> Result<aws::PrivateDecryptingKey> {
        Ok(aws::PrivateDecryptingKey::from_pkcs8(&private_der(key)?)?)
    }

    fn public(key: &PrivateKey) -> Result<aws::PublicEncryptingKey> {
        Ok(aws::PublicEncryptingKey::from_der(&public_der(key)?)?)
    }

    fn block(key: &PrivateKey) -> Vec<u8> {
        vec![0; key.public_key().block_len()]
    }

    fn sign(
        scheme: &'static dyn schemes::RsaEncoding,
        key: &PrivateKey,
        message: &[u8],
    ) -> Answer<Vec<u8>> {
        let (pair, mut signature) =
            (aws::KeyPair::from_pkcs8(&private_der(key)?)?, Self::block(key));
        pair.sign(scheme, &aws_lc_rs::rand::SystemRandom::new(), message, &mut signature)?;
        Ok(Some(signature))
    }

    fn verify(
        scheme: &'static schemes::RsaParameters,
        key: &PrivateKey,
        message: &[u8],
        signature: &[u8],
    ) -> Answer<bool> {
        let public = schemes::UnparsedPublicKey::new(scheme, public_der(key)?);
        Ok(Some(public.verify(message, signature).is_ok()))
    }
}

impl Rsa for Aws {
    fn keygen(&self, bits: u32) -> Answer<NewKey> {
        if bits != 2048 {
            return Ok(None);
        }
        new_key(aws::KeyPair::generate(aws::KeySize::Rsa2048)?.as_der()?.as_ref())
    }
    fn encrypt_pkcs1(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        let public = aws::Pkcs1PublicEncryptingKey::new(Self::public(key)?)?;
        Ok(Some(public.encrypt(message, &mut Self::block(key))?.to_vec()))
    }
    fn decrypt_pkcs1(&self, key: &PrivateKey, ciphertext: &[u8]) -> Answer<Vec<u8>> {
        let private = aws::Pkcs1PrivateDecryptingKey::new(Self::private(key)?)?;
        Ok(Some(private.decrypt(ciphertext, &mut Self::block(key))?.to_vec()))
    }
    fn encrypt_oaep(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        let public = aws::OaepPublicEncryptingKey::new(Self::public(key)?)?;
        Ok(Some(
            public
                .encrypt(&aws::OAEP_SHA256_MGF1SHA256, message, &mut Self::block(key), None)?
                .to_vec(),
        ))
    }
    fn decrypt_oaep(&self, key: &PrivateKey, ciphertext: &[u8]) -> Answer<Vec<u8>> {
        let private = aws::OaepPrivateDecryptingKey::new(Self::private(key)?)?;
        Ok(Some(
            private
                .decrypt(&aws::OAEP_SHA256_MGF1SHA256, ciphertext, &mut Self::block(key), None)?
                .to_vec(),
        ))
    }
    fn sign_pkcs1(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        Self::sign(&schemes::RSA_PKCS1_SHA256, key, message)
    }
    fn verify_pkcs1(&self, key: &PrivateKey, message: &[u8], signature: &[u8]) -> Answer<bool> {
        Self::verify(&schemes::RSA_PKCS1_2048_8192_SHA256, key, message, signature)
    }
    fn sign_pss(&self, key: &PrivateKey, message: &[u8]) -> Answer<Vec<u8>> {
        Self::sign(&schemes::RSA_PSS_SHA256, key, message)
    }
    fn verify_pss(&self, key: &PrivateKey, message: &[u8], signature: &[u8]) -> Answer<bool> {
        Self::verify(&schemes::RSA_PSS_2048_8192_SHA256, key, message, signature)
    }
}
