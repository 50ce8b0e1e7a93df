//! Files on an SD card: each kind of card and volume, what can go wrong, and mtools and fsck.fat as the judges.

use std::collections::BTreeMap;
use std::process::Command;
use std::sync::LazyLock;

use kiln_forth::{Build, CardKind, Rom};

use super::volume::Shape;
use crate::command::Folder;
use crate::hardware::{NMOS, Variant, assert_no_warnings};
use crate::support::{self, Console, built};

const FAT16: Shape = Shape { is_fat32: false, cluster_sectors: 2, start: 0 };
const FAT32: Shape = Shape { is_fat32: true, cluster_sectors: 1, start: 63 };
/// The start of the ROM serves as data to write.
const DATA: usize = 0x8000;

static DEFAULT: LazyLock<Rom> = LazyLock::new(|| built(&Build::new().board("eater-sd")));

struct Bench {
    folder: Folder,
    console: Console,
}

impl Bench {
    fn with(card: &[u8]) -> Self {
        Self::on(Folder::new().with("card.img", card), None)
    }

    fn on(folder: Folder, kind: Option<CardKind>) -> Self {
        let mut console = Console::boot("eater-sd", &DEFAULT);
        console.computer.insert_card(folder.path("card.img"), kind).unwrap();
        Self { folder, console }
    }

    fn save(&mut self, name: &str, offset: usize, size: usize) -> String {
        self.console.run(&format!("{} {size} s\" {name}\" save-file .", DATA + offset))
    }

    fn files(&self, shape: &Shape) -> BTreeMap<String, Vec<u8>> {
        shape.files(&self.folder.read("card.img"))
    }
}

fn data(offset: usize, size: usize) -> Vec<u8> {
    DEFAULT.bytes()[offset..][..size].into()
}

#[test]
fn the_file_words_work_on_each_kind_of_card_and_volume() {
    let boards = [Variant::of("eater-sd", &[]), Variant::wired(&[NMOS])];
    let settings = [(&boards[0], FAT32, CardKind::Sdhc), (&boards[1], FAT16, CardKind::Sd1)];
    for (board, shape, kind) in settings {
        let folder = Folder::new().with("card.img", shape.format(800));
        let modules = ["tester", "block", "string", "double"];
        let mut console =
            board.boot(|build| modules.iter().fold(build.bare(), |build, module| build.with(module)));
        console.computer.insert_card(folder.path("card.img"), Some(kind)).unwrap();
        let output = console.run(&support::read("tests/storage/card.fs"));
        assert!(output.ends_with(" passed, 0 failed"), "{}: {output}", board.name);
        assert_eq!(console.run("ls"), "games/\n      5 top.fs\n   4096 blocks.fb");
        assert_no_warnings(&console.computer, &board.name);
    }
}

#[test]
fn each_thing_that_is_wrong_with_a_card_has_its_ior() {
    assert!(Console::boot("eater-sd", &DEFAULT).enter("ls").contains("no card"));
    let mut noise = vec![0; 1 << 20];
    assert!(Bench::with(&noise).console.enter("ls").contains("card has no FAT16 or FAT32"));
    fastrand::Rng::with_seed(1).fill(&mut noise);
    assert_eq!(Bench::with(&noise).save("a", 0, 1), "-283");

    for shape in [FAT16, FAT32] {
        let mut full = Bench::with(&shape.format(6));
        assert_eq!([600, 9000, 700].map(|size| full.save("a", 0, size)), ["0", "-273", "0"]);
        assert_eq!(full.files(&shape), [("A          ".into(), data(0, 700))].into());

        let path = full.folder.path("card.img");
        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(&path, permissions).unwrap();
        full.console.computer.insert_card(&path, None).unwrap();
        assert_eq!(full.save("b", 0, 1), "-282");
        assert_eq!(
            full.console.run("s\" a\" r/w open-file . drop  s\" a\" r/o open-file . file-size . d."),
            "-282 0 0 700"
        );
    }
}

#[test]
fn a_card_that_is_pulled_or_changed_harms_nothing() {
    let (mut bench, other) =
        (Bench::with(&FAT16.format(99)), Folder::new().with("card.img", FAT32.format(99)));
    assert_eq!(bench.save("a", 0, 3000), "0");
    let console = &mut bench.console;
    console.run("s\" a\" r/w open-file drop value f  s\" xyz\" f write-file drop");
    console.computer.insert_card(other.path("card.img"), None).unwrap();
    assert_eq!(console.run("f flush-file .  s\" xyz\" f write-file .  f close-file .  ls"), "-280 -276 0");
    assert_eq!(other.read("card.img"), FAT32.format(99));

    for cycles in (0..500_000).step_by(37_000) {
        console.computer.insert_card(bench.folder.path("card.img"), None).unwrap();
        console.run("s\" a\" r/o open-file drop to f");
        console.computer.type_text("here 3000 f read-file . drop  f close-file drop\n");
        console.computer.run(60_000 + cycles);
        console.computer.remove_card();
        let output = console.send(b"");
        assert!(output.ends_with("-280  ok\n") || output.ends_with("-281  ok\n"), "{output}");
    }
    assert_eq!(bench.files(&FAT16)["A          "], data(0, 3000));
}

