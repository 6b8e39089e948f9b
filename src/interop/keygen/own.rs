//! Testing `keygen()`, which takes no size, on as many keys as a few seconds allow.

use num_bigint::BigUint;
use num_traits::One;
use web_time::{Duration, Instant};

use super::sized::NO_CHANCE;
use super::source::{Drawn, MAX_KEYS, Source, UNREAD};
use super::validity::ValidKey;
use crate::interop::function::Function;
use crate::interop::report::Row;
use crate::inverse::gcd;
use crate::prose::plural;

const TIME: Duration = Duration::from_secs(4);
/// A slow `keygen` gets this much time to make [`FEW_KEYS`].
const TIME_IF_SLOW: Duration = Duration::from_secs(10);
const FEW_KEYS: usize = 3;
/// A `keygen` that has made no key in this many calls is not called again.
const CALLS_WITHOUT_A_KEY: usize = 50;
/// If no key took longer than this, then silence is an endless loop, and not bad luck.
const QUICK: Duration = Duration::from_millis(500);

/// The row with its warnings. The faults stay in `source`. `None` if the code has no `keygen()`.
pub(super) fn test(source: &mut Source<'_>, report: &mut dyn FnMut(f64)) -> Option<Row> {
    let mut row = Row::new(Function::Keygen);
    let mut valid_keys = Vec::new();
    let mut unread = 0;
    let mut has_answered = false;
    let start = Instant::now();
    while source.calls() < MAX_KEYS {
        let time = if source.calls() < FEW_KEYS { TIME_IF_SLOW } else { TIME };
        let is_hopeless = source.keys_made() == 0 && source.calls() >= CALLS_WITHOUT_A_KEY;
        if is_hopeless {
            break;
        }
        if start.elapsed() > time {
            if source.calls() < 200 {
                let keys = plural(source.calls() as u64, "key");
                row.warnings.push(format!(
                    "to save time, it was asked for only {keys}, so a rare fault may be missed"
                ));
            }
            break;
        }
        let part_of_keys = source.calls() as f64 / MAX_KEYS as f64;
        report(part_of_keys.max(start.elapsed().div_duration_f64(time)));

        let drawn = source.draw();
        has_answered |= !matches!(drawn, Drawn::Nothing);
        match drawn {
            Drawn::Key(_, Some(key)) => valid_keys.push(key),
            Drawn::Key(_, None) => unread += 1,
            Drawn::Silent if source.slowest > QUICK => {
                source.excuse_last();
                row.warnings.push(
                    "one key did not come in time. It is slow, or a loop does not end".into(),
                );
                break;
            }
            Drawn::Silent | Drawn::Broken => break,
            Drawn::Invalid | Drawn::Raised | Drawn::Nothing => {}
        }
    }
    if !has_answered {
        return None;
    }

    if unread > 0 {
        row.warnings.push(UNREAD.into());
    }
    row.warnings.extend(warnings(&valid_keys, source.calls()));
    Some(row)
}

fn warnings(keys: &[ValidKey], calls: usize) -> Vec<String> {
    let mut warnings = Vec::new();
    let has_one_modulus = keys.iter().all(|key| key.n == keys[0].n);
    if keys.len() >= 2 && keys.len() == calls && has_one_modulus {
        let what = if keys.iter().all(|key| key.e == keys[0].e) { "the key" } else { "n" };
        warnings.push(format!(
            "{what} never changes: all {calls} keys had the same primes. So no other \
             primes were tested"
        ));
    } else if long_keys_share_a_prime(keys) {
        warnings.push("two of its keys share a prime, so their gcd breaks both".into());
    }

    let useless = keys.iter().filter(|key| key.changes_nothing()).count();
    if useless > 0 {
        warnings.push(format!(
            "in {useless} of {}, encrypting changes nothing, because e mod λ(n) is 1",
            plural(calls as u64, "key")
        ));
    }
    warnings
}

fn long_keys_share_a_prime(keys: &[ValidKey]) -> bool {
    let mut product = BigUint::one();
    for key in keys.iter().filter(|key| key.n.bits() >= NO_CHANCE).take(20) {
        if !gcd(&(&product % &key.n), &key.n).is_one() {
            return true;
        }
        product *= &key.n;
    }
    false
}
