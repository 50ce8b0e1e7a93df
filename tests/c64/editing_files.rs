//! The editor with files, on a terminal and on the C64.

use std::fs;
use std::sync::LazyLock;

use super::editor::{Editor, SMALL_EDITOR};
use super::image::{Image, WORKSHOP};
use crate::command::Folder;

static IMAGE: LazyLock<Image> = LazyLock::new(|| Image::build("py65mon", SMALL_EDITOR, ""));

fn editor_in(folder: &Folder) -> Editor {
    Editor::new(IMAGE.boot_with_files(&folder.path("")))
}

#[test]
fn each_way_to_save_writes_the_text() {
    let folder = Folder::new().with("old", "one\r\ntwo\rthree");
    let mut editor = editor_in(&folder);
    assert_eq!(editor.press("s\" old\" vi⏎").text(), "|one\ntwo\nthree");
    assert_eq!(editor.press("jx:w⏎").status(), "saved");
    assert_eq!((editor.text().as_str(), folder.read("old")), ("one\n|wo\nthree", b"one\nwo\nthree\n".into()));
    assert_eq!(editor.press("dd:w!new⏎l").status(), "  new");
    assert!(editor.paste("xZZ").ends_with("saved ok\n"));
    assert_eq!((folder.read("old").len(), folder.read("new")), (13, b"one\ntree\n".into()));
    editor.paste("vi⏎:e third⏎i6 7 * .⎋:wq⏎");
    assert_eq!(editor.console.run("s\" third\" load"), "42");
}

#[test]
fn with_no_name_the_file_is_noname() {
    let folder = Folder::new();
    editor_in(&folder).paste("vi⏎ikept⎋ZZ");
    assert_eq!(folder.read("noname"), b"kept\n");
    assert_eq!(editor_in(&folder).press("vi⏎").text(), "|kept");
}

#[test]
fn a_save_that_is_refused_loses_nothing() {
    let folder = Folder::new().with("other", "theirs\n");
    let mut editor = editor_in(&folder);
    assert_eq!(editor.press("vi⏎imine⎋:w other⏎").status(), "the file exists: :w! replaces it");
    assert_eq!(editor.press(":w!../out⏎").status(), "bad file name");
    fs::create_dir(folder.path("noname")).unwrap();
    assert!(!editor.paste("ZZ").contains("ok"));
    assert_eq!((editor.terminal.bells, editor.press("l").text().as_str()), (3, "min|e"));
    assert_eq!((editor.status().as_str(), folder.read("other")), ("  noname +", b"theirs\n".into()));
    assert_eq!(editor.press(":e!other⏎x:e!⏎").text(), "|theirs");
}

#[test]
fn a_file_is_opened_whole_or_not_at_all() {
    let folder = Folder::new().with("noname", "12345\n6789\n");
    let mut editor = editor_in(&folder);
    assert_eq!(editor.press("10 bufsize ! vi⏎").status(), "the file is larger than bufsize");
    assert_eq!(editor.press("ix⎋:w⏎").status(), "not a file name");
    assert_eq!(editor.press(":q11 bufsize ! vi⏎:e!noname⏎").text(), "|12345\n6789");
    assert_eq!(editor.press("ix").status(), "the buffer is full");
}

#[test]
fn with_no_folder_the_text_stays_in_ram() {
    let mut editor = Editor::new(IMAGE.boot());
    assert!(editor.paste("vi⏎imine⎋ZZ").ends_with("no storage: the text stays in RAM ok\n"));
    assert_eq!(editor.press("vi⏎").text(), "min|e");
}

#[test]
fn the_c64_edits_a_file_on_its_disk() {
    let disk = Folder::new().with("game", "1 .\n");
    let mut console = WORKSHOP.boot_with_files(&disk.path(""));
    console.send(b"s\" game\" vi\roBig\x1b");
    let second_row: Vec<_> = (0x428..0x42c).map(|address| console.computer.peek(address)).collect();
    // The cursor shows the last letter reversed.
    assert_eq!(second_row, [b'B', 9, 7 | 0x80, b' ']);
    console.send(b"0cw2 .\x1b:w\r");
    assert_eq!(disk.read("game"), b"1 .\n2 .\n");
    assert!(console.send(b"\x1b[18~").ends_with("1 2  ok\n"));
}
