//! An SD card in SPI mode, on an image file, after chapter 7 of the Physical Layer Simplified Specification.
//!
//! It has the commands that start a card, and that read and write one sector. It answers late, is busy for a
//! while after a write, and does nothing for a host that skips a step.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::Arc;

use crate::foundations::text::Diagnostic;

const SECTOR: usize = 512;
/// The most that a card with byte addresses holds.
const STANDARD_CAPACITY: u64 = 2 << 30;
/// The clocks that a card needs after power-on, while it is not selected.
const WARM_UP: u8 = 74;
/// In microseconds: how long it takes to start, to find a sector and to write one.
const TIMES: [u64; 3] = [60_000, 300, 3_000];

const IDLE: u8 = 0x01;
const ILLEGAL_COMMAND: u8 = 0x04;
const BAD_CRC: u8 = 0x08;
const BAD_ADDRESS: u8 = 0x20;
const BAD_PARAMETER: u8 = 0x40;
/// In the second byte of the status.
const GENERAL_ERROR: u8 = 0x04;
const PROTECTION_VIOLATED: u8 = 0x20;

const START_OF_DATA: u8 = 0xFE;
const READ_FAILED: u8 = 0x01;
const ACCEPTED: u8 = 0xE5;
const WRITE_FAILED: u8 = 0xED;
const HIGH_CAPACITY: u32 = 1 << 30;

/// The generations of SD card, which start in different ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum CardKind {
    /// Version 1, of up to 2 GiB
    Sd1,
    /// Version 2, of up to 2 GiB
    Sd2,
    /// High capacity, with the numbers of sectors for addresses
    Sdhc,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// As after power-on, with the clocks that it has had.
    Native(u8),
    /// With the cycle at which it will be ready, once it has been told to start.
    Idle(Option<u64>),
    Ready,
    Unpowered,
}

#[derive(Clone)]
pub struct Card {
    file: Arc<File>,
    size: u64,
    kind: CardKind,
    is_protected: bool,
    times: [u64; 3],
    mode: Mode,
    knows_voltage: bool,
    is_application_command: bool,
    status: u8,
    /// The pins: whether it is selected, the clock, and the bits so far of a byte each way.
    is_selected: bool,
    clock: bool,
    bits: u8,
    incoming: u8,
    outgoing: u8,
    received: Vec<u8>,
    answer: VecDeque<u8>,
    /// The block that follows the answer, and the cycle from which it may.
    block: (VecDeque<u8>, u64),
    /// The offset for the block that is awaited.
    writing: Option<u64>,
    busy_until: u64,
    pub transfers: u64,
    /// The sectors that it will still write before its power fails.
    pub writes_left: Option<u64>,
}

impl Card {
    /// An image that is marked read-only makes a protected card.
    pub fn open(path: &Path, kind: Option<CardKind>, clock_hz: u32) -> Result<Self, Diagnostic> {
        let failed = |cause: &dyn std::fmt::Display| {
            Diagnostic::error(format!("cannot use {} as a card: {cause}", path.display()))
        };
        let found = path.metadata().map_err(|cause| failed(&cause))?;
        let (size, is_protected) = (found.len(), found.permissions().readonly());
        let kind = kind.unwrap_or(if size > STANDARD_CAPACITY { CardKind::Sdhc } else { CardKind::Sd2 });
        if !found.is_file() {
            return Err(failed(&"it is not a plain file"));
        } else if size > STANDARD_CAPACITY && kind != CardKind::Sdhc {
            return Err(failed(&"only an SDHC card holds more than 2 GiB"));
        }
        let file =
            File::options().read(true).write(!is_protected).open(path).map_err(|cause| failed(&cause))?;
        Ok(Self {
            file: Arc::new(file),
            size,
            kind,
            is_protected,
            times: TIMES.map(|time| time * u64::from(clock_hz) / 1_000_000),
            mode: Mode::Native(0),
            knows_voltage: false,
            is_application_command: false,
            status: 0,
            is_selected: false,
            clock: false,
            bits: 0,
            incoming: 0,
            outgoing: 0xFF,
            received: Vec::new(),
            answer: VecDeque::new(),
            block: Default::default(),
            writing: None,
            busy_until: 0,
            transfers: 0,
            writes_left: None,
        })
    }

    pub fn pulls_low(&self) -> bool {
        self.is_selected && self.mode != Mode::Unpowered && self.outgoing & 0x80 == 0
    }

