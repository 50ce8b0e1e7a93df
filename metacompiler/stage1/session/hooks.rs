//! Running the kernel, and what the host does at each label where it steps in.

use super::messages;
use super::state::{Failure, Hook, Resume, Served, Session};
use crate::foundations::text::Diagnostic;
use crate::stage1::dictionary::skip_other_names;
use crate::stage1::machine::{Byte, Cell, Machine, Memory, Pause, arithmetic, mark};
use crate::stage1::program::{Optimize, Position, Space, Step, Word};
use crate::stage1::spaces::Filling;
use crate::target::board::Newline;

/// A hook that does something, and then lets the kernel go on.
macro_rules! watch {
    (|$session:ident| $action:expr) => {
        |$session| {
            $action;
            Ok(Resume::Proceed)
        }
    };
}

const HOOKS: &[(&str, Hook)] = &[
    ("host_return", |_| Ok(Resume::Finished)),
    // Input
    ("host_open_file", |it| it.open_file()),
    ("host_close_file", |it| it.close_file()),
    ("host_refill", |it| it.refill()),
    ("host_source_restored", watch!(|it| it.sources.restore_line(&mut it.machine)?)),
    ("host_token", |it| it.note_token()),
    ("host_next_line", watch!(|it| it.sources.skip_empty_lines())),
    ("interpret_number", |it| it.check_number()),
    ("host_incbin", |it| it.include_binary()),
    // Spaces
    ("host_to_rom", watch!(|it| it.spaces.choose(&mut it.machine, Space::Rom))),
    ("host_to_ram", watch!(|it| it.spaces.choose(&mut it.machine, Space::Ram))),
    ("host_place_at", |it| it.set_position(Position::At)),
    ("host_align_to", |it| it.set_position(Position::Aligned)),
    ("here", |it| it.note_use(true)),
    ("settle", |it| it.note_use(false)),
    ("allot", |it| it.note_use(false).inspect(|_| it.spaces.note_allot(&mut it.machine))),
    ("host_check_room", |it| Ok((it.machine.pop(), Resume::Return).1)),
    ("host_read_only", |_| Ok(Resume::Return)),
    ("host_space_full", |it| it.byte_at_limit()),
    ("host_allot_failed", |it| it.allot_past_limit()),
    // Arithmetic that would lose tags, or blur them
    ("multiply", |it| it.instead(arithmetic::multiply)),
    ("multiply_long", |it| it.instead(arithmetic::multiply)),
    ("divide_long", |it| it.instead(arithmetic::divide_long)),
    ("lshift", |it| it.shift_by_byte(|[low, _]| [Byte::default(), low])),
    ("rshift", |it| it.shift_by_byte(|[_, high]| [high, Byte::default()])),
    // Definitions
    ("host_open_definition", |it| it.open_definition()),
    ("host_header_laid", |it| it.name_definition()),
    ("host_open_code", |it| it.open_code()),
    ("host_code_opened", |it| it.code_opened()),
    ("host_code_compiled", |it| it.end_part()),
    ("host_definition_closed", |it| it.close_definition()),
    ("host_abandoned", |it| it.abandon_definition()),
    ("host_search_order", |it| it.begin_search()),
    ("search_chain", watch!(|it| skip_other_names(&mut it.machine))),
    ("search_packed", |it| Ok(Resume::At(it.machine.at.not_found))),
    ("host_found", |it| it.amend_search()),
    ("inline_string", watch!(|it| it.note_text())),
    ("host_inlined", |it| it.mark_inlined()),
    ("host_private", |it| it.set_private(true)),
    ("host_public", |it| it.set_private(false)),
    (
        "host_spare",
        watch!(|it| it.sources.frames.last_mut().into_iter().for_each(|frame| frame.spare = true)),
    ),
    // Deep recursion
    ("host_split", |it| it.split_return_stack()),
    ("host_join", |it| it.join_return_stack()),
    // The compiler
    ("compile_comma", |it| it.record_call()),
    ("literal", |it| it.record_literal()),
    ("code_comma", watch!(|it| it.recorder.record_byte(it.spot(), it.machine.pick(0).bytes()[0]))),
    ("branch_comma", watch!(|it| it.recorder.record_jump(it.spot(), Step::Jump, it.machine.pick(0).value))),
    (
        "zero_branch_comma",
        watch!(|it| it.recorder.record_jump(it.spot(), Step::JumpIfZero, it.machine.pick(0).value)),
    ),
    ("label", watch!(|it| it.recorder.catch_up(it.spot()))),
    ("host_label", watch!(|it| it.recorder.record_label(it.spot()))),
    ("host_exit", watch!(|it| it.recorder.record(it.spot(), Step::Exit))),
    ("host_unaccounted", watch!(|it| it.recorder.record_unaccounted(it.spot()))),
    ("host_does", |it| {
        it.recorder.record(it.spot(), Step::Does);
        it.end_part()
    }),
    ("host_does_opened", watch!(|it| it.recorder.begin(it.spot().offset, it.sources.in_system_file()))),
    ("host_optimize_none", |it| it.set_level(Optimize::None)),
    ("host_optimize_size", |it| it.set_level(Optimize::Size)),
    ("host_optimize_speed", |it| it.set_level(Optimize::Speed)),
    // The world outside
    ("console_put", |it| it.print()),
    ("console_key", |it| Err(it.scene().needs_board("KEY waits for the console").into())),
    ("console_poll", |it| Err(it.scene().needs_board("KEY? asks the console").into())),
    ("quit", |it| Err(it.scene().needs_board("QUIT goes to the prompt").into())),
    ("reset", |it| Err(it.scene().needs_board("COLD restarts the board").into())),
    ("halt", |_| Err(Failure::Bye)),
    ("host_uncaught", |it| it.uncaught()),
];

