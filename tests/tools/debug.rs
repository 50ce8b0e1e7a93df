//! `kiln debug` under scripts.

use super::{LEVELS, assert_fails, assert_has, built, squares, system};
use crate::command::Folder;

/// What a script prints. Its commands have `;` between them, unless it has several lines.
fn session(folder: Folder, flags: &str, script: &str) -> String {
    let script = if script.contains('\n') { script.to_owned() } else { script.replace("; ", "\n") };
    folder.with("input", script).succeed(&format!("debug {flags}")).stdout
}

/// The word that is marked after each motion.
fn marked(transcript: &str) -> Vec<&str> {
    let lines: Vec<_> = transcript.lines().collect();
    let carets = lines.windows(2).filter(|pair| pair[1].trim_start().starts_with('^'));
    carets.map(|pair| &pair[0][pair[1].find('^').unwrap()..pair[1].len()]).collect()
}

/// The reply to each use of a command.
fn replies<'a>(transcript: &'a str, command: &str) -> Vec<&'a str> {
    transcript.split("(kiln) ").filter_map(|part| part.strip_prefix(command)?.strip_prefix('\n')).collect()
}

#[test]
fn threaded_code_steps_word_by_word() {
    let transcript = session(
        squares("size"),
        "a.bin",
        "until a.fs:8; stack; s; s; s; s; stack; bt; out; n; nl; nl; sl; out; back nl; back nl; s; back out",
    );
    assert_eq!(
        marked(&transcript),
        [
            "i", "square", "square", "dup", "*", "add", "loop", "i", "loop", "i", "show", "5", "main", "5",
            "execute"
        ]
    );
    assert_has(
        &transcript,
        &["<0>", "<2> 0 0", "`square` at a.fs:2", "`sum` at a.fs:8", "`main` at a.fs:11"],
    );
}

#[test]
fn breakpoints_are_met_once_a_pass_under_every_generator() {
    for level in LEVELS {
        for (spot, word) in [("square", "`square`"), ("a.fs:8", "`sum`"), ("a.fs:3", "`add`")] {
            let transcript = session(squares(level), &format!("a.bin -b {spot}"), "c; c; c; c; c; c");
            assert_eq!(
                transcript.matches(&format!("breakpoint 1; in {word}")).count(),
                5,
                "{level}\n{transcript}"
            );
            assert_has(&transcript, &["| 30 Kiln Forth", "waiting for input"]);
        }
    }
}

#[test]
fn a_watchpoint_shows_whole_cells_and_their_writer() {
    for level in LEVELS {
        let transcript = session(
            squares(level),
            "a.bin",
            "w total; c; c; c; c; c; c; back c; d; rwatch total; c; p total",
        );
        let writes = [
            "0 -> 0, written by `sum` at a.fs:6",
            "0 -> 0",
            "0 -> 1",
            "1 -> 5",
            "5 -> 14, written by `add` at a.fs:3",
        ];
        assert_has(
            &transcript,
            &[&writes[..], &["14 -> 30", "back c", "5 -> 14", "read by `add`", "total = 30"]].concat(),
        );
    }
}

#[test]
fn optimised_code_says_what_is_in_registers() {
    let transcript = session(squares("speed"), "a.bin -b add", "c; c; c; c; stack; bt; up; list; dis");
    assert_has(&transcript, &["optimised code", "in registers:", "`*` ", "=$09", "`loop` ", "=$03"]);
    assert_has(
        &transcript,
        &["`add` (inlined) at a.fs:3", "#1 `sum` at a.fs:8", ">  8     i square add", "adc total"],
    );
}

#[test]
fn going_back_retraces_each_kind_of_step() {
    for level in LEVELS {
        for motion in ["stepi", "step", "next"] {
            let script = [
                "until sum; s 2".into(),
                format!("{motion}; r; ").repeat(6),
                format!("back {motion}; r; ").repeat(5),
            ];
            let transcript =
                session(squares(level), "a.bin", &format!("{}; {}{}", script[0], script[1], script[2]));
            let mut states = replies(&transcript, "r");
            let back = states.split_off(6);
            assert!(back.iter().eq(states[..5].iter().rev()), "{level} {motion}\n{transcript}");
        }
    }
}

