//! The chips that hang on a VIA's pins, other than the display: the levels that the VIA drives in, the
//! pins that they pull low out.

mod card;
mod eeprom;
mod keyboard;
mod scancodes;

pub use card::{Card, CardKind};
use eeprom::Eeprom;
use keyboard::Keyboard;

use super::via::Ports;
use crate::target::board::{Board, Pin, Wired};

#[derive(Clone)]
pub struct Wires {
    pub wiring: Wired,
    pub card: Option<Card>,
    eeprom: Option<Eeprom>,
    pub keyboard: Option<Keyboard>,
    /// How often a VIA has begun to drive a line high that a chip was pulling low.
    pub clashes: u64,
    is_clashing: bool,
}

impl Wires {
    pub fn new(board: &Board) -> Self {
        let wiring = board.wired;
        Self {
            wiring,
            card: None,
            eeprom: wiring.eeprom.map(|address| Eeprom::new(address, board.clock_hz)),
            keyboard: wiring.keyboard.map(|_| Keyboard::new(board.clock_hz)),
            clashes: 0,
            is_clashing: false,
        }
    }

    /// `ports` gives the pins of the VIA at an address.
    pub fn sense(&mut self, ports: impl Fn(u16) -> Ports, now: u64) {
        let level = |pin: Pin| ports(pin.via).levels() & pin.mask() != 0;
        let Wired { spi, card: select, i2c, keyboard: ps2, .. } = self.wiring;
        if let (Some(card), Some(spi), Some(select)) = (&mut self.card, spi, select) {
            card.sense(!level(select), level(spi.clock), level(spi.mosi), now);
        }
        if let (Some(eeprom), Some(wires)) = (&mut self.eeprom, i2c) {
            eeprom.sense(level(wires.clock), level(wires.data), now);
        }
        if let (Some(keyboard), Some(wires)) = (&mut self.keyboard, ps2) {
            keyboard.sense(level(wires.clock), now);
        }
        let is_clashing = self.low_pins(now).any(|pin| ports(pin.via).high & pin.mask() != 0);
        self.clashes += u64::from(is_clashing && !self.is_clashing);
        self.is_clashing = is_clashing;
    }

    pub fn low_pins(&self, now: u64) -> impl Iterator<Item = Pin> {
        let Wired { spi, i2c, keyboard: ps2, .. } = self.wiring;
        let [clock, data] = self.keyboard.as_ref().map_or([false; 2], |keyboard| keyboard.pulls_low(now));
        let pins = [
            spi.map(|spi| spi.miso).filter(|_| self.card.as_ref().is_some_and(Card::pulls_low)),
            i2c.map(|wires| wires.data).filter(|_| self.eeprom.as_ref().is_some_and(|chip| chip.pulls_low)),
            ps2.map(|wires| wires.clock).filter(|_| clock),
            ps2.map(|wires| wires.data).filter(|_| data),
        ];
        pins.into_iter().flatten()
    }

    pub fn has_keys(&self) -> bool {
        self.keyboard.as_ref().is_some_and(Keyboard::has_keys)
    }

    /// The sectors of a card that have been read or written.
    pub fn transfers(&self) -> u64 {
        self.card.as_ref().map_or(0, |card| card.transfers)
    }
}
