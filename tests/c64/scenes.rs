//! Pictures that use each mode of the video chip, for holding `--screenshot` against other emulators.
//!
//! None uses the character ROM, which differs from one emulator to the next.

use std::io::Cursor;

use super::image::Image;
use crate::command::Folder;

/// Fills the screen, the colours, and the memory from $E000 with a pattern. The video chip sees the top 16K.
const COMMON: &str = "
    variable seed  : noise  seed @ 25173 * 13849 + dup seed ! 8 rshift ;
    : scatter ( addr u -- )  over + swap do noise i c! loop ;
    : stage  $dd00 c@ $fc and $dd00 c!  $08 $d018 c!  $c000 $0800 scatter  $d800 1000 scatter  $e000 8000 scatter
      $d020 15 scatter ;
    : sprites ( -- )
      8 0 do  i 37 * 40 + dup i 2* $d000 + c!  255 > 1 and i lshift $d010 c@ or $d010 c!
        i 3 and 30 * 45 + i 2* $d001 + c!  $10 i + $c3f8 i + c!
      loop  $55 $d017 c!  $33 $d01d c!  $0f $d01c c!  $a6 $d01b c!  $ff $d015 c! ;";

pub const SCENES: [(&str, &str); 6] = [
    ("text", "stage"),
    ("multicolour text", "stage $d8 $d016 c!"),
    ("extended colours", "stage $5b $d011 c!"),
    ("bitmap", "stage $3b $d011 c!"),
    ("multicolour bitmap", "stage $3b $d011 c! $d8 $d016 c!"),
    ("sprites", "stage $3b $d011 c! sprites"),
];

/// It leaves 1 at $FC when it has drawn, and waits for a key.
pub fn image(code: &str) -> Image {
    Image::c64("--bare --strip --entry main", &format!("{COMMON}\n: main  {code}  1 $fc c! key drop ;"))
}

/// The width of a PNG file with a palette, and the index of each pixel.
pub fn decoded(file: Vec<u8>) -> (usize, Vec<u8>) {
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    (reader.next_frame(&mut pixels).unwrap().width as usize, pixels)
}

/// What Kiln shows within the border.
pub fn screenshot(image: &Image) -> Vec<u8> {
    let folder = Folder::new();
    folder.succeed(&format!("run {} --board c64 --screenshot s.png", image.path().display()));
    let (width, pixels) = decoded(folder.read("s.png"));
    pixels.chunks(width).skip(35).take(200).flat_map(|row| row[32..352].to_vec()).collect()
}

#[track_caller]
pub fn assert_same(ours: &[u8], theirs: &[u8], name: &str) {
    let wrong =
        Vec::from_iter((0..64_000).filter(|&at| ours[at] != theirs[at]).map(|at| (at % 320, at / 320)));
    assert!(
        wrong.is_empty(),
        "{name}: {} pixels differ, first {:?}",
        wrong.len(),
        &wrong[..wrong.len().min(9)]
    );
}

#[test]
fn a_screenshot_has_what_was_drawn() {
    let source = "require gfx : main $15 clrcol hires 0 0 plot 199 199 line key drop ;";
    let picture = screenshot(&Image::c64("--bare --strip --entry main", source));
    let expected = Vec::from_iter((0..64_000).map(|at| if at % 320 == at / 320 { 1 } else { 5 }));
    assert_same(&picture, &expected, "a line");
}

#[test]
fn the_cursor_shows_after_the_screen_has_been_cleared() {
    let picture = screenshot(&Image::c64("--bare --with facility --entry page", ""));
    // The greeting has the first row, and the cursor the first cell of the second.
    assert!((8..16).all(|row| picture[320 * row..][..9] == [14, 14, 14, 14, 14, 14, 14, 14, 6]));
}

#[test]
fn an_lcd_is_pictured_at_the_end_and_at_a_stop() {
    let source = "require lcd  : a  lcd-init ;  : b  s\" ____\" lcd-type ;  : main  a b ;";
    let folder =
        Folder::new().with("main.fs", source).with("input", "break b\ncontinue\nscreenshot stop.png\n");
    folder.succeed("build main.fs --board eater --entry main --optimize none --emit elf");
    folder.succeed("debug main.bin --board eater");
    let folder = folder.with("input", "");
    folder.succeed("run main.bin --board eater --screenshot end.png");
    let [stop, end] = ["stop.png", "end.png"].map(|name| decoded(folder.read(name)));
    let changed = Vec::from_iter((0..end.1.len()).filter(|&at| stop.1[at] != end.1[at]));
    let (first, last) = (changed[0], changed[changed.len() - 1]);
    // Four underscores are one row of dots at the left.
    assert!(last / end.0 - first / end.0 < 6 && last % end.0 < end.0 / 3, "{first} {last}");
    let refusal = folder.kiln("run --screenshot none.png");
    assert!(refusal.status == Some(1) && refusal.stderr.contains("no screen"), "{}", refusal.stderr);
}
