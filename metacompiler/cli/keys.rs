//! A key that has been pressed in, what a terminal sends for it out.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

pub fn console_keys(key: KeyEvent) -> Vec<u8> {
    // Windows reports AltGr as Ctrl with Alt.
    let control = key.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT) == KeyModifiers::CONTROL;
    let numbered = |number: u8| format!("\x1b[{number}~").into();
    match key.code {
        KeyCode::Char(character) if control && character.is_ascii() => vec![character as u8 & 0x1F],
        KeyCode::Char(character) => character.to_string().into(),
        KeyCode::Enter => b"\r".into(),
        KeyCode::Tab => b"\t".into(),
        KeyCode::Esc => b"\x1b".into(),
        KeyCode::Backspace => b"\x7f".into(),
        KeyCode::Up => b"\x1b[A".into(),
        KeyCode::Down => b"\x1b[B".into(),
        KeyCode::Right => b"\x1b[C".into(),
        KeyCode::Left => b"\x1b[D".into(),
        KeyCode::Home => b"\x1b[H".into(),
        KeyCode::End => b"\x1b[F".into(),
        KeyCode::Insert => numbered(2),
        KeyCode::Delete => numbered(3),
        KeyCode::PageUp => numbered(5),
        KeyCode::PageDown => numbered(6),
        KeyCode::F(number @ 1..=4) => vec![0x1B, b'O', b'O' + number],
        KeyCode::F(number @ 5..=12) => numbered([15, 17, 18, 19, 20, 21, 23, 24][usize::from(number - 5)]),
        _ => Vec::new(),
    }
}

#[test]
fn keys_are_sent_as_a_terminal_sends_them() {
    let (plain, control) = (KeyModifiers::NONE, KeyModifiers::CONTROL);
    for (code, modifiers, sent) in [
        (KeyCode::Left, plain, "\x1b[D"),
        (KeyCode::F(1), plain, "\x1bOP"),
        (KeyCode::F(7), plain, "\x1b[18~"),
        (KeyCode::Char('é'), plain, "é"),
        (KeyCode::Char(']'), control, "\x1d"),
        (KeyCode::Char(']'), control | KeyModifiers::ALT, "]"),
    ] {
        assert_eq!(console_keys(KeyEvent::new(code, modifiers)), sent.as_bytes());
    }
}
