//! What is known of the words that code is made for. Callees come first, so a caller finds all it needs.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::cost::Costs;
use super::primitive::Primitive;
use super::summary::{Clobbers, Effect, Summary};
use crate::stage1::program::{Id, Place, Record, Step, Xt};
use crate::target::system::word::{self, TAKES};

/// The steps of a call through a table of tokens.
pub const DISPATCH: usize = 4;

/// The kinds in the byte before a word's code: see kernel/word.inc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    Call = word::CALL,
    NoTail = word::NO_TAIL,
    Reaches = word::REACHES,
    Inline = word::INLINE,
    Always = word::ALWAYS,
    Literal = word::LITERAL,
    Value = word::VALUE,
    Fused = word::FUSED,
}

impl Kind {
    pub fn of(traits: u8) -> Self {
        use Kind::*;
        [Call, NoTail, Reaches, Inline, Always, Literal, Value, Fused][usize::from(traits >> 5)]
    }
}

/// A number, or one whose value the linker has yet to settle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literal {
    Known(u16),
    Linked(u32),
}

/// The code that a defining word of the system's makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stub {
    Constant(Literal),
    /// The cell at this address.
    Value(u16),
    /// A created word's data address, and the part after DOES> that it runs.
    Child(Literal, Xt),
}

#[derive(Clone, Default, PartialEq)]
pub struct Word {
    pub name: String,
    pub system: bool,
    /// The byte before its code.
    pub traits: u8,
    /// Whether it is a kernel word that expects its own return address on top of what it works on.
    pub works_on_return_stack: bool,
    pub primitive: Option<Primitive>,
    /// Whether it is in kernel/float/, where no word runs another.
    pub is_float_routine: bool,
    pub stub: Option<Stub>,
    /// Of a constant: whether threaded code is shorter with the number than with a call and the stub.
    pub by_value: bool,
    pub record: Option<Record>,
    /// What a system word's stack comment promises.
    pub declared: Option<Effect>,
    pub never_inline: bool,
    pub always_inline: bool,
    /// Known once its code has been made.
    pub summary: Option<Summary>,
    /// What it costs to inline, which is known with its summary.
    pub costs: Costs,
    /// Of a stub: the item that its address comes from, if that is to be followed.
    pub table: Option<Id>,
    /// Whether only calls in records lead to it, and how many of those there are.
    pub is_private: bool,
    pub sites: usize,
    /// The cells that it takes and leaves in the scratch cells instead of on the stack, if it does.
    pub in_registers: Option<(u16, u16)>,
    /// Whether it is called often.
    pub is_hot: bool,
    /// Whether it runs tokens of the user's, of which one reads its caller's loop, or its return address.
    pub may_read_loop: bool,
    pub may_read_return: bool,
    /// Whether it is recursive, and is to have a guard.
    pub is_guarded: bool,
    /// What its code changes besides, if that was made for another image.
    pub clobbers_too: Option<Clobbers>,
}

/// What an execution token stands for.
pub enum Callee<'a> {
    Constant(Literal),
    Value(u16),
    Child(Literal, Xt),
    Word(&'a Word),
    Unknown,
}

#[derive(Clone, Default, PartialEq)]
pub struct Library {
    pub words: BTreeMap<Xt, Word>,
    /// The kernel word that pushes the counted string after its call.
    pub inline_string: Xt,
    /// Whether strings may lie after the code instead, as they may where SEE cannot meet them.
    pub has_bare_text: bool,
    /// Whether each word in the source runs often, where training has shown that.
    pub hot_places: BTreeMap<Place, bool>,
    /// The tables of tokens that never change, by their addresses.
    pub token_tables: BTreeMap<u16, Vec<Xt>>,
}

impl Library {
    pub fn get(&self, xt: Xt) -> Option<&Word> {
        self.words.get(&xt)
    }

    /// The words whose code a word's record may run or take in.
    pub fn callees(&self, xt: Xt) -> impl Iterator<Item = Xt> {
        let calls = self.get(xt).and_then(|word| word.record.as_ref()).into_iter().flat_map(Record::calls);
        let with_body = |callee| match self.callee(callee) {
            Callee::Child(_, body) => [Some(callee), Some(body)],
            _ => [Some(callee), None],
        };
        let steps =
            self.get(xt).and_then(|word| word.record.as_ref()).filter(|_| !self.token_tables.is_empty());
        let runs = steps.into_iter().flat_map(|record| record.steps.windows(DISPATCH));
        let calls = calls.chain(runs.filter_map(move |run| self.dispatch(xt, run)).flatten().copied());
        calls.flat_map(with_body).flatten().filter(move |&callee| callee != xt && self.get(callee).is_some())
    }

