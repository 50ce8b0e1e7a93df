//! Opening and closing source files.
//!
//! Each file gets the whole return stack: the host keeps the includer's until the file ends.

use super::registry::Registry;
use crate::foundations::text::{Diagnostic, Span};
use crate::stage1::machine::{Byte, Machine, Region, Sort, Window};
use crate::stage1::program::{Id, Optimize, Place, Space};
use crate::target::system::File;
use crate::target::system::word::FORTH_WORDLIST;

/// The system's resident code is the shortest: only words no longer than a call are inlined.
const SYSTEM_NC_LIMIT: u16 = 3;
/// Where the source seems to find its line.
pub(super) const LINE_ADDRESS: u16 = 0x0400;

/// A file that is being read.
#[derive(Clone)]
pub struct Frame {
    pub file: File,
    /// Its number in the registry.
    pub index: u32,
    /// The number of lines read.
    pub line: usize,
    pub private: bool,
    pub spare: bool,
    pub level: Optimize,
    /// The word that included it.
    pub included_at: Option<Place>,
    /// Each `[if]` in it that still lacks its `[then]`.
    pub conditions: Vec<Option<Place>>,
    /// Whether the includer had a definition open.
    pub was_defining: bool,
    /// The includer's return stack and innermost CATCH.
    return_stack: Vec<Byte>,
    handler: u8,
    /// What a system file must leave as it found it: variables, as addresses and bytes, and the
    /// space that was chosen for data.
    settings: Vec<(u16, Vec<u8>)>,
    pub space: Space,
}

#[derive(Clone)]
pub struct Sources {
    pub registry: Registry,
    /// The files being read, innermost last.
    pub frames: Vec<Frame>,
    /// Every file read so far, for REQUIRE.
    pub included: Vec<File>,
    /// The last word of a file that the interpreter began on.
    pub token: Option<Place>,
    /// The last word that it began on anywhere, which may be in a string given to EVALUATE.
    pub culprit: String,
    /// The word that left the deepest cell now on the data stack.
    pub first_push: Option<Place>,
    /// The word that made each entry of the control-flow stack.
    pub structures: Vec<Option<Place>>,
    /// The window that shows the innermost file's line.
    pub(super) line: Id,
}

impl Sources {
    pub fn new(machine: &mut Machine) -> Self {
        let (line, storage) = (machine.memory.next_id(), Region::Line.storage().start);
        machine.memory.add(Window::new(line, Sort::Lent, LINE_ADDRESS, storage, (!LINE_ADDRESS).into()));
        Self {
            registry: Registry::default(),
            frames: Vec::new(),
            included: Vec::new(),
            token: None,
            culprit: String::new(),
            first_push: None,
            structures: Vec::new(),
            line,
        }
    }

    pub fn in_system_file(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.file.is_system())
    }

    pub fn in_dialect(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.file.is_dialect())
    }

    pub fn has_read(&self, file: &File) -> bool {
        self.included.iter().any(|other| other.is(file))
    }

    pub fn span(&self, place: Option<Place>) -> Option<Span> {
        self.registry.span(place)
    }

    /// Gives an error its place, and the chain of files that led there.
    pub fn locate(&self, error: Diagnostic, place: Option<Place>) -> Diagnostic {
        let places = self.frames.iter().skip(1).rev().filter_map(|frame| self.span(frame.included_at));
        places.fold(error.at(self.span(place)), |error, place| error.note(format!("included from {place}")))
    }

    /// The same at the word being interpreted.
    pub fn blame(&self, error: Diagnostic) -> Diagnostic {
        self.locate(error, self.token)
    }

    /// Begins on a file. `level` is the generator for one of the user's that no other includes.
    pub fn enter(
        &mut self,
        machine: &mut Machine,
        (file, included_at): (File, Option<Place>),
        (level, space): (Optimize, Space),
    ) -> Result<(), Diagnostic> {
        let nesting = file.check_nesting(self.frames.iter().map(|frame| &frame.file));
        nesting.map_err(|error| self.locate(error, included_at))?;
        if !self.has_read(&file) {
            self.included.push(file.clone());
        }
        let inherited = self.frames.last().map_or(level, |frame| frame.level);
        self.frames.push(Frame {
            index: self.registry.add(&file.source, file.is_built_in()),
            level: if file.is_system() { Optimize::Size } else { inherited },
            settings: if file.is_system() { use_system_settings(machine) } else { Vec::new() },
            space,
            file,
            line: 0,
            private: false,
            spare: false,
            included_at,
            conditions: Vec::new(),
            return_stack: machine.return_stack(),
            handler: machine.peek(machine.at.handler),
            was_defining: machine.is_defining(),
        });
        machine.set_return_stack(&[]);
        machine.poke(machine.at.handler, 0);
        machine.set_cell(machine.at.source_id, self.frames.len() as u16);
        Ok(())
    }

    /// Goes back to the includer, with its return stack and its settings.
    pub fn leave(&mut self, machine: &mut Machine) -> Option<Frame> {
        let frame = self.frames.pop()?;
        for (variable, bytes) in &frame.settings {
            machine.memory.set_all((*variable).into(), bytes.iter().copied());
        }
        machine.set_return_stack(&frame.return_stack);
        machine.poke(machine.at.handler, frame.handler);
        self.token = frame.included_at;
        Some(frame)
    }

    /// Whether a THROW would reach a CATCH, in this file or one that includes it.
    pub fn is_caught(&self, machine: &Machine) -> bool {
        machine.peek(machine.at.handler) != 0 || self.frames.iter().any(|frame| frame.handler != 0)
    }
}

/// Sets the variables that a user may have set, and gives what they held.
fn use_system_settings(machine: &mut Machine) -> Vec<(u16, Vec<u8>)> {
    let at = machine.at;
    let mut order = vec![FORTH_WORDLIST; at.max_order.into()];
    order.insert(0, 1);
    let wanted = [
        (at.base, 10u16.to_le_bytes().to_vec()),
        (at.nc_limit, SYSTEM_NC_LIMIT.to_le_bytes().to_vec()),
        (at.uf_strip, vec![0xff; 2]),
        (at.current, vec![FORTH_WORDLIST]),
        (at.order_depth, order),
    ];
    let exchange = |(variable, bytes): (u16, Vec<u8>)| {
        let start = usize::from(variable);
        let old = machine.memory.values(start..start + bytes.len()).to_vec();
        machine.memory.set_all(start, bytes);
        (variable, old)
    };
    wanted.into_iter().map(exchange).collect()
}
