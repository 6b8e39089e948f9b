//! Writing results, without ever losing a file.

use std::collections::BTreeSet;
use std::fmt;
use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use rsalab::Zeroizing;
use tempfile::NamedTempFile;

pub(crate) use super::access::Access;
use super::access::inherit;
use super::guard::holds_key;
use super::lock::lock;
use super::{interrupt, terminal};
use crate::failure::{Failure, Result};

/// What may happen to a file that is already there.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Existing {
    Keep,
    /// It is kept, and that is no error if it already holds exactly the output.
    KeepIfSame,
    ReplaceUnlessKey,
    Replace,
}

impl Existing {
    pub(crate) fn unless_forced(self, force: bool) -> Self {
        if force { Self::Replace } else { self }
    }
}

/// A place to write that has been checked, so that long work does not end in a refusal.
pub(crate) enum Destination {
    Stdout,
    /// A device, a pipe or an open descriptor, which is written to and never replaced.
    Stream(PathBuf),
    File {
        path: PathBuf,
        replace: bool,
    },
    /// A file that must already hold the output. It is never written to.
    Unchanged(PathBuf),
}

impl Destination {
    pub(crate) fn new(path: Option<&Path>, existing: Existing) -> Result<Self> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            return Ok(Self::Stdout);
        };
        let about = |failure: Failure| failure.about(path.display());
        let target = follow_links(path).map_err(|error| unwritable(path.display(), &error))?;
        if target == Path::new("/dev/stdout") {
            return Ok(Self::Stdout);
        }
        if path.is_dir()
            || path.file_name().is_none()
            || path.to_string_lossy().ends_with(std::path::is_separator)
        {
            return Err(about(Failure::new("this names a directory; name a file inside it")));
        }
        let exists = path.try_exists().map_err(|error| unwritable(path.display(), &error))?;
        if is_descriptor(&target) || (exists && !path.is_file()) {
            return Ok(Self::Stream(target));
        }
        match existing {
            Existing::Keep if exists => {
                return Err(about(already_exists("the file already exists")));
            }
            Existing::KeepIfSame if exists => return Ok(Self::Unchanged(target)),
            Existing::ReplaceUnlessKey if exists && holds_key(path) => {
                return Err(about(already_exists("the file holds a key, or may do")));
            }
            _ => {}
        }
        interrupt::deferred(|| temporary(&target, Access::Owner).map(drop))
            .map_err(|error| unwritable(path.display(), &error))?;
        Ok(Self::File { path: target, replace: exists })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        match self {
            Self::Stdout => io::stdout().is_terminal(),
            // Outside /dev it may be a named pipe, whose reader would take our closing it as the end.
            Self::Stream(path) => {
                path.starts_with("/dev") && append(path).is_ok_and(|file| file.is_terminal())
            }
            Self::File { .. } | Self::Unchanged(_) => false,
        }
    }

    pub(crate) fn write(&self, bytes: &[u8], access: Access) -> Result {
        write_together(&[(self, bytes, access)])
    }

    pub(crate) fn write_line(&self, text: impl fmt::Display, access: Access) -> Result {
        self.write(format!("{text}\n").as_bytes(), access)
    }
}

impl fmt::Display for Destination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdout => f.write_str("standard output"),
            Self::Stream(path) | Self::File { path, .. } | Self::Unchanged(path) => {
                path.display().fmt(f)
            }
        }
    }
}

/// Writes a command's result to standard output.
pub(crate) fn print(text: impl fmt::Display) -> Result {
    Destination::Stdout.write_line(text, Access::Anyone)
}

