//! The files beside an image: what they hold, and that they appear all together or not at all.

use std::collections::HashSet;
use std::fs;

use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::command::Folder;
use crate::support;

const EXTENSIONS: [&str; 7] = ["bin", "hex", "elf", "lbl", "map", "lst", "json"];

const MAIN: &str = "\
include lib/parts.fs
optimize-none
: resident ( n -- n )
  5
  spin  double ;
optimize-size
: threaded ( n -- )  0 do  i 300 + . .\" hi\" counter @ if  -2 spin  then  loop ;
optimize-speed
: fast ( n -- n )
  double 1+ ;
: array  create cells allot  does> + ;
3 array table
synonym twice double
code nothing  nop,
  rts, end-code
";

const PARTS: &str = "\
7 constant seven  here constant mark
variable counter  0 value level  defer hook  create empty
: spin ( n -- )  begin 1- dup 0= until drop ; never-native
private
: double ( n -- n )
  2* ;
";

fn project() -> Folder {
    Folder::new().with("main.fs", MAIN).with("lib/parts.fs", PARTS.replace('\n', "\r\n"))
}

fn built(arguments: &str) -> Folder {
    let folder = project();
    folder.succeed(&format!("build main.fs --emit all {arguments}"));
    folder
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

fn all(folder: &Folder) -> [Vec<u8>; 7] {
    EXTENSIONS.map(|extension| folder.read(&format!("main.{extension}")))
}

#[test]
fn every_output_is_the_same_in_any_folder_and_from_link() {
    let (one, other) = (built(""), built(""));
    assert!(all(&one) == all(&other));
    other.succeed("stage1 main.fs -o main.o");
    fs::remove_dir_all(other.path("lib")).unwrap();
    other.succeed("link main.o -o main.bin --emit all");
    assert!(all(&one)[..6] == all(&other)[..6]);
    assert!(text(&other, "main.json").contains("\"main.o\""));
}

#[test]
fn the_map_tells_each_kind_of_word() {
    let map = text(&built(""), "main.map");
    let rows = map.lines().filter(|row| row.contains(" main.fs:") || row.contains(" lib/parts.fs:"));
    let rows: Vec<_> = rows.map(|row| &row[23..]).collect();
    insta::assert_snapshot!(rows.join("\n"));
    assert!(map.lines().any(|row| row.contains(" kernel ") && row.contains(" dup ")), "{map}");
}

#[test]
fn the_listing_puts_each_instruction_beside_its_word() {
    let listing = text(&built(""), "main.lst");
    let own = &listing[listing.find("\nresident:").unwrap()..listing.find("\n; ---- the boot").unwrap()];
    let is_row = |row: &str| row.get(..4).is_some_and(|start| u16::from_str_radix(start, 16).is_ok());
    // Addresses and bytes change with the kernel.
    let rows = own.lines().filter_map(|row| match row.split_once(" ; ") {
        Some((code, word)) if is_row(row) => {
            Some(format!("    {:30}{word}", code[16..].split(['$', '#']).next()?))
        }
        _ => (!is_row(row)).then(|| row.to_owned()),
    });
    insta::assert_snapshot!(rows.collect::<Vec<_>>().join("\n"));
}

#[test]
fn the_listing_holds_every_byte_in_use_once() {
    let folder = built("");
    let (image, mut listed) = (folder.read("main.bin"), HashSet::new());
    for row in text(&folder, "main.lst").lines() {
        let [address, bytes, ..] = row.split("  ").collect::<Vec<_>>()[..] else { continue };
        let Ok(address) = usize::from_str_radix(address, 16) else { continue };
        assert!(!row.contains("  .byte $"), "code is out of step: {row}");
        for (at, byte) in (address..).zip(bytes.split(' ')) {
            assert!(listed.insert(at) && format!("{:02X}", image[at - 0x8000]) == byte, "{row}");
        }
    }
    let manifest: Value = serde_json::from_slice(&folder.read("main.json")).unwrap();
    assert_eq!(manifest["rom"]["used"], listed.len());
}

#[test]
fn labels_are_plain_and_distinct_whatever_the_names() {
    let source = ": a 1 ; : a_2 2 ; : +!? 3 ; : café:\"x\" 4 ; : dup dup ; variable 2-way";
    let folder = Folder::new().with("odd.fs", source);
    folder.succeed("build odd.fs --emit labels");
    let (labels, mut names) = (text(&folder, "odd.lbl"), HashSet::new());
    for line in labels.lines() {
        let (address, name) = line.strip_prefix("al 00").unwrap().split_once(" .").unwrap();
        assert!(address.len() == 4 && u16::from_str_radix(address, 16).is_ok(), "{line}");
        assert!(name.chars().all(|char| char.is_ascii_alphanumeric() || char == '_'), "{line}");
        assert!(names.insert(name), "{line}");
    }
    for name in
        ["a_2", "a_3", "plus_store_query", "caf_u00e9_colon_quote_x_quote", "dup_2", "_2_way_body", "dp"]
    {
        assert!(names.contains(name), "{name}");
    }
    assert!(labels.find(" .dup_2\n") < labels.find(" .dup\n"));
}

#[test]
fn the_manifest_has_the_hash_of_every_input_and_output() {
    let folder = project().with("nmos.toml", support::read("tests/boards/nmos.toml"));
    folder.succeed("build main.fs --emit all --board nmos.toml");
    let manifest: Value = serde_json::from_slice(&folder.read("main.json")).unwrap();
    let checked = |list: &str, read: &dyn Fn(&str) -> Vec<u8>| -> Vec<String> {
        let check = |entry: &Value| {
            let path = entry["path"].as_str().unwrap();
            let sum: String = Sha256::digest(read(path)).iter().map(|byte| format!("{byte:02x}")).collect();
            assert_eq!(entry["sha256"], sum, "{path}");
            path.to_owned()
        };
        manifest[list].as_array().unwrap().iter().map(check).collect()
    };
    assert_eq!(checked("inputs", &|path| folder.read(path)), ["nmos.toml", "main.fs", "lib/parts.fs"]);
    assert_eq!(checked("outputs", &|path| folder.read(path)).len(), 6);
    let system = checked("system", &|path| support::read(path).into());
    assert!(["kernel/word.inc", "bootstrap/core.fs"].iter().all(|path| system.contains(&path.to_string())));
}

#[test]
fn a_failed_build_leaves_every_output_untouched() {
    let folder = built("");
    let before = all(&folder);
    let folder = folder.with("main.fs", "nonsense");
    assert_eq!(folder.kiln("build main.fs --emit all").status, Some(1));
    assert!(all(&folder) == before);

    let folder = folder.with("main.fs", ": other ;");
    let mut permissions = folder.path("main.json").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("main.json"), permissions).unwrap();
    assert!(folder.kiln("build main.fs --emit all").stderr.contains("cannot write main.json"));
    assert!(all(&folder) == before);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), EXTENSIONS.len() + 2);
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let folder = Folder::new().with("a.fs", "include a.map").with("a.map", "\\ tiles");
    for (arguments, message) in [
        ("build a.fs --emit map", "a.map is both an input and the output"),
        ("stage1 a.fs -o a.map", "a.map is both an input and the output"),
        ("build a.fs -o a.elf --emit elf", "a.elf would be both the image and the .elf file"),
    ] {
        assert!(folder.kiln(arguments).stderr.contains(message), "{arguments}");
    }
    assert!(folder.read("a.map") == b"\\ tiles" && !folder.path("a.bin").exists());
}

