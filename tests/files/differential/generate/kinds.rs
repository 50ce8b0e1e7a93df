//! The kinds of data that a program may have, and the phrases that use each.
//!
//! `#` stands for the thing's name, and templates.rs explains the holes. A phrase that gives a
//! pointer or is for the prompt has no control structure. What holds an address or a token is
//! never pointed to, so that no other phrase can read it as a number.

use super::templates::Role::{self, Bytes, Cell, Prompt, Read, Record, Report, Write};

/// The lines that define a thing, and its phrases.
pub struct Kind(pub &'static [&'static str], pub &'static [(Role, &'static str)]);

const VARIABLE: &[(Role, &str)] = &[
    (Read, "# @"),
    (Read, "# @"),
    (Read, "# @"),
    (Read, "# c@"),
    (Read, "# 1+ c@"),
    (Write, "<x> # !"),
    (Write, "<x> # +!"),
    (Write, "1 # +!"),
    (Write, "# @ <x> xor # !"),
    (Write, "<x> # c!"),
    (Prompt, "<n> # !"),
    (Prompt, "# @ ."),
    (Report, "# @ ."),
    (Cell, "#"),
];

const VALUE: &[(Role, &str)] = &[
    (Read, "#"),
    (Read, "#"),
    (Write, "<x> to~#"),
    (Write, "# 1+ to~#"),
    (Write, "<x> # + to~#"),
    (Prompt, "<n> to~#"),
    (Report, "# ."),
];

pub const SCALARS: &[Kind] = &[
    Kind(&["variable #"], VARIABLE),
    Kind(&["variable #", "<n> # !"], VARIABLE),
    Kind(&["<n> value #"], VALUE),
    Kind(&["0 value #", ": #-set to # ;", "<n> #-set"], VALUE),
    // One that is nearly always a byte.
    Kind(
        &["variable #"],
        &[
            (Read, "# @"),
            (Read, "# @ 255 and bytes + c@"),
            (Read, "# @ 8 rshift"),
            (Write, "<x> 255 and # !"),
            (Write, "# @ 1+ 15 and # !"),
            (Write, "# @ 255 < if 1 # +! then"),
            (Prompt, "256 # !"),
            (Report, "# @ ."),
            (Cell, "#"),
        ],
    ),
    // One that only two small words touch, and one of them gives away its address.
    Kind(
        &["variable #", ": #-next # @ dup 5 * 1+ # ! ;", ": #-place # ;"],
        &[(Read, "#-next"), (Write, "<x> #-place +!"), (Report, "#-next ."), (Cell, "#-place")],
    ),
    // One that a child of DOES> points to.
    Kind(
        &["variable #", ": #-maker create , does> @ ;", "# #-maker #-alias"],
        &[
            (Read, "# @"),
            (Read, "#-alias @"),
            (Write, "<x> # !"),
            (Write, "<x> #-alias +!"),
            (Report, "# @ ."),
        ],
    ),
    Kind(
        &["2variable #", "<n> <n> # 2!"],
        &[
            (Read, "# 2@ xor"),
            (Read, "# cell+ @"),
            (Read, "# 2@ <d> d<"),
            (Read, "<d> # 2@ d- +"),
            (Write, "<d> # 2!"),
            (Write, "<d> # d+!"),
            (Write, "# 2@ <x> m+ # 2!"),
            (Write, "# 2@ <u> drotate # 2!"),
            (Prompt, "<n> <n> # 2!"),
            (Report, "# 2@ . ."),
            (Cell, "# cell+"),
        ],
    ),
];

/// Pointers to cells, which may be any variables whose address is passed around.
pub const POINTERS: &[Kind] = &[
    Kind(
        &["<c> value #"],
        &[
            (Read, "# @"),
            (Read, "# c@"),
            (Write, "<x> # !"),
            (Write, "<x> # +!"),
            (Write, "<c> to~#"),
            (Write, "# <c> exchange"),
            (Prompt, "<c> to~#"),
            (Report, "# @ ."),
            (Cell, "#"),
        ],
    ),
    Kind(
        &["variable #", "<c> # !"],
        &[
            (Read, "# @ @"),
            (Read, "<c> @ <x> # @ ! <c> @ -"),
            (Write, "<x> # @ +!"),
            (Write, "<c> # !"),
            (Write, "<c> # @ 2 move"),
            (Prompt, "<c> # !"),
            (Report, "# @ @ ."),
            (Cell, "# @"),
        ],
    ),
    Kind(
        &["create # <c> ,", "<c> ,"],
        &[
            (Read, "<x> 2 and # + @ @"),
            (Write, "<x> <x> 2 and # + @ +!"),
            (Write, "# 2@ exchange"),
            (Report, "# @ @ ."),
            (Cell, "# cell+ @"),
        ],
    ),
];

