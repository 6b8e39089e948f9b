//! Bernstein and Yang's safegcd, from *Fast constant-time gcd computation and modular inversion*.
//!
//! A divstep makes g even, by adding or subtracting an odd f, and halves it. The low 62 bits decide
//! the next 62 divsteps, so those run on one word, and a matrix then applies them to the full
//! numbers. The modulus must be odd and a totient is even, so for an odd e this inverts n modulo e,
//! and finishes with Arazi's identity. It is not in the paper.
//!
//! One step is one divstep, and the modulus's length alone decides how many there are. No branch,
//! index or division depends on the value of n.
//!
//! ```
//! # use rsalab::inverse::{Inverter, backend};
//! let answer = Inverter::new(backend("safegcd")?).invert(&7u32.into(), &60u32.into())?;
//! assert_eq!((answer.d, answer.steps), (43u32.into(), Some(62)));
//! # Ok::<(), rsalab::Error>(())
//! ```

use crate::arith::limbs::{self, BITS, LOW};
use crate::arith::words::to_big;
use crate::arith::{Nat, OddModulus, Words, inverse_mod_word_size, mask};
use crate::inverse::gcd::no_inverse;
use crate::inverse::method::{Method, Recorder, Solution, cells};
use crate::inverse::{InverseError, Problem};

pub(crate) struct Safegcd;

const LEGEND: &str = "A divstep makes g even by adding or subtracting f, and halves it. When g is \
    odd and δ is positive, the old g becomes f and δ changes sign. Then δ grows by \
    one. Each row shows the values after so many divsteps, and i is the multiple \
    of the first g that f equals, modulo the first f.";

impl Method for Safegcd {
    const NAME: &str = "safegcd";
    const STEP: &str = "one divstep, and the first column counts them";
    const DESCRIPTION: &str = "Bernstein and Yang's divsteps; fixed time, for operands of any size";

    fn solve(problem: &Problem<'_>, trace: &mut impl Recorder) -> Solution {
        let (e, n, secret) = (problem.e, problem.n, Nat::from(problem.n));
        if !e.bit(0) {
            if !n.bit(0) {
                return Err(no_inverse(problem));
            }
            let (d, steps) =
                invert(Nat::from(e).words(), secret.words(), batches(n.bits()), trace)?;
            trace.close(|| [format!("d = f·i mod n = {}", to_big(&d))]);
            return Ok((to_big(&d), steps));
        }
        let modulus = OddModulus::new(e);
        let (mut k, steps) =
            invert(&modulus.remainder(secret.words()), modulus.words(), batches(e.bits()), trace)?;
        modulus.negate(&mut k);
        let d = modulus.exact_quotient(&k, secret);
        trace.close(|| {
            let k = to_big(&k);
            [format!("k = −f·i mod e = {k}"), format!("d = (1 + k·n)/e = (1 + {k}·{n})/{e} = {d}")]
        });
        Ok((d, steps))
    }
}

/// Starting δ at ½, as libsecp256k1 does, needs a fifth fewer divsteps than the paper's 1. This
/// bound on them, for 0 ≤ g ≤ f < 2^bits, is from <https://github.com/sipa/safegcd-bounds>.
fn batches(bits: u64) -> u64 {
    ((45907 * bits + 30179) / 19929).div_ceil(BITS.into())
}

