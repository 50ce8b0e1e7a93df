//! Source files in, the lines to type at a prompt out: includes are put in place, comments that
//! span lines are taken out, and lines too long for the prompt are broken. Others are unchanged.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::reply::undefined_word;
use super::scanner::{Kind, Piece, Scanner};
use crate::foundations::text::{Diagnostic, Source, Span};
use crate::stage2::outputs::printable;
use crate::target::board::Additions;
use crate::target::system::{File, System, glossary, hints};

/// The kernel's LINE_SIZE.
const LONGEST_LINE: usize = 255;
/// A longer run of blank lines is cut to this.
const MOST_BLANK_LINES: usize = 256;

pub struct Line {
    pub span: Span,
    /// Whether it holds more than spaces and comments.
    pub has_code: bool,
}

impl Line {
    /// Free of control characters.
    pub fn text(&self) -> String {
        self.span.text().replace(|char: char| char.is_ascii_control(), " ")
    }

    /// The word that a message starts with, if the line has it just once.
    fn culprit(&self, message: &str) -> Option<Span> {
        let word = message.split(' ').next()?.strip_suffix(':')?;
        let mut start = self.span.bytes().start;
        let mut found = self.span.text().split([' ', '\t']).filter_map(|other| {
            let at = start;
            start += other.len() + 1;
            (other == word).then(|| self.span.source().span(at..at + word.len()))
        });
        found.next().filter(|_| found.next().is_none())
    }
}

#[derive(Default)]
pub struct Script {
    pub lines: Vec<Line>,
    /// The built-in modules that the source asks for, which must be in the ROM.
    pub modules: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    /// The names that it seems to define.
    names: Vec<String>,
}

struct Reader {
    script: Script,
    system: System,
    scanner: Scanner,
    /// The files being read, innermost last.
    open: Vec<File>,
    /// The files that the board is sure to have read.
    included: Vec<File>,
    /// How many of the last lines have been blank.
    blank_lines: usize,
}

impl Script {
    pub fn read(paths: &[PathBuf]) -> Result<Self, Diagnostic> {
        Self::of_files(paths.iter().map(|path| File::read(path)).collect::<Result<_, _>>()?)
    }

    pub fn of_files(files: Vec<File>) -> Result<Self, Diagnostic> {
        let (script, scanner, open, included) = Default::default();
        let mut reader =
            Reader { script, system: System::embedded(), scanner, open, included, blank_lines: 0 };
        files.into_iter().try_for_each(|file| reader.file(file))?;
        Ok(Self { names: reader.scanner.names, ..reader.script })
    }

    /// For an error that the prompt has given in answer to a line, with the advice that a build would give.
    pub fn error_in(&self, line: &Line, message: &str) -> Diagnostic {
        let error =
            Diagnostic::error(printable(message)).at(line.culprit(message).unwrap_or(line.span.clone()));
        let Some(word) = undefined_word(message) else { return error };
        // Which modules the board has is not known here, and few boards have floating point.
        let usual = glossary::entries().iter().filter(|entry| entry.module != Additions::FLOAT_MODULE);
        let system = usual.flat_map(|entry| &entry.names);
        hints::advise(error, word, self.names.iter().chain(system).map(String::as_str))
    }
}

impl Reader {
    fn file(&mut self, file: File) -> Result<(), Diagnostic> {
        let (source, depth) = (file.source.clone(), self.scanner.depth());
        if depth == 0 {
            self.included.push(file.clone());
        }
        self.open.push(file);
        self.script.warnings.extend(source.doubt());
        source.line_ranges().try_for_each(|line| self.line(&source, line))?;
        self.open.pop();
        self.script.warnings.extend(self.scanner.end_file(depth)?);
        Ok(())
    }

    fn line(&mut self, source: &Arc<Source>, line: Range<usize>) -> Result<(), Diagnostic> {
        let mut pieces = self.scanner.scan(source, line.clone());
        let is_plain = pieces.iter().all(|piece| matches!(piece.kind, Kind::Code | Kind::Comment));
        if is_plain && line.len() <= LONGEST_LINE {
            self.push(source.span(line), pieces.iter().any(|piece| matches!(piece.kind, Kind::Code)));
            return Ok(());
        }
        while let Some(end) = pieces.last().map(|piece| piece.bytes.end) {
            self.rebuild(source, pieces)?;
            pieces = if end < line.end { self.scanner.scan(source, end..line.end) } else { Vec::new() };
        }
        Ok(())
    }

    fn push(&mut self, span: Span, has_code: bool) {
        self.blank_lines = if span.text().trim().is_empty() { self.blank_lines + 1 } else { 0 };
        self.script.lines.extend((self.blank_lines <= MOST_BLANK_LINES).then_some(Line { span, has_code }));
    }

    /// Gives each run of code that fits a line of its own.
    fn rebuild(&mut self, source: &Arc<Source>, pieces: Vec<Piece>) -> Result<(), Diagnostic> {
        let mut run: Option<Range<usize>> = None;
        for Piece { kind, bytes } in pieces {
            let is_code = matches!(kind, Kind::Code);
            if let Some(full) = run.take_if(|run| !is_code || bytes.end - run.start > LONGEST_LINE) {
                self.push(source.span(full), true);
            }
            match kind {
                Kind::Code if bytes.len() > LONGEST_LINE => {
                    let message = format!("these {} bytes cannot be typed on one line", bytes.len());
                    let error = Diagnostic::error(message).at(source.span(bytes.start..bytes.start));
                    return Err(error.note(format!("the prompt takes at most {LONGEST_LINE}")));
                }
                Kind::Code => run = Some(run.map_or(bytes.start, |run| run.start)..bytes.end),
                Kind::Comment | Kind::LongComment => {}
                Kind::Include { name, once } => match self.resolve(&name, once) {
                    Ok(Some(file)) => self.file(file)?,
                    Ok(None) => {}
                    // If the board does not skip it, the board refuses it.
                    Err(_) if self.scanner.depth() > 0 => self.push(source.span(bytes), true),
                    Err(error) => return Err(error.at(name)),
                },
            }
        }
        run.into_iter().for_each(|run| self.push(source.span(run), true));
        Ok(())
    }

    /// The file to put in place, if there is one.
    fn resolve(&mut self, name: &Span, once: bool) -> Result<Option<File>, Diagnostic> {
        let file = self.system.resolve(self.open.last(), name.text(), once)?;
        if file.is_built_in() {
            let module = name.text().to_lowercase();
            let is_new = !self.script.modules.contains(&module);
            self.script.modules.extend(is_new.then_some(module));
            return Ok(None);
        }
        if once && self.included.iter().chain(&self.open).any(|other| other.is(&file)) {
            return Ok(None);
        }
        file.check_nesting(self.open.iter())?;
        Ok(Some(file))
    }
}
