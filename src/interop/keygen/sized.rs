//! Testing `keygen(bits)` at each of several sizes.

use num_bigint::BigUint;
use num_traits::One;
use web_time::{Duration, Instant};

use super::source::{Drawn, Source, UNREAD};
use super::validity::ValidKey;
use crate::interop::function::Function;
use crate::interop::report::{Cause, Example, Fault, Row, add_new};
use crate::interop::symptom::Symptom;
use crate::inverse::gcd;
use crate::key::PrivateNumbers;
use crate::prose::listed;
use crate::solve::Report;

/// The sizes, in the order in which they are asked for.
pub(crate) const SIZES: [u32; 11] = [32, 64, 96, 128, 256, 512, 1024, 2048, 3072, 4096, TINY];
/// At this size there are so few primes that p = q happens by chance, unless the code prevents it.
const TINY: u32 = 16;
/// From this size up, two keys do not share a prime by chance.
pub(super) const NO_CHANCE: u64 = 90;
/// Each size gets two keys, and more for as long as this time lasts.
const TIME_FOR_A_SIZE: Duration = Duration::from_millis(400);
/// The round trip uses the size that is nearest to this.
const SIZE_FOR_TEXTS: u32 = 1024;
const TOP_BITS: &str = "Give each prime half of the bits, and set its top two bits";

/// Whether the keys had the sizes that were asked for.
pub(super) enum Sizing {
    Obeyed,
    /// With the first key whose size was wrong.
    Disobeyed {
        asked: u32,
        got: u64,
    },
    /// It made no key whose size could be seen.
    Unknown,
}

/// A valid key that it made.
struct Made {
    asked: u32,
    n: BigUint,
    example: Example,
}

impl Made {
    /// n may be one bit short. A tiny key may have any size, because there are so few primes.
    fn has_wrong_size(&self) -> bool {
        let asked = u64::from(self.asked);
        !(asked - 1..=asked).contains(&self.n.bits()) && self.asked != TINY
    }
}

/// How asking for one size ended.
enum SizeResult {
    Finished,
    Refused,
    Silent,
    Broken,
}

struct SizeTest<'s, 'a> {
    source: &'s mut Source<'a>,
    row: Row,
    made: Vec<Made>,
    /// The sizes at which it gave a key, valid or not.
    taken: Vec<u32>,
}

/// The row has the faults that concern several keys. The faults of single keys stay in `source`.
pub(super) fn test(
    source: &mut Source<'_>,
    sizes: &[u32],
    report: &mut dyn FnMut(f64),
) -> (Row, Sizing) {
    let row = Row::new(Function::Keygen);
    let mut test = SizeTest { source, row, made: Vec::new(), taken: Vec::new() };
    let mut refused = Vec::new();
    let mut is_slow = false;
    for (done, &bits) in sizes.iter().enumerate() {
        report(done as f64 / sizes.len() as f64);
        let is_worth_asking = match bits {
            _ if sizes.len() == 1 => true,
            // These take long, so they are only for code that takes no smaller size.
            3072.. => test.taken.is_empty(),
            TINY => test.taken.contains(&32),
            // Three sizes are needed to see whether it ignores its argument.
            _ => !is_slow || (test.taken.len() < 3 && test.made.iter().any(Made::has_wrong_size)),
        };
        if !is_worth_asking {
            continue;
        }
        let start = Instant::now();
        match test.ask_for(bits) {
            SizeResult::Finished => is_slow = start.elapsed() > 2 * TIME_FOR_A_SIZE,
            SizeResult::Refused => refused.push(bits),
            SizeResult::Silent if !test.taken.is_empty() && !test.taken.contains(&bits) => {
                is_slow = true;
                test.source.excuse_last();
                test.row.warnings.push(format!(
                    "it gave no key of {bits} bits in time. It is slow at that size, or \
                     a loop does not end"
                ));
            }
            SizeResult::Silent | SizeResult::Broken => break,
        }
    }

    if let Some(&largest) = test.taken.iter().max() {
        if !refused.is_empty() {
            refused.sort();
            test.row.limits.push(format!("n has {} bits", listed(&refused, "or")));
        }
        if is_slow && largest < 2048 && sizes.len() > 1 {
            test.row
                .warnings
                .push(format!("to save time, it was tested only up to {largest} bits"));
        }
    }
    let nearest = test.taken.iter().min_by_key(|bits| bits.abs_diff(SIZE_FOR_TEXTS));
    test.source.size = nearest.copied();
    let sizing = test.judge_sizes();
    (test.row, sizing)
}

