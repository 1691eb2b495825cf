//! Writing a file so that no one sees half of it.

use crate::Diagnostic;
use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::path::Path;

/// Gives the file at `path` this `content` in one step, unless it has it already.
pub fn replace_file(
    path: &Path,
    content: &[u8],
    permissions: Option<Permissions>,
) -> Result<(), Diagnostic> {
    if permissions.is_none() && fs::read(path).is_ok_and(|present| present == content) {
        return Ok(());
    }
    let mut draft = path.as_os_str().to_owned();
    draft.push(format!(".{}.schemite-draft", std::process::id()));
    let write = || {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        // Whatever has this name was left by a killed run. If it is a link, it is not followed.
        let _ = fs::remove_file(&draft);
        let mut file = fs::File::create_new(&draft)?;
        file.write_all(content)?;
        permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
        drop(file);
        fs::rename(&draft, path)
    };
    write().map_err(|error| {
        // The draft may never have been made, and the first failure is the one to report.
        let _ = fs::remove_file(&draft);
        io_failure("write", path, error)
    })
}

/// The error for a failure to do `action`, such as "write", to the file at `path`.
pub fn io_failure(action: &str, path: &Path, error: io::Error) -> Diagnostic {
    Diagnostic::general(format!("cannot {action} {}: {error}", path.display()))
}
