//! A kernel for tests, so that any machine can check the IFMA arithmetic.

use super::montgomery::{Digits, MAX_LANES};
use super::simd::{Shuffle, Simd};
use super::unroll::unrolled;

/// AVX-512 IFMA as the processor manuals define it. A lane that overflows panics.
#[derive(Clone, Copy)]
pub(super) struct IfmaModel;

const LOW_52: u64 = (1 << 52) - 1;

/// Like `std::array::from_fn`, which the test profile does not inline.
#[inline(always)]
fn each_lane(value: impl Fn(usize) -> u64) -> Digits {
    let mut lanes = [0; MAX_LANES];
    unrolled!(for lane in 0..MAX_LANES {
        lanes[lane] = value(lane);
    });
    lanes
}

#[inline]
fn product_52(x: u64, y: u64) -> u128 {
    crate::arith::wide(x & LOW_52, y & LOW_52)
}

impl Simd for IfmaModel {
    type Vector = Digits;
    const LANES: usize = 8;
    const WIDTHS: &[(usize, usize)] = &[(52, 2000)];

    fn enable(self, work: impl FnOnce()) {
        work();
    }
    fn load(self, lanes: &Digits) -> Digits {
        *lanes
    }
    fn lane(self, x: Digits, lane: usize) -> u64 {
        x[lane]
    }
    fn add(self, x: Digits, y: Digits) -> Digits {
        each_lane(|i| x[i] + y[i])
    }
    fn and(self, x: Digits, y: Digits) -> Digits {
        each_lane(|i| x[i] & y[i])
    }
    fn shift_left(self, x: Digits, by: Digits) -> Digits {
        each_lane(|i| x[i] << by[i])
    }
    fn shift_right(self, x: Digits, by: Digits) -> Digits {
        each_lane(|i| x[i] >> by[i])
    }
    fn keep_if_equal(self, x: Digits, a: Digits, b: Digits) -> Digits {
        each_lane(|i| if a[i] == b[i] { x[i] } else { 0 })
    }
    fn multiply_add(self, [low, high]: [Digits; 2], x: Digits, y: Digits) -> [Digits; 2] {
        [
            each_lane(|i| low[i] + (product_52(x[i], y[i]) as u64 & LOW_52)),
            each_lane(|i| high[i] + (product_52(x[i], y[i]) >> 52) as u64),
        ]
    }
    fn multiply_low(self, x: Digits, y: Digits, _mask: Digits) -> Digits {
        each_lane(|i| product_52(x[i], y[i]) as u64 & LOW_52)
    }
}

impl Shuffle for IfmaModel {
    fn pattern(lane: u64) -> u64 {
        lane
    }
    fn permute(self, x: Digits, pattern: Digits) -> Digits {
        each_lane(|i| x[pattern[i] as usize])
    }
}
