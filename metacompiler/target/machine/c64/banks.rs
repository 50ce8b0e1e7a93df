//! What the CPU sees at $D000-$DFFF: the chips, the character ROM or RAM, as its port chooses.

use std::sync::Arc;

use super::letters;
use crate::target::machine::memory::Memory;

pub const PORT: u16 = 0x01;

const START: usize = 0xD000;
const SIZE: usize = 0x1000;

#[derive(Clone, Copy, PartialEq)]
enum View {
    Chips,
    Characters,
    Ram,
}

/// Memory holds what is in view, and these the rest.
#[derive(Clone)]
pub struct Banks {
    view: View,
    chips: Arc<[u8; SIZE]>,
    ram: Arc<[u8; SIZE]>,
    pub characters: Arc<[u8; SIZE]>,
}

impl Default for Banks {
    fn default() -> Self {
        let empty = Arc::new([0; SIZE]);
        Self { view: View::Chips, chips: empty.clone(), ram: empty, characters: letters::ROM.clone() }
    }
}

impl Banks {
    pub fn shows_chips(&self) -> bool {
        self.view == View::Chips
    }

    pub fn switch(&mut self, port: u8, memory: &mut Memory) {
        let view = match port & 7 {
            0 | 4 => View::Ram,
            1..4 => View::Characters,
            _ => View::Chips,
        };
        let window = &mut memory[START..][..SIZE];
        match std::mem::replace(&mut self.view, view) {
            old if old == view => return,
            View::Chips => Arc::make_mut(&mut self.chips).copy_from_slice(window),
            View::Ram => Arc::make_mut(&mut self.ram).copy_from_slice(window),
            // A write to the ROM goes to the RAM under it.
            View::Characters => {
                let bytes = Arc::make_mut(&mut self.ram).iter_mut().zip(window.iter().zip(&*self.characters));
                bytes.filter(|(_, (now, rom))| now != rom).for_each(|(under, (&now, _))| *under = now);
            }
        }
        window.copy_from_slice(self.hidden(view));
    }

    fn hidden(&self, view: View) -> &[u8; SIZE] {
        match view {
            View::Chips => &self.chips,
            View::Characters => &self.characters,
            View::Ram => &self.ram,
        }
    }

    fn read(&self, view: View, address: usize, memory: &Memory) -> u8 {
        let hidden = address.checked_sub(START).and_then(|offset| self.hidden(view).get(offset));
        hidden.filter(|_| view != self.view).copied().unwrap_or(memory[address])
    }

    pub fn register(&self, address: usize, memory: &Memory) -> u8 {
        self.read(View::Chips, address, memory)
    }

    pub fn ram(&self, address: usize, memory: &Memory) -> u8 {
        self.read(View::Ram, address, memory)
    }
}
