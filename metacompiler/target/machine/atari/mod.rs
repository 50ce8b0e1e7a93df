//! What stands in for an 8-bit Atari: CIO, with the screen editor, the keyboard and a disk, and the count of lines.
//!
//! This is no emulator. The other chips are plain memory, and there is no picture.

mod disk;
mod editor;

use disk::Disk;
use editor::Editor;

use super::chip::Beam;
use super::console::Line;
use super::firmware::ATARI;
use super::memory::{Memory, cell_at};

const LAST_KEY: u16 = 0x02FC;
const LINE_PAIRS: u16 = 0xD40B;
/// As in kernel/atari/stand-in.s.
const CALL_A: usize = 0xD100;
const CALL_STATUS: usize = 0xD101;
const CALL_X: u16 = 0xD102;

/// The addresses that are not memory. A write to the last makes a call.
pub const REGISTERS: [u16; 3] = [LAST_KEY, LINE_PAIRS, CALL_X];

/// The first control block, and the offsets in each.
const IOCB: u16 = 0x0340;
const COMMAND: u16 = 2;
const STATUS: u16 = 3;
const BUFFER: u16 = 4;
const LENGTH: u16 = 8;
const MODE: u16 = 10;

const OPEN: u8 = 3;
const GET_LINE: u8 = 5;
const GET: u8 = 7;
const PUT_LINE: u8 = 9;
const PUT: u8 = 11;
const CLOSE: u8 = 12;

/// What a call gives in Y. From 128 up it is an error.
type Status = u8;
/// The stand-in makes the call again.
const WAITING: Status = 0;
const SUCCESS: Status = 1;
const ALREADY_OPEN: Status = 129;
const NO_DEVICE: Status = 130;
const NOT_OPEN: Status = 133;
const BAD_CHANNEL: Status = 134;
const END_OF_FILE: Status = 136;
const NOT_POSSIBLE: Status = 146;

const END_OF_LINE: u8 = 0x9B;
const PAL_HZ: u32 = 1_773_447;
const RAM_END: u16 = 0xC000;

#[derive(Clone)]
enum Channel {
    Editor,
    Keyboard,
    File(disk::File),
}

#[derive(Clone)]
pub struct Cio {
    beam: Beam,
    channels: [Option<Channel>; 8],
    editor: Editor,
    pub disk: Disk,
    /// Reads of the count of lines and uses of a file. A program that makes them is not waiting for a key.
    activity: u64,
}

impl PartialEq for Cio {
    fn eq(&self, other: &Self) -> bool {
        self.activity == other.activity
    }
}

impl Eq for Cio {}

pub fn prepare(memory: &mut Memory) {
    memory[..0x80].fill(0);
    memory[usize::from(ATARI.symbol("BRK_VECTOR"))..][..2]
        .copy_from_slice(&ATARI.symbol("stop").to_le_bytes());
}

impl Cio {
    pub fn new(beam: Beam) -> Self {
        let channels = std::array::from_fn(|number| (number == 0).then_some(Channel::Editor));
        Self { beam, channels, editor: Editor::default(), disk: Disk::default(), activity: 0 }
    }

    /// Any key has the code of A, since only the keyboard's handler tells them apart.
    pub fn peek(&self, address: u16, now: u64, line: &Line, memory: &Memory) -> u8 {
        match address {
            LAST_KEY if line.input.is_empty() => 0xFF,
            LAST_KEY => 0x3F,
            LINE_PAIRS => {
                (self.beam.ticks(now) / 228 % if self.beam.clock_hz <= PAL_HZ { 156 } else { 131 }) as u8
            }
            _ => memory[usize::from(address)],
        }
    }

    pub fn note_read(&mut self, address: u16, now: u64, line: &mut Line) {
        if address == LAST_KEY { line.poll(now) } else { self.activity += 1 }
    }

