//! The buses that a program drives through a VIA's pins, and the chips on them.

use super::pins::{Pin, Pins};
use super::table::{Table, Value};
use crate::foundations::text::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spi {
    pub clock: Pin,
    pub mosi: Pin,
    pub miso: Pin,
}

/// Two lines that are high unless something pulls them low.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TwoWires {
    pub clock: Pin,
    pub data: Pin,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Wired {
    pub spi: Option<Spi>,
    /// The pin that selects an SD card.
    pub card: Option<Pin>,
    pub i2c: Option<TwoWires>,
    /// A 24LC256's address on the I2C bus.
    pub eeprom: Option<u8>,
    pub keyboard: Option<TwoWires>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Spi,
    Card,
    I2c,
    Eeprom,
    Keyboard,
}

impl Part {
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Spi => &["kind", "clock", "mosi", "miso"],
            Self::Card => &["kind", "select"],
            Self::I2c => &["kind", "scl", "sda"],
            Self::Eeprom => &["kind", "address"],
            Self::Keyboard => &["kind", "clock", "data"],
        }
    }
}

impl Wired {
    /// `section` is the value that `table` is, and `all` are the parts that the board has.
    pub(super) fn add(
        &mut self,
        (part, all): (Part, &[Part]),
        (section, table): (&Value, &Table),
        pins: &mut Pins,
    ) -> Result<(), Diagnostic> {
        let mut pin = |key| pins.take_one(&table.required(key)?);
        let needs = |bus: Part, kind: &str| match all.contains(&bus) {
            true => Ok(()),
            false => {
                Err(section.error(format!("`{}` needs a device with `kind = \"{kind}\"`", section.key())))
            }
        };
        let is_second = match part {
            Part::Spi => {
                let spi = Spi { clock: pin("clock")?, mosi: pin("mosi")?, miso: pin("miso")? };
                if (spi.clock.via, spi.clock.number / 8) != (spi.mosi.via, spi.mosi.number / 8) {
                    return Err(table.required("mosi")?.error("`clock` and `mosi` must be pins of one port"));
                }
                self.spi.replace(spi).is_some()
            }
            Part::Card => {
                needs(Part::Spi, "spi").and(pin("select")).map(|pin| self.card.replace(pin))?.is_some()
            }
            Part::I2c => self.i2c.replace(TwoWires { clock: pin("scl")?, data: pin("sda")? }).is_some(),
            Part::Eeprom => {
                needs(Part::I2c, "i2c")?;
                self.eeprom.replace(table.required("address")?.number(0x50..=0x57)? as u8).is_some()
            }
            Part::Keyboard => {
                self.keyboard.replace(TwoWires { clock: pin("clock")?, data: pin("data")? }).is_some()
            }
        };
        if is_second { Err(section.error("a board can have only one device of this kind")) } else { Ok(()) }
    }
}
