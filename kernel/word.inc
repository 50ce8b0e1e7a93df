; How a word is laid out, and the macros that declare one.

; A header. Its address is the word's name token.
HEADER_LINK     = 0     ; the next header in the same hash bucket, or 0
HEADER_FLAGS    = 2     ; the flags below, and the length of the name
HEADER_XT       = 3
HEADER_NAME     = 5     ; after the name comes one byte of word list, if HAS_WORDLIST
; The next older header follows at once. If its length is 0 it is a hop of three bytes
; instead, whose link leads to that header.

; The system's own words are packed into a table at the top of ROM, where they count as older
; than all others. An entry has no link, and leaves out the characters that its name shares
; with the one before. Names that begin alike stand together, and name_index has the first
; entry for each value of the low five bits of a first character. Within such a group the first
; characters ascend. A character 0 ends the table.
PACKED_SHARED   = $07   ; in place of the length: the characters left out
PACKED_OWN      = $38   ; and those that follow, less one
NAME_GROUPS     = 32

IMMEDIATE       = $80
COMPILE_ONLY    = $40
HAS_WORDLIST    = $20   ; without it the word is in FORTH_WORDLIST
NAME_LENGTH     = $1f
PRIVATE         = $01   ; only for `word`: the name is known to bootstrap/ and costs no ROM
BUILD_ONLY      = $02   ; with that: the user's files know it too

FORTH_WORDLIST  = 1
ENVIRONMENT_WORDLIST = 255
BUCKETS         = 32

; What the compiler needs stands before the code, so that an execution token is enough.
; The offsets count from PREFIX bytes before the token. Only FUSED words have the first two.
; Most of the system's words lack the size unless they may be inlined: see stage2/code/prefix.rs.
PREFIX_RULE     = 0     ; the low byte of the routine in rules.s that compiles this word
PREFIX_RETURN   = 1     ; one of the RETURN_ values, plus four times that routine's page in `rules`
PREFIX_SIZE     = 2     ; bytes of code, or 255 if there are more
PREFIX_TRAITS   = 3     ; the kind, the cells left and the cells taken
PREFIX          = 4

TAKES           = %00000111
LEAVES          = %00011000     ; at least this many are left; 0 also stands for "unknown"
KIND            = %11100000

CALL            = $00   ; called; a last call becomes a jump
NO_TAIL         = $20   ; always called, because it uses its return address
REACHES         = $40   ; uses its callers' return addresses too, so they become REACHES
INLINE          = $60   ; copied if it is no longer than nc-limit
ALWAYS          = $80   ; always copied
LITERAL         = $a0   ; lda #low, ldy #high, jmp push_ay
VALUE           = $c0   ; lda address, ldy address+1, jmp push_ay
FUSED           = $e0   ; compiled by its rule

RETURN_USE      = 3
RETURN_MOVES    = 1     ; moves its cells to or from the return stack
RETURN_COPIES   = 2     ; reads its cells there
RETURN_FRAME    = 3     ; works on the frame of a loop, or of locals

MAX_INLINE      = 250   ; keeps the copying index within a byte
STUB_JUMP       = 4     ; where a LITERAL word has its jmp, which DOES> redirects

; Opcodes that the compiler writes.
OP_JSR          = $20
OP_JMP          = $4c
OP_RTS          = $60
OP_INX          = $e8
OP_DEX          = $ca
OP_CLC          = $18
OP_SEC          = $38
OP_PHA          = $48
OP_PLA          = $68
OP_BMI          = $30
OP_BVC          = $50
OP_BVS          = $70
OP_BCC          = $90
OP_BNE          = $d0
OP_BEQ          = $f0
OPPOSITE_BRANCH = $20

.macro traits takes, leaves, kind
    .if leaves > 3
        .byte (kind) | LEAVES | takes
    .else
        .byte (kind) | (leaves << 3) | takes
    .endif
.endmacro

; Starts a word. `kind` is one of the kinds, or FUSED plus a RETURN_ value.
; Stage one reads the NAMES segment and makes the headers.
.macro word name, label, takes, leaves, kind, flags
        .pushseg
        .segment "NAMES"
        .word label
        .byte .ident(.concat("end_of_", .string(label))) - label
        .byte flags + 0
        .byte .strlen(name), name
        .popseg
    .if SMALL .and (kind) <= FUSED
        traits takes, leaves, (kind) * ((kind) < FUSED)
    .else
        .if (kind) >= FUSED .and SMALL
            .byte (kind) - FUSED
        .elseif (kind) >= FUSED
            .byte <.ident(.concat("rule_", .string(label)))
            .byte (kind) - FUSED + 4 * ((>.ident(.concat("rule_", .string(label)))) - (>rules))
        .endif
        .if (flags + 0) & PRIVATE = 0 .or (kind) >= INLINE
            .byte .ident(.concat("end_of_", .string(label))) - label
        .endif
        traits takes, leaves, (kind) & KIND
    .endif
label:
.endmacro

; Ends a word. One that may be inlined has a single rts, just before this, and no jmp.
.macro end_word label
.ident(.concat("end_of_", .string(label))):
.endmacro

; Loads A (low) and Y (high) with a number.
.macro load_ay number
        lda #<(number)
        ldy #>(number)
.endmacro

; Copies a cell. Changes A.
.macro copy from, to
        lda from
        sta to
        lda from+1
        sta to+1
.endmacro

; Copies the stack cell `slot` places below the top. Changes A.
.macro peek slot, to
        lda lo+slot,x
        sta to
        lda hi+slot,x
        sta to+1
.endmacro

; Overwrites the stack cell `slot` places below the top. Changes A.
.macro poke from, slot
        lda from
        sta lo+slot,x
        lda from+1
        sta hi+slot,x
.endmacro

; If A is a small letter, makes it a capital.
.macro make_capital
        cmp #'a'
        bcc :+
        cmp #'z' + 1
        bcs :+
        and #$5f
:
.endmacro

; Compiles whatever is held back. The small kernel holds nothing back.
.macro flush_operands
    .if !SMALL
        jsr flush
    .endif
.endmacro

; Nothing between these two is cut short by a break: see break.s. They keep A and Y.
.macro hold_break
    .if BREAKS
        inc break_holds
    .endif
.endmacro
.macro allow_break
    .if BREAKS
        jsr allow_breaks
    .endif
.endmacro

; Throws a code from -1 to -256.
.macro fail code
        lda #<(code)
        jmp throw_a
.endmacro
