//! A line in, a command out.

use super::goal::{Gait, Grain};
use crate::foundations::text::Diagnostic;

pub enum Selection {
    Up,
    Down,
    Number(usize),
}

/// A `spec` names a word, a line or an address, and is looked up later.
pub enum Command<'a> {
    Nothing,
    Move {
        gait: Gait,
        count: u64,
        backwards: bool,
    },
    Until(&'a str),
    /// With any condition after it.
    Break(&'a str),
    /// An expression.
    Gauge(&'a str),
    Work(&'a str),
    Restart,
    Watch {
        spec: &'a str,
        size: Option<u16>,
        on_read: bool,
    },
    Delete(Option<usize>),
    Points,
    Type(&'a str),
    Key(u8),
    Load(&'a str),
    Set {
        spec: &'a str,
        value: u16,
    },
    Print(&'a str),
    Memory {
        spec: Option<&'a str>,
        size: Option<u16>,
    },
    Stack,
    Registers,
    Backtrace,
    Frame(Selection),
    List(Option<&'a str>),
    Disassemble(Option<&'a str>),
    Console,
    Screenshot(&'a str),
    History,
    Help,
    Quit,
}

/// The name, its short forms, its arguments and what it does.
const COMMANDS: [(&str, &[&str], &str, &str); 34] = [
    ("continue", &["c"], "", "run to a breakpoint"),
    ("step", &["s"], "[N]", "one Forth word, into calls"),
    ("next", &["n"], "[N]", "one Forth word, over calls"),
    ("stepline", &["sl"], "[N]", "one line, into calls"),
    ("nextline", &["nl"], "[N]", "one line, over calls"),
    ("stepi", &["si"], "[N]", "one instruction"),
    ("nexti", &["ni"], "[N]", "one instruction, over calls"),
    ("out", &["o", "finish"], "[N]", "out of this word"),
    ("back", &[], "[MOTION] [N]", "any of the above, backwards; step by default"),
    ("until", &["u"], "WHERE", "run to a word, file:line or $address"),
    ("run", &[], "CYCLES", "run for so long, then interrupt"),
    ("restart", &[], "", "go back to reset, and keep the points"),
    ("break", &["b"], "WHERE [if FORTH]", "stop at a word, file:line or $address"),
    ("watch", &["w"], "WHAT [BYTES]", "stop after a write; or when some Forth changes"),
    ("rwatch", &[], "WHAT [BYTES]", "stop after a read"),
    ("delete", &["d"], "[N]", "remove one point, or all"),
    ("points", &[], "", "list the breakpoints and watchpoints"),
    ("stack", &[".s"], "", "the data stack"),
    ("backtrace", &["bt"], "", "the words that are running"),
    ("frame", &["f", "up", "down"], "N", "look at one of those"),
    ("registers", &["r"], "", "the CPU"),
    ("print", &["p"], "WHAT", "a variable, constant or $address, or some Forth"),
    ("set", &[], "WHAT NUMBER", "store into one"),
    ("memory", &["m"], "[WHAT] [BYTES]", "bytes of memory"),
    ("list", &["l"], "[WHERE]", "source"),
    ("disassemble", &["dis"], "[WHERE]", "code"),
    ("console", &[], "", "what the console shows"),
    ("screenshot", &[], "FILE.png", "save the C64's screen, or the display"),
    ("type", &["t"], "TEXT", "queue a line for the console"),
    ("key", &[], "NUMBER", "queue one key"),
    ("load", &[], "FILE", "queue a source file"),
    ("history", &[], "", "how far back it can go"),
    ("help", &["h", "?"], "", "this list"),
    ("quit", &["q"], "", "leave"),
];

pub fn help() -> Vec<String> {
    let row = |(name, short, arguments, what): (&str, &[&str], &str, &str)| {
        format!("{:23}{:10}{what}", format!("{name} {arguments}"), short.join(" "))
    };
    COMMANDS.into_iter().map(row).collect()
}

impl<'a> Command<'a> {
    pub fn parse(line: &'a str) -> Result<Self, Diagnostic> {
        let (word, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
        if word.is_empty() || word.starts_with(['#', '\\']) {
            return Ok(Self::Nothing);
        }
        let (word, rest) = (word.to_lowercase(), rest.trim_start());
        let entry = COMMANDS.iter().find(|(name, short, ..)| *name == word || short.contains(&word.as_str()));
        let &(name, _, usage, _) = entry.ok_or_else(|| {
            let error = Diagnostic::error(format!("there is no command `{word}`"));
            error
                .suggest(&word, COMMANDS.map(|entry| entry.0))
                .help("`help` lists them, and `type` sends Forth to the console")
        })?;
        let arguments: Vec<_> = rest.split_whitespace().collect();
        let command = match (name, &arguments[..]) {
            ("frame", []) if word == "up" => Some(Self::Frame(Selection::Up)),
            ("frame", []) if word == "down" => Some(Self::Frame(Selection::Down)),
            ("type", _) => Some(Self::Type(rest)),
            ("break", [_]) => Some(Self::Break(rest)),
            ("break", [_, word, _, ..]) if word.eq_ignore_ascii_case("if") => Some(Self::Break(rest)),
            ("watch", [_, second, more @ ..]) if !more.is_empty() || number(second).is_none() => {
                Some(Self::Gauge(rest))
            }
            ("print", [_, _, ..]) => Some(Self::Work(rest)),
            ("load", [_, ..]) => Some(Self::Load(rest)),
            ("screenshot", [_, ..]) => Some(Self::Screenshot(rest)),
            ("back", [] | [_]) if arguments.iter().all(|count| number(count).is_some()) => {
                Self::motion("step", &arguments, true)
            }
            ("back", [first, ..]) if !first.eq_ignore_ascii_case("back") => match Self::parse(rest)? {
                Self::Move { gait, count, .. } if gait != Gait::Cycles => {
                    Some(Self::Move { gait, count, backwards: true })
                }
                _ => None,
            },
            _ => Self::motion(name, &arguments, false).or_else(|| Self::other(name, &arguments)),
        };
        command.ok_or_else(|| {
            Diagnostic::error(format!("the form of that command is `{}`", [name, usage].join(" ").trim()))
        })
    }

    fn motion(name: &str, arguments: &[&str], backwards: bool) -> Option<Self> {
        let step = |grain, over| Gait::Step { grain, over };
        let gait = match name {
            "continue" if arguments.is_empty() => Gait::Continue,
            "run" if !arguments.is_empty() => Gait::Cycles,
            "out" => Gait::Out,
            "step" | "next" => step(Grain::Word, name == "next"),
            "stepline" | "nextline" => step(Grain::Line, name == "nextline"),
            "stepi" | "nexti" => step(Grain::Instruction, name == "nexti"),
            _ => return None,
        };
        let count = match arguments {
            [] => 1,
            [count] => number(count)?.try_into().ok().filter(|&count| count > 0)?,
            _ => return None,
        };
        Some(Self::Move { gait, count, backwards })
    }

    fn other(name: &str, arguments: &[&'a str]) -> Option<Self> {
        let size = || match arguments.get(1) {
            Some(size) => number(size)?.try_into().ok().filter(|&size| size > 0).map(Some),
            None => Some(None),
        };
        let first = arguments.first().copied();
        Some(match (name, arguments) {
            ("until", [spec]) => Self::Until(spec),
            ("restart", []) => Self::Restart,
            ("watch" | "rwatch", [spec] | [spec, _]) => {
                Self::Watch { spec, size: size()?, on_read: name == "rwatch" }
            }
            ("delete", []) => Self::Delete(None),
            ("delete", [point]) => Self::Delete(Some(point.parse().ok()?)),
            ("frame", [index]) => Self::Frame(Selection::Number(index.parse().ok()?)),
            ("print", [spec]) => Self::Print(spec),
            ("set", [spec, value]) => Self::Set {
                spec,
                value: number(value).filter(|value| (-0x8000..0x1_0000).contains(value))? as u16,
            },
            ("key", [key]) => Self::Key(number(key)?.try_into().ok()?),
            ("memory", [] | [_] | [_, _]) => Self::Memory { spec: first, size: size()? },
            ("list", [] | [_]) => Self::List(first),
            ("disassemble", [] | [_]) => Self::Disassemble(first),
            ("points", []) => Self::Points,
            ("stack", []) => Self::Stack,
            ("backtrace", []) => Self::Backtrace,
            ("registers", []) => Self::Registers,
            ("console", []) => Self::Console,
            ("history", []) => Self::History,
            ("help", _) => Self::Help,
            ("quit", []) => Self::Quit,
            _ => return None,
        })
    }
}

/// Decimal, or hexadecimal after `$` or `0x`.
pub fn number(text: &str) -> Option<i64> {
    match text.strip_prefix('$').or(text.strip_prefix("0x")) {
        Some(digits) => i64::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

/// An address must say that it is hexadecimal, since `add` and `face` may be words.
pub fn address(text: &str) -> Option<u16> {
    number(text).filter(|_| text.starts_with('$') || text.starts_with("0x"))?.try_into().ok()
}
