//! Reading a file within the size limit, and writing one whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

use crate::{Diagnostic, Result};

/// The largest input: 1 GiB.
const MAX_BYTES: u64 = 1 << 30;

fn too_large() -> Diagnostic {
    Diagnostic::new("the file is larger than the limit of 1 GiB")
}

/// The bytes of a file.
pub fn read_file(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let file = File::open(path).map_err(|error| Diagnostic::io("read the file", &error))?;
        match file.metadata().map_or(0, |metadata| metadata.len()) {
            size if size > MAX_BYTES => Err(too_large()),
            size => read_stream(file, size as usize),
        }
    };
    read().map_err(|error| error.in_file(Some(&path.to_string_lossy())))
}

/// All that `stream` gives, which is likely to be `size` bytes.
pub fn read_stream(stream: impl Read, size: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let room = bytes.try_reserve_exact(size).map_err(io::Error::from);
    let read = room.and_then(|()| stream.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|error| Diagnostic::io("read the file", &error))? as u64 > MAX_BYTES {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

/// Writes `bytes` beside `path` and then renames them to it, so that a full disk or a kill leaves
/// the old file as it was. A device or a pipe is written directly.
pub fn save_bytes(path: &Path, bytes: &[u8]) -> Result {
    let saved = match fs::metadata(path) {
        Ok(old) if !old.is_file() => fs::write(path, bytes),
        Ok(old) if old.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
        // Through a symbolic link, it is the file behind it that is replaced.
        Ok(old) => fs::canonicalize(path).and_then(|path| replace(&path, bytes, Some(old.permissions()))),
        Err(_) => replace(path, bytes, None),
    };
    saved.map_err(|error| Diagnostic::io("write the file", &error).in_file(Some(&path.to_string_lossy())))
}

fn replace(path: &Path, bytes: &[u8], permissions: Option<fs::Permissions>) -> io::Result<()> {
    let (mut file, temporary) = create_beside(path)?;
    let write = || {
        permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
        file.write_all(bytes)?;
        file.sync_all()?;
        drop(file);
        fs::rename(&temporary, path)
    };
    write().inspect_err(|_| drop(fs::remove_file(&temporary)))
}

fn create_beside(path: &Path) -> io::Result<(File, PathBuf)> {
    static SERIAL: AtomicU32 = AtomicU32::new(0);
    loop {
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        let temporary = path.with_file_name(format!(".ocn-{}-{serial}.tmp", std::process::id()));
        match File::create_new(&temporary) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return Ok((created?, temporary)),
        }
    }
}
