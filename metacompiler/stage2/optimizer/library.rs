//! What is known of the words defined so far. Callees come first, so a caller finds all it needs.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::primitive::{self, Primitive};
use super::record::{Record, Xt};
use super::{inline, lift};
use crate::target::machine::Memory;

/// In the prefix of a fused word: what it does to the return stack.
const RETURN_USE: u8 = 0x03;

/// The kinds in the byte before a word's code: see kernel/word.inc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Call = 0x00,
    NoTail = 0x20,
    Reaches = 0x40,
    Inline = 0x60,
    Always = 0x80,
    Literal = 0xa0,
    Value = 0xc0,
    Fused = 0xe0,
}

impl Kind {
    pub const MASK: u8 = 0xe0;

    pub fn of(traits: u8) -> Self {
        use Kind::*;
        [Call, NoTail, Reaches, Inline, Always, Literal, Value, Fused][usize::from(traits >> 5)]
    }
}

/// What a word does to the depth of the data stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Fixed {
        takes: u16,
        leaves: u16,
    },
    Varies,
    /// It does not return.
    Never,
}

/// The optimiser's zero-page registers that a call may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Clobbers {
    Only(u128),
    /// It may run any code, which may also read the whole data stack.
    All,
}

impl Clobbers {
    pub fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Only(one), Self::Only(other)) => Self::Only(one | other),
            _ => Self::All,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    pub effect: Effect,
    pub clobbers: Clobbers,
    /// Whether, on its way to a THROW, it may read cells that its effect does not count.
    pub sees_stack: bool,
    /// How deep its calls nest, itself included.
    pub nesting: u32,
    /// Whether it reads a loop of its caller's, which must then be resident code.
    pub reads_outer_loop: bool,
    /// Whether it could be lifted, and so could be inlined.
    pub liftable: bool,
}

impl Summary {
    pub const UNKNOWN: Self = Self {
        effect: Effect::Varies,
        clobbers: Clobbers::All,
        sees_stack: false,
        nesting: 1,
        reads_outer_loop: false,
        liftable: false,
    };
}

#[derive(Clone, Default)]
pub struct Word {
    pub name: String,
    pub system: bool,
    pub primitive: Option<Primitive>,
    pub record: Option<Record>,
    /// What a system word's stack comment promises.
    pub declared: Option<Effect>,
    pub never_inline: bool,
    /// Worked out on first use, unless the word was optimised.
    pub summary: OnceCell<Summary>,
    /// What it costs to inline: outside a loop, and inside one.
    pub costs: [OnceCell<usize>; 2],
}

/// What an execution token stands for.
pub enum Callee<'a> {
    Constant(u16),
    /// The cell at this address.
    Value(u16),
    /// A created word's data address, and the part after DOES> that it runs.
    Child(u16, Xt),
    Word(&'a Word),
    Unknown,
}

#[derive(Clone)]
pub struct Library {
    words: BTreeMap<Xt, Word>,
    /// The kernel word that pushes the counted string after its call.
    pub inline_string: Xt,
}

impl Library {
    pub fn new(inline_string: Xt) -> Self {
        Self { words: BTreeMap::new(), inline_string }
    }

    pub fn insert(&mut self, xt: Xt, word: Word) {
        self.words.insert(xt, word);
    }

    pub fn get(&self, xt: Xt) -> Option<&Word> {
        self.words.get(&xt)
    }

    pub fn get_mut(&mut self, xt: Xt) -> Option<&mut Word> {
        self.words.get_mut(&xt)
    }

    pub fn relocate(&mut self, from: Xt, to: Xt) {
        let word = self.words.remove(&from);
        self.words.extend(word.map(|word| (to, word)));
    }

    /// Drops the words whose code began in this stretch.
    pub fn forget(&mut self, code: std::ops::Range<u16>) {
        self.words.retain(|xt, _| !code.contains(&xt.0));
    }
}

/// The library, and the memory that holds its words' code.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub library: &'a Library,
    pub memory: &'a Memory,
}

