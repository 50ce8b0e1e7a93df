//! What a reading has learnt about the source itself, even if it fails: its words, and where each is used.

use super::program::{File, Place, Word};

#[derive(Clone, Debug, Default)]
pub struct Survey {
    pub files: Vec<File>,
    /// Those that the user's source can name, oldest first, and then any that have been forgotten.
    pub words: Vec<Word>,
    pub uses: Vec<Use>,
}

/// A name in a file of the user's that has been looked up and found.
#[derive(Clone, Debug)]
pub struct Use {
    pub place: Place,
    /// The name and the place of what was found. A local has none.
    pub word: Option<(String, Option<Place>)>,
}
