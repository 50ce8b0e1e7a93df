//! The system for a ROM of 8 KiB or less, whose kernel is assembled with SMALL set.
//!
//! Only Core has headers there. The other words of the kernel and of bootstrap/core/ are lent to
//! the user's files, as private words are to the system's.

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

/// Whether a word of the kernel or of Core has a header there.
pub fn is_kept_when_small(name: &str) -> bool {
    [CORE, ALSO_KEPT].iter().flat_map(|names| names.split_whitespace()).any(|kept| kept == name)
}
