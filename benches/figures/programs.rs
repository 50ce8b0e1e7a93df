//! The benchmark programs, and what one of them costs in one configuration.

use std::collections::HashMap;
use std::time::Instant;

use kiln_forth::Rom;

use crate::support::{self, Configuration, Console, Place};

/// The `jsr` and `rts` of a call, which cancel when an empty word's time is subtracted.
pub const CALL_CYCLES: u64 = 12;

pub struct Program {
    pub name: String,
    pub text: String,
    /// Its line of peers.tsv, by column.
    peers: HashMap<String, u64>,
}

pub struct Figures {
    pub cycles: u64,
    /// Only if it was built.
    pub code_bytes: Option<u64>,
    /// Only if it was typed.
    pub compile_cycles: Option<u64>,
    /// The simulator's speed while it ran.
    pub megahertz: f64,
}

impl Program {
    pub fn all_in(folder: &str) -> Vec<Self> {
        let table = support::read(format!("{folder}/peers.tsv"));
        let lines: Vec<Vec<_>> = table.lines().map(|line| line.split('\t').collect()).collect();
        let program = |path: std::path::PathBuf| {
            let name = support::stem(&path);
            let line = lines.iter().find(|line| line[0] == name);
            let cells = lines[0].iter().zip(line.unwrap_or_else(|| panic!("peers.tsv lacks {name}")));
            let peers = cells.filter_map(|(&column, cell)| Some((column.into(), cell.parse().ok()?)));
            Self { peers: peers.collect(), text: support::read(path), name }
        };
        support::files(folder, "fs").into_iter().map(program).collect()
    }

    pub fn peer(&self, column: &str) -> Option<u64> {
        self.peers.get(column).copied()
    }

    pub fn checksum(&self) -> u16 {
        self.peer("checksum").and_then(|checksum| checksum.try_into().ok()).expect("a checksum of one cell")
    }

    pub fn measure(&self, configuration: &Configuration) -> Figures {
        let (mut console, code_bytes, compile_cycles) = match configuration.place {
            Place::Console => {
                let mut console = configuration.console(&[]);
                let (cycles, output) = console.time(&self.text);
                assert!(!output.contains("error:"), "{output}");
                (console, None, Some(cycles))
            }
            Place::Build => {
                let rom = support::built(&configuration.build().source(&self.name, &self.text));
                (Console::boot(configuration.board, &rom), Some(self.code_bytes(&rom)), None)
            }
        };
        // The same line runs an empty word and then `bench`, so all else cancels.
        console.run(": empty-word ;  variable timed-word  ' empty-word timed-word !");
        let (overhead, _) = console.time("timed-word @ execute\n");
        console.run("' bench timed-word !");
        let began = Instant::now();
        let (total, _) = console.time("timed-word @ execute\n");
        let megahertz = total as f64 / began.elapsed().as_secs_f64() / 1e6;

        let expected = format!("{} 0", self.checksum());
        assert_eq!(
            console.run("u. depth ."),
            expected,
            "the checksum of {}, {}",
            self.name,
            configuration.name
        );
        Figures { cycles: total - overhead + CALL_CYCLES, code_bytes, compile_cycles, megahertz }
    }

    /// The size of its colon definitions, without headers or data.
    fn code_bytes(&self, rom: &Rom) -> u64 {
        let names = self.text.lines().filter_map(|line| line.strip_prefix(": ")?.split_whitespace().next());
        names.map(|name| u64::from(rom.word(name).expect("a word of the program").1)).sum()
    }
}
