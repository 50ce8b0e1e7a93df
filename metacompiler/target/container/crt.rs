//! A plain cartridge of 8 or 16 KiB for the C64, whose ROM starts the KERNAL and runs the loader.

use super::{Flaw, Piece, Program, loader};
use crate::foundations::text::Diagnostic;
use crate::target::board::{CARTRIDGE, ERASED, Loaded};

const SIGNATURE: &[u8] = b"C64 CARTRIDGE   ";
const AUTOSTART: &[u8] = b"\xC3\xC2\xCD80";
const SMALL_ROM: usize = 8 << 10;
/// The file's header, and that of its chip.
const HEADERS: usize = 0x50;

/// Of 8 KiB if that is enough.
pub fn write(loaded: &Loaded, program: &Program) -> Result<Vec<u8>, Diagnostic> {
    let startup = loader::assemble(loaded, true, ".include \"c64/cartridge.s\"", CARTRIDGE.start)?;
    let (start, lowest) = (program.pieces.first().map_or(0, |first| first.address), loaded.lowest_rom(true));
    if u32::from(start) < lowest {
        let [size, room] = [start.into(), lowest].map(|start| CARTRIDGE.end() - start);
        return Err(Diagnostic::error(format!("the image takes {size} bytes, and a cartridge holds {room}"))
            .help("--bare leaves out the default modules, and `--entry WORD --strip` all that is unused")
            .help("`--format prg` has room for more"));
    }
    let mut rom = loader::packed(&startup, CARTRIDGE.start, program);
    let is_small = rom.len() <= SMALL_ROM;
    if is_small {
        rom.resize(SMALL_ROM, ERASED);
    } else {
        // The upper half stays in view while the KERNAL is, so each byte must be at its own address.
        let whole =
            Piece { address: start, bytes: vec![ERASED; (CARTRIDGE.end() - u32::from(start)) as usize] };
        rom = loader::with_table(&startup, program.entry, &[(start, &whole)]);
        for piece in &program.pieces {
            rom.resize(piece.address.saturating_sub(CARTRIDGE.start).into(), ERASED);
            rom.extend(&piece.bytes);
        }
    }
    let size = rom.len() as u16;
    let mut file = SIGNATURE.to_vec();
    // The header's length, the version, the type, and the levels of EXROM and GAME.
    file.extend([0, 0, 0, 0x40, 1, 0, 0, 0, 0, is_small.into()]);
    file.resize(0x20, 0);
    file.extend(b"KILN FORTH");
    file.resize(0x40, 0);
    file.extend(b"CHIP");
    file.extend(
        [0, size.wrapping_add(0x10), 0, 0, CARTRIDGE.start, size].into_iter().flat_map(u16::to_be_bytes),
    );
    file.extend(rom);
    Ok(file)
}

pub fn read(file: &[u8]) -> Option<Result<Program, Flaw>> {
    let flaw = "is cut short, or is not a plain cartridge of 8 or 16 KiB";
    file.starts_with(SIGNATURE).then(|| plain(file).ok_or(flaw.into()))
}

fn plain(file: &[u8]) -> Option<Program> {
    let (headers, bytes) = file.split_at_checked(HEADERS)?;
    let field = |at: usize| u16::from_be_bytes([headers[at], headers[at + 1]]);
    let is_plain = field(0x16) == 0 && headers[0x40..].starts_with(b"CHIP") && field(0x4C) == CARTRIDGE.start;
    let is_whole = usize::from(field(0x4E)) == bytes.len() && [8 << 10, 16 << 10].contains(&bytes.len());
    (is_plain && is_whole && bytes[4..].starts_with(AUTOSTART))
        .then(|| Program::at(CARTRIDGE.start, bytes, u16::from_le_bytes([bytes[0], bytes[1]])))
}
