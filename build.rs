//! Tells the code whether it is being optimised, which `debug_assertions` does not.
//!
//! A package that depends on rsalab compiles it without optimisation under `cargo test`. Vector code
//! is then very slow, so `arith::UNOPTIMISED` chooses loops that do not need the optimiser.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimised)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimised");
    }
}