/// Writes every file in full under a temporary name, and only then renames them, in order. A
/// failed write therefore changes none of them.
pub(crate) fn write_together(outputs: &[(&Destination, &[u8], Access)]) -> Result {
    let mut files = Vec::new();
    for &(destination, bytes, access) in outputs {
        let written = match destination {
            Destination::Stdout => {
                io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
            }
            Destination::Stream(path) => {
                append(path).and_then(|mut stream| stream.write_all(bytes))
            }
            Destination::File { path, replace } => {
                files.push((path, *replace, bytes, access));
                Ok(())
            }
            Destination::Unchanged(path) if holds_exactly(path, bytes) => Ok(()),
            Destination::Unchanged(path) => {
                let failure = already_exists("the file already exists, and holds something else");
                return Err(failure.about(path.display()));
            }
        };
        // A closed pipe means that the reader has all it wants.
        written.or_else(|error| {
            if error.kind() == ErrorKind::BrokenPipe {
                Ok(())
            } else {
                Err(unwritable(destination, &error))
            }
        })?;
    }
    if files.is_empty() {
        return Ok(());
    }

    interrupt::deferred(|| {
        let mut staged = Vec::new();
        for (path, replace, bytes, access) in files {
            let (file, changes) =
                stage(path, bytes, access).map_err(|error| unwritable(path.display(), &error))?;
            staged.push((file, changes, path, replace));
        }
        for (file, changes, path, replace) in staged {
            // A file that has appeared since the check is not ours to replace.
            let renamed = if replace { file.persist(path) } else { file.persist_noclobber(path) };
            renamed.map_err(|failed| unwritable(path.display(), &failed.error))?;
            if !changes.is_empty() {
                terminal::warn(format_args!(
                    "{} was replaced, and some users may no longer be able to read it: {}",
                    path.display(),
                    changes.join("; ")
                ));
            }
            changed_directories().insert(path.with_file_name("."));
        }
        Ok(())
    })
}

fn holds_exactly(path: &Path, bytes: &[u8]) -> bool {
    let has_same_length = path.metadata().is_ok_and(|file| file.len() == bytes.len() as u64);
    has_same_length && fs::read(path).is_ok_and(|own| *Zeroizing::new(own) == bytes)
}

fn changed_directories() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static CHANGED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    lock(&CHANGED)
}

/// Makes the renames durable, with one sync for each directory however many files went into it.
pub(crate) fn sync_directories() -> Result {
    for path in changed_directories().iter() {
        sync_directory(path)?;
    }
    Ok(())
}

pub(super) fn sync_directory(path: &Path) -> Result {
    // Windows cannot open a directory, nor can anyone a write-only one, and not all can be synced.
    match File::open(path).map(|directory| directory.sync_all()) {
        Ok(Err(error))
            if !matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) =>
        {
            Err(unwritable(path.display(), &error))
        }
        _ => Ok(()),
    }
}

pub(crate) fn already_exists(message: &str) -> Failure {
    Failure::new(message).hint("choose another name, or add --force to replace it")
}

pub(crate) fn unwritable(place: impl fmt::Display, error: &io::Error) -> Failure {
    let because = |cause: &dyn fmt::Display| Failure::new(format!("cannot write {place}: {cause}"));
    match error.kind() {
        ErrorKind::NotFound => {
            because(&"its directory does not exist").hint("create the directory first")
        }
        kind @ (ErrorKind::StorageFull | ErrorKind::FileTooLarge) => {
            because(&kind).hint("free some space, or write elsewhere")
        }
        _ if error.raw_os_error().is_some() => because(error),
        // The full message would name a temporary file.
        kind => because(&kind),
    }
}

/// Writes a temporary file that is to stand in for `path`. With it come the ways in which its owner and
/// mode differ from those of a file that is already there.
pub(super) fn stage(
    path: &Path,
    bytes: &[u8],
    access: Access,
) -> io::Result<(NamedTempFile, Vec<String>)> {
    let mut file = temporary(path, access)?;
    file.write_all(bytes)?;
    let changes = inherit(path, file.as_file(), access)?;
    file.as_file().sync_all()?;
    Ok((file, changes))
}

/// A file beside `path`, so that renaming it is atomic.
#[cfg_attr(not(unix), allow(unused_variables))]
fn temporary(path: &Path, access: Access) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(
        if access == Access::Anyone { 0o666 } else { 0o600 },
    ));
    builder.prefix(".rsalab-").tempfile_in(path.parent().unwrap_or(Path::new("")))
}

fn append(path: &Path) -> io::Result<File> {
    File::options().append(true).open(path)
}

/// Follows symbolic links, so that a write replaces the file and not the link. It stops at a name
/// for an open descriptor: the file behind that belongs to whoever opened it.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        if is_descriptor(&path) || !path.is_symlink() {
            return Ok(path);
        }
        path = path.with_file_name(fs::read_link(&path)?);
    }
    Err(io::Error::other("too many symbolic links"))
}

fn is_descriptor(path: &Path) -> bool {
    let in_fd =
        |root| path.starts_with(root) && path.parent().is_some_and(|parent| parent.ends_with("fd"));
    path == "/dev/stdout" || path == "/dev/stderr" || in_fd("/dev") || in_fd("/proc")
}
