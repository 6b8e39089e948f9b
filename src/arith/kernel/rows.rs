//! Products of 64-bit words for any processor, in an unoptimised build.
//!
//! This is schoolbook multiplication, one row at a time. Its loops call no function, because without
//! the optimiser a call costs more than a multiplication. In an optimised build, `columns` is faster.

use super::barrier::mask;
use super::products::Products;

#[derive(Clone, Copy)]
pub(super) struct ByRows;

impl Products for ByRows {
    fn multiply(self, product: &mut [u64], x: &[u64], y: &[u64]) {
        let (len, mut i) = (x.len(), 0);
        while i < len {
            product[i + len] = add_row(product, i, x[i], y, 0);
            i += 1;
        }
    }

    fn square(self, product: &mut [u64], x: &[u64]) {
        // Each product of two different words occurs twice: add it once and double the sum.
        let (len, mut i) = (x.len(), 0);
        while i < len {
            (product[i], i) = (0, i + 1);
        }
        i = 0;
        while i < len {
            product[i + len] = add_row(product, i, x[i], x, i + 1);
            i += 1;
        }
        let (mut carry, mut i) = (0, 0);
        while i < len {
            let square = x[i] as u128 * x[i] as u128;
            let low = ((product[2 * i] as u128) << 1) + square as u64 as u128 + carry;
            let high = ((product[2 * i + 1] as u128) << 1) + (square >> 64) + (low >> 64);
            (product[2 * i], product[2 * i + 1]) = (low as u64, high as u64);
            (carry, i) = (high >> 64, i + 1);
        }
    }

    fn reduce(self, x: &mut [u64], product: &mut [u64], m: &[u64], inverse: u64) {
        let (len, mut carry, mut i) = (x.len(), 0, 0);
        while i < len {
            // This multiple of m clears word i.
            let top = add_row(product, i, product[i].wrapping_mul(inverse), m, 0);
            let sum = product[i + len] as u128 + top as u128 + carry;
            (product[i + len], carry, i) = (sum as u64, sum >> 64, i + 1);
        }
        x.copy_from_slice(&product[len..]);
        subtract(x, m, mask(carry != 0));
    }
}

/// Adds k·y to `sum` at word `shift`, leaving out the words of y below `from`. Gives the carry.
fn add_row(sum: &mut [u64], shift: usize, k: u64, y: &[u64], from: usize) -> u64 {
    let (len, k, mut carry, mut j) = (y.len(), k as u128, 0, from);
    while j < len {
        let word = &mut sum[shift + j];
        let total = k * y[j] as u128 + *word as u128 + carry;
        *word = total as u64;
        carry = total >> 64;
        j += 1;
    }
    carry as u64
}

/// x ← x − (m & mask). Gives the borrow, as 0 or 1.
pub(super) fn subtract(x: &mut [u64], m: &[u64], mask: u64) -> u64 {
    let (len, mut borrow, mut i) = (x.len(), 0, 0);
    while i < len {
        let difference = x[i] as i128 - (m[i] & mask) as i128 + borrow;
        (x[i], borrow, i) = (difference as u64, difference >> 64, i + 1);
    }
    borrow as u64 & 1
}
