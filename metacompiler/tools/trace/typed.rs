//! Words that are defined on the running board: the resident compiler is watched at the labels
//! that stage one uses, which gives each word a name, an extent and source lines.

use std::ops::Range;
use std::rc::Rc;

use super::Program;
use super::transcript::Transcript;
use crate::stage2::debuginfo::{DebugInfo, Line, Place};
use crate::target::machine::probe::Step;
use crate::target::system::word::{HEADER_FLAGS, HEADER_NAME, NAME_LENGTH};

/// No more than this is kept of a string that EVALUATE compiles.
const LONGEST_LINE: u16 = 255;

#[derive(Clone, Copy)]
pub enum Hook {
    Token,
    Opened,
    DoesOpened,
    /// The compiler lays a push that it has held back for an earlier word, and then goes on.
    PushHeld,
    Pushed,
    /// It is about to copy a word's code.
    Copy,
    Closed,
    /// HERE has gone back.
    Forgotten,
    Reset,
}

const HOOKS: [(&str, Hook); 10] = [
    ("host_token", Hook::Token),
    ("host_code_opened", Hook::Opened),
    ("host_does_opened", Hook::DoesOpened),
    ("host_push_held", Hook::PushHeld),
    ("host_pushed", Hook::Pushed),
    ("host_copy", Hook::Copy),
    ("host_definition_closed", Hook::Closed),
    ("host_abandoned", Hook::Forgotten),
    ("host_forgotten", Hook::Forgotten),
    ("reset", Hook::Reset),
];

/// Where the compiler is watched, and its variables.
pub struct Compiler {
    pub hooks: Vec<(u16, Hook)>,
    dp: u16,
    latest: u16,
    is_named: u16,
    code_start: u16,
    held: u16,
    /// The prefix of the word to copy, the offset of the end of that, and the size of a prefix.
    callee: u16,
    copy_end: u16,
    prefix: u16,
    token: u16,
    token_length: u16,
    source_address: u16,
    source_length: u16,
}

impl Compiler {
    pub fn of(info: &DebugInfo) -> Option<Self> {
        info.symbol("host_code_opened").filter(|_| !info.words.is_empty())?;
        Some(Self {
            hooks: HOOKS.iter().filter_map(|&(label, hook)| Some((info.symbol(label)?, hook))).collect(),
            dp: info.symbol("dp")?,
            latest: info.symbol("latest")?,
            is_named: info.symbol("definition_named")?,
            code_start: info.symbol("code_start")?,
            held: info.symbol("held")?,
            callee: info.symbol("callee")?,
            copy_end: info.symbol("tmp2")?,
            prefix: info.symbol("PREFIX")?,
            token: info.symbol("token")?,
            token_length: info.symbol("token_length")?,
            source_address: info.symbol("source_address")?,
            source_length: info.symbol("source_length")?,
        })
    }
}

#[derive(Clone)]
pub struct TypedWord {
    pub name: String,
    pub place: Option<Place>,
    pub code: Range<u16>,
    /// Its start, and that of each part after DOES>.
    pub entries: Vec<u16>,
    pub lines: Vec<Line>,
    /// Each stretch that has been inlined, and where its original is.
    pub copies: Vec<(Range<u16>, u16)>,
    /// How many lines of source there were when it was closed.
    source_end: usize,
}

#[derive(Clone, Default)]
pub struct Typed {
    /// Ascending by address.
    pub words: Vec<Rc<TypedWord>>,
    /// The lines that they were compiled from.
    pub transcript: Transcript,
    pub edition: u64,
    open: Option<TypedWord>,
    /// The word being compiled, and those whose pushes are held back.
    token: Option<Place>,
    held: Vec<Option<Place>>,
}

impl Typed {
    #[inline]
    pub fn word_at(&self, address: u16) -> Option<&TypedWord> {
        self.words.last().filter(|last| address < last.code.end)?;
        let later = self.words.partition_point(|word| word.code.start <= address);
        self.words[..later].last().map(|word| &**word).filter(|word| word.code.contains(&address))
    }

    pub fn word_named(&self, name: &str) -> Option<&TypedWord> {
        self.words.iter().map(|word| &**word).rfind(|word| word.name.eq_ignore_ascii_case(name))
    }

    pub fn is_entry(&self, address: u16) -> bool {
        self.word_at(address).is_some_and(|word| word.entries.contains(&address))
    }

