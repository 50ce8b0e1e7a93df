//! The editor, and the C64's graphics and sound.
//!
//! Kiln's simulator has plain memory for the chips, which is enough to hold the bitmap against
//! geometry. The cross-checks see pictures and hear sound on zinc64, and leave screenshots in
//! target/tmp/. That emulator is under the GPL, so it is a package of its own, in emulator/.

mod drawing;
mod editing_files;
mod editor;
mod examples;
mod image;
mod listening;
mod music;
mod on_vice;
mod on_zinc64;
mod scenes;
mod screen;
mod terminal;
mod vice;
mod zinc64;

use image::Image;

use crate::command::LEVELS;

#[test]
fn the_words_of_the_modules_work_at_every_level() {
    let modules = "--bare --with tester --with turtle --with sprite --with mml --with random";
    for level in LEVELS {
        let options = format!("{modules} tests/c64/words.fs --entry test-words --optimize {level}");
        let greeting = Image::c64(&options, "").boot().greeting;
        assert!(greeting.contains(" passed, 0 failed") && !greeting.contains("\n0 passed"), "{greeting}");
    }
}
