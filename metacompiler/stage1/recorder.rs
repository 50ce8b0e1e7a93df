//! Watches the resident compiler, and keeps a [`Record`] of the definition that it is compiling.

use super::Host;
use super::hooks::{Resume, Served};
use super::spaces::Space;
use crate::stage2::optimizer::record::{Label, Record, Step, Xt};

/// The target that a forward jump has until THEN resolves it.
const UNRESOLVED: u16 = u16::MAX;

#[derive(Clone, Default)]
pub struct Recording {
    /// Where the code begins.
    pub xt: Xt,
    record: Record,
    /// The address and the step of each label, by its number.
    labels: Vec<(u16, usize)>,
    /// The step of each forward jump, and its target cell once that is known.
    forward: Vec<(usize, Option<u16>)>,
    /// The bytes that the last step, a string, still lacks.
    text_left: usize,
}

impl Host<'_> {
    pub(super) fn start_recording(&mut self, after_does: bool) -> Served {
        let name = self.dictionary.entries().last().map_or("", |entry| entry.title()).to_owned();
        let record = Record { name, after_does, system: self.in_system_file(), ..Record::default() };
        self.recording =
            Some(Recording { xt: Xt(self.target.cell(self.at.code_start)), record, ..Recording::default() });
        Ok(Resume::Proceed)
    }

    /// The recording, brought up to date before the compiler does anything more.
    fn recording(&mut self) -> Option<&mut Recording> {
        let here = self.here(Space::Rom);
        let recording = self.recording.as_mut()?;
        if let Some((_, cell @ None)) = recording.forward.last_mut() {
            *cell = Some(here.wrapping_sub(2));
        }
        Some(recording)
    }

    pub(super) fn record(&mut self, step: Step) -> Served {
        let span = self.token();
        self.recording()
            .into_iter()
            .for_each(|recording| recording.record.steps.push((step.clone(), span.clone())));
        Ok(Resume::Proceed)
    }

    pub(super) fn record_unaccounted(&mut self) -> Served {
        self.recording().into_iter().for_each(|recording| recording.record.unaccounted = true);
        Ok(Resume::Proceed)
    }

    pub(super) fn record_label(&mut self) -> Served {
        let here = self.here(Space::Rom);
        let Some(recording) = self.recording() else { return Ok(Resume::Proceed) };
        recording.labels.push((here, recording.record.steps.len()));
        let label = Label(recording.labels.len() as u32 - 1);
        self.record(Step::Label(label))
    }

    /// Called before a label's flush, which would hide where the last jump ended.
    pub(super) fn record_nothing(&mut self) -> Served {
        self.recording();
        Ok(Resume::Proceed)
    }

    pub(super) fn record_jump(&mut self, step: fn(Label) -> Step) -> Served {
        let (target, span) = (self.target.pick(0), self.token());
        let Some(recording) = self.recording() else { return Ok(Resume::Proceed) };
        let label = recording.labels.iter().rposition(|&(address, _)| address == target);
        if target == UNRESOLVED {
            recording.forward.push((recording.record.steps.len(), None));
        } else if label.is_none() {
            recording.record.unaccounted = true;
        }
        recording.record.steps.push((step(Label(label.unwrap_or(0) as u32)), span));
        Ok(Resume::Proceed)
    }

    /// The only bytes that the compiler's helpers lay themselves are those of strings.
    pub(super) fn record_byte(&mut self) -> Served {
        let (byte, inline_string) = (self.target.pick(0) as u8, self.library.inline_string);
        let Some(recording) = self.recording() else { return Ok(Resume::Proceed) };
        match recording.record.steps.last_mut() {
            Some((step, _)) if *step == Step::Call(inline_string) => {
                (*step, recording.text_left) = (Step::Text(Vec::new()), byte.into());
            }
            Some((Step::Text(text), _)) if recording.text_left > 0 => {
                text.push(byte);
                recording.text_left -= 1;
            }
            _ => recording.record.unaccounted = true,
        }
        Ok(Resume::Proceed)
    }

    /// Ends the recording, now that every jump has its target.
    pub(super) fn take_record(&mut self) -> Option<(Xt, Record)> {
        self.recording();
        let Recording { xt, mut record, labels, forward, .. } = self.recording.take()?;
        for (step, cell) in forward {
            let target = cell.map(|cell| self.target.cell(cell));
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
        record.checked = self.target.cell(self.at.uf_strip) == 0;
        Some((xt, record))
    }
}
