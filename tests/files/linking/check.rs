//! Builds a batch with the `kiln` command, whole and stripped, and judges the images and their runs.

use std::fmt;
use std::fs;
use std::process::Command;

use fastrand::Rng;
use kiln_forth::{Computer, Stop};
use tempfile::TempDir;

use super::batch::Batch;
use super::board::{self, AMPLE, Board, Design, Family};
use super::generate::DEAD;

/// The modules that the programs use. The rest of the default ones would crowd a whole image.
const BARE: &str = "--bare --with core-ext --with double --with exception --with locals --with memory \
                    --with search --with tools --with assembler";
const STRIP: &str = "--strip";
/// More than a batch takes, even when all of it is threaded.
const CYCLE_CAP: u64 = 500_000_000;
const PAGE: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Fault {
    Full,
    Build,
    Output,
    InterpreterKept,
    DeadKept,
    /// The whole image lacks the pattern, so its absence from the stripped one would prove nothing.
    DeadUnseen,
    RamKept,
    BareDiffers,
}

pub struct Failure {
    pub fault: Fault,
    pub report: String,
    /// The command, the board file and the source.
    listing: String,
}

impl Failure {
    /// Whether a random board was too small, which may happen now and then.
    pub fn is_misfit(&self, family: Family) -> bool {
        self.fault == Fault::Full && family.is_random()
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n\n{}", self.report, self.listing)
    }
}

/// What has passed.
#[derive(Default)]
pub struct Census {
    /// The programs that ran, both whole and stripped.
    pub programs: usize,
    uncalled: usize,
    borrowers: usize,
    batches: usize,
    searched: usize,
    compared_bare: usize,
    /// Batches that were too large for their random board. None of their programs count.
    pub misfits: usize,
}

impl fmt::Display for Census {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { programs, uncalled, borrowers, batches, searched, compared_bare, misfits } = self;
        write!(
            f,
            "{programs} programs ran ({borrowers} with the optimiser's words) beside {uncalled} dead ones, \
             in {batches} batches ({searched} searched for dead bytes, {compared_bare} compared with --bare); \
             {misfits} more did not fit"
        )
    }
}

pub fn check(batch: &Batch, census: &mut Census) -> Result<(), Failure> {
    let [whole_board, stripped_board] = boards(batch)?;
    let whole = match Job::new(batch, &whole_board, batch.level, BARE).build() {
        // A fixed board cannot grow, so it takes the programs in two builds.
        Err(failure)
            if failure.fault == Fault::Full && !batch.family.is_random() && batch.programs.len() > 1 =>
        {
            return batch.halves().iter().try_for_each(|half| check(half, census));
        }
        result => result?,
    };
    whole.run()?;
    let stripped = Job::new(batch, &stripped_board, batch.level, STRIP).build()?;
    stripped.lacks_interpreter()?;
    stripped.run()?;
    // A far difference keeps whatever lies between its two ends.
    if !batch.rules.far_differences {
        stripped.lacks_dead_bytes(&whole)?;
        stripped.lacks_dead_buffers(&whole)?;
        census.searched += 1;
    }
    if batch.compares_bare {
        Job::new(batch, &stripped_board, batch.level, &format!("{STRIP} {BARE}"))
            .build()?
            .equals(&stripped)?;
        census.compared_bare += 1;
    }
    census.batches += 1;
    census.programs += batch.called().count();
    census.uncalled += batch.total(|program| usize::from(!program.is_called));
    census.borrowers += batch.called().filter(|program| program.borrows).count();
    Ok(())
}

/// The boards for the whole image and for the stripped one.
fn boards(batch: &Batch) -> Result<[Board; 2], Failure> {
    let mut rng = Rng::with_seed(batch.board_seed);
    let design = Design::new(&mut rng, batch.total(|program| program.noise));
    let ample = rng.usize(AMPLE);
    let (whole_is_tight, percent) = (rng.bool(), rng.usize(102..115));
    let tight = |options| {
        let plain = design.plain();
        let used = Job::new(batch, &plain, "size", options).build()?.used("ROM");
        // Padding to a page depends on where it falls.
        let padding = PAGE * batch.total(|program| program.rom_pages);
        Ok(design.with_rom(used * percent / 100 + padding + design.waste()))
    };
    Ok(match batch.family {
        Family::Cmos => [Board::CMOS; 2],
        Family::Nmos => [Board::NMOS; 2],
        Family::C64 => [Board::C64; 2],
        Family::Tight if whole_is_tight => [tight(BARE)?, tight(STRIP)?],
        Family::Tight => [design.with_rom(ample), tight(STRIP)?],
        Family::Holes => [design.with_rom(ample), design.with_rom(rng.usize(24_000..=ample))],
    })
}

/// One run of `kiln build`, in a folder of its own.
struct Job<'a> {
    batch: &'a Batch,
    board: &'a Board,
    options: String,
    folder: TempDir,
}

struct Image<'a> {
    job: Job<'a>,
    bytes: Vec<u8>,
    /// What the command wrote to standard error.
    report: String,
}

