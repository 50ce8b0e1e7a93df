//! The system for a ROM of 8 KiB or less, whose kernel is assembled with SMALL set.
//!
//! Only Core has headers there. The other words of the kernel and of bootstrap/core/ are lent to
//! the user's files, as private words are to the system's.

use super::Host;
use super::dictionary::Entry;
use crate::foundations::text::Diagnostic;

const CORE: &str = r#"
    ! # #> #s ' ( * */ */mod + +! +loop , - . ." / /mod 0< 0= 1+ 1- 2! 2* 2/ 2@ 2drop 2dup 2over 2swap :
    ; < <# = > >body >in >number >r ?dup @ abort abort" abs accept align aligned allot and base begin bl
    c! c, c@ cell+ cells char char+ chars constant count cr create decimal depth do does> drop dup else
    emit environment? evaluate execute exit fill find fm/mod here hold i if immediate invert j key leave
    literal loop lshift m* max min mod move negate or over postpone quit r> r@ recurse repeat rot rshift
    s" s>d sign sm/rem source space spaces state swap then type u. u< um* um/mod unloop until variable
    while word xor [ ['] [char] ]
"#;

/// What nearly all Core source uses besides, and the ways out.
const ALSO_KEPT: &str = r"\ .( hex true false bye cold";

impl Host<'_> {
    pub(super) fn is_small(&self) -> bool {
        self.at.small != 0
    }

    /// Makes a public word known to the build alone, if the ROM has no room for its header.
    pub(super) fn withhold_header(&self, entry: &mut Entry) {
        let in_core = |name: &str| name == "bootstrap/core.fs" || name.starts_with("bootstrap/core/");
        let is_built_in =
            entry.is_kernel() || entry.span.as_ref().is_some_and(|span| in_core(span.source().name()));
        let is_kept = || {
            [CORE, ALSO_KEPT].iter().flat_map(|names| names.split_whitespace()).any(|name| name == entry.name)
        };
        entry.lent = self.is_small() && entry.system && !entry.private && is_built_in && !is_kept();
        entry.private |= entry.lent;
    }

    pub(super) fn too_small_for_default(&self) -> Diagnostic {
        let board = &self.platform.board.name;
        Diagnostic::error(format!("the ROM of board `{board}` is too small for the default modules"))
            .help("`--bare` builds a system with the Core words; `--entry WORD --strip` builds a turnkey")
    }

    /// The error for a word that a module lacks, if that is because the kernel is small.
    pub(super) fn needs_full_kernel(&self, word: &str) -> Option<Diagnostic> {
        let file =
            self.frames.last().filter(|frame| self.is_small() && frame.file.is_system())?.file.source.name();
        let error = Diagnostic::error(format!("{file} needs a ROM of more than 8 KiB"));
        Some(error.note(format!("the kernel for a smaller one has no `{word}`")))
    }
}