    /// The tokens among which these steps of a word choose, if they begin with `table + @ execute`.
    pub fn dispatch(&self, own: Xt, steps: &[(Step, Option<Place>)]) -> Option<&[Xt]> {
        let [(table, _), rest @ ..] = steps.first_chunk::<DISPATCH>()?;
        let is_call = |((step, _), name): (&(Step, _), &str)| matches!(step, Step::Call(xt) if self.get(*xt).is_some_and(|word| word.system && word.name == name));
        let address = match table {
            Step::Address(number) => number.value,
            Step::Call(xt) => {
                if let Some(Stub::Constant(Literal::Known(address))) = self.get(*xt)?.stub {
                    address
                } else {
                    return None;
                }
            }
            _ => return None,
        };
        let tokens = self
            .token_tables
            .get(&address)
            .filter(|_| rest.iter().zip(["+", "@", "execute"]).all(is_call))?;
        // Those that were defined earlier cannot call it back by name.
        tokens.iter().all(|token| token.item < own.item).then_some(tokens)
    }

    /// All the words, in groups. What a word calls is in earlier groups, unless that calls it back.
    pub fn levels(&self) -> Vec<Vec<Xt>> {
        let mut depths: BTreeMap<Xt, Option<usize>> = BTreeMap::new();
        let mut pending: Vec<(Xt, bool)> = self.words.keys().rev().map(|&xt| (xt, false)).collect();
        let mut levels: Vec<Vec<Xt>> = Vec::new();
        while let Some((xt, is_ready)) = pending.pop() {
            if is_ready {
                let depth =
                    self.callees(xt).filter_map(|callee| depths[&callee]).max().map_or(0, |most| most + 1);
                levels.resize(levels.len().max(depth + 1), Vec::new());
                levels[depth].push(xt);
                depths.insert(xt, Some(depth));
            } else if let Entry::Vacant(entry) = depths.entry(xt) {
                entry.insert(None);
                pending.push((xt, true));
                pending.extend(self.callees(xt).map(|callee| (callee, false)));
            }
        }
        levels
    }

    /// Notes a word's summary. Those of its callees are known.
    pub fn settle(&mut self, xt: Xt, mut summary: Summary) {
        summary.clobbers = self
            .get(xt)
            .and_then(|word| word.clobbers_too)
            .into_iter()
            .fold(summary.clobbers, Clobbers::union);
        let costs = Costs::of(self, xt);
        self.words.entry(xt).and_modify(|word| (word.summary, word.costs) = (Some(summary), costs));
    }

    pub fn is_always_inlined(&self, xt: Xt) -> bool {
        self.kind(xt) == Kind::Always
            || self.get(xt).is_some_and(|word| word.always_inline && !word.never_inline)
    }

    /// Code that is no word's may do anything.
    pub fn kind(&self, xt: Xt) -> Kind {
        self.get(xt).map_or(Kind::NoTail, |word| Kind::of(word.traits))
    }

    /// The cells that a word with no checks of its own needs its caller to check for.
    pub fn needs(&self, xt: Xt) -> u16 {
        self.get(xt).map_or(0, |word| (word.traits & TAKES).into())
    }

    pub fn is_primitive(&self, xt: Xt) -> bool {
        matches!(
            self.callee(xt),
            Callee::Constant(_) | Callee::Value(_) | Callee::Word(Word { primitive: Some(_), .. })
        )
    }

    pub fn name(&self, xt: Xt) -> &str {
        self.get(xt).map_or("code that is no word", |word| &word.name)
    }

    pub fn callee(&self, xt: Xt) -> Callee<'_> {
        self.get(xt).map_or(Callee::Unknown, |word| match word.stub {
            Some(Stub::Constant(value)) => Callee::Constant(value),
            Some(Stub::Value(address)) => Callee::Value(address),
            Some(Stub::Child(data, behaviour)) => Callee::Child(data, behaviour),
            None => Callee::Word(word),
        })
    }

    pub fn summary(&self, xt: Xt) -> Summary {
        let pushes = Effect::Fixed { takes: 0, leaves: 1 };
        let known = |word: Option<&Word>| word.and_then(|word| word.summary).unwrap_or(Summary::UNKNOWN);
        match self.callee(xt) {
            Callee::Constant(_) | Callee::Value(_) => {
                Summary { effect: pushes, clobbers: Clobbers::Only(0), ..Summary::UNKNOWN }
            }
            Callee::Child(_, behaviour) => known(self.get(behaviour)),
            Callee::Word(word) => known(Some(word)),
            Callee::Unknown => Summary::UNKNOWN,
        }
    }
}
