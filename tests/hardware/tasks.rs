//! Tasks, with each generator, with errors, and with interrupts.

use kiln_forth::{Build, Optimize, Stop};

use super::{NMOS, Variant, assert_no_warnings, pass};
use crate::command::Folder;
use crate::support::{self, Console, LEVELS, built};

const CHECKED: &str = "570 8 9 157 3 10 21 0 1 0 2 2 20100 20100";

fn with_tasks(board: &str) -> Console {
    Console::boot(board, &built(&Build::new().board(board).with("tasks")))
}

#[test]
fn each_task_keeps_what_is_its_own_whichever_generator_made_it() {
    let source = support::read("tests/hardware/tasks.fs");
    for (level, board) in LEVELS.into_iter().zip(["py65mon", support::NMOS, "eater"]) {
        let build =
            Build::new().board(board).bare().with("tools").optimize(level).source("tasks-test.fs", &source);
        assert_eq!(Console::boot(board, &built(&build)).run("check"), CHECKED, "{level:?}");
        let stripped = Console::boot(board, &built(&build.entry("check").strip()));
        assert_eq!(stripped.greeting.trim(), CHECKED, "{level:?}, stripped");
    }
    let typed: String =
        source.lines().filter(|line| !line.starts_with("require")).collect::<Vec<_>>().join("\n");
    assert_eq!(with_tasks("py65mon").run(&(typed + "\ncheck")), CHECKED);
}

#[test]
fn a_handler_may_interrupt_a_switch_anywhere() {
    let source = support::read("tests/hardware/tasks.fs") + "variable n  : work  pause 5 0 do i n +! loop ;";
    for board in [Variant::of("hb6502", &[]), Variant::of("eater", &[NMOS])] {
        let mut console = board.boot(|build| build.bare().with("tools").source("tasks-test.fs", &source));
        console.run("' work 3 every");
        (0..12).for_each(|_| assert_eq!(console.run("check"), CHECKED, "{}", board.name));
    }
}

#[test]
fn an_error_ends_only_its_own_task_and_names_it() {
    let mut console = with_tasks("py65mon");
    console.run("task good task bad  variable n  : up good activate begin 1 n +! pause again ; up");
    for (body, cause) in [
        ("1 0 /", "division by zero"),
        ("drop drop", "stack underflow"),
        ("begin 1 again", "stack overflow"),
        ("begin 1 pause again", "stack overflow"),
        ("s\" 1\" evaluate", "not for use in a task"),
        ("1 abort\" too hot\"", "too hot"),
    ] {
        console.run(&format!(": go {body} ;"));
        let output = console.enter("11 22 ' go bad launch");
        assert!(output.contains(&format!("error: task bad: {cause}\n")), "{body}: {output}");
        assert_eq!(console.run(". . bad running? . good running? ."), "22 11 0 -1", "{body}");
    }
    // A THROW in a task leaves alone what the prompt is in the middle of.
    console.run(": fail pause 1 throw ;  : tries bad activate begin ['] fail catch drop again ; tries");
    assert_eq!(console.run(": two\n1\n1 + ;\ntwo ."), "2");
    assert!(console.enter("frob").contains("undefined word"));
    assert_eq!(console.run("good running? ."), "-1");
}

#[test]
fn a_clock_keeps_time_on_the_display_while_the_prompt_is_in_use() {
    let source = "require tasks require lcd  task clock  variable seconds
        : run  >lcd begin  0 0 lcd-at-xy seconds ?  1000 ms  1 seconds +!  again ;  ' run clock launch";
    for board in ["eater", "hb6502"] {
        let mut console = Variant::of(board, &[]).boot(|build| build.source("clock.fs", source));
        assert_eq!(console.run("6 7 * .  5500 ms seconds ?"), "42 5", "{board}");
        assert!(console.computer.lcd().unwrap()[0].starts_with("5 "));
        assert_no_warnings(&console.computer, board);
    }
}

#[test]
fn without_a_tick_tasks_that_wait_share_the_time() {
    let mut console = with_tasks("py65mon");
    console.run("task a task b  : nap begin 300 ms again ;  ' nap a launch ' nap b launch");
    let (cycles, _) = console.time("5000 ms\n");
    assert!(cycles.abs_diff(5_000_000) < 400_000, "{cycles}");
}

#[test]
fn the_break_key_spares_the_tasks_unless_one_has_run_away() {
    let mut console = with_tasks("eater");
    console.run("task good task stuck  : spin begin pause again ;  : hog begin again ;  ' spin good launch");
    for cycles in (50_000..53_000).step_by(271) {
        console.computer.type_text("spin\n");
        pass(&mut console.computer, cycles);
        assert!(console.send(b"\x03").ends_with("interrupted\n"));
    }
    console.computer.type_text("' hog stuck launch\n");
    pass(&mut console.computer, 200_000);
    assert!(console.send(b"\x03\x03").ends_with("interrupted\n"));
    assert_eq!(console.run("good running? . stuck running? ."), "-1 0");
}

#[test]
fn a_task_that_is_forgotten_ends_and_gives_its_number_back() {
    let mut console = with_tasks("py65mon");
    console.run("task old");
    for _ in 0..20 {
        console
            .run("marker m  task t  : spin begin pause again ;  ' spin t launch  ' spin old launch  pause m");
    }
    assert_eq!(console.run("old running? ."), "0");
    assert!(console.enter(&"task t ".repeat(15)).contains("too many tasks"));
}

#[test]
fn a_switch_takes_at_most_200_cycles_and_other_images_pay_nothing() {
    let source = "require tasks  true uf-strip !  task a  : spin begin pause again ;  ' spin a launch
        : busy 1000 0 do pause loop ;  : nothing ; never-native  : idle 1000 0 do nothing loop ;";
    for board in ["py65mon", "eater"] {
        let rom = built(&Build::new().board(board).source("t.fs", source));
        let cycles = |word| {
            let mut console = Console::boot(board, &rom);
            let start = console.computer.cycles();
            console.send(format!("{word} bye\r").as_bytes());
            assert_ne!(console.stop, Stop::CycleLimit);
            console.computer.cycles() - start
        };
        assert!((100..=200).contains(&((cycles("busy") - cycles("idle")) / 2000)), "{board}");
    }
    let plain = Folder::new();
    plain.succeed("build --bare --emit labels -o plain.bin");
    assert!(!String::from_utf8_lossy(&plain.read("plain.lbl")).contains("task"));
    let small = Build::new().board(support::SMALL).bare().with("tasks").optimize(Optimize::Size);
    assert!(small.run().unwrap_err().to_string().contains("8 KiB"));
}

#[test]
fn an_object_with_tasks_links() {
    let folder =
        Folder::new().with("a.fs", "require tasks  task a  : go a activate 7 . ;  : main go pause ;");
    folder.succeed("stage1 a.fs --bare --entry main -o a.o");
    folder.succeed("link a.o -o a.bin");
    assert!(folder.succeed("run a.bin").stdout.starts_with("7 "));
}
