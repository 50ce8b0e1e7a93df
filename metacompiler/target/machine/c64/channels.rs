//! The KERNAL's calls for files: its table of logical files, and the drive that is device 8.

use std::collections::BTreeMap;

use super::call::{Call, STATUS, cell, set_cell};
use super::drive::Drive;
use crate::target::machine::memory::Memory;

const READST: u16 = 0xFFB7;
const SETLFS: u16 = 0xFFBA;
const SETNAM: u16 = 0xFFBD;
const OPEN: u16 = 0xFFC0;
const CLOSE: u16 = 0xFFC3;
const CHKIN: u16 = 0xFFC6;
const CHKOUT: u16 = 0xFFC9;
const CLRCHN: u16 = 0xFFCC;
const CHRIN: u16 = 0xFFCF;
const CHROUT: u16 = 0xFFD2;
const LOAD: u16 = 0xFFD5;
const SAVE: u16 = 0xFFD8;
const GETIN: u16 = 0xFFE4;
const CLALL: u16 = 0xFFE7;

/// Where SETLFS and SETNAM keep their arguments.
const NAME_LENGTH: usize = 0xB7;
const LOGICAL: usize = 0xB8;
const SECONDARY: usize = 0xB9;
const DEVICE: usize = 0xBA;
const NAME: usize = 0xBB;

const TOO_MANY_FILES: u8 = 1;
const FILE_OPEN: u8 = 2;
const FILE_NOT_OPEN: u8 = 3;
const FILE_NOT_FOUND: u8 = 4;
const DEVICE_NOT_PRESENT: u8 = 5;

/// Bits of the status.
const TIMED_OUT: u8 = 0x02;
const END_OF_FILE: u8 = 0x40;
const NO_DEVICE: u8 = 0x80;

const MAX_FILES: usize = 10;
const KEYBOARD: u8 = 0;
const SCREEN: u8 = 3;
const DISK: u8 = 8;
const CHIPS: u16 = 0xD000;

#[derive(Clone, Default)]
pub struct Channels {
    pub drive: Option<Drive>,
    /// The device and the secondary address of each logical file.
    files: BTreeMap<u8, (u8, u8)>,
    /// The drive's channels that stand in for the keyboard and the screen.
    input: Option<u8>,
    output: Option<u8>,
}

impl Channels {
    pub fn reads_keyboard(&self) -> bool {
        self.input.is_none()
    }

    pub fn writes_to_screen(&self) -> bool {
        self.output.is_none()
    }

    /// A call that is not one of these does nothing.
    pub fn serve(&mut self, entry: u16, call: &mut Call, memory: &mut Memory) {
        if matches!(entry, OPEN | CHKIN | CHKOUT | LOAD | SAVE) {
            memory[STATUS] = 0;
        }
        let result = match entry {
            READST => return call.give(memory[STATUS]),
            SETLFS => return [memory[LOGICAL], memory[DEVICE], memory[SECONDARY]] = [call.a, call.x, call.y],
            SETNAM => {
                memory[NAME_LENGTH] = call.a;
                return set_cell(memory, NAME, call.xy());
            }
            CHRIN | GETIN => return call.give(self.read(memory)),
            CLRCHN => return self.release(),
            CLALL => {
                self.files.clear();
                return self.release();
            }
            OPEN => self.open(memory),
            CLOSE => self.close(call.a),
            CHKIN => self.select(call.x).map(|channel| self.input = channel),
            CHKOUT => self.select(call.x).map(|channel| self.output = channel),
            CHROUT => {
                self.write(call.a);
                Ok(())
            }
            LOAD => self.load(call, memory),
            SAVE => self.save(call, memory),
            _ => return,
        };
        if result == Err(DEVICE_NOT_PRESENT) {
            memory[STATUS] = NO_DEVICE;
        }
        call.conclude(result);
    }

    fn disk(&mut self, device: u8) -> Result<&mut Drive, u8> {
        self.drive.as_mut().filter(|_| device == DISK).ok_or(DEVICE_NOT_PRESENT)
    }

    /// A file with no name is opened without a word to the device, so that cannot fail.
    fn open(&mut self, memory: &Memory) -> Result<(), u8> {
        let (logical, device, channel) = (memory[LOGICAL], memory[DEVICE], memory[SECONDARY] & 0x0F);
        if self.files.contains_key(&logical) {
            return Err(FILE_OPEN);
        } else if self.files.len() == MAX_FILES {
            return Err(TOO_MANY_FILES);
        }
        self.files.insert(logical, (device, channel));
        if device > SCREEN && memory[NAME_LENGTH] > 0 {
            self.disk(device)?.open(channel, &name(memory));
        }
        Ok(())
    }

    fn close(&mut self, logical: u8) -> Result<(), u8> {
        if let (Some((DISK, channel)), Some(drive)) = (self.files.remove(&logical), &mut self.drive) {
            drive.close(channel);
        }
        Ok(())
    }

    fn select(&mut self, logical: u8) -> Result<Option<u8>, u8> {
        match *self.files.get(&logical).ok_or(FILE_NOT_OPEN)? {
            (KEYBOARD | SCREEN, _) => Ok(None),
            (device, channel) => self.disk(device).map(|_| Some(channel)),
        }
    }

    fn release(&mut self) {
        (self.input, self.output) = (None, None);
        self.drive.iter_mut().for_each(Drive::unlisten);
    }

    fn read(&mut self, memory: &mut Memory) -> u8 {
        let read = self.drive.as_mut().zip(self.input).and_then(|(drive, channel)| drive.read(channel));
        let (byte, is_last) = read.unwrap_or((b'\r', true));
        memory[STATUS] |= (u8::from(is_last) * END_OF_FILE) | (u8::from(read.is_none()) * TIMED_OUT);
        byte
    }

    fn write(&mut self, byte: u8) {
        if let Some((drive, channel)) = self.drive.as_mut().zip(self.output) {
            drive.write(channel, byte);
        }
    }

    fn load(&mut self, call: &mut Call, memory: &mut Memory) -> Result<(), u8> {
        let drive = self.disk(memory[DEVICE])?;
        drive.open(0, &name(memory));
        let file: Vec<u8> = std::iter::from_fn(|| Some(drive.read(0)?.0)).collect();
        drive.close(0);
        let (&own, bytes) = file.split_first_chunk().ok_or(FILE_NOT_FOUND)?;
        let start = if memory[SECONDARY] == 0 { call.xy() } else { u16::from_le_bytes(own) };
        // A load that is not 0 only verifies.
        for (address, &byte) in (start..CHIPS).zip(bytes).filter(|_| call.a == 0) {
            memory[usize::from(address)] = byte;
        }
        [call.x, call.y] = start.wrapping_add(bytes.len() as u16).to_le_bytes();
        Ok(())
    }

    fn save(&mut self, call: &Call, memory: &Memory) -> Result<(), u8> {
        let (drive, start) = (self.disk(memory[DEVICE])?, cell(memory, call.a.into()));
        drive.open(1, &name(memory));
        let bytes = (start..call.xy()).map(|address| memory[usize::from(address)]);
        start.to_le_bytes().into_iter().chain(bytes).for_each(|byte| drive.write(1, byte));
        drive.close(1);
        Ok(())
    }
}

fn name(memory: &Memory) -> Vec<u8> {
    memory[cell(memory, NAME).into()..].iter().take(memory[NAME_LENGTH].into()).copied().collect()
}