    /// It takes a bit as the clock rises, and gives the next as the clock falls.
    pub fn sense(&mut self, is_selected: bool, clock: bool, data: bool, now: u64) {
        let has_moved = std::mem::replace(&mut self.clock, clock) != clock;
        if std::mem::replace(&mut self.is_selected, is_selected) != is_selected {
            (self.received, self.answer, self.block, self.writing, self.bits) = Default::default();
            self.outgoing = self.next_byte(now);
        } else if let (Mode::Native(clocks), false) = (&mut self.mode, is_selected) {
            *clocks = clocks.saturating_add(u8::from(has_moved && clock && data));
        } else if has_moved && is_selected && clock {
            (self.incoming, self.bits) = (self.incoming << 1 | u8::from(data), self.bits + 1);
        } else if has_moved && is_selected && self.bits == 8 {
            self.bits = 0;
            self.take(self.incoming, now);
            self.outgoing = self.next_byte(now);
        } else if has_moved && is_selected && self.bits > 0 {
            self.outgoing <<= 1;
        }
    }

    fn next_byte(&mut self, now: u64) -> u8 {
        let (block, from) = &mut self.block;
        let byte = self.answer.pop_front().or_else(|| (now >= *from).then(|| block.pop_front())?);
        byte.unwrap_or(if now < self.busy_until { 0 } else { 0xFF })
    }

    fn take(&mut self, byte: u8, now: u64) {
        let may_begin = if self.writing.is_some() { byte == START_OF_DATA } else { byte & 0xC0 == 0x40 };
        let is_deaf = now < self.busy_until || self.mode == Mode::Unpowered;
        if is_deaf || self.received.is_empty() && !(may_begin && self.answer.is_empty()) {
            return;
        }
        self.received.push(byte);
        match (self.writing, &self.received[..]) {
            (Some(offset), received) if received.len() == SECTOR + 3 => self.write(offset, now),
            (None, &[first, a, b, c, d, crc]) => {
                let is_sound = crc == crc7(&self.received[..5]) << 1 | 1;
                let answer = self.obey(first & 0x3F, u32::from_be_bytes([a, b, c, d]), is_sound, now);
                // Cards let from one to eight bytes pass first.
                self.answer = [vec![0xFF; 1 + usize::from(first % 2)], answer].concat().into();
            }
            _ => return,
        }
        self.received.clear();
    }

    /// In SPI mode, only command 8 has its CRC checked.
    fn obey(&mut self, command: u8, argument: u32, is_sound: bool, now: u64) -> Vec<u8> {
        let (is_application, state) =
            (std::mem::take(&mut self.is_application_command), u8::from(self.mode != Mode::Ready));
        self.block = Default::default();
        match (command, self.mode) {
            (_, Mode::Native(clocks)) if command != 0 || !is_sound || clocks < WARM_UP => Vec::new(),
            (0, _) => {
                (self.mode, self.knows_voltage) = (Mode::Idle(None), false);
                vec![IDLE]
            }
            (8, Mode::Idle(_)) if self.kind != CardKind::Sd1 && !is_sound => vec![IDLE | BAD_CRC],
            (8, Mode::Idle(_)) if self.kind != CardKind::Sd1 => {
                self.knows_voltage = argument >> 8 & 15 == 1;
                vec![IDLE, 0, 0, self.knows_voltage.into(), argument as u8]
            }
            (55, _) => {
                self.is_application_command = true;
                vec![state]
            }
            (41, Mode::Idle(at)) if is_application => {
                let at = at.unwrap_or(now + self.times[0]);
                let can_start =
                    self.kind != CardKind::Sdhc || self.knows_voltage && argument & HIGH_CAPACITY != 0;
                self.mode = if can_start && now >= at { Mode::Ready } else { Mode::Idle(Some(at)) };
                vec![u8::from(self.mode != Mode::Ready)]
            }
            (58, mode) => {
                let started = if self.kind == CardKind::Sdhc { 0xC0 } else { 0x80 };
                vec![state, if mode == Mode::Ready { started } else { 0 }, 0xFF, 0x80, 0]
            }
            (9, Mode::Ready) => self.send_block(Ok(self.specific_data()), now),
            (13, Mode::Ready) => vec![0, std::mem::take(&mut self.status)],
            (16, Mode::Ready) => vec![if argument as usize == SECTOR { 0 } else { BAD_PARAMETER }],
            (17 | 24, Mode::Ready) => {
                let offset =
                    u64::from(argument) * if self.kind == CardKind::Sdhc { SECTOR as u64 } else { 1 };
                match () {
                    () if offset % SECTOR as u64 != 0 => vec![BAD_ADDRESS],
                    () if offset + SECTOR as u64 > self.size => vec![BAD_PARAMETER],
                    () if command == 17 => {
                        let mut sector = vec![0; SECTOR];
                        let read = self.at(offset).and_then(|mut file| file.read_exact(&mut sector));
                        self.send_block(read.map(|()| sector), now)
                    }
                    () => {
                        self.writing = Some(offset);
                        vec![0]
                    }
                }
            }
            _ => vec![state | ILLEGAL_COMMAND],
        }
    }

    fn at(&mut self, offset: u64) -> io::Result<&File> {
        self.transfers += 1;
        (&*self.file).seek(SeekFrom::Start(offset)).map(|_| &*self.file)
    }

