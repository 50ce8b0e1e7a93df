//! Writes output files whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::foundations::text::Diagnostic;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub fn refuse_to_overwrite(output: &Path, inputs: &[PathBuf]) -> Result<(), Diagnostic> {
    let Ok(existing) = output.canonicalize() else { return Ok(()) };
    if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == existing)) {
        let error = Diagnostic::error(format!("{} is both an input and the output", output.display()));
        return Err(error.help("name another output with -o"));
    }
    Ok(())
}

/// Puts each file's bytes at its path. None is replaced until all have been written, so on
/// failure the files that were there are untouched.
///
/// A device or a pipe is written, not replaced; a symbolic link keeps pointing at the new file.
pub fn write_all(files: &[(PathBuf, Vec<u8>)]) -> Result<(), Diagnostic> {
    let failed = |path: &Path, cause| Diagnostic::error(format!("cannot write {}: {cause}", path.display()));
    let mut drafts = Vec::new();
    for (path, bytes) in files {
        let target = follow_links(path);
        let draft = match fs::metadata(path) {
            Ok(old) if !old.is_file() => fs::write(path, bytes).map(|()| None),
            Ok(old) if old.permissions().readonly() => Err(io::Error::other("the file is read-only")),
            Ok(old) => draft(&target, bytes, Some(old.permissions())).map(Some),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => draft(&target, bytes, None).map(Some),
            Err(cause) => Err(cause),
        };
        drafts.extend(draft.map_err(|cause| failed(path, cause))?.map(|draft| (path, target, draft)));
    }
    for (path, target, draft) in drafts {
        draft.persist(target).map_err(|failure| failed(path, failure.error))?;
    }
    Ok(())
}

/// The file that `path` leads to, which need not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path.pop();
        path.push(target);
    }
    path
}

/// A file beside `path` that is ready to take its place.
fn draft(path: &Path, bytes: &[u8], permissions: Option<fs::Permissions>) -> io::Result<TempPath> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let fill = |file: &mut fs::File| {
        file.write_all(bytes)?;
        permissions.iter().try_for_each(|permissions| file.set_permissions(permissions.clone()))?;
        file.sync_all()
    };
    let mut names = tempfile::Builder::new();
    names.prefix(".kiln-");
    // A file that has no name until it is whole leaves nothing behind, even if Kiln is killed.
    #[cfg(target_os = "linux")]
    if let Ok(mut file) = unnamed::create_in(folder) {
        fill(&mut file)?;
        if let Ok(draft) = names.make_in(folder, |path| unnamed::name(&file, path)) {
            return Ok(draft.into_temp_path());
        }
    }
    // Opening the file here gives it ordinary permissions, and keeps its name out of errors.
    let mut draft = names.make_in(folder, |path| fs::File::create_new(path))?;
    fill(draft.as_file_mut())?;
    Ok(draft.into_temp_path())
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    pub fn create_in(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        Ok(open(folder, flags, Mode::from_raw_mode(0o666))?.into())
    }

    pub fn name(file: &File, path: &Path) -> io::Result<()> {
        let descriptor = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(linkat(CWD, descriptor, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
        write_all(&[(path.to_owned(), bytes.to_vec())])
    }

    #[test]
    fn a_file_is_replaced_and_nothing_else_is_left() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("rom.bin");
        write_whole(&path, b"the first").unwrap();
        write_whole(&path, b"second").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"second");
        assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_new_file_has_ordinary_permissions() {
        let dir = tempfile::tempdir().unwrap();
        let [ours, ordinary] = ["ours", "ordinary"].map(|name| dir.path().join(name));
        write_whole(&ours, b"").unwrap();
        fs::write(&ordinary, b"").unwrap();
        assert_eq!(ours.metadata().unwrap().permissions(), ordinary.metadata().unwrap().permissions());
    }

    #[test]
    fn a_failure_names_the_file_and_keeps_the_old_one() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("rom.bin");
        fs::write(&path, b"old").unwrap();
        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        for target in [&path, &dir.path().join("missing/rom.bin"), dir.path()] {
            let error = write_whole(target, b"new").unwrap_err().to_string();
            assert!(error.contains(&format!("cannot write {}: ", target.display())), "{error}");
            assert!(!error.contains(".kiln-"), "{error}");
        }
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn a_link_is_followed() {
        let dir = tempfile::tempdir().unwrap();
        let link = dir.path().join("link");
        std::os::unix::fs::symlink("rom.bin", &link).unwrap();
        write_whole(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(dir.path().join("rom.bin")).unwrap(), b"new");
    }

    #[cfg(unix)]
    #[test]
    fn a_pipe_is_written_and_stays_a_pipe() {
        use std::os::unix::fs::FileTypeExt;

        let dir = tempfile::tempdir().unwrap();
        let pipe = dir.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let path = pipe.clone();
        let reader = std::thread::spawn(move || fs::read(path).unwrap());
        write_whole(&pipe, b"through").unwrap();
        assert!(pipe.metadata().unwrap().file_type().is_fifo());
        assert_eq!(reader.join().unwrap(), b"through");
    }
}
