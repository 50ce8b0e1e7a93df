//! Programs and cartridges on an emulator that is not ours: what its screen shows.

use std::fs;

use super::LEVELS;
use super::drawing::{Pixels, assert_same, circle, line, painted};
use super::editor::{EDITS, keys_for, text_of};
use super::image::{Image, WORKSHOP};
use super::scenes::{self, SCENES};
use super::zinc64::Zinc64;
use crate::command::Folder;

const BLACK: u8 = 0;
const WHITE: u8 = 1;
const GREEN: u8 = 5;
const YELLOW: u8 = 7;
const PINK: u8 = 10;

pub fn workshop(model: &str) -> Zinc64 {
    Zinc64::at_prompt(model, &WORKSHOP)
}

fn rectangle((left, top): (i32, i32), width: i32, height: i32) -> Pixels {
    (top..top + height).flat_map(|y| (left..left + width).map(move |x| (x, y))).collect()
}

fn editor_text(machine: &mut Zinc64) -> String {
    let (rows, cursor) = machine.text();
    text_of(rows, "-", cursor.unwrap())
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_the_prompt_answers_from_a_program_and_a_cartridge() {
    for format in ["prg", "crt"] {
        let mut machine = Zinc64::at_prompt("pal", &Image::c64(&format!("--format {format}"), ""));
        machine.type_keys(": Sq dup * ; 12 sQ .⏎").await_text(": Sq dup * ; 12 sQ . 144  ok");
        // 7, space, full stop and RETURN, on the keyboard itself.
        for key in [24, 60, 44, 1] {
            machine.ask(&format!("press {key}"));
        }
        machine.await_text("7 . 7  ok");
        machine.type_keys("frob⏎").await_text("error: frob: undefined word");
    }
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_a_saved_system_starts_and_lives_without_a_drive() {
    let (image, disk) = (Image::c64("", ""), Folder::new());
    let mut console = image.boot_with_files(&disk.path(""));
    console.run(": hi .\" Saved here\" cr ; ' hi start ! s\" acme\" save-forth");
    fs::write(image.path(), disk.read("acme")).unwrap();
    let mut machine = Zinc64::start("pal", &image);
    machine.await_text("Saved here");
    machine.type_keys("ls⏎").await_text("error: ls: no storage is attached");
    machine.type_keys("1 2 + .⏎").await_text("3  ok");
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_turnkeys_print_from_a_program_and_a_small_cartridge() {
    for format in ["prg", "crt"] {
        let options = format!("--entry main --strip --format {format}");
        let image = Image::c64(&options, ": main .\" Hello, C64 \" 6 7 * . key drop ;");
        assert!(image.path().metadata().unwrap().len() < 9000);
        Zinc64::start("ntsc", &image).await_text("Hello, C64 42");
    }
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_turnkeys_draw_at_every_level() {
    let source = "require gfx : main $10 clrcol hires 9 0 do i 30 * 5 plot 300 i 20 * line loop key drop ;";
    let expected = (0..9).flat_map(|step| line((step * 30, 5), (300, step * 20))).collect();
    for (format, level) in ["prg", "crt"].into_iter().flat_map(|format| LEVELS.map(|level| (format, level))) {
        let options = format!("--entry main --bare --strip --format {format} --optimize {level}");
        let mut machine = Zinc64::start("pal", &Image::c64(&options, source));
        assert_same(&machine.type_keys("").pixels(WHITE), &expected, &options);
    }
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_pixels_are_where_they_should_be() {
    let mut machine = workshop("pal");
    machine.type_keys("hires $15 clrcol 0 199 plot 319 0 line 100 80 70 circle 99 70 paint⏎");
    let expected = painted(&line((0, 199), (319, 0)) | &circle((100, 80), 70), (99, 70));
    assert_same(&machine.pixels(WHITE), &expected, "shapes");
    assert_eq!(machine.pixels(GREEN).len(), 64_000 - expected.len());
    machine.type_keys("39 24 $17 blkcol⏎");
    assert_same(&machine.pixels(YELLOW), &rectangle((312, 192), 8, 8), "a block");

    machine.type_keys("defchar sqr 00000000 00000000⏎00111100 00111100 00111100 00111100⏎00000000 00000000⏎");
    machine.type_keys("$15 clrcol 2 3 sqr drawchar⏎");
    assert_same(&machine.pixels(WHITE), &rectangle((18, 26), 4, 4), "a character");

    machine.type_keys(": square 4 0 do 50 forward 90 right loop ; init square⏎");
    assert_same(
        &machine.pixels(WHITE),
        &(&rectangle((160, 50), 51, 51) - &rectangle((161, 51), 49, 49)),
        "turtle",
    );
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_text_has_the_letters_of_the_prompt() {
    let mut machine = workshop("pal");
    machine.type_keys("create abc 95 allot : f 95 0 do i 32 + abc i + c! loop ; f⏎");
    machine.type_keys(": part 32 * abc + 32 ; : rows 3 0 do i over execute loop drop ; bl abc 95 + c!⏎");
    let mut shapes = |keys: &str| {
        let picture = machine.type_keys(keys).picture();
        Vec::from_iter(picture[..320 * 24].iter().map(|&colour| colour != picture[0]))
    };
    let typed = shapes(":noname part type cr ; page rows⏎");
    let drawn = shapes("$10 clrcol hires :noname 0 swap dup part text ; rows⏎");
    assert!(typed.contains(&true) && typed == drawn);
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_the_clock_goes_on_and_restore_works_while_painting() {
    let mut machine = workshop("pal");
    machine.type_keys(": flood begin $10 clrcol 9 9 paint again ; hires⏎").ask("type 70 76 79 79 68 13");
    machine.run(20);
    let before = machine.peek(0xa2);
    machine.run(50);
    assert!(machine.peek(0xa2).wrapping_sub(before).abs_diff(60) <= 1);
    machine.ask("restore");
    machine.await_text("interrupted");
    assert_eq!(machine.peek(0xd011) & 0x20, 0);
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_a_sprite_shows_on_both_screens() {
    let mut machine = workshop("pal");
    // zinc64 leaves out a sprite's last row, so this one's is empty.
    machine.type_keys("create s 63 allot s 63 0 fill s 60 255 fill s 5 sp-shape! 7 5 sp-col!⏎");
    machine.type_keys("page 294 150 5 sp-xy! 5 sp-on⏎");
    assert_same(&machine.pixels(YELLOW), &rectangle((270, 100), 24, 20), "on the text screen");
    machine.type_keys("$10 clrcol hires 5 sp-2w⏎");
    assert_same(&machine.pixels(YELLOW), &rectangle((270, 100), 48, 20), "on the bitmap");
    assert!(machine.type_keys("5 sp-off⏎").pixels(YELLOW).is_empty());
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_each_key_of_the_editor_works_on_the_screen() {
    let mut machine = workshop("pal");
    machine.type_keys("vi⏎");
    for (before, keys, after) in EDITS {
        machine.type_keys(&format!(":e!⏎{}", keys_for(before))).type_keys(keys);
        assert_eq!(editor_text(&mut machine), *after, "{before:?} {keys}");
    }
    let lines: Vec<_> = (0..60).map(|line| line.to_string()).collect();
    machine.type_keys(&format!(":e!⏎{}", keys_for(&format!("|{}", lines.join("\n")))));
    for (keys, top, cursor) in [("G", 36, 59), ("\x15", 24, 47), ("g", 0, 0), ("\x04", 12, 12), ("↑", 11, 11)]
    {
        machine.type_keys(keys);
        let mut view = lines[top..top + 24].to_vec();
        view[cursor - top].insert(0, '|');
        assert_eq!(editor_text(&mut machine), view.join("\n"), "{keys:?}");
    }
    for _ in 0..24 {
        machine.type_keys("↓");
    }
    assert_eq!(editor_text(&mut machine), format!("{}\n|35", lines[12..35].join("\n")));
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_the_editor_obeys_the_keyboard_itself() {
    let (left_arrow, control_and_u, f7) = ("press 57", "press 58 30", "press 3");
    let mut machine = workshop("ntsc");
    machine.type_keys("vi⏎i6⏎7 * .");
    for command in [left_arrow, "settle", control_and_u, "settle"] {
        machine.ask(command);
    }
    assert_eq!(editor_text(machine.type_keys("r8")), "|8\n7 * .");
    machine.type_keys("i1").ask("restore");
    assert_eq!(editor_text(machine.type_keys("x")), "|1\n7 * .");
    machine.ask(f7);
    machine.await_text("7  ok");
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_f7_runs_the_text_and_restore_comes_back() {
    let mut machine = workshop("pal");
    let background = machine.peek(0xd021);
    machine.type_keys("vi⏎i: flash begin 1 $d020 c! again ;⏎6 7 * . flash⎋");
    assert!(machine.pixels(PINK).len() > 50_000 && !machine.pixels(BLACK).is_empty());
    machine.ask("type 136");
    machine.await_text("42");
    machine.ask("restore");
    assert_eq!(editor_text(machine.type_keys("bdw")), ": flash begin 1 $d020 c! again ;\n6 7 * .|");
    machine.type_keys("⑦").await_text("42  ok");
    assert_eq!(machine.peek(0xd021) & 15, background & 15);

    machine.type_keys("vi⏎:e!flower⏎i").type_keys(FLOWER).screenshot("editor");
    assert!(machine.type_keys("⎋⑦").pixels(WHITE).is_superset(&line((160, 100), (160, 34))));
}

const FLOWER: &str = "\\ A flower of squares.
\\ F7 draws it; a key ends it.

: square ( length -- )
  4 0 do
    dup forward  90 right
  loop drop ;

: flower ( length -- )
  24 0 do
    dup square  15 right
  loop drop ;

init  66 flower  key drop lores";

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_the_examples_draw() {
    for (name, entry, format, pictures) in
        [("gfxdemo", "gfxdemo", "prg", 3), ("fractal", "fractals", "crt", 4)]
    {
        let options = format!("examples/c64/{name}.fs --entry {entry} --bare --strip --format {format}");
        let mut machine = Zinc64::start("pal", &Image::c64(&options, ""));
        let mut seen = Vec::new();
        for index in 0..pictures {
            let picture = machine.type_keys(if index == 0 { "" } else { " " }).picture();
            machine.screenshot(&format!("{name}-{index}"));
            let drawn = picture.iter().filter(|&&colour| colour != picture[1]).count();
            assert!(drawn > 500 && !seen.contains(&picture), "picture {index} of {name}");
            seen.push(picture);
        }
    }
    let options = "examples/c64/spritedemo.fs --entry spritedemo --bare --strip";
    let mut machine = Zinc64::start("pal", &Image::c64(options, ""));
    let places = [50, 20].map(|frames| {
        machine.run(frames);
        *machine.pixels(YELLOW).first().expect("no balloon")
    });
    machine.screenshot("spritedemo");
    assert!(places[1].0 > places[0].0 && places[1].1 > places[0].1, "{places:?}");
}

#[test]
#[ignore = "needs open-roms"]
fn crosscheck_screenshots_are_what_it_shows() {
    // zinc64 misplaces the rows of sprites, so only `make vice` compares those.
    for (name, code) in SCENES.into_iter().filter(|(name, _)| *name != "sprites") {
        let image = scenes::image(code);
        let theirs = Zinc64::start("pal", &image).type_keys("").picture();
        scenes::assert_same(&scenes::screenshot(&image), &theirs, name);
    }
}
