//! Files and their URIs.

use std::fs;
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::foundations::text::canonical;
use crate::stage2::outputs::hexadecimal;
use crate::target::system::System;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

/// The canonical path, if the URI is a file's.
pub fn path_of(uri: &str) -> Option<PathBuf> {
    let path = percent_decode_str(uri.strip_prefix("file://")?).decode_utf8().ok()?;
    Some(canonical(Path::new(if cfg!(windows) { path.trim_start_matches('/') } else { &path })))
}

pub fn of(path: &Path) -> String {
    let path = path.to_string_lossy();
    let path = if cfg!(windows) {
        format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"))
    } else {
        path.into()
    };
    format!("file://{}", utf8_percent_encode(&path, ESCAPED))
}

/// Where copies of the system's files are kept, since an editor can only open a file.
fn cache() -> PathBuf {
    let named =
        ["XDG_CACHE_HOME", "LOCALAPPDATA"].into_iter().filter_map(std::env::var_os).map(PathBuf::from);
    let usual = std::env::home_dir().map(|home| home.join(".cache"));
    named.chain(usual).find(|folder| folder.is_absolute()).unwrap_or_else(std::env::temp_dir).join("kiln")
}

pub fn is_copy(path: &Path) -> bool {
    path.starts_with(canonical(&cache()))
}

/// A copy of one of the system's files, which is made if there is none.
pub fn copy_of(name: &str) -> Option<PathBuf> {
    let source = System::embedded().source(name)?;
    let path = cache().join(hexadecimal(&source.sha256()[..4])).join(name);
    if fs::read_to_string(&path).ok().as_deref() != Some(source.text()) {
        fs::create_dir_all(path.parent()?).ok()?;
        _ = fs::remove_file(&path);
        fs::write(&path, source.text()).ok()?;
        let mut permissions = path.metadata().ok()?.permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).ok()?;
    }
    Some(path)
}
