//! The ELF round trip, the refusal of other files, and the boot table.

use std::collections::BTreeMap;

use goblin::elf::Elf;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use sha2::{Digest, Sha256};

use super::{BootTable, Chunk, Object, Symbols, section};
use crate::foundations::isa::Cpu;
use crate::foundations::text::Source;
use crate::stage1::program::{Content, Id, Item, Program, Space};
use crate::stage2::debuginfo::{DebugInfo, File, Generator, Inlined, Kind, Label, Line, Part, Place, Word};
use crate::stage2::image::{Area, Purpose};

/// Written from [`symbols`] by format version 1. Never write it again: it stands for users' files.
const SYMBOLS_VERSION_1: &[u8] = include_bytes!("../../../tests/fixtures/version-1.elf");

fn chunk(address: u16, bytes: &[u8]) -> Chunk {
    Chunk { address, bytes: bytes.to_vec() }
}

fn debug() -> DebugInfo {
    let place = |line| Place { file: 0, line, column: 3, length: 4 };
    let word = |name: &str, kind, address, size, line| Word {
        name: name.into(),
        kind,
        address,
        size,
        data: None,
        parts: Vec::new(),
        private: false,
        system: kind == Kind::Kernel,
        place: Some(place(line)),
    };
    let parts = vec![Part { address: 0x9002, size: 2, generator: Generator::Speed }];
    let inlined = Some(Inlined { word: 1, call: place(4) });
    DebugInfo {
        files: vec![File::new(&Source::new("café.fs", "create table\n"), false)],
        words: vec![
            word("dup", Kind::Kernel, 0x8000, 9, 1),
            Word { data: Some((0x0400, 200)), ..word("table", Kind::Created { does: None }, 0x9000, 2, 3) },
            Word { parts, private: true, ..word("(s\")", Kind::Colon, 0x9002, 2, 70_000) },
        ],
        labels: vec![Label { name: "dp".into(), address: 0x20, size: 2 }],
        constants: [("STACK_CELLS".into(), 64)].into(),
        lines: vec![Line { address: 0x9002, size: 2, place: place(3), inlined }],
        kept: vec![("table".into(), Some("dup".into()))],
    }
}

fn symbols() -> Symbols {
    let image = chunk(0xfff8, &[0xea, 0x60, 0, 0, 0xf8, 0xff, 0, 0]);
    Symbols {
        board: "py65mon".into(),
        cpu: Cpu::Nmos,
        image_sha256: Sha256::digest(&image.bytes).into(),
        image,
        areas: vec![Area { what: Purpose::Kernel, start: 0xfff8, size: 2 }],
        debug: debug(),
    }
}

fn sample() -> Object {
    let data = |id, space, address, bytes: &[u8]| Item {
        bytes: bytes.into(),
        is_placed: true,
        ..Item::new(Id(id), Content::Data(space), address)
    };
    let items = vec![
        data(1, Space::Rom, 0x9000, &[0xca, 0x60, 0xe8, 0x60]),
        data(2, Space::Ram, 0x0020, &[10, 0]),
        data(3, Space::Ram, 0x0400, &[7; 200]),
    ];
    Object {
        board: "py65mon".into(),
        cpu: Cpu::Cmos,
        kernel_hash: std::array::from_fn(|index| index as u8),
        program: Program { items, ..Program::default() },
    }
}

fn file_of(object: &Object) -> Vec<u8> {
    object.to_elf(&debug())
}

fn refusal(file: &[u8]) -> String {
    Object::from_elf("x.o", file).unwrap_err().to_string()
}

fn section_offset(file: &[u8]) -> usize {
    file.windows(4).position(|window| window == b"KILN").unwrap()
}

#[test]
fn an_object_survives_the_round_trip() {
    let mut odd = debug();
    (odd.words[0].name, odd.words[1].name) = ("a\0b".into(), String::new());
    for object in [sample(), Object { program: Program::default(), ..sample() }] {
        let read = Object::from_elf("x.o", &object.to_elf(&odd)).unwrap();
        assert_eq!((&read.program.items, file_of(&read)), (&object.program.items, file_of(&object)));
    }
}

#[test]
fn symbols_of_version_1_still_open() {
    assert_eq!(Symbols::from_elf("version-1.elf", SYMBOLS_VERSION_1).unwrap(), symbols());
}

#[test]
fn symbols_are_whole_and_of_their_image_or_refused() {
    let refusal = |file: &[u8]| Symbols::from_elf("x.elf", file).unwrap_err().to_string();
    let good = symbols().to_elf();
    assert_eq!(Symbols::from_elf("x.elf", &good).unwrap(), symbols());
    (0..good.len()).for_each(|length| assert!(refusal(&good[..length]).starts_with("error: x.elf is ")));
    assert!(refusal(&file_of(&sample())).contains("not a Kiln symbols file: it is an object"));
    let changes: [fn(&mut Symbols); 4] = [
        |symbols| symbols.image.bytes[0] = 0,
        |symbols| symbols.debug.files.clear(),
        |symbols| symbols.debug.words.truncate(1),
        |symbols| symbols.debug.lines.extend_from_within(..),
    ];
    for change in changes {
        let mut symbols = symbols();
        change(&mut symbols);
        assert!(refusal(&symbols.to_elf()).contains("x.elf is damaged"));
    }
}

