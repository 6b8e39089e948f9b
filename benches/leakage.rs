//! Can the leakage test tell? Ten runs, each with a new key: `cargo bench --bench leakage`.
//!
//! It fails unless the searches are always flagged, and the fixed-time backends and the controls
//! never are.

use rsalab::inverse::backend;
use rsalab::leakage::Leakage;

const RUNS: usize = 10;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut mistakes = 0;
    for (name, leaky) in
        [("fraction", true), ("baghdad", true), ("safegcd", false), ("joye-paillier", false)]
    {
        for control in [false, true] {
            let leakage = Leakage::new().backends(&[backend(name)?]).control(control);
            let mut timings = Vec::new();
            for _ in 0..RUNS {
                timings.push(leakage.run()?.remove(0).timing.ok_or("the backend gave no inverse")?);
            }
            timings.sort_by(|a, b| a.t.total_cmp(&b.t));
            let flagged = timings.iter().filter(|timing| timing.leaks).count();
            mistakes += flagged.abs_diff(if leaky && !control { RUNS } else { 0 });
            let first = if control { "random" } else { "fixed" };
            println!(
                "{name:<14}{first:<7} against random: flagged {flagged:>2} of {RUNS}, t from {:.1} to {:.1}",
                timings[0].t,
                timings[RUNS - 1].t
            );
        }
    }
    if mistakes == 0 { Ok(()) } else { Err(format!("{mistakes} verdicts were wrong").into()) }
}
