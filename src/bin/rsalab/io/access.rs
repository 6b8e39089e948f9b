//! Giving a new file the owner, the group and the permissions of the file that it replaces.

use std::fs::File;
use std::io;
use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    /// A secret. It has mode 0600 from the first byte.
    Owner,
    /// A secret that the replaced file showed already. So it may be as easy to read as that file was.
    AsBefore,
    Anyone,
}

/// Makes `new` as like the file at `path` as is possible and safe. It returns what differs, in words.
#[cfg(unix)]
pub(super) fn inherit(path: &Path, new: &File, access: Access) -> io::Result<Vec<String>> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    use super::access_list;

    let Ok(old) = path.metadata() else { return Ok(Vec::new()) };
    // Only root can give a file away, and only a member of a group can give it that group.
    let _ = fchown(new, Some(old.uid()), None);
    let _ = fchown(new, None, Some(old.gid()));
    let now = new.metadata()?;
    let has_same_group = now.gid() == old.gid();
    let old_mode = old.mode() & 0o777;
    let mut mode = safe_mode(old_mode, has_same_group, access);

    let mut changes = Vec::new();
    let list = access_list::read(path)?;
    let is_list_safe = access == Access::Anyone || (access == Access::AsBefore && has_same_group);
    let has_kept_list =
        list.is_some() && is_list_safe && access_list::write(new, list.as_deref()).is_ok();
    if !has_kept_list && access_list::write(new, None).is_err() {
        mode &= 0o700;
    }
    if list.is_some() && !has_kept_list {
        mode &= 0o700;
        changes.push("its access control list is gone".into());
    }
    // Some file systems have no modes. What the file really has is reported below.
    let _ = new.set_permissions(PermissionsExt::from_mode(mode));
    let mode = new.metadata()?.mode() & 0o777;

    if now.uid() != old.uid() {
        changes.push(format!("its owner is user {}, and was {}", now.uid(), old.uid()));
    }
    if !has_same_group {
        changes.push(format!("its group is {}, and was {}", now.gid(), old.gid()));
    }
    if mode != old_mode {
        changes.push(format!("its mode is {mode:04o}, and was {old_mode:04o}"));
    }
    Ok(changes)
}

/// On Windows, a file takes its folder's permissions.
#[cfg(not(unix))]
pub(super) fn inherit(_: &Path, _: &File, _: Access) -> io::Result<Vec<String>> {
    Ok(Vec::new())
}

/// As much of `mode` as lets nobody new read a secret.
#[cfg(unix)]
fn safe_mode(mode: u32, has_same_group: bool, access: Access) -> u32 {
    match access {
        Access::Owner => mode & 0o700,
        // People move between "group" and "others", so each gets only what both had.
        Access::AsBefore if !has_same_group => mode & 0o700 | ((mode >> 3 & mode & 0o7) * 0o11),
        Access::AsBefore | Access::Anyone => mode,
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn another_group_gains_nothing() {
        let modes = [0o640, 0o660, 0o604, 0o644, 0o400];
        assert_eq!(
            modes.map(|mode| safe_mode(mode, false, Access::AsBefore)),
            [0o600, 0o600, 0o600, 0o644, 0o400]
        );
        assert_eq!(modes.map(|mode| safe_mode(mode, true, Access::AsBefore)), modes);
    }
}
