//! The VICE that `make vice` names, driven through its binary monitor.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use super::screen::{petscii, rows};

/// Only a machine that has hung takes this long.
const PATIENCE: Duration = Duration::from_mins(10);
const KEY_COUNT: u16 = 0xC6;
const KEY_BUFFER: u16 = 0x0277;

const GET_MEMORY: u8 = 0x01;
const SET_MEMORY: u8 = 0x02;
const GET_REGISTERS: u8 = 0x31;
const SET_REGISTERS: u8 = 0x32;
const GET_DISPLAY: u8 = 0x84;
const RESUME: u8 = 0xAA;

const PC: u8 = 3;
const SP: u8 = 4;
const FLAGS: u8 = 5;

/// It stands still except in `run_until`.
pub struct Vice {
    process: Child,
    monitor: TcpStream,
}

impl Vice {
    /// Starts a PAL machine with a true 1541, and with these arguments.
    pub fn start(arguments: &[&str]) -> Self {
        let named = std::env::var("VICE").expect("run this as `make vice VICE=x64sc`");
        let mut words = named.split_whitespace();
        let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
        let usual = "-warp +sound +saveres -drive8type 1541 -drive8truedrive -autostartprgmode 1 \
            +autostart-handle-tde -binarymonitor -binarymonitoraddress";
        let mut command = Command::new(words.next().unwrap());
        // It looks for this option only among the first.
        command
            .arg("-console")
            .args(words)
            .args(usual.split_whitespace())
            .arg(format!("ip4://{address}"))
            .args(arguments);
        let mut process = command.stdin(Stdio::null()).stdout(Stdio::null()).spawn().expect(&named);
        loop {
            assert!(process.try_wait().unwrap().is_none(), "{named} has ended; has it got its ROMs?");
            std::thread::sleep(Duration::from_millis(200));
            if let Ok(monitor) = TcpStream::connect(address) {
                monitor.set_nodelay(true).unwrap();
                monitor.set_read_timeout(Some(PATIENCE)).unwrap();
                return Self { process, monitor };
            }
        }
    }

    fn ask(&mut self, command: u8, body: &[u8]) -> Vec<u8> {
        let length = u32::try_from(body.len()).unwrap().to_le_bytes();
        self.monitor.write_all(&[&[2, 2], &length[..], &[1, 0, 0, 0, command], body].concat()).unwrap();
        loop {
            let mut head = [0; 12];
            self.monitor.read_exact(&mut head).unwrap();
            let mut answer = vec![0; u32::from_le_bytes(head[2..6].try_into().unwrap()) as usize];
            self.monitor.read_exact(&mut answer).unwrap();
            // The others are events.
            if head[8..] == [1, 0, 0, 0] {
                assert_eq!(head[7], 0, "VICE refuses command {command:#x}");
                return answer;
            }
        }
    }

    fn span(address: u16, count: u16) -> Vec<u8> {
        [&[0], &address.to_le_bytes()[..], &(address + (count - 1)).to_le_bytes(), &[0; 3]].concat()
    }

    pub fn peek(&mut self, address: u16, count: u16) -> Vec<u8> {
        self.ask(GET_MEMORY, &Self::span(address, count)).split_off(2)
    }

    fn poke(&mut self, address: u16, bytes: &[u8]) {
        self.ask(SET_MEMORY, &[&Self::span(address, bytes.len() as u16), bytes].concat());
    }

    pub fn text(&mut self) -> String {
        rows(&self.peek(0x0400, 1000)).join("\n")
    }

    #[track_caller]
    pub fn run_until(&mut self, is_done: impl Fn(&mut Self) -> bool) {
        let began = Instant::now();
        while !is_done(self) {
            assert!(began.elapsed() < PATIENCE, "it has hung at:\n{}", self.text());
            self.ask(RESUME, &[]);
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    /// Gives the screen.
    #[track_caller]
    pub fn await_text(&mut self, text: &str) -> String {
        self.run_until(|vice| vice.text().contains(text));
        self.text()
    }

    pub fn type_keys(&mut self, keys: &str) {
        for codes in Vec::from_iter(keys.chars().map(petscii)).chunks(10) {
            self.run_until(|vice| vice.peek(KEY_COUNT, 1) == [0]);
            self.poke(KEY_BUFFER, codes);
            self.poke(KEY_COUNT, &[codes.len() as u8]);
        }
    }

    /// Types a line on an empty screen, and gives what it prints, or its error.
    pub fn enter(&mut self, line: &str) -> String {
        self.type_keys("page .( ready)\n");
        self.run_until(|vice| vice.text().trim() == "ready ok");
        self.type_keys(&format!("page {line}\n"));
        self.run_until(|vice| {
            let text = vice.text();
            !text.starts_with("ready") && (text.trim_end().ends_with(" ok") || text.contains("error: "))
        });
        self.text().trim_end().trim_end_matches("ok").trim().into()
    }

    /// The monitor has no RESTORE key, so this does what the CPU does at an NMI.
    pub fn restore(&mut self) {
        let registers = self.ask(GET_REGISTERS, &[0]);
        let value = |id| registers[2..].chunks(4).find(|item| item[1] == id).unwrap()[2..].to_vec();
        let (pc, sp, flags) = (value(PC), value(SP)[0], value(FLAGS)[0]);
        self.poke(0x0100 + u16::from(sp) - 2, &[flags & !0x10 | 0x20, pc[0], pc[1]]);
        let vector = self.peek(0xFFFA, 2);
        let items = [[3, PC, vector[0], vector[1]], [3, SP, sp - 3, 0], [3, FLAGS, flags | 4, 0]];
        self.ask(SET_REGISTERS, &[&[0, 3, 0], items.as_flattened()].concat());
    }

    /// The colour of each pixel of the 320 by 200 screen, once a whole frame has been drawn.
    pub fn picture(&mut self) -> Vec<u8> {
        for _ in 0..3 {
            let jiffy = self.peek(0xA2, 1);
            self.run_until(|vice| vice.peek(0xA2, 1) != jiffy);
        }
        let display = self.ask(GET_DISPLAY, &[1, 0]);
        let field = |at: usize| usize::from(u16::from_le_bytes([display[at], display[at + 1]]));
        let (width, left, top) = (field(4), field(8), field(10));
        let lines = display[4 + field(0) + 4..].chunks(width).map(|line| line.split_at(left));
        // Some versions give a top that is one line out, so this looks for the end of the border.
        let lines = lines
            .skip(top - 2)
            .skip_while(|(border, rest)| rest[..320].iter().all(|own| Some(own) == border.last()));
        lines.take(200).flat_map(|(_, rest)| rest[..320].to_vec()).collect()
    }
}

impl Drop for Vice {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}
