//! What can go wrong while the kernel runs, turned into diagnostics with a place and a cause.

use std::cmp::Reverse;

use super::messages;
use crate::foundations::isa::named::JSR;
use crate::foundations::text::{Diagnostic, Span, in_bytes};
use crate::stage1::assembled::Pieces;
use crate::stage1::dictionary::{Dictionary, Entry};
use crate::stage1::input::Sources;
use crate::stage1::machine::{Cell, Fault, Machine, Memory, Pause, Sort};
use crate::stage1::options::Options;
use crate::stage1::program::{Content, Id, Item, Space};
use crate::stage1::spaces::{Filling, Spaces};
use crate::target::board::Board;
use crate::target::system::hints;

const RUN_ON_BOARD: &str =
    "source outside a definition runs during the build; put this in a word and name it with --entry";
const PLACE_BYTES: &str = "to put bytes at a fixed address, use `--place FILE@ADDR`, or `$ADDR place-at` before the definition that holds them";
const FILES_ON_BOARD: &str =
    "put this in a word and name it with --entry; a build reads files with `include` and `incbin`";
/// The code that the file words give where no driver answers.
const NO_STORAGE: i16 = -270;
const LARGEST_SHOWN: usize = 5;

/// All that a diagnostic may look at.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub machine: &'a Machine,
    pub sources: &'a Sources,
    pub spaces: &'a Spaces,
    pub dictionary: &'a Dictionary,
    pub pieces: &'a Pieces,
    pub options: &'a Options,
    pub board: &'a Board,
}

