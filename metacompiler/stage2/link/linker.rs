//! The steps of a link, in order.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::fit::{Fitted, Fitter, Store};
use super::proof::Kept;
use super::{plan, report};
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Extras, Id, Plan, Program};
use crate::stage2::code::{Codes, Heat, Order, Prepared, Privacy};
use crate::stage2::layout::Setting;
use crate::stage2::optimizer::library::Library;
use crate::stage2::optimizer::{Memo, Runtime};
use crate::stage2::place::{Fixed, Frame};
use crate::stage2::reach::Reach;
use crate::stage2::write::{self, Explain, Linked};
use crate::target::board::Board;

/// Code that has been given an address may need more room than was set aside, this many times.
const RESERVATIONS: usize = 8;

/// A few choices depend on addresses, and now and then one leads to addresses that call for the other. Where
/// the links go on and on, everything is moved by a few bytes, and a little more ROM is left free.
const LINKS_PER_NUDGE: u16 = 4;
const NUDGE: u32 = 7;

pub struct Outcome {
    /// The image, if the source saw each thing where it lies in that.
    pub linked: Option<Linked>,
    /// For the next reading.
    pub plan: Plan,
    pub kept: Kept,
}

pub enum Refused {
    /// The program cannot be stripped, for this reason.
    CannotStrip(String),
    Diagnosed(Diagnostic),
}

impl Refused {
    pub fn diagnose(self) -> Diagnostic {
        match self {
            Self::CannotStrip(why) => Diagnostic::error("the program cannot be stripped").note(why),
            Self::Diagnosed(diagnostic) => diagnostic,
        }
    }
}

impl From<Diagnostic> for Refused {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Diagnosed(diagnostic)
    }
}

/// Links one reading after another of the same source. Code is made once, unless a number in it changes.
#[derive(Default)]
pub struct Linker {
    explain: Option<Explain>,
    links: u16,
    extras: Extras,
    /// The definitions that have been found to need checks.
    checked: BTreeSet<Id>,
    made: RefCell<Vec<(Library, Order, Rc<Codes>)>>,
}

impl Linker {
    pub fn new(explain: Option<Explain>) -> Self {
        Self { explain, ..Self::default() }
    }

    /// Takes from the program the extras that there is no room for.
    pub fn link(&mut self, program: &mut Program, board: &Board) -> Result<Outcome, Refused> {
        self.links += 1;
        loop {
            program.keep_only(self.extras);
            match (self.link_whole(program, board)?, program.fewer_extras()) {
                (Ok(outcome), _) => {
                    self.checked.clone_from(&outcome.plan.checked);
                    return Ok(outcome);
                }
                (Err(_), Some(fewer)) => self.extras = fewer,
                (Err(full), None) => return Err(full.into()),
            }
        }
    }

    /// The inner error is that it does not fit.
    fn link_whole(&self, program: &Program, board: &Board) -> Result<Result<Outcome, Diagnostic>, Refused> {
        let reach = Reach::of(program);
        if let Some(why) = program.strip.then(|| reach.need_of_dictionary(program)).flatten() {
            return Err(Refused::CannotStrip(why));
        }
        let heat = Heat::of(program, &reach);
        let privacy = Privacy::of(program, &reach, &heat);
        let mut reserved = Fixed::at_least(program, &reach);
        let nudge = u32::from(self.links / LINKS_PER_NUDGE).saturating_sub(1) * NUDGE;
        for _ in 0..RESERVATIONS {
            let frame = Frame::new(program, board, &reach, (&reserved, &privacy.moved), nudge)?;
            let frame = match frame {
                Ok(frame) => frame,
                Err(shortage) => return Ok(Err(report::ram_full(program, board, &reach, &shortage))),
            };
            let prepared = Prepared::of(program, &reach, &frame.addresses, (&privacy, &heat));
            let near = program.symbol("near_variables").unwrap_or_default();
            let near =
                frame.addresses.get(&near.item).map_or(near.offset, |start| start.wrapping_add(near.offset));
            let runtime = Runtime::new(
                board,
                program,
                (near, privacy.storage(program, &frame.addresses)),
                (reach.has_handlers(program), self.explain == Some(Explain::Ir)),
            )?;
            let setting =
                Setting { program, board, reach: &reach, frame: &frame, prepared: &prepared, heat: &heat };
            let (store, memo) = (Store::default(), Memo::default());
            let make = |order| self.make(&prepared.library, (&runtime, &memo), order);
            let fitter = Fitter::new(setting, &store, &make).leaving(nudge);
            let fitted = match program.extras {
                Extras::All => {
                    fitter.fit_with_ease().ok_or_else(|| Diagnostic::error("there is no room for the extras"))
                }
                _ => fitter.fit().map_err(|overflow| report::rom_full(setting, &overflow)),
            };
            let Fitted { layout, demoted } = match fitted {
                Ok(fitted) => fitted,
                Err(full) => return Ok(Err(full)),
            };
            if Fixed::widen(&mut reserved, &Fixed::among(program, &layout.selection.choices, &reach.ties)) {
                continue;
            }
            if let Some(name) = layout.selection.stranded(program, &prepared) {
                return Err(Diagnostic::error(format!("the optimiser has a fault; please report it: `{name}` uses a variable that has been moved")).into());
            }
            let mut linked = plan::is_settled(&layout)
                .then(|| write::write(&layout, &demoted, self.explain))
                .transpose()?;
            let lacks_checks = |id: &&Id| {
                let parts = program.word(**id).map_or(&[][..], |word| &word.parts);
                !self.checked.contains(id) && parts.iter().any(|part| !part.record.checked)
            };
            let unchecked: Vec<Id> =
                linked.iter().flat_map(|linked| &linked.unsure).filter(lacks_checks).copied().collect();
            linked.take_if(|_| !unchecked.is_empty());
            let checked = self.checked.iter().copied().chain(unchecked).collect();
            return Ok(Ok(Outcome {
                linked: linked.map(|linked| Linked { remark: report::remark(&layout, &demoted), ..linked }),
                plan: Plan { checked, ..plan::plan(&layout, self.links) },
                kept: Kept {
                    items: reach.keepers.keys().copied().collect(),
                    moved: privacy.moved.keys().copied().collect(),
                },
            }));
        }
        Err(Diagnostic::error("the code that has been given an address does not settle at one size").into())
    }

    fn make(&self, library: &Library, (runtime, memo): (&Runtime, &Memo), order: Order) -> Rc<Codes> {
        let mut made = self.made.borrow_mut();
        made.retain(|(own, _, codes)| own == library && codes.runtime == *runtime);
        if let Some((_, _, codes)) = made.iter().find(|(_, own, _)| *own == order) {
            return codes.clone();
        }
        let codes = Rc::new(Codes::make(library.clone(), (runtime.clone(), memo), &order));
        made.push((library.clone(), order, codes.clone()));
        codes
    }
}
