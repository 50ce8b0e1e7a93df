//! Errors and warnings: a cause, a place, and notes on what to do.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Span;

/// An error or a warning. Displays with its file, line and column, the line, and a caret.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    level: Level<'static>,
    message: String,
    span: Option<Span>,
    footers: Vec<(Level<'static>, String)>,
}

impl Diagnostic {
    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self::new(Level::ERROR, message.into())
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self::new(Level::WARNING, message.into())
    }

    /// For a file or a stream that cannot be read.
    pub(crate) fn unreadable(name: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self::error(format!("cannot read {name}: {cause}"))
    }

    fn new(level: Level<'static>, message: String) -> Self {
        Self(Box::new(Details { level, message, span: None, footers: Vec::new() }))
    }

    /// Sets the place that the caret points at.
    pub(crate) fn at(mut self, span: impl Into<Option<Span>>) -> Self {
        self.0.span = span.into();
        self
    }

    /// The name of the file that it points into.
    pub(crate) fn file(&self) -> Option<&str> {
        Some(self.0.span.as_ref()?.source().name())
    }

    pub(crate) fn span(&self) -> Option<&Span> {
        self.0.span.as_ref()
    }

    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    /// Adds a fact.
    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.0.footers.push((Level::NOTE, note.into()));
        self
    }

    /// Adds advice.
    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.footers.push((Level::HELP, help.into()));
        self
    }

    /// Adds "did you mean" if one of `known` is a likely spelling of `wrong`.
    pub(crate) fn suggest<'a>(self, wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match closest(wrong, known) {
            Some(right) => self.help(format!("did you mean `{right}`?")),
            None => self,
        }
    }

    /// The cause and the place, in one line.
    pub(crate) fn summary(&self) -> String {
        let place = self.0.span.as_ref().map(|span| format!(", at {span}")).unwrap_or_default();
        format!("{}{place}", self.0.message)
    }

    /// Its notes and its help, a line each.
    pub(crate) fn advice(&self) -> Vec<String> {
        self.0.footers.iter().map(|(_, text)| text.clone()).collect()
    }

    /// The text with ANSI colours.
    pub(crate) fn styled(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let details = &self.0;
        let mut group = Group::with_title(details.level.clone().primary_title(&details.message));
        if let Some(span) = &details.span {
            let snippet = Snippet::source(span.source().text())
                .path(span.source().name())
                .annotation(AnnotationKind::Primary.span(span.bytes()));
            group = group.element(snippet);
        }
        for (level, text) in &details.footers {
            group = group.element(level.clone().message(text));
        }
        renderer.render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(&Renderer::plain()))
    }
}

impl std::error::Error for Diagnostic {}

/// The first of `known` that is nearest to `wrong`, if it is near enough to be a slip.
fn closest<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wrong = wrong.to_lowercase();
    let length = wrong.chars().count();
    let allowed = (length / 3).clamp(1, 3);
    known
        .into_iter()
        .filter(|name| name.chars().count().abs_diff(length) <= allowed)
        .map(|name| (strsim::damerau_levenshtein(&wrong, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= allowed && distance < length)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

/// A size, as a message gives it.
pub fn in_bytes(count: u32) -> String {
    format!("{count} byte{}", if count == 1 { "" } else { "s" })
}
