//! Compiled code in, instructions with named addresses out: machine code, and the tokens of
//! threaded code, which kernel/thread.s describes.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::{DebugInfo, Generator, Names};
use crate::foundations::isa::named::JSR;
use crate::foundations::isa::{self, Cpu};

const JSR_SIZE: u16 = 3;

/// What follows the call of a routine that reads on in its caller's code.
#[derive(Clone, Copy)]
enum Operand {
    Byte,
    Negative,
    /// An offset from the kernel's `near_variables`.
    Variable,
    Cell,
    Address,
    Distance,
    Text,
}

/// By the kernel's label.
const OPERANDS: [(&str, Operand); 17] = [
    ("inline_byte", Operand::Byte),
    ("inline_cell", Operand::Cell),
    ("inline_string", Operand::Text),
    ("zero_branch", Operand::Address),
    ("branch", Operand::Address),
    ("thread_byte", Operand::Byte),
    ("thread_minus", Operand::Negative),
    ("thread_variable", Operand::Variable),
    ("thread_fetch", Operand::Variable),
    ("thread_cell", Operand::Cell),
    ("thread_string", Operand::Text),
    ("thread_loop", Operand::Distance),
    ("thread_zero_branch", Operand::Distance),
    ("thread_branch", Operand::Distance),
    ("thread_jump", Operand::Address),
    ("thread_tail", Operand::Address),
    ("thread_call", Operand::Address),
];

/// An instruction or a token, with any data that belongs to it.
pub struct Instruction {
    pub text: String,
    pub size: usize,
}

pub struct Disassembler<'a> {
    pub names: Names<'a>,
    info: &'a DebugInfo,
    cpu: Cpu,
    /// From address 0.
    memory: &'a [u8],
    operands: HashMap<u16, Operand>,
    /// The end of each stretch of tokens, by its start.
    threads: BTreeMap<u16, u32>,
}

type NameOf<'a> = &'a dyn Fn(u16) -> Option<String>;

impl<'a> Disassembler<'a> {
    pub fn new(info: &'a DebugInfo, cpu: Cpu, memory: &'a [u8]) -> Self {
        let operands = OPERANDS.iter().filter_map(|&(label, operand)| Some((info.symbol(label)?, operand)));
        let parts = info.words.iter().flat_map(|word| &word.parts);
        // Tokens follow `jsr dolist`. A guard may come before that, or after DOES> one more call.
        let [low, high] = info.symbol("dolist").unwrap_or(0).to_le_bytes();
        let threads = parts.filter(|part| part.generator == Generator::Threaded).filter_map(|part| {
            let code = memory.get(part.address.into()..)?.windows(JSR_SIZE.into());
            let call = code.take(part.size.into()).position(|bytes| bytes == [JSR, low, high])? as u16;
            Some((
                part.address.saturating_add(call + JSR_SIZE),
                u32::from(part.address) + u32::from(part.size),
            ))
        });
        let (operands, threads) = (operands.collect(), threads.collect());
        Self { names: Names::new(info), info, cpu, memory, operands, threads }
    }

    /// The instruction at an address. An address in `local` is shown as an offset into that, so
    /// that the text does not depend on where the code lies.
    pub fn instruction(&self, address: u16, local: Range<u16>) -> Option<Instruction> {
        let name_of = |at: u16| match local.contains(&at) {
            true => Some(format!("+{}", at - local.start)),
            false => self.names.of(at),
        };
        let bytes = self.memory.get(address.into()..)?;
        let thread = self.threads.range(..=address).next_back();
        let (Instruction { text, size }, callee) = if thread.is_some_and(|(_, &end)| end > address.into()) {
            self.token(address, bytes, &name_of)?
        } else {
            let isa::Disassembly { text, size } = isa::disassemble(self.cpu, address, bytes, name_of)?;
            // The routines of threads read through `ip`, so a JSR to one has no operand after it.
            let reads_on = |callee: &u16| {
                bytes[0] == JSR
                    && !self.names.code_at(*callee).is_some_and(|name| name.starts_with("thread_"))
            };
            (Instruction { text, size }, cell(&bytes[1..]).filter(reads_on))
        };
        let operand = callee.and_then(|callee| self.operands.get(&callee));
        let at = address.wrapping_add(size as u16);
        Some(match operand.and_then(|&operand| self.operand(operand, at, &name_of)) {
            Some(data) => Instruction { text: format!("{text} {}", data.text), size: size + data.size },
            None => Instruction { text, size },
        })
    }

    /// A token without its operand, and the routine that it calls.
    fn token(&self, address: u16, bytes: &[u8], name_of: NameOf) -> Option<(Instruction, Option<u16>)> {
        let token = u16::from(*bytes.first()?);
        let far = self.info.symbol("TOKEN_FAR")?;
        let plain = |text| Some((Instruction { text, size: 1 }, None));
        let (callee, size) = match token {
            0 => return plain("exit".into()),
            1..=0x10 => return plain(format!("push {}", token & 0x0f)),
            0x11..0x20 => {
                return plain(format!("0skip {}", named(address.wrapping_add(token - 0x0f), name_of)));
            }
            _ if token < far => {
                let entry = self.info.symbol("token_table")?.wrapping_add(2 * (token - 0x20));
                (cell(self.memory.get(entry.into()..)?)?, 1)
            }
            _ => {
                let page = self.info.symbol("THREAD_PAGE")?.wrapping_add(token - far);
                (page << 8 | u16::from(*bytes.get(1)?), 2)
            }
        };
        Some((Instruction { text: format!("call {}", named(callee, name_of)), size }, Some(callee)))
    }

    fn operand(&self, operand: Operand, at: u16, name_of: NameOf) -> Option<Instruction> {
        let bytes = self.memory.get(at.into()..)?;
        let byte = *bytes.first()?;
        let (text, size) = match operand {
            Operand::Byte => (format!("${byte:02x}"), 1),
            Operand::Negative => (format!("$ff{byte:02x}"), 1),
            Operand::Variable => {
                (named(self.info.symbol("near_variables")?.wrapping_add(byte.into()), name_of), 1)
            }
            Operand::Cell => (format!("${:04x}", cell(bytes)?), 2),
            Operand::Address => (named(cell(bytes)?, name_of), 2),
            Operand::Distance => {
                (named(at.wrapping_add_signed(1 + i16::from(byte.cast_signed())), name_of), 1)
            }
            Operand::Text => {
                let text = bytes.get(1..=usize::from(byte))?;
                (format!("\"{}\"", text.escape_ascii()), 1 + text.len())
            }
        };
        Some(Instruction { text, size })
    }
}

fn cell(bytes: &[u8]) -> Option<u16> {
    bytes.first_chunk().copied().map(u16::from_le_bytes)
}

fn named(address: u16, name_of: NameOf) -> String {
    name_of(address).unwrap_or_else(|| format!("${address:04x}"))
}