/// What the small kernel lacks.
const HOOKS_IF_FULL: &[(&str, Hook)] = &[
    ("host_forget", |it| it.begin_forgetting()),
    ("host_forgotten", |it| it.end_forgetting()),
    ("host_copy", |it| it.mark_copy()),
    ("host_push_held", watch!(|it| it.recorder.mark_held_push(it.spot()))),
    ("host_pushed", watch!(|it| it.recorder.mark_here(it.spot()))),
    ("divide_unsigned", |it| it.instead(arithmetic::divide_unsigned)),
    ("run_body", |it| it.run_split_word()),
];

/// The small kernel has one routine for both.
const SAME_IF_SMALL: &str = "multiply_long";

/// Hooks on the system's Forth words, by name.
const WORD_HOOKS: &[(&str, Hook)] = &[
    ("never-native", |it| it.mark_word(|word| word.never_inline = true)),
    ("always-native", |it| it.mark_word(|word| word.always_inline = true)),
    ("body-here", |it| it.mark_word(|word| word.created = true)),
    ("unused", |it| it.unused()),
    ("(ram)", watch!(|it| it.spaces.enter(&mut it.machine, Filling::Data(Space::Ram)))),
    ("(data)", watch!(|it| it.spaces.enter_chosen(&mut it.machine))),
    ("(transient)", |it| {
        it.each_byte(it.machine.pick(0).value, |memory, index| {
            memory.add_mark(index..index + 1, mark::TRANSIENT)
        })
    }),
    ("ask-host", |it| Err(it.scene().needs_storage().into())),
    ("ask-drive", |it| Err(it.scene().needs_storage().into())),
    ("(message)", |it| it.lay_message()),
    ("(discard)", |it| {
        let length = it.machine.pick(0).value.wrapping_sub(it.machine.pick(1).value);
        it.each_byte(length, |memory, index| memory.erase(index..index + 1, 0))
    }),
];

