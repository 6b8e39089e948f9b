//! Montgomery multiplication of a few numbers, each spread over several vector lanes.
//!
//! This is for when there are too few moduli to fill the lanes: one for a public operation, and two
//! for a private one. With V vectors, limb j of a number lies in vector j mod V, in lane ⌊j/V⌋ of
//! that number's lanes. Moving every limb down one place therefore only renames the vectors, except
//! that the first goes last and moves down a lane.
//!
//! Residues stay below 4m with no conditional subtraction. R is at least 16m, so from x, y < 4m a
//! product reduces to less than (16m² + R·m)/R ≤ 2m, which leaves room to double it.

use std::array;

use zeroize::Zeroizing;

use super::montgomery::{Digits, MAX_LANES, Montgomery, Scratch};
use super::simd::{self, Limb, Shuffle};
use crate::arith::{Nat, inverse_mod_word_size};

pub(super) struct Spread<S: Shuffle> {
    simd: S,
    width: usize,
    /// How many lanes each number has.
    span: usize,
    /// How many limbs R has, which is at most `span` for each vector.
    limbs: usize,
    modulus: Scratch<[S::Vector; 1]>,
    /// −m⁻¹ mod 2^width.
    inverse: Zeroizing<S::Vector>,
    /// The running sum's columns, and a zero after them.
    sum: Scratch<[S::Vector; 1]>,
    /// For each k, the pattern that gives all of a number's lanes its lane k.
    broadcasts: [S::Vector; MAX_LANES],
    /// The patterns that move every lane down by one, and up by one.
    rotations: [S::Vector; 2],
}

impl<S: Shuffle> Spread<S> {
    /// For at most half as many moduli as there are lanes.
    pub(super) fn new(simd: S, moduli: &[Nat]) -> Self {
        let span = S::LANES / moduli.len().next_power_of_two();
        let bits = moduli.iter().map(Nat::bits).max().unwrap_or(0) + 4;
        let vectors = |width: usize| bits.div_ceil(width * span).max(2);
        // A column gets two products in each of V steps before its carry is taken out.
        let width = simd::width::<S>(|width| 2 * vectors(width));
        let pattern = |from: &dyn Fn(usize) -> usize| {
            simd.load(&array::from_fn(|lane| S::pattern((from(lane) % S::LANES) as u64)))
        };
        let inverse =
            |m: &Nat| inverse_mod_word_size(m.words()[0]).wrapping_neg() & ((1 << width) - 1);
        let zeros =
            |len| Zeroizing::new(vec![[simd.load(&[0; MAX_LANES])]; len].into_boxed_slice());
        let mut spread = Self {
            simd,
            width,
            span,
            limbs: bits.div_ceil(width),
            modulus: zeros(vectors(width)),
            inverse: Zeroizing::new(
                simd.load(&array::from_fn(|lane| moduli.get(lane / span).map_or(0, inverse))),
            ),
            sum: zeros(vectors(width) + 1),
            broadcasts: array::from_fn(|k| pattern(&|lane| lane / span * span + k)),
            rotations: [pattern(&|lane| lane + 1), pattern(&|lane| lane + S::LANES - 1)],
        };
        spread.modulus = spread.pack(moduli);
        spread
    }

    /// Gives every lane the digit of its number.
    fn widen(&self, digits: &Digits) -> Digits {
        array::from_fn(|lane| digits[lane >> self.span.trailing_zeros()])
    }

