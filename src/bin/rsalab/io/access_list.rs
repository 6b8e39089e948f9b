//! A file's access control list, as `setfacl` writes it on Linux.
//!
//! If a file has such a list, the group bits of its mode do not say what its group may do. They are the
//! list's *mask*, which is the most that any entry may allow. So those bits must never be copied without the list.

use std::fs::File;
use std::io;
use std::path::Path;

#[cfg(target_os = "linux")]
const ATTRIBUTE: &str = "system.posix_acl_access";

/// The list of the file at `path`, if it has one.
#[cfg(target_os = "linux")]
pub(super) fn read(path: &Path) -> io::Result<Option<Vec<u8>>> {
    use rustix::io::Errno;

    // Linux allows no attribute to be longer than this.
    let mut list = vec![0; 1 << 16];
    match rustix::fs::getxattr(path, ATTRIBUTE, &mut list[..]) {
        Ok(len) => Ok(Some(list[..len].to_vec())),
        Err(Errno::NODATA | Errno::NOTSUP) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

/// Gives `file` this list, or takes away any list that it got from its directory.
#[cfg(target_os = "linux")]
pub(super) fn write(file: &File, list: Option<&[u8]>) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr};
    use rustix::io::Errno;

    match list {
        Some(list) => Ok(fsetxattr(file, ATTRIBUTE, list, XattrFlags::empty())?),
        None => match fremovexattr(file, ATTRIBUTE) {
            Ok(()) | Err(Errno::NODATA | Errno::NOTSUP) => Ok(()),
            Err(error) => Err(error.into()),
        },
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn read(_: &Path) -> io::Result<Option<Vec<u8>>> {
    Ok(None)
}

#[cfg(not(target_os = "linux"))]
pub(super) fn write(_: &File, _: Option<&[u8]>) -> io::Result<()> {
    Ok(())
}
