//! The contents of the whole address space.

/// A byte for every address.
pub type Memory = [u8; 0x1_0000];

pub fn cell_at(memory: &Memory, address: u16) -> u16 {
    u16::from_le_bytes([address, address.wrapping_add(1)].map(|at| memory[usize::from(at)]))
}
