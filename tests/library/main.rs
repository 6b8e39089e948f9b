//! The library, through its public interface.

#![allow(clippy::unwrap_used)]

mod compare;
mod derive;
mod formats;
mod inverse;
mod keygen;
mod mutation;
mod released;
mod roundtrip;
mod saved_files;
mod schemes;
mod support;
mod traces;
