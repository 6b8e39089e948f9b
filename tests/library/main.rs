//! The library, through its public interface.

#![allow(clippy::unwrap_used)]

mod advice;
#[cfg(feature = "present")]
mod answers;
mod audit;
mod awkward;
mod bundles;
mod calculator;
mod check;
mod compare;
mod dependent;
mod derive;
mod diagnosis;
mod exhaustive;
mod formats;
mod interop;
mod inverse;
mod keygen;
mod listings;
mod mutation;
mod numbers;
mod odd_keys;
mod own_text;
mod padded_code;
mod publishing;
mod released;
mod roundtrip;
mod saved_files;
mod schemes;
mod solve;
mod spread;
mod support;
mod textbook;
mod traces;
#[cfg(feature = "present")]
mod verdicts;
mod working;
mod wrapped;