const BUFFER: &[(Role, &str)] = &[
    (Read, "<i> # + c@"),
    (Read, "<i> cells # + @"),
    (Read, "# <u> <b> <u> compare"),
    (Read, "<b> # <u> tuck compare"),
    (Read, "<b> # 16 move <i> # + 1 over c@ + swap c! # <b> <u> tuck compare"),
    (Read, "0 <x> 0 max 30 min 0 ?do # i + c@ + loop"),
    (Read, "0 # <u> begin dup while over c@ 3 and while rot 1+ -rot 1 /string repeat then 2drop"),
    (Write, "<x> <i> # + c!"),
    (Write, "<d> <i> # + 2!"),
    (Write, "<i> # + <u> <x> fill"),
    (Write, "<b> <u> erase"),
    (Write, "<b> <i> # + <u> move"),
    (Write, "<i> # + <b> <u> move"),
    (Write, "# # 1+ <u> cmove"),
    (Write, "# 3 + <i> # + <u> cmove>"),
    (Prompt, "<n> # 5 + !"),
    (Report, "# 32 .digest"),
    (Cell, "<i> cells # +"),
    (Bytes, "#"),
    (Bytes, "<i> # +"),
];

const TABLE: &[(Role, &str)] =
    &[(Read, "<x> 3 and cells # + @"), (Read, "<x> 7 and # + c@"), (Read, "# cell+ @"), (Read, "# 2@ -")];

pub const ARRAYS: &[Kind] = &[
    Kind(&["create # 32 allot", "# 32 <n> scatter"], BUFFER),
    Kind(&["create #-all 270 allot", "#-all 238 + constant #", "# 32 <n> fill"], BUFFER),
    Kind(&[">rom create # <n> , <n> , <n> , <n> , >ram"], TABLE),
    Kind(
        &["create # <n> , <n> , <n> , <n> ,"],
        &[
            TABLE[0],
            TABLE[1],
            TABLE[2],
            (Write, "<x> <x> 6 and # + !"),
            (Prompt, "<n> # cell+ !"),
            (Cell, "# 2 +"),
        ],
    ),
    // A pointer that goes round a buffer.
    Kind(
        &[
            "create #-ring 40 allot  #-ring 40 <n> scatter  #-ring value #",
            ": #-step # 1+ to #  # #-ring 24 + u< 0= if #-ring to # then ;",
        ],
        &[
            (Read, "# c@ #-step"),
            (Read, "# #-ring -"),
            (Read, "0 <u> 0 ?do # i + c@ + loop"),
            (Write, "<x> # c! #-step"),
            (Write, "<u> 0 ?do i # c! #-step loop"),
            (Write, "<i> #-ring + to~#"),
            (Prompt, "#-ring 23 + to~#"),
            (Report, "#-ring 40 .digest # #-ring - ."),
            (Bytes, "#"),
        ],
    ),
];

pub const HEAPS: &[Kind] = &[
    // A list, with nodes of several sizes.
    Kind(
        &[
            "variable #",
            ": #-push 4 + allocate throw tuck cell+ !  # @ over !  # ! ;",
            ": #-pop # @ dup if  dup @ # !  dup cell+ @ swap free throw  then ;",
        ],
        &[
            (Read, "#-pop"),
            (Read, "<x> <u> #-push <x> 0 #-push #-pop"),
            (Read, "0 # begin @ ?dup while dup cell+ @ rot 2* + swap repeat"),
            (Write, "<x> <u> #-push"),
            (Write, "# @ if # @ @ ?dup if dup @ # @ ! free throw then then"),
            (Prompt, "<n> 3 #-push"),
            (Report, "begin # @ while #-pop . repeat"),
        ],
    ),
    // A vector that grows and shrinks.
    Kind(
        &[
            "0 value #  0 value #-length",
            ": #-fit dup to #-length  # swap cells resize throw to # ;",
            ": #-add #-length 1+ #-fit  # #-length 1- cells + ! ;",
        ],
        &[
            (Read, "<x> #-length if #-length mod cells # + @ then"),
            (Read, "<x> #-add # @ #-length +"),
            (Write, "<x> #-add"),
            (Write, "<x> <u> 0 ?do dup i + #-add loop drop"),
            (Write, "#-length 2/ #-fit"),
            (Write, "# free throw 0 to~# 0 to~#-length"),
            (Prompt, "<n> #-add"),
            (Report, "# #-length cells .digest"),
        ],
    ),
    // Blocks that last for one phrase.
    Kind(
        &[],
        &[
            (Read, "16 allocate throw <b> over 16 move <x> over 3 + +! dup <i> + c@ swap free throw"),
            (Read, "<x> 2 allocate throw tuck ! <u> 2 + resize throw dup @ swap free +"),
            (
                Write,
                "4 allocate throw 40 allocate throw <x> 2 pick ! over @ over ! swap free drop dup @ a +! free drop",
            ),
        ],
    ),
];

/// A record has two cells, a double and a byte, and then some padding.
pub const FIELDS: &str = "0 field: fa@@ field: fb@@ 4 +field fd@@ cfield: fc@@";

