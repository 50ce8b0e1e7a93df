//! A program in, the optimiser's library out, with each number as it will be in the image.
//!
//! Data is placed before any code is made, so its addresses are plain numbers to the optimiser. The
//! address of code is not known until all code is, so a number that depends on one is left to be
//! linked in. No word's size then depends on where another lies.

use std::collections::{BTreeMap, HashMap};

use super::heat::Heat;
use super::privacy::Privacy;
use super::{direct, inlined, tricks};
use crate::foundations::isa::named::{JMP, LDA_IMMEDIATE, LDY_IMMEDIATE, RTS};
use crate::stage1::program::{Content, Extras, Id, Item, Number, Program, Record, Step, Word, Xt};
use crate::stage2::optimizer::Effect;
use crate::stage2::optimizer::library::{self, Kind, Library, Literal, Stub};
use crate::stage2::optimizer::primitive::Primitive;
use crate::stage2::reach::Reach;
use crate::target::system::word::{PREFIX, PREFIX_RETURN, RETURN_USE, STUB_TARGET};

/// The most uses for which a constant's number is shorter than its stub and calls of that: where
/// the number takes a byte, and where it takes two.
const BY_VALUE: [usize; 2] = [8, 4];

#[derive(Clone, Default)]
pub struct Prepared {
    pub library: Library,
    /// What each linked number is.
    pub numbers: Vec<Number>,
    /// The variables that lie elsewhere than the source sees them.
    pub moved: BTreeMap<Id, u16>,
}

/// What may be assumed of data.
#[derive(Clone, Copy)]
pub struct Knowledge<'a> {
    /// Whether the optimiser is to be told which numbers come from an item's address.
    pub is_followed: &'a dyn Fn(Id) -> bool,
    pub is_constant: &'a dyn Fn(Id) -> bool,
}

impl Knowledge<'_> {
    pub const NONE: Knowledge<'static> = Knowledge { is_followed: &|_| false, is_constant: &|_| false };
}

struct Preparer<'a> {
    knowledge: Knowledge<'a>,
    program: &'a Program,
    /// Where the data is to lie.
    addresses: &'a BTreeMap<Id, u16>,
    numbers: Vec<Number>,
}

impl Prepared {
    /// For a link.
    pub fn of(
        program: &Program,
        reach: &Reach,
        addresses: &BTreeMap<Id, u16>,
        (privacy, heat): (&Privacy, &Heat),
    ) -> Self {
        let knowledge =
            Knowledge { is_followed: &|id| privacy.is_table(id), is_constant: &|id| privacy.is_constant(id) };
        let mut this = Self::of_reached(program, reach, addresses, knowledge);
        this.library.words.iter_mut().for_each(|(xt, word)| word.is_hot = heat.is_hot(xt.item));
        this.library.hot_places = Heat::hot_places(program);
        Self { moved: privacy.moved.clone(), ..this }
    }

    /// For all that is reached.
    pub fn of_reached(
        program: &Program,
        reach: &Reach,
        addresses: &BTreeMap<Id, u16>,
        knowledge: Knowledge,
    ) -> Self {
        let first_part = |word: &Word| reach.has(word.code).then(|| reach.first_part(word.code));
        let mut this = Self::new(program, addresses, knowledge, first_part);
        tricks::mark_runners(program, reach, &mut this.library);
        this.library.token_tables =
            direct::token_tables(program, &this.library, addresses, knowledge.is_constant);
        direct::call_directly(program, &mut this.library, knowledge.is_constant);
        let records = this.library.words.values().filter_map(|word| word.record.as_ref());
        let callees: Vec<Xt> = records.flat_map(Record::calls).collect();
        callees
            .into_iter()
            .for_each(|callee| _ = this.library.words.entry(callee).and_modify(|word| word.sites += 1));
        for (xt, word) in &mut this.library.words {
            word.is_private = !reach.taken.contains(&xt.item);
        }
        this
    }

