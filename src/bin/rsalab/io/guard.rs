//! Checking whether a file may hold a key, before it is overwritten.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rsalab::format::{MAX_FILE_LEN, may_hold_key};

/// A longer file is kept unread.
const MOST_SEARCHED: usize = 16 << 20;
/// Longer than any key, so that one window or another holds all of it.
const OVERLAP: usize = 64 << 10;

/// Errs towards yes: a key that is locked, damaged or not RSA is still someone's key.
pub(super) fn holds_key(path: &Path) -> bool {
    let mut bytes = Vec::new();
    let read = File::open(path)
        .and_then(|file| file.take(MOST_SEARCHED as u64 + 1).read_to_end(&mut bytes));
    let window = |start: usize| &bytes[start..bytes.len().min(start + MAX_FILE_LEN)];
    let mut windows = (0..bytes.len()).step_by(MAX_FILE_LEN - OVERLAP).map(window);
    read.is_err() || bytes.len() > MOST_SEARCHED || windows.any(may_hold_key)
}
