//! The probe of a test run: steps in; each test's result, and each line that is cut short, out.

use crate::target::machine::probe::{Probe, Step};
use crate::tools::trace::floats::{FloatStack, float_text, floats_at};
use crate::tools::trace::{Author, Checker, Fault, Trace};

#[derive(Clone)]
pub struct Mismatch {
    pub expected: String,
    pub actual: String,
}

#[derive(Clone)]
pub enum Event {
    Passed,
    Failed(Mismatch),
    Malformed(&'static str),
    /// The system has gone back to its prompt from the middle of a line, in these words of the user's.
    CutShort {
        in_definition: bool,
        words: Vec<String>,
    },
}

/// In bootstrap/lib/tester.fs and in the kernel.
#[derive(Clone, Copy)]
struct Addresses {
    end_of_test: u16,
    floor: u16,
    result_count: u16,
    results: u16,
    uncaught: u16,
    restart: u16,
    read_line: u16,
    halt: u16,
    defining: u16,
    base: u16,
    /// Only in an image with floating point.
    floats: Option<Floats>,
}

#[derive(Clone, Copy)]
struct Floats {
    stack: FloatStack,
    floor: u16,
    result_count: u16,
    results: u16,
}

impl Floats {
    /// The expected ones and the results. `None` stands for too few.
    fn sides(self, step: &Step) -> [Option<Vec<f32>>; 2] {
        let expected = self.stack.numbers(step.memory).get(step.cell(self.floor).into()..).map(Vec::from);
        let count = Some(step.cell(self.result_count)).filter(|&count| count < 0x100);
        [expected, count.map(|count| floats_at(step.memory, self.results, count))]
    }
}

#[derive(Clone)]
pub struct Watch {
    pub trace: Trace,
    checker: Option<Checker>,
    at: Addresses,
    pub fault: Option<Fault>,
    pub events: Vec<Event>,
    pub is_in_test: bool,
    has_results: bool,
    /// Set from an uncaught exception until the next line is read, since its report restarts again.
    is_cut_short: bool,
    pub said_bye: bool,
    pub depth_at_prompt: Option<i16>,
}

impl Watch {
    pub fn new(trace: Trace, checker: Option<Checker>) -> Option<Self> {
        let info = &trace.program.info;
        let is_testers = |file: usize| info.files[file].name.starts_with("bootstrap/lib/tester");
        let mut testers =
            info.words.iter().filter(|word| word.place.is_some_and(|place| is_testers(place.file)));
        let body = |name: &str| Some(testers.clone().find(|word| word.name == name)?.data?.0);
        let floats = || {
            Some(Floats {
                stack: FloatStack::new(info)?,
                floor: body("float-floor")?,
                result_count: body("#float-results")?,
                results: body("float-results")?,
            })
        };
        let at = Addresses {
            floats: floats(),
            floor: body("test-floor")?,
            result_count: body("#results")?,
            results: body("results")?,
            end_of_test: testers.find(|word| word.name == "}t")?.address,
            uncaught: info.symbol("host_uncaught")?,
            restart: info.symbol("restart")?,
            read_line: info.symbol("read_line")?,
            halt: info.symbol("halt")?,
            defining: info.symbol("defining")?,
            base: info.symbol("base")?,
        };
        let (fault, events, depth_at_prompt) = Default::default();
        let [is_in_test, has_results, is_cut_short, said_bye] = [false; 4];
        Some(Self {
            trace,
            checker,
            at,
            fault,
            events,
            is_in_test,
            has_results,
            is_cut_short,
            said_bye,
            depth_at_prompt,
        })
    }

    fn end_test(&mut self, step: &Step) -> Event {
        match (std::mem::take(&mut self.is_in_test), self.has_results) {
            (false, _) => return Event::Malformed("this `}T` has no `T{`"),
            (true, false) => return Event::Malformed("this test has no `->`"),
            (true, true) => {}
        }
        let stack = self.trace.stack.map(|stack| stack.cells(step.memory)).unwrap_or_default();
        let floor = usize::from(step.cell(self.at.floor));
        let expected = stack.get(floor..).ok_or_else(|| floor - stack.len());
        let count = step.cell(self.at.result_count).cast_signed();
        let result = |index: i16| step.cell(self.at.results.wrapping_add_signed(index.wrapping_mul(2)));
        let results: Vec<_> = (0..count).rev().map(result).collect();
        let actual = if count < 0 { Err(count.unsigned_abs().into()) } else { Ok(&results[..]) };
        let floats = self.at.floats.map_or([Some(vec![]), Some(vec![])], |floats| floats.sides(step));
        let [wanted, found] = floats
            .each_ref()
            .map(|side| Some(Vec::from_iter(side.as_ref()?.iter().map(|own| own.to_bits()))));
        if actual.is_ok() && actual == expected && found.is_some() && found == wanted {
            return Event::Passed;
        }
        let [expected, actual] = [(expected, &floats[0]), (actual, &floats[1])]
            .map(|(cells, floats)| with_floats(show(cells, step.cell(self.at.base)), floats.as_deref()));
        Event::Failed(Mismatch { expected, actual })
    }

    fn cut_short(&mut self, step: &Step) {
        let users = self.trace.backtrace().into_iter().filter(|word| word.author == Author::User);
        let mut words: Vec<_> = users.map(|word| format!("in {}", self.trace.describe(&word))).collect();
        words.dedup();
        self.events.push(Event::CutShort { in_definition: step.byte(self.at.defining) != 0, words });
        (self.is_cut_short, self.is_in_test) = (true, false);
    }
}

impl Probe for Watch {
    fn pauses_after(&mut self, step: &Step) -> bool {
        match &mut self.checker {
            Some(checker) => self.fault = checker.follow(step, &mut self.trace),
            None => self.trace.follow(step),
        }
        for access in step.accesses.iter().filter(|access| access.is_write) {
            if access.address == self.at.floor {
                (self.is_in_test, self.has_results) = (true, false);
            }
            self.has_results |= access.address == self.at.result_count;
        }
        match step.arrival() {
            Some(at) if at == self.at.end_of_test => {
                let event = self.end_test(step);
                self.events.push(event);
            }
            Some(at) if (at == self.at.uncaught || at == self.at.restart) && !self.is_cut_short => {
                self.cut_short(step)
            }
            Some(at) if at == self.at.read_line => {
                self.depth_at_prompt = self.trace.stack.map(|stack| stack.depth());
                self.is_cut_short = false;
            }
            Some(at) if at == self.at.halt => self.said_bye = true,
            _ => {}
        }
        self.fault.is_some()
    }
}

/// Cells, or how many have been taken from below the test.
fn show(cells: Result<&[u16], usize>, base: u16) -> String {
    let number = |&cell: &u16| if base == 16 { format!("${cell:X}") } else { cell.cast_signed().to_string() };
    match cells {
        Ok([]) => "nothing".into(),
        Ok(cells) => cells.iter().map(number).collect::<Vec<_>>().join(" "),
        Err(missing) => format!("{missing} fewer than were on the stack before the test"),
    }
}

fn with_floats(cells: String, floats: Option<&[f32]>) -> String {
    let floats = match floats {
        Some([]) => return cells,
        Some(floats) => Vec::from_iter(floats.iter().copied().map(float_text)).join(" "),
        None => "fewer floats than there were before the test".into(),
    };
    if cells == "nothing" { floats } else { format!("{cells} and {floats}") }
}
