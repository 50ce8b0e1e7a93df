//! The targets of `make fuzz`: any bytes in, and a result or a diagnostic out, but never a panic.
//!
//! Each goes on to use what its reader has accepted.

use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use ratatui::Terminal;
use ratatui::backend::TestBackend;

use crate::build::Tools;
use crate::foundations::asm::{self, Area};
use crate::foundations::text::{Diagnostic, Source};
use crate::stage1::program::{self, Optimize};
use crate::stage1::{Input, Options, Platform, Primed, Transcript};
use crate::stage2::debuginfo::DebugInfo;
use crate::stage2::object::{Object, Symbols};
use crate::stage2::outputs::{self, Output};
use crate::stage2::{Explain, Linked, Linker, Refused, image, version1};
use crate::target::board::Board;
use crate::target::machine::{Computer, Image};
use crate::target::system::File;
use crate::tools::debugger::Debugger;
use crate::tools::debugger::screen::Screen;
use crate::tools::inspect::{self, Specimen};
use crate::tools::trace::{Program, Trace, labels};
use crate::tools::upload::Script;

type Outcome = Result<(), Diagnostic>;
type Target = fn(&[u8]) -> Outcome;

const TARGETS: [(&str, Target); 10] = [
    ("assembler", assembler),
    ("board", |bytes| board(bytes).map(drop)),
    ("port", port),
    ("object", object),
    ("symbols", symbols),
    ("labels", |bytes| debug(labels::read(&text(bytes)?)?, &TOUR.map(String::from))),
    ("debugger", debugger),
    ("forth", |bytes| PRIMED.with(|primed| link_default(&primed.read(text(bytes)?)?))),
    ("words", words),
    ("build", build),
];

/// Ends a runaway word soon, and is enough for a few pages of source.
const CYCLES: u64 = 3_000_000;

static TOOLS: LazyLock<Tools> = LazyLock::new(|| Tools::new(Board::DEFAULT, None).unwrap());
static BOARD: LazyLock<&Board> = LazyLock::new(|| &TOOLS.board);
static OPTIONS: LazyLock<Options> =
    LazyLock::new(|| Options { modules: vec!["tester".into()], max_cycles: CYCLES, ..Options::default() });
/// A small program of each kind of code, for the debugger.
static SUBJECT: LazyLock<Symbols> = LazyLock::new(|| {
    let source = Source::new("a.fs", include_str!("../tests/fuzz/subject.fs"));
    let options =
        Options { inputs: vec![Input::Text(source)], entry: Some("main".into()), ..OPTIONS.clone() };
    TOOLS.build(&options, None, &mut Transcript::default()).unwrap().1.symbols
});

/// Commands that between them use all of the symbols.
const TOUR: [&str; 9] = ["si 9", "step", "list", "dis", "bt", "nl", "back", "b main", "c"];

thread_local! {
    static PRIMED: Primed<'static> = Primed::new(platform(), &OPTIONS).unwrap();
    static NAMES: Vec<String> = PRIMED.with(Primed::names);
}

/// Runs a target, and gives the text of its error, if any.
pub fn run(target: &str, bytes: &[u8]) -> Result<(), String> {
    let (_, target) = TARGETS.iter().find(|(name, _)| *name == target).expect("the name of a target");
    target(bytes).map_err(|error| error.styled().to_string())
}

fn platform() -> Platform<'static> {
    Platform { system: &TOOLS.system, board: &TOOLS.board, kernel: &TOOLS.kernel }
}

fn text(bytes: &[u8]) -> Result<Arc<Source>, Diagnostic> {
    Source::decode("fuzz/input", bytes)
}

fn assembler(bytes: &[u8]) -> Outcome {
    const LAYOUT: &[Area] = &[
        Area { name: "ZP", start: 0x10, size: 0x80, segments: &["ZEROPAGE", "ZPDATA"] },
        Area { name: "RAM", start: 0x200, size: 0x100, segments: &["BSS", "DATA", "NAMES"] },
        Area { name: "ROM", start: 0x8000, size: 0x8000, segments: &["CODE"] },
    ];
    let source = text(bytes)?;
    asm::assemble(&source, &|name| (name == "self").then(|| source.clone()), LAYOUT).map(drop)
}

fn board(bytes: &[u8]) -> Result<Board, Diagnostic> {
    let board = Board::parse(&text(bytes)?)?;
    let _ = (board.board_inc(), board.driver_inc(), board.fingerprint(), board.bench());
    Ok(board)
}

/// Builds for a board, and boots it.
fn port(bytes: &[u8]) -> Outcome {
    let board = board(bytes)?;
    let options = Options { bare: true, ..Options::default() };
    let (_, Linked { image, .. }) =
        Tools::for_board(board.clone(), None)?.build(&options, None, &mut Transcript::default())?;
    let mut computer = Computer::power_on(&board, &Image::place("fuzz", &image.bytes, None, &board)?);
    computer.type_text("1 .\n");
    computer.run(CYCLES);
    Ok(())
}

fn object(bytes: &[u8]) -> Outcome {
    if version1::is_version_1(bytes) {
        return version1::link("fuzz.o", bytes, &BOARD).map(|(image, symbols)| render(&image, &symbols));
    }
    link_default(&Object::from_elf("fuzz.o", bytes)?.program)
}

fn link_default(program: &program::Program) -> Outcome {
    let outcome = Linker::new(None).link(&mut program.clone(), &BOARD).map_err(Refused::diagnose)?;
    outcome.linked.iter().for_each(|linked| render(&linked.image, &linked.symbols));
    Ok(())
}

