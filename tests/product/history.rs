//! The line editor, by keystrokes: the line that Forth gets, and the line that a terminal shows.

use std::sync::LazyLock;

use crate::support::{Console, built};
use kiln_forth::{Build, Rom};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const DELETE: &str = "\x1b[3~";

/// The bytes of history, of which each line takes one more than its length.
const HISTORY: usize = 378;

/// Reads lines as the prompt does, and prints each between bars instead of interpreting it.
const ECHO: &str = ": echo  begin refill drop  [char] | emit source type [char] | emit cr again ;";

struct Editor(Console);

impl Editor {
    fn new() -> Self {
        static ROM: LazyLock<Rom> = LazyLock::new(|| {
            built(&Build::new().bare().with("history").source("echo.fs", ECHO).entry("echo"))
        });
        Self(Console::boot("py65mon", &ROM))
    }

    /// The line that these keys and Return enter. The screen must show the same.
    fn line(&mut self, keys: &str) -> String {
        let output = self.0.send(format!("{keys}\r").as_bytes());
        let line = output.split('|').nth(1).unwrap_or_else(|| panic!("{keys:?} gave {output:?}"));
        assert_eq!(screen(&output), format!("{line} |{line}|"), "{keys:?}");
        line.into()
    }
}

/// What a terminal of unlimited width shows of one line of output.
fn screen(output: &str) -> String {
    let (mut cells, mut column) = (Vec::new(), 0);
    for character in output.chars().filter(|character| !"\x07\n".contains(*character)) {
        if character == '\x08' {
            assert!(column > 0, "a backspace at the start of the line");
            column -= 1;
        } else {
            cells.resize(cells.len().max(column + 1), ' ');
            cells[column] = character;
            column += 1;
        }
    }
    String::from_iter(cells).trim_end().into()
}

#[test]
fn each_key_has_all_its_spellings() {
    let keys: [(&[&str], &str); 11] = [
        (&[LEFT, "\x1bOD", "\x1b[1;5D", "\x02"], "a_bcd"),
        (&[RIGHT, "\x1bOC", "\x06"], "abc_d"),
        (&["\x1b[H", "\x1bOH", "\x1b[1~", "\x1b[7~", "\x01"], "_abcd"),
        (&["\x1b[F", "\x1bOF", "\x1b[4~", "\x1b[8~", "\x05"], "abcd_"),
        (&[DELETE, "\x04"], "ab_d"),
        (&["\x08", "\x7f"], "a_cd"),
        (&["\x15"], "_cd"),
        (&["\x0b"], "ab_"),
        (&["\t"], "ab _cd"),
        (&[UP, "\x1bOA", "\x10", "\x10\x10\x0e", "\x10\x10\x1b[B", "\x10\x10\x1bOB"], "last_"),
        (&[DOWN, "\x1b[2~", "\x1b[15~", "\x1b[200~", "\x1b[Z", "\x1b", "\x0c"], "ab_cd"),
    ];
    for (spellings, line) in keys {
        for key in spellings {
            let mut editor = Editor::new();
            editor.line("first");
            editor.line("last");
            assert_eq!(editor.line(&format!("abcd{LEFT}{LEFT}{key}_")), line, "{key:?}");
        }
    }
}

#[test]
fn history_starts_empty_and_skips_empty_lines() {
    let mut editor = Editor::new();
    assert_eq!(editor.line(&format!("{UP}{UP}{DOWN}")), "");
    assert_eq!(editor.line(&format!("a{UP}")), "a");
    editor.line("");
    assert_eq!(editor.line(&UP.repeat(5)), "a");
    assert_eq!(editor.line(&format!("{UP}{DOWN}{DOWN}")), "");
}

#[test]
fn a_full_line_comes_back_from_anywhere_in_the_ring() {
    let mut editor = Editor::new();
    for turn in crate::support::one_in(5, 0..HISTORY) {
        let line = format!("{turn:x<255}");
        editor.line(&line);
        editor.line(&format!("{UP}\x01{DELETE}!"));
        assert_eq!(editor.line(UP), format!("!{}", &line[1..]));
        editor.line(&"y".repeat(turn % 7));
    }
}

#[test]
fn any_line_end_ends_an_edited_line_once() {
    for end in ["\r", "\n", "\r\n"] {
        let output = Editor::new().0.send(format!("ac{LEFT}b{end}d{end}").as_bytes());
        assert_eq!(output.lines().map(screen).collect::<Vec<_>>(), ["abc |abc|", "d |d|"], "{end:?}");
    }
}

