//! Writes files atomically: a run that fails leaves an earlier result intact.

use crate::failure::{Failure, Result};
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub fn write_failure(name: impl Display, error: &io::Error) -> Failure {
    Failure::run(format!("cannot write {name}: {error}"), "check the folder's permissions and free space")
}

/// Refuses a path that cannot become a file, before any work is done.
pub fn check_writable(path: &Path) -> Result<()> {
    let cause = match folder_of(path) {
        _ if path.is_dir() => "it is a folder".to_owned(),
        folder if !folder.is_dir() => format!("there is no folder {}", folder.display()),
        _ => return Ok(()),
    };
    Err(Failure::input(
        format!("cannot write {}: {cause}", path.display()),
        "name a file in a folder that exists",
    ))
}

/// Writes each file beside its place, and moves them in only when all are complete.
pub fn write_files(files: &[(&Path, Vec<u8>)]) -> Result<()> {
    let mut staged = Vec::new();
    for (path, bytes) in files {
        staged.extend(stage(path, bytes).map_err(|error| write_failure(path.display(), &error))?);
    }
    for (file, path) in staged {
        file.persist(&path).map_err(|failed| write_failure(path.display(), &failed.error))?;
    }
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
}

/// A device or a pipe cannot be replaced, and is written at once.
fn stage(path: &Path, bytes: &[u8]) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let earlier = path.metadata().ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return std::fs::write(path, bytes).map(|()| None);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".strandline-").make_in(folder_of(&path), create)?;
    file.write_all(bytes)?;
    if let Some(earlier) = earlier {
        file.as_file().set_permissions(earlier.permissions())?;
    }
    file.as_file().sync_all()?;
    Ok(Some((file, path)))
}