fn render(image: &image::Image, symbols: &Symbols) {
    for output in [Output::Hex, Output::Elf, Output::Labels, Output::Map, Output::Listing] {
        let _ = output.render((image, symbols), &BOARD, &Default::default());
    }
}

/// All that may stand beside an image, or for one.
fn symbols(bytes: &[u8]) -> Outcome {
    if !bytes.starts_with(b"\x7fELF") {
        return outputs::hex::read(&text(bytes)?, BOARD.rom).map(drop);
    }
    let symbols = Symbols::from_elf("fuzz.elf", bytes)?;
    render(&image::Image { bytes: symbols.image.bytes.clone(), ..image::Image::default() }, &symbols);
    let names: Vec<_> = symbols.debug.words.iter().rev().take(4).map(|word| word.name.clone()).collect();
    let specimen = Specimen::new("fuzz".into(), BOARD.clone(), symbols.clone());
    let _ = (inspect::overview(&specimen, true).to_string(), inspect::diff(&specimen, &specimen).to_string());
    for name in names {
        let _ = inspect::listing(&specimen, &name).map(|listing| listing.to_string());
        let _ = inspect::why(&specimen, &name).map(|why| why.to_string());
    }
    debug(symbols.debug, &TOUR.map(String::from))
}

/// Each line is a command, but for those that would read a file.
fn debugger(bytes: &[u8]) -> Outcome {
    let script = text(bytes)?;
    let lines = script.text().lines().filter(|line| !line.to_lowercase().contains("load"));
    debug(SUBJECT.debug.clone(), &lines.take(40).map(String::from).collect::<Vec<_>>())
}

/// Debugs the subject with these symbols, which need not fit it. Gives the first command's error.
fn debug(info: DebugInfo, commands: &[String]) -> Outcome {
    let computer = Computer::power_on(&BOARD, &Image::place("fuzz", &SUBJECT.image.bytes, None, &BOARD)?);
    let trace = Trace::new(Rc::new(Program::new(info, BOARD.cpu)), computer.program_counter());
    let mut debugger = Debugger::new(computer, trace, None);
    let mut terminal = Terminal::new(TestBackend::new(80, 24)).unwrap();
    let mut outcomes = Vec::new();
    for command in commands {
        outcomes.push(debugger.obey(command).map(drop));
        if debugger.is_moving() {
            let _ = debugger.advance(CYCLES / 100).map(|halt| debugger.describe(&halt));
            debugger.interrupt();
        }
    }
    terminal.draw(|frame| Screen::default().draw(frame, &debugger)).unwrap();
    outcomes.into_iter().next().unwrap_or(Ok(()))
}

/// Takes each pair of bytes for a word or a number, and catches each line's error so that the build goes on.
fn words(bytes: &[u8]) -> Outcome {
    const TRY: &str = ": try  0 parse ['] evaluate catch if 2drop then  begin depth 9 > while drop repeat ;";
    const LINE: &str = "\ntry";
    let mut source = format!("{TRY}{LINE}");
    for pair in bytes.as_chunks::<2>().0 {
        source += &match (pair[0], pair[1]) {
            (0..16, _) => LINE.into(),
            (16..48, number) => format!(" {}", number.cast_signed() / 8),
            (48..56, page) => format!(" ${page:x}{:02x}", page.wrapping_mul(37)),
            (56..96, name) => format!(" {}w{}", [": ", "", "", "' "][usize::from(name >> 6)], name % 8),
            (96..112, _) => " ;".into(),
            (high, low) => NAMES.with(|names| {
                format!(" {}", names[usize::from(u16::from_be_bytes([high, low])) % names.len()])
            }),
        };
    }
    PRIMED.with(|primed| link_default(&primed.read(Source::new("fuzz/input", &source))?))
}

/// A whole build from Core, with options that follow from the length, and what `kiln send` makes of the source.
fn build(bytes: &[u8]) -> Outcome {
    let source = text(bytes)?;
    let _ = Script::of_files(vec![File::of_text(source.clone())]);
    let options = Options {
        inputs: vec![Input::Text(source)],
        modules: vec!["core-ext".into()],
        bare: true,
        optimize: [Optimize::None, Optimize::Speed, Optimize::Size][bytes.len() % 3],
        entry: (!bytes.len().is_multiple_of(4)).then(|| "bench".into()),
        strip: !bytes.len().is_multiple_of(4),
        ..OPTIONS.clone()
    };
    let (_, linked) = TOOLS.build(&options, Some(Explain::Code), &mut Transcript::default())?;
    render(&linked.image, &linked.symbols);
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    use super::run;

    const ROOT: &str = env!("CARGO_MANIFEST_DIR");

    #[test]
    fn each_target_accepts_a_good_input() {
        for (target, path) in [
            ("assembler", "tests/asm/macros.s"),
            ("board", "kernel/boards/eater.toml"),
            ("port", "kernel/boards/searle.toml"),
            ("symbols", "tests/fixtures/version-1.elf"),
            ("labels", "tests/fuzz/labels/vice.lbl"),
            ("debugger", "tests/fuzz/scripts/tour.txt"),
            ("forth", "benches/more/vm.fs"),
            ("build", "benches/fib.fs"),
        ] {
            assert_eq!(run(target, &fs::read(Path::new(ROOT).join(path)).unwrap()), Ok(()), "{target}");
        }
        assert_eq!(run("words", &[56, 1, 16, 8, 96, 0]), Ok(()));
    }
}
