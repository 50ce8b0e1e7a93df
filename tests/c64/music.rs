//! Music Macro Language in Kiln's simulator, which has a clock but no sound.

use kiln_forth::Stop;

use super::image::WORKSHOP;

#[test]
fn a_bad_string_is_shown_with_its_place() {
    let mut console = WORKSHOP.boot();
    let length = "a length is 1, 2, 3, 4, 6, 8, 12, 16, 24 or 32";
    for (tune, place, cause) in [
        ("cde xf", 4, "not an MML command"),
        ("c4..", 3, "not an MML command"),
        ("4", 0, "not an MML command"),
        ("c d5", 2, length),
        ("c0", 0, length),
        ("r65540", 0, length),
        ("c l", 2, length),
        ("co8c", 1, "an octave is from 0 to 7"),
        ("oc", 0, "an octave is from 0 to 7"),
        ("o1<<", 3, "an octave is from 0 to 7"),
        ("o0 c-", 3, "the note is out of range"),
        ("o7 a+ b", 6, "the note is out of range"),
        ("t29", 0, "a tempo is from 30 to 300"),
        ("&c", 0, "a tie must be between two notes"),
        ("c&", 1, "a tie must be between two notes"),
        ("c& r", 1, "a tie must be between two notes"),
        ("c&&c", 2, "a tie must be between two notes"),
    ] {
        let reply = console.enter(&format!("s\" c\" s\" {tune}\" 0 0 play-mml"));
        let shown = format!("character {}\n{tune}\n{:place$}^", place + 1, "");
        assert_eq!(reply, format!("\nvoice 2, {shown}\nerror: play-mml: {cause}\n"));
        assert_eq!(console.computer.peek(0xd401), 0, "{tune} was begun");
    }
    let reply = console.enter(&format!("s\" {}x{}\" check-mml", "c".repeat(99), "d".repeat(99)));
    let shown = format!("\ncharacter 100\n{}x{}\n{:24}^\n", "c".repeat(24), "d".repeat(11), "");
    assert_eq!(reply, format!("{shown}error: check-mml: not an MML command\n"));
}

#[test]
fn a_song_of_three_strings_takes_as_long_as_its_longest() {
    let mut console = WORKSHOP.boot();
    console.run(": song s\" o3l4fgafab->c&c\" s\" r1o3l8fgafl4ab->c&c\" s\" \" play-mml ;");
    // Ten quarter notes, at 150 to the minute. The program has 93% of the cycles.
    let seconds = console.time("song\n").0 as f64 / (985_248.0 * 0.93);
    assert!((4.0..4.3).contains(&seconds), "{seconds}");
}

#[test]
fn three_voices_keep_up_with_the_shortest_notes() {
    let mut console = WORKSHOP.boot();
    console.run(&format!("s\" t300 l32 {}\" 2dup 2dup", "cdefgab>c<".repeat(20)));
    console.computer.type_text("play-mml\n");
    while console.computer.peek(0xd401) == 0 {
        assert_eq!(console.computer.run(10_000), Stop::CycleLimit);
    }
    // Twenty quarter notes, at 300 to the minute.
    let seconds = console.time("").0 as f64 / 985_248.0;
    assert!((seconds - 4.0).abs() < 0.05, "{seconds}");
}

#[test]
fn a_third_typed_string_is_not_played_in_place_of_the_first() {
    let reply = WORKSHOP.boot().enter("s\" c\" s\" e\" s\" g\" play-mml");
    assert_eq!(reply, "error: play-mml: only two strings can be typed at once: use a definition\n");
}