#[test]
fn hex_and_elf_images_run_and_wrong_ones_are_explained() {
    let folder = project().with("input", "20 fast .");
    folder.succeed("build main.fs --format hex --emit elf");
    for image in ["main.hex", "main.elf"] {
        assert!(folder.succeed(&format!("run {image}")).stdout.contains("41  ok"));
    }
    let (hex, elf) = (text(&folder, "main.hex"), folder.read("main.elf"));
    let folder = (folder.with("cut.hex", &hex[..44 * 9]).with("cut.elf", &elf[..elf.len() / 2]))
        .with("bad.hex", hex.replacen(":108010", ":108011", 1))
        .with("low.hex", ":0100000000FF\n:00000001FF\n")
        .with("text.elf", "hello");
    for (arguments, message) in [
        ("cut.hex", "cut.hex is cut short"),
        ("bad.hex", "bad.hex:2:1"),
        ("low.hex", "$0000-$0000 lies outside ROM"),
        ("cut.elf", "cut.elf is damaged: it is cut short"),
        ("text.elf", "text.elf is not a Kiln symbols file"),
        ("main.elf --board hb6502", "built for board `py65mon`, not `hb6502`"),
    ] {
        let outcome = folder.kiln(&format!("run {arguments}"));
        assert!(outcome.status == Some(1) && outcome.stderr.contains(message), "{}", outcome.stderr);
    }
}

#[test]
#[ignore = "needs srecord; run by make crosscheck"]
fn crosscheck_srec_cat_reads_the_hex_as_the_image() {
    let folder = built("");
    let outcome = folder.run("srec_cat", "main.hex -intel -offset -0x8000 -o theirs.bin -binary");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
    assert!(folder.read("theirs.bin") == folder.read("main.bin"));
}

#[test]
#[ignore = "needs binutils; run by make crosscheck"]
fn crosscheck_binutils_read_the_elf_as_the_image_and_its_labels() {
    let nmos = format!("--board {}", support::root("tests/boards/nmos.toml").display());
    for (board, flags) in [("", "0x3b"), (nmos.as_str(), "0x3")] {
        let folder = built(board);
        let outcome = folder.run("readelf", "--all --wide main.elf");
        assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
        let row = |last: &str| outcome.stdout.lines().find(|row| row.ends_with(last)).expect(last);
        assert!(row(&format!(" {flags}")).contains("Flags:"));
        assert!(row(" double").contains("FUNC    LOCAL") && row(" table.body").contains("6 OBJECT  GLOBAL"));
        let address = row(" fast").split_whitespace().nth(1).unwrap()[2..].to_uppercase();
        assert!(text(&folder, "main.lbl").contains(&format!("al {address} .fast\n")));
        assert_eq!(folder.run("objcopy", "-I elf32-little -O binary main.elf theirs.bin").status, Some(0));
        assert!(folder.read("theirs.bin") == folder.read("main.bin"));
    }
}
