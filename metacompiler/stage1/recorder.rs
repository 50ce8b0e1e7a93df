//! Watches the resident compiler, and keeps a [`Record`] of the definition that it is compiling,
//! with the place in the source that each stretch of its code comes from.

use super::machine::{Byte, Cell, Machine};
use super::program::{Inlined, Label, Mark, Part, Place, Record, Step, Xt};

/// The target that a forward jump has until THEN resolves it.
const UNRESOLVED: u16 = u16::MAX;

/// Where the compiler is: HERE in the definition's code, and the word in the source.
#[derive(Clone, Copy)]
pub struct Spot {
    pub here: Cell,
    pub offset: u16,
    pub place: Option<Place>,
}

#[derive(Clone, Default)]
struct Recording {
    offset: u16,
    record: Record,
    /// The address and the step of each label, by its number.
    labels: Vec<(u16, usize)>,
    /// The step of each forward jump, and its target cell once that is known.
    forward: Vec<(usize, Option<Cell>)>,
    /// The bytes that the last step, a string, still lacks.
    text_left: usize,
}

#[derive(Clone, Default)]
pub struct Recorder {
    recording: Option<Recording>,
    marks: Vec<Mark>,
    /// The word that made each push that the compiler holds back, oldest first.
    held: Vec<Option<Place>>,
    /// The kernel word that pushes the counted string after its call.
    inline_string: Xt,
}

impl Recorder {
    pub fn new(inline_string: Xt) -> Self {
        Self { inline_string, ..Self::default() }
    }

    /// Begins on a definition's code, or on the part after DOES>.
    pub fn begin(&mut self, offset: u16, system: bool) {
        let record = Record { after_does: offset > 0, system, ..Record::default() };
        // The part after DOES> begins with a call that has been laid already.
        self.recording = Some(Recording { offset: offset.saturating_sub(3), record, ..Recording::default() });
    }

    /// The recording, brought up to date before the compiler does anything more.
    fn recording(&mut self, spot: Spot) -> Option<&mut Recording> {
        let recording = self.recording.as_mut()?;
        if let Some((_, cell @ None)) = recording.forward.last_mut() {
            *cell = Some(spot.here.plus(2u16.wrapping_neg()));
        }
        Some(recording)
    }

    /// Called before a label's flush, which would hide where the last jump ended.
    pub fn catch_up(&mut self, spot: Spot) {
        self.recording(spot);
    }

    pub fn record(&mut self, spot: Spot, step: Step) {
        if let Some(recording) = self.recording(spot) {
            recording.record.steps.push((step, spot.place));
        }
    }

    pub fn record_unaccounted(&mut self, spot: Spot) {
        self.recording(spot).into_iter().for_each(|recording| recording.record.unaccounted = true);
    }

    pub fn record_label(&mut self, spot: Spot) {
        let Some(recording) = self.recording(spot) else { return };
        recording.labels.push((spot.here.value, recording.record.steps.len()));
        let label = Label(recording.labels.len() as u32 - 1);
        self.record(spot, Step::Label(label));
    }

    pub fn record_jump(&mut self, spot: Spot, step: fn(Label) -> Step, target: u16) {
        let Some(recording) = self.recording(spot) else { return };
        let label = recording.labels.iter().rposition(|&(address, _)| address == target);
        if target == UNRESOLVED {
            recording.forward.push((recording.record.steps.len(), None));
        } else if label.is_none() {
            recording.record.unaccounted = true;
        }
        recording.record.steps.push((step(Label(label.unwrap_or(0) as u32)), spot.place));
    }

    /// The only bytes that the compiler's helpers lay themselves are those of strings.
    pub fn record_byte(&mut self, spot: Spot, byte: Byte) {
        let inline_string = self.inline_string;
        let Some(recording) = self.recording(spot) else { return };
        // A record cannot say that a string holds an address.
        recording.record.unaccounted |= !byte.tag.is_plain();
        match recording.record.steps.last_mut() {
            Some((step, _)) if *step == Step::Call(inline_string) => {
                (*step, recording.text_left) = (Step::Text(Vec::new()), byte.value.into());
            }
            Some((Step::Text(text), _)) if recording.text_left > 0 => {
                text.push(byte.value);
                recording.text_left -= 1;
            }
            _ => recording.record.unaccounted = true,
        }
    }

    /// Ends the recording, now that every jump has its target.
    pub fn take_part(&mut self, spot: Spot, machine: &mut Machine) -> Option<Part> {
        self.recording(spot);
        let Recording { offset, mut record, labels, forward, .. } = self.recording.take()?;
        for (step, cell) in forward {
            let target = cell.and_then(|cell| machine.read(cell, 2).try_into().ok()).map(u16::from_le_bytes);
            let later = labels.partition_point(|&(_, at)| at < step);
            let found = later + labels[later..].partition_point(|&(address, _)| Some(address) < target);
            match (labels.get(found), &mut record.steps[step].0) {
                (Some(&(address, _)), Step::Jump(label) | Step::JumpIfZero(label))
                    if Some(address) == target =>
                {
                    *label = Label(found as u32);
                }
                _ => record.unaccounted = true,
            }
        }
        record.checked = machine.cell(machine.at.uf_strip).value == 0;
        Some(Part { offset, record })
    }

    /// Ends the definition, and gives its marks.
    pub fn finish(&mut self) -> Vec<Mark> {
        self.recording = None;
        std::mem::take(&mut self.marks)
    }

    /// Makes this the last mark of the open definition.
    fn mark(&mut self, mark: Mark) {
        self.marks.truncate(self.marks.partition_point(|older| older.offset < mark.offset));
        self.marks.push(mark);
    }

    pub fn mark_here(&mut self, Spot { offset, place, .. }: Spot) {
        self.mark(Mark { offset, place, inlined: None });
    }

    /// The interpreter has gone on from the word at `previous`, and the compiler holds this many pushes.
    pub fn mark_token(&mut self, spot: Spot, previous: Option<Place>, held: u8) {
        self.held.resize(held.into(), previous);
        self.mark_here(spot);
    }

    /// The compiler is about to lay the oldest push that it has held back, for an earlier word.
    pub fn mark_held_push(&mut self, spot: Spot) {
        if !self.held.is_empty() {
            let place = self.held.remove(0);
            self.mark_here(Spot { place, ..spot });
        }
    }

    /// The compiler is about to copy `size` bytes of a word that has these marks.
    pub fn mark_copy(&mut self, spot: Spot, (callee, size): (Xt, u16), marks: &[Mark]) {
        for mark in marks {
            let offset = spot.offset.saturating_add(mark.offset.saturating_sub(callee.offset).min(size));
            let word = mark.inlined.map_or(callee, |inner| inner.word);
            self.mark(Mark { offset, place: mark.place, inlined: Some(Inlined { word, call: spot.place }) });
        }
        self.mark_here(Spot { offset: spot.offset.saturating_add(size), ..spot });
    }
}
