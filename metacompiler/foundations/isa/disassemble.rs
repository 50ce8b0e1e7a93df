//! One instruction as ca65 text.

use super::{Cpu, Mnemonic, Mode, decode, encode};

/// An instruction as text, and the number of bytes it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disassembly {
    pub text: String,
    pub size: usize,
}

/// Disassembles the start of `bytes`, which lie at `address`. `name_of` may name any address.
///
/// An undocumented opcode or a cut-off instruction gives one `.byte`; no bytes give `None`.
pub fn disassemble(
    cpu: Cpu,
    address: u16,
    bytes: &[u8],
    name_of: impl Fn(u16) -> Option<String>,
) -> Option<Disassembly> {
    let (&opcode, rest) = bytes.split_first()?;
    let Some((mnemonic, mode)) = decode(cpu, opcode).filter(|(_, mode)| mode.operand_size() <= rest.len())
    else {
        return Some(Disassembly { text: format!(".byte ${opcode:02x}"), size: 1 });
    };
    let size = 1 + mode.operand_size();
    let named = |at: u16, digits: usize| name_of(at).unwrap_or_else(|| format!("${at:0digits$x}"));
    let word = || u16::from_le_bytes([rest[0], rest[1]]);
    let short = || named(rest[0].into(), 2);
    let long = || named(word(), 4);
    let forced = || if word() < 0x100 && has_short_form(cpu, mnemonic, mode) { "a:" } else { "" };
    let target = |offset: u8| {
        named(address.wrapping_add(size as u16).wrapping_add_signed(offset.cast_signed().into()), 4)
    };
    let text = match mode {
        Mode::Implied => mnemonic.to_string(),
        Mode::Accumulator => format!("{mnemonic} a"),
        Mode::Immediate => format!("{mnemonic} #${:02x}", rest[0]),
        Mode::ZeroPage => format!("{mnemonic} {}", short()),
        Mode::ZeroPageX => format!("{mnemonic} {},x", short()),
        Mode::ZeroPageY => format!("{mnemonic} {},y", short()),
        Mode::Absolute => format!("{mnemonic} {}{}", forced(), long()),
        Mode::AbsoluteX => format!("{mnemonic} {}{},x", forced(), long()),
        Mode::AbsoluteY => format!("{mnemonic} {}{},y", forced(), long()),
        Mode::Indirect => format!("{mnemonic} ({})", long()),
        Mode::IndirectX => format!("{mnemonic} ({},x)", short()),
        Mode::IndirectY => format!("{mnemonic} ({}),y", short()),
        Mode::ZeroPageIndirect => format!("{mnemonic} ({})", short()),
        Mode::AbsoluteIndirectX => format!("{mnemonic} ({},x)", long()),
        Mode::Relative => format!("{mnemonic} {}", target(rest[0])),
        Mode::ZeroPageRelative => format!("{mnemonic} {},{}", short(), target(rest[1])),
    };
    Some(Disassembly { text, size })
}

/// Whether an assembler would pick a zero-page mode in place of `mode`, given a small address.
fn has_short_form(cpu: Cpu, mnemonic: Mnemonic, mode: Mode) -> bool {
    let short = match mode {
        Mode::AbsoluteX => Mode::ZeroPageX,
        Mode::AbsoluteY => Mode::ZeroPageY,
        _ => Mode::ZeroPage,
    };
    encode(cpu, mnemonic, short).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(cpu: Cpu, bytes: &[u8]) -> String {
        disassemble(cpu, 0x8000, bytes, |at| (at == 0x8000).then(|| "start".into())).unwrap().text
    }

    #[test]
    fn addresses_are_named_where_possible() {
        assert_eq!(text(Cpu::Cmos, &[0x20, 0x00, 0x80]), "jsr start");
        assert_eq!(text(Cpu::Cmos, &[0xd0, 0xfe]), "bne start");
        assert_eq!(text(Cpu::Cmos, &[0x0f, 0x12, 0x01]), "bbr0 $12,$8004");
        assert_eq!(text(Cpu::Cmos, &[0xbd, 0x12, 0x00]), "lda a:$0012,x");
    }

    #[test]
    fn what_is_no_instruction_is_a_byte() {
        assert_eq!(text(Cpu::Nmos, &[0xda]), ".byte $da");
        assert_eq!(text(Cpu::Cmos, &[0x20, 0x00]), ".byte $20");
        assert_eq!(disassemble(Cpu::Cmos, 0, &[], |_| None), None);
    }
}
