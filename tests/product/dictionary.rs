//! Snapshots of the default dictionary for a board without interrupts and one with them, read back from stage one's object.

use goblin::elf::{Elf, Sym, sym};

use crate::command::Folder;

/// By the top three bits of the byte before a word's code: see kernel/word.inc.
const KINDS: [&str; 8] = ["call", "no-tail", "reaches", "inline", "always", "literal", "value", "fused"];
const ROM_START: u64 = 0x8000;

/// One line a word, oldest first, with no addresses.
fn dictionary(board: &str) -> String {
    let folder = Folder::new();
    folder.succeed(&format!("stage1 --board {board} -o forth.o"));
    folder.succeed(&format!("link forth.o --board {board} -o forth.bin"));
    let (object, rom) = (folder.read("forth.o"), folder.read("forth.bin"));
    let elf = Elf::parse(&object).unwrap();
    let symbols: Vec<_> = elf.syms.iter().collect();

    let line = |word: &Sym, next: Option<&Sym>| {
        // A private word may have no prefix.
        let kind = match word.st_bind() {
            sym::STB_LOCAL => "private",
            _ => KINDS[usize::from(rom[(word.st_value - ROM_START - 1) as usize] >> 5)],
        };
        let data = next.filter(|next| next.st_type() == sym::STT_OBJECT).map_or(String::new(), |body| {
            format!(" + {} in {}", body.st_size, if body.st_value < ROM_START { "ram" } else { "rom" })
        });
        format!("{:24} {kind:8}{:4}{data}\n", &elf.strtab[word.st_name], word.st_size)
    };
    let words = symbols.iter().enumerate().filter(|(_, word)| word.st_type() == sym::STT_FUNC);
    let mut lines: Vec<_> =
        words.map(|(at, word)| (word.st_value, line(word, symbols.get(at + 1)))).collect();
    lines.sort();
    lines.into_iter().map(|(_, line)| line).collect()
}

#[test]
fn each_board_keeps_its_dictionary() {
    for board in ["py65mon", "hb6502"] {
        insta::assert_snapshot!(board, dictionary(board), board);
    }
}