    fn send_block(&mut self, data: io::Result<Vec<u8>>, now: u64) -> Vec<u8> {
        let framed = |data: Vec<u8>| [&[START_OF_DATA], &data[..], &crc16(&data).to_be_bytes()].concat();
        self.block = (data.map_or(vec![READ_FAILED], framed).into(), now + self.times[1]);
        vec![0]
    }

    fn write(&mut self, offset: u64, now: u64) {
        let data = self.received[1..=SECTOR].to_vec();
        (self.writing, self.busy_until) = (None, now + self.times[2]);
        if self.writes_left == Some(0) {
            self.mode = Mode::Unpowered;
        } else if self.is_protected {
            // The answer says only that the data has come through. The status has the rest.
            (self.answer, self.status) = ([ACCEPTED].into(), PROTECTION_VIOLATED);
        } else if self.at(offset).and_then(|mut file| file.write_all(&data)).is_ok() {
            (self.answer, self.writes_left) = ([ACCEPTED].into(), self.writes_left.map(|left| left - 1));
        } else {
            (self.answer, self.status) = ([WRITE_FAILED].into(), GENERAL_ERROR);
        }
    }

    /// The CSD register, with its version, the size and whether it is protected.
    fn specific_data(&self) -> Vec<u8> {
        let own = match self.kind {
            CardKind::Sdhc => 1 << 126 | 9 << 80 | u128::from(self.size >> 19).saturating_sub(1) << 48,
            _ => 10 << 80 | u128::from(self.size >> 19).saturating_sub(1) << 62 | 7 << 47,
        };
        let mut bytes = (own | u128::from(self.is_protected) << 12).to_be_bytes();
        bytes[15] = crc7(&bytes[..15]) << 1 | 1;
        bytes.into()
    }
}

/// Both of the card's checksums start at zero, and take the highest bit first.
fn crc(bytes: &[u8], polynomial: u16) -> u16 {
    let step = |crc: u16, _| crc << 1 ^ if crc & 0x8000 == 0 { 0 } else { polynomial };
    bytes.iter().fold(0, |crc, &byte| (0..8).fold(crc ^ u16::from(byte) << 8, step))
}

fn crc7(bytes: &[u8]) -> u8 {
    (crc(bytes, 0x09 << 9) >> 9) as u8
}

fn crc16(bytes: &[u8]) -> u16 {
    crc(bytes, 0x1021)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_checksums_are_those_of_the_specifications_examples() {
        assert_eq!(
            [[0x40, 0, 0, 0, 0], [0x51, 0, 0, 0, 0], [0x11, 0, 0, 9, 0]].map(|own| crc7(&own)),
            [0x4A, 0x2A, 0x33]
        );
        assert_eq!(crc16(&[0xFF; SECTOR]), 0x7FA1);
    }

    /// The first byte that is not $FF, within eight.
    fn command(card: &mut Card, frame: [u8; 6], now: u64) -> Option<u8> {
        let mut exchange = |byte: u8| {
            (0..8).rev().fold(0, |answer, bit| {
                [false, true]
                    .into_iter()
                    .for_each(|clock| card.sense(true, clock, byte >> bit & 1 == 1, now));
                answer << 1 | u8::from(!card.pulls_low())
            })
        };
        [[0xFF; 6], frame].concat().into_iter().for_each(|byte| _ = exchange(byte));
        (0..8).map(|_| exchange(0xFF)).find(|&answer| answer != 0xFF)
    }

    #[test]
    fn a_card_starts_only_if_every_step_is_taken() {
        const RESET: [u8; 6] = [0x40, 0, 0, 0, 0, 0x95];
        let image = tempfile::NamedTempFile::new().unwrap();
        let card = &mut Card::open(image.path(), Some(CardKind::Sdhc), 1_000_000).unwrap();
        assert_eq!(command(card, RESET, 0), None);
        (0..160).for_each(|edge| card.sense(false, edge % 2 == 0, true, 0));
        assert_eq!([[0x40, 0, 0, 0, 0, 1], RESET].map(|frame| command(card, frame, 0)), [None, Some(IDLE)]);
        assert_eq!(command(card, [0x51, 0, 0, 0, 0, 1], 0), Some(IDLE | ILLEGAL_COMMAND));
        let start = |card: &mut Card, capacity, now| {
            command(card, [0x77, 0, 0, 0, 0, 1], now).and(command(card, [0x69, capacity, 0, 0, 0, 1], now))
        };
        assert_eq!([0, 900_000].map(|now| start(card, 0x40, now)), [Some(IDLE); 2]);
        assert_eq!(
            [1, 0x87].map(|crc| command(card, [0x48, 0, 0, 1, 0xAA, crc], 0)),
            [Some(IDLE | BAD_CRC), Some(IDLE)]
        );
        assert_eq!([0, 0x40].map(|capacity| start(card, capacity, 900_000)), [Some(IDLE), Some(0)]);
    }
}
