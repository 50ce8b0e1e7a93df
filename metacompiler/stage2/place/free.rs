//! Free stretches of memory, and ways to take a piece of them.

use std::ops::Range;

/// What a thing needs of its place.
#[derive(Clone, Copy, Debug)]
pub struct Need {
    pub size: u32,
    /// Its start must leave this remainder when divided by this step.
    pub alignment: (u32, u32),
    /// And must be no higher than this.
    pub highest: u32,
}

impl Need {
    pub fn of(size: u32) -> Self {
        Self { size, alignment: (0, 1), highest: 0xffff }
    }

    fn lowest_in(self, span: &Range<u32>) -> Option<u32> {
        let (remainder, step) = self.alignment;
        let start = span.start + (remainder + step - span.start % step) % step;
        (start + self.size <= span.end && start <= self.highest).then_some(start)
    }

    fn highest_in(self, span: &Range<u32>) -> Option<u32> {
        let (lowest, top) = (self.lowest_in(span)?, (span.end - self.size).min(self.highest));
        Some(top - (top - lowest) % self.alignment.1)
    }
}

/// Ascending, and apart.
#[derive(Clone, Debug, Default)]
pub struct Free(Vec<Range<u32>>);

impl Free {
    pub fn new(spans: impl IntoIterator<Item = Range<u32>>) -> Self {
        Self(spans.into_iter().filter(|span| !span.is_empty()).collect())
    }

    pub fn one(span: Range<u32>) -> Self {
        Self::new(std::iter::once(span))
    }

    pub fn total(&self) -> u32 {
        self.total_from(0)
    }

    pub fn total_from(&self, lowest: u32) -> u32 {
        self.0.iter().map(|span| span.end.saturating_sub(span.start.max(lowest))).sum()
    }

    pub fn largest(&self) -> Range<u32> {
        self.0.iter().max_by_key(|span| span.len()).cloned().unwrap_or_default()
    }

    /// Takes away whatever of this stretch is free.
    pub fn remove(&mut self, taken: Range<u32>) {
        let first = self.0.partition_point(|span| span.end <= taken.start);
        let last = self.0.partition_point(|span| span.start < taken.end);
        if first < last && !taken.is_empty() {
            let rests = [self.0[first].start..taken.start, taken.end..self.0[last - 1].end];
            self.0.splice(first..last, rests.into_iter().filter(|rest| !rest.is_empty()));
        }
    }

    fn take(&mut self, start: Option<u32>, size: u32) -> Option<u32> {
        start.inspect(|&start| self.remove(start..start + size))
    }

    pub fn take_at(&mut self, start: u32, need: Need) -> Option<u32> {
        let span = self.0.iter().find(|span| span.start <= start && start + need.size <= span.end);
        self.take(
            span.and_then(|span| need.lowest_in(&(start..span.end))).filter(|&lowest| lowest == start),
            need.size,
        )
    }

    /// The lowest place from an address on.
    pub fn take_from(&mut self, lowest: u32, need: Need) -> Option<u32> {
        self.take(
            self.0.iter().find_map(|span| need.lowest_in(&(span.start.max(lowest)..span.end))),
            need.size,
        )
    }

    pub fn take_highest(&mut self, need: Need) -> Option<u32> {
        self.take(self.0.iter().rev().find_map(|span| need.highest_in(span)), need.size)
    }

    /// The start of the shortest stretch that will do.
    pub fn take_tightest(&mut self, need: Need) -> Option<u32> {
        let places = self.0.iter().filter_map(|span| Some((span.len(), need.lowest_in(span)?)));
        self.take(places.min().map(|(_, start)| start), need.size)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_of_taking_heeds_holes_and_alignment() {
        let mut free = Free::new([0x8010..0x8300, 0x9000..0x9040]);
        let page = Need { alignment: (0, 0x100), ..Need::of(0x20) };
        assert_eq!(free.take_highest(page), Some(0x9000));
        assert_eq!(free.take_highest(page), Some(0x8200));
        assert_eq!(free.take_tightest(Need::of(0x20)), Some(0x9020));
        assert_eq!(free.take_from(0, page), Some(0x8100));
        assert_eq!(free.take_at(0x8110, Need::of(1)), None);
        assert_eq!(free.take_from(0x8100, Need::of(0xe1)), None);
        assert_eq!((free.total(), free.largest()), (0xf0 + 2 * 0xe0, 0x8010..0x8100));
    }
}
