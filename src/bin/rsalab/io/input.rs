//! Reading files and standard input.

use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use rsalab::Zeroizing;
use rsalab::format::{MAX_FILE_LEN, decode_passphrase};

use super::lock::lock;
use super::terminal;
use crate::failure::{Failure, Result};

static PASSPHRASES: Mutex<Vec<(PathBuf, Zeroizing<Vec<u8>>)>> = Mutex::new(Vec::new());

/// Wipes the passphrases that were read. A static is never dropped.
pub(crate) fn forget_passphrases() {
    lock(&PASSPHRASES).clear();
}

/// A file to read, or `-` for standard input.
#[derive(Clone)]
pub(crate) struct Input(PathBuf);

impl Input {
    /// Its path, ready to be pasted into a shell.
    pub(crate) fn argument(&self) -> String {
        terminal::quoted(&self.0.to_string_lossy())
    }

    pub(crate) fn stdin() -> Self {
        Self("-".into())
    }

    pub(crate) fn open(&self) -> Result<Box<dyn Read>> {
        if self.is_stdin() {
            return claim_stdin();
        }
        if self.0.is_dir() {
            return Err(Failure::new("this is a directory; name a file inside it").about(self));
        }
        Ok(Box::new(File::open(&self.0).map_err(|error| self.unreadable(&error))?))
    }

    /// Up to `limit + 1` bytes: enough to know that there are too many, even if they never end.
    pub(crate) fn read_past(&self, limit: usize) -> Result<Zeroizing<Vec<u8>>> {
        let mut bytes = Zeroizing::new(Vec::new());
        self.open()?
            .take(limit as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| self.unreadable(&error))?;
        Ok(bytes)
    }

    /// All of a key, ciphertext, signature or passphrase.
    pub(crate) fn read_small(&self) -> Result<Zeroizing<Vec<u8>>> {
        let bytes = self.read_past(MAX_FILE_LEN)?;
        if bytes.len() > MAX_FILE_LEN {
            return Err(Failure::new(
                "too large: the limit is 1 MiB; check that it is the right file",
            )
            .about(self));
        }
        Ok(bytes)
    }

    /// Like [`read_small`](Self::read_small). A name that starts with a brace and is not a file's is
    /// itself the JSON.
    pub(crate) fn read_json(&self) -> Result<Zeroizing<Vec<u8>>> {
        match self.0.to_str() {
            Some(json) if json.trim_start().starts_with(['{', '[']) && !self.0.exists() => {
                Ok(json.as_bytes().to_vec().into())
            }
            _ => self.read_small(),
        }
    }

    pub(crate) fn read_passphrase(&self) -> Result<Zeroizing<Vec<u8>>> {
        Ok(decode_passphrase(&self.read_once()?))
    }

    /// A pipe can be read only once, and a passphrase may be needed for several keys.
    fn read_once(&self) -> Result<Zeroizing<Vec<u8>>> {
        let mut read = lock(&PASSPHRASES);
        if let Some((_, saved)) = read.iter().find(|(path, _)| *path == self.0) {
            return Ok(saved.clone());
        }
        let saved = self.read_small()?;
        read.push((self.0.clone(), saved.clone()));
        Ok(saved)
    }

    /// The passphrase, and the first line as OpenSSL takes it: with any CR and byte-order mark.
    pub(crate) fn read_passphrase_forms(&self) -> Result<[Zeroizing<Vec<u8>>; 2]> {
        let saved = self.read_once()?;
        let line = saved.split(|&byte| byte == b'\n').next().unwrap_or_default();
        Ok([decode_passphrase(&saved), line.to_vec().into()])
    }

    /// Whether `path` is this same file, under any name.
    pub(crate) fn is(&self, path: &Path) -> bool {
        // Opening a named pipe to identify it would block, and it cannot be overwritten anyway.
        let own = if self.is_stdin() {
            same_file::Handle::stdin()
        } else if self.0.is_file() {
            same_file::Handle::from_path(&self.0)
        } else {
            return false;
        };
        path.is_file()
            && own
                .is_ok_and(|own| same_file::Handle::from_path(path).is_ok_and(|other| own == other))
    }

    /// Whether it has no name of its own in the file system, as a pipe has none.
    pub(crate) fn is_stream(&self) -> bool {
        self.is_stdin() || !self.0.is_file()
    }

    fn is_stdin(&self) -> bool {
        self.0.as_os_str() == "-"
    }

    fn unreadable(&self, error: &io::Error) -> Failure {
        Failure::new(format!("cannot read {self}: {error}"))
    }
}

impl From<std::ffi::OsString> for Input {
    fn from(path: std::ffi::OsString) -> Self {
        Self(path.into())
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_stdin() { f.write_str("standard input") } else { self.0.display().fmt(f) }
    }
}

fn claim_stdin() -> Result<Box<dyn Read>> {
    static CLAIMED: AtomicBool = AtomicBool::new(false);
    if CLAIMED.swap(true, Ordering::Relaxed) {
        return Err(Failure::usage("standard input can serve only one of the inputs")
            .hint("name a file for the other; -i gives the message"));
    }
    if io::stdin().is_terminal() {
        let end = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        terminal::note(format_args!("reading from the terminal; end with {end}"));
    }
    // The standard library's buffer is never freed, so a key read through it would outlive us.
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned() {
        return Ok(Box::new(File::from(descriptor)));
    }
    Ok(Box::new(io::stdin()))
}