#[test]
fn symbols_whose_areas_overlap_or_leave_the_image_are_refused() {
    let Chunk { address, bytes } = symbols().image;
    let size = bytes.len() as u32;
    let open = |areas: &[(u16, u32)]| {
        let areas = areas.iter().map(|&(start, size)| Area { what: Purpose::Code, start, size }).collect();
        Symbols::from_elf("a.elf", &Symbols { areas, ..symbols() }.to_elf())
    };
    assert!(open(&[(address, 1), (address + 1, size - 1)]).is_ok());
    for areas in [&[(address, size + 1)][..], &[(address - 1, 1)], &[(address, u32::MAX)], &[(address, 1); 2]]
    {
        assert!(open(areas).is_err(), "{areas:?}");
    }
}

#[test]
fn other_tools_see_words_as_symbols() {
    let file = file_of(&sample());
    let elf = Elf::parse(&file).unwrap();
    let symbols: Vec<_> = (elf.syms.iter().skip(1))
        .map(|symbol| {
            let section =
                elf.section_headers.get(symbol.st_shndx).map(|header| &elf.shdr_strtab[header.sh_name]);
            (&elf.strtab[symbol.st_name], symbol.st_value, section)
        })
        .collect();
    let (rom, ram) = (Some(".rom.9000"), Some(".ram.0400"));
    assert_eq!(
        symbols,
        [
            ("dp", 0x20, Some(".ram.0020")),
            ("(s\")", 0x9002, rom),
            ("dup", 0x8000, None),
            ("table", 0x9000, rom),
            ("table.body", 0x400, ram)
        ]
    );
}

#[test]
fn each_kind_of_wrong_file_is_named() {
    let good = file_of(&sample());
    let changed = |at: usize, byte: u8| [&good[..at], &[byte], &good[at + 1..]].concat();
    let section_name = good.windows(5).position(|window| window == b".kiln").unwrap();
    let cases = [
        (vec![], "x.o is not a Kiln object: it is empty"),
        (b": forth source ;".to_vec(), "it is not an ELF file"),
        (symbols().to_elf(), "it is an image, linked already"),
        (changed(18, 3), "for another processor"),
        (changed(section_name + 1, b'x'), "it has no .kiln section"),
        (good[..good.len() / 2].to_vec(), "x.o is damaged: it is cut short"),
        (changed(52, 0), "its checksum does not match"),
        (
            changed(section_offset(&good) + 4, 3),
            "has format version 3, but this Kiln reads only up to version 2",
        ),
    ];
    for (file, expected) in cases {
        assert!(refusal(&file).contains(expected), "{}", refusal(&file));
    }
}

#[test]
fn every_cut_and_every_flipped_bit_is_refused() {
    let good = file_of(&sample());
    for at in 0..good.len() {
        assert!(Object::from_elf("x.o", &good[..at]).is_err(), "cut at {at}");
        for bit in 0..8 {
            let mut file = good.clone();
            file[at] ^= 1 << bit;
            assert!(Object::from_elf("x.o", &file).is_err(), "bit {bit} of byte {at}");
        }
    }
}

fn boot_records(ram: Vec<Chunk>) -> Vec<u8> {
    BootTable::new(&ram).bytes()
}

#[test]
fn a_fill_is_used_only_where_it_saves_room() {
    assert_eq!(boot_records(vec![]), [0]);
    assert_eq!(boot_records(vec![chunk(0x300, &[9])]), [1, 0, 3, 9, 0]);
    assert_eq!(boot_records(vec![chunk(0x300, &[9]), chunk(0x301, &[9])]), [130, 0, 3, 9, 0]);
    let between = |zeros| boot_records(vec![chunk(0x300, &[&[1], &vec![0; zeros][..], &[2]].concat())]);
    assert_eq!(between(7), [9, 0, 3, 1, 0, 0, 0, 0, 0, 0, 0, 2, 0]);
    assert_eq!(between(8), [1, 0, 3, 1, 136, 1, 3, 0, 1, 9, 3, 2, 0]);
}

/// What the kernel would store, by address.
fn restore(mut table: &[u8]) -> BTreeMap<u16, u8> {
    let mut ram = BTreeMap::new();
    while let [count @ (1..=127 | 129..=255), low, high, rest @ ..] = table {
        let (data, rest) = rest.split_at(if *count > 128 { 1 } else { usize::from(*count) });
        let bytes = data.iter().copied().cycle().take(usize::from(count & 0x7f));
        ram.extend((u16::from_le_bytes([*low, *high])..).zip(bytes));
        table = rest;
    }
    assert_eq!(table, [0]);
    ram
}

proptest! {
    #[test]
    fn the_boot_table_restores_exactly_the_chunks(runs in vec((0..3u16, vec(any::<u8>(), 1..4), 1..150usize), 0..8)) {
        let mut chunks: Vec<Chunk> = Vec::new();
        for (gap, pattern, times) in runs {
            let end = chunks.last().map_or(0x200, |last| last.end() as u16);
            chunks.push(chunk(end + gap, &pattern.repeat(times)));
        }
        let expected: BTreeMap<_, _> = chunks.iter().flat_map(|chunk| (chunk.address..).zip(chunk.bytes.clone())).collect();
        prop_assert_eq!(restore(&boot_records(chunks)), expected);
    }

    /// The checksum is made right again, so that the checks behind it are reached.
    #[test]
    fn a_mangled_file_gives_an_object_or_an_error(changes in vec(any::<(Index, u8)>(), 1..6)) {
        let mut file = file_of(&sample());
        let offset = section_offset(&file);
        for (at, byte) in changes {
            *at.get_mut(&mut file) = byte;
        }
        section::seal(&mut file, offset);
        match Object::from_elf("x.o", &file) {
            Ok(object) => prop_assert_eq!(Object::from_elf("x.o", &file_of(&object)).unwrap().program.items, object.program.items),
            Err(error) => prop_assert!(error.to_string().starts_with("error: x.o ")),
        }
    }
}
