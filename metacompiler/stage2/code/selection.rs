//! A form for each word in, the code that the image then needs out: what each piece calls decides
//! which others are kept, and the calls of threaded code decide the table of tokens.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::forms::{Codes, Form, Forms};
use super::prefix::{self, Setting};
use super::prepare::Prepared;
use crate::stage1::program::{Content, Id, Item, Program, Reference, Word};
use crate::stage2::optimizer::{Generated, Link, Tokens};
use crate::stage2::reach::{Reach, Walk};
use crate::target::system::word::SHORT_PREFIX;

/// An entry in a stripped image's table costs two bytes, and saves one at each call.
const CALLS_TO_EARN_ENTRY: u32 = 3;

/// An item of code as it will be in the image.
#[derive(Clone)]
pub struct Choice<'a> {
    pub item: &'a Item,
    pub prefix: Vec<u8>,
    /// The item's own bytes that are kept, by offset. `code` follows them.
    pub resident: std::ops::Range<u16>,
    pub code: Option<Cow<'a, Generated>>,
    pub form: Form,
}

impl Choice<'_> {
    /// Without the prefix.
    pub fn size(&self) -> u32 {
        (self.resident.len() + self.code.as_ref().map_or(0, |code| code.bytes.len())) as u32
    }

    /// The item's own bytes, with the prefix of the part that `code` replaces made to suit that.
    pub fn resident_bytes(&self, word: Option<&Word>) -> Vec<u8> {
        let mut bytes = self.item.bytes[self.resident.start.into()..self.resident.end.into()].to_vec();
        let start = bytes.len().checked_sub(SHORT_PREFIX.into());
        if let (Some(word), Some(code), Some(start)) = (word, &self.code, start) {
            let prefix =
                prefix::of_generated(&Word { kind_is_set: false, ..word.clone() }, bytes[start + 1], code);
            bytes[start..].copy_from_slice(&prefix);
        }
        bytes
    }

    pub fn is_threaded(&self) -> bool {
        self.code.as_ref().is_some_and(|code| code.threaded_calls.is_some())
    }
}

#[derive(Clone)]
pub struct Selection<'a> {
    /// In the order of the image.
    pub choices: Vec<Choice<'a>>,
    pub tokens: Tokens,
    /// Each item that is kept, and the one that first reached it.
    pub keepers: BTreeMap<Id, Option<Id>>,
}

struct Selector<'a, 'b> {
    program: &'a Program,
    reach: &'b Reach,
    prepared: &'b Prepared,
    codes: &'a Codes,
    form_of: &'b dyn Fn(Id) -> Form,
    token_table: Option<Id>,
}

