//! Opening and closing source files.
//!
//! Each file gets the whole return stack: the host keeps the includer's until the file ends.

use super::faults::Failure;
use super::headers::FORTH_WORDLIST;
use super::hooks::{Resume, Served};
use super::spaces::Space;
use super::{Host, Input, Optimize};
use crate::foundations::text::{Diagnostic, Span};
use crate::target::system::File;

/// The system's own code is compiled for size: only words no longer than a call are inlined.
const SYSTEM_NC_LIMIT: u16 = 3;

/// Over a whole build, counting each INCLUDE and REQUIRE. They cost the host time but the CPU few cycles.
const MAX_READS: usize = 10_000;
const MAX_BYTES_READ: usize = 256 << 20;

/// A file that is being read.
#[derive(Clone)]
pub struct Frame {
    pub file: File,
    /// The number of lines read.
    pub line: usize,
    pub private: bool,
    pub level: Optimize,
    /// The word that included it.
    pub included_at: Option<Span>,
    /// Each `[if]` in it that still lacks its `[then]`.
    pub conditions: Vec<Option<Span>>,
    /// The includer's return stack and innermost CATCH.
    return_stack: Vec<u8>,
    pub handler: u8,
    /// Whether the includer had a definition open.
    was_defining: bool,
    /// What a system file must leave as it found it.
    settings: Option<Settings>,
}

/// The variables that a user may have set, as addresses and bytes, and the data space chosen.
#[derive(Clone)]
struct Settings(Vec<(u16, Vec<u8>)>, Space);

