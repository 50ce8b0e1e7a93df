//! The files that `kiln build` and `kiln link` write: the image, and what was asked for beside it.

use std::path::{Path, PathBuf};

use super::output::{refuse_to_overwrite, write_all};
use super::{input, streams};
use crate::foundations::text::Diagnostic;
use crate::stage2::image::Image;
use crate::stage2::object::Symbols;
use crate::stage2::outputs::{self, Output};
use crate::target::board::{Board, Container};
use crate::target::container::Disk;

const MANIFEST_EXTENSION: &str = "json";
pub const DEPENDENCIES_EXTENSION: &str = "d";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// The bytes of the whole ROM, or of a program to put at the board's load address
    #[value(alias = "raw")]
    Bin,
    /// Intel HEX
    Hex,
    /// A program for the C64, or another of Commodore's machines
    Prg,
    /// A cartridge for the C64, of 8 or 16 KiB
    Crt,
    /// A disk for a 1541, with the program and the files of --add
    D64,
    /// A program for the 8-bit Ataris
    Xex,
    /// Lines to type at WozMon
    Woz,
}

const FORMATS: [(Format, Output); 8] = [
    (Format::Bin, Output::Bin),
    (Format::Bin, Output::Program(Container::Raw)),
    (Format::Hex, Output::Hex),
    (Format::Prg, Output::Program(Container::Prg)),
    (Format::Crt, Output::Program(Container::Crt)),
    (Format::D64, Output::Program(Container::D64)),
    (Format::Xex, Output::Program(Container::Xex)),
    (Format::Woz, Output::Program(Container::Woz)),
];

