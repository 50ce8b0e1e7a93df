//! An ELF file as an object or as symbols. Any bytes at all give either those or a diagnostic.

use goblin::elf::header::ELFMAG;
use goblin::elf::{Elf, SectionHeader};
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use super::contents::{Chunk, Object, Symbols};
use super::section::{
    self, KILN_SECTION, MACHINE, Magic, OBJECT_VERSION, RAM_PREFIX, ROM_PREFIX, SYMBOLS_VERSION,
};
use crate::foundations::text::Diagnostic;
use crate::target::board::Board;

const ADDRESS_SPACE: u64 = 0x1_0000;
const MALFORMED: Refusal = Refusal::Damaged("its .kiln section is malformed");

/// Why a file was refused.
enum Refusal {
    Foreign(&'static str),
    Damaged(&'static str),
    /// Its version, and the newest that this Kiln reads.
    Newer(u32, u32),
}

impl Refusal {
    /// `what` is the kind of file that was wanted, and `command` writes one.
    fn diagnose(self, name: &str, what: &str, command: &str) -> Diagnostic {
        match self {
            Self::Foreign(why) => Diagnostic::error(format!("{name} is not a Kiln {what}: {why}"))
                .help(format!("`{command}` writes {what}s")),
            Self::Damaged(why) => Diagnostic::error(format!("{name} is damaged: {why}"))
                .help(format!("build it again with `{command}`")),
            Self::Newer(version, newest) => Diagnostic::error(format!(
                "{name} has format version {version}, but this Kiln reads only up to version {newest}"
            ))
            .help(format!("use a newer Kiln, or build the {what} again with this one")),
        }
    }
}

impl Object {
    /// Reads what [`Object::to_elf`] wrote. `name` is what diagnostics call the file.
    pub fn from_elf(name: &str, file: &[u8]) -> Result<Self, Diagnostic> {
        Ok(read_object(name, file, OBJECT_VERSION, |own: &Self| own.program.is_consistent())?.0)
    }
}

impl Symbols {
    /// Reads what [`Symbols::to_elf`] wrote. `name` is what diagnostics call the file.
    pub fn from_elf(name: &str, file: &[u8]) -> Result<Self, Diagnostic> {
        let symbols =
            read::<Self>(file, section::SYMBOLS, SYMBOLS_VERSION).and_then(|(symbols, [mut rom, _])| {
                let image = rom.pop().filter(|image| symbols.describe(&image.bytes)).ok_or(MALFORMED)?;
                Some(Self { image, ..symbols }).filter(Self::is_consistent).ok_or(MALFORMED)
            });
        symbols.map_err(|refusal| refusal.diagnose(name, "symbols file", "kiln build --emit elf"))
    }

    /// Whether the areas ascend within the image, as all who use them take for granted.
    fn is_consistent(&self) -> bool {
        let end = self.areas.iter().try_fold(u32::from(self.image.address), |free, area| {
            let start = u32::from(area.start);
            start.checked_add(area.size).filter(|_| start >= free)
        });
        end.is_some_and(|end| end <= self.image.end()) && self.debug.is_consistent()
    }

    /// Whether these are the symbols of this image, and not those of another build.
    pub fn describe(&self, image: &[u8]) -> bool {
        cfg!(fuzzing) || self.image_sha256[..] == Sha256::digest(image)[..]
    }
}

/// The format version of an object, or `None` if the file does not say that it is one.
pub fn object_version(file: &[u8]) -> Option<u32> {
    let elf = parse(file).ok()?;
    let (magic, version) = section::identify(contents(file, kiln_section(&elf).ok()?).ok()?)?;
    (magic == section::OBJECT).then_some(version)
}

/// Reads an object of one format version: its `.kiln` section, and its chunks of ROM and of RAM.
pub fn read_object<T: DeserializeOwned>(
    name: &str,
    file: &[u8],
    version: u32,
    is_consistent: impl Fn(&T) -> bool,
) -> Result<(T, [Vec<Chunk>; 2]), Diagnostic> {
    read(file, section::OBJECT, version)
        .and_then(|read| is_consistent(&read.0).then_some(read).ok_or(MALFORMED))
        .map_err(|refusal| refusal.diagnose(name, "object", "kiln stage1"))
}

fn kiln_section<'a>(elf: &'a Elf) -> Result<&'a SectionHeader, Refusal> {
    let is_named = |header: &&SectionHeader| elf.shdr_strtab.get_at(header.sh_name) == Some(KILN_SECTION);
    elf.section_headers.iter().find(is_named).ok_or(Refusal::Foreign("it has no .kiln section"))
}

