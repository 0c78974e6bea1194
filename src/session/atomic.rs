//! Replacing a file all at once.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// Writes `content` beside `path` and renames it into position, so a failure leaves the old file whole.
/// The file keeps its permissions, and a symbolic link keeps pointing at it.
pub(crate) fn write_atomically(path: &Path, content: impl AsRef<[u8]>) -> io::Result<()> {
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        other => Some(other?),
    };
    if let Some(old) = &old {
        if old.permissions().readonly() {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
        }
        // A rename asks only the folder's leave, so the file's is asked here.
        let mut file = OpenOptions::new().write(true).open(path)?;
        if !old.is_file() {
            // A pipe or a device is written to, never replaced.
            return file.write_all(content.as_ref());
        }
    }
    let path = link_target(path);
    let folder = path.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened as an ordinary file, to get the usual mode and not a temporary file's private one.
    let create = |path: &Path| File::create_new(path);
    let mut new = tempfile::Builder::new().prefix(".nerode-").make_in(folder, create)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file_mut().write_all(content.as_ref())?;
    new.as_file().sync_all()?;
    new.persist(&path)?;
    // Makes the rename durable. The file is in position either way, and Windows cannot sync a folder.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// The end of a chain of links, which need not exist yet.
fn link_target(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path.pop();
        path.push(target);
    }
    path
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn mode(path: &Path) -> u32 {
        path.metadata().unwrap().permissions().mode() & 0o777
    }

    #[test]
    fn links_and_modes_survive() {
        let folder = tempfile::tempdir().unwrap();
        let [file, link, usual] = ["file", "link", "usual"].map(|name| folder.path().join(name));
        symlink("file", &link).unwrap();
        write_atomically(&link, "one").unwrap();
        fs::write(&usual, "").unwrap();
        assert_eq!(mode(&file), mode(&usual));

        fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
        write_atomically(&link, "two").unwrap();
        assert_eq!((&*fs::read_to_string(&file).unwrap(), mode(&file)), ("two", 0o640));
        assert!(link.is_symlink());
        assert_eq!(folder.path().read_dir().unwrap().count(), 3);
    }

    #[test]
    fn a_read_only_file_stays_whole() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("file");
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, PermissionsExt::from_mode(0o444)).unwrap();
        assert_eq!(write_atomically(&file, "new").unwrap_err().kind(), ErrorKind::PermissionDenied);
        assert_eq!(fs::read_to_string(&file).unwrap(), "old");
        assert!(write_atomically(folder.path(), "new").is_err());
    }
}
