//! Gives a computer its storage on the host, and the keys of its keyboard.

use std::path::Path;
use std::sync::Arc;

use super::c64::{Drive, Kernal};
use super::chip::Chip;
use super::computer::Computer;
use super::image::Image;
use super::storage::{BlockFile, Folder, Storage};
use super::wires::{Card, CardKind};
use crate::foundations::text::Diagnostic;

impl Computer {
    /// Gives the board a folder for its files. No name and no link leads out of it.
    pub fn attach_files(&mut self, folder: impl AsRef<Path>) -> Result<(), Diagnostic> {
        self.attach_folder(|| Folder::open(folder.as_ref()))
    }

    /// If the image is a disk, gives the board a copy of its files.
    pub(crate) fn insert_disk_of(&mut self, image: &Image) -> Result<(), Diagnostic> {
        let files = image.files.iter().filter(|_| matches!(self.bus.devices.console().chip, Chip::C64(_)));
        Vec::from_iter(files).into_iter().try_for_each(|files| self.attach_folder(|| Folder::holding(files)))
    }

    fn attach_folder(&mut self, open: impl Fn() -> Result<Folder, Diagnostic>) -> Result<(), Diagnostic> {
        match &mut self.bus.devices.console_mut().chip {
            Chip::C64(kernal) => kernal.channels.drive = Some(Drive::new(open()?)),
            Chip::Atari(cio) => cio.disk.folder = Some(open()?),
            _ => {
                let storage = self.storage("files", "py65mon, c65, c64 and atari")?;
                storage.folder = Some(open()?);
            }
        }
        Ok(())
    }

    /// Gives the C64's disk room for so many blocks of 254 bytes, its files included. A 1541's has 664.
    pub fn limit_disk(&mut self, blocks: u16) -> Result<(), Diagnostic> {
        let drive = self.kernal("a disk's size")?.channels.drive.as_mut();
        drive.ok_or_else(|| Diagnostic::error("there is no disk to limit"))?.disk.capacity = Some(blocks);
        Ok(())
    }

    /// Gives the C64 these letters in place of the simulator's own.
    pub(crate) fn use_character_rom(&mut self, name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
        let wrong =
            |_| Diagnostic::error(format!("{name} has {} bytes, but a character ROM has 4096", bytes.len()));
        self.kernal("a character ROM")?.banks.characters = Arc::new(bytes.try_into().map_err(wrong)?);
        Ok(())
    }

    fn kernal(&mut self, what: &str) -> Result<&mut Kernal, Diagnostic> {
        match &mut self.bus.devices.console_mut().chip {
            Chip::C64(kernal) => Ok(kernal),
            _ => Err(Diagnostic::error(format!("{what} is for the C64, and this board is not one"))),
        }
    }

    /// Gives the board a file for its blocks, which is made if there is none.
    pub fn attach_blocks(&mut self, file: impl AsRef<Path>) -> Result<(), Diagnostic> {
        let storage = self.storage("blocks", "c65 and py65mon")?;
        storage.blocks = Some(BlockFile::open(file.as_ref())?);
        Ok(())
    }

    /// Puts an SD card in the board's socket, in place of any that is there. If no kind is given, the size of
    /// the image decides. An image that is marked read-only makes a protected card.
    pub fn insert_card(&mut self, image: impl AsRef<Path>, kind: Option<CardKind>) -> Result<(), Diagnostic> {
        let devices = &mut self.bus.devices;
        if devices.wires.wiring.card.is_none() {
            let error = Diagnostic::error("this board has no socket for a card");
            return Err(
                error.help("use `--board eater-sd`, or a board file with a device of `kind = \"sd\"`")
            );
        }
        devices.wires.card = Some(Card::open(image.as_ref(), kind, devices.clock_hz)?);
        Ok(())
    }

    /// Pulls the card out.
    pub fn remove_card(&mut self) {
        self.bus.devices.wires.card = None;
    }

    /// Lets the card write this many more sectors. Its power fails as it is given the next.
    pub fn cut_card_power_after(&mut self, sectors: u64) {
        self.bus.devices.wires.card.iter_mut().for_each(|card| card.writes_left = Some(sectors));
    }

    /// Types on the board's PS/2 keyboard. CR is Return, and a terminal's sequences stand for the arrows.
    pub fn press_keys(&mut self, text: &[u8]) -> Result<(), Diagnostic> {
        let keyboard = self.bus.devices.wires.keyboard.as_mut();
        keyboard.ok_or_else(|| Diagnostic::error("this board has no keyboard"))?.press(text);
        if !text.is_empty() {
            self.wake();
        }
        Ok(())
    }

    fn storage(&mut self, what: &str, boards: &str) -> Result<&mut Storage, Diagnostic> {
        let ram = self.bus.ram_spans();
        let console = self.bus.devices.console_mut();
        if !console.device.kind.is_virtual() {
            let error = Diagnostic::error(format!("this board has no device for {what}"));
            return Err(error.note(format!("the boards that have one are {boards}")));
        }
        console.storage.ram = ram;
        Ok(&mut console.storage)
    }
}
