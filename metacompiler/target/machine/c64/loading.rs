//! A program, a cartridge or a raw image in; the bytes to put in the C64's memory, and where to start, out.

use crate::foundations::text::Diagnostic;
use crate::target::board::c64::{CARTRIDGE_SIGNATURE, END, IO, START};

const BASIC_START: u16 = 0x0801;
const SYS: u8 = 0x9E;
const CARTRIDGE_ROM: u16 = 0x8000;
const AUTOSTART: &[u8] = b"\xC3\xC2\xCD80";
/// A cartridge's header, and that of its chip.
const HEADERS: usize = 0x50;

pub struct Loaded<'a> {
    pub bytes: &'a [u8],
    pub start: u16,
    pub entry: u16,
}

impl<'a> Loaded<'a> {
    /// Messages call the file `name`.
    pub fn of(name: &str, file: &'a [u8]) -> Result<Self, Diagnostic> {
        let loaded = if file.starts_with(CARTRIDGE_SIGNATURE) {
            cartridge(file).ok_or("is cut short, or is not a plain cartridge of 8 or 16 KiB")
        } else if let Some(bytes) = file.strip_prefix(&BASIC_START.to_le_bytes()) {
            program(bytes)
        } else {
            raw(file).ok_or("is neither a program nor a cartridge for the C64")
        };
        match loaded {
            Ok(loaded) if usize::from(loaded.entry.wrapping_sub(loaded.start)) < loaded.bytes.len() => {
                Ok(loaded)
            }
            Ok(loaded) => Err(format!("has no code at its start address, ${:04X}", loaded.entry)),
            Err(cause) => Err(cause.into()),
        }
        .map_err(|cause| {
            Diagnostic::error(format!("{name} {cause}")).help("`kiln build --board c64` makes one")
        })
    }
}

fn program(bytes: &[u8]) -> Result<Loaded<'_>, &'static str> {
    if bytes.len() > usize::from(IO.start - BASIC_START) {
        return Err("is too long for the C64's memory");
    }
    // A link and a line number come first.
    let line = bytes.get(4..).and_then(|line| line.strip_prefix(&[SYS])).unwrap_or_default();
    let digits = line.iter().skip_while(|byte| b" (".contains(byte)).take_while(|byte| byte.is_ascii_digit());
    let entry = digits.map(|&digit| char::from(digit)).collect::<String>().parse();
    let entry = entry.map_err(|_| "does not begin with a SYS line, and the simulator has no BASIC")?;
    Ok(Loaded { bytes, start: BASIC_START, entry })
}

fn cartridge(file: &[u8]) -> Option<Loaded<'_>> {
    let (headers, bytes) = file.split_at_checked(HEADERS)?;
    let field = |at: usize| u16::from_be_bytes([headers[at], headers[at + 1]]);
    let is_plain = field(0x16) == 0 && headers[0x40..].starts_with(b"CHIP") && field(0x4C) == CARTRIDGE_ROM;
    let is_whole = usize::from(field(0x4E)) == bytes.len() && [8 << 10, 16 << 10].contains(&bytes.len());
    (is_plain && is_whole && bytes[4..].starts_with(AUTOSTART)).then(|| Loaded {
        bytes,
        start: CARTRIDGE_ROM,
        entry: u16::from_le_bytes([bytes[0], bytes[1]]),
    })
}

/// What the linker gives: memory up to `END`, with the vectors last.
fn raw(bytes: &[u8]) -> Option<Loaded<'_>> {
    let start = END.checked_sub(bytes.len().try_into().ok()?).filter(|&start| start >= START)?;
    let &[low, high, _, _] = bytes.last_chunk()?;
    let entry = u16::from_le_bytes([low, high]);
    (start..END).contains(&entry).then_some(Loaded { bytes, start, entry })
}
