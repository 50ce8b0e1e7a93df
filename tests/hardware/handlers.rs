//! Interrupt handlers in Forth: that they disturb nothing, and what happens when they go wrong.

use kiln_forth::Optimize;

use super::{NMOS, Variant, pass};
use crate::support::{self, Console};

/// hb6502 with a second VIA, on NMI.
fn two_vias(edits: &[(&str, &str)]) -> Variant {
    let mirrors = "mirrors = { start = 0x4000, end = 0x7FFF, mask = 0x2000 }\n";
    let second = "[devices.second]\nkind = \"6522\"\naddress = 0x6010\ninterrupt = \"nmi\"\n[devices.lcd]";
    Variant::of("hb6502-diode", &[&[(mirrors, ""), ("[devices.lcd]", second)], edits].concat())
}

/// Each benchmark must give its checksum while both handlers keep firing, and get their sums right.
fn weather_the_storm(level: Optimize, handler_level: &str, board: &Variant, at_build: bool) {
    let table = support::read("benches/peers.tsv");
    let column = table.lines().next().unwrap().split('\t').position(|name| name == "checksum").unwrap();
    let storm = format!("{handler_level}\n{}", support::read("tests/hardware/storm.fs"));
    let install = "' storm-irq on-irq  ' storm-nmi on-nmi";
    let mut counts = [0; 3];
    for (path, seed) in support::one_in(3, support::files("benches", "fs").into_iter().zip(1..)) {
        let name = support::stem(&path);
        let row = table.lines().find(|line| line.starts_with(&format!("{name}\t"))).unwrap();
        let mut console = board.boot(|build| {
            let build = build.bare().with("core-ext").with("locals").optimize(level).file(&path);
            build.source("storm.fs", &storm).source("install.fs", if at_build { install } else { "" })
        });
        console.run(if at_build { "" } else { install });
        // Optimised code must run for longer to meet as many interrupts.
        let again = if level == Optimize::Speed { "bench drop bench drop" } else { "" };
        console.computer.type_text(&format!("{seed} storm {again} bench calm u. depth . wrong @ .\n"));
        console.computer.run(4_000_000_000);
        let output = console.send(b"");
        let expected = format!(" {} 0 0  ok\n", row.split('\t').nth(column).unwrap());
        assert!(output.ends_with(&expected), "{name}: {output}");
        for (count, variable) in counts.iter_mut().zip(["irqs", "nmis", "nested"]) {
            *count += console.run(&format!("{variable} @ u.")).parse::<u32>().unwrap();
        }
    }
    println!("IRQs, NMIs, and NMIs during an IRQ handler: {counts:?}");
    assert!(counts[0] > 400 && counts[1] > 400 && counts[2] > 20, "{counts:?}");
}

#[test]
fn resident_code_is_safe() {
    weather_the_storm(Optimize::None, "optimize-size", &two_vias(&[NMOS]), false);
}

#[test]
fn optimised_code_is_safe() {
    weather_the_storm(Optimize::Speed, "optimize-speed", &two_vias(&[]), true);
    weather_the_storm(Optimize::Speed, "optimize-speed", &two_vias(&[NMOS]), false);
}

/// There the optimiser has variables in the zero page and arguments in scratch cells, and borrows X.
#[test]
fn a_stripped_image_is_safe() {
    let table = support::read("benches/apps/peers.tsv");
    let main = "' storm-irq on-irq  ' storm-nmi on-nmi
        : main  1 storm bench calm u.  wrong @ .  irqs @ 20 > .  nmis @ 20 > .  100 ms bye ;";
    let boards = [two_vias(&[]), two_vias(&[NMOS])];
    for (row, board) in table.lines().skip(1).zip(boards.iter().cycle()) {
        let [name, checksum, ..] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let build = support::benchmark_system()
            .board(&board.path())
            .file(support::root(format!("benches/apps/{name}.fs")));
        let build = build
            .file(support::root("tests/hardware/storm.fs"))
            .source("main.fs", main)
            .entry("main")
            .strip();
        let output = support::turnkey_output(&board.path(), &support::built(&build));
        assert_eq!(output, format!("{checksum} 0 -1 -1 "), "{name}");
    }
}

