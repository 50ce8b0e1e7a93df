//! A `jsr` for each word and a `jmp` for the last, if a definition is nothing but calls.

use crate::foundations::isa::named::{JMP, JSR};
use crate::stage1::program::{Mark, Record, Step};
use crate::stage2::optimizer::generated::{Generated, Link};
use crate::stage2::optimizer::library::{Kind, Library};
use crate::stage2::optimizer::summary::Summary;

pub fn plain_calls(words: &Library, record: &Record, summary: Summary) -> Option<Generated> {
    let [calls @ .., (Step::Exit, _)] = &record.steps[..] else { return None };
    let (mut bytes, mut links, mut marks) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (step, place)) in calls.iter().enumerate() {
        let Step::Call(callee) = step else { return None };
        marks.push(Mark { offset: bytes.len() as u16, place: *place, inlined: None });
        links.push((bytes.len() as u16 + 1, Link::Address(*callee)));
        bytes.extend([if index + 1 == calls.len() { JMP } else { JSR }, 0, 0]);
    }
    let last = record.calls().last()?;
    let may_jump = words.kind(last) != Kind::NoTail && !words.get(last)?.works_on_return_stack;
    (may_jump && !record.checked && !record.after_does).then(|| Generated::of(bytes, links, summary, marks))
}