    /// Snapshots share `this` until it changes.
    pub fn serve(this: &mut Rc<Self>, hook: Hook, step: &Step, program: &Program) {
        let Some(at) = &program.compiler else { return };
        if this.open.is_none() && !matches!(hook, Hook::Opened | Hook::Forgotten | Hook::Reset) {
            return;
        }
        let (this, here, prompt) = (Rc::make_mut(this), step.cell(at.dp), program.info.files.len());
        match hook {
            Hook::Opened => {
                this.forget(here);
                let name = if step.byte(at.is_named) == 0 {
                    ":noname".into()
                } else {
                    name_at(step, step.cell(at.latest))
                };
                let (entries, lines) = (vec![here], Vec::new());
                this.token = this.place_of_token(step, at, prompt);
                this.open = Some(TypedWord {
                    name,
                    place: this.token,
                    code: here..here,
                    entries,
                    lines,
                    copies: Vec::new(),
                    source_end: 0,
                });
                this.mark(here, this.token);
            }
            Hook::Token => {
                this.held.resize(step.byte(at.held).into(), this.token);
                this.token = this.place_of_token(step, at, prompt).or(this.token);
                this.mark(here, this.token);
            }
            Hook::PushHeld if this.held.is_empty() => {}
            Hook::PushHeld => {
                let place = this.held.remove(0);
                this.mark(here, place);
            }
            Hook::Pushed => this.mark(here, this.token),
            Hook::Copy => {
                let size = u16::from(step.byte(at.copy_end)).saturating_sub(at.prefix);
                let copy = (here..here.saturating_add(size), step.cell(at.callee).wrapping_add(at.prefix));
                this.open.iter_mut().for_each(|word| word.copies.push(copy.clone()));
            }
            Hook::DoesOpened => {
                this.open.iter_mut().for_each(|word| word.entries.push(step.cell(at.code_start)))
            }
            Hook::Closed => this.close(here),
            Hook::Forgotten => this.forget(here),
            Hook::Reset => this.forget(0),
        }
    }

    fn place_of_token(&mut self, step: &Step, at: &Compiler, file: usize) -> Option<Place> {
        let (start, length) = (step.cell(at.source_address), step.cell(at.source_length).min(LONGEST_LINE));
        let offset = step.cell(at.token).checked_sub(start).filter(|&offset| offset < length)?;
        let line = text(step, start, length).replace(char::is_control, " ");
        let characters = |start, length| text(step, start, length).chars().count();
        let length = characters(step.cell(at.token), step.cell(at.token_length).min(LONGEST_LINE));
        let place = self.transcript.locate(line, characters(start, offset) + 1);
        Some(Place { file: file + place.file, length, ..place })
    }

    /// The code from this address on comes from this place.
    fn mark(&mut self, address: u16, place: Option<Place>) {
        let (Some(word), Some(place)) = (&mut self.open, place) else { return };
        word.lines.truncate(word.lines.partition_point(|line| line.address < address));
        if word.lines.last().is_none_or(|last| last.place != place) {
            word.lines.push(Line { address, size: 0, place, inlined: None });
        }
    }

    fn close(&mut self, here: u16) {
        let Some(mut word) = self.open.take() else { return };
        word.lines.retain(|line| line.address < here);
        let mut end = here;
        for line in word.lines.iter_mut().rev() {
            line.size = std::mem::replace(&mut end, line.address) - line.address;
        }
        (word.code.end, word.source_end) = (here, self.transcript.prompt.len());
        self.words.push(Rc::new(word));
        self.edition += 1;
    }

    fn forget(&mut self, here: u16) {
        let kept = self.words.partition_point(|word| word.code.start < here);
        self.edition += u64::from(kept < self.words.len());
        self.words.truncate(kept);
        self.transcript.prompt.truncate(self.words.last().map_or(0, |word| word.source_end));
        self.open = None;
        self.held.clear();
    }
}

fn name_at(step: &Step, header: u16) -> String {
    let length = step.byte(header.wrapping_add(HEADER_FLAGS)) & NAME_LENGTH;
    text(step, header.wrapping_add(HEADER_NAME), length.into())
}

fn text(step: &Step, start: u16, length: u16) -> String {
    let bytes: Vec<_> = (0..length).map(|offset| step.byte(start.wrapping_add(offset))).collect();
    String::from_utf8_lossy(&bytes).into()
}
