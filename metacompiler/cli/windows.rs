//! What the console of Windows needs in order to act as a terminal. It is compiled everywhere, so that it is checked.

use std::borrow::Cow;
use std::io;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver};

use crossterm::event::{self, Event, KeyEventKind};
use encoding_rs::WINDOWS_1252;

use super::keys::console_keys;

/// Reading standard input there gives nothing for an arrow key, even in raw mode. Its events do.
pub fn read_keys() -> io::Result<Receiver<io::Result<Vec<u8>>>> {
    // This call also turns on the escape sequences for output.
    #[cfg(windows)]
    crossterm::ansi_support::supports_ansi();
    let (sender, receiver) = mpsc::sync_channel(1);
    std::thread::Builder::new().spawn(move || {
        loop {
            let keys = event::read().map(|event| match event {
                Event::Key(key) if key.kind != KeyEventKind::Release => console_keys(key),
                _ => Vec::new(),
            });
            let failed = keys.is_err();
            if sender.send(keys).is_err() || failed {
                return;
            }
        }
    })?;
    Ok(receiver)
}

/// Rust refuses to write anything but UTF-8 to that console.
pub fn writable(bytes: &[u8], is_terminal: bool) -> Cow<'_, [u8]> {
    static UNFINISHED: Mutex<Vec<u8>> = Mutex::new(Vec::new());
    match (cfg!(windows) && is_terminal).then(|| UNFINISHED.lock()) {
        Some(Ok(mut unfinished)) => as_text(&mut unfinished, bytes).into_bytes().into(),
        _ => bytes.into(),
    }
}

/// A byte that is no part of UTF-8 stands for its character in Windows-1252. The start of a character waits in
/// `unfinished` for the rest.
fn as_text(unfinished: &mut Vec<u8>, bytes: &[u8]) -> String {
    let all = [&std::mem::take(unfinished), bytes].concat();
    let (mut text, mut chunks) = (String::new(), all.utf8_chunks().peekable());
    while let Some(chunk) = chunks.next() {
        text += chunk.valid();
        let may_go_on = str::from_utf8(chunk.invalid()).is_err_and(|error| error.error_len().is_none());
        if may_go_on && chunks.peek().is_none() {
            unfinished.extend(chunk.invalid());
        } else {
            text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        }
    }
    text
}

#[test]
fn any_bytes_become_text_however_they_are_parted() {
    let bytes = b"\xc3\xa9 \xe9t\xe9 \xe2\x82\xac\xff.";
    for size in 1..=bytes.len() {
        let mut unfinished = Vec::new();
        let text: String = bytes.chunks(size).map(|part| as_text(&mut unfinished, part)).collect();
        assert_eq!(text, "é été €ÿ.");
    }
}