#[test]
fn threaded_code_is_safe() {
    // Threaded calls take twice the return stack, and `fib` leaves too little for two threaded handlers.
    weather_the_storm(Optimize::Size, "optimize-speed", &two_vias(&[]), false);
}

#[test]
fn the_compiler_is_safe() {
    let storm = support::read("tests/hardware/storm.fs");
    let mut console = two_vias(&[]).boot(|build| build.with("tester").source("storm.fs", &storm));
    // The NMI handler keeps the console waiting, which only a patient sender forgives.
    console.run("' storm-irq on-irq  ' storm-nmi on-nmi  1 storm");
    for file in ["core-control", "core-defining", "exception"] {
        let text = support::read(format!("tests/forth/{file}.fs"));
        console.run(&text.lines().filter(|line| !line.starts_with("require")).collect::<Vec<_>>().join("\n"));
    }
    let output = console.run("calm decimal wrong @ . irqs @ 1000 u> . .tests");
    assert!(output.starts_with("0 -1 ") && output.ends_with(" passed, 0 failed"), "{output}");
}

fn ticking() -> Console {
    Variant::of("hb6502-diode", &[]).boot(|build| build.with("tick"))
}

#[test]
fn a_handler_that_fails_is_removed_and_passes_every_catch() {
    let mut console = ticking();
    console.run(": nap 50 ms ;  : guarded ['] nap catch . ;  : deep 1 recurse drop ;");
    for (body, cause) in [
        ("1 0 /", "division by zero"),
        ("drop drop", "stack underflow"),
        ("13 0 do i loop 13 0 do drop loop", "stack overflow"),
        ("deep", "stack overflow"),
        ("77 throw", "exception 77"),
    ] {
        let reply = console.enter(&format!(": h {body} ;  ' h 20 every  1 2 guarded"));
        assert_eq!(reply, format!("error: interrupt handler: {cause}\n"));
        assert_eq!(console.run("guarded depth ."), "0 0");
    }
}

#[test]
fn a_handler_that_fails_lets_a_change_of_the_dictionary_finish() {
    let mut console = ticking();
    console.run(": h 3 0 do 1 0 / loop ;  : round s\" marker m variable v 1 value w m\" evaluate ;");
    console.run(": churn begin round again ;");
    let here = console.run("here .");
    for period in 10..110 {
        let reply = console.enter(&format!("marker clean  ' h {period} every churn"));
        assert_eq!(reply, "error: interrupt handler: division by zero\n");
        assert_eq!(console.run("clean here ."), here);
    }
}

#[test]
fn a_handler_has_a_stack_and_a_catch_of_its_own() {
    let mut console = ticking();
    console.run("variable seen  : bad 5 throw ;  : h  depth ['] bad catch +  seen ! ;  ' h 10 every");
    assert_eq!(console.run("1 2 3 50 ms . . . seen @ ."), "3 2 1 5");
}

#[test]
fn forgetting_a_handler_removes_it() {
    let mut console = ticking();
    console.run("variable n  marker m  : h 1 n +! ;  ' h 5 every  20 ms m  here 200 0 fill  0 n !");
    pass(&mut console.computer, 200_000);
    assert_eq!(console.run("n @ ."), "0");
}

#[test]
fn a_source_that_the_kernel_does_not_know_is_left_to_the_handler() {
    let board = two_vias(&[("\"nmi\"", "\"irq\"")]);
    let mut console = board.boot(|build| build.with("interrupts"));
    console.run("variable n  : h  via-events 0= if  $6018 c@ drop  1 n +!  then ;  ' h on-irq");
    assert_eq!(console.run("$a0 $601e c!  0 $6018 c!  4 $6019 c!  10 ms  n @ ."), "1");
}