impl<'a> Selection<'a> {
    /// `far` is the code that threaded code cannot reach with two bytes.
    pub fn new(
        (program, reach, prepared): (&'a Program, &Reach, &Prepared),
        codes: &'a Codes,
        form_of: &dyn Fn(Id) -> Form,
        far: &BTreeSet<Id>,
    ) -> Self {
        let token_table = program.symbol("token_table").map(|table| table.item);
        let selector = Selector { program, reach, prepared, codes, form_of, token_table };
        let small = program
            .in_order(reach.items(program).filter(|item| item.is_code() && form_of(item.id) == Form::Small));
        let threadable = small.iter().filter_map(|item| codes.forms.get(&item.id)?.threaded.as_ref());
        // Which words are threaded depends on the table, and the table on those.
        let draft = selector.choose_all(&selector.table(threadable, far), false).0;
        let tokens = selector.table(draft.iter().filter_map(|choice| choice.code.as_deref()), far);
        let (choices, keepers) = selector.choose_all(&tokens, true);
        Self { choices, tokens, keepers }
    }

    /// A colon definition whose resident code is kept, though that holds the old address of a variable.
    pub fn stranded(&self, program: &Program, prepared: &Prepared) -> Option<&str> {
        let is_stranded = |choice: &&Choice| {
            let own =
                choice.item.references.iter().filter(|reference| choice.resident.contains(&reference.at));
            let is_colon = program.word(choice.item.id).is_some_and(|word| !word.parts.is_empty());
            is_colon
                && own.flat_map(|reference| &reference.number.from).any(|id| prepared.moved.contains_key(id))
        };
        self.choices.iter().find(is_stranded).map(|choice| choice.item.name.as_str())
    }
}

impl<'a> Selector<'a, '_> {
    fn table<'c>(&self, codes: impl Iterator<Item = &'c Generated>, far: &BTreeSet<Id>) -> Tokens {
        let size = self.program.symbol("TOKENS").map_or(0, |size| size.offset.min(0xe0).into());
        let least = if self.program.strip { CALLS_TO_EARN_ENTRY } else { 1 };
        let far_call = self.codes.runtime.thread_routines["thread_call"];
        let is_direct = |callee: &Id| *callee != far_call.item;
        let calls = codes.filter_map(|code| code.threaded_calls.as_ref()).flatten().copied();
        let mut tokens = Tokens::for_calls(
            calls.filter(|callee| is_direct(&callee.item)),
            (size, least),
            (!far.is_empty()).then_some(far_call),
        );
        tokens.far.clone_from(far);
        tokens
    }

    /// Unless `exact`, threaded code is as it would be with no table.
    fn choose_all(&self, tokens: &Tokens, exact: bool) -> (Vec<Choice<'a>>, BTreeMap<Id, Option<Id>>) {
        let (program, mut walk, mut choices) = (self.program, Walk::new(self.program), BTreeMap::new());
        let data = self.reach.items(program).filter(|item| !item.is_code()).map(|item| item.id);
        let mut roots = self.reach.roots.iter().copied().chain(data);
        while let Some(id) = walk.next(&self.reach.ties).or_else(|| {
            walk.add(roots.find(|&root| !walk.has(root) && program.item(root).is_some())?, None);
            walk.next(&[])
        }) {
            let Some(item) = program.item(id).filter(|_| !self.reach.outside.contains_key(&id)) else {
                continue;
            };
            let choice = self.choose(item, tokens, exact);
            let own = item
                .references
                .iter()
                .filter(|reference| !reference.weak && choice.resident.contains(&reference.at));
            let mut needed: Vec<Id> =
                own.flat_map(|reference| &reference.number.from).chain(&item.needs).copied().collect();
            for code in choice.code.iter() {
                needed.extend(code.threaded_calls.iter().flatten().map(|callee| callee.item));
                for (_, link) in &code.links {
                    match *link {
                        Link::Address(target) | Link::Call(target) | Link::Byte(target, _) => {
                            needed.push(target.item)
                        }
                        Link::Half(number, _) => needed.extend(&self.prepared.numbers[number as usize].from),
                        Link::Limit(_) => {}
                    }
                }
            }
            if self.reach.with_split.first() == Some(&id) {
                needed.extend(&self.reach.with_split);
            }
            if self.token_table == Some(id) {
                needed.extend(tokens.entries().iter().map(|callee| callee.item));
            }
            needed.into_iter().for_each(|other| walk.add(other, Some(id)));
            choices.extend(item.is_code().then_some((id, choice)));
        }
        let first_users = program.first_users();
        let ordered = program.in_order(choices.values().map(|choice| choice.item));
        let finish = |item: &Item| {
            choices.remove(&item.id).map(|choice| self.with_prefix(choice, tokens, first_users))
        };
        (ordered.into_iter().filter_map(finish).collect(), walk.keepers)
    }

    fn choose(&self, item: &'a Item, tokens: &Tokens, exact: bool) -> Choice<'a> {
        let (first, form) = (self.reach.first_byte(self.program, item.id), (self.form_of)(item.id));
        let forms = self.codes.forms.get(&item.id);
        let code = forms.and_then(|forms| match form {
            Form::Resident => None,
            Form::Fast => forms.fast.as_ref().map(Cow::Borrowed),
            Form::Lean => forms.lean.as_ref().or(forms.fast.as_ref()).map(Cow::Borrowed),
            Form::Small => self.smallest(item, forms, tokens, exact),
        });
        let is_stranded = code.is_none() && self.misses_variable(item);
        let code = code.or_else(|| self.smallest(item, forms.filter(|_| is_stranded)?, tokens, exact));
        let end = forms.filter(|_| code.is_some()).map_or(item.size() as u16, |forms| forms.xt.offset);
        Choice {
            item,
            prefix: Vec::new(),
            resident: first..end,
            form: if code.is_some() { form } else { Form::Resident },
            code,
        }
    }

    /// Whether resident code holds the address of a variable that has been moved since.
    fn misses_variable(&self, item: &Item) -> bool {
        let is_moved = |id| self.prepared.moved.contains_key(id);
        item.references.iter().any(|reference| reference.number.from.iter().any(is_moved))
    }

    fn smallest(
        &self,
        item: &Item,
        forms: &'a Forms,
        tokens: &Tokens,
        exact: bool,
    ) -> Option<Cow<'a, Generated>> {
        let threaded = forms.threaded.as_ref()?;
        let saved = threaded
            .threaded_calls
            .iter()
            .flatten()
            .filter(|&&callee| tokens.entry(callee).is_some())
            .count();
        let native = [&forms.compact, &forms.lean, &forms.fast]
            .into_iter()
            .flatten()
            .min_by_key(|code| code.bytes.len());
        let (size, native) =
            (threaded.bytes.len().saturating_sub(saved), native.map(|code| (code.bytes.len(), code)));
        // Resident code calls the words that were to be inlined, and a stub for each constant.
        let word = self.program.word(item.id)?;
        let is_self_contained = word.parts.iter().flat_map(|part| part.record.calls()).all(|callee| {
            !self.program.word(callee.item).is_some_and(|word| word.inlined)
                && !self.codes.library.get(callee).is_some_and(|word| word.by_value)
        });
        let resident = if is_self_contained && !self.misses_variable(item) {
            item.bytes.len() - usize::from(forms.xt.offset) + usize::from(word.system)
        } else {
            usize::MAX
        };
        match native {
            Some((native, code)) if native <= size && native < resident => Some(Cow::Borrowed(code)),
            _ if resident <= size || native.is_some_and(|(native, _)| native <= size) => None,
            _ if exact => self.codes.thread(forms, tokens).map(Cow::Owned),
            _ => Some(Cow::Borrowed(threaded)),
        }
    }

    fn with_prefix(&self, mut choice: Choice<'a>, tokens: &Tokens, first_users: Id) -> Choice<'a> {
        let (program, id) = (self.program, choice.item.id);
        if program.strip {
            if self.token_table == Some(id) {
                choice.resident.end = choice.resident.end.min(2 * tokens.entries().len() as u16);
            }
            // The guard of resident code reads the word's traits.
            let is_guard =
                |reference: &Reference| program.address(&reference.number) == program.symbol("descend");
            if choice.resident.contains(&0)
                && choice.item.content == Content::Definition
                && choice.item.references.iter().any(is_guard)
            {
                choice.prefix.extend(choice.item.prefix.last());
            }
        } else if let Some(word) = program.word(id).filter(|_| choice.item.content == Content::Definition) {
            let setting = Setting {
                is_known: self.reach.taken.contains(&id) && choice.resident.start == 0,
                is_early: id < first_users,
                is_small: program.symbol("SMALL").is_some_and(|small| small.offset != 0),
            };
            choice.prefix = prefix::of_word(word, choice.item, choice.code.as_deref(), setting);
        } else {
            choice.prefix.clone_from(&choice.item.prefix);
        }
        choice
    }
}