#[test]
fn the_past_is_the_same_with_interrupts_and_input() {
    let source = "variable n  : main begin 1 n +! key? if key emit then again ;";
    let script = "run 400000; type abc; run 700000; r; m n; si 50000; back si 50000; r; m n; back c; run 1100000; console";
    let transcript = session(built(source, "--entry main --board hb6502"), "a.bin", script);
    for command in ["r", "m n"] {
        assert_eq!(replies(&transcript, command)[0], replies(&transcript, command)[1]);
    }
    assert_has(&transcript, &["| abc", "goes back no further", "| abc", "console\nabc"]);
}

#[test]
fn new_input_or_a_store_replaces_the_future() {
    let transcript =
        session(squares("none"), "a.bin -b show", "c; c; back c; set total -7; c; back c; p total; console");
    assert_has(&transcript, &["| 30 Kiln", "total = -7", "| -7 Kiln", "total = -7"]);
    assert_eq!(replies(&transcript, "console"), [""]);
}

#[test]
fn the_history_keeps_to_its_bound() {
    // Input that is still queued makes each copy of the computer large.
    let source = format!(": f begin 1 0 um* 2drop again ; f\n{}", format!("\\ {:250}\n", "").repeat(16_000));
    let transcript =
        session(system().with("long.fs", source), "a.bin --load long.fs", "run 6000000; history");
    let summary: Vec<_> = replies(&transcript, "history")[0].split([' ', ',']).collect();
    let [.., oldest, "", "in", used, "of", "64", _] = summary[..] else { panic!("{transcript}") };
    assert!(
        oldest.parse::<u64>().unwrap() > 0 && (55.0..=64.0).contains(&used.parse::<f64>().unwrap()),
        "{transcript}"
    );
}

#[test]
fn the_history_ends_at_a_use_of_storage() {
    let script = "type here $f014 !  0 $f012 !  2 $f010 c!  6 7 * .\nc\nback c\nbt\nc";
    let transcript = session(system(), "a.bin --blocks blocks", script);
    assert_has(&transcript, &["42  ok", "goes back no further", "`c!`", "| 42  ok"]);
}

#[test]
fn words_from_the_prompt_and_from_typed_files_are_found() {
    let script = "b twice\ntype variable v  7 constant k  : twice dup + ;  : go k twice v ! ;\ntype go\nc\nbt\nout\nc\np v\np k";
    let transcript = session(system(), "a.bin", script);
    assert_has(
        &transcript,
        &[
            "once that has been compiled",
            "`twice` (inlined) at prompt:1",
            "`go` at prompt:1",
            "v = 14",
            "k = 7",
        ],
    );

    let folder = system().with("typed.fs", super::SQUARES);
    let transcript = session(folder, "a.bin --load typed.fs -b typed.fs:12", "type main; c; p total; s; bt");
    assert_has(
        &transcript,
        &["breakpoint 1; in `main` at typed.fs:12", "total = 30", "`show` at typed.fs:4"],
    );
}

#[test]
fn it_stops_at_exceptions_and_at_what_the_checker_finds() {
    let script =
        "type : f 1 swap / ; never-native : g 0 f 1+ ;\ntype g\nc\nbt\nc\ntype : h 1 $9000 ! ;\ntype h\nc";
    let transcript = session(system(), "a.bin --check", script);
    let pieces = [
        "uncaught exception -10; in `f`",
        "`g` at prompt:1",
        "division by zero",
        "check: a write to $9000",
        "in `h`",
    ];
    assert_has(&transcript, &pieces);
}

#[test]
fn steps_pass_over_interrupts() {
    let source = "require tick  variable n\n: main start-ticks  3000 0 do\n1 n +!\nloop ;";
    let transcript = session(
        built(source, "--entry main --board eater --optimize none"),
        "a.bin",
        "until a.fs:3; sl 2000; p n",
    );
    assert_has(&transcript, &["sl 2000\nin `main` at a.fs:3", "n = 1000"]);
}

#[test]
fn control_bytes_do_not_get_through() {
    let script = "type 27 emit .( [2Ja) 7 emit 155 emit 194 emit 155 emit 27 emit .( ]0;b)\nc\nconsole";
    let transcript = session(system(), "a.bin", script);
    assert!(!transcript.contains(|char: char| char.is_control() && char != '\n'), "{transcript:?}");
    assert_has(&transcript, &["console\na\u{FFFD}"]);
}