    /// sum ← (x·y + sum)/R mod m, a limb of y at a time.
    #[inline(always)]
    fn accumulate(&mut self, x: &[[S::Vector; 1]], y: &[[S::Vector; 1]]) {
        let (simd, limb, len) = (self.simd, Limb::new(self.simd, self.width), x.len());
        let (m, sum) = (&self.modulus[..len], &mut self.sum[..=len]);
        let [mut first] = sum[0];
        for (done, broadcast) in (0..self.limbs).step_by(len).zip(self.broadcasts) {
            for &[y] in y.iter().take(self.limbs - done) {
                // Add x times this limb, and the multiple q of m that clears the lowest limb.
                let b = simd.permute(y, broadcast);
                let [low, next] = simd.multiply_add([first, sum[1][0]], x[0][0], b);
                let q = simd
                    .permute(simd.multiply_low(low, *self.inverse, limb.mask), self.broadcasts[0]);
                // The terms in x run a column ahead, since they need not wait for q.
                let [next, mut ahead] = simd.multiply_add([next, sum[2][0]], x[1][0], b);
                let [low, mut column] = simd.multiply_add([low, next], m[0][0], q);
                let (low, carry) = limb.split(low);
                // Each column is finished one place lower than it was read from.
                for v in 1..len {
                    let mut next = ahead;
                    if v + 1 < len {
                        [next, ahead] = simd.multiply_add([ahead, sum[v + 2][0]], x[v + 1][0], b);
                    }
                    let finished;
                    [finished, column] = simd.multiply_add([column, next], m[v][0], q);
                    if v == 1 { first = simd.add(finished, carry) } else { sum[v - 1] = [finished] }
                }
                // Each number's lowest limb is now zero, so it does no harm to its neighbour.
                sum[len - 1] = [simd.add(column, simd.permute(low, self.rotations[0]))];
            }
        }
        sum[0] = [first];
    }

    /// Carries between limbs. A carry may run through every lane, and each pass takes it one further.
    #[inline(always)]
    fn normalise(&self, x: &mut [[S::Vector; 1]]) {
        let limb = Limb::new(self.simd, self.width);
        let mut carry = limb.zero;
        for _ in 0..self.span {
            for [x] in x.iter_mut() {
                (*x, carry) = limb.split(self.simd.add(*x, carry));
            }
            carry = self.simd.permute(carry, self.rotations[1]);
        }
    }

    /// x ← (x·y + addend)/R, where y is x if there is none.
    #[inline(always)]
    fn product(
        &mut self,
        x: &mut [[S::Vector; 1]],
        y: Option<&[[S::Vector; 1]]>,
        addend: Option<&[[S::Vector; 1]]>,
    ) {
        match addend {
            Some(addend) => self.sum[..x.len()].copy_from_slice(addend),
            None => self.sum.fill([self.simd.load(&[0; MAX_LANES])]),
        }
        self.accumulate(x, y.unwrap_or(x));
        x.iter_mut().zip(self.sum.iter()).for_each(|(x, sum)| *x = *sum);
        self.normalise(x);
    }
}

impl<S: Shuffle> Montgomery for Spread<S> {
    type Word = [S::Vector; 1];

    fn radix_bits(&self) -> usize {
        self.limbs * self.width
    }

    fn pack(&self, values: &[Nat]) -> Scratch<Self::Word> {
        let len = self.modulus.len();
        let limb = |v: usize, lane: usize| {
            let (number, k) = (lane >> self.span.trailing_zeros(), lane & (self.span - 1));
            values.get(number).map_or(0, |value| value.window((k * len + v) * self.width) as u64)
                & ((1 << self.width) - 1)
        };
        Zeroizing::new(
            (0..len).map(|v| [self.simd.load(&array::from_fn(|lane| limb(v, lane)))]).collect(),
        )
    }

    fn unpack(&self, x: &[Self::Word], number: usize) -> Nat {
        let lanes = number * self.span..(number + 1) * self.span;
        simd::join(
            self.width,
            self.span * x.len(),
            lanes.flat_map(|lane| x.iter().map(move |&[x]| self.simd.lane(x, lane))),
        )
    }

    fn multiply_add(
        &mut self,
        x: &mut [Self::Word],
        y: &[Self::Word],
        addend: Option<&[Self::Word]>,
    ) {
        self.simd.enable(
            #[inline(always)]
            || self.product(x, Some(y), addend),
        );
    }

    fn square(&mut self, x: &mut [Self::Word], double: &Digits) {
        self.simd.enable(
            #[inline(always)]
            || {
                self.product(x, None, None);
                // Only the test to base 2 doubles, and it makes no claim to constant time.
                if *double != [0; MAX_LANES] {
                    let double = self.simd.load(&self.widen(double));
                    x.iter_mut().for_each(|[x]| *x = self.simd.shift_left(*x, double));
                    self.normalise(x);
                }
            },
        );
    }

    fn select(&self, out: &mut [Self::Word], table: &[Scratch<Self::Word>], digits: &Digits) {
        simd::select(self.simd, out, table, &self.widen(digits));
    }
}
