//! The independent emulator, which is a program of its own in emulator/.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::LazyLock;

use super::drawing::{Pixels, screen};
use super::image::Image;
use super::screen::{petscii, rows};
use crate::support::root;

const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");
const PALETTE: [u32; 16] = [
    0x000000, 0xffffff, 0x883932, 0x67b6bd, 0x8b3f96, 0x55a049, 0x40318d, 0xbfce72, 0x8b5429, 0x574200,
    0xb86962, 0x505050, 0x787878, 0x94e089, 0x7869c4, 0x9f9f9f,
];

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let target = Path::new(SCRATCH).join("c64-emulator");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(root("tests/c64/emulator")).args(["build", "--locked", "--quiet", "--target-dir"]);
    assert!(cargo.arg(&target).status().unwrap().success(), "the emulator did not build");
    target.join("debug/c64-emulator")
});

pub struct Zinc64 {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Zinc64 {
    /// Starts an image on a "pal" or an "ntsc" machine.
    pub fn start(model: &str, image: &Image) -> Self {
        let mut command = Command::new(&*PROGRAM);
        let command = command.arg(model).arg(image.path()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let mut machine = Self { answers: BufReader::new(process.stdout.take().unwrap()), process };
        machine.run(1);
        machine
    }

    /// Starts an image, and waits for its prompt.
    pub fn at_prompt(model: &str, image: &Image) -> Self {
        let mut machine = Self::start(model, image);
        machine.await_text("Kiln Forth");
        machine
    }

    pub fn ask(&mut self, command: &str) -> Vec<u8> {
        writeln!(self.process.stdin.as_ref().unwrap(), "{command}").unwrap();
        let mut line = String::new();
        assert_ne!(self.answers.read_line(&mut line).unwrap(), 0, "the emulator stopped at: {command}");
        (0..line.len() / 2).map(|index| u8::from_str_radix(&line[2 * index..][..2], 16).unwrap()).collect()
    }

    pub fn run(&mut self, frames: u16) {
        self.ask(&format!("frames {frames}"));
    }

    /// Types keys, and runs until the program waits for another.
    pub fn type_keys(&mut self, keys: &str) -> &mut Self {
        let codes: String = keys.chars().map(|key| format!(" {}", petscii(key))).collect();
        self.ask(&format!("type{codes}"));
        self.ask("settle");
        self
    }

    pub fn peek(&mut self, address: u16) -> u8 {
        self.ask(&format!("peek {address} 1"))[0]
    }

    /// The rows of the text screen, and the column and row of the cursor if it shows.
    pub fn text(&mut self) -> (Vec<String>, Option<(usize, usize)>) {
        let codes = self.ask("peek 1024 1000");
        (rows(&codes), codes.iter().position(|&code| code >= 0x80).map(|place| (place % 40, place / 40)))
    }

    #[track_caller]
    pub fn await_text(&mut self, text: &str) {
        for _ in 0..100 {
            if self.text().0.join("\n").contains(text) {
                return;
            }
            self.run(5);
        }
        panic!("{text:?} never came:\n{}", self.text().0.join("\n"));
    }

    /// The colour of each pixel, once a whole frame has been drawn.
    pub fn picture(&mut self) -> Vec<u8> {
        self.run(2);
        self.ask("picture")
    }

    pub fn pixels(&mut self, colour: u8) -> Pixels {
        screen().zip(self.picture()).filter(|(_, found)| *found == colour).map(|(pixel, _)| pixel).collect()
    }

    /// Leaves a picture in target/tmp/, to be looked at.
    pub fn screenshot(&mut self, name: &str) {
        let mut file = b"P6 320 200 255\n".to_vec();
        for colour in self.picture() {
            file.extend(&PALETTE[usize::from(colour & 15)].to_be_bytes()[1..]);
        }
        fs::write(Path::new(SCRATCH).join(format!("{name}.ppm")), file).unwrap();
    }

    /// The samples since this was last asked.
    pub fn sound(&mut self) -> Vec<f64> {
        self.ask("sound").chunks(2).map(|pair| i16::from_le_bytes([pair[0], pair[1]]).into()).collect()
    }
}

impl Drop for Zinc64 {
    fn drop(&mut self) {
        // Waiting closes its input, at which it ends.
        self.process.wait().ok();
    }
}
