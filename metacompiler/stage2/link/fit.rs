//! Chooses each word's form: what was asked for if that fits, with any spare ROM spent on speed.

use std::cell::{LazyCell, OnceCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::stage1::program::{Id, Optimize, Word, Xt};
use crate::stage2::code::{Codes, Form, Order};
use crate::stage2::layout::{Layout, Overflow, Setting};
use crate::target::board::Mark;

/// The tries at spending spare ROM, and how many times its resident size a word is expected to take then.
const LAVISH_TRIES: usize = 3;
pub(super) const LAVISH_GROWTH: u32 = 4;
/// A word of the system's with no more resident code than this stays native, since the prompt copies it.
const COPIED_AT_PROMPT: u16 = 12;
pub(super) type Forms = BTreeMap<Id, Form>;
pub(super) type Attempt<'a> = Result<Layout<'a>, Box<Overflow<'a>>>;

/// Holds the code that layouts borrow.
#[derive(Default)]
pub struct Store([OnceCell<Rc<Codes>>; 10 + LAVISH_TRIES]);

pub struct Fitter<'a> {
    pub(super) setting: Setting<'a>,
    store: &'a Store,
    make: &'a dyn Fn(Order) -> Rc<Codes>,
    /// Each word whose code may be replaced, and its last part.
    pub(super) words: Vec<(&'a Word, Xt)>,
    /// The ROM that any but the smallest mix of forms must leave free: at first, room to name the board.
    margin: u32,
}

pub struct Fitted<'a> {
    pub layout: Layout<'a>,
    /// The words that do not have the form that was asked for, for want of room.
    pub demoted: BTreeSet<Id>,
}

impl<'a> Fitter<'a> {
    pub fn new(setting: Setting<'a>, store: &'a Store, make: &'a dyn Fn(Order) -> Rc<Codes>) -> Self {
        let Setting { program, reach, .. } = setting;
        // A marker erases its own code, so it must end in a jump, as the resident code does.
        let words = program
            .words
            .iter()
            .filter(|word| reach.has(word.code) && !word.is_marker && !reach.pinned.contains(&word.code));
        let words = words.filter_map(|word| Some((word, word.code.at(word.parts.last()?.offset)))).collect();
        Self { setting, store, make, words, margin: if setting.board.is_loaded() { 0 } else { Mark::SIZE } }
    }

    pub fn leaving(self, bytes: u32) -> Self {
        Self { margin: self.margin + bytes, ..self }
    }

    /// What a word's file and the build ask for, if the build asks for `level`. The system's words
    /// are small, unless they are marked otherwise or the user's code leads to them.
    fn wish(&self, word: &Word, level: Optimize) -> Form {
        let is_users_choice = !word.system && word.level != self.setting.program.optimize;
        match if word.system || is_users_choice { word.level } else { level } {
            _ if word.system && level == Optimize::Size => Form::Small,
            Optimize::Size
                if word.system && level == Optimize::Speed && self.setting.heat.is_used(word.code) =>
            {
                Form::Fast
            }
            // Such a word is resident for the sake of the compiler on the board.
            Optimize::None if word.system && level == Optimize::Speed && self.setting.program.strip => {
                Form::Fast
            }
            Optimize::None => Form::Resident,
            Optimize::Speed => Form::Fast,
            Optimize::Size => Form::Small,
        }
    }

    pub(super) fn forms(&self, form: impl Fn(&Word) -> Form) -> Forms {
        self.words.iter().map(|(word, _)| (word.code, form(word))).collect()
    }

    pub(super) fn lay_out(&self, codes: &'a Codes, forms: &Forms) -> Attempt<'a> {
        let layout =
            Layout::new(self.setting, codes, &|id| forms.get(&id).copied().unwrap_or(Form::Resident))?;
        match self.margin.saturating_sub(layout.slack()) {
            lack @ 1.. if forms.values().any(|&form| form != Form::Small) => Err(layout.short_by(lack)),
            _ => Ok(layout),
        }
    }

    pub(super) fn codes(&self, order: Order) -> &'a Codes {
        let slot = self.store.0.iter().find(|slot| slot.get().is_none());
        slot.expect("the store has a place for each try").get_or_init(|| (self.make)(order))
    }