impl Host<'_> {
    pub(super) fn in_system_file(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.file.is_system())
    }

    pub(super) fn in_dialect(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.file.is_dialect())
    }

    pub(super) fn find_module(&self, name: &str) -> Result<File, Diagnostic> {
        self.platform.system.library_file(name).ok_or_else(|| {
            let modules = self.platform.system.module_names();
            Diagnostic::error(format!("there is no module named `{name}`"))
                .note(format!("the modules are {}", modules.join(", ")))
                .suggest(name, modules.iter().map(String::as_str))
        })
    }

    pub(super) fn load_module(&mut self, name: &str) -> Result<(), Failure> {
        let file = self.find_module(name)?;
        if self.included.iter().any(|other| other.is(&file)) { Ok(()) } else { self.load(file) }
    }

    pub(super) fn load_input(&mut self, input: &Input) -> Result<(), Failure> {
        self.load(match input {
            Input::Path(path) => File::read(path)?,
            Input::Text(source) => File::of_text(source.clone()),
        })
    }

    fn load(&mut self, file: File) -> Result<(), Failure> {
        self.places.requested = Some(file);
        (0..3).for_each(|_| self.target.push(0));
        self.call(self.at.include)
    }

    pub(super) fn open_file(&mut self) -> Served {
        let once = self.target.pop() != 0;
        let name = self.target.string(0);
        let included_at = self.span_of(self.target.pick(1), self.target.pick(0)).or(self.token());
        self.target.pop();
        self.target.pop();
        let file = match self.places.requested.take() {
            Some(file) => file,
            None => {
                match self.platform.system.resolve(self.frames.last().map(|frame| &frame.file), &name, once) {
                    Ok(file) => file,
                    Err(_) if self.is_caught() => return Ok(self.throw(-38)),
                    Err(error) => return Err(self.locate(error, included_at)),
                }
            }
        };
        let earlier = self.included.iter().find(|other| other.is(&file)).cloned();
        let (known, file) = (earlier.is_some(), earlier.unwrap_or(file));
        if let Err(error) = self.count_read(&file) {
            return Err(self.locate(error, included_at));
        }
        if once && known {
            return Ok(Resume::Return);
        }
        if let Err(error) = file.check_nesting(self.frames.iter().map(|frame| &frame.file)) {
            return Err(self.locate(error, included_at));
        }
        if !known {
            self.included.push(file.clone());
        }
        self.push_frame(file, included_at)?;
        Ok(Resume::At(self.at.interpret_lines))
    }

    fn count_read(&mut self, file: &File) -> Result<(), Diagnostic> {
        let files = &mut self.places.files;
        files.push((file.source.clone(), file.is_built_in()));
        let limit = if files.len() > MAX_READS {
            format!("{MAX_READS} files")
        } else if files.iter().map(|(source, _)| source.text().len()).sum::<usize>() > MAX_BYTES_READ {
            format!("{} MiB of source", MAX_BYTES_READ >> 20)
        } else {
            return Ok(());
        };
        Err(Diagnostic::error(format!("a build may read at most {limit}"))
            .note("a file counts each time that it is included or required"))
    }

    fn push_frame(&mut self, file: File, included_at: Option<Span>) -> Result<(), Failure> {
        let settings = if file.is_system() { Some(self.use_system_settings()?) } else { None };
        if file.is_dialect() && self.options.strip {
            self.target.set_cell(self.at.uf_strip, u16::MAX);
        }
        let inherited = self.frames.last().map_or(self.options.optimize, |frame| frame.level);
        self.frames.push(Frame {
            level: if file.is_system() { self.system_level(&file) } else { inherited },
            file,
            line: 0,
            private: false,
            included_at,
            conditions: Vec::new(),
            return_stack: self.target.return_stack(),
            handler: self.target.peek(self.at.handler),
            was_defining: self.is_defining(),
            settings,
        });
        self.target.set_return_stack(&[]);
        self.target.poke(self.at.handler, 0);
        self.target.set_cell(self.at.source_id, self.frames.len() as u16);
        Ok(())
    }

    fn system_level(&self, file: &File) -> Optimize {
        // Nearly every turnkey prints numbers, and a native one should not need threading for that.
        let is_native_turnkey =
            self.platform.kernel.symbol("TURNKEY").is_some() && self.options.optimize == Optimize::Speed;
        if is_native_turnkey
            && ["bootstrap/core/terminal.fs", "bootstrap/core/numbers.fs"].contains(&file.source.name())
        {
            Optimize::Speed
        } else {
            Optimize::Size
        }
    }

    fn use_system_settings(&mut self) -> Result<Settings, Failure> {
        let at = self.at;
        let mut order = vec![FORTH_WORDLIST; at.max_order.into()];
        order.insert(0, 1);
        let wanted = [
            (at.base, 10u16.to_le_bytes().to_vec()),
            (at.nc_limit, SYSTEM_NC_LIMIT.to_le_bytes().to_vec()),
            (at.uf_strip, vec![0xff; 2]),
            (at.current, vec![FORTH_WORDLIST]),
            (at.order_depth, order),
        ];
        let saved = wanted.iter().map(|(at, bytes)| (*at, self.target.bytes(*at, bytes.len() as u16)));
        let settings = Settings(saved.collect(), self.spaces.chosen);
        wanted.iter().for_each(|(at, bytes)| self.target.write(*at, bytes));
        self.choose_space(Space::Ram)?;
        Ok(settings)
    }

    pub(super) fn close_file(&mut self) -> Served {
        if !self.frames.last().is_some_and(|frame| frame.was_defining) {
            self.check_nothing_open()?;
        }
        self.pop_frame()?;
        Ok(Resume::Proceed)
    }

    /// Goes back to the includer's return stack.
    pub(super) fn pop_frame(&mut self) -> Result<(), Failure> {
        let Some(frame) = self.frames.pop() else { return Ok(()) };
        if !self.is_defining() {
            self.evict_private_header();
        }
        if let Some(Settings(variables, space)) = frame.settings {
            variables.iter().for_each(|(at, bytes)| self.target.write(*at, bytes));
            self.choose_space(space)?;
            self.pack_headers()?;
        }
        self.target.set_return_stack(&frame.return_stack);
        self.target.poke(self.at.handler, frame.handler);
        self.places.token = frame.included_at;
        Ok(())
    }

    /// Ends the reading of source, after a BYE.
    pub(super) fn stop_reading(&mut self) -> Result<(), Failure> {
        self.check_nothing_open()?;
        let warning = Diagnostic::warning("BYE ends the source here").at(self.token());
        self.transcript.warnings.push(warning.help("to run a word on the board, name it with --entry"));
        while !self.frames.is_empty() {
            self.pop_frame()?;
        }
        self.target.set_return_stack(&[]);
        Ok(())
    }

    /// Whether a THROW would reach a CATCH, in this file or one that includes it.
    pub(super) fn is_caught(&self) -> bool {
        self.target.peek(self.at.handler) != 0 || self.frames.iter().any(|frame| frame.handler != 0)
    }

    pub(super) fn throw(&mut self, code: i16) -> Resume {
        [self.target.registers.accumulator, self.target.registers.index_y] = code.to_le_bytes();
        Resume::At(self.at.throw_ay)
    }
}
