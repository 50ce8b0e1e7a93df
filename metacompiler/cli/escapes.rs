//! The console's output in, what it is doing with the terminal out.

const ESCAPE: u8 = 0x1B;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Text,
    Escaped,
    /// After ESC and `[`.
    Sequence,
    /// This many bytes of a UTF-8 character are still to come.
    Character(u32),
}

#[derive(Default)]
pub struct Escapes {
    state: State,
    pub has_placed_cursor: bool,
    pub has_hidden_cursor: bool,
}

impl Escapes {
    pub fn follow(&mut self, output: &[u8]) {
        for &byte in output {
            self.state = match (self.state, byte) {
                (_, ESCAPE) => State::Escaped,
                (State::Escaped, b'[') | (State::Sequence, b' '..=b'?') => State::Sequence,
                (State::Sequence, last) => {
                    self.has_placed_cursor |= last == b'H';
                    self.has_hidden_cursor |= last == b'l';
                    State::Text
                }
                (State::Character(left @ 2..), 0x80..0xC0) => State::Character(left - 1),
                (_, 0xC2..0xF5) => State::Character(byte.leading_ones() - 1),
                _ => State::Text,
            };
        }
    }

    /// Whether something else can be written now without spoiling the output.
    pub fn is_between_characters(&self) -> bool {
        self.state == State::Text
    }
}

#[test]
fn nothing_may_come_within_a_sequence_or_a_character() {
    let mut escapes = Escapes::default();
    let is_free = "a€\x1b[2;1Hb".bytes().map(|byte| {
        escapes.follow(&[byte]);
        if escapes.is_between_characters() { '+' } else { '-' }
    });
    assert_eq!(String::from_iter(is_free), "+--+-----++");
    assert!(escapes.has_placed_cursor && !escapes.has_hidden_cursor);
}
