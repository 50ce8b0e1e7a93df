//! Follows machine code along every path, and counts what it pushes.
//!
//! Each instruction is met once, so a loop is taken to leave both stacks as it found them.

use std::collections::{BTreeSet, HashSet};

use super::survey::{Routine, Survey};
use crate::foundations::isa::{self, Mnemonic::*, Mode};
use crate::stage1::program::{Content, Id, Step, Xt};
use crate::stage2::code::{cell_at, deferred_cell};
use crate::stage2::optimizer::Limit;

/// The bytes of return stack allowed for code that is not in the image, such as a machine's own ROM.
pub const FOR_FOREIGN_CODE: i32 = 24;
/// The kernel's routines that give up the stacks.
const ENDINGS: [&str; 7] = ["throw_a", "throw_ay", "restart", "reset", "halt", "break_now", "crashed"];
/// Those that only a guard calls.
const SPLITS: [&str; 2] = ["deeper", "deeper_hiding"];

/// An instruction, and the cells and the bytes that have been pushed before it.
#[derive(Clone, Copy)]
struct Point {
    address: u16,
    cells: i32,
    bytes: i32,
    /// Where X has been put aside, and the cells that it stands for.
    aside: Option<(u16, i32)>,
}

impl Survey<'_> {
    /// `runs` is given for generated code: the tokens that its record has shown it to run.
    pub(super) fn follow_code(&mut self, own: Xt, runs: Option<&BTreeSet<Xt>>) -> Routine {
        let start = self.layout.address(own);
        let mut routine = Routine { net: Some(i32::MIN), ..Routine::default() };
        let mut seen: HashSet<u16> = ENDINGS.into_iter().filter_map(|name| self.label(name)).collect();
        let (mut pending, text) =
            (vec![Point { address: start, cells: 0, bytes: 0, aside: None }], self.label("inline_string"));
        while let Some(mut at) = pending.pop() {
            if !seen.insert(at.address) {
                continue;
            }
            let byte = |offset: u16| self.memory[usize::from(at.address.wrapping_add(offset))];
            let decoded =
                isa::decode(self.layout.setting.board.cpu, byte(0)).filter(|_| self.is_in_image(at.address));
            let is_other_word = at.address != start && self.is_called(at.address);
            let Some((mnemonic, mode)) = decoded.filter(|_| !is_other_word) else {
                let after = self.enter(&mut routine, (own, runs), at.address, at);
                routine.net = routine.net.zip(after).map(|(net, after)| net.max(after));
                continue;
            };
            let size = 1 + mode.operand_size() as u16;
            let (operand, next) = (u16::from_le_bytes([byte(1), byte(2)]), at.address.wrapping_add(size));
            let branch = next.wrapping_add_signed(byte(size - 1).cast_signed().into());
            let place = if size == 2 { operand & 0xff } else { operand };
            let text_size = u16::from(byte(size)) + 1;
            if self.label("catch_unchecked") == Some(at.address) {
                at.bytes += self.catch_frame();
            }
            at.address = next;
            match (mnemonic, mode) {
                (Rts | Rti | Brk | Stp, _) | (Jmp, Mode::Indirect | Mode::AbsoluteIndirectX) => {
                    // With its return address pulled, a routine that jumps through a cell goes back.
                    let after = match mnemonic == Jmp && at.bytes >= 0 {
                        true => self.jump_through(&mut routine, operand, at),
                        false => Some(at.cells),
                    };
                    routine.net = routine.net.zip(after).map(|(net, after)| net.max(after));
                    continue;
                }
                (Jmp, _) => at.address = operand,
                (Bra, _) => at.address = branch,
                (_, Mode::Relative | Mode::ZeroPageRelative) => pending.push(Point { address: branch, ..at }),
                (Jsr, _) => {
                    let after =
                        self.enter(&mut routine, (own, runs), operand, Point { bytes: at.bytes + 2, ..at });
                    routine.net = after.and(routine.net);
                    at.cells = after.unwrap_or(at.cells);
                    at.address = next.wrapping_add(if Some(operand) == text { text_size } else { 0 });
                }
                (Pha | Php | Phx | Phy, _) => at.bytes += 1,
                (Pla | Plp | Plx | Ply, _) => at.bytes -= 1,
                (Dex, _) => at.cells += 1,
                (Inx, _) => at.cells -= 1,
                (Stx, _) if at.aside.is_none() => at.aside = Some((place, at.cells)),
                (Ldx, Mode::ZeroPage | Mode::Absolute) => {
                    at.cells = at.aside.take_if(|(own, _)| *own == place).map_or(at.cells, |(_, cells)| cells)
                }
                _ => {}
            }
            routine.cells.reach(Some(at.cells));
            routine.bytes.reach(Some(at.bytes));
            let has_jumped = matches!(mnemonic, Jmp | Bra);
            pending.extend(Some(at).filter(|at| has_jumped || !self.dead_ends.contains(&at.address)));
        }
        routine.net = routine.net.map(|net| if net == i32::MIN { 0 } else { net });
        routine
    }

    fn is_in_image(&self, address: u16) -> bool {
        let is_placed = |&(id, &start): &(&Id, &u16)| {
            self.program.item(*id).is_some_and(|item| u32::from(address.wrapping_sub(start)) < item.size())
        };
        // A machine that loads the program has its own ROM above that.
        self.layout.is_in_rom(address) || self.layout.addresses.iter().any(|placed| is_placed(&placed))
    }

    /// Whether a jump to an address is a last call, rather than a way through the kernel.
    fn is_called(&self, address: u16) -> bool {
        let is_definition =
            |xt: &Xt| self.program.item(xt.item).is_some_and(|item| item.content == Content::Definition);
        self.entries.get(&address).is_some_and(is_definition) || self.runner(address).is_some()
    }

    /// The bytes of return stack that EXECUTE, CATCH or a deferred word takes, if that is at an address.
    fn runner(&self, address: u16) -> Option<i32> {
        let item = self.entries.get(&address).and_then(|xt| self.program.item(xt.item))?;
        match item.name.as_str() {
            "catch" if item.content == Content::Routine => Some(self.catch_frame()),
            "execute" if item.content == Content::Routine => Some(0),
            _ => deferred_cell(self.program, item).map(|_| 0),
        }
    }

    /// Notes a call, and gives the depth of the data stack after it. `at` has the depths at its entry.
    fn enter(
        &mut self,
        routine: &mut Routine,
        (own, runs): (Xt, Option<&BTreeSet<Xt>>),
        address: u16,
        at: Point,
    ) -> Option<i32> {
        let (callee, cells) = (self.at(address), Some(at.cells));
        let is_guard = SPLITS.into_iter().any(|name| self.label(name) == Some(address));
        if is_guard || callee == own && self.has_limit(own, Limit::Bytes) {
            routine.bytes.reach(Some(at.bytes));
            cells
        } else if let Some((tokens, frame)) = runs.zip(self.runner(address)) {
            routine.bytes.reach(self.program.strip.then_some(at.bytes + frame));
            self.call_any(routine, tokens, cells, Some(at.bytes + frame))
        } else if self.is_in_image(address)
            && isa::decode(self.layout.setting.board.cpu, self.memory[usize::from(address)]).is_some()
        {
            if self.runner(address).is_some() && runs.is_none() && callee != own {
                let tokens = self.any_token(routine);
                routine.runs.extend(tokens);
            }
            self.call(routine, callee, cells, Some(at.bytes))
        } else {
            routine.bytes.reach(Some(at.bytes + FOR_FOREIGN_CODE));
            cells
        }
    }

    fn jump_through(&mut self, routine: &mut Routine, cell: u16, at: Point) -> Option<i32> {
        let tokens = self.fixed_vector(cell).map_or_else(|| self.any_token(routine), |token| [token].into());
        self.call_any(routine, &tokens, Some(at.cells), Some(at.bytes))
    }

    /// Where one of the kernel's vectors leads, if no word of the program's names it.
    fn fixed_vector(&self, address: u16) -> Option<Xt> {
        let (program, reach) = (self.program, self.layout.setting.reach);
        let is_there = |id: &Id| self.layout.addresses.get(id) == Some(&address);
        let vector =
            reach.items(program).find(|item| item.content == Content::Variable && is_there(&item.id))?.id;
        let names_it = |step: &Step| match step {
            Step::Call(callee) => program.item(callee.item).is_some_and(|item| {
                item.content == Content::Definition
                    && item.references.first().is_some_and(|own| own.number.from == [vector])
            }),
            _ => step.address().is_some_and(|number| number.from.contains(&vector)),
        };
        let mut words =
            program.words.iter().filter(|word| reach.has(word.code) && (program.strip || !word.system));
        let first =
            cell_at(program, vector.at(0)).filter(|_| !words.any(|word| word.steps().any(names_it)))?;
        Some(self.at(first.value))
    }
}
