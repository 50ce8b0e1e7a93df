//! What a reading loads, and in which order: the system, placed files, assembly, and Forth source.

use std::path::Path;

use super::modules;
use super::state::{Failure, Resume, Served, Session};
use crate::foundations::text::{Diagnostic, Source};
use crate::stage1::assembled::means;
use crate::stage1::machine::{Cell, Machine};
use crate::stage1::options::Input;
use crate::stage1::program::Optimize;
use crate::stage1::program::{Content, Id, Item, Position, Space};
use crate::target::board::Additions;
use crate::target::board::Placed;
use crate::target::system::File;
use crate::target::system::word::NAME_LENGTH;

impl Session<'_> {
    pub fn load_system(&mut self) -> Result<(), Failure> {
        let (board, kernel, options) = (self.platform.board, self.platform.kernel, self.options);
        if self.is_small() && !options.bare && !board.software.modules.is_empty() {
            return Err(self.scene().too_small_for_default().into());
        }
        self.attach_hooks()?;
        self.machine.poke(self.machine.at.defining, 0);
        self.call(self.machine.at.prepare_interpreter)?;
        self.declare_kernel_words()?;
        self.load_module("core")?;
        if kernel.symbol("BREAKS") == Some(1) {
            self.load_module("common/breaks")?;
        }
        self.load_module(modules::EVERYDAY)?;
        self.wants_spares =
            options.modules.iter().any(|module| module.eq_ignore_ascii_case(modules::EVERYDAY));
        let is_cramped = options.cartridge && !kernel.is_turnkey();
        let usual = if is_cramped { &board.software.cartridge_modules } else { &board.software.modules };
        for (module, span) in usual.iter().filter(|_| !options.bare) {
            modules::find(self.platform.system, module).map_err(|error| error.at(span.clone()))?;
            self.load_module(module)?;
        }
        options.modules.iter().try_for_each(|module| self.load_module(module))?;
        // Its words in the kernel are known from the start, so the rest must be too.
        if board.additions.floats {
            self.load_module(Additions::FLOAT_MODULE)?;
        }
        if options.strip {
            // The linker asks for checks in those words of a turnkey that need them.
            if kernel.is_turnkey() {
                self.machine.set_cell(self.machine.at.uf_strip, u16::MAX);
            } else {
                self.load_module("common/turnkey")?;
            }
            // It has no prompt to go back to.
            kernel.symbol("break_key").into_iter().for_each(|key| self.machine.set_cell(key, u16::MAX));
        }
        Ok(())
    }

    pub fn load_user(&mut self) -> Result<(), Failure> {
        self.machine.limit_cycles(self.options.max_cycles);
        let software = &self.platform.board.software;
        software.placed.iter().chain(&self.options.placed).try_for_each(|placed| self.place_file(placed))?;
        let inputs =
            software.files.iter().cloned().map(Input::Path).chain(self.options.inputs.iter().cloned());
        let (assembly, forth): (Vec<_>, Vec<_>) = inputs.partition(Input::is_assembly);
        assembly.iter().try_for_each(|input| self.load_assembly(input))?;
        self.link_imports()?;
        self.load_forth(&forth)?;
        if !self.options.later.is_empty() {
            self.transcript = Default::default();
        }
        self.load_forth(&self.options.later)
    }

    pub fn load_forth(&mut self, inputs: &[Input]) -> Result<(), Failure> {
        for input in inputs {
            let file = match input {
                Input::Path(path) => File::read(path)?,
                Input::Text(source) => File::of_text(source.clone()),
            };
            match self.load(file) {
                Err(Failure::Bye) => return self.stop_reading(),
                other => other?,
            }
        }
        Ok(())
    }

    fn load_module(&mut self, name: &str) -> Result<(), Failure> {
        let file = modules::find(self.platform.system, name)?;
        if self.sources.has_read(&file) { Ok(()) } else { self.load(file) }
    }

    fn load(&mut self, file: File) -> Result<(), Failure> {
        self.requested = Some(file);
        (0..3).for_each(|_| self.machine.push(0));
        self.call(self.machine.at.include)
    }

    pub fn open_file(&mut self) -> Served {
        let (once, system) = (self.machine.pop().value != 0, self.platform.system);
        let (name, place) = (self.machine.string(0), self.sources.place_of_string(&self.machine, 0));
        (0..2).for_each(|_| _ = self.machine.pop());
        let includer = self.sources.frames.last().map(|frame| &frame.file);
        let file = match self.requested.take().map_or_else(|| system.resolve(includer, &name, once), Ok) {
            Ok(file) => file,
            Err(_) if self.sources.is_caught(&self.machine) => return Ok(self.throw(-38)),
            Err(error) => return Err(self.sources.locate(error, place).into()),
        };
        if let Some(needed) = self.left_out.name(system, &file) {
            let needing = modules::being_read(system, &self.sources);
            return needing.map_or(Ok(Resume::Return), |module| Err(Failure::Needs(module, needed)));
        }
        let counted = self.sources.registry.count_read(file.source.text().len());
        counted.map_err(|error| self.sources.locate(error, place))?;
        self.wants_spares |= modules::is_named(system, &file, modules::EVERYDAY);
        let (has, module) =
            (self.platform.board.additions, modules::name_of(system, &file).filter(|_| file.is_built_in()));
        let needs = module
            .as_ref()
            .map_or(has, |module| has.with_module(module, self.options.optimize == Optimize::Size));
        if needs != has && !(needs.tasks && self.is_small()) {
            self.transcript.needs = Some(needs);
            let error = format!("the module `{}` must be built into the ROM", module.unwrap_or_default());
            return Err(self.sources.locate(Diagnostic::error(error), place).into());
        }
        if once && self.sources.has_read(&file) {
            return Ok(Resume::Return);
        }
        if !self.sources.has_read(&file) {
            self.transcript.warnings.extend(file.source.doubt());
        }
        if file.is_dialect() && self.platform.kernel.is_turnkey() {
            self.machine.set_cell(self.machine.at.uf_strip, u16::MAX);
        }
        self.sources.enter(&mut self.machine, (file, place), (self.options.optimize, self.spaces.chosen))?;
        if self.sources.in_system_file() {
            self.spaces.choose(&mut self.machine, Space::Ram);
        }
        self.change_hands()?;
        Ok(Resume::At(self.machine.at.interpret_lines))
    }

    /// Data of the system's and data of the user's are never one item.
    fn change_hands(&mut self) -> Result<(), Failure> {
        let system = self.sources.in_system_file();
        if system != self.spaces.is_systems() {
            let divided = self.spaces.divide(&mut self.machine, system, None);
            self.with_room(divided)?;
        }
        Ok(())
    }

    pub fn close_file(&mut self) -> Served {
        if !self.sources.frames.last().is_some_and(|frame| frame.was_defining) {
            self.scene().check_nothing_open()?;
        }
        if self.machine.peek(self.machine.at.open_conditions) > 0 {
            let warning = self.scene().open_condition(Diagnostic::warning("this `[if]` has no `[then]`"));
            self.transcript.warnings.push(warning);
        }
        self.leave_file()?;
        Ok(Resume::Proceed)
    }

    pub fn leave_file(&mut self) -> Result<(), Failure> {
        if !self.machine.is_defining() {
            self.dictionary.hide_private_header(&mut self.machine);
        }
        if let Some(frame) = self.sources.leave(&mut self.machine).filter(|frame| frame.file.is_system()) {
            self.spaces.choose(&mut self.machine, frame.space);
        }
        self.change_hands()
    }

    pub fn refill(&mut self) -> Served {
        if !self.sources.refill(&mut self.machine)? {
            return Ok(Resume::Proceed);
        }
        self.machine.push(u16::MAX);
        Ok(Resume::Return)
    }

    /// Ends the reading of source, after a BYE.
    fn stop_reading(&mut self) -> Result<(), Failure> {
        self.scene().check_nothing_open()?;
        let warning =
            Diagnostic::warning("BYE ends the source here").at(self.sources.span(self.sources.token));
        self.transcript.warnings.push(warning.help("to run a word on the board, name it with --entry"));
        while !self.sources.frames.is_empty() {
            self.leave_file()?;
        }
        self.machine.set_return_stack(&[]);
        Ok(())
    }

    /// INCBIN, with the file's name on the stack.
    pub fn include_binary(&mut self) -> Served {
        let (name, place) = (self.machine.string(0), self.sources.place_of_string(&self.machine, 0));
        (0..2).for_each(|_| _ = self.machine.pop());
        let includer = self.sources.frames.last().map_or("", |frame| frame.file.source.name());
        let path = Path::new(includer).parent().unwrap_or(Path::new("")).join(name);
        let bytes =
            self.sources.registry.read_binary(&path).map_err(|error| self.sources.locate(error, place))?;
        let index = self.spaces.advance(&mut self.machine, bytes.len() as u16);
        let index = self.with_room(index)?;
        self.machine.memory.set_all(index, bytes);
        Ok(Resume::Return)
    }

    fn place_file(&mut self, Placed { path, address, span }: &Placed) -> Result<(), Failure> {
        let bytes = self.sources.registry.read_binary(path).map_err(|error| error.at(span.clone()))?;
        let space = if self.platform.board.is_ram(*address) { Space::Ram } else { Space::Rom };
        let like = Item {
            name: path.display().to_string(),
            place: span.as_ref().map(|span| self.sources.registry.place(span, false)),
            position: Position::At(*address),
            is_root: true,
            ..Item::new(Id::NONE, Content::Block(space), 0)
        };
        let added = self.spaces.add_bytes(&mut self.machine, like, bytes);
        self.with_room(added).map(drop)
    }

    fn load_assembly(&mut self, input: &Input) -> Result<(), Failure> {
        let source = match input {
            Input::Path(path) => Source::read(path)?,
            Input::Text(source) => source.clone(),
        };
        let too_much =
            |_| Diagnostic::error(format!("{} is more assembly than any board can hold", source.name()));
        let exports = self.units.add(
            (&source, self.platform.board.cpu),
            &mut self.registers,
            (&mut self.machine, &mut self.sources.registry),
            &mut |machine, like, size| self.spaces.add_block(machine, like, size).map_err(too_much),
        )?;
        for (name, value, span) in exports {
            self.sources.token = Some(self.sources.registry.place(&span, false));
            let definition = format!("constant {name}");
            let (text, token) =
                (self.sources.lend_text(&mut self.machine, definition.as_bytes()), self.sources.token);
            [value, text, (definition.len() as u16).into()]
                .into_iter()
                .for_each(|cell| self.machine.push(cell));
            self.call(self.machine.at.evaluate)?;
            self.dictionary.last_mut().into_iter().for_each(|entry| entry.word.place = token);
        }
        Ok(())
    }

    /// An import is a word that the user's files can use, or else one of the kernel's symbols.
    pub fn link_imports(&mut self) -> Result<(), Failure> {
        let look_up = |machine: &mut Machine, symbol: &str| {
            let mut entries = self.dictionary.entries().iter().rev();
            let entry = entries
                .find(|entry| entry.closed && entry.is_seen_by_user() && means(symbol, &entry.word.name));
            let token = entry.and_then(|entry| Some(entry.stored(machine)?.xt(machine)));
            let value = token.map(|token| machine.pushed_by(token).unwrap_or(token));
            value.or_else(|| self.pieces.symbol(self.platform.kernel, machine, symbol))
        };
        Ok(self.units.link(&mut self.machine, &look_up)?)
    }

    /// The name token that the user's files would find by this name.
    pub fn look_up(&mut self, name: &str) -> Result<Option<Cell>, Failure> {
        if name.len() > NAME_LENGTH.into() {
            return Ok(None);
        }
        let text = self.sources.lend_text(&mut self.machine, name.as_bytes());
        [text, (name.len() as u16).into()].into_iter().for_each(|cell| self.machine.push(cell));
        self.call(self.machine.at.find_name)?;
        Ok(Some(self.machine.pop()).filter(|nt| nt.value != 0))
    }
}
