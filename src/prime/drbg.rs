//! HMAC_DRBG with SHA-256 (NIST SP 800-90A, §10.1.2), without reseeding.
//!
//! Every message after the seed fits one block, so HMAC is written on the compression function.
//! A general HMAC spends a third of its time here on buffers, which other threads must wait for.

use zeroize::Zeroizing;

use super::sha256::{START, State, compress};

type Block = [u8; 32];

pub(crate) struct Drbg {
    /// The inner and outer hashes of HMAC, after the block that holds K.
    keyed: Zeroizing<[State; 2]>,
    v: Zeroizing<Block>,
}

impl Drbg {
    /// Starts from the concatenation of `material`.
    pub(crate) fn new(material: &[&[u8]]) -> Self {
        let mut drbg = Self { keyed: keyed(&[0; 32]).into(), v: [1; 32].into() };
        for round in [0, 1] {
            let message = Zeroizing::new([&[&drbg.v[..], &[round]], material].concat().concat());
            drbg.update(&message);
        }
        drbg
    }

    /// One Generate call, with the state update that ends it.
    pub(crate) fn generate(&mut self, out: &mut [u8]) {
        for chunk in out.chunks_mut(32) {
            *self.v = self.mac(&*self.v);
            chunk.copy_from_slice(&self.v[..chunk.len()]);
        }
        let mut message = [0; 33];
        message[..32].copy_from_slice(&*self.v);
        self.update(&message);
    }

    #[inline(always)]
    fn update(&mut self, message: &[u8]) {
        *self.keyed = keyed(&self.mac(message));
        *self.v = self.mac(&*self.v);
    }

    #[inline(always)]
    fn mac(&self, message: &[u8]) -> Block {
        finish(self.keyed[1], &finish(self.keyed[0], message))
    }
}

fn keyed(key: &Block) -> [State; 2] {
    let mut states = [START; 2];
    for (state, pad) in states.iter_mut().zip([0x36, 0x5c]) {
        let mut block = [pad; 64];
        let mut i = 0;
        while i < key.len() {
            (block[i], i) = (pad ^ key[i], i + 1);
        }
        compress(state, &[block]);
    }
    states
}

/// The hash of one block, which led to `state`, and then `message`.
#[inline(always)]
fn finish(mut state: State, message: &[u8]) -> Block {
    let (whole, rest) = message.as_chunks();
    let mut last = [[0; 64]; 2];
    if !whole.is_empty() {
        compress(&mut state, whole);
    }
    let last = &mut last[..(rest.len() + 9).div_ceil(64)];
    let padded = last.as_flattened_mut();
    let bits = 8 * (64 + message.len() as u64);
    padded[..rest.len()].copy_from_slice(rest);
    padded[rest.len()] = 0x80;
    let end = padded.len() - 8;
    padded[end..].copy_from_slice(&bits.to_be_bytes());
    compress(&mut state, last);
    let mut hash = [0; 32];
    let mut i = 0;
    while i < 32 {
        let word = state[i / 4];
        [hash[i], hash[i + 1], hash[i + 2], hash[i + 3]] = word.to_be_bytes();
        i += 4;
    }
    hash
}
