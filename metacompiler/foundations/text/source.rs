//! A decoded text file, and places in it.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use sha2::{Digest, Sha256};

use super::Diagnostic;

/// The largest text file that is read, in bytes.
const MAX_FILE_SIZE: u64 = 16 << 20;

/// A text file as UTF-8 with LF line ends, whatever it was saved as.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<u32>,
    /// Whether its encoding is only a guess.
    is_guessed: bool,
    /// Of the bytes that it was decoded from.
    sha256: [u8; 32],
}

impl Source {
    /// Wraps text that is already decoded. `name` is what diagnostics call it.
    pub fn new(name: impl Into<String>, text: &str) -> Arc<Self> {
        Arc::new(Self::decoded(name.into(), text, text.as_bytes()))
    }

    fn decoded(name: String, text: &str, bytes: &[u8]) -> Self {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(after_breaks).filter(|&at| at < text.len());
        let line_starts = line_starts.map(|at| at as u32).collect();
        Self { name, text, line_starts, is_guessed: false, sha256: Sha256::digest(bytes).into() }
    }

    /// Reads and decodes a file.
    pub fn read(path: &Path) -> Result<Arc<Self>, Diagnostic> {
        let name = path.display().to_string();
        if let Some(text) = super::drafts::draft(path) {
            return Self::decode(name, text.as_bytes());
        }
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes))
            .map_err(|cause| Diagnostic::unreadable(&name, cause))?;
        if bytes.len() as u64 > MAX_FILE_SIZE {
            let limit = MAX_FILE_SIZE >> 20;
            return Err(Diagnostic::error(format!("{name} is larger than the limit of {limit} MiB")));
        }
        Self::decode(name, &bytes)
    }

    /// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Arc<Self>, Diagnostic> {
        let name = name.into();
        let (text, encoding, malformed) = guess_encoding(bytes).decode(bytes);
        if malformed {
            let good = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
            let line = good.matches('\n').count() + 1;
            let error = format!("{name} is {} but for line {line}, which is not", encoding.name());
            return Err(Diagnostic::error(error).help("save the file as UTF-8"));
        }
        // DOS editors end a file with Ctrl-Z.
        let source = Self::decoded(name, text.trim_end_matches('\x1a'), bytes);
        let source = Arc::new(Self { is_guessed: encoding == WINDOWS_1252, ..source });
        match source.text.find('\0') {
            Some(at) => Err(Diagnostic::error(format!(
                "{} is not a text file: line {} holds a NUL byte",
                source.name,
                source.span(at..at).line()
            ))),
            None => Ok(source),
        }
    }

    /// A warning, if it is not UTF-8 and has a character outside its Forth comments that depends on the guess.
    pub fn doubt(self: &Arc<Self>) -> Option<Diagnostic> {
        let (mut in_comment, mut in_string) = (false, false);
        let mut lines = self.line_ranges().take_while(|_| self.is_guessed);
        let place = lines.find_map(|line| {
            in_string = false;
            for word in self.text[line].split_ascii_whitespace() {
                match word {
                    _ if in_comment => in_comment = !word.contains(')'),
                    _ if !word.is_ascii() => {
                        return Some((word.as_ptr().addr() - self.text.as_ptr().addr(), word.len()));
                    }
                    "\\" if !in_string => break,
                    "(" if !in_string => in_comment = true,
                    _ => in_string ^= word.ends_with('"') || word == ".(" || in_string && word.ends_with(')'),
                }
            }
            None
        });
        let (start, length) = place?;
        let warning = Diagnostic::warning(format!("{} is not UTF-8, so this text may be misread", self.name));
        let warning = warning
            .at(self.span(start..start + length))
            .note("it has been read as Windows-1252, and is stored as UTF-8");
        Some(warning.help("save the file as UTF-8, or write the bytes as `\\xHH` in a string of `s\\\"`"))
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn sha256(&self) -> [u8; 32] {
        self.sha256
    }

    /// The bytes of the line with this index (from 0), without its line end.
    pub fn line_range(&self, index: usize) -> Option<Range<usize>> {
        let start = *self.line_starts.get(index)? as usize;
        let length = self.text[start..].find('\n').unwrap_or(self.text.len() - start);
        Some(start..start + length)
    }

    pub fn line_ranges(&self) -> impl Iterator<Item = Range<usize>> {
        (0..).map_while(|index| self.line_range(index))
    }

    /// The place of these bytes, widened to whole characters and cut to the text.
    pub fn span(self: &Arc<Self>, bytes: Range<usize>) -> Span {
        let mut start = bytes.start.min(self.text.len());
        let mut end = bytes.end.clamp(start, self.text.len());
        while !self.text.is_char_boundary(start) {
            start -= 1;
        }
        while !self.text.is_char_boundary(end) {
            end += 1;
        }
        Span { source: Arc::clone(self), bytes: start..end }
    }
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // Source code is mostly ASCII, so in UTF-16 most high bytes are zero.
    let mostly_zero = |first: usize| {
        let zeros = bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
        bytes.len().is_multiple_of(2) && zeros * 4 > bytes.len()
    };
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if bytes.is_ascii() || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        // Windows-1252 hardly ever makes a UTF-8 character, so a stray byte beside one is damage.
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// A run of characters in a [`Source`]. Displays as `file:line:column`.
#[derive(Clone)]
pub struct Span {
    source: Arc<Source>,
    bytes: Range<usize>,
}

impl Span {
    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    pub fn bytes(&self) -> Range<usize> {
        self.bytes.clone()
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.bytes()]
    }

    /// The line number, from 1.
    pub fn line(&self) -> usize {
        self.source.line_starts.partition_point(|&start| start as usize <= self.bytes.start).max(1)
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        let start = self.source.line_range(self.line() - 1).map_or(0, |line| line.start);
        self.source.text[start..self.bytes.start].chars().count() + 1
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.source.name, self.line(), self.column())
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> String {
        Source::decode("t", bytes).unwrap().text().to_owned()
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = ": café 1 ;\n2 .\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(decoded(&[b"\xef\xbb\xbf", text.as_bytes()].concat()), text);
        assert_eq!(decoded(&[b"\xff\xfe", &little[..]].concat()), text);
        assert_eq!(decoded(&[b"\xfe\xff", &big[..]].concat()), text);
        assert_eq!(decoded(&little), text);
        assert_eq!(decoded(&big), text);
        assert_eq!(decoded(b": caf\xe9 1 ;\r\n2 .\r\x1a"), text);
    }

    #[test]
    fn a_stray_byte_in_utf_8_is_refused() {
        let error = Source::decode("a.fs", b".( caf\xc3\xa9)\n.( caf\xe9)").unwrap_err();
        assert!(error.to_string().contains("a.fs is UTF-8 but for line 2"), "{error}");
    }

    #[test]
    fn a_binary_file_is_refused() {
        let error = Source::decode("rom.bin", b"abcdef\n\x00\x01").unwrap_err();
        assert!(error.to_string().contains("rom.bin is not a text file: line 2"));
    }

    #[test]
    fn spans_count_lines_and_characters() {
        let source = Source::new("f", "one\né two");
        assert_eq!(source.span(7..10).to_string(), "f:2:3");
        assert_eq!(source.span(5..99).bytes(), 4..10);
    }
}
