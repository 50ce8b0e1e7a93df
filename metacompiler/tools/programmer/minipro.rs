//! Runs minipro, passes on what it says, and explains its failures.

use std::ffi::OsStr;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::foundations::text::Diagnostic;

const HOME: &str = "https://gitlab.com/DavidGriffith/minipro";

/// A phrase of minipro's in lower case, what it means, and what to do. The first that fits is used.
const FAILURES: [(&[&str], &str, &str); 6] = [
    (
        &["no programmer found", "error opening device", "io error", "libusb"],
        "minipro cannot reach a programmer",
        "plug it in; on Linux, minipro's udev rules give you the right to use it",
    ),
    (
        &["overcurrent", "bad contact"],
        "the programmer finds a fault at the chip's pins",
        "check that the chip is the right way round, and seated in the right rows",
    ),
    (
        &["unknown device", "not found"],
        "minipro does not know this chip",
        "`minipro -L TEXT` searches its names; give one with --chip",
    ),
    (
        &["incorrect file size"],
        "the chip is not of the size that Kiln took it for",
        "give the size that minipro needs with --chip-size",
    ),
    (&["chip id"], "another chip is in the programmer, or none", "seat it again, or name it with --chip"),
    (
        &["write-protected", "verification failed"],
        "the chip does not hold what was written, and may be write-protected",
        "try again with --unprotect",
    ),
];

pub struct Minipro<'a> {
    pub program: &'a Path,
    pub chip: &'a str,
    pub unprotect: bool,
    pub protect: bool,
}

impl Minipro<'_> {
    fn command(&self, file: &Path) -> Command {
        let mut command = Command::new(self.program);
        command
            .args(["-p", self.chip])
            .args(self.unprotect.then_some("-u"))
            .args(self.protect.then_some("-P"));
        command.arg("-w").arg(file);
        command
    }

    /// The command as a shell would take it.
    pub fn command_line(&self, file: &Path) -> String {
        let quoted = |word: &OsStr| {
            let word = word.to_string_lossy();
            let is_plain = word.chars().all(|char| char.is_alphanumeric() || "-_./@+".contains(char));
            if is_plain { word.into() } else { format!("'{}'", word.replace('\'', "'\\''")) }
        };
        let command = self.command(file);
        std::iter::once(command.get_program())
            .chain(command.get_args())
            .map(quoted)
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// minipro verifies what it has written.
    pub fn write(&self, file: &Path) -> Result<(), Diagnostic> {
        let mut child =
            self.command(file).stderr(Stdio::piped()).spawn().map_err(|cause| self.unusable(&cause))?;
        let (mut said, mut buffer) = (Vec::new(), [0; 256]);
        while let Some(Ok(length @ 1..)) = child.stderr.as_mut().map(|pipe| pipe.read(&mut buffer)) {
            let _ = io::stderr().write_all(&buffer[..length]);
            said.extend(&buffer[..length]);
        }
        let status = child.wait().map_err(|cause| self.unusable(&cause))?;
        if status.success() {
            return Ok(());
        }
        let error = self.explain(&String::from_utf8_lossy(&said).to_lowercase());
        Err(error.unwrap_or_else(|| Diagnostic::error(format!("minipro failed ({status})"))))
    }

    fn unusable(&self, cause: &io::Error) -> Diagnostic {
        let program = self.program.display();
        if cause.kind() != io::ErrorKind::NotFound {
            return Diagnostic::error(format!("cannot run {program}: {cause}"));
        }
        Diagnostic::error(format!("cannot find `{program}`, which drives TL866 and T48 programmers"))
            .help(format!("install it from {HOME}, or give its path with --minipro"))
    }

    /// The last lines tell most, since minipro reports the steps that went well too.
    fn explain(&self, said: &str) -> Option<Diagnostic> {
        let fitting = |line: &str| {
            FAILURES.iter().find(|(phrases, ..)| phrases.iter().any(|phrase| line.contains(phrase)))
        };
        let mut lines = said.split(['\r', '\n']).rev().filter(|line| !line.trim_end().ends_with("ok"));
        // minipro suspects protection after any failed write, so an earlier cause comes first.
        let cause = lines.clone().filter(|line| !line.contains("write-protected")).find_map(fitting);
        let (_, message, help) = cause.or_else(|| lines.find_map(fitting))?;
        let help = match help.contains("--unprotect") && self.unprotect {
            true => {
                "try without --unprotect, since an old minipro unlocks only then; and check the chip's exact name"
            }
            false => help,
        };
        Some(Diagnostic::error(*message).note(format!("the chip was given as {}", self.chip)).help(help))
    }
}
