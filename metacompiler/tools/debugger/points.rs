//! Breakpoints and watchpoints: a step in, the point that it has met out.

use std::ops::RangeInclusive;

use super::expression::Expression;
use super::gauge::Gauge;
use super::goal::INNERMOST;
use super::settling::{Settling, culprit};
use super::spot::Spot;
use crate::foundations::text::Diagnostic;
use crate::target::machine::probe::Step;
use crate::tools::trace::Trace;

enum Kind {
    /// With its condition.
    Break(Spot, Option<Expression>),
    Gauge(Gauge),
    Watch {
        bytes: RangeInclusive<u16>,
        on_read: bool,
    },
}

struct Point {
    /// 0 for that of `until`.
    number: usize,
    description: String,
    kind: Kind,
}

/// A watchpoint that has been touched by a word that has not ended yet.
struct Touch {
    report: String,
    /// The cell or the byte, and what it held.
    address: u16,
    size: usize,
    old: Option<u16>,
    settling: Settling,
}

/// A point that has been met, and how many inlined words deep to show the place.
pub struct Hit {
    pub report: Option<String>,
    pub level: usize,
}

#[derive(Default)]
pub struct Points {
    points: Vec<Point>,
    last_number: usize,
    touch: Option<Touch>,
    /// By address, where it is known: whether a breakpoint may be met there.
    matters: Vec<Option<bool>>,
    edition: u64,
}

impl Points {
    fn add(&mut self, description: String, kind: Kind) -> String {
        self.last_number += 1;
        let what = if matches!(kind, Kind::Break(..)) { "breakpoint" } else { "watchpoint" };
        let description = format!("{what} {} {description}", self.last_number);
        self.points.push(Point { number: self.last_number, description: description.clone(), kind });
        description
    }

    /// A line with no code stands for the next that has some. Also gives whether the code is there yet.
    fn resolve(spec: &str, trace: &Trace) -> Result<(Spot, bool), Diagnostic> {
        let spot = Spot::parse(spec, trace)?;
        let built = trace.program.info.files.len();
        match spot {
            _ if spot.address(trace).is_some() => Ok((spot, true)),
            Spot::Word(_) if trace.program.has_prompt() => Ok((spot, false)),
            Spot::Line { file, line }
                if file == built || file > built && trace.source_line(file, line).is_some() =>
            {
                Ok((spot, false))
            }
            Spot::Line { file, line } => {
                let places =
                    trace.lines().flat_map(|line| trace.sites(line.address)).filter_map(|site| site.place);
                let next = places
                    .filter(|place| place.file == file && place.line > line)
                    .map(|place| place.line)
                    .min();
                next.map(|line| (Spot::Line { file, line }, true)).ok_or_else(|| spot.not_found(trace))
            }
            _ => Err(spot.not_found(trace)),
        }
    }

    pub fn add_break(
        &mut self,
        spec: &str,
        condition: Option<Expression>,
        trace: &Trace,
    ) -> Result<String, Diagnostic> {
        let (spot, exists) = Self::resolve(spec, trace)?;
        let is_primitive = matches!(&spot, Spot::Word(name) if trace.program.word_named(name).is_some_and(|word| word.system));
        let remark = match () {
            () if !exists => ", once that has been compiled at the prompt",
            () if is_primitive => ", where it is called and not inlined",
            () => "",
        };
        let when = condition.as_ref().map(|own| format!(" if `{}`", own.text)).unwrap_or_default();
        Ok(self.add(format!("at {}{when}", spot.describe(trace)), Kind::Break(spot, condition)) + remark)
    }

    pub fn add_gauge(&mut self, expression: Expression) -> String {
        self.add(format!("on changes of `{}`", expression.text), Kind::Gauge(Gauge::new(expression)))
    }

    fn gauges(&mut self) -> impl Iterator<Item = (usize, &mut Gauge)> {
        self.points.iter_mut().filter_map(|Point { number, kind, .. }| {
            if let Kind::Gauge(gauge) = kind { Some((*number, gauge)) } else { None }
        })
    }

    pub fn add_watch(&mut self, name: &str, address: u16, size: u16, on_read: bool) -> String {
        let bytes = address..=address.saturating_add(size.saturating_sub(1));
        let access = if on_read { "reads" } else { "writes" };
        self.add(
            format!("on {access} of `{name}`, ${address:04X}-${:04X}", bytes.end()),
            Kind::Watch { bytes, on_read },
        )
    }

    pub fn set_temporary(&mut self, spec: &str, trace: &Trace) -> Result<(), Diagnostic> {
        let kind = Kind::Break(Self::resolve(spec, trace)?.0, None);
        self.points.push(Point { number: 0, description: String::new(), kind });
        Ok(())
    }

    pub fn clear_temporary(&mut self) {
        self.points.retain(|point| point.number != 0);
    }

    pub fn delete(&mut self, number: Option<usize>) -> Result<String, Diagnostic> {
        let count = self.points.len();
        self.points.retain(|point| number.is_some_and(|number| number != point.number));
        match number {
            Some(number) if count == self.points.len() => {
                Err(Diagnostic::error(format!("there is no point {number}")))
            }
            Some(number) => Ok(format!("deleted point {number}")),
            None => Ok("deleted all points".into()),
        }
    }

