//! The files that `kiln build` and `kiln link` write: the image, and what was asked for beside it.

use std::path::{Path, PathBuf};

use super::output::{refuse_to_overwrite, write_all};
use super::streams;
use crate::foundations::text::Diagnostic;
use crate::stage2::image::Image;
use crate::stage2::object::Symbols;
use crate::stage2::outputs::{self, Output};
use crate::target::board::Board;

const MANIFEST_EXTENSION: &str = "json";
pub const DEPENDENCIES_EXTENSION: &str = "d";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// The bytes of the whole ROM
    Bin,
    /// Intel HEX
    Hex,
    /// A program for the C64
    Prg,
    /// A cartridge for the C64, of 8 or 16 KiB
    Crt,
}

const FORMATS: [(Format, Output); 4] = [
    (Format::Bin, Output::Bin),
    (Format::Hex, Output::Hex),
    (Format::Prg, Output::Prg),
    (Format::Crt, Output::Crt),
];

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
#[derive(clap::Args)]
pub struct Products {
    /// The form of the image [default: what its name ends in, else bin, or prg for the C64]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write these files beside the image, under its name with another extension
    #[arg(long, value_enum, value_delimiter = ',', value_name = "KIND,...")]
    emit: Vec<Extra>,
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
        let usual = if board.is_c64() { Output::Prg } else { Output::Bin };
        let output = FORMATS.into_iter().find(is_meant).map_or(usual, |(_, output)| output);
        if matches!(output, Output::Prg | Output::Crt) == board.is_c64() {
            return Ok(output);
        }
        let help = if board.is_c64() { "use `--format prg` or `--format crt`" } else { "use `--board c64`" };
        let message = format!("board `{}` cannot run a .{} file", board.name, output.extension());
        Err(Diagnostic::error(message).help(help))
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
        let mut files = vec![(path.to_owned(), format.render(&image, &symbols)?)];
        for (_, output) in EXTRAS.into_iter().filter(|&(extra, output)| self.wants(extra) && output != format)
        {
            files.push((beside(path, output.extension())?, output.render(&image, &symbols)?));
        }
        if self.wants(Extra::Manifest) {
            let manifest = outputs::manifest(&image, &symbols, file.as_ref(), &files);
            files.push((beside(path, MANIFEST_EXTENSION)?, manifest));
        }
        let inputs: Vec<_> = sources.into_iter().chain(file.map(|(path, _)| path)).collect();
        if self.emit.contains(&Extra::Deps) {
            files.push((beside(path, DEPENDENCIES_EXTENSION)?, outputs::dependencies(path, &inputs)));
        }
        files.iter().try_for_each(|(path, _)| refuse_to_overwrite(path, &inputs))?;
        write_all(&files)?;

        streams::say(format_args!(
            "{}: {} bytes for {}\n  ROM  {:5} used  {:5} free\n  RAM  {:5} used  {:5} free\n  SHA-256 {}",
            path.display(),
            if board.is_c64() { files[0].1.len() } else { image.bytes.len() },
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
