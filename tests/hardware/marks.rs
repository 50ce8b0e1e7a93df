//! An image knows its board.

use crate::command::Folder;
use crate::support::read;

#[test]
fn run_takes_the_board_from_the_image_and_flash_refuses_another() {
    let folder = Folder::new().with("input", "6 7 * .\n");
    for (board, format) in [("eater", "bin"), ("searle", "hex"), ("py65mon", "bin"), ("hb6502-diode", "bin")]
    {
        folder.succeed(&format!("build --bare --board {board} --format {format} -o rom.{format}"));
        let ran = folder.succeed(&format!("run rom.{format}"));
        assert!(ran.stdout.contains("42  ok") && ran.stderr.is_empty(), "{board}: {}", ran.stderr);
        folder.succeed(&format!("flash rom.{format} --board {board} --chip AT28C256 --dry-run"));
        let refusal = folder.kiln(&format!("flash rom.{format} --dry-run"));
        assert_eq!(refusal.status, Some(1), "{board}");
        assert!(
            refusal.stderr.contains(&format!("built for board `{board}`, not `hb6502`")),
            "{}",
            refusal.stderr
        );
    }
}

#[test]
fn a_board_of_ones_own_is_told_by_its_hardware() {
    let moved = read("kernel/boards/eater.toml").replace("19200", "9600");
    let renamed = read("kernel/boards/eater.toml").replace("name = \"eater\"", "name = \"mine\"");
    let folder = Folder::new().with("slow.toml", moved).with("mine.toml", renamed).with("input", "6 7 * .\n");
    folder.succeed("build --bare --board mine.toml -o mine.bin");
    folder.succeed("flash mine.bin --board eater --dry-run");
    folder.succeed("build --bare --board slow.toml -o slow.bin");
    assert!(folder.kiln("flash slow.bin --board eater --dry-run").stderr.contains("also named `eater`"));
    assert!(
        folder
            .kiln("run slow.bin --max-cycles 999999")
            .stderr
            .contains("built for board `eater`, not `py65mon`")
    );
    folder.succeed("build --bare --board slow.toml --emit elf -o slow.bin");
    assert!(folder.succeed("run slow.bin").stdout.contains("42  ok"));
}

#[test]
fn a_full_rom_still_has_its_mark_and_one_in_the_data_does_not_count() {
    let folder = Folder::new().with("a.fs", ": a ;").with("full.fs", ">rom create filler 6000 allot");
    folder.succeed("build a.fs --entry a --strip --board searle");
    let image = folder.read("a.bin");
    let folder = folder.with("mark.bin", &image[image.len() - 64..]);
    folder.succeed("build full.fs --board eater --place mark.bin@F000");
    folder.succeed("flash full.bin --board eater --dry-run");
    assert!(folder.kiln("flash full.bin --dry-run").stderr.contains("built for board `eater`"));
}
