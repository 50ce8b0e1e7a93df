//! Linking more source onto an image that is in a chip already: a program that begins as that image's did
//! in, the bytes to put in the board's RAM out.
//!
//! What the image has stays where it is. The new code comes first in free RAM, with copies of what the
//! image has left out. The new data follows, and then the headers, so that FORGET can free nothing in use.

mod patches;
mod standing;

use std::collections::{BTreeMap, BTreeSet};

pub use standing::Standing;

use super::code::{Codes, Form, Heat, Order, Prepared, Privacy, Selection};
use super::layout::{Layout, Setting};
use super::link::{is_settled, plan};
use super::object::{BootTable, Chunk};
use super::optimizer::{Memo, Runtime};
use super::place::{Frame, place_code};
use super::reach::Reach;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Id, Optimize, Plan, Program};
use crate::target::board::Board;

pub struct Overlay {
    /// In the order in which to store them. The last make the new words known.
    pub chunks: Vec<Chunk>,
    /// The RAM that it takes, and what is left.
    pub used: u32,
    pub free: u32,
}

pub struct OverlayLinker<'a> {
    image: &'a Program,
    standing: &'a Standing,
    board: &'a Board,
    links: u16,
    /// The bytes that are set aside for code. They only ever grow, so that the data settles.
    room: u32,
}

impl<'a> OverlayLinker<'a> {
    pub fn new(image: &'a Program, standing: &'a Standing, board: &'a Board) -> Self {
        Self { image, standing, board, links: 0, room: 0 }
    }

    /// The overlay if the source saw each thing where it is to lie, and else a plan for reading it again.
    pub fn link(&mut self, program: &mut Program) -> Result<Result<Overlay, Plan>, Diagnostic> {
        self.links += 1;
        let first_new = self.standing.first_new(self.image, program)?;
        program.keep_headers_of(self.image, first_new);
        let (program, board, standing) = (&*program, self.board, self.standing);
        let reach = Reach::beside(program, standing.addresses_before(first_new));
        let (heat, privacy) = (Heat::of(program, &reach), Privacy::default());
        loop {
            let frame =
                Frame::beside((program, &reach), (first_new, &standing.headers), (&standing.ram, self.room))?;
            let mut prepared = Prepared::of(program, &reach, &frame.addresses, (&privacy, &heat));
            standing.describe(&reach, &mut prepared.library);
            let forms = forms(program, &reach);
            let wanted =
                |(&id, &form)| Some((Id::at(id, program.word(id)?.parts.last()?.offset), [form].into()));
            let order = Order { forms: forms.iter().filter_map(wanted).collect(), lavish: BTreeSet::new() };
            let storage = privacy.storage(program, &frame.addresses);
            let runtime = Runtime::new(board, program, (0, storage), (reach.has_handlers(program), false))?;
            let codes = Codes::make(prepared.library.clone(), (runtime, &Memo::default()), &order);
            let form_of = |id| forms.get(&id).copied().unwrap_or(Form::Resident);
            let selection = Selection::new((program, &reach, &prepared), &codes, &form_of, &BTreeSet::new());
            let no_table = BootTable::new(&[]);
            let places = match place_code(
                (program, &reach.ties),
                (&frame, &frame.free),
                &selection.choices,
                &no_table,
            ) {
                Ok(places) => places,
                Err(shortage) => {
                    self.room += shortage.lack().max(SPARE) + SPARE;
                    continue;
                }
            };
            let layout = Layout {
                setting: Setting {
                    program,
                    board,
                    reach: &reach,
                    frame: &frame,
                    prepared: &prepared,
                    heat: &heat,
                },
                codes: &codes,
                selection,
                addresses: frame.addresses.clone().into_iter().chain(places.addresses).collect(),
                rom_start: board.rom.start.into(),
                heap_end: standing.heap_end,
                boot: Vec::new(),
                rom_free: 0,
            };
            if !is_settled(&layout) {
                let mut plan = plan(&layout, self.links);
                plan.replaced.extend(standing.replaced.iter().filter(|&id| reach.outside.contains_key(id)));
                return Ok(Err(plan));
            }
            let chunks = patches::all(&layout, (self.image, standing), first_new)?;
            let (used, free) = (frame.ram.here - standing.ram.start, standing.ram.end - frame.ram.here);
            return Ok(Ok(Overlay { chunks, used, free }));
        }
    }
}

/// More room for code than seems needed, since its size depends a little on where the data lies.
const SPARE: u32 = 8;

/// Nothing is threaded, since the table of tokens is the image's.
fn forms(program: &Program, reach: &Reach) -> BTreeMap<Id, Form> {
    let is_made = |id: &Id| reach.has(*id) && !reach.outside.contains_key(id) && !reach.pinned.contains(id);
    let words =
        program.words.iter().filter(|word| is_made(&word.code) && !word.is_marker && !word.parts.is_empty());
    let form = |level, is_systems: bool| match level {
        Optimize::None if !is_systems => Form::Resident,
        Optimize::Speed => Form::Fast,
        _ => Form::Lean,
    };
    words.map(|word| (word.code, form(word.level, word.system))).collect()
}
