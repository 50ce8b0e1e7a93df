//! Typing at the prompt, on each board.

use crate::support::{CONFIGURATIONS, Console, Place};

/// The default image, which edits lines with history, and Core alone, which uses ACCEPT.
fn consoles() -> Vec<Console> {
    let typed = CONFIGURATIONS.iter().filter(|configuration| configuration.place == Place::Console);
    let both = typed.flat_map(|configuration| {
        let bare = crate::support::built(&configuration.build().bare());
        [configuration.console(&[]), Console::boot(configuration.board, &bare)]
    });
    both.collect()
}

fn assert_replies(cases: &[(&str, &str)]) {
    for mut console in consoles() {
        for (keys, expected) in cases {
            let output = console.send(keys.as_bytes());
            assert!(output.ends_with(expected), "{keys:?} gives {output:?}");
        }
    }
}

#[test]
fn spaces_and_type_count_past_a_page() {
    let mut console = Console::default();
    console.run("create dots 600 allot  dots 600 char . fill");
    for count in [0, 1, 255, 256, 257, 512, 600] {
        let expected = format!("[{}{}]", " ".repeat(count), ".".repeat(count));
        assert_eq!(console.run(&format!("'[' emit {count} spaces dots {count} type ']' emit")), expected);
    }
}

#[test]
fn cr_lf_or_both_end_one_line() {
    for mut console in consoles() {
        let output = console.send(b"1 .\r2 .\n3 .\r\n4 .\r\n\r\n\n\r");
        assert_eq!(output, "1 . 1  ok\n2 . 2  ok\n3 . 3  ok\n4 . 4  ok\n  ok\n  ok\n  ok\n");
        assert_eq!(console.send(b"\n"), "", "an LF that comes late still belongs to its CR");
        assert_eq!(console.send(b"key .\r\nA"), "key . 65  ok\n");
    }
}

#[test]
fn backspace_and_del_erase() {
    assert_replies(&[
        ("12\x083 .\r", "12\x08 \x083 . 13  ok\n"),
        ("12\x7f3 .\r", "12\x08 \x083 . 13  ok\n"),
        ("x\x08\x08\x7f7 .\r", "x\x08 \x087 . 7  ok\n"),
        ("8é\x7f .\r", " . 8  ok\n"),
        ("1\t2 + .\r", "1 2 + . 3  ok\n"),
    ]);
}

#[test]
fn a_line_holds_255_characters() {
    let line = |width: usize| format!("{:>width$}", "source nip .");
    assert_replies(&[
        (&format!("{}\r", line(255)), " 255  ok\n"),
        (&format!("{}\r", line(256)), "error: text too long\n"),
        (&format!("{}\r", line(1000)), "error: text too long\n"),
        (&format!("{}x\x08.\r", line(255)), " 255  ok\n"),
        ("depth .\r", " 0  ok\n"),
    ]);
}

#[test]
fn accept_keeps_within_its_buffer() {
    assert_replies(&[
        ("create b 1 c, 1 c, 1 c, 7 c,  b 3 accept . b 3 type b 3 + c@ .\rabcdef\r", " 3 abc7  ok\n"),
        ("b 3 accept . b c@ .\r\r", " 0 97  ok\n"),
        ("b 0 accept . b c@ .\rxyz\r", " 0 97  ok\n"),
        ("b 3 accept b swap type\rxq\x08y\r\n", " xy ok\n"),
    ]);
}

#[test]
fn key_takes_any_character_without_echo() {
    assert_replies(&[
        ("key . key . key .\rA\x08\x1b", "key . 65 8 27  ok\n"),
        (": wait begin key? until key? . key . key? . ; wait\r", "wait "),
        ("B", "-1 66 0  ok\n"),
    ]);
}

#[test]
fn noise_leaves_a_working_prompt() {
    let mut rng = fastrand::Rng::with_seed(1);
    for mut console in consoles() {
        for _ in 0..20 {
            let keys = (0..rng.usize(..150)).map(|_| rng.u8(128..)).collect::<Vec<_>>();
            assert!(console.send(&[b"?x", &keys[..], b"\r"].concat()).ends_with("undefined word\n"));
        }
        assert_eq!(console.run("1 2 + ."), "3");
    }
}

#[test]
fn words_lists_the_dictionary_newest_first() {
    let listing = Console::default().run(": aaa ['] words execute ; aaa");
    let names: Vec<_> = listing.split_whitespace().collect();
    assert_eq!((names.first(), names.last()), (Some(&"aaa"), Some(&"?do")));
    assert!(names.contains(&"words") && !names.contains(&"(do)"), "{listing}");
    assert!(listing.lines().all(|line| line.len() <= 80), "{listing}");
}