impl<'a> Scene<'a> {
    /// The user's words that are running, innermost first. Calls that became jumps are missed.
    fn running_words(self) -> Vec<&'a Entry> {
        let (memory, stack) = (&self.machine.memory, self.machine.return_stack());
        let calls = stack.windows(2).map(|pair| Cell::of([pair[0], pair[1]])).filter_map(|call| {
            let index = memory.window(call.item()?).index(call.value.wrapping_sub(2))?;
            call.item().filter(|_| memory.byte(index).value == JSR)
        });
        let windows = std::iter::once(self.machine.processor.window).chain(calls);
        let mut words: Vec<_> =
            windows.filter_map(|id| self.dictionary.with_code(memory.window(id).item)).collect();
        words.retain(|entry| !entry.word.system && !entry.word.dialect);
        words.dedup_by_key(|entry| entry.word.code);
        words
    }

    /// An error at the word being interpreted, which says what it was running.
    fn while_running(self, mut error: Diagnostic, help: Option<&str>) -> Diagnostic {
        for (index, Entry { word, .. }) in self.running_words().iter().take(4).enumerate() {
            let place =
                self.sources.span(word.place).map(|span| format!(", defined at {span}")).unwrap_or_default();
            let relation = if index == 0 { "in" } else { "called from" };
            error = error.note(format!("{relation} `{}`{place}", word.title()));
        }
        help.into_iter().fold(self.sources.blame(error), Diagnostic::help)
    }

    pub fn needs_board(self, what: &str) -> Diagnostic {
        self.while_running(
            Diagnostic::error(format!("{what}, which a build does not have")),
            Some(RUN_ON_BOARD),
        )
    }

    pub fn paused(self, pause: Pause) -> Diagnostic {
        match pause {
            Pause::Access(fault) => self.bad_access(fault),
            Pause::CycleLimit => {
                let word = self
                    .running_words()
                    .first()
                    .map_or(self.sources.culprit.as_str(), |entry| entry.word.title());
                let error = format!("`{word}` was still running after {} cycles", self.options.max_cycles);
                let help =
                    "raise the limit with --build-cycles; to run a word on the board, name it with --entry";
                self.while_running(Diagnostic::error(error), Some(help))
            }
            Pause::Crash | Pause::Hook => {
                let pc = self.machine.processor.registers.program_counter;
                let error = Diagnostic::error(format!("crashed: there is no code at ${pc:04X}"));
                self.while_running(
                    error,
                    Some("look for a >R without its R>, or an execution token that is bad or that a marker has removed"),
                )
            }
        }
    }

    /// What a message calls an item.
    fn describe(self, id: Id) -> String {
        let window = self.machine.memory.window(id);
        let owner = self
            .dictionary
            .entries()
            .iter()
            .rfind(|entry| entry.word.code <= id || entry.word.data.contains(&id));
        let word = owner.map_or("", |entry| entry.word.title());
        let whose = if window.system { "the system's " } else { "" };
        match window.sort {
            _ if id == Memory::KERNEL => "the kernel".into(),
            Sort::Routine => "the kernel".into(),
            Sort::Variable => format!("the kernel's `{}`", self.pieces.name(id).unwrap_or_default()),
            Sort::Code => format!("the code of {whose}`{word}`"),
            Sort::Data(_) => format!("the data of {whose}`{word}`"),
            Sort::Block(_) => self
                .spaces
                .sizes(self.machine)
                .find(|(item, _)| item.id == id)
                .map_or(String::new(), |(item, _)| item.name.clone()),
            Sort::Header => "the headers".into(),
            Sort::Heap | Sort::Lent => "free memory".into(),
        }
    }

    fn bad_access(self, Fault { address, write, from, into }: Fault) -> Diagnostic {
        let access = format!("{} ${address:04X}", if write { "a write to" } else { "a read of" });
        let [_, open] = self.spaces.open_data();
        if from == Some(open) && into.is_none() && address >= self.spaces.free_ram.1 {
            return self.ram_full(u32::from(address - self.spaces.free_ram.1) + 1);
        }
        let in_rom = self.board.rom_spans().iter().any(|span| span.contains(address));
        let (message, help) = match (from, into, self.board.owner_of(address)) {
            (Some(from), _, _) => {
                let change = into
                    .map(|into| format!(", and would change {}", self.describe(into)))
                    .unwrap_or_default();
                (format!("{access} goes outside {}{change}", self.describe(from)), None)
            }
            (_, None, Some(device)) => {
                (format!("{access} touches {device} at build time"), Some(RUN_ON_BOARD))
            }
            (_, Some(into), _)
                if !in_rom
                    || !matches!(self.machine.memory.window(into).sort, Sort::Code | Sort::Data(_)) =>
            {
                (format!("{access} would change {}", self.describe(into)), in_rom.then_some(PLACE_BYTES))
            }
            _ if in_rom => (
                format!("{access} would change ROM that the linker fills with code and headers"),
                Some(PLACE_BYTES),
            ),
            _ => (format!("{access}, where board `{}` has no memory", self.board.name), None),
        };
        self.while_running(Diagnostic::error(message), help)
    }

    /// For a THROW that nothing catches. `text` is that of the last ABORT".
    pub fn thrown(self, code: i16, text: &[u8]) -> Diagnostic {
        let word = &self.sources.culprit;
        let message = match code {
            -2 if !text.is_empty() => format!("aborted: {}", String::from_utf8_lossy(text)),
            -1 | -2 => "aborted".to_owned(),
            -13 => return self.undefined_word(),
            -14 => format!("`{word}` works only inside a definition"),
            -16 => format!("`{word}` needs a name after it on the same line"),
            -19 => format!("the name `{word}` is longer than 31 bytes"),
            -22 => return self.unbalanced(),
            -29 if self.machine.is_defining() => return self.never_closed(),
            -39 => "this comment is never closed".to_owned(),
            -58 => return self.open_condition(Diagnostic::error("this conditional text is never closed")),
            _ => match messages::text_of(self.machine, code) {
                Some(cause) => format!("{cause} in `{word}`"),
                None => format!("uncaught exception {code} in `{word}`"),
            },
        };
        self.while_running(Diagnostic::error(message), (code == NO_STORAGE).then_some(FILES_ON_BOARD))
    }

    pub fn needs_storage(self) -> Diagnostic {
        let error =
            format!("`{}` needs the board's files, which a build does not have", self.sources.culprit);
        self.while_running(Diagnostic::error(error), Some(FILES_ON_BOARD))
    }

    fn undefined_word(self) -> Diagnostic {
        let (word, frame) = (&self.sources.culprit, self.sources.frames.last());
        if let Some(frame) = frame.filter(|frame| self.machine.at.small != 0 && frame.file.is_system()) {
            let error =
                Diagnostic::error(format!("{} needs a ROM of more than 8 KiB", frame.file.source.name()));
            return self.sources.blame(error.note(format!("the kernel for a smaller one has no `{word}`")));
        }
        let mut error = Diagnostic::error(format!("undefined word `{word}`"));
        if self.sources.span(self.sources.token).is_some_and(|span| span.text() != word) {
            error = error.note("it is in a string given to EVALUATE");
        }
        let error = self.sources.blame(error);
        if self.dictionary.named(word).any(|entry| !entry.closed) {
            error.help("a word cannot be found until it is closed; to call it from itself, write `recurse`")
        } else if self.dictionary.visible_names().any(|name| name.eq_ignore_ascii_case(word)) {
            error.help("it is in a word list that is not in the search order")
        } else {
            hints::advise(error, word, self.dictionary.visible_names())
        }
    }

    pub fn suggest_word(self, error: Diagnostic, word: &str) -> Diagnostic {
        error.suggest(word, self.dictionary.visible_names().filter(|name| !name.eq_ignore_ascii_case(word)))
    }

    pub fn open_condition(self, diagnostic: Diagnostic) -> Diagnostic {
        let open = usize::from(self.machine.peek(self.machine.at.open_conditions));
        let noted =
            self.sources.frames.last().and_then(|frame| *frame.conditions.get(open.checked_sub(1)?)?);
        self.sources.locate(diagnostic.help("end it with `[then]`"), noted.or(self.sources.token))
    }

    fn unbalanced(self) -> Diagnostic {
        let error = Diagnostic::error(format!("unbalanced control structure at `{}`", self.sources.culprit));
        self.sources.blame(match self.sources.span(self.sources.structures.last().copied().flatten()) {
            _ if !self.machine.is_defining() => error.note("no definition is open"),
            Some(span)
                if ["{", "{:", "locals|"]
                    .iter()
                    .any(|own| own.eq_ignore_ascii_case(&self.sources.culprit)) =>
            {
                let error =
                    error.note(format!("locals cannot be declared inside the `{}` at {span}", span.text()));
                error.help("declare them before it, after a `|`, and set them with `to`")
            }
            Some(span) => error.note(format!("`{}` at {span} is still open", span.text())),
            None => error.note("no structure is open for it"),
        })
    }

    fn never_closed(self) -> Diagnostic {
        let (title, place) =
            self.dictionary.last().map_or(("", None), |entry| (entry.word.title(), entry.word.place));
        let error = Diagnostic::error(format!("the definition of `{title}` is never closed"));
        self.sources.locate(error.help("end it with `;`"), place)
    }

    /// Fails if a file has ended in the middle of something.
    pub fn check_nothing_open(self) -> Result<(), Diagnostic> {
        if self.machine.is_defining() {
            Err(self.never_closed())
        } else if self.machine.cell(self.machine.at.state).value != 0 {
            Err(self
                .sources
                .blame(Diagnostic::error("the file ends while compiling").help("a `]` lacks its `[`")))
        } else {
            Ok(())
        }
    }

    /// Fails if the source has ended with something still to come. `import` is one that nothing has defined.
    pub fn check_nothing_pending(self, import: Option<(&str, &Span)>) -> Result<(), Diagnostic> {
        if let Some((name, span)) = import {
            let error = Diagnostic::error(format!(
                "`{name}` is imported, but no file exports it and no word has that name"
            ));
            return Err(self.suggest_word(error.at(span.clone()), name));
        }
        self.spaces.position.map_or(Ok(()), |(_, place)| {
            Err(self.sources.locate(Diagnostic::error("no definition or data follows this"), place))
        })
    }

    pub fn leftovers(self) -> Option<Diagnostic> {
        let depth = u8::try_from(self.machine.depth()).ok().filter(|&depth| depth > 0)?;
        let cells: Vec<_> =
            (0..depth).rev().map(|index| self.machine.pick(index).value.cast_signed().to_string()).collect();
        let items = if depth == 1 { "1 item is".into() } else { format!("{depth} items are") };
        let warning = Diagnostic::warning(format!("{items} left on the stack: {}", cells.join(" ")));
        Some(
            warning
                .at(self.sources.span(self.sources.first_push))
                .note("the board starts with an empty stack"),
        )
    }

    pub fn bad_allot(self, amount: u16) -> Diagnostic {
        let (signed, free) = (amount.cast_signed(), self.spaces.free_ram(self.machine).value);
        if signed < -0x1000 && amount > free && self.spaces.filling() == Filling::Data(Space::Ram) {
            return self.ram_full((amount - free).into());
        }
        let error = Diagnostic::error(format!("`{signed} allot` gives back more than the last word has"));
        self.sources.blame(error.note("ALLOT takes a signed number, so 32767 is the most at once"))
    }

    /// The user's words that take most of a space, or else the system's. The newest wants `more`.
    fn largest(self, space: Space, more: u32) -> String {
        let open = self.spaces.open_data()[space as usize];
        let data = self.spaces.sizes(self.machine).filter(|(item, _)| item.content == Content::Data(space));
        let mut sizes: Vec<_> = data
            .map(|(item, size)| (item, u32::from(size) + if item.id == open { more } else { 0 }))
            .collect();
        sizes.retain(|(_, size)| *size > 0);
        if sizes.iter().any(|(item, _)| !item.system) {
            sizes.retain(|(item, _)| !item.system);
        }
        sizes.sort_by_key(|(_, size)| Reverse(*size));
        let title = |item: &Item| {
            let mut entries = self.dictionary.entries().iter();
            let owner = entries.rfind(|entry| entry.word.data.first().is_some_and(|&first| first <= item.id));
            let owner = owner.filter(|entry| entry.word.system == item.system);
            owner.map_or("data with no name".into(), |entry| format!("`{}`", entry.word.title()))
        };
        let shown = sizes.iter().take(LARGEST_SHOWN).map(|(item, size)| format!("{} {size}", title(item)));
        format!("the largest words there, in bytes: {}", shown.collect::<Vec<_>>().join(", "))
    }

    pub fn ram_full(self, over: u32) -> Diagnostic {
        let free = u32::from(self.spaces.free_ram(self.machine).value);
        let error = Diagnostic::error(format!("RAM is full by {}", in_bytes(over)))
            .note(format!("this needs {} bytes, and {free} are free", free + over))
            .note(self.largest(Space::Ram, free + over));
        self.sources.blame(error).help("data that never changes can go to ROM, after `>rom`")
    }

    /// For source that has made `size` bytes, which is more than stage one can follow.
    pub fn far_too_large(self, space: Space, size: u32) -> Diagnostic {
        let (name, room) =
            if space == Space::Rom { ("ROM", self.board.rom.size) } else { ("RAM", self.board.ram.size) };
        let error = Diagnostic::error(format!(
            "{name} is full by at least {} bytes",
            size.saturating_sub(room).max(1)
        ));
        self.sources
            .blame(error.note("the source has made far more than any board can hold, so reading stops here"))
    }

    pub fn too_small_for_default(self) -> Diagnostic {
        Diagnostic::error(format!(
            "the ROM of board `{}` is too small for the default modules",
            self.board.name
        ))
        .help("`--bare` builds a system with the Core words; `--entry WORD --strip` leaves the prompt out")
    }

    /// What UNUSED gives in ROM. Only the linker knows the truth, so this errs on the low side: it
    /// counts all the user's resident code, and two thirds of the system's.
    pub fn rom_to_spare(self) -> u16 {
        let room = self.board.rom_spans().iter().map(|span| span.size).max().unwrap_or(0);
        let items = self.spaces.sizes(self.machine).filter(|(item, _)| item.space() == Space::Rom);
        let used: u32 = items
            .map(
                |(item, size)| {
                    if item.system && item.is_code() { u32::from(size) * 2 / 3 } else { size.into() }
                },
            )
            .sum();
        room.saturating_sub(used + self.pieces.code_size()) as u16
    }
}
