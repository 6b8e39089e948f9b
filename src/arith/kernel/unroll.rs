//! Unrolled loops: the body is written out once for each pass.

/// `for $i in 0..$count`, for a count of at most eight, written out in full. Arrays stay in registers
/// only if every index is a constant, and the optimiser leaves nested loops rolled.
macro_rules! unrolled {
    (for $i:ident in 0..$count:ident $body:block) => {
        const { assert!($count <= 8) };
        unrolled!($i, $count, $body, 0 1 2 3 4 5 6 7)
    };
    ($i:ident, $count:ident, $body:block, $($index:literal)*) => {
        $(if $index < $count {
            let $i: usize = $index;
            $body
        })*
    };
}

pub(super) use unrolled;
