//! Text in, tokens out. Comments and blank lines go; every other line ends in `EndOfLine`.

use super::fault::{CallId, Place, Result};
use super::token::{KEYWORDS, Kind, Names, Operator, Token};

/// Longer spellings come before their prefixes.
const PUNCTUATION: &[(&str, Kind)] = &[
    (",", Kind::Comma),
    ("#", Kind::Hash),
    ("(", Kind::Open),
    (")", Kind::Close),
    ("::", Kind::ColonColon),
    (":=", Kind::ColonEquals),
    (":", Kind::Colon),
    ("{", Kind::OpenBrace),
    ("}", Kind::CloseBrace),
    ("+", Kind::Operator(Operator::Plus)),
    ("-", Kind::Operator(Operator::Minus)),
    ("*", Kind::Operator(Operator::Star)),
    ("/", Kind::Operator(Operator::Slash)),
    ("=", Kind::Operator(Operator::Equal)),
    ("<<", Kind::Operator(Operator::ShiftLeft)),
    ("<=", Kind::Operator(Operator::LessOrEqual)),
    ("<>", Kind::Operator(Operator::NotEqual)),
    ("<", Kind::Operator(Operator::Less)),
    (">>", Kind::Operator(Operator::ShiftRight)),
    (">=", Kind::Operator(Operator::GreaterOrEqual)),
    (">", Kind::Operator(Operator::Greater)),
    ("&&", Kind::Operator(Operator::And)),
    ("&", Kind::Operator(Operator::BitAnd)),
    ("||", Kind::Operator(Operator::Or)),
    ("|", Kind::Operator(Operator::BitOr)),
    ("^", Kind::Operator(Operator::Caret)),
    ("~", Kind::Operator(Operator::Tilde)),
    ("!", Kind::Operator(Operator::Not)),
];

/// A token and its length, or what is wrong and how many bytes to point at.
type Scanned = (std::result::Result<Kind, String>, usize);

pub fn tokenize(text: &str, file: u32, call: Option<CallId>, names: &mut Names) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    let mut line_start = 0;
    for line in text.split('\n') {
        let place = |rest: &str, length: usize| {
            let start = line_start + line.len() - rest.len();
            Place { file, start: start as u32, end: (start + length) as u32, call }
        };
        let mut rest = line;
        loop {
            let next = rest.trim_start_matches([' ', '\t']);
            if next.is_empty() || next.starts_with(';') {
                break;
            }
            let (kind, length) = scan(next, names);
            let place = place(next, length);
            tokens.push(Token { kind: kind.map_err(|message| place.error(message))?, place });
            rest = &next[length..];
        }
        if rest.len() < line.len() {
            tokens.push(Token { kind: Kind::EndOfLine, place: place(rest, 0) });
        }
        line_start += line.len() + 1;
    }
    Ok(tokens)
}

/// Whether `text` is spelt like a symbol.
pub fn is_identifier(text: &str) -> bool {
    let bare = text.strip_prefix('@').unwrap_or(text);
    !bare.is_empty() && !text.starts_with(|c: char| c.is_ascii_digit()) && word_length(bare) == bare.len()
}

fn word_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()
}

fn scan(text: &str, names: &mut Names) -> Scanned {
    match *text.as_bytes() {
        [b'a' | b'A', b':', ..] => (Ok(Kind::ForceAbsolute), 2),
        [b'z' | b'Z', b':', ..] => (Ok(Kind::ForceZeroPage), 2),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'@', ..] => identifier(text, names),
        [b'0'..=b'9', ..] => number(text, 0, 10),
        [b'$', ..] => number(text, 1, 16),
        [b'%', ..] => number(text, 1, 2),
        [b'.', ..] => keyword(text, names),
        [b'"', ..] => match text[1..].find('"') {
            Some(length) => (Ok(Kind::String(names.intern(&text[1..=length]))), length + 2),
            None => (Err("this string has no closing quote".into()), text.len()),
        },
        [b'\'', character @ b' '..=b'~', b'\'', ..] => (Ok(Kind::Number(character.into())), 3),
        [b'\'', ..] => (Err("a character constant is one ASCII character in single quotes".into()), 1),
        [b':', sign @ (b'+' | b'-'), ..] => {
            let count = text[1..].bytes().take_while(|&byte| byte == sign).count();
            (Ok(Kind::Unnamed(if sign == b'+' { count as i32 } else { -(count as i32) })), count + 1)
        }
        _ => match PUNCTUATION.iter().find(|(spelling, _)| text.starts_with(spelling)) {
            Some(&(spelling, kind)) => (Ok(kind), spelling.len()),
            None => (Err("this character has no meaning here".into()), 1),
        },
    }
}

fn identifier(text: &str, names: &mut Names) -> Scanned {
    let length = 1 + word_length(&text[1..]);
    let kind = match &text[..length] {
        "@" => Err("a name must follow `@`".into()),
        "a" | "A" => Ok(Kind::A),
        "x" | "X" => Ok(Kind::X),
        "y" | "Y" => Ok(Kind::Y),
        word => Ok(Kind::Name(names.intern(word))),
    };
    (kind, length)
}

fn keyword(text: &str, names: &mut Names) -> Scanned {
    let word = &text[..1 + word_length(&text[1..])];
    let known = KEYWORDS.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word));
    (Ok(known.map_or_else(|| Kind::Unknown(names.intern(word)), |&(_, kind)| kind)), word.len())
}

fn number(text: &str, prefix: usize, radix: u32) -> Scanned {
    let length = prefix + word_length(&text[prefix..]);
    let value = u32::from_str_radix(&text[prefix..length], radix);
    let complain = |_| format!("`{}` is not a number of at most 32 bits", &text[..length]);
    (value.map(Kind::Number).map_err(complain), length)
}