/// The contents of the `.kiln` section, and the chunks of ROM and of RAM.
fn read<T: DeserializeOwned>(
    file: &[u8],
    wanted: Magic,
    format: u32,
) -> Result<(T, [Vec<Chunk>; 2]), Refusal> {
    let elf = parse(file)?;
    let name = |header: &SectionHeader| elf.shdr_strtab.get_at(header.sh_name).unwrap_or_default();
    let header = kiln_section(&elf)?;
    let section = contents(file, header)?;
    match section::identify(section) {
        Some(found) if found == (wanted, format) => {}
        Some((magic, version)) if magic == wanted && version > format => {
            return Err(Refusal::Newer(version, format));
        }
        Some((section::OBJECT, 1..)) => return Err(Refusal::Foreign("it is an object, not yet linked")),
        Some((section::SYMBOLS, 1..)) => return Err(Refusal::Foreign("it is an image, linked already")),
        _ => return Err(Refusal::Damaged("its .kiln section has no valid version")),
    }
    if !section::is_sealed(file, header.sh_offset as usize) {
        return Err(Refusal::Damaged("its checksum does not match"));
    }
    let with_prefix =
        |prefix| chunks(file, elf.section_headers.iter().filter(|header| name(header).starts_with(prefix)));
    Ok((section::decode(section).ok_or(MALFORMED)?, [with_prefix(ROM_PREFIX)?, with_prefix(RAM_PREFIX)?]))
}

fn parse(file: &[u8]) -> Result<Elf<'_>, Refusal> {
    if file.is_empty() {
        return Err(Refusal::Foreign("it is empty"));
    }
    if !file.starts_with(ELFMAG) {
        return Err(Refusal::Foreign("it is not an ELF file"));
    }
    let malformed = |_| Refusal::Damaged("it is cut short, or its ELF structure is malformed");
    if Elf::parse_header(file).map_err(malformed)?.e_machine != MACHINE {
        return Err(Refusal::Foreign("it is an ELF file for another processor"));
    }
    Elf::parse(file).map_err(malformed)
}

fn contents<'a>(file: &'a [u8], header: &SectionHeader) -> Result<&'a [u8], Refusal> {
    header
        .file_range()
        .and_then(|range| file.get(range))
        .ok_or(Refusal::Damaged("a section lies outside the file"))
}

fn chunks<'a>(file: &[u8], headers: impl Iterator<Item = &'a SectionHeader>) -> Result<Vec<Chunk>, Refusal> {
    let mut chunks = Vec::new();
    let mut total = 0;
    for header in headers {
        let bytes = contents(file, header)?;
        total += header.sh_size;
        if header.sh_addr >= ADDRESS_SPACE || total.max(header.sh_addr + header.sh_size) > ADDRESS_SPACE {
            return Err(Refusal::Damaged("its sections do not fit in 64 KiB"));
        }
        chunks.push(Chunk { address: header.sh_addr as u16, bytes: bytes.to_vec() });
    }
    Ok(chunks)
}

/// The error for an object whose kernel is not this board's.
pub fn other_board(built_for: &str, board: &Board) -> Diagnostic {
    if built_for == board.name {
        Diagnostic::error(format!(
            "the object was built for another version of the kernel or of board `{built_for}`"
        ))
        .help("build it again with `kiln stage1`")
    } else {
        Diagnostic::error(format!("the object was built for board `{built_for}`, not `{}`", board.name))
            .help("give `kiln stage1` and `kiln link` the same `--board`")
    }
}
