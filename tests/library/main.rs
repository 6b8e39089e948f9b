//! The library, through its public interface.

#![allow(clippy::unwrap_used)]

mod compare;
mod derive;
mod formats;
mod inverse;
mod keygen;
mod mutation;
mod numbers;
mod released;
mod roundtrip;
mod saved_files;
mod schemes;
mod solve;
mod support;
mod textbook;
mod traces;
mod working;
