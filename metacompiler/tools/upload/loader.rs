//! Bytes into the RAM of a running board, through a loader that is typed at its prompt first.

use std::time::Duration;

use super::{Answer, Prompt};
use crate::foundations::asm::{self, Area, Assembly};
use crate::foundations::text::{Diagnostic, Source};
use crate::stage2::object::{Chunk, Symbols};
use crate::target::board::{Board, DeviceKind, Region};

/// With its six other bytes, a block fits in the ring of a board that has one.
const LONGEST_BLOCK: usize = 240;
const TRIES: usize = 8;
const FILLER: u8 = 0xFF;
const TAKEN: u8 = b'+';
/// How long an answer may take, beyond the time of the block on the line.
const ANSWER_TIME: Duration = Duration::from_millis(500);
/// The bytes that one typed line holds, at two letters each.
const BYTES_PER_LINE: usize = 112;
/// It stores the letters that follow it, which are nibbles from `@` on.
const POKE: &str = ": kiln-poke bl word count 2/ 0 do count 2* 2* 2* 2* >r count $f and r> + rot 2dup c! 1+ swap drop swap loop 2drop ;";

pub struct Loader<'a> {
    board: &'a Board,
    symbols: &'a Symbols,
    code: Assembly,
}

impl<'a> Loader<'a> {
    pub fn new(board: &'a Board, symbols: &'a Symbols) -> Result<Self, Diagnostic> {
        let symbol = |name| symbol(symbols, name);
        let names =
            [("POINTER", "tmp"), ("BUFFER", "word_buffer"), ("PUT", "console_put"), ("POLL", "console_poll")];
        let mut text = String::from(".setcpu \"6502\"\n");
        for (own, kernels) in names {
            text += &format!("{own} = {}\n", symbol(kernels)?);
        }
        let area = Area { name: "RAM", start: symbol("string_buffers")?, size: 512, segments: &["CODE"] };
        let code =
            asm::assemble(&Source::new("loader.s", &(text + include_str!("loader.s"))), &|_| None, &[area])?;
        Ok(Self { board, symbols, code })
    }

    fn at(&self, label: &str) -> u16 {
        self.code.symbols().get(label).map_or(0, |symbol| symbol.value as u16)
    }

    /// How far typing can run ahead of the echo. A board that polls keeps up with one line, unless its echo is slow.
    pub fn window(&self) -> usize {
        let is_slow = matches!(self.board.console().kind, DeviceKind::Serial(serial) if serial.transmit_bug);
        let is_small = self.symbols.debug.symbol("SMALL") != Some(0);
        if self.board.console().interrupt.is_some() {
            48
        } else if is_slow || is_small {
            1
        } else {
            255
        }
    }

    fn other_image(&self) -> Diagnostic {
        Diagnostic::error(format!("the board's ROM is not the image that this source was compiled for, on `{}`", self.board.name))
            .help("give the arguments that its `kiln build` had after `--`, or build and flash it again with this Kiln")
    }

    /// Gives what a line prints.
    fn ask(&self, prompt: &mut Prompt, line: &str) -> Result<String, Diagnostic> {
        let mut printed = Vec::new();
        let answer = prompt.enter(line, &mut |output| {
            printed.extend(output);
            Ok(())
        })?;
        if answer == Answer::Ok {
            Ok(String::from_utf8_lossy(&printed).trim().into())
        } else {
            Err(self.other_image())
        }
    }

    /// Fails unless a phrase leaves this number, whatever the base.
    fn expect(&self, prompt: &mut Prompt, phrase: &str, number: u16) -> Result<(), Diagnostic> {
        let line = format!("{phrase} ${number:x} = 1 and $30 + emit");
        if self.ask(prompt, &line)? == "1" { Ok(()) } else { Err(self.other_image()) }
    }

    /// Puts the loader in a buffer of the system's, which a reset leaves alone.
    pub fn install(&self, prompt: &mut Prompt) -> Result<(), Diagnostic> {
        self.expect(prompt, "source drop", symbol(self.symbols, "line_buffer")?)?;
        self.ask(prompt, POKE)?;
        let code =
            self.code.segment("CODE").into_iter().flat_map(|code| {
                (code.start..).step_by(BYTES_PER_LINE).zip(code.bytes.chunks(BYTES_PER_LINE))
            });
        for (address, bytes) in code {
            let letters: String = bytes
                .iter()
                .flat_map(|byte| [byte >> 4, byte & 15])
                .map(|nibble| char::from(b'@' + nibble))
                .collect();
            self.ask(prompt, &format!("${address:x} kiln-poke {letters}"))?;
        }
        Ok(())
    }

