//! HMAC_DRBG with SHA-256 (NIST SP 800-90A, §10.1.2), without reseeding.

use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;
use zeroize::Zeroizing;

type Block = Zeroizing<[u8; 32]>;

pub(super) struct Drbg {
    /// HMAC already keyed with K, which saves two compressions each time it is used.
    keyed: Hmac<Sha256>,
    v: Block,
}

impl Drbg {
    /// Starts from the concatenation of `material`.
    pub(super) fn new(material: &[&[u8]]) -> Self {
        let mut drbg = Self { keyed: keyed(&[0; 32]), v: Zeroizing::new([1; 32]) };
        drbg.update(0, material);
        drbg.update(1, material);
        drbg
    }

    /// One Generate call, with the state update that ends it.
    pub(super) fn generate(&mut self, out: &mut [u8]) {
        for chunk in out.chunks_mut(32) {
            self.v = self.mac(&[], &[]);
            chunk.copy_from_slice(&self.v[..chunk.len()]);
        }
        self.update(0, &[]);
    }

    fn update(&mut self, round: u8, material: &[&[u8]]) {
        self.keyed = keyed(&self.mac(&[round], material));
        self.v = self.mac(&[], &[]);
    }

    /// HMAC(K, V ‖ round ‖ material)
    fn mac(&self, round: &[u8], material: &[&[u8]]) -> Block {
        let mut mac = self.keyed.clone();
        [&self.v[..], round].iter().chain(material).for_each(|part| mac.update(part));
        Zeroizing::new(mac.finalize().into_bytes().into())
    }
}

fn keyed(key: &[u8; 32]) -> Hmac<Sha256> {
    Hmac::new_from_slice(key).expect("HMAC takes keys of any length")
}