/// x⁻¹ mod m, for x < m and an odd m. Throughout, f ≡ i·x and g ≡ j·x (mod m).
fn invert(
    x: &[u64],
    m: &[u64],
    batches: u64,
    trace: &mut impl Recorder,
) -> Result<(Words, u64), InverseError> {
    let mut room = limbs::room(m);
    let [modulus, f, g, i, j] = limbs::fill(&mut room, [m, m, x, &[0], &[1]]);
    let inverse = inverse_mod_word_size(m[0]) as i64;
    let mut twice_delta = 1;
    trace.start(&["divsteps", "2δ", "f", "g", "i"], LEGEND);
    trace.row(cells![0, twice_delta, limbs::value(f), limbs::value(g), 0]);

    for batch in 1..=batches {
        let matrix = divsteps(
            &mut twice_delta,
            f[0],
            g[0],
            trace,
            if f.len() == 1 { Some((batch - 1) * u64::from(BITS)) } else { None },
        );
        limbs::transform([f, g], matrix, [0, 0], modulus);
        // Adding m to a negative i or j keeps both within −2m..m. Then a further multiple of m
        // clears the low limb, which makes the division by 2⁶² exact.
        let signs = [limbs::sign(i), limbs::sign(j)];
        let multiples = matrix.map(|[a, b]| {
            let lift = (a & signs[0]) + (b & signs[1]);
            let low = a.wrapping_mul(i[0]).wrapping_add(b.wrapping_mul(j[0]));
            lift - (low.wrapping_mul(inverse).wrapping_add(lift) & LOW)
        });
        limbs::transform([i, j], matrix, multiples, modulus);
        trace.row(cells![
            batch * u64::from(BITS),
            twice_delta,
            limbs::value(f),
            limbs::value(g),
            limbs::value(i)
        ]);
    }

    if g.iter().fold(0, |any, limb| any | limb) != 0 {
        return Err(InverseError::Faulty {
            answer: None,
            reason: "the bound on its divsteps proved too small; please report this".into(),
        });
    }
    // Now f is ±gcd, and if that is ±1 the inverse is ±i.
    let sign = limbs::sign(f);
    limbs::adjust(f, sign, 0, modulus);
    if f[1..].iter().fold(f[0] ^ 1, |any, limb| any | limb) != 0 {
        return Err(InverseError::NoInverse { gcd: limbs::value(f).into_parts().1 });
    }
    limbs::adjust(i, sign, limbs::sign(i), modulus);
    limbs::adjust(i, 0, limbs::sign(i), modulus);
    Ok((limbs::to_words(i, m.len()), batches * u64::from(BITS)))
}

/// Runs 62 divsteps on the low limbs, and returns 2⁶² times the matrix that they apply to (f, g).
/// If those limbs are the whole numbers, `done` counts the earlier steps, and the trace shows each.
fn divsteps<T: Recorder>(
    twice_delta: &mut i64,
    mut f: i64,
    mut g: i64,
    trace: &mut T,
    done: Option<u64>,
) -> [[i64; 2]; 2] {
    let mut for_f = [1i64, 0];
    let mut for_g = [0i64, 1];
    for step in 1..=u64::from(BITS) {
        let shown = done.filter(|_| T::IS_ON && g != 0);
        // If g is odd, it takes f: minus f if δ > 0, and then f becomes the old g and δ changes sign.
        let odd = mask(g & 1 == 1) as i64;
        let positive = mask(*twice_delta > 0) as i64;
        let exchange = odd & positive;
        let combine = |f: &mut i64, g: &mut i64| {
            *g = g.wrapping_add((*f ^ positive).wrapping_sub(positive) & odd);
            *f = f.wrapping_add(*g & exchange);
        };
        combine(&mut f, &mut g);
        for (f, g) in for_f.iter_mut().zip(&mut for_g) {
            combine(f, g);
        }
        // Doubling f's row in place of halving g's keeps the matrix whole.
        *twice_delta = 2 + (*twice_delta ^ exchange) - exchange;
        g >>= 1;
        for_f = for_f.map(|entry| entry << 1);
        if let Some(done) = shown {
            trace.row(cells![done + step, twice_delta, f, g, ""]);
        }
    }
    [for_f, for_g]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inverse::method::Untraced;

    #[test]
    fn too_few_divsteps_are_an_error_and_not_a_wrong_answer() {
        let (x, m) = ([0x9e37_79b9_7f4a_7c15, 5], [u64::MAX - 158, u64::MAX]);
        assert!(invert(&x, &m, batches(128), &mut Untraced).is_ok());
        assert!(matches!(invert(&x, &m, 2, &mut Untraced), Err(InverseError::Faulty { .. })));
    }
}