impl<'a> Job<'a> {
    fn new(batch: &'a Batch, board: &'a Board, level: &str, options: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("random.fs"), batch.source()).unwrap();
        if let Board::Random(text) = board {
            fs::write(folder.path().join(board::FILE), text).unwrap();
        }
        let options = format!("random.fs -o random.out --entry main --optimize {level} {options}");
        Self { batch, board, options, folder }
    }

    fn build(self) -> Result<Image<'a>, Failure> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kiln"));
        command.arg("build").args(self.options.split(' ')).args(["--board", &self.board_argument()]);
        let output = command.current_dir(&self.folder).env_remove("CLICOLOR_FORCE").output().unwrap();
        let report = String::from_utf8_lossy(&output.stderr).into_owned();
        if !output.status.success() || report.contains("the optimiser has a fault") {
            let says_full = report.contains("ROM is full") || report.contains("RAM is full");
            let fault = if says_full && output.status.code() == Some(1) { Fault::Full } else { Fault::Build };
            return Err(self.failure(fault, format!("the build failed ({})\n{report}", output.status)));
        }
        let bytes = fs::read(self.folder.path().join("random.out")).unwrap();
        Ok(Image { job: self, bytes, report })
    }

    fn board_argument(&self) -> String {
        match self.board {
            Board::Fixed(name) => (*name).into(),
            Board::Random(_) => self.folder.path().join(board::FILE).to_string_lossy().into(),
        }
    }

    fn failure(&self, fault: Fault, report: String) -> Failure {
        let (name, file) = match self.board {
            Board::Fixed(name) => (*name, String::new()),
            Board::Random(text) => (board::FILE, format!("# {}\n{text}\n", board::FILE)),
        };
        let listing = format!("{file}\\ kiln build {} --board {name}\n{}", self.options, self.batch.source());
        Failure { fault, report, listing }
    }
}

impl Image<'_> {
    fn require(&self, holds: bool, fault: Fault, report: impl FnOnce() -> String) -> Result<(), Failure> {
        if holds { Ok(()) } else { Err(self.job.failure(fault, report())) }
    }

    /// The bytes of ROM or RAM that the report says are used.
    fn used(&self, memory: &str) -> usize {
        let figure = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
            [name, bytes, "used", ..] if name == memory => bytes.parse().ok(),
            _ => None,
        };
        let found = self.report.lines().find_map(figure);
        found.unwrap_or_else(|| panic!("the report does not give the {memory} used:\n{}", self.report))
    }

    fn run(&self) -> Result<(), Failure> {
        let mut computer = Computer::new(&self.job.board_argument(), &self.bytes)
            .map_err(|error| self.job.failure(Fault::Build, format!("the image does not load\n{error}")))?;
        let stop = computer.run(CYCLE_CAP);
        let output = String::from_utf8_lossy(&computer.take_output()).replace("\r\n", "\n");
        let expected = self.job.batch.expected();
        let has_ended = matches!(stop, Stop::Break { .. } | Stop::Halted { .. });
        self.require(has_ended && output == expected, Fault::Output, || {
            format!("the output differs ({stop})\nexpected:\n{expected}\nKiln:\n{output:.3000}")
        })
    }

    fn lacks_interpreter(&self) -> Result<(), Failure> {
        let is_kept =
            self.report.lines().any(|line| line.starts_with("warning") && line.contains("interpreter"));
        self.require(!is_kept, Fault::InterpreterKept, || format!("the interpreter is kept\n{}", self.report))
    }

    /// The first dead pattern in the image, with the name that follows it.
    fn dead_text(&self) -> Option<String> {
        let start = self.bytes.windows(DEAD.len()).position(|bytes| bytes == DEAD.as_bytes())?;
        let text = self.bytes[start..].iter().take_while(|byte| byte.is_ascii_graphic());
        Some(text.copied().map(char::from).collect())
    }

    fn lacks_dead_bytes(&self, whole: &Self) -> Result<(), Failure> {
        let is_seen = whole.dead_text().is_some() || !self.job.batch.source().contains(DEAD);
        whole.require(is_seen, Fault::DeadUnseen, || format!("the whole image does not hold {DEAD}"))?;
        let Some(text) = self.dead_text() else { return Ok(()) };
        Err(self.job.failure(Fault::DeadKept, format!("the stripped image holds {text}")))
    }

    fn lacks_dead_buffers(&self, whole: &Self) -> Result<(), Failure> {
        let batch = self.job.batch;
        let (dead, pages) =
            (batch.total(|program| program.dead_ram), batch.total(|program| program.ram_pages));
        let (before, after) = (whole.used("RAM"), self.used("RAM"));
        // What is lost beside holes depends on the board, and the two images have a random one each.
        self.require(batch.family.is_random() || after + dead <= before + PAGE * pages, Fault::RamKept, || {
            format!("{dead} bytes of buffers are dead, but the RAM used is {before} whole and {after} stripped")
        })
    }

    fn equals(&self, other: &Self) -> Result<(), Failure> {
        self.require(self.bytes == other.bytes, Fault::BareDiffers, || {
            format!("--bare changes the image\nwith:\n{}without:\n{}", self.report, other.report)
        })
    }
}