    /// With code made in these forms alone.
    pub(super) fn lay_out_only(&self, forms: &Forms, lavish: BTreeSet<Xt>) -> Attempt<'a> {
        let wanted = self.words.iter().map(|(word, xt)| (*xt, BTreeSet::from([forms[&word.code]]))).collect();
        self.lay_out(self.codes(Order { forms: wanted, lavish }), forms)
    }

    /// In a small program, native code may be shorter than threaded code and its inner interpreter.
    fn native_layouts(&self) -> Vec<Attempt<'a>> {
        let lean = |word: &Word| match self.wish(word, Optimize::Speed) {
            Form::Fast => Form::Lean,
            form => form,
        };
        let choices = [BTreeSet::new(), self.words.iter().map(|(_, xt)| *xt).collect()].into_iter();
        choices
            .filter(|_| self.setting.program.strip)
            .map(|lavish| self.lay_out_only(&self.forms(lean), lavish))
            .collect()
    }

    /// What a level asks for. If that leaves room, the words that seem to run longest get some of it.
    fn as_asked(&self, level: Optimize) -> Attempt<'a> {
        let (mut wishes, heat) = (self.forms(|word| self.wish(word, level)), self.setting.heat);
        let mut plain = self.lay_out_only(&wishes, BTreeSet::new())?;
        let mut hot: Vec<_> = self
            .words
            .iter()
            .filter(|(word, _)| wishes[&word.code] == Form::Fast && heat.is_used(word.code))
            .collect();
        hot.sort_by(|(one, _), (other, _)| {
            heat.with_callees(other.code).total_cmp(&heat.with_callees(one.code))
        });
        let growth = |word: &Word| u32::from(word.size) * LAVISH_GROWTH;
        let all: BTreeSet<Xt> = hot.iter().map(|(_, xt)| *xt).collect();
        let is_likely = hot.iter().map(|(word, _)| growth(word)).sum::<u32>() <= plain.slack();
        if hot.is_empty() {
            return Ok(plain);
        } else if let Some(Ok(layout)) = is_likely.then(|| self.lay_out_only(&wishes, all)) {
            return Ok(layout);
        }
        // The program's hot words come before those of the system's that only the prompt may use.
        let is_idle = |word: &Word| word.system && word.size > COPIED_AT_PROMPT && !heat.is_used(word.code);
        let idle = self.words.iter().filter(|(word, _)| is_idle(word) && wishes[&word.code] == Form::Fast);
        let idle: Vec<Id> = idle.map(|(word, _)| word.code).collect();
        let mut room = plain.slack() / if is_likely { 2 } else { 1 };
        if !idle.is_empty() && hot.iter().any(|(word, _)| heat.is_hot(word.code)) {
            let mut fewer = wishes.clone();
            fewer.extend(idle.into_iter().map(|id| (id, Form::Small)));
            if let Ok(layout) = self.lay_out_only(&fewer, BTreeSet::new()) {
                (room, wishes, plain) = (layout.slack(), fewer, layout);
            }
        }
        for _ in 0..LAVISH_TRIES {
            let mut left = room;
            hot.retain(|(word, _)| left.checked_sub(growth(word)).inspect(|&rest| left = rest).is_some());
            if hot.is_empty() {
                break;
            } else if let Ok(layout) = self.lay_out_only(&wishes, hot.iter().map(|(_, xt)| *xt).collect()) {
                return Ok(layout);
            }
            room = (room - left) / 2;
        }
        Ok(plain)
    }

    /// Only if nothing need be given up for it.
    pub fn fit_with_ease(&self) -> Option<Fitted<'a>> {
        let layout = (!self.seems_too_large()).then(|| self.as_asked(self.setting.program.optimize))?.ok()?;
        Some(Fitted { layout, demoted: BTreeSet::new() })
    }

    pub fn fit(&self) -> Result<Fitted<'a>, Box<Overflow<'a>>> {
        let (level, strip) = (self.setting.program.optimize, self.setting.program.strip);
        let wishes = self.forms(|word| self.wish(word, level));
        if level == Optimize::Size {
            let small = self.lay_out_only(&wishes, BTreeSet::new());
            let native =
                strip.then(|| self.native_layouts().into_iter().chain([self.as_asked(Optimize::Speed)]));
            let attempts = [small].into_iter().chain(native.into_iter().flatten());
            return match smallest(attempts.collect()) {
                Ok(layout) => Ok(Self::fitted(layout, &wishes, false)),
                Err(overflow) => {
                    let attempts = vec![self.demote(&wishes, self.all_forms(&wishes)), Err(overflow)];
                    Ok(Self::fitted(smallest(attempts)?, &wishes, true))
                }
            };
        }
        // Code in every form is needed anyway for what is far too large, and shows whether it is.
        let all = LazyCell::new(|| self.all_forms(&wishes));
        let is_far_over = |overflow: Box<Overflow>| overflow.shortage.lack() > self.room() / 2;
        let is_hopeless = self.seems_too_large() && self.lay_out(*all, &wishes).is_err_and(is_far_over);
        let overflow = match (!is_hopeless).then(|| self.as_asked(level)) {
            Some(Ok(layout)) => return Ok(Self::fitted(layout, &wishes, false)),
            attempt => attempt,
        };
        let layout = self.demote(&wishes, *all).or_else(|small| {
            smallest([Err(small)].into_iter().chain(overflow).chain(self.native_layouts()).collect())
        })?;
        Ok(Self::fitted(layout, &wishes, true))
    }

    fn room(&self) -> u32 {
        self.setting.frame.free.total_from(0)
    }

    /// Whether the user's resident code alone would more than fill the ROM.
    fn seems_too_large(&self) -> bool {
        self.words.iter().filter(|(word, _)| !word.system).map(|(word, _)| u32::from(word.size)).sum::<u32>()
            > self.room()
    }

    fn fitted(layout: Layout<'a>, wishes: &Forms, is_short: bool) -> Fitted<'a> {
        let is_demoted =
            |id: &Id, form: Form| wishes.get(id).is_some_and(|&wish| form > wish && wish != Form::Small);
        let demoted = layout
            .selection
            .choices
            .iter()
            .filter(|choice| is_short && is_demoted(&choice.item.id, choice.form));
        Fitted { demoted: demoted.map(|choice| choice.item.id).collect(), layout }
    }
}

/// The layout that takes least room, or else the overflow that lacks least. There is at least one.
fn smallest(attempts: Vec<Attempt>) -> Attempt {
    let rank = |attempt: &Attempt| match attempt {
        Ok(layout) => -i64::from(layout.rom_start + layout.rom_free) - (1 << 32),
        Err(overflow) => i64::from(overflow.shortage.unplaced) - i64::from(overflow.shortage.free),
    };
    attempts.into_iter().min_by_key(rank).expect("something has been tried")
}
