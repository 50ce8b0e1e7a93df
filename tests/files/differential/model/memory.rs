//! The model's memory: the data that all programs share, and then pieces that lie apart.
//!
//! Each definition of a program and each block of the heap is a piece, so a step outside it is
//! refused. No address is used twice, so a block that has been freed is refused too.

use super::machine::{Halt, Run};

/// The addresses that the pieces may take up.
const SPAN: usize = 0x3e00;
/// The most heap that one program may hold. Those in one build may all fail to give it back.
const MAX_HEAP: usize = 1500;

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Data,
    Heap,
    Freed,
}

#[derive(Clone)]
struct Piece {
    start: u16,
    bytes: Vec<u8>,
    used_as: Use,
}

#[derive(Clone)]
pub struct Memory {
    /// In order of address. The first is the shared data.
    pieces: Vec<Piece>,
    /// Where the second piece starts, once the shared data is complete.
    base: Option<u16>,
    /// What a byte of a piece holds before it is written.
    noise: u8,
}

impl Memory {
    pub fn new(start: u16, noise: u8) -> Self {
        Self { pieces: vec![Piece { start, bytes: Vec::new(), used_as: Use::Data }], base: None, noise }
    }

    pub fn shared(&self) -> &[u8] {
        &self.pieces[0].bytes
    }

    pub fn end_shared_data(&mut self, base: u16) {
        self.base = Some(base);
    }

    pub fn here(&self) -> u16 {
        let last = &self.pieces[self.pieces.len() - 1];
        last.start + last.bytes.len() as u16
    }

    /// Starts the data of a definition, and gives its address.
    pub fn begin(&mut self) -> u16 {
        if let Some(base) = self.base {
            let start = base.max(self.here() + 8 + u16::from(self.noise % 16));
            self.pieces.push(Piece { start, bytes: Vec::new(), used_as: Use::Data });
        }
        self.here()
    }

    pub fn allot(&mut self, size: u16) -> Run {
        let taken = self.base.map_or(0, |base| self.here().saturating_sub(base));
        if usize::from(taken) + usize::from(size) > SPAN {
            return Err(Halt::Refused);
        }
        let filler = if self.base.is_some() { self.noise } else { 0 };
        self.pieces.last_mut().unwrap().bytes.extend(vec![filler; size.into()]);
        Ok(())
    }

    pub fn byte(&mut self, address: u16) -> Run<&mut u8> {
        let piece = self.piece(address)?;
        piece.bytes.get_mut(usize::from(address - piece.start)).ok_or(Halt::Refused)
    }

    fn piece(&mut self, address: u16) -> Run<&mut Piece> {
        let after = self.pieces.partition_point(|piece| piece.start <= address);
        self.pieces[..after].last_mut().filter(|piece| piece.used_as != Use::Freed).ok_or(Halt::Refused)
    }

    pub fn allocate(&mut self, size: u16) -> Run<u16> {
        let blocks = self.pieces.iter().filter(|piece| piece.used_as == Use::Heap);
        if blocks.map(|block| block.bytes.len() + 8).sum::<usize>() + usize::from(size) > MAX_HEAP {
            return Err(Halt::Refused);
        }
        let start = self.begin();
        self.piece(start)?.used_as = Use::Heap;
        self.allot(size).map(|()| start)
    }

    /// Gives what the block held. As docs/standard.md has it, address 0 is a block of nothing.
    pub fn free(&mut self, address: u16) -> Run<Vec<u8>> {
        if address == 0 {
            return Ok(Vec::new());
        }
        let block = self.piece(address)?;
        if (block.start, block.used_as) != (address, Use::Heap) {
            return Err(Halt::Refused);
        }
        block.used_as = Use::Freed;
        Ok(block.bytes.clone())
    }

    pub fn resize(&mut self, address: u16, size: u16) -> Run<u16> {
        let held = self.free(address)?;
        let start = self.allocate(size)?;
        self.piece(start)?.bytes.iter_mut().zip(held).for_each(|(byte, old)| *byte = old);
        Ok(start)
    }
}
