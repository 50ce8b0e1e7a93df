//! Recursion that goes deeper than the stacks, and images that must not overflow in silence.

use kiln_forth::{Build, Computer, Optimize};

use super::{LEVELS, assert_says, output, program, refusal, stripped};
use crate::command::Folder;
use crate::support::{self, Console, NMOS, SMALL, built};

/// Each keeps something else across its call. All leave the sum of the numbers up to theirs.
const RECURSIONS: [&str; 6] = [
    ": sum ( n -- n )  dup if  dup 1- recurse +  then ;",
    ": sum ( n -- n )  dup if  dup >r 1- recurse r> +  then ;",
    ": sum {: n | t -- n :}  n if  2 0 do  i if  n 1- recurse to t  then  loop  then  n t + ;",
    ": sum ( n -- n )  dup if  dup dup dup dup 1- recurse + nip nip nip  then ;",
    ": sum ( n -- n )  dup if  4 allocate throw 2dup !  swap 1- recurse  over @ + swap free throw  then ;",
    ": step ( n -- n )  1- ;  : sum ( n -- n )  dup if  dup ['] step catch throw recurse +  then ;",
];

fn small_system(source: &str, level: Optimize) -> Build {
    support::benchmark_system().optimize(level).source("main.fs", source).entry("main")
}

#[test]
fn built_in_recursion_goes_a_thousand_levels_deep_and_gives_its_ram_back() {
    for (index, sum) in crate::support::one_in(3, RECURSIONS.into_iter().enumerate()) {
        let source = format!("{sum}  : main  unused  1 2 1000 sum u. . .  unused - .  bye ;");
        let board = ["py65mon", NMOS][index % 2];
        for level in [Optimize::Speed, Optimize::Size] {
            let build = small_system(&source, level).board(board);
            for rom in [built(&build), stripped(build)] {
                assert_eq!(output(board, &rom), "41748 2 1 0 ", "{level:?}: {sum}");
            }
        }
    }
}

#[test]
fn resident_recursion_goes_a_hundred_levels_deep() {
    let mut console = Console::default();
    for sum in RECURSIONS {
        assert_eq!(
            console.run(&format!("{sum}\nunused 1 2 200 sum . . . unused - .")),
            "20100 2 1 0",
            "{sum}"
        );
    }
    let source = format!("{}  200 sum .  : main  200 sum . ;", RECURSIONS[2]);
    let rom = stripped(small_system(&source, Optimize::None));
    assert_eq!((rom.output(), output("py65mon", &rom).as_str()), (&b"20100 "[..], "20100 "));
}

#[test]
fn depth_throw_and_quit_see_through_deep_recursion() {
    let mut console = Console::default();
    console.run(": dive ( n xt -- n )  over if  2dup swap 1- swap recurse nip nip  else  execute  then ;");
    console.run(": .depth  depth . ;  : fail  99 throw ;  unused constant room");
    assert_eq!(console.run("100 ' .depth dive ."), "201 0");
    assert_eq!(console.run("7 100 ' fail ' dive catch . 2drop ."), "99 7");
    for xt in ["fail", "quit"] {
        console.enter(&format!("100 ' {xt} dive"));
        console.enter("abort");
        assert_eq!(console.run("depth . unused room - ."), console.run("0 . unused room - ."), "{xt}");
        assert_eq!(console.run("room unused - 40 < ."), "-1", "{xt}");
    }
    assert!(console.enter(": endless  recurse 1 ;  endless").contains("return stack overflow"));
    assert_eq!(console.run("room unused - 80 < ."), "-1");
}

#[test]
fn a_throw_comes_back_through_the_segments_of_a_stripped_image() {
    let source = ": dive ( n -- n )  dup 0= if  5 throw  then  dup 1- recurse + ;
        : main  7 8 500 ['] dive catch . drop . .  9 ['] dive catch . ;";
    for level in LEVELS {
        assert_eq!(output("py65mon", &stripped(small_system(source, level))), "5 8 7 5 ", "{level:?}");
    }
}

