//! Unix's owners, modes and extended attributes. Some file systems have none, so nothing here fails.

use std::fs::{File, Metadata, OpenOptions, Permissions};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;

use xattr::FileExt;

/// For a file that only its owner may read.
pub(super) fn private() -> OpenOptions {
    let mut options = File::options();
    options.mode(0o600);
    options
}

/// Tells whether at least the group is the same.
fn own_like(file: &File, other: &Metadata) -> bool {
    [Some(other.uid()), None].into_iter().any(|user| fchown(file, user, Some(other.gid())).is_ok())
}

pub(super) fn guard_like(file: &File, other: &Metadata) {
    let mode = other.mode() & if own_like(file, other) { 0o666 } else { 0o606 } | 0o600;
    _ = file.set_permissions(Permissions::from_mode(mode));
}

/// Copies the owner and the attributes of the file at `path`.
pub(super) fn inherit(file: &File, path: &Path, other: &Metadata) {
    own_like(file, other);
    for name in xattr::list(path).into_iter().flatten() {
        if let Ok(Some(value)) = xattr::get(path, &name) {
            _ = file.set_xattr(name, &value);
        }
    }
}
