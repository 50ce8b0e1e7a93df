//! Running the kernel, and what the host does at each label where it steps in.

use std::collections::HashMap;

use super::faults::Failure;
use super::spaces::Space;
use super::target::{Pause, Target};
use super::{Host, Optimize};
use crate::foundations::text::Diagnostic;
use crate::stage2::optimizer::record::{Step, Xt};
use crate::target::board::Newline;
use crate::target::system::Kernel;

/// Where the CPU goes on after a hook.
pub enum Resume {
    /// With the kernel's own code there.
    Proceed,
    /// In the routine that called it.
    Return,
    At(u16),
    /// Nowhere: the host's errand is done.
    Finished,
}

pub type Served = Result<Resume, Failure>;
type Hook = fn(&mut Host) -> Served;

const HOOKS: &[(&str, Hook)] = &[
    ("host_return", |_| Ok(Resume::Finished)),
    // Input
    ("host_open_file", |host| host.open_file()),
    ("host_close_file", |host| host.close_file()),
    ("host_refill", |host| host.refill()),
    ("host_source_restored", |host| host.source_restored()),
    ("host_token", |host| host.note_token()),
    // Spaces
    ("host_to_rom", |host| host.choose_space(Space::Rom)),
    ("host_to_ram", |host| host.choose_space(Space::Ram)),
    ("host_force_ram", |host| host.enter(Space::Ram)),
    ("host_chosen_space", |host| host.enter_chosen_space()),
    ("host_transient", |host| host.note_transient()),
    ("host_message", |host| host.lay_message()),
    ("host_discard", |host| host.discard()),
    ("host_check_room", |host| {
        host.target.pop();
        Ok(Resume::Return)
    }),
    ("host_read_only", |_| Ok(Resume::Return)),
    ("host_space_full", |host| host.space_full(1)),
    ("host_allot_failed", |host| host.space_full(host.target.pick(0))),
    // Definitions
    ("host_open_definition", |host| {
        host.note_vectors();
        host.open_definition()
    }),
    ("host_header_laid", |host| host.take_header()),
    ("host_code_opened", |host| host.open_code()),
    ("host_code_compiled", |host| host.code_compiled()),
    ("host_definition_closed", |host| host.close_definition()),
    ("host_abandoned", |host| host.abandon_definition()),
    ("host_forget", |host| host.begin_forgetting()),
    ("host_forgotten", |host| host.end_forgetting().and_then(|_| host.restore_vectors())),
    ("host_found", |host| host.amend_search().and_then(|_| host.note_found())),
    ("host_searched", |host| host.note_found()),
    ("host_inlined", |host| host.take_out_of_rom()),
    ("host_private", |host| host.set_private(true)),
    ("host_public", |host| host.set_private(false)),
    // The compiler
    ("compile_comma", |host| host.record(Step::Call(Xt(host.target.pick(0))))),
    ("literal", |host| host.record(Step::Literal(host.target.pick(0)))),
    ("code_comma", |host| host.record_byte()),
    ("branch_comma", |host| host.record_jump(Step::Jump)),
    ("zero_branch_comma", |host| host.record_jump(Step::JumpIfZero)),
    ("label", |host| host.record_nothing()),
    ("host_label", |host| host.record_label()),
    ("host_push_held", |host| host.mark_held_push()),
    ("host_pushed", |host| host.mark_pushed()),
    ("host_copy", |host| host.mark_copy()),
    ("host_exit", |host| host.record(Step::Exit)),
    ("host_unaccounted", |host| host.record_unaccounted()),
    ("host_does", |host| host.end_defining_part()),
    ("host_does_opened", |host| host.start_recording(true)),
    ("host_optimize_none", |host| host.set_level(Optimize::None)),
    ("host_optimize_size", |host| host.set_level(Optimize::Size)),
    ("host_optimize_speed", |host| host.set_level(Optimize::Speed)),
    // The world outside
    ("console_put", |host| host.print()),
    ("console_key", |host| Err(host.needs_board("KEY waits for the console"))),
    ("console_poll", |host| Err(host.needs_board("KEY? asks the console"))),
    ("quit", |host| Err(host.needs_board("QUIT goes to the prompt"))),
    ("reset", |host| Err(host.needs_board("COLD restarts the board"))),
    ("halt", |_| Err(Failure::Bye)),
    ("host_uncaught", |host| host.uncaught()),
];

const NOT_IF_SMALL: [&str; 5] =
    ["host_forget", "host_forgotten", "host_copy", "host_push_held", "host_pushed"];

/// Hooks on the system's Forth words, by name.
const WORD_HOOKS: &[(&str, Hook)] =
    &[("never-native", |host| host.forbid_inlining()), ("body-here", |host| host.note_created())];

#[derive(Clone)]
pub struct Hooks(HashMap<u16, Hook>);

impl Hooks {
    pub fn attach(kernel: &Kernel, target: &mut Target) -> Result<Self, Diagnostic> {
        let mut hooks = HashMap::new();
        for &(label, hook) in HOOKS {
            if kernel.symbol("SMALL") == Some(1) && NOT_IF_SMALL.contains(&label) {
                continue;
            }
            let address = kernel.required(label)?;
            if hooks.insert(address, hook).is_some() {
                return Err(Diagnostic::error(format!("the kernel's `{label}` needs an address of its own")));
            }
            target.hook(address);
        }
        Ok(Self(hooks))
    }

    /// Hooks a second copy of the kernel.
    pub fn attach_also(&mut self, kernel: &Kernel, target: &mut Target) -> Result<(), Diagnostic> {
        self.0.extend(Self::attach(kernel, target)?.0);
        Ok(())
    }
}

impl Host<'_> {
    /// Hooks the newest word, if it is one of the system's that the host must see run.
    pub(super) fn hook_word(&mut self) {
        let Some(entry) = self.dictionary.entries().last().filter(|entry| entry.system) else { return };
        if let Some(&(_, hook)) = WORD_HOOKS.iter().find(|(name, _)| *name == entry.name) {
            self.hooks.0.insert(entry.code.start, hook);
            self.target.hook(entry.code.start);
        }
    }

    /// Runs a routine of the target to its end.
    pub(super) fn call(&mut self, routine: u16) -> Result<(), Failure> {
        self.target.push_return(self.at.host_return);
        self.target.registers.program_counter = routine;
        let mut past_hook = false;
        loop {
            let pause = self.target.run(past_hook);
            let hook = self.hooks.0.get(&self.target.registers.program_counter);
            let (Pause::Hook, Some(hook)) = (pause, hook) else { return Err(self.diagnose_pause(pause)) };
            let resume = hook(self)?;
            past_hook = matches!(resume, Resume::Proceed);
            match resume {
                Resume::Proceed => {}
                Resume::Return => self.target.return_from_subroutine(),
                Resume::At(address) => self.target.registers.program_counter = address,
                Resume::Finished => return Ok(()),
            }
        }
    }

    fn print(&mut self) -> Served {
        let byte = self.target.registers.accumulator;
        let output = &mut self.transcript.output;
        if byte == b'\n' && self.platform.board.newline == Newline::CrLf {
            output.pop_if(|last| *last == b'\r');
        }
        output.push(byte);
        Ok(Resume::Return)
    }
}