/// The forms that a board takes, its usual one first.
fn outputs_of(board: &Board) -> Vec<Output> {
    match &board.loaded {
        Some(loaded) => loaded.containers.iter().copied().map(Output::Program).collect(),
        None => vec![Output::Bin, Output::Hex],
    }
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Extra {
    /// The raw image (.bin)
    Bin,
    /// Intel HEX (.hex)
    Hex,
    /// The image with its symbols and source lines (.elf)
    Elf,
    /// Labels for VICE and c65 (.lbl)
    Labels,
    /// What lies where (.map)
    Map,
    /// Source beside disassembly (.lst)
    Listing,
    /// The hashes of inputs and outputs (.json)
    Manifest,
    /// All of the above
    All,
    /// A rule for make, with every file that was read (.d)
    Deps,
}

const EXTRAS: [(Extra, Output); 6] = [
    (Extra::Bin, Output::Bin),
    (Extra::Hex, Output::Hex),
    (Extra::Elf, Output::Elf),
    (Extra::Labels, Output::Labels),
    (Extra::Map, Output::Map),
    (Extra::Listing, Output::Listing),
];

/// What to write.
#[derive(clap::Args, Clone, Default)]
pub struct Products {
    /// The form of the image [default: what its name ends in, else the board's usual one]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write these files beside the image, under its name with another extension
    #[arg(long, value_enum, value_delimiter = ',', value_name = "KIND,...")]
    emit: Vec<Extra>,

    /// Put this file on the disk of `--format d64` too; may be repeated
    #[arg(long, value_name = "FILE")]
    add: Vec<PathBuf>,
}

impl Products {
    /// The image's name, if the user gives none.
    pub fn name_after(&self, stem: &Path, board: &Board) -> Result<PathBuf, Diagnostic> {
        Ok(stem.with_extension(self.format(Path::new(""), board)?.extension()))
    }

    pub fn format(&self, image: &Path, board: &Board) -> Result<Output, Diagnostic> {
        let extension = image.extension().unwrap_or_default();
        let is_meant = |&(format, output): &(Format, Output)| match self.format {
            Some(chosen) => chosen == format,
            None => extension.eq_ignore_ascii_case(output.extension()),
        };
        let (meant, own): (Vec<_>, _) =
            (FORMATS.into_iter().filter(is_meant).map(|(_, output)| output).collect(), outputs_of(board));
        if let Some(&output) = own.iter().find(|output| meant.is_empty() || meant.contains(output)) {
            return Ok(output);
        }
        let formats: Vec<_> = own.iter().map(|output| format!("`--format {}`", output.extension())).collect();
        let others =
            Board::built_in().filter(|other| outputs_of(other).iter().any(|output| meant.contains(output)));
        let error =
            Diagnostic::error(format!("board `{}` cannot run a .{} file", board.name, meant[0].extension()));
        let error = error.help(format!("use {}", formats.join(" or ")));
        Err(others
            .take(1)
            .fold(error, |error, other| error.help(format!("`--board {}` takes such a file", other.name))))
    }

    fn disk(&self, image: &Path, format: Output) -> Result<Disk, Diagnostic> {
        if !self.add.is_empty() && format != Output::Program(Container::D64) {
            return Err(Diagnostic::error("--add puts a file on a disk, and the image is not one")
                .help("use `--format d64`"));
        }
        let text = |name: Option<&std::ffi::OsStr>| name.unwrap_or_default().to_string_lossy().into_owned();
        let files = self.add.iter().map(|path| Ok((text(path.file_name()), input::read_binary(path)?)));
        Ok(Disk { name: text(image.file_stem()), files: files.collect::<Result<_, Diagnostic>>()? })
    }

    /// The flags that the command line has.
    pub fn given(&self) -> Vec<&'static str> {
        let flags = [
            (self.format.is_some(), "--format"),
            (self.has_extras(), "--emit"),
            (!self.add.is_empty(), "--add"),
        ];
        flags.into_iter().filter(|(is_given, _)| *is_given).map(|(_, flag)| flag).collect()
    }

    pub fn has_extras(&self) -> bool {
        !self.emit.is_empty()
    }

    /// The bytes of the image's file.
    pub fn render(
        &self,
        board: &Board,
        linked: (&Image, &Symbols),
        path: &Path,
    ) -> Result<Vec<u8>, Diagnostic> {
        let format = self.format(path, board)?;
        format.render(linked, board, &self.disk(path, format)?)
    }

    fn wants(&self, extra: Extra) -> bool {
        self.emit.contains(&extra) || self.emit.contains(&Extra::All)
    }

    /// Writes every file, or none. `sources` are the files on disk that the image was made from, and
    /// `file` is the object, if one was read.
    pub fn write(
        &self,
        board: &Board,
        (image, symbols): (Image, Symbols),
        sources: Vec<PathBuf>,
        file: Option<(PathBuf, Vec<u8>)>,
        path: &Path,
    ) -> Result<(), Diagnostic> {
        let format = self.format(path, board)?;
        let disk = self.disk(path, format)?;
        let mut files = vec![(path.to_owned(), format.render((&image, &symbols), board, &disk)?)];
        let is_extra = |&(extra, output): &(Extra, Output)| {
            self.wants(extra) && output.extension() != format.extension()
        };
        for (_, output) in EXTRAS.into_iter().filter(is_extra) {
            files.push((beside(path, output.extension())?, output.render((&image, &symbols), board, &disk)?));
        }
        if self.wants(Extra::Manifest) {
            let manifest = outputs::manifest(&image, &symbols, file.as_ref(), &files);
            files.push((beside(path, MANIFEST_EXTENSION)?, manifest));
        }
        let inputs: Vec<_> =
            sources.into_iter().chain(self.add.clone()).chain(file.map(|(path, _)| path)).collect();
        if self.emit.contains(&Extra::Deps) {
            files.push((beside(path, DEPENDENCIES_EXTENSION)?, outputs::dependencies(path, &inputs)));
        }
        files.iter().try_for_each(|(path, _)| refuse_to_overwrite(path, &inputs))?;
        write_all(&files)?;

        streams::say(format_args!(
            "{}: {} bytes for {}\n  ROM  {:5} used  {:5} free\n  RAM  {:5} used  {:5} free\n  SHA-256 {}",
            path.display(),
            if board.is_loaded() { files[0].1.len() } else { image.bytes.len() },
            board.name,
            image.rom_used,
            image.rom_free,
            image.ram_used,
            image.ram_free,
            image.sha256_hex()
        ));
        let extras: Vec<_> = files[1..].iter().map(|(path, _)| path.display().to_string()).collect();
        if !extras.is_empty() {
            streams::say(format_args!("  beside it: {}", extras.join(" ")));
        }
        Ok(())
    }
}

pub fn beside(image: &Path, extension: &str) -> Result<PathBuf, Diagnostic> {
    let name = image.display();
    let problem = if image.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension)) {
        format!("{name} would be both the image and the .{extension} file beside it")
    } else if image.metadata().is_ok_and(|old| !old.is_file()) {
        format!("{name} is not an ordinary file, so nothing can be written beside it")
    } else {
        return Ok(image.with_extension(extension));
    };
    Err(Diagnostic::error(problem).help("name another image with -o"))
}
