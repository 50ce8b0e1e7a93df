//! What is known of a 16-bit value: an arc of the number circle, and bits that are 0 or 1.
//!
//! An arc serves signed and unsigned numbers alike: -1 to 32 is as good as 0 to 255.

use super::ir::{Binary, Test};

const SIGN: u16 = 0x8000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    /// The values are `start` and the `span` that follow it, wrapping round.
    pub start: u16,
    pub span: u16,
    pub zeros: u16,
    pub ones: u16,
}

impl Range {
    pub const ANY: Self = Self { start: 0, span: u16::MAX, zeros: 0, ones: 0 };
    pub const FLAG: Self = Self { start: u16::MAX, span: 1, zeros: 0, ones: 0 };

    pub fn exactly(value: u16) -> Self {
        Self { start: value, span: 0, zeros: !value, ones: value }
    }

    /// From `low` to `high`, which may be signed or unsigned.
    pub fn between(low: i64, high: i64) -> Self {
        match u16::try_from(high - low) {
            Ok(span) => Self { start: low as u16, span, zeros: 0, ones: 0 }.tightened(),
            Err(_) => Self::ANY,
        }
    }

    fn with_bits(self, zeros: u16, ones: u16) -> Self {
        // Bits that contradict each other belong to code that cannot run.
        let (zeros, ones) = (self.zeros | zeros, self.ones | ones);
        Self { zeros: zeros & !ones, ones, ..self }.tightened()
    }

    /// Lets the arc and the bits improve each other.
    fn tightened(self) -> Self {
        let by_bits = Self { start: self.ones, span: !self.zeros - self.ones, ..self };
        let mut range = self.arc_within(by_bits).unwrap_or(by_bits);
        if range.span == u16::MAX {
            range.start = 0;
        }
        if let Some(end) = range.start.checked_add(range.span) {
            let common = !u16::MAX.checked_shr((range.start ^ end).leading_zeros()).unwrap_or(0);
            range.ones = range.ones & !common | range.start & common;
            range.zeros = range.zeros & !common | !range.start & common;
        }
        range
    }

    /// The same values, in an arc that begins and ends with numbers that have the known low bits.
    pub fn aligned(self) -> Self {
        let mask = ((1u32 << (self.zeros | self.ones).trailing_ones()) - 1) as u16;
        let (ahead, behind) =
            (self.ones.wrapping_sub(self.start) & mask, self.end().wrapping_sub(self.ones) & mask);
        let span = self.span.checked_sub(ahead).and_then(|span| span.checked_sub(behind));
        span.map_or(self, |span| Self { start: self.start.wrapping_add(ahead), span, ..self }.tightened())
    }

    pub fn end(self) -> u16 {
        self.start.wrapping_add(self.span)
    }

    pub fn constant(self) -> Option<u16> {
        (self.span == 0).then_some(self.start)
    }

    /// The low (0) or high (1) byte, if it is always the same.
    pub fn byte(self, half: usize) -> Option<u8> {
        ((self.zeros | self.ones).to_le_bytes()[half] == 0xff).then(|| self.ones.to_le_bytes()[half])
    }

    pub fn is_flag(self) -> bool {
        Self::FLAG.encloses(self)
    }

    pub fn unsigned(self) -> (i64, i64) {
        match self.start.checked_add(self.span) {
            Some(end) => (self.start.into(), end.into()),
            None => (0, 0xffff),
        }
    }

    pub fn signed(self) -> (i64, i64) {
        let (low, high) = Self { start: self.start ^ SIGN, ..self }.unsigned();
        (low - 0x8000, high - 0x8000)
    }

    pub fn is_natural(self) -> bool {
        self.signed().0 >= 0
    }

    /// Whether the arc holds all of another.
    pub fn encloses(self, other: Self) -> bool {
        self.span == u16::MAX
            || u32::from(other.start.wrapping_sub(self.start)) + u32::from(other.span) <= self.span.into()
    }

    pub fn join(self, other: Self) -> Self {
        let from = |first: Self, second: Self| {
            let reach = u32::from(second.start.wrapping_sub(first.start)) + u32::from(second.span);
            (reach.max(first.span.into()).min(0xffff) as u16, first.start)
        };
        let (span, start) = from(self, other).min(from(other, self));
        Self { start, span, zeros: self.zeros & other.zeros, ones: self.ones & other.ones }.tightened()
    }

