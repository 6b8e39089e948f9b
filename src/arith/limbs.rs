//! Signed numbers in limbs of 62 bits, for divsteps. Every limb is in 0..2⁶² but the last, which
//! holds the sign. Nothing here branches on a limb.

use num_bigint::BigInt;
use zeroize::Zeroizing;

use super::Words;
use super::kernel::mask;

pub(crate) const BITS: u32 = 62;
pub(crate) const LOW: i64 = (1 << BITS) - 1;
/// How many numbers [`room`] is for.
const COUNT: usize = 5;

/// Room for five numbers, each up to twice as large as `largest`, whose length in bits is public.
pub(crate) fn room(largest: &[u64]) -> Zeroizing<Vec<i64>> {
    let bits = 64 * largest.len() - largest[largest.len() - 1].leading_zeros() as usize;
    vec![0; COUNT * bits.div_ceil(BITS as usize)].into()
}

/// Divides up the room, and cuts each of `values` into limbs.
pub(crate) fn fill<'a>(room: &'a mut [i64], values: [&[u64]; COUNT]) -> [&'a mut [i64]; COUNT] {
    let mut numbers = room.chunks_exact_mut(room.len() / COUNT);
    values.map(|words| {
        let limbs = numbers.next().unwrap_or_default();
        for (limb, at) in limbs.iter_mut().zip((0..).step_by(BITS as usize)) {
            let word = |i: usize| u128::from(words.get(at / 64 + i).copied().unwrap_or(0));
            *limb = ((word(0) | word(1) << 64) >> (at % 64)) as i64 & LOW;
        }
        limbs
    })
}

/// `len` words of a number that is not negative.
pub(crate) fn to_words(limbs: &[i64], len: usize) -> Words {
    let word = |i: usize| {
        let (first, shift) = (64 * i / BITS as usize, 64 * i % BITS as usize);
        let limb = |j: usize| limbs.get(first + j).map_or(0, |&limb| limb as u128);
        // A shift is even and below 62, so two limbs always cover the word.
        ((limb(0) | limb(1) << BITS) >> shift) as u64
    };
    Zeroizing::new((0..len).map(word).collect())
}

pub(crate) fn value(limbs: &[i64]) -> BigInt {
    limbs.iter().rfold(BigInt::ZERO, |value, &limb| (value << BITS) + limb)
}

/// All ones if it is negative.
pub(crate) fn sign(limbs: &[i64]) -> i64 {
    mask(limbs[limbs.len() - 1] < 0) as i64
}

/// (x, y) ← (matrix·(x, y) + multiples·m)/2⁶², where that division is exact.
#[inline(always)]
pub(crate) fn transform(
    [x, y]: [&mut [i64]; 2],
    matrix: [[i64; 2]; 2],
    multiples: [i64; 2],
    m: &[i64],
) {
    let (x, y) = (&mut x[..m.len()], &mut y[..m.len()]);
    let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
    let row = |row: usize, x, y, m| {
        product(matrix[row][0], x) + product(matrix[row][1], y) + product(multiples[row], m)
    };
    let mut carries = [0, 1].map(|r| row(r, x[0], y[0], m[0]) >> BITS);
    for i in 1..m.len() {
        let sums = [carries[0] + row(0, x[i], y[i], m[i]), carries[1] + row(1, x[i], y[i], m[i])];
        (x[i - 1], y[i - 1]) = (sums[0] as i64 & LOW, sums[1] as i64 & LOW);
        carries = [sums[0] >> BITS, sums[1] >> BITS];
    }
    (x[m.len() - 1], y[m.len() - 1]) = (carries[0] as i64, carries[1] as i64);
}

/// Adds m where the mask `lift` is set, and then negates where the mask `negate` is.
pub(crate) fn adjust(x: &mut [i64], negate: i64, lift: i64, m: &[i64]) {
    let mut carry = 0;
    for (limb, m) in x.iter_mut().zip(m) {
        let sum = ((*limb + (m & lift)) ^ negate) - negate + carry;
        (*limb, carry) = (sum & LOW, sum >> BITS);
    }
    x[m.len() - 1] += carry << BITS;
}