    pub fn write(&mut self, address: u16, x: u8, now: u64, line: &mut Line, memory: &mut Memory) {
        if address != CALL_X {
            return;
        } else if x & 0x8F != 0 {
            return memory[CALL_STATUS] = BAD_CHANNEL;
        }
        let status = self.serve(usize::from(x >> 4), now, line, memory).err().unwrap_or(SUCCESS);
        [memory[CALL_STATUS], memory[usize::from(IOCB + u16::from(x) + STATUS)]] = [status; 2];
    }

    fn serve(&mut self, number: usize, now: u64, line: &mut Line, memory: &mut Memory) -> Result<(), Status> {
        let block = IOCB + 16 * number as u16;
        let [command, mode] = [COMMAND, MODE].map(|field| memory[usize::from(block + field)]);
        let [buffer, length] = [BUFFER, LENGTH].map(|field| cell_at(memory, block + field));
        let name = || {
            String::from_iter(
                memory[buffer.into()..]
                    .iter()
                    .take(64)
                    .take_while(|byte| byte.is_ascii_graphic())
                    .map(|&byte| char::from(byte)),
            )
        };
        let is_console = matches!(self.channels[number], Some(Channel::Editor | Channel::Keyboard));
        self.activity += u64::from(!is_console);
        match command {
            OPEN if self.channels[number].is_some() => return Err(ALREADY_OPEN),
            OPEN => self.channels[number] = Some(self.open(&name(), mode)?),
            CLOSE => self.channels[number] = None,
            GET_LINE | GET | PUT_LINE | PUT => {
                // With a length of 0, one byte goes through A.
                let places = if length == 0 {
                    CALL_A..CALL_A + 1
                } else {
                    buffer.into()..usize::from(buffer.saturating_add(length).min(RAM_END))
                };
                let (count, result) = self.transfer(number, command, places, (now, line), memory);
                if result != Err(WAITING) {
                    memory[usize::from(block + LENGTH)..][..2]
                        .copy_from_slice(&count.min(length).to_le_bytes());
                }
                return result;
            }
            _ => self.disk.obey(command, &name())?,
        }
        Ok(())
    }

    fn open(&self, name: &str, mode: u8) -> Result<Channel, Status> {
        match name.chars().next() {
            Some('E') => Ok(Channel::Editor),
            Some('K') => Ok(Channel::Keyboard),
            _ => self.disk.open(name, mode).map(Channel::File),
        }
    }

    /// Gives how many bytes have gone, and why no more have.
    fn transfer(
        &mut self,
        number: usize,
        command: u8,
        places: std::ops::Range<usize>,
        (now, line): (u64, &mut Line),
        memory: &mut Memory,
    ) -> (u16, Result<(), Status>) {
        let mut count = 0;
        if command >= PUT_LINE {
            let bytes = memory.get(places).unwrap_or_default();
            let bytes = bytes
                .split_inclusive(|&byte| command == PUT_LINE && byte == END_OF_LINE)
                .next()
                .unwrap_or_default()
                .to_vec();
            let result = match &mut self.channels[number] {
                Some(Channel::Editor) => {
                    let text: String = bytes.iter().map(|&byte| self.editor.show(byte, memory)).collect();
                    text.bytes().for_each(|byte| line.transmit(byte, now));
                    Ok(())
                }
                Some(Channel::File(file)) => file.write(&bytes),
                Some(Channel::Keyboard) => Err(NOT_POSSIBLE),
                None => Err(NOT_OPEN),
            };
            return (bytes.len() as u16, result);
        }
        for place in places {
            let byte = match &mut self.channels[number] {
                Some(Channel::File(file)) => file.read(),
                Some(_) => {
                    line.poll(now);
                    line.receive().map(editor::key).ok_or(WAITING)
                }
                None => Err(NOT_OPEN),
            };
            let Ok(byte) = byte else { return (count, byte.map(drop)) };
            (memory[place], count) = (byte, count + 1);
            if command == GET_LINE && byte == END_OF_LINE {
                break;
            }
        }
        (count, Ok(()))
    }
}