    /// Has the board add up each stretch of its ROM.
    pub fn check_rom(&self, prompt: &mut Prompt) -> Result<(), Diagnostic> {
        let Chunk { address, bytes } = &self.symbols.image;
        let add = |(low, high): (u8, u8), byte: &u8| {
            let (low, carry) = low.overflowing_add(*byte);
            (low, high.wrapping_add(low).wrapping_add(carry.into()))
        };
        let mut sums = (0, 0);
        for Region { start, size } in self.board.rom_spans() {
            sums = bytes[usize::from(start - address)..][..size as usize].iter().fold(sums, add);
            let (skip, pages) = ((size as u8).wrapping_neg(), size.div_ceil(0x100) as u8);
            let (first, counts) = (start.wrapping_sub(skip.into()), u16::from_le_bytes([skip, pages]));
            let [own, to, add_up] = ["first", "skip", "add_up"].map(|label| self.at(label));
            self.ask(prompt, &format!("${first:x} ${own:x} ! ${counts:x} ${to:x} ! ${add_up:x} execute"))?;
        }
        self.expect(prompt, &format!("${:x} @", self.at("sums")), u16::from_le_bytes(sums.into()))
    }

    /// Restarts the board, which must then have its free RAM as the build left it.
    pub fn restart(&self, prompt: &mut Prompt, ram: &std::ops::Range<u32>) -> Result<(), Diagnostic> {
        prompt.restart()?;
        let phrase = format!(
            "here ${:x} xor ${:x} @ ${:x} xor or",
            ram.start,
            symbol(self.symbols, "dp_limit")?,
            ram.end as u16
        );
        self.expect(prompt, &phrase, 0).map_err(|_| {
            Diagnostic::error("the image's entry word has taken RAM that the source was compiled to lie in")
        })
    }

    /// Gives how many blocks had to be sent again.
    pub fn load(&self, prompt: &mut Prompt, chunks: &[Chunk]) -> Result<usize, Diagnostic> {
        prompt.start(&format!("${:x} execute", self.at("receive")))?;
        // The loader's first answer shows that it is running.
        prompt.port().read(ANSWER_TIME * 4)?;
        let mut repeats = 0;
        for chunk in chunks {
            let (mut address, mut rest) = (chunk.address, &chunk.bytes[..]);
            while !rest.is_empty() {
                let lengths = (1..=rest.len().min(LONGEST_BLOCK)).rev();
                let (length, block) = lengths
                    .filter_map(|length| Some((length, block(address, &rest[..length])?)))
                    .next()
                    .unwrap_or_default();
                repeats += self.send(prompt, &block)?;
                (address, rest) = (address.wrapping_add(length as u16), &rest[length..]);
            }
        }
        repeats += self.send(prompt, &block(0, &[]).unwrap_or_default())?;
        prompt.finish_line()?;
        Ok(repeats)
    }

    fn send(&self, prompt: &mut Prompt, block: &[u8]) -> Result<usize, Diagnostic> {
        let port = prompt.port();
        let wait = ANSWER_TIME + Duration::from_secs(2560) / self.board.baud().unwrap_or(u32::MAX);
        for tries in 0..TRIES {
            port.write(block)?;
            if port.read(wait)? == Some(TAKEN) {
                return Ok(tries);
            }
            // A byte that was lost or changed may have left the loader anywhere in a block.
            port.write(&[FILLER; 256])?;
            while port.read(wait)?.is_some() {}
        }
        Err(Diagnostic::error(format!("the board has not taken a block in {TRIES} tries"))
            .help("check the cable and the baud rate, and reset the board"))
    }
}

fn symbol(symbols: &Symbols, name: &str) -> Result<u16, Diagnostic> {
    symbols.debug.symbol(name).ok_or_else(|| Diagnostic::error(format!("the image has no `{name}`")))
}

/// With a key that keeps NUL and Ctrl-C off the line. Up to 120 bytes always have one.
fn block(address: u16, bytes: &[u8]) -> Option<Vec<u8>> {
    let mut plain = [&[bytes.len() as u8], &address.to_le_bytes()[..], bytes].concat();
    let add = |(low, high): (u8, u8), byte: &u8| {
        (low.wrapping_add(*byte), high.wrapping_add(low).wrapping_add(*byte))
    };
    // These bring both sums to zero.
    let (low, high) = plain.iter().fold((0, 0), add);
    plain.extend([low.wrapping_add(high).wrapping_neg(), high]);
    let coded = |key: u8| Vec::from_iter([key].into_iter().chain(plain.iter().map(|byte| byte ^ key)));
    (0..FILLER).map(coded).find(|coded| !coded.iter().any(|byte| [0, 3].contains(byte)))
}
