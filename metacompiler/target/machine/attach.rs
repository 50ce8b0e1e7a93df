//! Gives a computer its storage on the host, and the keys of its keyboard.

use std::path::Path;

use super::chip::Chip;
use super::computer::Computer;
use super::storage::{BlockFile, Folder, Storage};
use super::wires::{Card, CardKind};
use crate::foundations::text::Diagnostic;

impl Computer {
    /// Gives the board a folder for its files. No name and no link leads out of it.
    pub fn attach_files(&mut self, folder: impl AsRef<Path>) -> Result<(), Diagnostic> {
        if let Chip::C64(kernal) = &mut self.bus.devices.console_mut().chip {
            kernal.insert_disk(Folder::open(folder.as_ref())?);
        } else {
            let storage = self.storage("files", "py65mon, c65 and c64")?;
            storage.folder = Some(Folder::open(folder.as_ref())?);
        }
        Ok(())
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