    /// `first_part` gives the first part of each word that is wanted.
    pub fn new(
        program: &Program,
        addresses: &BTreeMap<Id, u16>,
        knowledge: Knowledge,
        first_part: impl Fn(&Word) -> Option<usize>,
    ) -> Self {
        let mut preparer = Preparer { knowledge, program, addresses, numbers: Vec::new() };
        let mut library = Library {
            inline_string: program.symbol("inline_string").unwrap_or_default(),
            has_bare_text: program.strip,
            ..Library::default()
        };
        for word in &program.words {
            let Some((item, first)) = program.item(word.code).zip(first_part(word)) else { continue };
            let plain = library::Word {
                name: word.title().into(),
                system: word.system,
                traits: item.prefix.last().copied().unwrap_or(0),
                never_inline: word.never_inline,
                always_inline: word.always_inline,
                ..library::Word::default()
            };
            if first == 0 {
                library.words.insert(word.code.at(0), preparer.describe(word, item, plain.clone()));
            }
            for part in word.parts.iter().skip(first) {
                let traits =
                    part.offset.checked_sub(1).map_or(plain.traits, |before| item.bytes[usize::from(before)]);
                let mut record = preparer.record(&part.record);
                record.unaccounted |= word.patched;
                inlined::expand(program, &library, &mut record);
                let own = library.words.entry(word.code.at(part.offset)).or_insert_with(|| plain.clone());
                own.is_guarded = program.extras > Extras::None
                    && !word.system
                    && part.offset == 0
                    && record.returns_from(word.code.at(0));
                (own.traits, own.record) = (traits, Some(record));
            }
        }
        choose_constants_by_value(program, &mut library);
        Self { library, numbers: preparer.numbers, moved: BTreeMap::new() }
    }
}

