//! The `rsalab` command.

mod advice;
mod args;
mod commands;
mod failure;
mod foreign;
mod io;
mod lineup;
mod plugin;
mod render;

use std::alloc::System;
use std::process::ExitCode;

use clap::Parser;
use zeroizing_alloc::ZeroAlloc;

/// A `BigUint` cannot be wiped, so every allocation is, as it is freed.
#[global_allocator]
static ALLOCATOR: ZeroAlloc<System> = ZeroAlloc(System);

// Returning, where `process::exit` would not, drops and so wipes everything.
fn main() -> ExitCode {
    let command = commands::Cli::parse();
    let outcome = io::interrupt::watching(|| command.run().and(io::output::sync_directories()));
    io::input::forget_passphrases();
    io::terminal::give_early_notes();
    let Err(failure) = outcome else { return ExitCode::SUCCESS };
    failure.report();
    ExitCode::from(if failure.wrong_call { 2 } else { 1 })
}
