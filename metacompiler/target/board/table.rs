//! Typed access to a TOML document, with every complaint pointing at the text that caused it.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Region;
use crate::foundations::text::{Diagnostic, Source, Span};

/// A TOML table: the whole file, a `[section]` or an inline `{ ... }`.
pub struct Table<'a> {
    source: &'a Arc<Source>,
    entries: &'a DeTable<'a>,
    /// What messages call it.
    title: String,
    bytes: Range<usize>,
}

/// The value of one key.
pub struct Value<'a> {
    source: &'a Arc<Source>,
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Table<'a> {
    pub fn root(source: &'a Arc<Source>, entries: &'a DeTable<'a>) -> Self {
        let first_line = source.line_range(0).unwrap_or(0..0);
        Self { source, entries, title: "the board file".to_owned(), bytes: first_line }
    }

    /// For the whole of a file of another kind.
    pub fn titled(self, title: &str) -> Self {
        Self { title: title.into(), ..self }
    }

    pub fn span(&self) -> Span {
        self.source.span(self.bytes.clone())
    }

    /// Every value, in the order of the file.
    pub fn values(&self) -> Vec<Value<'a>> {
        let mut entries: Vec<_> = self.entries.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        entries
            .into_iter()
            .map(|(key, value)| Value { source: self.source, key: key.get_ref(), value })
            .collect()
    }

    /// Refuses the first key that is not one of `known`.
    pub fn allow(&self, known: &[&str]) -> Result<(), Diagnostic> {
        let unknown = self.entries.keys().filter(|key| !known.contains(&key.get_ref().as_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else { return Ok(()) };
        let (span, key) = (self.source.span(key.span()), key.get_ref());
        let error = Diagnostic::error(format!("unknown key `{key}` in {}", self.title))
            .at(span)
            .note(format!("the keys here are {}", known.join(", ")));
        // A key with its unit left off is too far from the right one to count as a slip.
        Err(match known.iter().find(|name| name.split('_').next() == Some(key)) {
            Some(right) => error.help(format!("did you mean `{right}`?")),
            None => error.suggest(key, known.iter().copied()),
        })
    }

    pub fn optional(&self, key: &'a str) -> Option<Value<'a>> {
        self.entries.get(key).map(|value| Value { source: self.source, key, value })
    }

    pub fn required(&self, key: &'a str) -> Result<Value<'a>, Diagnostic> {
        self.optional(key)
            .ok_or_else(|| Diagnostic::error(format!("{} has no `{key}`", self.title)).at(self.span()))
    }

    /// The addresses from this table's `start` to its `end`, both included.
    pub fn region(&self) -> Result<Region, Diagnostic> {
        let start = self.required("start")?.address()?;
        let end = self.required("end")?;
        match end.address()?.checked_sub(start) {
            Some(distance) => Ok(Region { start, size: u32::from(distance) + 1 }),
            None => Err(end.error(format!("{} ends before its start, ${start:04X}", self.title))),
        }
    }
}

impl<'a> Value<'a> {
    pub fn key(&self) -> &'a str {
        self.key
    }

    /// An error that points at this value.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span())
    }

    pub fn span(&self) -> Span {
        self.source.span(self.value.span())
    }

    pub fn flag(&self) -> Result<bool, Diagnostic> {
        self.value.get_ref().as_bool().ok_or_else(|| self.must_be("true or false"))
    }

    fn must_be(&self, what: &str) -> Diagnostic {
        self.error(format!("`{}` must be {what}", self.key))
    }

    pub fn text(&self) -> Result<&'a str, Diagnostic> {
        self.value.get_ref().as_str().ok_or_else(|| self.must_be("text in quotes"))
    }

    /// The meaning of one of a few words, in any letter case.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T, Diagnostic> {
        let text = self.text()?;
        let chosen = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(text));
        chosen.map(|&(_, meaning)| meaning).ok_or_else(|| {
            let words: Vec<_> = choices.iter().map(|(word, _)| format!("\"{word}\"")).collect();
            self.must_be(&words.join(" or ")).suggest(text, choices.iter().map(|&(word, _)| word))
        })
    }

    fn integer(&self) -> Option<u32> {
        let integer = self.value.get_ref().as_integer()?;
        u32::from_str_radix(integer.as_str(), integer.radix()).ok()
    }

    pub fn number(&self, range: RangeInclusive<u32>) -> Result<u32, Diagnostic> {
        let number = self.integer().filter(|number| range.contains(number));
        number
            .ok_or_else(|| self.must_be(&format!("a whole number from {} to {}", range.start(), range.end())))
    }

    /// A TOML integer, or hexadecimal text after `$` or `0x`.
    pub fn address(&self) -> Result<u16, Diagnostic> {
        let from_text = || {
            let text = self.value.get_ref().as_str()?;
            let digits = ["$", "0x", "0X"].iter().find_map(|prefix| text.strip_prefix(prefix))?;
            u32::from_str_radix(digits, 16).ok()
        };
        let address = self.integer().or_else(from_text).and_then(|number| u16::try_from(number).ok());
        address.ok_or_else(|| {
            self.must_be("an address from $0000 to $FFFF").help("write it as 0x8000 or \"$8000\"")
        })
    }

    pub fn table(&self) -> Result<Table<'a>, Diagnostic> {
        let entries =
            self.value.get_ref().as_table().ok_or_else(|| self.must_be("a table of keys and values"))?;
        Ok(Table { source: self.source, entries, title: format!("`{}`", self.key), bytes: self.value.span() })
    }

    pub fn list(&self) -> Result<Vec<Self>, Diagnostic> {
        let items =
            self.value.get_ref().as_array().ok_or_else(|| self.must_be("a list in square brackets"))?;
        Ok(items.iter().map(|value| Value { value, ..*self }).collect())
    }

    /// The tables in a list.
    pub fn tables(&self) -> Result<Vec<Table<'a>>, Diagnostic> {
        self.list()?.iter().map(|item| item.table().map_err(|_| item.must_be("a list of tables"))).collect()
    }
}
