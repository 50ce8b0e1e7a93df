//! What the simulator has in place of the ROM of a machine that loads its program.

use std::sync::LazyLock;

use crate::foundations::asm::{self, Area, Assembly, Segment};
use crate::foundations::text::Source;
use crate::target::board::DeviceKind;

const FILES: [(&str, &str); 5] = [
    ("stand-in.s", include_str!("../../../kernel/stand-in.s")),
    ("c64/stand-in.s", include_str!("../../../kernel/c64/stand-in.s")),
    ("c64/machine.inc", include_str!("../../../kernel/c64/machine.inc")),
    ("atari/stand-in.s", include_str!("../../../kernel/atari/stand-in.s")),
    ("atari/machine.inc", include_str!("../../../kernel/atari/machine.inc")),
];

pub static C64: LazyLock<Firmware> = LazyLock::new(|| Firmware::assemble("c64/stand-in.s", 0xDE00, 0xFF79));
pub static ATARI: LazyLock<Firmware> =
    LazyLock::new(|| Firmware::assemble("atari/stand-in.s", 0xE456, 0xFFE0));
pub static PLAIN: LazyLock<Firmware> = LazyLock::new(|| Firmware::assemble("stand-in.s", 0xFE00, 0xFFE0));

/// It starts at `reset`, and goes on at the address in the cell `PROGRAM_ENTRY`.
pub struct Firmware(Assembly);

impl Firmware {
    pub fn of(console: DeviceKind) -> &'static Self {
        match console {
            DeviceKind::C64 => &C64,
            DeviceKind::Atari => &ATARI,
            _ => &PLAIN,
        }
    }

    /// The segment TABLE ends with the CPU's vectors.
    fn assemble(root: &str, code: u16, table: u16) -> Self {
        let source =
            |name: &str| FILES.iter().find(|file| file.0 == name).map(|file| Source::new(name, file.1));
        let areas = [
            Area { name: "CODE", start: code, size: 0x100, segments: &["CODE"] },
            Area { name: "TABLE", start: table, size: 0x1_0000 - u32::from(table), segments: &["TABLE"] },
        ];
        let assembly = asm::assemble(&source(root).expect("it is built in"), &source, &areas);
        Self(assembly.unwrap_or_else(|error| panic!("{error}")))
    }

    pub fn segments(&self) -> impl Iterator<Item = &Segment> {
        ["CODE", "TABLE"].into_iter().filter_map(|name| self.0.segment(name))
    }

    pub fn symbol(&self, name: &str) -> u16 {
        self.0.symbols()[name].value as u16
    }
}