impl SizeTest<'_, '_> {
    fn ask_for(&mut self, bits: u32) -> SizeResult {
        self.source.size = Some(bits);
        let most = if bits <= 32 { 100 } else { 8 };
        let start = Instant::now();
        let mut has_raised = false;
        for count in 0..most {
            // Ask a few times, to see whether the code always refuses this size or only sometimes fails.
            let always_refuses = count >= 8 && !self.taken.contains(&bits);
            if always_refuses || (count >= 2 && start.elapsed() > TIME_FOR_A_SIZE) {
                break;
            }
            let drawn = self.source.draw();
            if matches!(drawn, Drawn::Key(..) | Drawn::Invalid) && !self.taken.contains(&bits) {
                self.taken.push(bits);
            }
            match drawn {
                Drawn::Key(_, Some(key)) => self.examine(bits, &key),
                Drawn::Key(_, None) => add_new(&mut self.row.warnings, [UNREAD.into()]),
                Drawn::Invalid => {}
                Drawn::Raised => has_raised = true,
                Drawn::Nothing => break,
                Drawn::Silent => return SizeResult::Silent,
                Drawn::Broken => return SizeResult::Broken,
            }
        }
        if has_raised && !self.taken.contains(&bits) {
            SizeResult::Refused
        } else {
            SizeResult::Finished
        }
    }

    fn examine(&mut self, bits: u32, key: &ValidKey) {
        let made = Made { asked: bits, n: key.n.clone(), example: self.source.last_example() };
        if bits >= 512 {
            let [p, q] = &key.primes;
            let numbers = PrivateNumbers::complete(&key.d, p, q);
            add_new(&mut self.row.warnings, Report::private_weaknesses(&key.n, &numbers));
        }
        if key.n.bits() + 1 == u64::from(bits) {
            let warning = format!("it made a key that is one bit short. {TOP_BITS}");
            add_new(&mut self.row.warnings, [warning]);
        }
        self.made.push(made);
    }

    /// Adds the faults of a wrong size and of a prime that is used twice.
    fn judge_sizes(&mut self) -> Sizing {
        let Some(wrong) = self.made.iter().find(|made| made.has_wrong_size()) else {
            self.check_freshness();
            return if self.taken.is_empty() { Sizing::Unknown } else { Sizing::Obeyed };
        };
        let asked = wrong.asked;
        let got = wrong.n.bits();
        let ignores_size = self.ignores_size();
        let (finding, advice) = if ignores_size {
            let advice = "If the size of your key is fixed, drop the argument, and write keygen(). \
                          Then any size is right.";
            (
                "It ignores its argument, because n does not grow when a larger size is asked for:",
                advice.into(),
            )
        } else {
            ("It made a key of the wrong size:", format!("{TOP_BITS}."))
        };
        self.row.add(Fault {
            details: vec![format!("n has {got} bits, and not {asked}")],
            cases: self.made.iter().filter(|made| made.has_wrong_size()).count(),
            ..Fault::new(
                Cause::BadKey,
                Symptom::WrongKeySize,
                finding,
                &advice,
                wrong.example.clone(),
            )
        });
        if ignores_size {
            self.row.warnings.clear();
        } else {
            self.check_freshness();
        }
        Sizing::Disobeyed { asked, got }
    }

    fn ignores_size(&self) -> bool {
        let longest_n = |asked: u32| {
            let keys = self.made.iter().filter(|made| made.asked == asked);
            keys.map(|made| made.n.bits()).max().unwrap_or(0)
        };
        let sizes = || self.made.iter().map(|made| made.asked);
        let (Some(least), Some(most)) = (sizes().min(), sizes().max()) else { return false };
        most >= 3 * least && longest_n(most) <= longest_n(least) + 8
    }

    fn check_freshness(&mut self) {
        for (place, made) in self.made.iter().enumerate() {
            let earlier = &self.made[..place];
            let is_same = |other: &Made| other.n == made.n;
            // Small keys can meet by chance, but not three times in a row.
            let is_third_in_a_row =
                place >= 2 && earlier[place - 2..].iter().all(is_same) && made.asked > TINY;
            let is_long = made.n.bits() >= NO_CHANCE;
            let how = if is_third_in_a_row || (is_long && earlier.iter().any(is_same)) {
                "it made the same key again"
            } else if is_long && earlier.iter().any(|other| !gcd(&other.n, &made.n).is_one()) {
                "two of its keys share a prime, so their gcd breaks both"
            } else {
                continue;
            };
            let advice = "Draw each prime afresh. Do not seed the generator again on each call.";
            let example = made.example.clone();
            let fault = Fault::new(
                Cause::BadKey,
                Symptom::PrimeUsedTwice,
                "It used a prime twice:",
                advice,
                example,
            );
            self.row.add(Fault { details: vec![how.into()], ..fault });
        }
    }
}