/// The array that a program with records always has.
pub const RECORDS: Kind = Kind(
    &[
        "create all@@ 16 /r@@ * allot  all@@ 16 /r@@ * <n> scatter",
        ": nth@@ /r@@ * all@@ + ;",
        ": #-step dup fb@@ @ over fa@@ +!  dup fc@@ c@ 1+ swap fc@@ c! ;",
        ": #-apart fa@@ @ swap fa@@ @ - abs ;",
    ],
    &[
        (Read, "<r> fa@@ @"),
        (Read, "<r> fb@@ @"),
        (Read, "<r> fc@@ c@"),
        (Read, "<r> fd@@ 2@ -"),
        (Read, "<r> <r> #-apart"),
        (Read, "0 16 0 do i nth@@ dup fb@@ @ swap fc@@ c@ + xor loop"),
        (Read, "0 4 1 do i 0 do i nth@@ j nth@@ #-apart + loop loop"),
        (Read, "0 <i> nth@@ all@@ ?do i fa@@ @ + /r@@ +loop"),
        (Write, "<x> <r> fa@@ !"),
        (Write, "<x> <r> fb@@ +!"),
        (Write, "<x> <r> fc@@ c!"),
        (Write, "<d> <r> fd@@ d+!"),
        (Write, "<r> #-step"),
        (Write, "<r> <r> /r@@ move"),
        (Write, "<u> 0 ?do i nth@@ #-step loop"),
        (Write, "<x> 0 <i> do dup i + i nth@@ fb@@ ! -1 +loop drop"),
        (Prompt, "<n> <r> fb@@ !"),
        (Report, "all@@ 16 /r@@ * .digest"),
        (Record, "<i> nth@@"),
        (Record, "all@@ <i> /r@@ * +"),
        (Cell, "<r> fa@@"),
    ],
);

pub const RECORD_USERS: &[Kind] = &[
    Kind(
        &["create # /r@@ allot  # /r@@ erase"],
        &[(Read, "# fa@@ @"), (Write, "<x> # fa@@ +!"), (Report, "# /r@@ .digest"), (Record, "#")],
    ),
    Kind(
        &["<r> value #"],
        &[
            (Read, "# fb@@ @"),
            (Write, "<r> to~#"),
            (Write, "<x> # fb@@ !"),
            (Prompt, "<r> to~#"),
            (Report, "# fa@@ @ ."),
            (Record, "#"),
        ],
    ),
    Kind(
        &["variable #  all@@ # !", ": #-next /r@@ # +!  # @ 16 nth@@ = if all@@ # ! then ;"],
        &[
            (Read, "# @ fa@@ @ #-next"),
            (Write, "<u> 0 ?do i # @ fc@@ c! #-next loop"),
            (Write, "<i> nth@@ # !"),
            (Report, "# @ all@@ - ."),
            (Record, "# @"),
        ],
    ),
];

/// Phrases for a word whose last locals are pointers. Each is for a local that this hole fills.
pub const LOCALS: &[(&str, Role, &str)] = &[
    ("<r>", Read, "# fa@@ @"),
    ("<r>", Read, "# fb@@ @"),
    ("<r>", Read, "# fc@@ c@"),
    ("<r>", Write, "<x> # fa@@ !"),
    ("<r>", Write, "<x> # fb@@ +!"),
    ("<r>", Write, "<d> # fd@@ 2!"),
    ("<r>", Record, "#"),
    ("<c>", Read, "# @"),
    ("<c>", Write, "<x> # !"),
    ("<c>", Write, "<x> # +!"),
    ("<c>", Write, "<c> to~#"),
    ("<c>", Cell, "#"),
    ("<b>", Read, "<i> # + c@"),
    ("<b>", Read, "0 <u> 0 ?do # i + c@ + loop"),
    ("<b>", Write, "<x> # <i> + c!"),
    ("<b>", Write, "<b> # <u> move"),
    ("<b>", Bytes, "#"),
];

pub const TOKENS: &[Kind] = &[
    Kind(
        &["defer #", "<t> is #"],
        &[(Read, "<a> #"), (Read, "<a> #"), (Write, "<t> is~#"), (Prompt, "<t> is~#")],
    ),
    Kind(
        &["defer #", "<t> is #", "<t> is #"],
        &[
            (Read, "<a> #"),
            (Read, "<a> [']~# execute"),
            (Read, "<a> [']~# defer@ execute"),
            (Write, "<t> [']~# defer!"),
            (Prompt, "<t> '~# defer!"),
        ],
    ),
    Kind(&["<t> value #"], &[(Read, "<a> # execute"), (Write, "<t> to~#"), (Prompt, "<t> to~#")]),
    Kind(&["variable #", "<t> # !"], &[(Read, "<a> # @ execute"), (Write, "<t> # !"), (Prompt, "<t> # !")]),
    Kind(
        &["create # <t> , <t> , <t> , <t> ,"],
        &[
            (Read, "<a> <x> 3 and cells # + @ execute"),
            (Read, "<a> <x> 3 and cells # + @ execute"),
            (Read, "<a> # cell+ @ execute"),
            (Write, "<t> <x> 6 and # + !"),
            (Write, "# cell+ # 4 move"),
            (Prompt, "<t> # cell+ !"),
        ],
    ),
    Kind(&[">rom create # <t> , <t> , >ram"], &[(Read, "<a> <x> 2 and # + @ execute")]),
    // A word that is given the token.
    Kind(&[": # execute 1+ ;"], &[(Read, "<a> <t> #")]),
];