    /// An arc around what both arcs hold, with this one's bits. `None` if they do not overlap.
    fn arc_within(self, other: Self) -> Option<Self> {
        let part = |outer: Self, inner: Self| {
            let room = outer.span.checked_sub(inner.start.wrapping_sub(outer.start))?;
            Some((inner.span.min(room), inner.start))
        };
        let (span, start) = match (part(self, other), part(other, self)) {
            // Each starts inside the other, so they may overlap at both ends.
            (Some(_), Some(_)) => (self.span, self.start).min((other.span, other.start)),
            (one, other) => one.or(other)?,
        };
        Some(Self { start, span, ..self })
    }

    /// What both allow, or `None` if that is nothing.
    pub fn meet(self, other: Self) -> Option<Self> {
        if self.zeros & other.ones != 0 || self.ones & other.zeros != 0 {
            return None;
        }
        Some(self.arc_within(other)?.with_bits(other.zeros, other.ones))
    }

    /// A range around `grown` that ends at round numbers, so that a loop's analysis comes to an end.
    pub fn widened(self, grown: Self) -> Self {
        const STOPS: [i64; 6] = [-0x8000, -0x100, -1, 0, 0xff, 0x7fff];
        let ((old_low, old_high), (low, high)) = (self.signed(), grown.signed());
        let low =
            if low < old_low { STOPS.into_iter().rfind(|&stop| stop <= low).unwrap_or(low) } else { low };
        let high =
            if high > old_high { STOPS.into_iter().find(|&stop| stop >= high).unwrap_or(high) } else { high };
        let low_bits = (1u32 << (grown.zeros | grown.ones).trailing_ones()).wrapping_sub(1) as u16;
        Self::between(low, high).with_bits(grown.zeros & low_bits, grown.ones & low_bits)
    }

    pub fn binary(self, binary: Binary, other: Self) -> Self {
        if let (Some(a), Some(b)) = (self.constant(), other.constant()) {
            return Self::exactly(binary.apply(a, b));
        }
        let (a, b) = (self, other);
        match binary {
            Binary::Add => a.plus(b),
            Binary::Sub => a.plus(b.inverted()).plus(Self::exactly(1)),
            Binary::Mul => a.times(b),
            Binary::And | Binary::Or | Binary::Xor if a.is_flag() && b.is_flag() => Self::FLAG,
            Binary::And => Self::between(0, a.unsigned().1.min(b.unsigned().1))
                .with_bits(a.zeros | b.zeros, a.ones & b.ones),
            Binary::Or => Self::ANY.with_bits(a.zeros & b.zeros, a.ones | b.ones),
            Binary::Xor if b.constant() == Some(u16::MAX) => a.inverted(),
            Binary::Xor => {
                Self::ANY.with_bits(a.zeros & b.zeros | a.ones & b.ones, a.zeros & b.ones | a.ones & b.zeros)
            }
            Binary::Shl | Binary::Shr | Binary::Sar => match b.constant() {
                Some(count) => a.shifted(binary, count),
                None if binary == Binary::Shr => Self::between(0, a.unsigned().1),
                None if b.unsigned().1 < 16 => Self::between(0, a.unsigned().1 << b.unsigned().1),
                None => Self::ANY,
            },
        }
    }

    fn inverted(self) -> Self {
        Self { start: !self.end(), span: self.span, zeros: self.ones, ones: self.zeros }.tightened()
    }

    fn plus(self, other: Self) -> Self {
        let start = i64::from(self.start) + i64::from(other.start);
        let arc = Self::between(start, start + i64::from(self.span) + i64::from(other.span));
        // A bit is known where both its inputs and the carry into it are.
        let (least, most) = (self.ones.wrapping_add(other.ones), (!self.zeros).wrapping_add(!other.zeros));
        let carries_agree = !((least ^ self.ones ^ other.ones) ^ (most ^ !self.zeros ^ !other.zeros));
        let known = (self.zeros | self.ones) & (other.zeros | other.ones) & carries_agree;
        arc.with_bits(!least & known, least & known)
    }

    fn times(self, other: Self) -> Self {
        let product = |(a, b): (i64, i64), (c, d): (i64, i64)| {
            let corners = [a * c, a * d, b * c, b * d];
            Self::between(
                corners.into_iter().fold(i64::MAX, i64::min),
                corners.into_iter().fold(i64::MIN, i64::max),
            )
        };
        let (signed, unsigned) =
            (product(self.signed(), other.signed()), product(self.unsigned(), other.unsigned()));
        let low_zeros = (self.zeros.trailing_ones() + other.zeros.trailing_ones()).min(16);
        if signed.span < unsigned.span { signed } else { unsigned }
            .with_bits(((1u32 << low_zeros) - 1) as u16, 0)
    }