#[test]
fn interrupts_and_other_boards_do_not_disturb_deep_recursion() {
    let ticking = format!(
        "require tick  variable n  : bump  1 n +! ;  {}
        : main  ['] bump 3 every start-ticks  0 20 0 do  600 sum +  loop  stop-ticks u.  n @ 0> . ;",
        RECURSIONS[0]
    );
    assert_eq!(output("eater", &stripped(program(&ticking).board("eater"))), "1520 -1 ");
    let plain = format!("{}  : main  1000 sum u. ;", RECURSIONS[0]);
    assert_eq!(output(SMALL, &stripped(program(&plain).board(SMALL).bare())), "41748 ");
    let folder = Folder::new().with("main.fs", plain);
    folder.succeed("build main.fs --board c64 --entry main --strip --emit elf -o main.prg");
    assert_eq!(folder.succeed("run main.prg --check").stdout.trim(), "41748");
}

/// Programs that overflow for a large number, which the build cannot know: it comes from a key.
const UNBOUNDED: [(&str, i16); 4] = [
    (": main  key 0 do i loop  .\" survived\" ;", -3),
    (
        "defer again  : down ( n -- )  dup if  1- again 0  then drop ;  ' down is again  : main  key 2* down ;",
        -5,
    ),
    (": many ( n -- i*x )  dup if  dup 1- recurse  then ;  : main  key many .\" survived\" ;", -3),
    (": f ( n -- )  dup if  1- recurse 0  then drop ;  : main  key 256 * f .\" survived\" ;", -5),
];

#[test]
fn a_stripped_image_reports_an_overflow_that_the_build_cannot_rule_out() {
    for (source, code) in UNBOUNDED {
        for level in LEVELS {
            let mut computer =
                Computer::new("py65mon", stripped(small_system(source, level)).bytes()).unwrap();
            computer.type_text("z");
            computer.run(50_000_000);
            assert_eq!(
                String::from_utf8_lossy(&computer.take_output()),
                format!("error {code}\n"),
                "{level:?}: {source}"
            );
        }
    }
}

#[test]
fn a_certain_overflow_fails_the_build_with_its_calls() {
    let source = ": pile  100 0 do i loop ;  never-native  : main  1 . pile 2 . ;";
    assert_says(
        &refusal(&program(source).strip()),
        &["the data stack overflows", "`main`, then `pile`", "main.fs:1:3"],
    );
    let chain: String = (1..150).map(|n| format!(": w{n}  w{} 1 . ; never-native\n", n - 1)).collect();
    let source = format!(": w0 ;\n{chain}: main  w149 2 . ;");
    assert_says(
        &refusal(&program(&source).strip()),
        &["the return stack overflows", "`main`, then `w149`, then `w148`"],
    );
    assert_says(&refusal(&program(": f  recurse 1 . ;  : main  f 2 . ;").strip()), &["`main`, then `f` ("]);
}

/// The bounds that `kiln inspect` gives, and the most that `kiln profile` sees of each stack.
fn bounds_and_use(folder: &Folder) -> [[Option<u64>; 2]; 2] {
    let json =
        |command: &str| serde_json::from_str::<serde_json::Value>(&folder.succeed(command).stdout).unwrap();
    let (bounds, seen) = (json("inspect main.bin --json"), json("profile main.bin --entry main --json"));
    [
        ["cells", "bytes"].map(|key| bounds["stacks"][key].as_u64()),
        ["deepest_data_stack_cells", "deepest_return_stack_bytes"].map(|key| seen[key].as_u64()),
    ]
}

#[test]
fn the_bounds_hold_for_what_programs_really_use_and_need_no_checks() {
    for (index, name) in ["cipher", "events", "mandel", "pack", "spigot", "sprites"].into_iter().enumerate() {
        let level = crate::command::LEVELS[index % 3];
        let folder = Folder::new()
            .with("main.fs", support::read(format!("benches/apps/{name}.fs")) + ": main  bench u. ;");
        folder.succeed(&format!("build main.fs --entry main --strip --optimize {level} --emit elf"));
        let [bounds, seen] = bounds_and_use(&folder);
        let is_close = |(bound, seen): (Option<u64>, Option<u64>)| {
            bound.zip(seen).is_some_and(|(bound, seen)| (seen..seen + 32).contains(&bound))
        };
        assert!(bounds.into_iter().zip(seen).all(is_close), "{name}: {bounds:?} for {seen:?}");
        assert!(folder.kiln("inspect main.bin --why need_0").status == Some(1), "{name}");
    }
}

#[test]
fn the_guards_give_way_where_a_whole_image_would_not_fit_with_them() {
    let build = |padding: u32| {
        let source =
            format!("{}  >rom create padding {padding} allot >ram  : main  20 sum . bye ;", RECURSIONS[0]);
        program(&source).optimize(Optimize::Size)
    };
    let free = built(&build(1)).rom_free();
    assert_eq!(
        output("py65mon", &built(&build(free - 4000).source("more.fs", ">rom create more 4200 allot"))),
        "210 "
    );
}
