//! The bytes in an image's spare ROM that say which board it is for. docs/formats.md has their format.

use std::fmt;

use sha2::{Digest, Sha256};

use super::canonical::device_line;
use super::{Board, Region};

const MAGIC: &[u8] = b"Kiln\x01";
const LONGEST_NAME: usize = 40;

/// Displays as ``board `eater` ``.
pub struct Mark {
    hardware: [u8; 4],
    /// Empty if there was no room for it.
    name: String,
}

impl Mark {
    /// Without the name.
    pub const SIZE: u32 = 12;

    /// Writes a board's mark at the end of a stretch of memory, as far as it fits.
    pub fn write(board: &Board, room: Region, memory: &mut [u8]) {
        let Some(spare) = room.size.checked_sub(Self::SIZE) else { return };
        let (name, end) = (name_within(board, spare as usize), room.end() as usize);
        let start = end - name.len() - Self::SIZE as usize;
        memory[start..end].copy_from_slice(&bytes(board, start as u16, name));
    }

    /// The mark that ends the bytes of a program that is loaded. It has 0 for its address.
    pub fn trailer(board: &Board) -> Vec<u8> {
        bytes(board, 0, name_within(board, LONGEST_NAME))
    }

    /// `image` ends at $FFFF. A mark holds its own address, so one in the program's data does not count.
    pub fn find(image: &[u8]) -> Option<Self> {
        let at =
            |from_end: usize| Self::read(&image[image.len() - from_end..], (from_end as u16).wrapping_neg());
        (1..=image.len().min(0x1_0000)).find_map(at)
    }

    /// The mark near the end of a loaded program's bytes.
    pub fn find_trailer(bytes: &[u8]) -> Option<Self> {
        (0..bytes.len()).rev().take(2 * LONGEST_NAME).find_map(|start| Self::read(&bytes[start..], 0))
    }

    fn read(bytes: &[u8], address: u16) -> Option<Self> {
        let rest = bytes.strip_prefix(MAGIC)?.strip_prefix(&address.to_le_bytes())?;
        let (&hardware, [length, rest @ ..]) = rest.split_first_chunk()? else { return None };
        let name = String::from_utf8_lossy(rest.get(..usize::from(*length))?).replace(char::is_control, "");
        Some(Self { hardware, name })
    }

    pub fn suits(&self, board: &Board) -> bool {
        self.hardware == hardware(board)
    }

    pub fn built_in_board(&self) -> Option<Board> {
        Board::built_in().find(|board| self.suits(board))
    }

    /// Says that an image with this mark is not for a board.
    pub fn objection(&self, image: impl fmt::Display, board: &Board) -> String {
        if self.name == board.name {
            format!("{image} was built for another board that is also named `{}`", board.name)
        } else {
            format!("{image} was built for {self}, not `{}`", board.name)
        }
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.built_in_board().map(|board| board.name).filter(|_| self.name.is_empty()) {
            Some(name) => write!(f, "board `{name}`"),
            None if self.name.is_empty() => write!(f, "another board"),
            None => write!(f, "board `{}`", self.name),
        }
    }
}

fn name_within(board: &Board, room: usize) -> &[u8] {
    Some(board.name.as_bytes()).filter(|name| name.len() <= LONGEST_NAME.min(room)).unwrap_or_default()
}

fn bytes(board: &Board, address: u16, name: &[u8]) -> Vec<u8> {
    [MAGIC, &address.to_le_bytes(), &hardware(board), &[name.len() as u8], name].concat()
}

/// A digest of the CPU, the memory, the chips on the bus and the pin that selects a card. Images keep it, so
/// what goes into it must not change.
fn hardware(board: &Board) -> [u8; 4] {
    let is_cmos = board.cpu == crate::foundations::isa::Cpu::Cmos;
    let mut text = format!("{} {}\n", u8::from(is_cmos), board.clock_hz);
    let memory = board
        .loaded
        .as_ref()
        .map_or_else(|| [board.ram_spans(), board.rom_spans()].concat(), |loaded| vec![loaded.memory]);
    text.extend(memory.iter().map(|span| format!("{span}\n")));
    for device in board.devices() {
        text += &format!("{} {}", device.interrupt.map_or(0, |line| line as u8 + 1), device_line(device));
    }
    text.extend(board.wired.card.map(|pin| format!("card {pin}\n")));
    let digest = Sha256::digest(text);
    std::array::from_fn(|index| digest[index])
}
