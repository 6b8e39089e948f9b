//! Times rsalab against its peers, taking turns, and prints ratios.

mod interop;
#[cfg(feature = "inverses")]
mod inverses;
mod keygen;
mod operations;
mod turns;
mod unoptimised;
mod worker;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match args.split_first().map(|(first, rest)| (first.as_str(), rest)) {
        Some(("--worker", [contender])) => worker::serve(contender),
        Some(("interop", [])) => interop::run(),
        Some(("operations", [])) => operations::run(),
        Some(("unoptimised", [])) => unoptimised::run(),
        #[cfg(feature = "inverses")]
        Some(("inverses", [])) => inverses::run(),
        #[cfg(feature = "inverses")]
        None => operations::run().and_then(|()| inverses::run()).and_then(|()| keygen::run(&[])),
        _ => keygen::run(&args),
    }
}