#[test]
fn a_line_that_has_lost_characters_is_refused_unless_it_is_mended() {
    let mut console = Console::default();
    let full = format!("{:<255}", "1 .");
    for (keys, end) in [("x", "text too long\n"), ("\x01x", "text too long\n"), ("x\x152 .", " 2  ok\n")] {
        let output = console.send(format!("{full}{keys}\r").as_bytes());
        assert!(output.contains('\x07') && output.ends_with(end), "{keys:?}: {output:?}");
    }
}

#[test]
fn a_full_stack_survives_editing() {
    let mut console = Console::default();
    let depth = (1..).find(|_| Console::is_abort(&console.enter("7"))).unwrap() - 1;
    console.run(&"7\n".repeat(depth));
    console.run("( é )");
    let output = console.send(format!("{UP}{UP}{DOWN}{LEFT}{LEFT}€\x7f\x01{RIGHT}\x15(\r").as_bytes());
    assert!(output.ends_with(" ok\n"), "{output}");
    assert_eq!(console.run(&". ".repeat(depth)), vec!["7"; depth].join(" "));
}

#[test]
fn plain_typing_and_boot_cost_little_more() {
    let [mut plain, mut editing] = ["core-ext", "history"]
        .map(|module| Console::boot("py65mon", &built(&Build::new().bare().with(module))));
    let boot = |console: &Console| console.computer.cycles_at_first_poll().unwrap();
    assert!(boot(&editing) <= boot(&plain) + 250, "{} and {}", boot(&editing), boot(&plain));
    // In sum, since the line that wraps the ring costs about three times as much as the others.
    let (mut more, mut allowed) = (0, 0);
    for length in (0..=255).step_by(15).chain([1; 400]) {
        let line = format!("{}\n", " ".repeat(length));
        more += editing.time(&line).0.saturating_sub(plain.time(&line).0);
        allowed += 2800 + 20 * length as u64;
    }
    assert!(more <= allowed, "{more} more cycles, of {allowed}");
}

/// The editor as the manual describes it.
#[derive(Default)]
struct Model {
    head: Vec<char>,
    /// Last character first.
    tail: Vec<char>,
    /// Newest first.
    history: Vec<String>,
    age: usize,
}

impl Model {
    fn press(&mut self, key: &str) {
        match key {
            LEFT => self.tail.extend(self.head.pop()),
            RIGHT => self.head.extend(self.tail.pop()),
            DELETE => drop(self.tail.pop()),
            "\x7f" => drop(self.head.pop()),
            "\x01" => self.tail.extend(self.head.drain(..).rev()),
            "\x05" => self.head.extend(self.tail.drain(..).rev()),
            "\x15" => self.head.clear(),
            "\x0b" => self.tail.clear(),
            UP if self.age < self.history.len() => self.recall(self.age + 1),
            DOWN if self.age > 0 => self.recall(self.age - 1),
            UP | DOWN => {}
            text => self.head.extend(text.chars()),
        }
    }

    fn recall(&mut self, age: usize) {
        self.head = age.checked_sub(1).map_or(Vec::new(), |index| self.history[index].chars().collect());
        (self.tail, self.age) = (Vec::new(), age);
    }

    fn enter(&mut self) -> String {
        self.press("\x05");
        let line = String::from_iter(&self.head);
        self.recall(0);
        if !line.is_empty() {
            self.history.insert(0, line.clone());
        }
        while self.history.iter().map(|line| line.len() + 1).sum::<usize>() >= HISTORY {
            self.history.pop();
        }
        line
    }
}

const KEYS: &[&str] = &[
    UP, UP, DOWN, LEFT, LEFT, RIGHT, DELETE, "\x7f", "\x01", "\x05", "\x15", "\x0b", "a", "b c", "defgh",
    "é", "€", "𝄞",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: if crate::support::is_thorough() { 40 } else { 10 }, rng_seed: RngSeed::Fixed(6502), ..ProptestConfig::default() })]

    #[test]
    fn any_keys_act_as_in_the_model(lines in prop::collection::vec(prop::collection::vec(select(KEYS), 0..20), 100)) {
        let (mut editor, mut model) = (Editor::new(), Model::default());
        for keys in lines {
            keys.iter().for_each(|key| model.press(key));
            prop_assert_eq!(editor.line(&keys.concat()), model.enter());
        }
        let oldest = model.history.last().cloned().unwrap_or_default();
        prop_assert_eq!(editor.line(&UP.repeat(model.history.len() + 2)), oldest);
    }
}