    pub fn list(&self) -> Vec<String> {
        let rows: Vec<_> = self.points.iter().map(|point| point.description.clone()).collect();
        if rows.is_empty() { vec!["there are no points".into()] } else { rows }
    }

    pub fn spots(&self) -> impl Iterator<Item = &Spot> {
        self.points
            .iter()
            .filter_map(|point| if let Kind::Break(spot, _) = &point.kind { Some(spot) } else { None })
    }

    /// Must be called before a run that does not go on from the last.
    pub fn start_afresh(&mut self) {
        (self.matters, self.touch) = (vec![None; 0x1_0000], None);
        self.gauges().for_each(|(_, gauge)| gauge.start_afresh());
    }

    pub fn is_touched(&mut self) -> bool {
        self.touch.is_some() || self.gauges().any(|(_, gauge)| gauge.is_touched())
    }

    #[inline]
    pub fn met(&mut self, step: &Step, trace: &Trace) -> Option<Hit> {
        if self.points.is_empty() {
            return None;
        }
        if std::mem::replace(&mut self.edition, trace.edition()) != trace.edition() {
            self.matters.fill(None);
        }
        let watched = self.watch(step, trace);
        let changed = self.gauges().filter_map(|(number, gauge)| {
            gauge.follow(step, trace).map(|change| format!("watchpoint {number}: {change}"))
        });
        let watched = watched.into_iter().chain(changed).reduce(|all, next| format!("{all}; {next}"));
        let addresses = [step.after.program_counter, trace.calls.current().at];
        let broken = addresses.into_iter().any(|address| self.matters_at(address, trace)).then(|| {
            self.points.iter().find_map(|point| {
                let Kind::Break(spot, condition) = &point.kind else { return None };
                let level = spot.is_met(step, trace)?;
                let stack = || trace.stack.map(|stack| stack.cells(step.memory)).unwrap_or_default();
                let remark = match condition.as_ref().map(|own| own.value(stack(), |at| step.byte(at))) {
                    Some(Ok(0)) => return None,
                    Some(Err(why)) => format!(", where {why}"),
                    _ => String::new(),
                };
                Some(Hit {
                    level,
                    report: (point.number != 0).then(|| format!("breakpoint {}{remark}", point.number)),
                })
            })
        });
        match (watched, broken.flatten()) {
            (None, None) => None,
            (None, Some(hit)) if self.touch.is_none() => Some(hit),
            (watched, hit) => {
                let reports = [watched.or_else(|| self.conclude(step)), hit.and_then(|hit| hit.report)];
                Some(Hit {
                    report: Some(reports.into_iter().flatten().collect::<Vec<_>>().join("; ")),
                    level: INNERMOST,
                })
            }
        }
    }

    #[inline]
    fn matters_at(&mut self, address: u16, trace: &Trace) -> bool {
        if let Some(known) = self.matters[usize::from(address)] {
            return known;
        }
        let (sites, start) = (trace.sites(address), trace.routine_at(address).map(|(_, code)| code.start));
        let matters = self.spots().any(|spot| match spot {
            Spot::Address(own) => *own == address,
            Spot::Word(name)
                if trace.entries_of(name).iter().any(|&entry| entry == address || Some(entry) == start) =>
            {
                true
            }
            _ => spot.level(&sites).is_some(),
        });
        *self.matters[usize::from(address)].insert(matters)
    }

    #[inline]
    fn watch(&mut self, step: &Step, trace: &Trace) -> Option<String> {
        if self.touch.is_none() {
            self.touch = self.points.iter().find_map(|point| point.touched(step, trace));
        }
        self.touch.as_mut()?.settling.is_over(trace).then(|| self.conclude(step))?
    }

    fn conclude(&mut self, step: &Step) -> Option<String> {
        let Touch { report, address, size, old, .. } = self.touch.take()?;
        let new = if size == 1 { step.byte(address).into() } else { step.cell(address) };
        let old = old.map(|old| format!("{} -> ", old.cast_signed())).unwrap_or_default();
        Some(report.replacen("{}", &format!("{old}{}", new.cast_signed()), 1))
    }
}

impl Point {
    #[inline]
    fn touched(&self, step: &Step, trace: &Trace) -> Option<Touch> {
        let Kind::Watch { bytes, on_read } = &self.kind else { return None };
        let access = step
            .accesses
            .iter()
            .find(|access| access.is_write != *on_read && bytes.contains(&access.address))?;
        let (at, settling) = Settling::begin(trace)?;
        let is_cell = bytes.end() - bytes.start() == 1;
        let (address, size) = if is_cell { (*bytes.start(), 2) } else { (access.address, 1) };
        let before = |at: u16| {
            step.accesses
                .iter()
                .find(|access| access.address == at)
                .map_or(step.byte(at), |access| access.old)
        };
        let old = u16::from_le_bytes([before(address), if is_cell { before(*bytes.end()) } else { 0 }]);
        let verb = if *on_read { "read" } else { "written" };
        Some(Touch {
            report: format!(
                "watchpoint {}: ${address:04X} {{}}, {verb} by {}",
                self.number,
                culprit(at, trace)
            ),
            address,
            size,
            old: (!on_read).then_some(old),
            settling,
        })
    }
}
