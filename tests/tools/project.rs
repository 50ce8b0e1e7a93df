//! Projects, commands that build before they run, and `kiln help`.

use super::{SQUARES, assert_fails, assert_has};
use crate::command::Folder;

#[test]
fn a_new_project_needs_no_arguments() {
    let folder = Folder::new();
    folder.succeed("new .");
    assert_has(&folder.succeed("run").stdout, &["Squares: 1 4 9 ", "Kiln Forth"]);
    assert_eq!(folder.succeed("test").stdout, "2 passed, 0 failed\n");
    assert_has(&folder.succeed("profile").stdout, &["main: ", ".squares"]);
    assert_has(
        &folder.succeed("debug -b .squares -e c").stdout,
        &["breakpoint 1; in `.squares` at main.fs:7"],
    );
    assert_has(&folder.succeed("build --strip").stderr, &[".bin: 32768 bytes for hb6502"]);
    assert_has(&folder.succeed("flash --dry-run").stdout, &["minipro -p AT28C256"]);

    let folder = folder.with("main.fs", "mine");
    assert_fails(&folder, "new .", &["kiln.toml is there already", "nothing has been written"]);
    assert_eq!(folder.read("main.fs"), b"mine");
}

#[test]
fn a_project_of_format_1_is_found_from_a_folder_within_it_and_gives_way_to_flags() {
    let settings = "format = 1\nboard = 'eater'\nsources = ['src/a.fs']\nentry = 'main'\nmodules = ['lcd']\n\
        without = []\nbare = true\noptimize = 'size'\nstrip = true\ntests = []\ntest_sources = []\noutput = 'rom.hex'\n";
    let folder =
        Folder::new().with("kiln.toml", settings).with("src/a.fs", ": main lcd-init 1 . ;  : two 2 . ;");
    let within = |arguments: &str| {
        let mut kiln = folder.command(env!("CARGO_BIN_EXE_kiln"), arguments);
        String::from_utf8(kiln.current_dir(folder.path("src")).output().unwrap().stdout).unwrap()
    };
    assert_eq!([within("run"), within("run --entry two --board hb6502"), within("build")], ["1 ", "2 ", ""]);
    assert!(folder.read("rom.hex").starts_with(b":"));
    assert_fails(&folder, "test", &["there are no tests to run"]);
}

#[test]
fn a_mistake_in_a_project_is_shown_in_its_file() {
    for (settings, pieces) in [
        ("format = 2\nfuture = 1", ["has format 2, but this Kiln reads only format 1", "kiln.toml:1"]),
        ("format = 1\nsource = []", ["kiln.toml:2", "did you mean `sources`?"]),
        ("format = 1\nsources = ['a.fs']", ["there is no file a.fs", "kiln.toml:2"]),
        ("format = 1\nsources = []\nboard = 'eatr'", ["kiln.toml:3", "did you mean `eater`?"]),
        ("format = [", ["is not valid TOML", "kiln.toml:1"]),
    ] {
        assert_fails(&Folder::new().with("kiln.toml", settings), "build", &pieces);
    }
    let folder = Folder::new();
    let board = folder.succeed("boards searle").stdout;
    folder.with("kiln.toml", board).succeed("build --bare --board kiln.toml");
}

#[test]
fn each_command_takes_the_options_of_a_build() {
    let folder = Folder::new().with("a.fs", SQUARES).with("t.fs", "t{ 3 square -> 9 }t");
    let options = "--entry main --bare --with core-ext --optimize size --train main --explain --board eater";
    folder.succeed(&format!("build a.fs {options} -o built.bin"));
    for command in ["run a.fs", "debug a.fs -e c", "profile a.fs"] {
        let outcome = folder.succeed(&format!("{command} {options} -o again.bin"));
        assert!(outcome.stdout.contains("30") && outcome.stderr.contains("generator"), "{command}");
        assert!(folder.read("again.bin") == folder.read("built.bin"), "{command}");
        std::fs::remove_file(folder.path("again.bin")).unwrap();
    }
    folder.succeed(&format!("test t.fs --build a.fs {options}"));
    assert_eq!(folder.succeed("run a.fs --entry main --strip --board c64 --format crt").stdout, "30 ");
    assert_fails(
        &folder,
        "run built.bin --strip --with lcd",
        &["built already", "--strip, --with are for source"],
    );
}

#[test]
fn help_describes_commands_and_words() {
    let folder = Folder::new();
    for (topic, pieces) in [
        ("", ["Usage: kiln", "lsp"]),
        ("build", ["Usage: kiln build", "--entry"]),
        ("DUP", ["dup ( x -- x x )\n", "It is in every image."]),
        ("-trailing", ["-trailing ( c-addr u1 -- c-addr u2 )\n", "It is in the module `string`."]),
        ("\\", ["\\ (", "every image"]),
    ] {
        assert_has(&folder.succeed(&format!("help {topic}")).stdout, &pieces);
    }
    assert_fails(&folder, "help dupp", &["did you mean `dup`?"]);
}