impl<'a> Words<'a> {
    fn byte(self, xt: Xt, offset: i16) -> u8 {
        self.memory[usize::from(xt.0.wrapping_add_signed(offset))]
    }

    pub fn kind(self, xt: Xt) -> Kind {
        Kind::of(self.byte(xt, -1))
    }

    /// The cells that a word with no checks of its own needs its caller to check for.
    pub fn needs(self, xt: Xt) -> u16 {
        (self.byte(xt, -1) & 7).into()
    }

    pub fn is_primitive(self, xt: Xt) -> bool {
        matches!(
            self.callee(xt),
            Callee::Constant(_) | Callee::Value(_) | Callee::Word(Word { primitive: Some(_), .. })
        )
    }

    /// Whether it is a kernel word that expects its own return address on top of what it works on.
    pub fn works_on_return_stack(self, xt: Xt) -> bool {
        self.kind(xt) == Kind::Fused && self.byte(xt, -3) & RETURN_USE != 0
    }

    pub fn name(self, xt: Xt) -> String {
        self.library.get(xt).map_or_else(|| format!("${:04X}", xt.0), |word| word.name.clone())
    }

    pub fn callee(self, xt: Xt) -> Callee<'a> {
        let cell = |low, high| u16::from_le_bytes([self.byte(xt, low), self.byte(xt, high)]);
        let word = self.library.get(xt);
        if let Some(word) = word.filter(|word| word.record.is_some() || word.primitive.is_some()) {
            return Callee::Word(word);
        }
        // lda #low, ldy #high, jmp
        let is_stub = [0, 2, 4].map(|offset| self.byte(xt, offset)) == [0xa9, 0xa0, 0x4c];
        let behaviour = self.library.get(Xt(cell(5, 6))).and_then(|word| word.record.as_ref());
        match self.kind(xt) {
            Kind::Literal => Callee::Constant(cell(1, 3)),
            Kind::Value => Callee::Value(cell(1, 2)),
            _ if is_stub && behaviour.is_some_and(|record| record.after_does) => {
                Callee::Child(cell(1, 3), Xt(cell(5, 6)))
            }
            _ => word.map_or(Callee::Unknown, Callee::Word),
        }
    }

    pub fn summary(self, xt: Xt) -> Summary {
        let pushes = Effect::Fixed { takes: 0, leaves: 1 };
        match self.callee(xt) {
            Callee::Constant(_) | Callee::Value(_) => {
                Summary { effect: pushes, clobbers: Clobbers::Only(0), ..Summary::UNKNOWN }
            }
            Callee::Child(_, behaviour) => self.summary(behaviour),
            Callee::Word(word) => *word.summary.get_or_init(|| self.summarise(xt, word)),
            Callee::Unknown => Summary::UNKNOWN,
        }
    }

    /// The summary of a word that has kept its resident or threaded code.
    fn summarise(self, xt: Xt, word: &Word) -> Summary {
        let declared = word.declared.unwrap_or(Effect::Varies);
        let Some(record) = &word.record else {
            let clobbers =
                if primitive::is_self_contained(&word.name) { Clobbers::Only(0) } else { Clobbers::All };
            return Summary { effect: declared, clobbers, ..Summary::UNKNOWN };
        };
        let mut summary = match lift::lift(self, xt, record, inline::Policy::Nothing) {
            Ok(lifted) => lifted.summary(),
            Err(_) => Summary { reads_outer_loop: self.reads_outer_loop(xt, record), ..Summary::UNKNOWN },
        };
        if summary.effect == Effect::Varies {
            summary.effect = declared;
        }
        summary
    }

    fn reads_outer_loop(self, xt: Xt, record: &Record) -> bool {
        let primitives = || record.calls().filter_map(|xt| self.library.get(xt)?.primitive);
        let loops = primitives().filter(|&primitive| primitive == Primitive::Do).count();
        let direct = primitives().any(|primitive| match primitive {
            Primitive::Index(outer) => usize::from(outer) >= loops,
            Primitive::Unloop => loops == 0,
            _ => false,
        });
        direct
            || loops == 0 && record.calls().any(|callee| callee < xt && self.summary(callee).reads_outer_loop)
    }
}
