//! What stands before a word's code in the image: see kernel/word.inc.
//!
//! Only the compiler and SEE read a prefix, so a stripped image has none, and neither has a word
//! that they can never meet. The size is for inlining and for SIZE, which follows code to its end
//! instead if that is threaded or lies below `system_end`.

use crate::stage1::program::{Item, Word};
use crate::stage2::optimizer::Generated;
use crate::target::system::word::{ALWAYS, CALL, INLINE, KIND, LITERAL, VALUE};

/// As in kernel/word.inc.
const MAX_INLINE: usize = 250;

/// The size and the traits of generated code, whose resident code had these traits.
pub fn of_generated(word: &Word, traits: u8, code: &Generated) -> [u8; 2] {
    let may_copy = code.is_movable && code.bytes.len() <= MAX_INLINE;
    let kind = match traits & KIND {
        _ if !word.kind_is_set && may_copy && !word.never_inline => {
            if word.always_inline {
                ALWAYS
            } else {
                INLINE
            }
        }
        ALWAYS | INLINE if !may_copy => CALL,
        kind if word.kind_is_set => kind,
        _ => CALL,
    };
    [u8::try_from(code.bytes.len()).unwrap_or(u8::MAX), traits & !KIND | kind]
}

/// What a word's surroundings mean for its prefix.
#[derive(Clone, Copy)]
pub struct Setting {
    /// Whether the compiler on the board can get its token.
    pub is_known: bool,
    /// Whether it was defined before any word of the user's.
    pub is_early: bool,
    /// Whether the kernel is the small one, which never inlines.
    pub is_small: bool,
}

/// `code` is what replaces the resident code of its last part.
pub fn of_word(word: &Word, item: &Item, code: Option<&Generated>, setting: Setting) -> Vec<u8> {
    let mut prefix = item.prefix.clone();
    let code = code.filter(|_| word.parts.len() == 1);
    if let Some((code, &traits)) = code.zip(prefix.last()) {
        prefix = of_generated(word, traits, code).into();
    }
    let can_be_followed = match (word.parts.len(), prefix.last().map_or(CALL, |traits| traits & KIND)) {
        (0, kind) => [LITERAL, VALUE].contains(&kind) && setting.is_early,
        (1, kind) => {
            kind == CALL
                && code.is_some_and(|code| {
                    setting.is_early || code.threaded_calls.is_some() && !code.is_guarded()
                })
        }
        _ => false,
    };
    let kept = match () {
        () if !setting.is_known => 0,
        () if can_be_followed && code.is_some_and(|code| code.threaded_calls.is_some()) => 1,
        () if word.system
            && (can_be_followed || setting.is_small || word.header.is_none() && is_never_copied(&prefix)) =>
        {
            1
        }
        () => 2,
    };
    prefix.split_off(prefix.len().saturating_sub(kept))
}

fn is_never_copied(prefix: &[u8]) -> bool {
    prefix.last().is_some_and(|traits| ![INLINE, ALWAYS].contains(&(traits & KIND)))
}
