//! Places and errors in a form that is cheap to carry until one has to be shown.

use crate::foundations::text::Diagnostic;

pub type Result<T> = std::result::Result<T, Fault>;

/// Some bytes of a source file, and the include or macro call through which they were read.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub file: u32,
    pub start: u32,
    pub end: u32,
    pub call: Option<CallId>,
}

/// One `.include` or one use of a macro.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CallId(pub u32);

impl Place {
    pub fn error(self, message: impl Into<String>) -> Fault {
        self.blame(Diagnostic::error(message))
    }

    pub fn blame(self, diagnostic: Diagnostic) -> Fault {
        Fault { place: Some(self), diagnostic }
    }

    /// From here to the end of `last`, if both were read from the same text.
    pub fn through(self, last: Self) -> Self {
        let together = self.file == last.file && self.call == last.call && self.end <= last.end;
        if together { Self { end: last.end, ..self } } else { self }
    }
}

/// A diagnostic whose place is yet to be looked up.
#[derive(Debug)]
pub struct Fault {
    pub place: Option<Place>,
    pub diagnostic: Diagnostic,
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { place: None, diagnostic }
    }
}
