//! Short calls, timed in turns so that drift falls on both alike.

use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 31;

/// Calls each on every input, and prints the median times and the median ratio of their speeds.
pub fn race<I, A, B>(
    title: &str,
    inputs: &[I],
    ours: impl Fn(&I) -> A,
    peer: &str,
    theirs: impl Fn(&I) -> B,
) {
    let rounds: Vec<_> =
        (0..ROUNDS).map(|_| (time(inputs, &ours), time(inputs, &theirs))).collect();
    let median = |of: fn(&(f64, f64)) -> f64| {
        let mut values: Vec<_> = rounds.iter().map(of).collect();
        values.sort_by(f64::total_cmp);
        values[ROUNDS / 2]
    };
    println!(
        "{title:<44}{:>10.3} µs, {peer:<14}{:>10.3} µs{:>7.2}× as fast",
        median(|round| round.0),
        median(|round| round.1),
        median(|round| round.1 / round.0)
    );
}

fn time<I, T>(inputs: &[I], call: impl Fn(&I) -> T) -> f64 {
    let start = Instant::now();
    inputs.iter().for_each(|input| drop(black_box(call(black_box(input)))));
    start.elapsed().as_secs_f64() * 1e6 / inputs.len() as f64
}
