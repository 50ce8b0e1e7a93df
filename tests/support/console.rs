//! A booted image, typed at one line at a time and under a cycle cap.

use kiln_forth::{Build, Computer, Rom, Stop};

use super::{CONFIGURATIONS, built};

/// The most cycles that one line may take.
const CYCLE_CAP: u64 = 600_000_000;

pub struct Console {
    pub computer: Computer,
    /// What it printed before it first waited for input.
    pub greeting: String,
    /// Why it last stopped.
    pub stop: Stop,
}

impl Default for Console {
    /// The default image on the default board.
    fn default() -> Self {
        CONFIGURATIONS[0].console(&[])
    }
}

impl Console {
    pub fn boot(board: &str, rom: &Rom) -> Self {
        let mut computer = Computer::new(board, rom.bytes()).unwrap_or_else(|error| panic!("{error}"));
        // These are the boards of the benchmarks, whose peers were counted in that way.
        if ["py65mon", super::NMOS].contains(&board) {
            computer.count_cycles_as_c65();
        }
        let mut console = Self { computer, greeting: String::new(), stop: Stop::WaitingForInput };
        console.greeting = console.send(b"");
        console
    }

    /// The default image on the default board, with this source built in.
    pub fn with_source(source: &str) -> Self {
        Self::boot("py65mon", &built(&Build::new().source("test.fs", source)))
    }

    /// Sends bytes, and gives all that comes back, with LF for CR LF.
    pub fn send(&mut self, keys: &[u8]) -> String {
        self.computer.send(keys);
        self.stop = self.computer.run(CYCLE_CAP);
        String::from_utf8_lossy(&self.computer.take_output()).replace("\r\n", "\n")
    }

    /// Types a line, and gives what follows its echo.
    pub fn enter(&mut self, line: &str) -> String {
        let output = self.send(format!("{line}\r").as_bytes());
        assert_eq!(self.stop, Stop::WaitingForInput, "the prompt did not come back after: {line}\n{output}");
        let echo = format!("{} ", line.replace('\t', " "));
        output.strip_prefix(&echo).unwrap_or(&output).to_owned()
    }

    /// Types lines that must all succeed, and gives what they print, trimmed.
    pub fn run(&mut self, text: &str) -> String {
        let mut printed = String::new();
        for line in text.lines() {
            let reply = self.enter(line);
            let output = reply.strip_suffix(" ok\n").or(reply.strip_suffix(" compiled\n"));
            printed += output.unwrap_or_else(|| panic!("this line failed: {line}\n{reply}"));
        }
        printed.trim().to_owned()
    }

    /// The cycles from typing this text, all at once, to the next wait for input.
    pub fn time(&mut self, text: &str) -> (u64, String) {
        let start = self.computer.cycles();
        self.computer.type_text(text);
        let output = self.send(b"");
        let end = self.computer.cycles_at_wait().unwrap_or_else(|| panic!("{}\n{output}", self.stop));
        (end - start, output)
    }

    /// Whether a reply shows that its line was cut short, by an error, ABORT or QUIT.
    pub fn is_abort(reply: &str) -> bool {
        reply.ends_with('\n') && !reply.ends_with(" ok\n") && !reply.ends_with(" compiled\n")
    }
}
