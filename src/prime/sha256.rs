//! SHA-256's compression function (FIPS 180-4, §6.2.2), for the candidate stream.
//!
//! It normally comes from the `sha2` crate. Unoptimised, that takes longer than all the arithmetic
//! of a key, so there is a plain version here too.

use crate::arith::UNOPTIMISED;

pub(super) type State = [u32; 8];

/// The initial state.
pub(super) const START: State = roots(2);
const ROUND_CONSTANTS: [u32; 64] = roots(3);

/// The first 32 bits after the point in the square or cube roots of the first primes.
const fn roots<const N: usize>(degree: u32) -> [u32; N] {
    let (mut roots, mut count, mut number) = ([0; N], 0, 2u128);
    while count < N {
        let mut divisor = 2;
        while number % divisor != 0 {
            divisor += 1;
        }
        if divisor == number {
            let (mut root, mut bit) = (0u128, 1 << 36);
            while bit > 0 {
                root += if (root + bit).pow(degree) <= number << (32 * degree) { bit } else { 0 };
                bit /= 2;
            }
            roots[count] = root as u32;
            count += 1;
        }
        number += 1;
    }
    roots
}

#[inline(always)]
pub(super) fn compress(state: &mut State, blocks: &[[u8; 64]]) {
    if UNOPTIMISED {
        blocks.iter().for_each(|block| compress_plainly(state, block));
    } else {
        sha2::block_api::compress256(state, blocks);
    }
}

/// Each word is held twice, side by side in 64 bits. A shift to the right then rotates its low half.
fn compress_plainly(state: &mut State, block: &[u8; 64]) {
    const LOW: u64 = 0xffff_ffff;
    const TWICE: u64 = 1 << 32 | 1;
    let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h] =
        state.map(|word| word as u64 * TWICE);
    let (constants, mut w, mut t) = (&ROUND_CONSTANTS, [0; 64], 0);
    while t < 64 {
        let word = if t < 16 {
            let i = 4 * t;
            u32::from_be_bytes([block[i], block[i + 1], block[i + 2], block[i + 3]]) as u64
        } else {
            let (x, y): (u64, u64) = (w[t - 15], w[t - 2]);
            let sigma0 = (x >> 7 ^ x >> 18 ^ x >> 35) & LOW;
            let sigma1 = (y >> 17 ^ y >> 19 ^ y >> 42) & LOW;
            (sigma0 + sigma1 + (w[t - 16] & LOW) + (w[t - 7] & LOW)) & LOW
        };
        w[t] = word * TWICE;
        let (sum1, choice) = ((e >> 6 ^ e >> 11 ^ e >> 25) & LOW, (e & f ^ !e & g) & LOW);
        let (sum0, majority) = ((a >> 2 ^ a >> 13 ^ a >> 22) & LOW, (a & b ^ a & c ^ b & c) & LOW);
        let first = (h & LOW) + sum1 + choice + constants[t] as u64 + word;
        (h, g, f, e) = (g, f, e, (((d & LOW) + first) & LOW) * TWICE);
        (d, c, b, a) = (c, b, a, ((first + sum0 + majority) & LOW) * TWICE);
        t += 1;
    }
    let (ends, mut i) = ([a, b, c, d, e, f, g, h], 0);
    while i < 8 {
        (state[i], i) = (state[i].wrapping_add(ends[i] as u32), i + 1);
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng, rngs::StdRng};

    use super::*;

    #[test]
    fn the_plain_version_agrees_with_the_crate() {
        let (mut rng, mut block) = (StdRng::seed_from_u64(1), [0xff; 64]);
        let (mut plain, mut expected) = (START, START);
        for _ in 0..1000 {
            compress_plainly(&mut plain, &block);
            sha2::block_api::compress256(&mut expected, &[block]);
            assert_eq!(plain, expected);
            rng.fill_bytes(&mut block);
        }
    }
}
