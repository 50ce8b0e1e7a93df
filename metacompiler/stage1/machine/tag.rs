//! Tags, and how arithmetic combines them.

use std::collections::HashMap;

use crate::stage1::program::Id;

/// The members of all sets together, beyond which a new set stands for any item at all.
const MOST_MEMBERS: usize = 1 << 21;

const KIND_BITS: u32 = 3;
const LOW: u32 = 1;
const HIGH: u32 = 2;
const FROM_ONE: u32 = 3;
const FROM_MANY: u32 = 4;

/// What a byte is: a plain number, the low or the high byte of an item's address plus a constant,
/// or something else that was computed from the addresses of one item or of several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tag(pub(super) u32);

impl Tag {
    pub const PLAIN: Self = Self(0);

    fn new(kind: u32, number: u32) -> Self {
        Self(number << KIND_BITS | kind)
    }

    fn kind(self) -> u32 {
        self.0 & ((1 << KIND_BITS) - 1)
    }

    pub fn pair(id: Id) -> [Self; 2] {
        [Self::new(LOW, id.0), Self::new(HIGH, id.0)]
    }

    pub fn from(id: Id) -> Self {
        Self::new(FROM_ONE, id.0)
    }

    pub fn is_plain(self) -> bool {
        self == Self::PLAIN
    }

    /// Whether it is half of an address.
    pub fn is_exact(self) -> bool {
        matches!(self.kind(), LOW | HIGH)
    }

    /// Its item, if it has just one.
    pub fn item(self) -> Option<Id> {
        matches!(self.kind(), LOW | HIGH | FROM_ONE).then_some(Id(self.0 >> KIND_BITS))
    }

    /// The tag of something that is computed from this alone.
    pub fn blurred(self) -> Self {
        self.item().map_or(self, Self::from)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Byte {
    pub value: u8,
    pub tag: Tag,
}

impl From<u8> for Byte {
    fn from(value: u8) -> Self {
        Self { value, tag: Tag::PLAIN }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    pub value: u16,
    pub tags: [Tag; 2],
}

impl From<u16> for Cell {
    fn from(value: u16) -> Self {
        Self { value, tags: [Tag::PLAIN; 2] }
    }
}

impl Cell {
    /// An address in an item, or near it.
    pub fn pointer(id: Id, value: u16) -> Self {
        Self { value, tags: Tag::pair(id) }
    }

    pub fn of([low, high]: [Byte; 2]) -> Self {
        Self { value: u16::from_le_bytes([low.value, high.value]), tags: [low.tag, high.tag] }
    }

    pub fn bytes(self) -> [Byte; 2] {
        [0, 1].map(|half| Byte { value: self.value.to_le_bytes()[half], tag: self.tags[half] })
    }

    pub fn plus(self, offset: u16) -> Self {
        Self { value: self.value.wrapping_add(offset), ..self }
    }

    /// The item that it is an exact address of.
    pub fn item(self) -> Option<Id> {
        self.tags[0].item().filter(|&id| self.tags == Tag::pair(id))
    }
}

/// The sets of items that tags stand for.
#[derive(Clone, Default)]
pub struct Origins {
    sets: Vec<Vec<Id>>,
    numbers: HashMap<Vec<Id>, Tag>,
    unions: HashMap<(Tag, Tag), Tag>,
    /// The compiler asks for the same union at every byte that it lays.
    last: (Tag, Tag, Tag),
    members: usize,
}

impl Origins {
    /// Ascending.
    pub fn items(&self, tag: Tag) -> Vec<Id> {
        match tag.kind() {
            FROM_MANY => self.sets[(tag.0 >> KIND_BITS) as usize].clone(),
            _ => tag.item().into_iter().collect(),
        }
    }

    /// The tag of something that is computed from both.
    #[inline]
    pub fn mix(&mut self, one: Tag, other: Tag) -> Tag {
        let (one, other) = (one.blurred(), other.blurred());
        if other.is_plain() || one == other {
            one
        } else if one.is_plain() {
            other
        } else if (one, other) == (self.last.0, self.last.1) {
            self.last.2
        } else {
            self.unite(one, other)
        }
    }

    #[cold]
    fn unite(&mut self, one: Tag, other: Tag) -> Tag {
        let union = self.unions.get(&(one, other)).copied().unwrap_or_else(|| {
            if self.members > MOST_MEMBERS {
                return Tag::from(Id::ANY);
            }
            let mut items = [self.items(one), self.items(other)].concat();
            items.sort_unstable();
            items.dedup();
            self.members += items.len();
            let union = *self.numbers.entry(items).or_insert_with_key(|items| {
                self.sets.push(items.clone());
                Tag::new(FROM_MANY, self.sets.len() as u32 - 1)
            });
            self.unions.insert((one, other), union);
            union
        });
        self.last = (one, other, union);
        union
    }

    /// The tags of a sum and of its carry. An address plus a number is still an address.
    #[inline]
    pub fn add(&mut self, a: Tag, b: Tag, carry: Tag) -> (Tag, Tag) {
        let (tagged, other) = if a.is_plain() { (b, a) } else { (a, b) };
        if tagged.is_exact() && other.is_plain() && (carry.is_plain() || carry == tagged.blurred()) {
            return (tagged, tagged.blurred());
        }
        let both = self.mix(a, b);
        let all = self.mix(both, carry);
        (all, all)
    }

    /// The same for a difference. Two addresses in one item differ by a plain number.
    #[inline]
    pub fn subtract(&mut self, a: Tag, b: Tag, carry: Tag) -> (Tag, Tag) {
        if a == b && a.is_exact() && (carry.is_plain() || carry == a.blurred()) {
            return (Tag::PLAIN, Tag::PLAIN);
        }
        self.add(a, b.blurred(), carry)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_adding_a_number_keeps_an_address_exact() {
        let ([low, high], [other, _]) = (Tag::pair(Id(7)), Tag::pair(Id(9)));
        let (origins, plain, blurred) = (&mut Origins::default(), Tag::PLAIN, Tag::from(Id(7)));
        assert_eq!(origins.add(plain, low, plain), (low, blurred));
        assert_eq!(origins.subtract(high, plain, blurred).0, high);
        assert_eq!(origins.subtract(low, low, plain), (plain, plain));
        assert_eq!(origins.subtract(plain, low, plain).0, blurred);
        assert_eq!(origins.subtract(high, low, plain).0, blurred);
        assert_eq!(origins.subtract(blurred, blurred, plain).0, blurred);
        let (both, _) = origins.subtract(other, low, plain);
        assert_eq!(origins.items(both), [Id(7), Id(9)]);
    }
}