#[test]
fn with_the_power_cut_after_any_sector_of_a_save_the_old_file_or_the_new_is_whole() {
    for shape in support::one_in(2, [FAT16, FAT32]) {
        let mut first = Bench::with(&shape.format(400));
        // These put the two files' entries in different sectors.
        first.save("old", 0, 1500);
        first.console.run(": many 17 0 do  i 0 <# #s #> w/o create-file drop close-file drop  loop ; many");
        first.save("other", 7, 1100);
        let (card, before) = (first.folder.read("card.img"), first.files(&shape));
        for name in ["old", "fresh"] {
            let key = format!("{:11}", name.to_uppercase());
            let mut after = before.clone();
            after.insert(key, data(99, 2100));
            let is_saved = |sectors| {
                let mut bench = Bench::with(&card);
                bench.console.computer.cut_card_power_after(sectors);
                let ior = bench.save(name, 99, 2100);
                let mut files = bench.files(&shape);
                files.remove("KILN    NEW");
                assert!(files == after || files == before && ior != "0", "{name}, after {sectors} sectors");
                ior == "0"
            };
            assert!((0..40).position(is_saved).is_some_and(|sectors| sectors > 8));
        }
    }
}

#[test]
fn a_file_is_read_at_four_kilobytes_a_second_in_six_of_rom() {
    let mut bench = Bench::with(&Shape { cluster_sectors: 8, ..FAT32 }.format(99));
    bench.save("a", 0, 8192);
    bench.console.run("s\" a\" r/o open-file drop value f  : read here 8192 f read-file 2drop ;");
    let (cycles, _) = bench.console.time("read\n");
    assert!(cycles < 2_000_000, "{cycles}");
    let [without, with] =
        ["eater", "eater-sd"].map(|board| built(&Build::new().board(board).bare().with("file")));
    assert!(with.rom_used() - without.rom_used() <= 6 << 10 && without.ram_free() - with.ram_free() <= 1536);
}

#[test]
fn vi_saves_to_the_card_that_run_is_given() {
    let folder = Folder::new().with("card.img", FAT16.format(99));
    let folder = folder.with("input", "vi\ni6 7 * .\x1b:w new.fs\n:q\ninclude new.fs\n");
    folder.succeed("build --board eater-sd --with vi -o rom.bin");
    assert!(folder.succeed("run rom.bin --card card.img").stdout.contains("include new.fs 42"));
    assert!(folder.kiln("run --card card.img").stderr.contains("no socket for a card"));
}

#[test]
fn the_example_game_passes_its_tests_and_keeps_a_score() {
    let folder = Folder::new().with("card.img", FAT16.format(99));
    let kiln = |arguments: &str| {
        let arguments = format!("{arguments} --card {}", folder.path("card.img").display());
        let mut command = folder.command(env!("CARGO_BIN_EXE_kiln"), &arguments);
        let keys = std::fs::File::open(folder.path("keys")).unwrap();
        let output = command.current_dir(support::root("examples/well")).stdin(keys).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(output.status.success() && !said.contains("warning"), "{said}");
        String::from_utf8_lossy(&output.stdout).into_owned()
    };
    // It drops a piece, saves the game, and gives up.
    std::fs::write(folder.path("keys"), "n sxq").unwrap();
    assert!(kiln("test").ends_with("25 passed, 0 failed\n"));
    let screen = kiln("run");
    for shown in ["1 DEF   70000", "Saved.", "Score       14", "Your initials"] {
        assert!(screen.contains(shown), "{shown}: {screen}");
    }
}

fn tool(folder: &Folder, program: &str, arguments: &[&str]) -> Vec<u8> {
    let path = format!("{}:/usr/sbin:/sbin", std::env::var("PATH").unwrap_or_default());
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder.path("")).env("PATH", path).env("LC_ALL", "C.UTF-8");
    let output = command.output().unwrap_or_else(|cause| panic!("{program} is not installed: {cause}"));
    let report = [&output.stdout[..], &output.stderr].concat();
    assert!(output.status.success(), "{program} {arguments:?}: {}", String::from_utf8_lossy(&report));
    output.stdout
}

