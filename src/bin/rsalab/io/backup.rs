//! Keeping a copy of a file that is about to be replaced.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::interrupt;
use super::output::{self, Access};
use crate::failure::Result;

/// Writes `bytes`, which are what `path` holds, to `PATH.bak`, or else to `PATH.bak2` and so on. The
/// copy is no easier to read than `path`, replaces nothing, and is on disk when this returns.
pub(crate) fn keep(path: &Path, bytes: &[u8]) -> Result<PathBuf> {
    let backup = interrupt::deferred(|| write(path, bytes)).map_err(|error| {
        output::unwritable(format_args!("a backup of {}", path.display()), &error)
    })?;
    output::sync_directory(&path.with_file_name("."))?;
    Ok(backup)
}

fn write(path: &Path, bytes: &[u8]) -> io::Result<PathBuf> {
    let (mut file, _) = output::stage(path, bytes, Access::AsBefore)?;
    let mut number = 1;
    loop {
        let name = path.with_added_extension(if number == 1 {
            "bak".into()
        } else {
            format!("bak{number}")
        });
        match file.persist_noclobber(&name) {
            Ok(_) => return Ok(name),
            Err(failed) if failed.error.kind() == ErrorKind::AlreadyExists => file = failed.file,
            Err(failed) => return Err(failed.error),
        }
        number += 1;
    }
}
