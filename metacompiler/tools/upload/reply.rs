//! What a board sends after a line is entered: the line's own output, and then the prompt's answer.
//!
//! A program may print anything, so an answer counts only once the prompt is seen to read again:
//! it echoes a probe character, and then the erasing of it.

/// Rare at the start of a line of output, and a comment if it should stay on the prompt's line.
pub const PROBE: u8 = b'\\';
pub const ERASED: &[u8] = b"\x08 \x08";

const ERROR: &str = "error: ";
/// Output with no line end is passed on in pieces of this size.
const PIECE: usize = 1024;

#[derive(Debug, PartialEq, Eq)]
pub enum Answer {
    Ok,
    /// A definition is open.
    Compiled,
    Error(String),
    /// ABORT, which prints only a space.
    Aborted,
}

impl Answer {
    /// What a line says if it is the prompt's, and how much of it is output.
    /// With `upper_case`, the console has made capitals of all letters.
    pub fn of(line: &[u8], upper_case: bool) -> Option<(Self, usize)> {
        let line = if upper_case { &line.to_ascii_lowercase() } else { line };
        let before = |ending: &str| line.strip_suffix(ending.as_bytes()).map(<[u8]>::len);
        let error = line.windows(ERROR.len()).rposition(|window| window == ERROR.as_bytes());
        let message = |at: usize| String::from_utf8_lossy(&line[at + ERROR.len()..]).trim_end().into();
        (before(" ok").map(|length| (Self::Ok, length)))
            .or(before(" compiled").map(|length| (Self::Compiled, length)))
            .or(error.map(|at| (Self::Error(message(at)), at)))
            .or(before(" ").map(|length| (Self::Aborted, length)))
    }
}

/// The word that an error's message says is undefined.
pub fn undefined_word(message: &str) -> Option<&str> {
    message.strip_suffix(": undefined word")
}

#[derive(Default)]
pub struct Reply {
    /// What is known to be the line's own output, until it is taken.
    pub output: Vec<u8>,
    /// The last whole line, while it may be the answer.
    line: Option<Vec<u8>>,
    /// What has come since the last line end.
    tail: Vec<u8>,
    upper_case: bool,
}

impl Reply {
    pub fn new(upper_case: bool) -> Self {
        Self { upper_case, ..Self::default() }
    }

    pub fn push(&mut self, byte: u8) {
        self.tail.push(byte);
        if self.echo().is_none() {
            self.release_line();
        }
        if byte == b'\n' {
            self.tail.pop();
            self.tail.pop_if(|last| *last == b'\r');
            self.line = Some(std::mem::take(&mut self.tail));
        } else if self.tail.len() > 2 * PIECE {
            self.output.extend(self.tail.drain(..PIECE));
        }
    }

    fn release_line(&mut self) {
        self.output.extend(self.line.take().into_iter().flat_map(|line| line.into_iter().chain(*b"\n")));
    }

    /// If only the echo of probes has followed the last line: how many were typed, and how many erased.
    pub fn echo(&self) -> Option<(usize, usize)> {
        self.line.as_ref()?;
        let typed = self.tail.iter().take_while(|&&byte| byte == PROBE).count();
        let erasing = &self.tail[typed..];
        let fits = erasing.chunks(ERASED.len()).all(|chunk| ERASED.starts_with(chunk));
        fits.then_some((typed, erasing.len() / ERASED.len()))
    }

    /// What the last line says if it is the prompt's, and how much of it is output.
    pub fn answer(&self) -> Option<(Answer, usize)> {
        Answer::of(self.line.as_deref()?, self.upper_case)
    }

    /// Takes the last line for the answer.
    pub fn accept(&mut self) -> Answer {
        let (answer, length) = self.answer().unwrap_or((Answer::Aborted, usize::MAX));
        self.line.iter_mut().for_each(|line| line.truncate(length));
        self.line.take_if(|line| line.is_empty());
        self.release_line();
        answer
    }

    /// No answer is coming, so everything is output.
    pub fn abandon(&mut self) {
        if !self.tail.is_empty() {
            self.push(b'\n');
        }
        self.release_line();
    }
}