impl Preparer<'_> {
    fn describe(&mut self, word: &Word, item: &Item, plain: library::Word) -> library::Word {
        let is_fused = Kind::of(plain.traits) == Kind::Fused;
        let return_use = item
            .prefix
            .len()
            .checked_sub((PREFIX - PREFIX_RETURN).into())
            .map_or(0, |index| item.prefix[index]);
        let declared = match word.name.as_str() {
            "quit" | "bye" | "cold" => Some(Effect::Never),
            _ => word
                .comment
                .as_ref()
                .and_then(|comment| comment.exact_effect())
                .map(|(takes, leaves)| Effect::Fixed { takes, leaves }),
        };
        // Some of the kernel's words matter only during a build.
        let is_idle = item.content == Content::Routine && item.bytes == [RTS];
        let file = word.place.and_then(|place| self.program.files.get(place.file as usize));
        let is_float_routine =
            file.is_some_and(|file| file.system && file.source.name().starts_with("kernel/float/"));
        let primitive = match declared {
            Some(Effect::Fixed { takes: takes @ ..8, leaves: 0 }) if is_idle => {
                Some(Primitive::Shuffle(takes as u8, &[]))
            }
            _ => Primitive::named(&word.name)
                .filter(|own| word.system && matches!(own, Primitive::Float(_)) == is_float_routine),
        };
        let stub =
            self.stub(item, Kind::of(plain.traits)).filter(|_| word.parts.is_empty() && primitive.is_none());
        let address =
            item.references.iter().find(|reference| reference.at == 1).map(|reference| &reference.number);
        let value = address
            .filter(|_| matches!(stub, Some(Stub::Value(_))))
            .and_then(|cell| self.constant_cell(cell));
        library::Word {
            works_on_return_stack: is_fused && return_use & RETURN_USE != 0,
            stub: value.map(Stub::Constant).or(stub),
            table: address
                .filter(|_| stub.is_some() && value.is_none())
                .and_then(|address| self.followed(address)),
            declared: declared.filter(|_| word.system),
            primitive,
            is_float_routine,
            ..plain
        }
    }

    /// The item of an address that the optimiser is to follow.
    fn followed(&self, number: &Number) -> Option<Id> {
        number.item().filter(|id| self.addresses.contains_key(id) && (self.knowledge.is_followed)(*id))
    }

    /// What is at an address, if that never changes.
    fn constant_cell(&mut self, address: &Number) -> Option<Literal> {
        let cell = self.program.address(address).filter(|cell| (self.knowledge.is_constant)(cell.item))?;
        let number = direct::cell_at(self.program, cell)?;
        Some(if number.from.is_empty() { Literal::Known(number.value) } else { self.literal(&number) })
    }

    fn stub(&mut self, item: &Item, kind: Kind) -> Option<Stub> {
        let byte = |offset: usize| item.bytes.get(offset).copied();
        let reference = |offset| {
            item.references.iter().find(|reference| reference.at == offset).map(|reference| &reference.number)
        };
        let mut cell = |high| {
            let value = u16::from_le_bytes([byte(1)?, byte(high)?]);
            Some(reference(1).map_or(Literal::Known(value), |number| self.literal(number)))
        };
        match kind {
            Kind::Literal => cell(3).map(Stub::Constant),
            Kind::Value => cell(2).and_then(|cell| {
                if let Literal::Known(address) = cell { Some(Stub::Value(address)) } else { None }
            }),
            _ if [0, 2, 4].map(byte) == [LDA_IMMEDIATE, LDY_IMMEDIATE, JMP].map(Some)
                && item.references.first()?.size == 3 =>
            {
                let data = cell(3)?;
                let behaviour = self.program.address(reference(STUB_TARGET)?)?;
                let mut later_parts = self.program.word(behaviour.item)?.parts.iter().skip(1);
                later_parts
                    .any(|part| part.offset == behaviour.offset)
                    .then_some(Stub::Child(data, behaviour))
            }
            _ => None,
        }
    }

    fn record(&mut self, record: &Record) -> Record {
        let mut record = record.clone();
        for (step, _) in &mut record.steps {
            if let Step::Address(number) = step {
                *step = match self.literal(number) {
                    Literal::Known(value) if self.followed(number).is_some() => {
                        Step::Address(Number { value, ..number.clone() })
                    }
                    Literal::Known(value) => Step::Literal(value),
                    Literal::Linked(index) => Step::Linked(index),
                };
            }
        }
        record
    }

    /// Until the source has seen the data where it is to lie, only an exact address can be foreseen.
    fn literal(&mut self, number: &Number) -> Literal {
        let is_placed = |id: &Id| {
            self.addresses.contains_key(id)
                && self.program.item(*id).is_some_and(|item| item.content != Content::Header)
        };
        if !number.from.iter().all(is_placed) {
            self.numbers.push(number.clone());
            return Literal::Linked(self.numbers.len() as u32 - 1);
        }
        let address = self.program.address(number).filter(|address| address.item != Id::NONE);
        Literal::Known(
            address
                .map_or(number.value, |address| self.addresses[&address.item].wrapping_add(address.offset)),
        )
    }
}

fn choose_constants_by_value(program: &Program, library: &mut Library) {
    let mut uses: HashMap<Xt, usize> = HashMap::new();
    for callee in library.words.values().filter_map(|word| word.record.as_ref()).flat_map(Record::calls) {
        *uses.entry(callee).or_default() += 1;
    }
    for (xt, own) in &mut library.words {
        let (Some(Stub::Constant(value)), Some(word)) = (own.stub, program.word(xt.item)) else { continue };
        let is_byte = matches!(value, Literal::Known(..=0xff | 0xff00..));
        let needs_stub = !program.strip && (word.header.is_some() || !word.system);
        own.by_value =
            !needs_stub && uses.get(xt).is_none_or(|&uses| uses <= BY_VALUE[usize::from(!is_byte)]);
    }
}
