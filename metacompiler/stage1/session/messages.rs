//! The texts of THROW codes: laid in ROM for `message`, and read back for a build's own errors.
//!
//! They are a list from the kernel's `messages`, so that a module can add its own. Each is a link,
//! a code, and cells of three five-bit letters, lowest first; the last cell has its top bit set.
//! bootstrap/core/prompt.fs prints them.

use crate::stage1::machine::{Byte, Cell, Machine};

/// A letter is added to the case. This one lowers the case by 32, wrapping round, and 0 is a space.
const SHIFT: u8 = 31;
const LOWER_CASE: u8 = 0x60;
const LAST: u16 = 0x8000;

fn shifted(case: u8) -> u8 {
    case.wrapping_sub(32) & LOWER_CASE
}

fn encode(text: &str) -> Option<Vec<u16>> {
    let (mut letters, mut case) = (Vec::new(), LOWER_CASE);
    for byte in text.bytes() {
        let letter = byte & SHIFT;
        if byte != b' ' && (!byte.is_ascii() || letter == 0 || letter == SHIFT) {
            return None;
        }
        while letter != 0 && byte - letter != case {
            letters.push(SHIFT);
            case = shifted(case);
        }
        letters.push(letter);
    }
    letters.resize(letters.len().next_multiple_of(3), SHIFT);
    let cell = |three: &[u8]| three.iter().rfold(0, |cell, &letter| cell << 5 | u16::from(letter));
    let mut cells: Vec<_> = letters.chunks(3).map(cell).collect();
    *cells.last_mut()? |= LAST;
    Some(cells)
}

fn decode(cells: impl Iterator<Item = u16>) -> String {
    let (mut text, mut case) = (String::new(), LOWER_CASE);
    for cell in cells {
        for letter in [0, 5, 10].map(|shift| (cell >> shift) as u8 & SHIFT) {
            match letter {
                0 => text.push(' '),
                SHIFT => case = shifted(case),
                _ => text.push((case + letter).into()),
            }
        }
        if cell & LAST != 0 {
            break;
        }
    }
    text
}

/// The entry for the `n c-addr u` on the stack, if its text can be encoded.
pub fn entry(machine: &mut Machine) -> Option<Vec<Byte>> {
    let text = encode(machine.string(0).trim())?.into_iter().map(Cell::from);
    Some(
        [machine.cell(machine.at.messages), machine.pick(2)]
            .into_iter()
            .chain(text)
            .flat_map(Cell::bytes)
            .collect(),
    )
}

/// The text that the prompt would show.
pub fn text_of(machine: &Machine, code: i16) -> Option<String> {
    let memory = &machine.memory;
    let follow = |link: Cell| Some(memory.window(link.item()?).storage);
    let entries =
        std::iter::successors(follow(machine.cell(machine.at.messages)), |&entry| follow(memory.cell(entry)));
    let entry = entries.take(256).find(|&entry| memory.cell(entry + 2).value == code.cast_unsigned())?;
    Some(decode((2..128).map(|cell| memory.cell(entry + 2 * cell).value)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_comes_back_as_it_was() {
        for text in ["a", "ab", "abc", "[IF] has no [THEN]", "I/O error 2, again"] {
            assert_eq!(encode(text).map(|cells| decode(cells.into_iter())).as_deref(), Some(text));
        }
        assert_eq!(["", "why?", "é"].map(encode), [None, None, None]);
    }
}
