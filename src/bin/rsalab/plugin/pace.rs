//! Telling a slow method from an endless loop.
//!
//! Both fall silent. To see which it is, we ask *probes*: shorter pairs that are made from the pair
//! on which the plug-in was silent. A slow method's time climbs through milliseconds as the probes
//! grow. An endless loop goes from no time at all to silence.
//!
//! Nothing here reads a clock or runs a program.

use std::time::Duration;

use num_integer::Integer;
use num_traits::One;
use rsalab::BigUint;

/// Numbers of up to this many bits are short for every method.
const SHORT_BITS: u64 = 8;
/// A method that is still quick at this size does not try values one by one.
const LONGEST_PROBE_BITS: u64 = 128;
/// A climb must show within this many probes before the last.
const CLIMB_LENGTH: usize = 16;

/// The lengths in bits of e, k and n, where e·d = 1 + k·n. A slow method's time grows with one of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Size([u64; 3]);

impl Size {
    pub(super) fn of(e: &BigUint, n: &BigUint) -> Self {
        Self([e, &multiple(e, n), n].map(|number| number.bits().max(SHORT_BITS)))
    }

    pub(super) fn is_at_least(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).all(|(&own, other)| own >= other)
    }
}

/// The k in e·d = 1 + k·n. If there is no inverse, a search for k goes on until e.
fn multiple(e: &BigUint, n: &BigUint) -> BigUint {
    (n % e).modinv(e).map_or_else(|| e.clone(), |inverse| e - inverse)
}

/// A pair and its twin, which has the same e and k, and another n of the same size.
pub(super) struct Probe {
    pub(super) e: BigUint,
    pub(super) moduli: [BigUint; 2],
}

/// Two series of probes, whose n grows by one bit at a time. The first has e = 3, for a method that
/// is slow whenever n is long. In the second, e, k and n are the leading bits of the pair's own.
pub(super) fn probes(e: &BigUint, n: &BigUint) -> [Vec<Probe>; 2] {
    let leading = |x: &BigUint, bits: u64| x >> x.bits().saturating_sub(bits);
    let series = |e: &BigUint, k: &BigUint| {
        let probe = |bits: u64| {
            let e = leading(e, bits - 3);
            let mut k = leading(k, e.bits().saturating_sub(2)).max(BigUint::one());
            while !k.gcd(&e).is_one() {
                k += 1u8;
            }
            // The modulus must be −1/k modulo e. `near` is above 4e, so both moduli are above e.
            let near = leading(n, bits);
            let n = &near - &near % &e - k.modinv(&e)?;
            Some(Probe { moduli: [&n - &e, n], e })
        };
        (SHORT_BITS..=n.bits().min(LONGEST_PROBE_BITS)).filter_map(probe).collect()
    };
    [series(&3u8.into(), &BigUint::one()), series(e, &multiple(e, n))]
}

/// What the times of a series of probes show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trend {
    /// They took no time, or they went from no time straight to a long time.
    Flat,
    /// They climbed, but none was slow. The pair may be slow, or the plug-in may loop on it.
    Rising,
    /// They climbed until one was slow.
    Slow,
}

/// What counts as no time, and what counts as slow.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) noticeable: Duration,
    pub(super) slow: Duration,
}

impl Scale {
    /// `quickest` is the plug-in's quickest answer, which is what the pipes and its parsing cost.
    pub(super) fn new(patience: Duration, quickest: Duration) -> Self {
        let noticeable = quickest.saturating_mul(2).max(Duration::from_millis(1));
        Self { noticeable, slow: noticeable.saturating_mul(16).max(patience / 100) }
    }

    /// `times` ends with the first probe that was slow, or else with the last probe.
    pub(super) fn trend(&self, times: &[Duration]) -> Trend {
        let Some((&last, earlier)) = times.split_last() else { return Trend::Flat };
        let recent = earlier.iter().rev().take(CLIMB_LENGTH);
        let noticed = Vec::from_iter(recent.filter(|&&time| time >= self.noticeable));
        if noticed.len() < 3 || noticed.iter().all(|&&time| time < 4 * self.noticeable) {
            Trend::Flat
        } else if last < self.slow {
            Trend::Rising
        } else {
            Trend::Slow
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn trend(quickest_ms: f64, milliseconds: &[f64]) -> Trend {
        let time = |ms: f64| Duration::from_secs_f64(ms / 1e3);
        let times = Vec::from_iter(milliseconds.iter().copied().map(time));
        Scale::new(Duration::from_secs(10), time(quickest_ms)).trend(&times)
    }

    #[test]
    fn only_times_that_climb_are_a_slow_method() {
        let search = [0.03, 0.05, 0.2, 0.9, 1.8, 3.7, 7.0, 15.0, 31.0, 60.0, 122.0];
        let trial_division = [0.03, 1.2, 0.04, 0.3, 6.0, 0.05, 19.0, 0.1, 0.8, 400.0];
        assert_eq!([trend(0.03, &search), trend(0.03, &trial_division)], [Trend::Slow; 2]);
        assert_eq!(trend(0.03, &search[..9]), Trend::Rising);

        let endless_loop = [0.03, 0.03, 0.04, 0.05, 0.06, 400.0];
        let on_a_busy_machine = [0.03, 3.0, 0.04, 2.9, 3.1, 0.06, 400.0];
        let delayed_long_before = [&[9.0; 3][..], &[0.03; CLIMB_LENGTH], &[400.0]].concat();
        for times in [&endless_loop[..], &on_a_busy_machine, &delayed_long_before, &[0.03; 99], &[]]
        {
            assert_eq!(trend(0.03, times), Trend::Flat, "{times:?}");
        }
        // A plug-in that starts another program for each line is never quick.
        assert_eq!(trend(5.0, &[5.0, 6.0, 7.0, 9.0, 8.0, 400.0]), Trend::Flat);
    }

    #[test]
    fn a_probe_has_an_inverse_and_is_no_larger_than_its_pair() {
        let two_to = |bits: u32| BigUint::one() << bits;
        let numbers = [
            two_to(1),
            two_to(16) + 1u8,
            two_to(40) - 1u8,
            two_to(64),
            two_to(40) * 3u8 - 4u8,
            two_to(300) / 7u8,
        ];
        for (e, n) in
            numbers.iter().flat_map(|e| numbers.iter().map(move |n| (e, n))).filter(|(e, n)| e < n)
        {
            let series = probes(e, n);
            assert!(
                series
                    .iter()
                    .all(|probes| probes.len() as u64 > n.bits().min(LONGEST_PROBE_BITS) / 3),
                "{e} {n}"
            );
            for Probe { e: short_e, moduli } in series.iter().flatten() {
                for short_n in moduli {
                    assert!(
                        short_e.bits() >= 2 && short_e < short_n && short_e.gcd(short_n).is_one()
                    );
                    assert!(
                        Size::of(e, n).is_at_least(&Size::of(short_e, short_n)),
                        "{e} {n}: {short_e} {short_n}"
                    );
                }
            }
        }
    }
}
