//! Adding, subtracting and multiplying numbers that are slices of 64-bit words, lowest word first.
//!
//! The first operand may be longer than the second: the carry runs through to its end.

use num_bigint::BigUint;

/// The full product of two words.
#[inline(always)]
pub(crate) fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// x⁻¹ mod 2⁶⁴, for odd x.
pub(crate) fn inverse_mod_word_size(x: u64) -> u64 {
    // 3x ⊕ 2 is right to five bits, and each Newton step doubles that: 10, 20, 40, 80.
    (0..4).fold(x.wrapping_mul(3) ^ 2, |y, _| y.wrapping_mul(2u64.wrapping_sub(x.wrapping_mul(y))))
}

/// a += b; returns the carry out.
#[inline]
pub(super) fn add(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    let carry = chain(low, b, u64::carrying_add);
    ripple(high, carry.into(), u64::overflowing_add)
}

/// a −= b; returns the borrow out.
#[inline]
pub(super) fn sub(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    let borrow = chain(low, b, u64::borrowing_sub);
    ripple(high, borrow.into(), u64::overflowing_sub)
}

/// a += b·k; returns the carry out.
#[inline]
pub(super) fn add_mul(a: &mut [u64], b: &[u64], k: u64) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    let mut carry = 0;
    for (a, b) in low.iter_mut().zip(b) {
        (*a, carry) = b.carrying_mul_add(k, *a, carry);
    }
    ripple(high, carry, u64::overflowing_add)
}

/// a −= b·k; returns the borrow out.
#[inline]
pub(super) fn sub_mul(a: &mut [u64], b: &[u64], k: u64) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    let mut carry = 0;
    for (a, b) in low.iter_mut().zip(b) {
        let (product, overflow) = b.carrying_mul(k, carry);
        let (difference, borrow) = a.overflowing_sub(product);
        (*a, carry) = (difference, overflow + u64::from(borrow));
    }
    ripple(high, carry, u64::overflowing_sub)
}

/// Applies a carrying operation to slices of equal length.
#[inline(always)]
pub(super) fn chain(a: &mut [u64], b: &[u64], op: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    // In runs of four, the compiler keeps the carry in the processor's flag.
    let (a_runs, a_rest) = a.as_chunks_mut::<4>();
    let (b_runs, b_rest) = b.as_chunks::<4>();
    let mut carry = false;
    for (a, b) in a_runs.iter_mut().zip(b_runs) {
        for (a, b) in a.iter_mut().zip(b) {
            (*a, carry) = op(*a, *b, carry);
        }
    }
    for (a, b) in a_rest.iter_mut().zip(b_rest) {
        (*a, carry) = op(*a, *b, carry);
    }
    carry
}

#[inline(always)]
fn ripple(a: &mut [u64], mut carry: u64, op: impl Fn(u64, u64) -> (u64, bool)) -> bool {
    for word in a {
        if carry == 0 {
            break;
        }
        let (result, overflow) = op(*word, carry);
        (*word, carry) = (result, overflow.into());
    }
    carry != 0
}

/// The number that `words` spell.
pub(crate) fn to_big(words: &[u64]) -> BigUint {
    collect(words.iter().copied())
}

#[inline(always)]
pub(super) fn collect(words: impl ExactSizeIterator<Item = u64>) -> BigUint {
    // A `BigUint` takes only 32-bit digits. Up to 4096 bits, those wait on the stack.
    let (len, mut stack, mut heap) = (words.len(), [[0; 2]; 64], Vec::new());
    let halves = stack.get_mut(..len).unwrap_or_else(|| {
        heap.resize(len, [0; 2]);
        &mut heap
    });
    for (halves, word) in halves.iter_mut().zip(words) {
        *halves = [word as u32, (word >> 32) as u32];
    }
    let number = BigUint::from_slice(halves.as_flattened());
    halves.fill([0; 2]);
    zeroize::optimization_barrier(halves);
    number
}

/// The words of a big-endian number, leading zeros included.
pub(crate) fn from_be_bytes(bytes: &[u8]) -> Vec<u64> {
    let word = |chunk: &[u8]| match chunk.try_into() {
        Ok(whole) => u64::from_be_bytes(whole),
        Err(_) => chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    bytes.rchunks(8).map(word).collect()
}
