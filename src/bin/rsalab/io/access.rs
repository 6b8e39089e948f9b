//! Giving a new file the owner, the group and the mode of the file that it stands in for.

use std::fs::{File, Metadata};
use std::io;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    /// A secret. It has mode 0600 from the first byte.
    Owner,
    /// A secret that the replaced file showed already. So it may be as easy to read as that file was.
    AsBefore,
    Anyone,
}

/// Makes `new` as like `old` as is possible and safe. It returns what differs, in words.
#[cfg(unix)]
pub(super) fn inherit(old: &Metadata, new: &File, access: Access) -> io::Result<Vec<String>> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    // Only root can give a file away, and only a member of a group can give it that group.
    let _ = fchown(new, Some(old.uid()), None);
    let _ = fchown(new, None, Some(old.gid()));
    let now = new.metadata()?;
    let before = old.mode() & 0o777;
    // Some file systems have no modes. What the file really has is reported below.
    let _ = new.set_permissions(PermissionsExt::from_mode(safe_mode(
        before,
        now.gid() == old.gid(),
        access,
    )));
    let mode = new.metadata()?.mode() & 0o777;
    let changes = [
        (now.uid() != old.uid())
            .then(|| format!("its owner is user {}, and was {}", now.uid(), old.uid())),
        (now.gid() != old.gid())
            .then(|| format!("its group is {}, and was {}", now.gid(), old.gid())),
        (mode != before).then(|| format!("its mode is {mode:04o}, and was {before:04o}")),
    ];
    Ok(changes.into_iter().flatten().collect())
}

/// On Windows, a file takes its folder's permissions.
#[cfg(not(unix))]
pub(super) fn inherit(_: &Metadata, _: &File, _: Access) -> io::Result<Vec<String>> {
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
