//! The binary, run as a user would run it.

#![allow(clippy::unwrap_used)]

mod advice;
mod answers;
mod bundles;
mod cases;
mod commands;
mod documented;
mod files;
#[cfg(unix)]
mod functions;
mod habits;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod heap;
mod homework;
mod in_place;
mod interop;
#[cfg(unix)]
mod judge;
mod node;
mod openssh;
mod openssl;
#[cfg(unix)]
mod plugin;
mod sandbox;
mod signatures;
mod students;
#[cfg(target_os = "linux")]
mod terminal;
mod tokens;
mod true_statements;
#[cfg(unix)]
mod unix;
mod vectors;
#[cfg(windows)]
mod windows;
