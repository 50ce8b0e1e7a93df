//! `--train`: a run in the simulator decides what is hot.

use crate::command::Folder;

/// The loops say that `rare` matters more than `usual`, but it runs only for the key `!`.
fn source() -> String {
    let body = |name: &str| {
        let steps: String =
            (1..150).map(|step| format!("dup {} lshift xor {step} + dup sink !\n", step % 5 + 1)).collect();
        format!(": {name} ( n -- n )\n{steps};\n")
    };
    let main = ": main  1 begin  key dup 'q' <> while
          '!' = if  9 0 do  9 0 do  rare  loop loop  else  usual  then
        repeat drop  u. bye ;";
    format!(">rom create filler 5000 allot >ram  variable sink\n{}{}{main}", body("usual"), body("rare"))
}

fn folder() -> Folder {
    Folder::new().with("main.fs", source()).with("keys.txt", format!("{}q", "a".repeat(300)))
}

const BUILD: &str = "build main.fs --entry main --explain";

#[test]
fn what_runs_most_in_training_stays_fast_when_rom_is_short() {
    let folder = folder();
    let threaded = |flags: &str| {
        let report = folder.succeed(&format!("{BUILD} {flags}")).stderr;
        ["usual", "rare"]
            .map(|name| report.lines().any(|line| line.starts_with(name) && line.contains("threaded")))
    };
    assert_eq!(threaded(""), [true, false]);
    assert_eq!(threaded("--train main --train-keys keys.txt"), [false, true]);
}

#[test]
fn the_same_inputs_give_the_same_bytes_also_by_way_of_an_object() {
    let (folder, flags) = (folder(), "main.fs --entry main --train main --train-keys keys.txt");
    folder.succeed(&format!("build {flags} --emit deps -o one.bin"));
    folder.succeed(&format!("stage1 {flags} -o main.o"));
    folder.succeed("link main.o -o other.bin");
    assert!(folder.read("one.bin") == folder.read("other.bin"));
    assert!(String::from_utf8_lossy(&folder.read("one.d")).contains("keys.txt"));
}

#[test]
fn a_run_that_does_not_end_is_cut_off() {
    let folder = Folder::new().with("main.fs", "variable n  : main  begin 1 n +! again ;");
    folder.succeed("build main.fs --bare --entry main --strip --train main --max-cycles 3000000");
}

#[test]
fn a_run_that_goes_wrong_stops_the_build() {
    let folder = Folder::new().with("main.fs", ": main ;  : fails  7 throw ;");
    let cases = [
        ("--train fails", "`fails` throws 7 when it is run for --train"),
        ("--train fails --entry main --strip", "`fails` throws 7 when it is run for --train"),
        ("--train missing", "the image that runs `missing` for --train"),
        ("--train main --train-keys none.txt", "cannot read none.txt"),
    ];
    for (flags, error) in cases {
        let outcome = folder.kiln(&format!("build main.fs {flags}"));
        assert!(outcome.status == Some(1) && outcome.stderr.contains(error), "{flags}: {}", outcome.stderr);
        assert!(!folder.path("main.bin").exists());
    }
}
