//! The binary, run as a user would run it.

#![allow(clippy::unwrap_used)]

mod commands;
#[cfg(unix)]
mod files;
#[cfg(target_os = "linux")]
mod heap;
mod node;
mod openssh;
mod openssl;
mod sandbox;
#[cfg(target_os = "linux")]
mod terminal;
mod vectors;
