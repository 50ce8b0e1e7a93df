//! Finds the fastest mix of forms that fits, where what was asked for does not.
//!
//! Room is taken back a step at a time, beginning with the steps that lose least time for each byte.

use std::collections::{BTreeMap, BTreeSet};

use super::fit::{Attempt, Fitter, Forms, LAVISH_GROWTH};
use crate::stage1::program::{Id, Word, Xt};
use crate::stage2::code::{Codes, Form, Order};
use crate::stage2::layout::Layout;

/// How much longer a word takes, as a share of its time, with less inlining and as threaded code.
const LOSS_IF_LEAN: f64 = 0.5;
const LOSS_IF_SMALL: f64 = 12.0;
/// The tries that go by the bytes that each step saves, before the search falls back on halving.
const ESTIMATES: usize = 8;
/// The share of all the time that makes a word one of the hottest, and that being lavish is taken to save it.
const LARGE_SHARE: f64 = 0.1;
const TABLES: u32 = 2048;
/// The words that are tried for a faster form again, once a mix that fits has been found.
const SECOND_CHANCES: usize = 4;

impl<'a> Fitter<'a> {
    /// Code for each word as wished, and in each smaller form.
    pub(super) fn all_forms(&self, wishes: &Forms) -> &'a Codes {
        let all = |wish: Form| {
            BTreeSet::from([wish, if wish == Form::Fast { Form::Lean } else { wish }, Form::Small])
        };
        let forms = self.words.iter().map(|(word, xt)| (*xt, all(wishes[&word.code]))).collect();
        self.codes(Order { forms, ..Order::default() })
    }

    pub(super) fn demote(&self, wishes: &Forms, codes: &'a Codes) -> Attempt<'a> {
        let mut lack = match self.lay_out(codes, wishes) {
            Ok(layout) => return Ok(layout),
            Err(overflow) => overflow.shortage.lack(),
        };
        let mut best = self.lay_out(codes, &self.forms(|_| Form::Small))?;
        let steps = self.steps(&best, wishes);
        let after = |steps: &[Step]| {
            let mut forms = wishes.clone();
            steps
                .iter()
                .for_each(|step| _ = forms.entry(step.word).and_modify(|form| *form = step.form.max(*form)));
            forms
        };
        let (mut too_few, mut enough) = (0, steps.len() + 1);
        for tries in 0.. {
            if too_few + 1 == enough {
                break;
            }
            let count = match tries {
                ..ESTIMATES => too_few + estimate(&steps[too_few..enough - 1], lack, best.slack()),
                _ => too_few.midpoint(enough),
            };
            match self.lay_out(codes, &after(&steps[..count])) {
                Ok(layout) => (best, enough) = (layout, count),
                Err(overflow) => (too_few, lack) = (count, overflow.shortage.lack()),
            }
        }
        if let Some(layout) = self.favour_hottest(&steps, enough, &after) {
            return Ok(layout);
        }
        // The last step may have freed more than was needed.
        let mut taken = steps.get(..enough).unwrap_or_default().to_vec();
        let mut index = taken.len();
        for _ in 0..SECOND_CHANCES {
            let Some(found) = taken[..index].iter().rposition(|step| step.bytes <= best.rom_free) else {
                break;
            };
            let (step, _) = (taken.remove(found), index = found);
            match self.lay_out(codes, &after(&taken)) {
                Ok(layout) => best = layout,
                Err(_) => taken.insert(found, step),
            }
        }
        Ok(best)
    }

    /// Takes more steps than the `enough` that make it fit, so that the few words which take most of the
    /// time can still be lavish. That is done only where those steps lose far less than may be gained.
    fn favour_hottest(
        &self,
        steps: &[Step],
        enough: usize,
        after: &dyn Fn(&[Step]) -> Forms,
    ) -> Option<Layout<'a>> {
        let (heat, forms) = (self.setting.heat, after(steps.get(..enough)?));
        let total: f64 = self.words.iter().map(|(word, _)| heat.of_word(word.code)).sum();
        let is_hottest =
            |word: &Word| forms[&word.code] == Form::Fast && heat.of_word(word.code) >= total * LARGE_SHARE;
        let hottest: Vec<_> =
            self.words.iter().filter(|(word, _)| heat.is_used(word.code) && is_hottest(word)).collect();
        let gain: f64 = hottest.iter().map(|(word, _)| heat.of_word(word.code) * LARGE_SHARE).sum();
        let growth: u32 = hottest.iter().map(|(word, _)| u32::from(word.size) * LAVISH_GROWTH).sum();
        // The second try allows for the tables of products, and for loops that are written out.
        [growth, growth + TABLES].into_iter().filter(|_| growth > 0).find_map(|room| {
            let (mut freed, mut loss) = (0, 0.0);
            let is_enough = |step: &Step| {
                (freed, loss) = (freed + step.bytes, loss + step.price.1 * f64::from(step.bytes));
                freed >= room
            };
            let count = enough + steps[enough..].iter().position(is_enough)? + 1;
            let lavish: BTreeSet<Xt> = hottest.iter().map(|(_, xt)| *xt).collect();
            let lay_out = |count: usize| self.lay_out_only(&after(&steps[..count]), lavish.clone()).ok();
            let layout = (loss < gain && !steps[count - 1].price.0).then(|| lay_out(count))??;
            // Most of what they have not used goes back to the others.
            let mut spare = layout.slack() - layout.slack() / 8;
            let is_undone =
                |step: &&Step| spare.checked_sub(step.bytes).inspect(|&left| spare = left).is_some();
            let undone = steps[..count].iter().rev().take_while(is_undone).count();
            (undone > 0).then(|| lay_out(count - undone)).flatten().or(Some(layout))
        })
    }

    /// Each way to save room, the cheapest first. Resident code that the user has asked for goes last.
    fn steps(&self, smallest: &Layout, wishes: &Forms) -> Vec<Step> {
        let (codes, choices) = (smallest.codes, smallest.selection.choices.iter());
        let least: BTreeMap<Id, u32> = choices
            .filter_map(|choice| Some((choice.item.id, choice.code.as_ref()?.bytes.len() as u32)))
            .collect();
        let mut steps = Vec::new();
        for (word, xt) in &self.words {
            let (wish, Some(forms)) = (wishes[&word.code], codes.forms.get(&word.code)) else { continue };
            let [fast, lean, compact, threaded] = [&forms.fast, &forms.lean, &forms.compact, &forms.threaded]
                .map(|code| code.as_ref().map(|code| code.bytes.len() as u32));
            let asked =
                fast.filter(|_| wish == Form::Fast).unwrap_or(word.size.saturating_sub(xt.offset).into());
            let lean = lean.unwrap_or(asked).min(asked);
            let small = [compact, threaded, least.get(&word.code).copied()]
                .into_iter()
                .flatten()
                .min()
                .unwrap_or(lean);
            for (form, bytes, loss) in [
                (Form::Lean, asked - lean, LOSS_IF_LEAN),
                (Form::Small, lean.saturating_sub(small), LOSS_IF_SMALL),
            ] {
                let price = (
                    wish == Form::Resident && !word.system,
                    self.setting.heat.of_word(word.code) * loss / f64::from(bytes),
                );
                steps.extend((bytes > 0 && wish != Form::Small).then_some(Step {
                    word: word.code,
                    form,
                    bytes,
                    price,
                }));
            }
        }
        steps.sort_by(|one, other| {
            one.price.0.cmp(&other.price.0).then(one.price.1.total_cmp(&other.price.1))
        });
        steps
    }
}

#[derive(Clone, Copy)]
struct Step {
    word: Id,
    form: Form,
    /// What it saves, and the time that it loses for each byte of that.
    bytes: u32,
    price: (bool, f64),
}

/// How many of some steps are likely to be needed, if `lack` bytes are missing before them and `slack`
/// are left after them. It is at least one.
fn estimate(steps: &[Step], lack: u32, slack: u32) -> usize {
    let total: u64 = steps.iter().map(|step| u64::from(step.bytes)).sum();
    let (needed, mut saved) = (total * u64::from(lack) / u64::from(lack + slack), 0);
    let is_last = |step: &Step| {
        saved += u64::from(step.bytes);
        saved >= needed
    };
    steps.iter().position(is_last).map_or(steps.len(), |last| last + 1)
}