    fn shifted(self, binary: Binary, count: u16) -> Self {
        if count >= 16 && binary != Binary::Sar {
            return Self::exactly(0);
        }
        let count = count.min(15);
        let arc = match (binary, self.unsigned(), self.signed()) {
            (Binary::Shl, ..) => self.times(Self::exactly(1 << count)),
            (Binary::Shr, (low, high), _) | (_, _, (low, high)) => Self::between(low >> count, high >> count),
        };
        arc.with_bits(binary.apply(self.zeros, count), binary.apply(self.ones, count))
    }

    /// The outcome of a test, if it is always the same.
    pub fn decide(self, test: Test, other: Self) -> Option<bool> {
        let less = |(low, high): (i64, i64), (other_low, other_high): (i64, i64)| {
            (high < other_low || low >= other_high).then_some(high < other_low)
        };
        match test {
            Test::Equal if self.meet(other).is_none() => Some(false),
            Test::Equal => self.constant().zip(other.constant()).map(|(a, b)| a == b),
            Test::Less => less(self.signed(), other.signed()),
            Test::Below => less(self.unsigned(), other.unsigned()),
            _ => self.decide(test.negated(), other).map(|truth| !truth),
        }
    }

    /// What is left if a test holds between this and `other`; on its right with `swapped`.
    pub fn given(self, test: Test, other: Self, swapped: bool) -> Option<Self> {
        let signed = matches!(test, Test::Less | Test::NotLess);
        let ((least, most), (low, high)) =
            if signed { ((-0x8000, 0x7fff), other.signed()) } else { ((0, 0xffff), other.unsigned()) };
        let (low, high) = match (test, swapped) {
            (Test::Equal, _) => return self.meet(other),
            (Test::NotEqual, _) => match other.constant() {
                Some(value) if self.constant() == Some(value) => return None,
                Some(value) if value == self.start => {
                    (i64::from(value) + 1, i64::from(value) + i64::from(self.span))
                }
                Some(value) if value == self.end() => {
                    (i64::from(value) - i64::from(self.span), i64::from(value) - 1)
                }
                _ => return Some(self),
            },
            (Test::Less | Test::Below, false) => (least, high - 1),
            (Test::Less | Test::Below, true) => (low + 1, most),
            (_, false) => (low, most),
            (_, true) => (least, high),
        };
        if low > high { None } else { self.meet(Self::between(low, high)) }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn holds(range: Range, value: u16) -> bool {
        range.encloses(Range::exactly(value)) && value & range.zeros == 0 && !value & range.ones == 0
    }

    /// A value, and a range that holds it.
    fn known() -> impl Strategy<Value = (u16, Range)> {
        let number =
            || prop_oneof![any::<u16>(), 0u16..20, 0x7ff8u16..0x8008, 0xfff0u16..=0xffff, 250u16..260];
        (number(), number(), number(), any::<u16>(), any::<bool>()).prop_map(
            |(value, below, above, mask, bits)| {
                let arc =
                    Range::between(i64::from(value) - i64::from(below), i64::from(value) + i64::from(above));
                (value, if bits { arc.with_bits(!value & mask, value & mask) } else { arc })
            },
        )
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 30_000,
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn no_operation_loses_a_value((a, first) in known(), (b, second) in known(), count in 0u16..18) {
            use Binary::*;
            prop_assert!(holds(first, a) && holds(first.aligned(), a));
            for binary in [Add, Sub, Mul, And, Or, Xor, Shl, Shr] {
                prop_assert!(holds(first.binary(binary, second), binary.apply(a, b)), "{binary:?}");
            }
            for binary in [Shl, Shr, Sar] {
                prop_assert!(holds(first.binary(binary, Range::exactly(count)), binary.apply(a, count)));
            }
            let both = first.join(second);
            prop_assert!(holds(both, a) && holds(both, b) && holds(first.widened(both), b));
            for test in [Test::Equal, Test::Less, Test::Below] {
                let test = if test.holds(a, b) { test } else { test.negated() };
                prop_assert_ne!(first.decide(test, second), Some(false));
                prop_assert!(first.given(test, second, false).is_some_and(|range| holds(range, a)));
                prop_assert!(second.given(test, first, true).is_some_and(|range| holds(range, b)));
            }
        }
    }
}
