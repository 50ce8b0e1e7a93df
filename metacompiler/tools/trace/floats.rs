//! The float stack of an image that has one, as kernel/float/stack.s lays it out.

use crate::stage2::debuginfo::DebugInfo;
use crate::target::machine::Memory;

#[derive(Clone, Copy)]
pub struct FloatStack {
    bottom: u16,
    /// The byte that counts the bytes in use, and the most that there can be.
    top: u16,
    size: u16,
}

impl FloatStack {
    pub fn new(info: &DebugInfo) -> Option<Self> {
        let (bottom, top) = info.symbol("float_stack").zip(info.symbol("float_top"))?;
        Some(Self { bottom, top, size: info.symbol("FLOAT_STACK_SIZE")? })
    }

    /// Bottom first. Before the kernel has started, the count is noise.
    pub fn numbers(self, memory: &Memory) -> Vec<f32> {
        floats_at(memory, self.bottom, u16::from(memory[usize::from(self.top)]).min(self.size) / 4)
    }
}

pub fn floats_at(memory: &Memory, start: u16, count: u16) -> Vec<f32> {
    let byte = |index: u16, byte: u16| memory[usize::from(start.wrapping_add(index.wrapping_mul(4) + byte))];
    (0..count).map(|index| f32::from_le_bytes([0, 1, 2, 3].map(|own| byte(index, own)))).collect()
}

/// The shortest text that Forth reads as this number.
pub fn float_text(number: f32) -> String {
    let text = format!("{number:?}");
    if number.is_finite() && !text.contains('e') { text + "e0" } else { text }
}
