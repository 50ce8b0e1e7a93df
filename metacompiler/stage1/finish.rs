//! The end of a build: the target's memory in, an object or a report of what does not fit out.

use std::ops::Range;

use super::Host;
use super::dictionary::Entry;
use super::faults::Failure;
use super::spaces::{Fill, Space};
use super::target::STACK_PAGE;
use crate::foundations::text::Diagnostic;
use crate::stage2::object::{Chunk, Object};

const LARGEST_SHOWN: usize = 5;

impl Host<'_> {
    /// Interprets all the source, and leaves the target as the board is to find it.
    pub(super) fn load_and_settle(&mut self) -> Result<(), Failure> {
        self.load_all()?;
        self.settle()
    }

    pub(super) fn settle(&mut self) -> Result<(), Failure> {
        self.release_long_line();
        self.warn_of_leftovers();
        self.list_modules()?;
        self.set_entry()?;
        self.size_handlers()?;
        self.choose_space(Space::Ram).map(drop)
    }

    pub(super) fn finish(&mut self) -> Result<Object, Failure> {
        let object = self.object();
        self.warn_of_lost_rom(&object);
        self.transcript.explanation = self.options.explain.map(|detail| self.explain(detail, &object.debug));
        match (object.boot_records().len() as u32).checked_sub(object.boot_table_room) {
            Some(over @ 1..) => Err(self.rom_full(format!("{over} bytes"), 0, Some(&object)).into()),
            _ => Ok(object),
        }
    }

    fn warn_of_leftovers(&mut self) {
        let depth = self.target.depth();
        if depth > 0 {
            let cells = (0..depth as u8).rev().map(|index| self.target.pick(index).cast_signed().to_string());
            let cells = cells.collect::<Vec<_>>().join(" ");
            let items = if depth == 1 { "1 item is".into() } else { format!("{depth} items are") };
            let warning = Diagnostic::warning(format!("{items} left on the stack: {cells}"));
            let warning = warning.at(self.places.first_push.clone());
            self.transcript.warnings.push(warning.note("the board starts with an empty stack"));
        }
    }

    fn warn_of_lost_rom(&mut self, object: &Object) {
        let free = u32::from(object.boot_table)..u32::from(object.boot_table) + object.boot_table_room;
        if let Some(chunk) = self.written(free).first() {
            let warning = format!("the bytes written to ROM at ${:04X} are not in the image", chunk.address);
            let help = "reserve ROM with `>rom create` and `allot` before writing to it";
            self.transcript.warnings.push(Diagnostic::warning(warning).help(help));
        }
    }

    fn set_entry(&mut self) -> Result<(), Failure> {
        let Some(name) = &self.options.entry else { return Ok(()) };
        let Some(xt) = self.look_up(name)? else {
            let error = Diagnostic::error(format!("the entry word `{name}` is not defined"));
            return Err(self.suggest_word(error, name).into());
        };
        if self.is_compile_only(name, xt) {
            return Err(
                Diagnostic::error(format!("the entry word `{name}` works only inside a definition")).into()
            );
        }
        self.target.set_cell(self.at.start, xt);
        Ok(())
    }

    /// The runs of bytes in a range that the build has written and that are worth keeping.
    pub(super) fn written(&self, range: Range<u32>) -> Vec<Chunk> {
        let mut chunks: Vec<Chunk> = Vec::new();
        for address in range.filter(|&address| self.target.is_written(address as u16)) {
            if self.spaces.transient.iter().any(|range| range.contains(&address)) {
                continue;
            }
            let byte = self.target.peek(address as u16);
            match chunks.last_mut().filter(|last| last.end() == address) {
                Some(last) => last.bytes.push(byte),
                None => chunks.push(Chunk { address: address as u16, bytes: vec![byte] }),
            }
        }
        chunks
    }

    fn object(&self) -> Object {
        let (board, kernel) = (self.platform.board, self.platform.kernel);
        let segment = |name| kernel.segment(name).map_or(0..0, |segment| segment.start.into()..segment.end());
        let free_rom = self.free(Space::Rom);

        let code_start = self.spaces.spans.first().map_or(0, |span| span.start as u16);
        let code = self.target.bytes(code_start, free_rom.start as u16 - code_start);
        let mut rom = vec![Chunk { address: code_start, bytes: code }];
        for span in &self.spaces.spans {
            rom.extend(self.written(span.start.max(self.spaces.headers)..span.end));
        }

        let ram_end = if self.spaces.spilled.is_some() { code_start.into() } else { board.ram.end() };
        let kept = [
            0..board.zero_page.start.into(),
            segment("ZPDATA"),
            board.zero_page.end()..STACK_PAGE.into(),
            segment("DATA").start..ram_end,
        ];
        Object {
            rom,
            ram: kept.into_iter().flat_map(|range| self.written(range)).collect(),
            debug: self.describe(),
            ..self.empty_object()
        }
    }

    /// An object with its figures, but no contents.
    pub(super) fn empty_object(&self) -> Object {
        let (board, free_rom, free_ram) = (self.platform.board, self.free(Space::Rom), self.free(Space::Ram));
        Object {
            board: board.name.clone(),
            cpu: board.cpu,
            kernel_hash: self.platform.kernel.hash,
            stripped: false,
            rom: Vec::new(),
            ram: Vec::new(),
            ram_used: board.ram.size - free_ram.len() as u32,
            ram_free: free_ram.len() as u32,
            boot_table: free_rom.start as u16,
            boot_table_room: free_rom.len() as u32,
            debug: Default::default(),
        }
    }

    /// Each definition, and how full memory was when the next began.
    pub(super) fn extents(&self) -> impl Iterator<Item = (&Entry, Fill)> {
        let entries = self.dictionary.entries();
        let after = entries.iter().skip(1).map(|next| next.before).chain([self.fill()]);
        entries.iter().zip(after).map(|(entry, after)| (entry, after.seen_from(entry.before.in_image)))
    }

    /// A note that lists the user's words that take most of a space, or else the system's.
    fn largest(&self, space: Space, growing: u32) -> String {
        let size = |(entry, after): &(&Entry, Fill)| match space {
            Space::Rom if after.rom < entry.before.rom => self
                .spaces
                .spilled
                .as_ref()
                .map_or(0, |free| free.start.saturating_sub(entry.before.rom.into())),
            Space::Rom => u32::from(after.rom - entry.before.rom),
            Space::Ram => after.ram.saturating_sub(entry.before.ram).into(),
        };
        let mut words: Vec<_> = self.extents().map(|extent| (size(&extent), extent.0)).collect();
        if let Some(last) = words.last_mut() {
            last.0 += growing;
        }
        words.retain(|(size, _)| *size > 0);
        if words.iter().any(|(_, entry)| !entry.system) {
            words.retain(|(_, entry)| !entry.system);
        }
        words.sort_by_key(|(size, _)| std::cmp::Reverse(*size));
        let shown =
            words.iter().take(LARGEST_SHOWN).map(|(size, entry)| format!("`{}` {size}", entry.title()));
        format!("the largest words there, in bytes: {}", shown.collect::<Vec<_>>().join(", "))
    }

    pub(super) fn ram_full(&self, over: u32) -> Failure {
        let free = self.free(Space::Ram).len() as u32;
        let error = Diagnostic::error(format!("RAM is full by {over} bytes"))
            .note(format!("this needs {} bytes, and {free} are free", free + over))
            .note(self.largest(Space::Ram, free + over));
        let error = self.with_include_chain(error.at(self.token()));
        error.help("data that never changes can go to ROM, after `>rom`").into()
    }

    fn rom_full(&self, by: String, growing: u32, object: Option<&Object>) -> Diagnostic {
        let mut error =
            Diagnostic::error(format!("ROM is full by {by}")).note(self.largest(Space::Rom, growing));
        if let Some(object) = object {
            let size = object.boot_records().len();
            error = error.note(format!("the first values of data in RAM take {size} bytes of ROM"));
        }
        if self.options.bare {
            return error.help(
                "`--optimize size` makes the shortest code, and --strip leaves out all that is unused",
            );
        }
        error.help("--bare leaves out the default modules, and --with adds back those you need")
    }

    /// Builds again with RAM standing in for the ROM that is missing, to learn how much that is.
    pub(super) fn measure_overflow(&self, at_least: u32) -> Diagnostic {
        let measured = Host::new(self.platform, self.options).ok().and_then(|mut again| {
            again.spaces.spill_from = Some(self.dictionary.opened);
            if let Err(failure) = again.load_all() {
                let Failure::RomFull { at_least } = failure else { return None };
                // The stand-in is full as well.
                let laid = again.spaces.spans.first()?.len() as u32 + at_least;
                let over = laid.checked_sub(again.spaces.spilled.as_ref()?.len() as u32)?;
                let growing = again.free(Space::Rom).len() as u32 + at_least;
                return Some(again.rom_full(format!("at least {over} bytes"), growing, None));
            }
            again.release_long_line();
            again.choose_space(Space::Ram).ok()?;
            let object = again.object();
            let laid =
                object.rom.iter().map(|chunk| chunk.bytes.len()).sum::<usize>() + object.boot_records().len();
            let over = (laid as u32).checked_sub(again.spaces.spilled.as_ref()?.len() as u32)?;
            Some(again.rom_full(format!("{} bytes", over.max(1)), 0, Some(&object)))
        });
        let growing = self.free(Space::Rom).len() as u32 + at_least;
        let error =
            measured.unwrap_or_else(|| self.rom_full(format!("at least {at_least} bytes"), growing, None));
        self.with_include_chain(error.at(self.token()))
    }
}
