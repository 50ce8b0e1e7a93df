//! An image that works out phrases of Forth for many operands.

use kiln_forth::{Build, Computer, Optimize, Stop};

use crate::support::{NMOS, built};

/// Between them, these use the words on the float stack, the routines that optimised code calls, and the
/// short routines, on both processors. Each has a board, a level, and whether it is stripped.
const BUILDS: [(&str, Optimize, bool); 4] = [
    ("py65mon", Optimize::None, false),
    ("py65mon", Optimize::Speed, true),
    (NMOS, Optimize::Speed, true),
    (NMOS, Optimize::Size, true),
];
const BATCH: usize = 2000;

pub struct Calculator {
    computers: Vec<Computer>,
    phrases: Vec<String>,
}

/// How many cases a test tries: `usual`, or KILN_FLOAT_CASES.
pub fn cases(usual: usize) -> usize {
    std::env::var("KILN_FLOAT_CASES").map_or(usual, |count| count.parse().expect("a number of cases"))
}

impl Calculator {
    /// The phrases may use the words of calculator.fs.
    pub fn new(phrases: impl IntoIterator<Item = impl ToString>) -> Self {
        let phrases: Vec<String> = phrases.into_iter().map(|phrase| phrase.to_string()).collect();
        let arms: String = phrases
            .iter()
            .enumerate()
            .map(|(index, phrase)| format!("{index} of {phrase} endof\n"))
            .collect();
        let main = format!(": main begin next-request case\n{arms}endcase cr again ;");
        let start = |(board, level, strips): (&str, Optimize, bool)| {
            let build = Build::new().board(board).bare().with("float").optimize(level).entry("main");
            let build = build.source("calculator.fs", include_str!("calculator.fs")).source("main.fs", &main);
            Computer::new(board, built(&if strips { build.strip() } else { build }).bytes()).unwrap()
        };
        Self { computers: BUILDS.map(start).into(), phrases }
    }

    /// The line that a phrase prints for each request. The builds share the requests.
    pub fn lines(&mut self, phrase: &str, requests: &[Vec<u8>]) -> Vec<String> {
        let index = self.phrases.iter().position(|own| own == phrase).expect("a phrase of this image") as u8;
        let mut lines = Vec::new();
        for (turn, batch) in requests.chunks(requests.len().div_ceil(BUILDS.len()).min(BATCH)).enumerate() {
            let computer = &mut self.computers[turn % BUILDS.len()];
            let bytes =
                batch.iter().flat_map(|request| [&[index, request.len() as u8], &request[..]].concat());
            computer.send(&Vec::from_iter(bytes.flat_map(|byte| [0x40 | byte >> 4, 0x40 | byte & 15])));
            let stop = computer.run(4_000_000 * batch.len() as u64);
            let output = String::from_utf8_lossy(&computer.take_output()).into_owned();
            let last = batch.get(output.lines().count());
            assert_eq!(
                stop,
                Stop::WaitingForInput,
                "`{phrase}`, near {last:x?}: {:?}",
                output.lines().last()
            );
            lines.extend(output.lines().map(String::from));
        }
        assert_eq!(lines.len(), requests.len(), "`{phrase}`");
        lines
    }

    /// The same for a phrase that prints cells, the highest first.
    pub fn bits(&mut self, phrase: &str, requests: &[Vec<u8>]) -> Vec<u64> {
        let parse =
            |line: String| u64::from_str_radix(&line, 16).unwrap_or_else(|_| panic!("`{phrase}`: {line}"));
        self.lines(phrase, requests).into_iter().map(parse).collect()
    }

    /// The same for a phrase that takes `x` and `y` and prints a float.
    pub fn floats(&mut self, phrase: &str, operands: &[[f32; 2]]) -> Vec<f32> {
        self.bits(phrase, &requests(operands)).into_iter().map(|bits| f32::from_bits(bits as u32)).collect()
    }
}

pub fn requests(operands: &[[f32; 2]]) -> Vec<Vec<u8>> {
    operands.iter().map(|pair| pair.map(f32::to_le_bytes).concat()).collect()
}

/// Whether they have the same bits, or are both NaNs, whose bits differ from one computer to another.
pub fn is_same(one: f32, other: f32) -> bool {
    one.to_bits() == other.to_bits() || one.is_nan() && other.is_nan()
}