/// One random change or reading, on the board and in the model.
fn act(bench: &mut Bench, model: &mut BTreeMap<&'static str, Vec<u8>>, rng: &mut fastrand::Rng) {
    const NAMES: [&str; 7] =
        ["a.fs", "B.TXT", "c", "lib/d.fs", "lib/deep/e.bin", "A rather lông name.text", "lib/Another one"];
    let (name, other) = (rng.choice(NAMES).unwrap(), rng.choice(&NAMES[..5]).copied().unwrap());
    let (offset, size, at) =
        (rng.usize(..9000), rng.choice([0, 1, 511, 512, 513, 2500]).unwrap(), rng.usize(..5000));
    let (exists, is_short) = (model.contains_key(name), !name.contains(' '));
    let opened =
        |action: String| format!("s\" {name}\" r/w open-file throw to f  {action}  f close-file throw");
    let (line, answer) = match rng.u8(..6) {
        0 if exists || is_short => {
            model.insert(name, data(offset, size));
            (format!("{} {size} s\" {name}\" save-file .", DATA + offset), "0".into())
        }
        1 if exists && size > 0 => {
            let file = model.get_mut(name).unwrap();
            file.resize(file.len().max(at + size), 0);
            file[at..at + size].copy_from_slice(&data(offset, size));
            (
                opened(format!("{at}. f reposition-file .  {} {size} f write-file .", DATA + offset)),
                "0 0".into(),
            )
        }
        2 if exists => {
            model.get_mut(name).unwrap().resize(size * rng.usize(1..4), 0);
            (opened(format!("{}. f resize-file .", model[name].len())), "0".into())
        }
        3 if rng.bool() => {
            (format!("s\" {name}\" delete-file ."), model.remove(name).map_or("-38", |_| "0").into())
        }
        4 if exists => {
            let moved = (!model.contains_key(other)).then(|| model.remove(name).unwrap());
            let answer = moved.map_or("-271", |file| model.insert(other, file).map_or("0", |_| ""));
            (format!("s\" {name}\" s\" {other}\" rename-file ."), answer.into())
        }
        _ if exists => {
            let bytes = model[name].iter().skip(at / 4).take(size);
            let digest = bytes.fold(0u16, |digest, &byte| digest.wrapping_mul(3).wrapping_add(byte.into()));
            (
                opened(format!("{}. f reposition-file drop  here {size} f read-file drop digest u.", at / 4)),
                digest.to_string(),
            )
        }
        _ => (format!("s\" {name}\" file-status . drop"), "-38".into()),
    };
    assert_eq!(bench.console.run(&line), answer, "{line}");
}

#[test]
#[ignore = "needs mkfs.fat, fsck.fat and mtools; `make crosscheck` runs it"]
fn crosscheck_random_changes_leave_what_a_pc_expects() {
    // The size in KiB, the sectors before the volume, and the options that make it.
    let volumes = [
        (9000, 0, "-F16 -s1"),
        (300_000, 2048, "-F16 -s16 -f1"),
        (40_000, 0, "-F32 -s1"),
        (5_000_000, 8192, "-F32 -s128"),
    ];
    let seeds = std::env::var("KILN_PROGRAMS").map_or(1, |count| count.parse().unwrap());
    for (seed, (size, start, options)) in (0..seeds * 4).zip(volumes.into_iter().cycle()) {
        let folder = Folder::new().with("one", data(1, 3000)).with("two", data(2, 70));
        let (offset, size) = (format!("--offset={start}"), size.to_string());
        tool(
            &folder,
            "mkfs.fat",
            &[options.split(' ').collect(), vec!["-C", "-nCARD", &offset, "card.img", &size]].concat(),
        );
        let image = format!("card.img@@{}", start * 512);
        if start > 0 {
            use std::os::unix::fs::FileExt;
            let card = std::fs::File::options().write(true).open(folder.path("card.img")).unwrap();
            card.write_all_at(&[&[0, 0, 0, 0, 0x0C, 0, 0, 0], &u32::to_le_bytes(start)[..]].concat(), 446)
                .unwrap();
            card.write_all_at(&[0x55, 0xAA], 510).unwrap();
        }
        tool(&folder, "mmd", &["-i", &image, "::lib"]);
        let mut model =
            BTreeMap::from([("A rather lông name.text", data(1, 3000)), ("lib/Another one", data(2, 70))]);
        for (name, source) in model.keys().zip(["one", "two"]) {
            tool(&folder, "mcopy", &["-i", &image, source, &format!("::{name}")]);
        }
        let (mut bench, mut rng) = (Bench::on(folder, None), fastrand::Rng::with_seed(seed));
        assert_eq!(bench.console.run("ls"), "lib/\n   3000 A rather lông name.text");
        bench.console.run("0 value f  : digest 0 swap here swap bounds ?do 3 * i c@ + loop ;  s\" lib/deep\" create-folder throw");
        // More entries than one small cluster has.
        bench.console.run(": many 20 0 do  i 0 <# #s s\" lib/\" holds #> w/o create-file throw close-file throw  loop ; many");
        (0..150).for_each(|_| act(&mut bench, &mut model, &mut rng));

        let folder = bench.folder;
        for (name, bytes) in &model {
            assert!(
                tool(&folder, "mtype", &["-i", &image, &format!("::{name}")]) == *bytes,
                "seed {seed}: {name}"
            );
        }
        let listing = String::from_utf8(tool(&folder, "mdir", &["-i", &image, "-/", "-b"])).unwrap();
        assert_eq!(listing.lines().count(), model.len() + 22, "{listing}");
        let skip = format!("skip={}", start * 512);
        tool(
            &folder,
            "dd",
            &["if=card.img", "of=volume.img", "bs=1M", "iflag=skip_bytes", &skip, "conv=sparse"],
        );
        tool(&folder, "fsck.fat", &["-n", "volume.img"]);
    }
}