impl Session<'_> {
    pub fn attach_hooks(&mut self) -> Result<(), Diagnostic> {
        let more = if self.is_small() { &[] } else { HOOKS_IF_FULL };
        for &(label, hook) in HOOKS.iter().chain(more) {
            let index = self.platform.kernel.required(label)?.into();
            if self.hooks.insert(index, hook).is_some() && label != SAME_IF_SMALL {
                return Err(Diagnostic::error(format!("the kernel's `{label}` needs an address of its own")));
            }
            self.machine.hook(index);
        }
        Ok(())
    }

    /// Hooks the newest word, if it is one of the system's that the host must see run.
    pub fn hook_word(&mut self) {
        let Some(word) = self.dictionary.last().map(|entry| &entry.word).filter(|word| word.system) else {
            return;
        };
        if let Some(&(_, hook)) = WORD_HOOKS.iter().find(|(name, _)| *name == word.name) {
            let index = self.machine.memory.window(word.code).storage;
            self.hooks.insert(index, hook);
            self.machine.hook(index);
        }
    }

    /// Runs a routine of the kernel to its end.
    pub fn call(&mut self, routine: u16) -> Result<(), Failure> {
        self.machine.push_return(self.machine.at.host_return);
        self.machine.go_to(routine);
        let mut past_hook = false;
        loop {
            let pause = self.machine.run(past_hook);
            let hook = self.hooks.get(&self.machine.processor.position());
            let (Pause::Hook, Some(hook)) = (pause, hook) else {
                return Err(self.scene().paused(pause).into());
            };
            let resume = hook(self)?;
            past_hook = matches!(resume, Resume::Proceed);
            match resume {
                Resume::Proceed => {}
                Resume::Return => self.machine.return_from_subroutine(),
                Resume::At(label) => self.machine.go_to(label),
                Resume::Finished => return Ok(()),
            }
        }
    }

    fn print(&mut self) -> Served {
        let byte = self.machine.processor.registers.accumulator;
        let output = &mut self.transcript.output;
        if byte == b'\n' && self.platform.board.newline == Newline::CrLf {
            output.pop_if(|last| *last == b'\r');
        }
        output.push(byte);
        Ok(Resume::Return)
    }

    /// Lets the host do a routine's work, if it will.
    fn instead(&mut self, work: fn(&mut Machine) -> bool) -> Served {
        Ok(if work(&mut self.machine) { Resume::Return } else { Resume::Proceed })
    }

    /// A shift by eight bits moves a byte, which stays what it was.
    fn shift_by_byte(&mut self, shift: fn([Byte; 2]) -> [Byte; 2]) -> Served {
        if self.machine.pick(0) != 8.into() {
            return Ok(Resume::Proceed);
        }
        let [_, cell] = [(); 2].map(|()| self.machine.pop());
        self.machine.push(Cell::of(shift(cell.bytes())));
        Ok(Resume::Return)
    }

    fn note_use(&mut self, sees_here: bool) -> Served {
        let noted = self.spaces.note_use(&mut self.machine, sees_here);
        self.with_room(noted).map(|()| Resume::Proceed)
    }

    fn set_position(&mut self, position: fn(u16) -> Position) -> Served {
        let cell = self.machine.pick(0);
        let position = position(cell.value);
        let problem = match position {
            _ if self.machine.is_defining() => "this must come before a definition, not within one",
            _ if cell != cell.value.into() => {
                "this needs a plain number, not one computed from an address that the linker chooses"
            }
            Position::Aligned(step) if !step.is_power_of_two() => {
                "an alignment must be a power of two, such as 256"
            }
            _ if self.spaces.position.is_some() => "the next definition has been given a place already",
            _ => {
                self.spaces.position = Some((position, self.sources.token));
                return Ok(Resume::Proceed);
            }
        };
        Err(self.sources.blame(Diagnostic::error(problem)).into())
    }

    /// The kernel is about to push the string that follows its call.
    fn note_text(&mut self) {
        let caller = self.machine.return_stack().first().and_then(|byte| byte.tag.item());
        let entry = caller.and_then(|id| self.dictionary.with_code_mut(self.machine.memory.window(id).item));
        entry.into_iter().for_each(|entry| entry.word.gave_text = true);
    }

    fn mark_word(&mut self, mark: fn(&mut Word)) -> Served {
        self.dictionary.last_mut().into_iter().for_each(|entry| mark(&mut entry.word));
        Ok(Resume::Proceed)
    }

    /// Does something to the storage of `length` bytes, from the address that is second on the stack.
    fn each_byte(&mut self, length: u16, action: fn(&mut Memory, usize)) -> Served {
        for offset in 0..length {
            let (index, _) = self.machine.memory.locate(self.machine.pick(1).plus(offset), false);
            action(&mut self.machine.memory, index);
        }
        Ok(Resume::Proceed)
    }

    fn lay_message(&mut self) -> Served {
        let bytes = messages::entry(&mut self.machine).ok_or_else(|| {
            self.sources.blame(Diagnostic::error("a message needs a text, in ASCII without any of ? @ _ `"))
        })?;
        let start = self.spaces.add_system_bytes(&mut self.machine, "the messages", bytes);
        self.machine.set_cell(self.machine.at.messages, self.with_room(start)?);
        Ok(Resume::Proceed)
    }

    /// Whether the kernel may go on to throw for want of room, because the source is ready for that.
    fn may_throw(&self, wanted: u16) -> bool {
        let is_refused = wanted.cast_signed() < 0 || self.spaces.exceeds_ram(&self.machine, wanted);
        is_refused && self.sources.is_caught(&self.machine)
    }

    fn byte_at_limit(&mut self) -> Served {
        if self.may_throw(1) {
            return Ok(Resume::Proceed);
        }
        self.with_room(self.spaces.check_room(&self.machine, 1))?;
        Ok(Resume::At(self.machine.at.put_anyway))
    }

    fn allot_past_limit(&mut self) -> Served {
        let amount = self.machine.pick(0).value;
        if self.may_throw(amount) {
            return Ok(Resume::Proceed);
        } else if amount.cast_signed() < 0 {
            return Err(self.scene().bad_allot(amount).into());
        }
        let advanced = self.spaces.advance(&mut self.machine, amount);
        self.with_room(advanced)?;
        self.machine.pop();
        Ok(Resume::Return)
    }

    fn unused(&mut self) -> Served {
        let free = match self.spaces.filling() {
            Filling::Data(Space::Ram) => self.spaces.free_ram(&self.machine),
            _ => self.scene().rom_to_spare().into(),
        };
        self.machine.push(free);
        Ok(Resume::Return)
    }

    /// A THROW has found no CATCH in this file.
    fn uncaught(&mut self) -> Served {
        let registers = self.machine.processor.registers;
        let code = i16::from_le_bytes([registers.accumulator, registers.index_y]);
        if !self.sources.is_caught(&self.machine) {
            let [length, text] = [0, 2].map(|offset| self.machine.cell(self.machine.at.abort_text + offset));
            let text = self.machine.read(text, length.value);
            return Err(self.scene().thrown(code, &text).into());
        }
        while self.machine.peek(self.machine.at.handler) == 0 {
            self.leave_file()?;
        }
        Ok(Resume::At(self.machine.at.throw_ay))
    }
}
