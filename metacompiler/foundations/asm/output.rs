//! The segments as they grow, and the operands in them that wait for layout.

use super::Area;
use super::expression::Expression;
use super::fault::{Place, Result};
use super::token::Operator;
use super::value::{AddressSize, Base, Location};
use crate::foundations::text::Diagnostic;

/// Far more than any area holds, so that layout can say by how much one overflows.
const MAX_SEGMENT_SIZE: usize = 1 << 20;

pub struct Output {
    /// In the order of the layout.
    pub segments: Vec<Draft>,
    pub fixups: Vec<Fixup>,
    pub instructions: Vec<(Location, Place)>,
    current: Option<usize>,
    pushed: Vec<Option<usize>>,
}

pub struct Draft {
    pub name: &'static str,
    pub bytes: Vec<u8>,
    /// The largest `.align` in it.
    pub alignment: u32,
    /// Fixed when the segment is first entered.
    size: Option<AddressSize>,
}

pub struct Fixup {
    pub location: Location,
    pub field: Field,
    pub expression: Expression,
}

/// How a value is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Byte,
    Word,
    Dword,
    LowByte,
    HighByte,
    /// The distance to the value from the byte after this one.
    Branch,
}

impl Field {
    /// The operator that picks what this field holds, if any, and the field that holds its result.
    pub fn split(self) -> (Option<Operator>, Self) {
        match self {
            Self::LowByte => (Some(Operator::Less), Self::Byte),
            Self::HighByte => (Some(Operator::Greater), Self::Byte),
            _ => (None, self),
        }
    }

    pub fn size(self) -> usize {
        match self {
            Self::Byte | Self::LowByte | Self::HighByte | Self::Branch => 1,
            Self::Word => 2,
            Self::Dword => 4,
        }
    }

    /// Stores `value` at the start of `bytes`, which lie at `address`.
    pub fn store(self, value: i64, address: i64, bytes: &mut [u8]) -> std::result::Result<(), Diagnostic> {
        let within = |most: i64, what: &str| {
            if (0..=most).contains(&value) {
                return Ok(value);
            }
            let error = Diagnostic::error(format!("{value} does not fit in {what}, which holds 0 to {most}"));
            Err(if value < 0 {
                error.help(format!("mask a negative number with `& ${most:x}`"))
            } else {
                error
            })
        };
        let stored = match self {
            Self::Byte => within(0xff, "a byte")?,
            Self::Word => within(0xffff, "a word")?,
            Self::Dword => within(0xffff_ffff, "a double word")?,
            Self::LowByte => value,
            Self::HighByte => value >> 8,
            Self::Branch => {
                let distance = value.saturating_sub(address + 1);
                let excess = distance.abs_diff(distance.clamp(-128, 127));
                if excess > 0 {
                    return Err(Diagnostic::error(format!(
                        "this branch is out of range by {}",
                        count_bytes(excess)
                    )));
                }
                distance
            }
        };
        self.put(stored, bytes);
        Ok(())
    }

    /// Stores as much as fits of a value that a linker will replace.
    pub fn store_for_now(self, value: i64, address: i64, bytes: &mut [u8]) {
        self.put(if self == Self::Branch { value.wrapping_sub(address + 1) } else { value }, bytes);
    }

    fn put(self, value: i64, bytes: &mut [u8]) {
        bytes[..self.size()].copy_from_slice(&value.to_le_bytes()[..self.size()]);
    }
}

pub fn count_bytes(count: u64) -> String {
    if count == 1 { "1 byte".to_owned() } else { format!("{count} bytes") }
}

impl Output {
    pub fn new(layout: &[Area]) -> Self {
        let draft = |&name| {
            let size = match name {
                "ZEROPAGE" => Some(AddressSize::ZeroPage),
                "CODE" | "RODATA" | "BSS" | "DATA" => Some(AddressSize::Absolute),
                _ => None,
            };
            Draft { name, bytes: Vec::new(), alignment: 1, size }
        };
        let segments: Vec<_> = layout.iter().flat_map(|area| area.segments).map(draft).collect();
        let current = segments.iter().position(|segment| segment.name == "CODE");
        Self { segments, fixups: Vec::new(), instructions: Vec::new(), current, pushed: Vec::new() }
    }

    pub fn enter(&mut self, name: &str, size: Option<AddressSize>, place: Place) -> Result<()> {
        let Some(index) = self.segments.iter().position(|segment| segment.name == name) else {
            let known: Vec<_> = self.segments.iter().map(|segment| segment.name).collect();
            let error = Diagnostic::error(format!("the layout has no segment \"{name}\""));
            return Err(place.blame(error.note(format!("it has {}", known.join(", ")))));
        };
        let fixed = *self.segments[index].size.get_or_insert(size.unwrap_or(AddressSize::Absolute));
        if size.is_some_and(|size| size != fixed) {
            return Err(place.error(format!("segment \"{name}\" already has another address size")));
        }
        self.current = Some(index);
        Ok(())
    }

    pub fn push_segment(&mut self) {
        self.pushed.push(self.current);
    }

    pub fn pop_segment(&mut self, place: Place) -> Result<()> {
        self.current = self.pushed.pop().ok_or_else(|| place.error("this `.popseg` has no `.pushseg`"))?;
        Ok(())
    }

    pub fn expect_all_popped(&self) -> Result<()> {
        if self.pushed.is_empty() {
            Ok(())
        } else {
            Err(Diagnostic::error("a `.pushseg` has no `.popseg`").into())
        }
    }

    /// Where the next byte goes.
    pub fn here(&self, place: Place) -> Result<Location> {
        let segment = self.current.ok_or_else(|| place.error("a `.segment` must come before this"))?;
        let offset = self.segments[segment].bytes.len() as u32;
        Ok(Location { base: Base { segment, size: self.address_size() }, offset })
    }

    /// The size of an address in the current segment.
    pub fn address_size(&self) -> AddressSize {
        self.current.and_then(|segment| self.segments[segment].size).unwrap_or(AddressSize::Absolute)
    }

    /// How many bytes all segments hold together.
    pub fn size(&self) -> usize {
        self.segments.iter().map(|draft| draft.bytes.len()).sum()
    }

    /// Makes the current segment start at a multiple of `alignment`, and returns the gap to the next one.
    pub fn demand_alignment(&mut self, alignment: u32, place: Place) -> Result<usize> {
        let Location { base, offset } = self.here(place)?;
        let draft = &mut self.segments[base.segment];
        draft.alignment = draft.alignment.max(alignment);
        Ok((offset.next_multiple_of(alignment) - offset) as usize)
    }

    /// Adds `count` zeros to the current segment, and returns them.
    pub fn reserve(&mut self, count: usize, place: Place) -> Result<&mut [u8]> {
        let segment = self.here(place)?.base.segment;
        let Draft { name, bytes, .. } = &mut self.segments[segment];
        let start = bytes.len();
        if start + count > MAX_SEGMENT_SIZE {
            return Err(place.error(format!("segment \"{name}\" grows past {MAX_SEGMENT_SIZE} bytes")));
        }
        bytes.resize(start + count, 0);
        Ok(&mut bytes[start..])
    }

    /// Leaves room for a value that is stored after layout.
    pub fn emit(&mut self, field: Field, expression: Expression) -> Result<()> {
        let location = self.here(expression.place)?;
        self.reserve(field.size(), expression.place)?;
        self.fixups.push(Fixup { location, field, expression });
        Ok(())
    }
}