/// At $8000: `jsr count`, `jmp $8000`; and at $8006: `inc $10`, `rts`.
const FOREIGN: &[u8] = b"\x20\x06\x80\x4c\x00\x80\xe6\x10\x60";

#[test]
fn it_takes_the_flags_of_alexforths_debugger_and_a_foreign_rom() {
    let folder = Folder::new()
        .with("rom", FOREIGN)
        .with("rom.lbl", "al 008000 .start\nal C:8006 .count\nal 10 .ticks\n");
    let folder =
        folder.with("script", "c\nbt\nset ticks 0\nb $8008\nc\np ticks\nout\nni\nni\ndis count\nq\nnonsense");
    let transcript = folder.succeed("debug -r rom -a 8000 -s rom.lbl -b count -l log -x script").stdout;
    let pieces = [
        "in `count` at $8006",
        "`start` at $8000",
        "breakpoint 2",
        "ticks = 1 ",
        "`start+3`",
        "count: inc ticks",
    ];
    assert_has(&transcript, &pieces);
    assert_eq!(folder.read("log"), transcript.as_bytes());
    assert_fails(
        &folder,
        "debug -r rom -a 8000 -s rom.lbl -b cuont",
        &["no word or label `cuont`", "`count`"],
    );
    assert_fails(&folder, "debug -r rom -a 8000 -s rom.lbl -l rom", &["both an input and the log"]);
    assert_fails(
        &folder,
        "debug -r rom -a 8000 -e c --max-cycles 999",
        &["still running after the limit of 999"],
    );
    assert_eq!(folder.read("rom"), FOREIGN);
}

#[test]
fn a_wrong_command_names_its_line() {
    for (command, message) in [
        ("stpe", "did you mean `step`"),
        ("step 0", "`step [N]`"),
        ("back run 5", "`back [MOTION] [N]`"),
        ("break a.fs:99", "a.fs:99 has no code"),
        ("break b.fs:1", "no code has come from a file `b.fs`"),
        ("print totl", "did you mean `total`"),
        ("set $9000 1", "not in RAM"),
        ("delete 3", "no point 3"),
        ("out", "no way out"),
    ] {
        let folder = squares("speed").with("script", format!("help\n{command}\n"));
        assert_fails(&folder, "debug a.bin -x script", &[message]);
        assert_fails(&folder, "debug a.bin -x script", &["script:2"]);
    }
    assert_fails(&squares("speed"), "debug a.bin -l game.fs", &["--load"]);
}

#[test]
fn a_breakpoint_waits_for_its_condition_and_restart_keeps_it() {
    let script = "break add if total @ 4 > swap 0> and; c; print total @ 2 * 1+; stack; restart; c; stack; \
        delete; break sum if +; restart; c";
    let transcript = session(squares("none"), "a.bin", script);
    assert_eq!(replies(&transcript, "stack"), ["<1> 9\n"; 2]);
    assert_has(
        &transcript,
        &["= 11 $000B", "at reset", "breakpoint 2, where the stack has too few cells for `+`"],
    );
    let folder = squares("none").with("input", "break add if square");
    assert_fails(&folder, "debug a.bin", &["the debugger cannot run `square`"]);
}

#[test]
fn a_watch_on_an_expression_stops_when_that_changes() {
    for level in LEVELS {
        let transcript = session(squares(level), "a.bin", "until sum; watch total @ 10 /; c; c; back c");
        let changes = ["`total @ 10 /` 0 -> 1, changed by `add`", "1 -> 3, changed", "0 -> 1, changed"];
        assert_has(&transcript, &changes);
    }
}

#[test]
fn a_log_replaces_only_a_log() {
    let folder = squares("none").with("notes.txt", "mine");
    assert_fails(&folder, "debug a.bin -l notes.txt -e stack", &["notes.txt is not a log"]);
    assert_eq!(folder.read("notes.txt"), b"mine");
    for flags in ["-b sum -e c", "-e points", "-e stack"] {
        folder.succeed(&format!("debug a.bin -l log.txt {flags}"));
    }
    assert!(folder.read("log.txt").starts_with(b"(kiln) stack\n"));
}
